"""Every command and flag."""

import argparse

from reserve1620 import __version__
from reserve1620.cli.arguments import decks, keypunch, printouts, programmes
from reserve1620.cli.arguments.command import LAYOUT

_DESCRIPTION = """\
Run M. R. Chandrasekharan's 1966 outage-table job as the IBM 1620 ran it:
a text deck goes in, and the L/K/M/CO/CP cards come out, digit for digit."""

_EPILOG = """\
start here:
  reserve1620 reproduce                       Table 6-9 beside the 1966 print
  reserve1620 example table-6-9 > my.deck     a deck to change
  reserve1620 run my.deck                     its cards
  reserve1620 lab                             learn the method in a browser

A file name of - is standard input. The exit status is 0 if all is well,
1 if differences were found, and 2 for bad input or usage."""


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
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
    printouts.add_recover(commands)
    decks.add_example(commands)
    decks.add_check(commands)
    keypunch.add_keypunch(commands)
    decks.add_explain(commands)
    decks.add_lab(commands)
    programmes.add_fortran(commands)
    return top
