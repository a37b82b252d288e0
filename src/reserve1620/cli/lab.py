"""`reserve1620 lab`."""

import os
import tempfile
import webbrowser
from argparse import Namespace
from pathlib import Path

from reserve1620.cli import streams
from reserve1620.teaching.lab.page import lab

_NAME = "reserve1620-lab.html"


def command(options: Namespace) -> int:
    if options.output is not None:
        streams.emit([lab()], options.output)
        return 0
    # Here rather than in the temporary folder, which some browsers are not allowed to read.
    is_free = os.access(".", os.W_OK) and (not Path(_NAME).exists() or _is_ours(Path(_NAME)))
    file = Path(Path.cwd() if is_free else tempfile.mkdtemp(), _NAME)
    streams.emit([lab()], str(file))
    is_open = webbrowser.open(file.as_uri())
    streams.note(f"wrote {file}" + ("" if is_open else "; open it in a browser"))
    return 0


def _is_ours(file: Path) -> bool:
    return file.is_file() and b"Made by reserve1620" in file.read_bytes()
