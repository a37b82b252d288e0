"""A note or a refusal points at the card that caused it, and its advice works."""

import pytest
from helpers import study

from reserve1620 import InputError, run_studies

UNITS = "UNIT S 3 25 .02", "UNIT N 1 40 .03"
ADDING = *UNITS, "LOAD 60", "TARGET .01"
LINES = "BUS P", "BUS L", "SOURCE P", "LINE 1 P L .5 7.5"
NETWORK = "BUS P", "UNIT G 1 9 .1", "BUS L", "LOAD 5", "LINE 1 P L .5 7.5"
STORMY = "WEATHER 200 1.5", "STORMS 50"
ONE_DAY = ["LOADS 60 70 80 90"] * 6


def notes_of(kind, *cards):
    notes = []
    run_studies(study(kind, *cards), note=notes.append)
    return notes


def area(name, *more):
    return f"AREA {name}", "UNIT G 2 10 .1", *(more or ["LOAD 5"])


def three_areas(first, second):
    return *area(first), *area(second), "TIE 5", *area("C"), "TIE 5"


@pytest.mark.parametrize(("kind", "cards"), [("WEATHER", LINES), ("COMPOSITE", NETWORK)])
def test_repairs_in_per_cent_get_a_warning(kind, cards):
    (warning,) = notes_of(kind, *cards, *STORMY, "REPAIRS 50")
    assert warning.startswith("warning") and "50 times" in warning and "give 0.5" in warning
    assert not notes_of(kind, *cards, *STORMY, "REPAIRS 1")


@pytest.mark.parametrize(
    ("kind", "cards"),
    [("RISK", [*UNITS, *ONE_DAY]), ("TIE", ["TIE 5", *area("A", *ONE_DAY), *area("B")])],
)
def test_a_series_that_stands_for_a_longer_time_gets_a_note(kind, cards):
    (note,) = notes_of(kind, "TIME HOURS 8760", *cards)
    assert "card 2" in note and "24 loads" in note and "times 365" in note
    assert not any("stand for" in note for note in notes_of(kind, "TIME HOURS 24", *cards))


@pytest.mark.parametrize(("table", "is_noted"), [("yearly", True), ("risk", False)])
def test_the_note_on_yearly_goes_with_that_table(cli, table, is_noted):
    found = cli("run", "-", "--table", table, stdin=study("RISK", *UNITS, *ONE_DAY))
    assert found.status == 0 and ("yearly is scaled" in found.err) == is_noted


def test_a_new_unit_on_maintenance_gets_a_note():
    (note,) = notes_of("RISK", *ADDING, "ADD S", "MAINTAIN S 1")
    assert "card 7" in note and "first 1 unit of S" in note
    assert not notes_of("RISK", *ADDING, "ADD N", "MAINTAIN S 1")


@pytest.mark.parametrize(
    ("kind", "cards"),
    [
        ("TIE", ["TIE 5", *area("A"), *area("both")]),
        ("TIE", ["TIE 5", *area("Pool"), *area("B")]),
        ("WEATHER", [*LINES, "LINE none P L 1 1"]),
    ],
)
def test_a_name_that_an_older_table_uses_runs_with_a_warning(kind, cards):
    (warning,) = notes_of(kind, *cards)
    assert warning.startswith("warning") and "a row of its own" in warning


def test_the_first_of_three_areas_has_no_row_and_so_may_have_any_name():
    assert not notes_of("TIE", *three_areas("exact", "B"))


@pytest.mark.parametrize(
    ("kind", "cards", "card", "words"),
    [
        ("TIE", three_areas("A", "exact"), 5, 'a row of its own that is named "exact"'),
        ("TIE", three_areas("A", "ALONE"), 5, 'a row of its own that is named "alone"'),
        ("RISK", [*ADDING, "UNIT none 1 5 .1", "ADD none"], 6, 'is named "none"'),
        ("RISK", [*ADDING, "ADD S", "ADD N", "ADD S"], 6, "give it 3 ADD cards"),
        ("RISK", [*ADDING, "ADD N", "ADD N"], 6, "give it one ADD card"),
        ("RISK", [*UNITS, "LOAD -5", "TARGET .01"], 5, "take the TARGET card out"),
        ("RISK", [*UNITS, "LOAD 0", "PEAKS 1 2 1"], 5, "take the PEAKS card out"),
        ("RISK", [*ADDING, "MAINTAIN S", "MAINTAIN S"], 7, "keep one for each unit"),
        ("RISK", [*ADDING, UNITS[0]], 6, "rename one"),
        ("COMPOSITE", [*NETWORK, "PRIORITY L 1", "PRIORITY L 2"], 8, "keep one for each bus"),
        ("COMPOSITE", [*NETWORK, "PRIORITY L 1.5"], 7, "1.5 is not a whole number"),
        ("COMPOSITE", [*NETWORK, "PRIORITY L 0"], 7, "0 is out of range"),
        ("FREQUENCY", ["UNIT H 1 9 .1 _ 50", "HYDRO H 1"], 3, 'has no card "HYDRO"'),
    ],
)
def test_a_refusal_names_the_card_and_the_fix(kind, cards, card, words):
    with pytest.raises(InputError) as refusal:
        run_studies(study(kind, *cards))
    assert str(refusal.value).startswith(f"deck: card {card},") and words in str(refusal.value)
