"""`reserve1620 reproduce`."""

from argparse import Namespace

from reserve1620 import reproduction
from reserve1620.cli import streams
from reserve1620.errors import InputError


def command(options: Namespace) -> int:
    if options.all and options.names:
        raise InputError("give names or --all, not both")
    names = reproduction.names() if options.all else options.names or ["table-6-9"]
    outcomes = [(name, reproduction.reproduce(name)) for name in names]
    if options.all:
        text = "".join(f"{name:20}{o.status:19}{o.summary}\n" for name, o in outcomes)
    else:
        text = "\n".join(outcome.report for _, outcome in outcomes)
    streams.emit([text], options.output)
    return 0 if all(outcome.agrees for _, outcome in outcomes) else 1
