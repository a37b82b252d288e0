"""What the arguments of all commands share."""

import argparse
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from reserve1620.cli.arguments.examples import examples_of

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

# A fixed width spares every run the import that measures the terminal.
LAYOUT = partial(argparse.RawDescriptionHelpFormatter, width=80)


def command(
    commands: Commands, name: str, summary: str, output: str = "write the result to FILE"
) -> Callable[..., argparse.Action]:
    """Add a command, and return the function that adds an argument to it."""
    parser = commands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        allow_abbrev=False,
        formatter_class=LAYOUT,
        epilog=examples_of(name),
    )
    parser.add_argument("-o", "--output", metavar="FILE", help=output)
    return parser.add_argument


def whole_number(least: int, most: int) -> Callable[[str], int]:
    """The type of an argument that is a whole number within these bounds."""

    def read(text: str) -> int:
        if not (text.isdecimal() and len(text) < 20 and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most:,}")
        return int(text)

    return read
