"""The arguments of the commands that read printouts: `diff` and `recover`."""

import argparse
import re

from reserve1620.cli.arguments.command import Commands, command, whole_number


def _pages(text: str) -> set[int]:
    pages: set[int] = set()
    for part in text.split(","):
        span = re.fullmatch(r" *([1-9][0-9]{0,4})(?: *- *([0-9]{1,5}))? *", part)
        if not span or int(span[2] or span[1]) < int(span[1]):
            raise argparse.ArgumentTypeError("give pages from 1 up, such as 75-90 or 3,5,7-9")
        pages.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return pages


def add_diff(commands: Commands) -> None:
    add = command(commands, "diff", "compare two printouts: typed, scanned, PDF or xlsx")
    add("a", metavar="A")
    add("b", metavar="B")
    add("--errata", metavar="FILE", help="a CSV file of the differences to expect")
    add("--digits", metavar="N", type=whole_number(1, 17), help="compare to N significant digits")
    add("--as-printed", action="store_true", help="compare to the last digit that is printed")
    add("--strict", action="store_true", help="count look-alikes, such as O for 0, as differences")
    add("--listing", action="store_true", help="compare any two listings, number by number")
    add("--pages", metavar="75-90", type=_pages, help="these pages of a PDF")
    add("--format", choices=("text", "json"), default="text")


def add_recover(commands: Commands) -> None:
    add = command(commands, "recover", "find the deck that best explains a printout")
    add("printout", metavar="PRINTOUT")
    add("--errata", metavar="FILE", help="write the rows that are left as slips, for diff")
    add("--pages", metavar="75-90", type=_pages, help="these pages of a PDF")
