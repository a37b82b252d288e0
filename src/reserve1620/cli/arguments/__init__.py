"""Every command and flag."""

import argparse
from functools import cache
from typing import NoReturn

from reserve1620 import __version__
from reserve1620.cli.arguments import decks, keypunch, printouts, programmes
from reserve1620.cli.arguments.command import LAYOUT
from reserve1620.text import harmless

_DESCRIPTION = """\
Run M. R. Chandrasekharan's 1966 outage-table job as the IBM 1620 ran it:
a text deck goes in, and the L/K/M/CO/CP cards come out, digit for digit."""

_EPILOG = """\
start here:
  reserve1620 reproduce                       Table 6-9 beside the 1966 print
  reserve1620 example table-6-9 -o my.deck    a deck to change
  reserve1620 run my.deck                     its cards
  reserve1620 lab                             learn the method in a browser

Each command has a --help of its own, with examples.
A file name of - is standard input. The exit status is 0 if all is well,
1 if differences were found, and 2 for bad input or usage."""


class _Parser(argparse.ArgumentParser):
    """Its messages quote the user's arguments, so they are made harmless like any other."""

    def error(self, message: str) -> NoReturn:
        super().error(harmless(message))


@cache
def parser() -> argparse.ArgumentParser:
    """The parser of the whole command line. It is built once, however often `main` is called."""
    top: argparse.ArgumentParser = _Parser(
        prog="reserve1620",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=LAYOUT,
    )
    top.add_argument("--version", action="version", version=f"reserve1620 {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    decks.add_run(commands)
    decks.add_reproduce(commands)
    printouts.add_diff(commands)
    printouts.add_verify(commands)
    printouts.add_recover(commands)
    decks.add_example(commands)
    decks.add_check(commands)
    keypunch.add_keypunch(commands)
    decks.add_explain(commands)
    decks.add_lab(commands)
    programmes.add_fortran(commands)
    return top
