"""The array of two areas says who loses load, and adds up to the study's own figures."""

import re

import pytest
from helpers import DECKS, study

from reserve1620 import run_studies

FIVE = "UNIT S 3 25 .02", "UNIT L 2 40 .03"


def test_each_cell_of_the_shipped_deck_as_worked_by_hand(cli):
    text = cli("explain", DECKS / "small-tie.deck").out
    rows = [line for line in text.splitlines() if re.match(r"B \d", line)]
    losers = [" ".join(w or "-" for w in re.findall(r"  [.\d][\d.e-]* ?([AB]*)", r)) for r in rows]
    assert losers[:3] == ["- - A A", "- - A A", "B B AB AB"]
    assert losers[3:6] == ["- - - A", "- - A A", "B B AB AB"]
    assert losers[6:] == ["- - - -", "- - A A", "- B AB AB"]
    assert float(rows[1].split()[3]) == pytest.approx(3 * 0.1 * 0.9**2 * 2 * 0.05 * 0.95, rel=1e-3)


@pytest.mark.parametrize(
    ("tie", "first", "second"), [("20", 120, 50), ("7.3 .02", 97.3, 72.7), ("30 .5", 160, -4)]
)
def test_the_sums_are_those_of_the_study(cli, tie, first, second):
    other = "AREA Y", "UNIT H 4 20 .02", "STATE H 7.3 .1", f"LOAD {second}"
    deck = study("TIE", f"TIE {tie}", "AREA X", *FIVE, f"LOAD {first}", *other)
    text = cli("explain", "-", stdin=deck).out
    sums = list(map(float, re.findall(r"(?m)^    (?:A|B|both|either) .* (\S+)$", text)))
    tables = run_studies(deck)[0].tables
    none, *_, unlimited = (list(row.values())[1:] for row in tables["sweep"].rows())
    given = [row["lolp"] for row in tables["risk"].rows()]
    if " " in tie:  # A tie that can fail has its sums twice: in service, and over all the time.
        sums = sums[:4] + sums[8:12] + sums[16:]
    assert sums == pytest.approx(none + given + unlimited, rel=1e-7, abs=0)
    assert max(len(line) for line in text.splitlines() if line[0:2] == "B ") <= 80


def test_a_large_array_is_refused(cli):
    units = [f"UNIT U{n} 1 {2**n} .1" for n in range(6)]
    deck = study("TIE", "TIE 5", "AREA X", *units, "LOAD 9", "AREA Y", *units, "LOAD 9")
    assert "4,096 cells pass the limit" in cli("explain", "-", stdin=deck).err
