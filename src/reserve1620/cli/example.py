"""`reserve1620 example`."""

from argparse import Namespace
from pathlib import Path

from reserve1620 import shipped
from reserve1620.cli import files, streams
from reserve1620.errors import counted


def command(options: Namespace) -> int:
    if options.copy:
        copies = shipped.copies(Path(options.copy), options.name)
        for original, target in copies.items():
            if not target.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                with files.replacing(str(target)) as file:
                    file.write(original.read_bytes())
        streams.note(f"copied {counted(len(copies), 'file')} to {options.copy}")
    elif options.name:
        streams.emit([shipped.deck(options.name).read_text("utf-8")], options.output)
    else:
        listed = shipped.examples().items()
        streams.emit((f"{name:21}{summary}\n" for name, summary in listed), options.output)
    return 0
