"""Run a FORTRAN programme from Python."""

import reprlib
from collections.abc import Collection, Sequence
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.errors import InputError, Notify, check_notify, ignore
from reserve1620.fortran.devices import Console, Devices
from reserve1620.fortran.jobs import CardFile, run_jobs
from reserve1620.fortran.syntax import CONSOLE_SWITCHES
from reserve1620.text import File, opened


class FortranResult(NamedTuple):
    """What a run wrote. Each part is text, in which every card or line has its line end."""

    cards: str
    """The cards from PUNCH."""
    printed: str
    """The lines from PRINT and TYPE."""
    trace: str
    """With `trace=True`, each statement that ran and the values that it set."""


def run_fortran(
    source: File,
    deck: File | None = None,
    *,
    library: File | Sequence[File] = (),
    switches: Collection[int] = (),
    typed: File = "",
    trace: bool = False,
    max_statements: int = limits.FORTRAN_STATEMENTS,
    note: Notify = ignore,
) -> FortranResult:
    """Run a FORTRAN II-D programme on the emulated 1620, and return what it punches and prints.

    Each file is text, bytes or a `Path`. With no `deck`, the data cards are the lines after the
    last END. The options are those of `reserve1620 fortran`, and `note` is called with each remark
    that the command would print. Bad input raises `InputError`, which is a `ValueError`.
    """
    check_notify(note)
    _check_settings(switches, max_statements)
    programme = CardFile(*opened(source, "source"))
    data = None if deck is None else CardFile(*opened(deck, "deck"))
    files = library if isinstance(library, list | tuple) else [library]
    libraries = [CardFile(*opened(file, "library")) for file in files]
    typed_lines = CardFile(*opened(typed, "typed")).cards()

    cards: list[str] = []
    printed: list[str] = []
    traced: list[str] = []
    devices = Devices(cards.append, printed.append, iter(typed_lines))
    console = Console(note, traced.append if trace else None, switches, max_statements)
    run_jobs(programme, data, libraries, devices, console)
    return FortranResult("".join(cards), "".join(printed), "".join(f"{line}\n" for line in traced))


def _check_settings(switches: object, max_statements: object) -> None:
    if not isinstance(switches, Collection) or any(n not in CONSOLE_SWITCHES for n in switches):
        raise InputError(
            f"switches must list numbers from 1 to 4, such as [1, 3], not {reprlib.repr(switches)}"
        )
    if not isinstance(max_statements, int) or max_statements < 1:
        raise InputError(
            f"max_statements must be a whole number above 0, not {reprlib.repr(max_statements)}"
        )
