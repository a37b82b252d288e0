"""The arguments of `keypunch`."""

import argparse
from collections.abc import Callable

from reserve1620.cli.arguments.command import Commands, command, whole_number

_MINUTES_A_YEAR = 366 * 24 * 60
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
        help="keep the rows that have A or B in that column; COLUMN!=A,B leaves them out, and "
        "COLUMN!= the blank ones; may be repeated",
    )
    for role, content in FLEET_ROLES.items():
        add(f"--{role}-column", metavar="COLUMN", help=f"the column of {content}")
    add(
        "--capacity-of",
        choices=("each", "all"),
        help="whether a capacity beside a count is that of each unit, or of all the row's units",
    )
    add("--percent", action="store_true", help="the rates or availabilities are in per cent")
    add(
        "--blank-rate",
        metavar="[COLUMN=A,B:]Q",
        action="append",
        default=[],
        help="the outage rate of units that have none, as .05 or Fuel=Coal,Lignite:.08; if it is "
        "repeated, the first condition that fits applies, or else the last bare rate",
    )
    add("--sheet", metavar="NAME", help="the fleet's sheet in an xlsx workbook")


def _load_options(add: Callable[..., argparse.Action]) -> None:
    add(
        "--load",
        metavar="LOADS",
        help="the load in MW, or a spreadsheet of loads: makes a RISK deck",
    )
    for option, value, effect in (
        ("--load-column", "COLUMN", "the column of the loads, or all; several are added up"),
        ("--load-where", "COLUMN=A,B", "keep or leave out rows of the loads, as --where does"),
        ("--subtract", "FILE", "take a file's MW, such as wind output, off the load at each time"),
        ("--subtract-column", "COLUMN", "take a column of the load file off the load"),
    ):
        add(option, metavar=value, action="append", default=[], help=f"{effect}; may be repeated")
    add("--sum-zones", action="store_true", help="add up the rows that share a time")
    add("--daily", action="store_true", help="study only the peak load of each day")
    add(
        "--minutes",
        metavar="N",
        type=whole_number(1, _MINUTES_A_YEAR),
        help="how long each load lasts; readings that are closer together are averaged",
    )
    add(
        "--in-order",
        action="store_true",
        help="take the rows in the file's order, and ignore their times; needs --minutes",
    )
    add("--peak", metavar="MW", help="scale the loads so that this is their peak")
    add("--load-sheet", metavar="NAME", help="the loads' sheet in an xlsx workbook")


def add_keypunch(commands: Commands) -> None:
    add = command(
        commands, "keypunch", "make a column-exact deck from a typed one or a fleet's spreadsheet"
    )
    add("file", nargs="?", metavar="FILE", help="a typed deck, or a fleet in CSV, TSV or xlsx")
    add("--units", metavar="2x50@4%,...", help="make a study deck of these units, with no FILE")
    add("--sizes", metavar="MW,...", help="make a 1966 deck of these units, with no FILE")
    add("--rates", metavar="Q,...", help="with --sizes: outage rates, each run for all the units")
    add("--step", metavar="MW", help="shorten the outage table to multiples of this step")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, if the file leaves doubt")
    add(
        "--delimiter",
        metavar="C",
        type=_delimiter,
        help="what divides the cells: , ; | tab or space",
    )
    add(
        "--skip-blanks",
        action="store_true",
        help="leave out units with a blank capacity, and blank loads, with a note",
    )
    add(
        "--multiplier",
        metavar="TEXT=N",
        action="append",
        default=[],
        help="multiply by N the values under each heading that has this text; may be repeated",
    )
    add("--strict", action="store_true", help="make no deck if there is any warning")
    group = commands.choices["keypunch"].add_argument_group
    _fleet_options(
        group(
            "the fleet", "A COLUMN is a heading, a number counted from 1, or the word none."
        ).add_argument
    )
    _load_options(group("the loads").add_argument)
