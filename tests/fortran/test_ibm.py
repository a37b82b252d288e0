"""Every programme that IBM's compiler ran gives its cards, less those of ER F8."""

from pathlib import Path

import pytest
from helpers import GOLDEN

PROGRAMMES = sorted(file for file in (GOLDEN / "ibm").glob("*/*") if file.suffix in (".f", ".job"))


def test_they_are_all_here():
    assert len(PROGRAMMES) == 71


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
