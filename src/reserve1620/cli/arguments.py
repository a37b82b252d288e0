"""Every command and flag."""

import argparse
import re
from collections.abc import Callable
from functools import partial

from reserve1620 import __version__, limits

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

FLEET_ROLES = {
    "name": "the names",
    "capacity": "the capacities",
    "rate": "the outage rates",
    "availability": "the availabilities",
    "mttf": "the mean hours to failure",
    "mttr": "the mean hours to repair",
    "failures": "the failures a year",
    "repairs": "the repairs a year",
    "count": "the numbers of like units",
    "status": "the in-service flags",
}

# A fixed width spares every run the import that measures the terminal.
_LAYOUT = partial(argparse.RawDescriptionHelpFormatter, width=80)


def _whole_number(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and len(text) < 20 and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most:,}")
        return int(text)

    return read


def _pages(text: str) -> set[int]:
    pages: set[int] = set()
    for part in text.split(","):
        span = re.fullmatch(r" *([1-9][0-9]{0,4})(?: *- *([0-9]{1,5}))? *", part)
        if not span or int(span[2] or span[1]) < int(span[1]):
            raise argparse.ArgumentTypeError("give pages from 1 up, such as 75-90 or 3,5,7-9")
        pages.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return pages


def _switches(text: str) -> set[int]:
    if not re.fullmatch("[1-4, ]*", text):
        raise argparse.ArgumentTypeError("give switches from 1 to 4, such as 1,3")
    return set(map(int, re.findall("[1-4]", text)))


def _delimiter(text: str) -> str:
    text = {"tab": "\t", r"\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}.get(
        text.lower(), text
    )
    if len(text) != 1 or text in '"\r\n' or text.isalnum():
        raise argparse.ArgumentTypeError("give one mark such as ; or the word tab or space")
    return text


def _fleet_options(add: Callable[..., argparse.Action]) -> None:
    add(
        "--where",
        metavar="COLUMN=A,B",
        action="append",
        default=[],
        help="keep those rows; may be repeated",
    )
    for role, content in FLEET_ROLES.items():
        add(f"--{role}-column", metavar="COLUMN", help=f"the column of {content}")
    add("--percent", action="store_true", help="the rates or availabilities are in per cent")
    add("--blank-rate", metavar="Q", help="the outage rate of a unit that has none")
    add("--sheet", metavar="NAME", help="the fleet's sheet in an xlsx workbook")


def _load_options(add: Callable[..., argparse.Action]) -> None:
    add(
        "--load",
        metavar="LOADS",
        help="the load in MW, or a spreadsheet of loads: makes a RISK deck",
    )
    for option, value, effect in (
        ("--load-column", "COLUMN", "the column of the loads, or all; several are added"),
        ("--load-where", "COLUMN=A,B", "keep those rows"),
        ("--subtract", "FILE", "take off all the MW columns of a file, matched by time"),
        ("--subtract-column", "COLUMN", "take off a column of the load file"),
    ):
        add(option, metavar=value, action="append", default=[], help=f"{effect}; may be repeated")
    add("--sum-zones", action="store_true", help="add the rows that share a time")
    add("--daily", action="store_true", help="study each day's peak")
    add("--minutes", metavar="N", type=_whole_number(1, 527_040), help="how long each load lasts")
    add("--peak", metavar="MW", help="scale the loads to this peak")
    add("--skip-blanks", action="store_true", help="leave blank loads out, with a count")
    add("--load-sheet", metavar="NAME", help="the loads' sheet in an xlsx workbook")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="reserve1620",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=_LAYOUT,
    )
    top.add_argument("--version", action="version", version=f"reserve1620 {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", title="commands")

    def command(
        name: str, summary: str, output: str = "write the result to FILE"
    ) -> Callable[..., argparse.Action]:
        sub = commands.add_parser(
            name, help=summary, description=summary, allow_abbrev=False, formatter_class=_LAYOUT
        )
        sub.add_argument("-o", "--output", metavar="FILE", help=output)
        return sub.add_argument

    add = command("run", "run 1966 decks and punch their cards; study decks run too")
    add("decks", nargs="+", metavar="DECK")
    add(
        "--format",
        choices=("cards", "table", "csv", "json"),
        help="default: cards for a 1966 deck, table for a study",
    )
    add("--arithmetic", choices=("1620", "double"), help="default: the 1620's eight cut digits")
    add("--every-step", action="store_true", help="punch the table after each unit")
    add("--as-punched", action="store_true", help="read each line as the 1620 did, mistakes too")
    add("--plot", metavar="FILE", help="draw the curves to a .png, .svg or .pdf file")
    add("--table", metavar="NAME", help="of a study's result tables, write this one alone")

    add = command("reproduce", "run a shipped deck and set it beside the published table")
    add("names", nargs="*", metavar="NAME", help="default: table-6-9")
    add("--all", action="store_true", help="every published table, a line each")

    add = command("diff", "compare two printouts: typed, scanned, PDF or xlsx")
    add("a", metavar="A")
    add("b", metavar="B")
    add("--errata", metavar="FILE", help="a CSV file of the differences to expect")
    add("--digits", metavar="N", type=_whole_number(1, 17), help="compare to N significant digits")
    add("--as-printed", action="store_true", help="compare to the last digit that is printed")
    add("--strict", action="store_true", help="count look-alikes, such as O for 0, as differences")
    add("--listing", action="store_true", help="compare any two listings, number by number")
    add("--pages", metavar="75-90", type=_pages, help="these pages of a PDF")
    add("--format", choices=("text", "json"), default="text")

    add = command("recover", "find the deck that best explains a printout")
    add("printout", metavar="PRINTOUT")
    add("--errata", metavar="FILE", help="write the rows that are left as slips, for diff")
    add("--pages", metavar="75-90", type=_pages, help="these pages of a PDF")

    add = command("example", "list the shipped decks, or print one")
    add("name", nargs="?", metavar="NAME")
    add("--copy", metavar="DIR", help="copy that deck, or all decks, golden files and FORTRAN")

    add = command("check", "show how each card of a deck is read, and every mistake")
    add("deck", metavar="DECK")

    add = command("keypunch", "make a column-exact deck from a typed one or a fleet's spreadsheet")
    add("file", nargs="?", metavar="FILE", help="a typed deck, or a fleet in CSV, TSV or xlsx")
    add("--units", metavar="2x50@4%,...", help="make a study deck of these units, with no FILE")
    add("--sizes", metavar="MW,...", help="make a 1966 deck of these units, with no FILE")
    add("--rates", metavar="Q,...", help="with --sizes: each is a case, for all the units")
    add("--step", metavar="MW", help="prorate the fleet's outage table onto this step")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, if the file leaves doubt")
    add(
        "--delimiter",
        metavar="C",
        type=_delimiter,
        help="what divides the cells: , ; | tab or space",
    )
    _fleet_options(commands.choices["keypunch"].add_argument_group("the fleet").add_argument)
    _load_options(commands.choices["keypunch"].add_argument_group("the loads").add_argument)

    add = command("explain", "work a 1966 deck, or a small fleet, step by step")
    add("deck", metavar="DECK")
    add("--case", metavar="L", type=_whole_number(1, 99), help="this case alone")
    add("--unit", metavar="K", type=_whole_number(1, 99), help="this unit alone")
    add("--all", action="store_true", help="every step and every row, however many")
    add("--html", metavar="FILE", help="write the lab, opened on this deck")
    add("--against", metavar="PRINTOUT", help="with --html: show these printed values too")

    command(
        "lab",
        "open the page on which a student builds a plant",
        output="only write the page, to FILE",
    )

    add = command(
        "fortran",
        "run a FORTRAN II programme on the emulated machine",
        output="write the punched cards to FILE; PRINT and TYPE stay on standard output",
    )
    add("source", metavar="SOURCE", help="a programme and its subprograms, or whole Monitor jobs")
    add("deck", nargs="?", metavar="DECK", help="the data cards; default: those after END")
    add(
        "--library", metavar="FILE", action="append", default=[], help="add this file's subprograms"
    )
    add(
        "--switches",
        metavar="1,3",
        type=_switches,
        default=(),
        help="the sense switches that are on",
    )
    add("--typed", metavar="FILE", help="the lines for ACCEPT; default: the terminal")
    add("--trace", action="store_true", help="show each statement and what it sets")
    add(
        "--max-statements",
        metavar="N",
        type=_whole_number(1, 10**15),
        default=limits.FORTRAN_STATEMENTS,
        help=f"stop after N statements (default: {limits.FORTRAN_STATEMENTS:,})",
    )
    return top
