"""Every programme that IBM's compiler ran gives its cards, less those of ER F8."""

from pathlib import Path

import pytest
from helpers import GOLDEN

SOURCES = sorted(file for file in (GOLDEN / "ibm").glob("*/*") if file.suffix in (".f", ".job"))
PROGRAMMES = [file for file in SOURCES if file.with_suffix(".cards").exists()]
CORNERS = GOLDEN / "ibm" / "corners-2"
# Each programme of corners-2 that IBM's compiler ran, with words of each note that we give.
NOTES = {
    "accept-width": [],
    "count-100": ["101 acts as 1"],
    "do-wrap": ["comes round to 2500"],
    "element-first": [],
    "exponent-junk": ["read as 1.5e+23", "read as 2.5e-33"],
    "function-copy": ["RAND is given only a copy of the element of IS"],
    "i-field-sign": ["read as -34", "read as 6"],
    "lone-sign": ["read as -0.3"],
    "slash-text": ["2/ does not stand for 2 slashes"],
    "slash-zero": [],
    "zero-before-sign": ["ER F7"],
}
TOO_WIDE = {"print-width": "   25   26", "type-width": "      1.50      1.50"}
REFUSED = {"refused-22": "   7.0", "refused-23": "  6.0", "refused-34": "  4.0"}
REFUSED["refused-38"] = "   .10000000E-99"


def test_they_are_all_here():
    assert len(PROGRAMMES) == 71
    others = {file.stem for file in SOURCES if file not in PROGRAMMES}
    assert others == {*NOTES, *TOO_WIDE, *REFUSED}


def run_corner(cli, name):
    """Our run of a programme of corners-2, our notes, and IBM's output."""
    deck, typed = CORNERS / f"{name}.deck", CORNERS / f"{name}.typed"
    data = [deck] if deck.exists() else ["--typed", typed] if typed.exists() else []
    ran = cli("fortran", CORNERS / f"{name}.f", *data)
    assert ran.status == 0
    return ran.out, ran.err.split("note: ")[1:], (CORNERS / f"{name}.out").read_text("utf-8")


@pytest.mark.parametrize("name", NOTES)
def test_the_output_is_ibms_and_each_surprise_gets_one_note(cli, name):
    out, notes, ibms = run_corner(cli, name)
    assert out == ibms
    assert all(words in note for words, note in zip(NOTES[name], notes, strict=True))


@pytest.mark.parametrize("name", TOO_WIDE)
def test_a_line_that_ibm_cut_short_is_whole_and_the_note_says_where(cli, name):
    out, (note,), ibms = run_corner(cli, name)
    assert out == f"{ibms.rstrip()}{TOO_WIDE[name]}\n"
    columns = len(ibms.rstrip()) + (1 if name == "print-width" else 0)
    assert "ER F9" in note and f"from column {columns + 1} on" in note


@pytest.mark.parametrize("name", REFUSED)
def test_what_ibm_refused_runs_with_a_note_for_each_of_its_errors(cli, name):
    out, notes, ibms = run_corner(cli, name)
    assert out == f"{REFUSED[name]}\n"
    for note, error in zip(notes, ibms.splitlines(), strict=True):
        assert "would not have taken" in note and f"(error {error.split()[-1]})" in note


@pytest.mark.parametrize(
    "programme", PROGRAMMES, ids=lambda file: f"{file.parent.name}/{file.stem}"
)
def test_byte_for_byte(cli, programme):
    deck = programme.with_suffix(".deck")
    ran = cli("fortran", programme, *([deck] if deck.exists() else []), "-o", "cards")
    cards = programme.with_suffix(".cards").read_bytes().splitlines(keepends=True)
    assert ran.status == 0 and "would not have taken" not in ran.err
    assert Path("cards").read_bytes() == b"".join(c for c in cards if not c.startswith(b"ER F8"))
    assert ran.err.count("ER F8") == sum(card.startswith(b"ER F8") for card in cards)


@pytest.mark.parametrize(
    ("name", "said"), [("faults", "F1 F2 F3 F4 F5 F6"), ("fixedlimits", "E8 E9 F7 G1 G2 G3")]
)
def test_each_fault_is_noted_with_its_code(cli, name, said):
    files = (GOLDEN / "ibm" / "fortran" / f"{name}.{suffix}" for suffix in ("f", "deck"))
    notes = cli("fortran", *files).err
    assert [code for code in said.split() if f"ER {code}" not in notes] == []
