"""The arguments of `fortran`."""

import argparse
import re

from reserve1620 import limits
from reserve1620.cli.arguments.command import Commands, command, whole_number


def _switches(text: str) -> set[int]:
    if not re.fullmatch("[1-4, ]*", text):
        raise argparse.ArgumentTypeError("give switches from 1 to 4, such as 1,3")
    return set(map(int, re.findall("[1-4]", text)))


def add_fortran(commands: Commands) -> None:
    add = command(
        commands,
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
        type=whole_number(1, 10**15),
        default=limits.FORTRAN_STATEMENTS,
        help=f"stop after N statements (default: {limits.FORTRAN_STATEMENTS:,})",
    )
