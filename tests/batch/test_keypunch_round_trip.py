"""Whatever `keypunch` writes, `run` reads."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reserve1620 import run_deck

SIZES = st.from_regex(r"[1-9][0-9]{0,3}(\.[0-9]{1,9})?", fullmatch=True) | st.sampled_from(
    ["12.5", "166.666667", "1234567890", "1e-7", "1.23456789e20"]
)
MEGAWATTS = st.from_regex(r"[1-9][0-9]{0,3}(\.[0-9]{1,9})?", fullmatch=True)
RATES = st.from_regex(r"0\.[0-9]{0,11}[1-9]", fullmatch=True) | st.just("1e-12")
NAMES = st.from_regex(r"[A-Z][A-Z0-9]{8}[0-9]|[A-Z][0-9]{1,8}", fullmatch=True)


@pytest.mark.slow
def test_decks_from_sizes_and_rates(cli):
    @settings(max_examples=100)
    @given(st.lists(SIZES, min_size=1, max_size=8), st.lists(RATES, min_size=1, max_size=2))
    def check(sizes, rates):
        made = cli("keypunch", "--sizes", ",".join(sizes), "--rates", ",".join(rates))
        last = run_deck(made.out)[-1]
        assert (len(rates), len(sizes)) == (last.L, last.K)

    check()


@pytest.mark.parametrize("size", ["1e99", "9.9999999999e98"])
def test_a_size_that_no_card_can_hold_is_refused(cli, size):
    made = cli("keypunch", "--sizes", size, "--rates", ".1")
    assert (made.status, made.out) == (2, "") and "outside the range" in made.err


def test_levels_that_round_to_one_are_refused(cli):
    deck = "4 1 1\n0 0 1 1\n{0} {0} .2 .2\n{1} {1} .1 .1\n0 0 0 0\n5\n.9 .1\n"
    made = cli("keypunch", "-", stdin=deck.format("1.00000000001", "1.00000000002"))
    assert (made.status, made.out) == (2, "") and "out of order" in made.err


def capacity_of(cli, made):
    assert made.status == 0, made.err
    ran = cli("run", "-", "--format", "json", stdin=made.out)
    assert ran.status == 0, ran.err
    return json.loads(ran.out)[0]["tables"]["outages"][-1]["outage"]


@pytest.mark.slow
def test_studies_from_typed_cards_options_and_spreadsheets(cli):
    units = st.tuples(NAMES, MEGAWATTS, RATES)

    @settings(max_examples=50)
    @given(st.lists(units, min_size=1, max_size=3, unique_by=lambda unit: unit[0]))
    def check(fleet):
        total = pytest.approx(sum(float(mw) for _, mw, _ in fleet), rel=1e-7)
        typed = "STUDY OUTAGE\n" + "".join(f"UNIT {n} 1 {mw} {q}\n" for n, mw, q in fleet)
        sheet = "name,MW,outage rate\n" + "".join(f"{','.join(unit)}\n" for unit in fleet)
        option = ",".join(f"1x{mw}@{q}" for _, mw, q in fleet)
        assert capacity_of(cli, cli("keypunch", "-", stdin=typed)) == total
        assert capacity_of(cli, cli("keypunch", "-", "--decimal", "point", stdin=sheet)) == total
        assert capacity_of(cli, cli("keypunch", "--units", option)) == total

    check()


def test_a_full_name_may_touch_a_full_number(cli):
    typed = "STUDY OUTAGE\nUNIT GENERATOR1 1 50 .1\nSTATE GENERATOR1 12.3456789 .2\n"
    made = cli("keypunch", "-", stdin=typed)
    assert "GENERATOR112.3456789" in made.out and capacity_of(cli, made) == 50
