"""Ties, parts in series, pooled records, exact outages and hydro plant, each against an oracle."""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import comb, prod

import exact
import pytest
from helpers import study

from reserve1620 import InputError, run_studies

AREAS = ["AREA A", "UNIT A 3 25 .02", "LOAD-LINE 60 30", "AREA B", "UNIT B 4 20 .03", "LOAD 45"]
RIVER = ["UNIT H 1 100 0", "HYDRO H 25", "CAP-CURVE H 0 120", "CAP-CURVE H 1 20"]


def column(deck, table, key):
    return [row[key] for row in run_studies(deck)[0].tables[table].rows()]


def risk_of_a(peak, tie):
    """A's load is even from half its peak to its peak."""
    own = exact.enumerate_outages([exact.two_state(25, ".02")] * 3)
    other = exact.enumerate_outages([exact.two_state(20, ".03")] * 4)
    total = 0
    for (out, p), (other_out, q), (size, r) in product(
        own.items(), other.items(), [(tie, 0.99), (0, 0.01)]
    ):
        supply = 75 - out + min(size, max(80 - other_out - 45, 0))
        total += p * q * r * min(max((peak - supply) / (peak / 2), 0), 1)
    return total


def test_the_peaks_that_a_tie_lets_an_area_carry():
    deck = study("TIE", "TIE 10 .01", "TIE-SIZES 5 30", "TARGET .002", *AREAS)
    tables = run_studies(deck)[0].tables
    a, b = tables["carried"].rows()
    for row in tables["gain"].rows():
        peak, tie = a["alone"] + row["first"], 1e9 if row["tie"] is None else row["tie"]
        assert risk_of_a(peak - 1e-8, tie) <= 0.002 < risk_of_a(peak + 2e-6, tie)
    assert risk_of_a(a["with_tie"], 10) == pytest.approx(0.002, rel=1e-5)
    nearly = a["alone"] + 0.95 * a["most_gain"]
    assert risk_of_a(nearly, a["enough_tie"]) <= 0.002 < risk_of_a(nearly, a["enough_tie"] - 0.002)
    # B's two units out have a probability of .005, and three of .0001.
    assert (b["alone"], b["with_tie"]) == (40, 50)


def test_parts_in_series():
    parts = ["PART U BOILER _ 900 100", "PART U TURBINE .02 _ 50"]
    deck = study("FREQUENCY", "UNIT U 1 60 .01 _ 20", *parts)
    running = 0.9 * 0.98 * 0.99
    failures = running * 8760 * (1 / 900 + 0.02 / 0.98 / 50 + 0.01 / 0.99 / 20)
    assert column(deck, "frequency", "exact") == pytest.approx([running, 1 - running])
    assert column(deck, "frequency", "frequency") == pytest.approx([0, failures])


def test_the_pooled_rate_weights_each_unit_by_its_hours():
    records = ["RECORD A 2 900 100", "RECORD B 1 8990 10", "RECORD C 0 1000", "RECORD D 1 5 5"]
    deck = study("RATES", *records, "POOL STEAM A B", "POOL steam c")
    assert column(deck, "pooled", "outage_rate") == pytest.approx([110 / 11000])


def test_an_exact_outage_of_like_units_follows_equations_2_7_to_2_9():
    n, p, t = 6, 0.03, 72
    rows = run_studies(study("FREQUENCY", f"UNIT U {n} 10 {p} _ {t}"))[0].tables["frequency"].rows()
    for r, row in zip(range(n + 1), rows, strict=True):
        hours, chance = t * (1 - p) / (r + p * (n - 2 * r)), comb(n, r) * p**r * (1 - p) ** (n - r)
        found = [row[f"exact_{key}"] for key in ("duration", "interval", "frequency")]
        assert found == exact.close([hours, hours / chance / 8760, 8760 * chance / hours], 1e-10)


def test_an_exact_outage_with_a_bank_and_a_derated_state():
    cards = ["UNIT A 2 10 .1 _ 50 T", "BANK T .05 _ 200", "UNIT B 1 20 .2 _ 40", "STATE B 10 .1 25"]
    parts = [[(10, 0.1, 50)], [(10, 0.1, 50)], [(20, 0.05, 200)], [(20, 0.2, 40), (10, 0.1, 25)]]
    parts = [[(0, 1 - sum(state[1] for state in part), None), *part] for part in parts]

    def level(states):
        a, other, bank, b = (state[0] for state in states)
        return (bank or a + other) + b

    leaving = defaultdict(float)
    for states in product(*parts):
        for place, (out, _, hours) in enumerate(states):
            if out:  # Each repair is matched by a failure the other way.
                repaired = [*states[:place], parts[place][0], *states[place + 1 :]]
                if level(repaired) != level(states):
                    for side in (states, repaired):
                        leaving[level(side)] += 8760 * prod(s[1] for s in states) / hours
    found = column(study("FREQUENCY", *cards), "frequency", "exact_frequency")
    assert found == exact.close((leaving[mw] for mw in sorted(leaving)), 1e-10)


def test_a_capability_counts_as_the_nearest_step():
    # 87.5 MW or more for .325 of the time, 62.5 to 87.5 for .25, and so on; never below 12.5.
    assert column(study("OUTAGE", *RIVER), "outages", "exact") == pytest.approx(
        [0.325, 0.25, 0.25, 0.175]
    )
    deck = study("OUTAGE", "UNIT H 1 60 .1", *RIVER[1:])
    assert column(deck, "outages", "outage") == [0, 10, 35, 60]
    assert column(deck, "outages", "exact") == pytest.approx([0.585, 0.1575, 0.1575, 0.1])


def test_months_are_weighted_by_their_length():
    dry = ["PERIOD DRY 1", "CAP-CURVE H 0 30", "CAP-CURVE H 1 30"]
    deck = study("OUTAGE", *RIVER, "PERIOD WET 3", *dry)
    expected = [Fraction(3, 4) * Fraction(x) for x in (".325", ".25", ".25", ".175")]
    assert column(deck, "outages", "exact") == exact.close([*expected[:3], expected[3] + 0.25])
    assert column(deck, "periods", "period") == ["WET"] * 4 + ["DRY"]


@pytest.mark.parametrize(
    ("own", "later"), [(20, 2), (1, 1)], ids=["takes no turn", "takes its turn"]
)
def test_a_period_with_its_own_load(own, later):
    periods = ["PERIOD A 1", f"PERIOD B {own}", "LOAD 5", f"PERIOD C {later}"]
    deck = study("RISK", "UNIT U 1 100 .1", "LOADS 10 200 30", *periods)
    assert column(deck, "periods", "peak") == [10, 5, 200 if own == 20 else 30]


@pytest.mark.parametrize(
    ("kind", "cards", "message"),
    [
        ("OUTAGE", ["UNIT U 1 9", "PART V A .1"], 'no UNIT named "V"'),
        ("OUTAGE", ["UNIT U 1 9", "PART U A .1", "PART U a .1"], "also on card 3"),
        ("FREQUENCY", ["UNIT U 1 9", "PART U A .1"], "PART mttr"),
        ("TIE", ["TIE 5", "TARGET .1", *AREAS[:-1], "LOAD 0"], "AREA card.: this area has no peak"),
        ("OUTAGE", RIVER[:2], "no CAP-CURVE"),
        ("OUTAGE", [RIVER[0], *RIVER[2:]], "no HYDRO"),
        ("OUTAGE", ["UNIT H 2 50 0", *RIVER[1:]], "one unit"),
        ("OUTAGE", [*RIVER, "STATE H 5 .1"], "STATE cards alone"),
        ("OUTAGE", [*RIVER, "PERIOD A 1", "PERIOD B"], "all lengths"),
        ("RATES", ["RECORD A 1 9 1", "POOL P A B"], 'no RECORD card for "B"'),
        ("RATES", ["RECORD A 1 9 1", "POOL P A A"], "already"),
        (
            "SPINNING",
            ["UNIT U 3 20 _ 2500", "DELAY 2", "CONFIDENCE 90", "LOAD 9"],
            "CONFIDENCE card.: a bound needs",
        ),
    ],
)
def test_what_is_refused(kind, cards, message):
    with pytest.raises(InputError, match=message):
        run_studies(study(kind, *cards))
