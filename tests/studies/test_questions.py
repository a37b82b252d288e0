"""Worked examples of the cards that ask a study a further question, and their refusals.

The expected figures were worked apart from the package, in exact fractions or by the matrix
exponential.
"""

from fractions import Fraction

import exact
import pytest
from helpers import study
from hypothesis import given, settings
from hypothesis import strategies as st

from reserve1620 import InputError, run_studies

FIVE = ["UNIT SMALL 3 25 .02", "UNIT LARGE 2 40 .03"]
GROWING = [*FIVE, "UNIT NEW 2 50 .04", "LOAD-LINE 120 60", "TARGET .001"]
B = ["AREA B", "UNIT B 4 20 .02", "LOADS 50 60", "TIE 20"]
C = ["AREA C", "UNIT C 2 30 .05", "LOADS 30 45", "TIE 15"]
THREE_AREAS = ["AREA A", *FIVE, "LOADS 120 100", *B, *C]
PAIR = ["BUS P", "BUS L", "SOURCE P", "LINE 1 P L .5 7.5", "LINE 2 P L .5 7.5"]
STORMS = ["WEATHER 200 1.5", "STORMS 50"]
THIRD = "LINE 3 P L .5 7.5"
CHAIN = ["BUS P", "UNIT G 3 50 .02", "BUS A", "LOAD 60", "BUS B", "LOAD 50"]
CHAIN += ["LINE 1 P A 1 10 120", "LINE 2 A B 1 10 60"]
RUNNING = ["UNIT G 4 50 _ 2000", "DELAY 4"]


def columns(kind, cards, table):
    return {c.key: c.cells() for c in run_studies(study(kind, *cards))[0].tables[table].columns}


def to_8_digits(*figures):
    return [None if x is None else pytest.approx(x, rel=5e-8, abs=0) for x in figures]


def test_what_each_added_unit_lets_the_system_carry():
    found = columns("RISK", [*GROWING, "ADD new"], "additions")
    assert list(found) == ["unit", "capacity", "peak", "gain", "margin"]
    assert (found["unit"], found["capacity"]) == (["none", "NEW", "NEW"], [155, 205, 255])
    assert found["peak"] == [97.406978, 133.361051, 173.407498]
    assert found["gain"] == [None, 35.954073, 40.046447]
    assert found["margin"][2] == pytest.approx(100 * (255 / 173.407498 - 1))
    for table in ("risk", "carried"):
        assert columns("RISK", [*GROWING, "ADD NEW"], table) == columns("RISK", GROWING, table)


@settings(max_examples=20)
@given(st.permutations(["A", "A", "B", "C"]), st.sampled_from([".3", ".02", ".0007"]))
def test_added_units_against_enumeration(order, target):
    kinds = {"OLD": (30, ".02"), "A": (20, ".1"), "B": (12.5, ".05"), "C": (45, ".04")}
    cards = [f"UNIT {n} {order.count(n) or 2} {mw} {rate}" for n, (mw, rate) in kinds.items()]
    cards += ["LOAD 50", f"TARGET {target}", *(f"ADD {name}" for name in order)]
    expected = []
    for count in range(len(order) + 1):
        supplies = exact.supplies([kinds[name] for name in ("OLD", "OLD", *order[:count])])
        risks = {mw: sum(p for less, p in supplies if less < mw) for mw, _ in supplies}
        expected.append(max(mw for mw, risk in risks.items() if risk <= Fraction(target)))
    found = columns("RISK", cards, "additions")
    assert (found["unit"], found["peak"]) == (["none", *order], expected)


def test_each_addition_is_the_study_with_that_many_units():
    def cards(count):
        banked = [f"UNIT NEW {count} 50 .04 _ _ T", "STATE NEW 20 .1", "BANK T .01"]
        year = ["FORECAST 2", "STEP 5", "TARGET .01", "PERIOD W 2", "LOAD 90", "PERIOD S 1"]
        summer = ["LOAD-LINE 80 40", "MAINTAIN NEW 1"]
        return [*FIVE, *banked, *year, *summer] if count else [*FIVE, *year, summer[0]]

    expected = [columns("RISK", cards(count), "carried")["peak"][0] for count in range(4)]
    assert columns("RISK", [*cards(3), "ADD NEW"], "additions")["peak"] == expected


def test_three_areas():
    found = columns("TIE", [*THREE_AREAS, "TARGET .001"], "neighbours")
    assert found["method"] == ["alone", "B", "C", "added", "merged", "exact"]
    alone, _, _, *rest = found["lolp"]
    assert [alone, *rest] == to_8_digits(0.032272089, None, 0.0008601821, 0.00089600799)
    assert found["peak"] == [90, 110, 105, 125, 120, 125]
    assert found["gain"] == [0, 20, 15, 35, 30, 35]
    assert list(columns("TIE", THREE_AREAS, "neighbours")) == ["method", "lolp"]


def test_with_duration_curves_the_short_cuts_are_two_area_studies():
    own, b = ["AREA A", *FIVE, "LOAD-LINE 120 60"], ["AREA B", B[1], "LOAD-LINE 60 50", "TIE 20"]
    three = [*own, *b, "AREA C", C[1], "LOAD-LINE 45 30", "TIE 15"]
    merged = [*own, "AREA BC", B[1], C[1], "LOAD-LINE 105 80", "TIE 35"]
    _, with_b, _, *rest = columns("TIE", three, "neighbours")["lolp"]
    expected = [columns("TIE", cards, "risk")["lolp"][0] for cards in ([*own, *b], merged)]
    assert [with_b, *rest] == to_8_digits(expected[0], None, expected[1], None)


@pytest.mark.parametrize("place", [0, 2, 7])
def test_an_uncertain_forecast_for_two_areas_whose_tie_card_stands_anywhere(place):
    cards = ["AREA A", *FIVE, "LOAD 120", "AREA B", B[1], "LOAD 50", "FORECAST 5"]
    cards.insert(place, "TIE 20")
    assert columns("TIE", cards, "risk")["lolp"][:2] == to_8_digits(0.0062056083, 0.00021309352)


def test_the_load_that_is_served_first():
    plain, ranked = (columns("COMPOSITE", CHAIN + x, "failure") for x in ([], ["PRIORITY b 1"]))
    assert plain["exact"] == to_8_digits(0.059815564, 0.060953166)
    assert ranked["exact"] == to_8_digits(0.059815564, 0.0022871833)
    assert ranked["failure"] == plain["failure"]


def test_a_negative_load_still_gives_when_it_comes_last():
    cards = ["BUS A", "UNIT G 1 50 .1", "LOAD 60", "BUS B", "LOAD -10", "LINE 1 A B 0 1"]
    assert columns("COMPOSITE", [*cards, "PRIORITY A 1"], "failure")["exact"] == [0.1, 0]


def test_a_first_interruption_with_constant_rates():
    cards = [*PAIR, "AFTER 10 8760"]
    found = columns("WEATHER", cards, "survival")
    assert list(found) == ["storms", "bus", "after", "has_failed", "is_cut_off"]
    assert (found["storms"], found["after"]) == ([None, None], [10, 8760])
    assert found["has_failed"] == to_8_digits(2.1868047e-7, 0.0004270765)
    assert found["is_cut_off"] == to_8_digits(9.9332394e-8, 1.8309757e-7)
    out = 3.75 / 8763.75
    assert columns("WEATHER", cards, "states")["probability"] == exact.close(
        [(1 - out) ** 2, out * (1 - out), out * (1 - out), out**2]
    )


@pytest.mark.parametrize(
    ("cards", "cut_off", "mttf", "keys"),
    [
        (["REPAIRS 0"], 1.9222237e-6, 307.71325, ["normal", "stormy"]),
        ([THIRD, "REGION EAST 3"], 4.9738082e-10, 574373.14, ["probability"]),
        ([THIRD, "REGION EAST 3 1", "REGION east 2"], 9.1002671e-9, 31413.35, ["normal", "stormy"]),
        (["REGION none 1 2", "REPAIRS 0"], 1.8309757e-7, 2339, ["probability"]),
    ],
)
def test_repairs_and_regions_serve_both_studies(cards, cut_off, mttf, keys):
    found = columns("WEATHER", PAIR + STORMS + cards, "load_points")
    assert found["cut_off"] + found["mttf"] == to_8_digits(cut_off, mttf)
    assert list(columns("WEATHER", PAIR + STORMS + cards, "states")) == ["storms", "out", *keys]
    plant = ["BUS P", "UNIT G 1 9 0", "BUS L", "LOAD 5", *PAIR[3:]]
    assert columns("COMPOSITE", plant + STORMS + cards, "failure")["exact"] == to_8_digits(cut_off)


@pytest.mark.parametrize(
    ("peaks", "days"),
    [
        (["LOAD-LINE 180 100"], 136.875),
        (["LOAD-CURVE 0 200", "LOAD-CURVE .2 150", "LOAD-CURVE 1 0"], 73),
        (["LOADS 149 150 151 90 90", "LOAD 170"], 146),  # A peak of just 150 MW is at risk too.
    ],
)
def test_the_days_on_which_more_plant_is_started(peaks, days):
    found = columns("SPINNING", [*RUNNING, "TARGET .001", *peaks], "carried")
    assert found["start_days"] == to_8_digits(days)


def test_a_curve_that_rises_and_then_falls():
    points = (f"CAP-CURVE H {point}" for point in ("0 40", ".2 100", ".5 100", "1 10"))
    found = columns("OUTAGE", ["UNIT H 1 100 0", "HYDRO H 25", *points], "outages")
    assert found["outage"] == [0, 25, 50, 75, 100]
    assert found["exact"] == exact.close([37 / 90, 2 / 9, 77 / 360, 5 / 36, 1 / 72])


def test_rahimtoolas_reserve_for_a_chosen_risk():
    fleet = [(65, rate) for rate in (0.046, 0.085, 0.08, 0.025, 0.025, 0.025)]
    fleet += [(40, rate) for rate in (0.003, 0.005, 0.001, 0.002, 0.002, 0.002)] + [(115, 0.01)] * 6
    table = exact.multiply_out([exact.two_state(*unit) for unit in fleet])
    assert exact.or_more(table, 116) <= Fraction(20, 330) < exact.or_more(table, 115)
    units = [f"UNIT U{n} 1 {mw} {rate}" for n, (mw, rate) in enumerate(fleet)]
    cards = [*units, "LOAD 1000", "TIME DAYS 330", "TARGET _ 20"]
    assert columns("RISK", cards, "carried")["reserve"] == [115]


def test_kucharczyks_continuous_units():
    unit = "UNIT {0} 1 100 0", "HYDRO {0} .1", "CAP-CURVE {0} 0 100", "CAP-CURVE {0} 1 0"
    cards = [card.format(name) for name in "AB" for card in unit]
    found = columns("DEFICIT", [*cards, "LOAD 60"], "indices")
    # With no step, the sum of two even supplies gives .18 and 3.6.
    assert found["lolp"] + found["deficit"] == to_8_digits(0.17970025, 3.600005)


@pytest.mark.parametrize(
    ("kind", "cards", "place", "cause"),
    [
        ("RISK", [*GROWING[:-1], "ADD NEW"], "6, columns 1-10", "needs a TARGET"),
        ("RISK", [*GROWING, "ADD NOW"], "7, columns 11-20", 'no UNIT named "NOW"'),
        ("RISK", [*GROWING, "ADD SMALL", "ADD SMALL"], "7, columns 11-20", "has 3 units"),
        ("RISK", [*GROWING, "UNIT X 1001 1 .1", "ADD X"], "8, columns 11-20", "limit of 1,000"),
        ("TIE", ["TIE 5", *THREE_AREAS], "2, columns 1-10", "after each AREA card but the first"),
        ("TIE", THREE_AREAS[:-1], "10, columns 1-10", "this AREA has no TIE card"),
        ("TIE", [*THREE_AREAS, "TIE 5"], "14, columns 1-10", "repeated"),
        ("TIE", ["TIE 5", *THREE_AREAS[:8]], "10, columns 1-10", "also on card 2"),
        ("TIE", [*THREE_AREAS, "TIE-SIZES 5"], "14, columns 1-10", "between two areas"),
        ("TIE", [*THREE_AREAS, "LOADS 5"], "10, columns 1-10", "this area has 3 loads"),
        ("TIE", [f"AREA {name}" for name in "ABCDEFG"], "8, columns 1-10", "limit of 6"),
        ("COMPOSITE", [*CHAIN, "PRIORITY C 1"], "10, columns 11-20", 'no BUS named "C"'),
        ("COMPOSITE", [*CHAIN, "PRIORITY A 0"], "10, columns 21-30", "whole number from 1"),
        ("COMPOSITE", [*CHAIN, "REPAIRS 0"], "10, columns 1-10", "no WEATHER card"),
        ("WEATHER", [*PAIR, "REGION EAST 1"], "7, columns 1-10", "no WEATHER card"),
        ("WEATHER", [*PAIR, STORMS[0]], "7, columns 1-10", "no STORMS card"),
        ("WEATHER", [*PAIR, *STORMS, "REGION E 1 9"], "9, columns 31-40", 'no LINE named "9"'),
        ("WEATHER", [*PAIR, *STORMS, "REGION E 1", "REGION W 2 1"], "10, columns 31-40", "card 9"),
        ("WEATHER", [*PAIR, *STORMS, "REGION E"], "9, columns 21-30", "blank"),
        (
            "WEATHER",
            [*PAIR, *STORMS, *(f"LINE L{n} P L 1 1" for n in range(6)), "REGION E 1"],
            "1 (STUDY",
            "8 lines and 2 regions together pass the limit of 9",
        ),
        ("SPINNING", [*RUNNING, "TARGET .1", "LOADS 5", "LOAD-LINE 9 5"], "6, col", "already"),
        (
            "OUTAGE",
            ["UNIT H 1 9 0", "HYDRO H 1", *(f"CAP-CURVE H {t} 5" for t in (0, 0.6, 0.4, 1))],
            "6, columns 21-30",
            "out of order",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_mistake_names_the_card_and_the_cause(kind, cards, place, cause):
    with pytest.raises(InputError) as refusal:
        run_studies(study(kind, *cards))
    assert str(refusal.value).startswith(f"deck: card {place}") and cause in str(refusal.value)
