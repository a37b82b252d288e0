"""`run_fortran`, which is the command `fortran` from Python."""

from pathlib import Path

import pytest
from helpers import GOLDEN, IBM_FORTRAN, source

from reserve1620 import InputError, LimitError
from reserve1620.fortran.run import run_fortran

ASKS = source(
    *("IF(SENSE SWITCH 3)1,2", "1 ACCEPT 3,I", "J=NEXT(I)", "TYPE 3,J", "2 STOP", "3 FORMAT(I2)")
)
NEXT = source("FUNCTION NEXT(I)", "NEXT=I+1", "RETURN")


@pytest.mark.parametrize("given", [Path, Path.read_bytes, lambda file: file.read_text("utf-8")])
def test_it_takes_a_path_bytes_or_text(given):
    ran = run_fortran(given(IBM_FORTRAN / "formats.f"), given(IBM_FORTRAN / "formats.deck"))
    assert ran.cards == (IBM_FORTRAN / "formats.cards").read_text("utf-8")
    assert ran.printed == ran.trace == ""


def test_it_gives_what_the_command_gives(cli):
    job, notes = GOLDEN / "ibm" / "jobs" / "book.job", []
    ran = run_fortran(job, trace=True, note=notes.append)
    command = cli("fortran", job, "--trace", "-o", "cards")
    assert ran.cards == Path("cards").read_text("utf-8")
    assert ran.printed == command.out and "FAILURES A YEAR" in ran.printed
    assert (ran.trace, notes) == (command.err, [])


@pytest.mark.parametrize("library", [NEXT, NEXT.encode(), [NEXT]])
def test_the_commands_options_are_keywords(library):
    assert run_fortran(ASKS, library=library, switches=[3], typed="41").printed == "42\n"
    assert run_fortran(ASKS, library=library, switches={1}, typed="41").printed == ""


def test_it_never_waits_for_the_terminal():
    notes = []
    assert run_fortran(ASKS + NEXT, switches=[3], note=notes.append).printed == ""
    assert "nothing more was typed" in notes[0]


def test_an_empty_deck_replaces_the_cards_after_end():
    text = source("READ 1,I", "PUNCH 1,I", "1 FORMAT(I1)") + "7\n"
    assert (run_fortran(text).cards, run_fortran(text, "").cards) == ("7\n", "")


def test_the_limit_on_statements():
    with pytest.raises(LimitError, match="limit of 50 statements"):
        run_fortran(source("1 GO TO 1"), max_statements=50)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ({"source": None}, "source: give text, bytes or a Path"),
        ({"source": str(IBM_FORTRAN / "formats.f")}, "give Path"),
        ({"source": Path("missing.f")}, "cannot be read"),
        ({"source": source("X=1+1.")}, "source: line 1: mixed mode"),
        ({"deck": [1, 2]}, "deck: give text"),
        ({"library": 3}, "library: give text"),
        ({"switches": "1,3"}, r"such as \[1, 3\]"),
        ({"switches": 1}, r"such as \[1, 3\]"),
        ({"switches": [5]}, "from 1 to 4"),
        ({"max_statements": 0}, "above 0"),
        ({"note": True}, "must be a function"),
    ],
)
def test_bad_input_raises_our_error(arguments, reason):
    with pytest.raises(InputError, match=reason):
        run_fortran(**{"source": source("STOP")} | arguments)
