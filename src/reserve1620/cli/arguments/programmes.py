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
    add(
        "source",
        metavar="SOURCE",
        help="a file with a programme and its subprograms, or with whole Monitor jobs",
    )
    add(
        "deck",
        nargs="?",
        metavar="DECK",
        help="the data cards that READ takes (default: the lines after the last END of SOURCE)",
    )
    add(
        "--library",
        metavar="FILE",
        action="append",
        default=[],
        help="also load the subprograms of FILE; may be given more than once",
    )
    add(
        "--switches",
        metavar="1,3",
        type=_switches,
        default=(),
        help="turn on these console switches, which IF (SENSE SWITCH n) tests (default: all off)",
    )
    add("--typed", metavar="FILE", help="give ACCEPT the lines of FILE (default: the terminal)")
    add(
        "--trace",
        action="store_true",
        help="show each statement that runs, and the values that it sets, on standard error",
    )
    add(
        "--max-statements",
        metavar="N",
        type=whole_number(1, 10**15),
        default=limits.FORTRAN_STATEMENTS,
        help=f"stop with an error after N statements (default: {limits.FORTRAN_STATEMENTS:,})",
    )
