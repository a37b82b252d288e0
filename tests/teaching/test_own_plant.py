"""A student's own plant, on the command line."""

import json
from pathlib import Path

import exact
import pytest
from helpers import DECKS, study

UNITS = [exact.two_state(50, ".04")] * 2 + [exact.two_state(30, ".02")] * 3
DECK = study("RISK", "UNIT A 2 50 .04", "UNIT B 3 30 .02", "LOAD 140")


@pytest.mark.parametrize(
    "units",
    ["2x50@4%,3x30@2%", "2X50@.04, 3X30@.02", "50@4%,50@0.04,3\xd730@2%", "2*50@4%;3*30@2%"],
)
def test_units_and_a_load_make_a_risk_study(cli, units):
    deck = cli("keypunch", "--units", units, "--load", 140).out
    (report,) = json.loads(cli("run", "-", "--format", "json", stdin=deck).out)
    expected = exact.or_more(exact.enumerate_outages(UNITS), 51)
    assert report["tables"]["risk"][0]["lolp"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("units", ["2x50", "2x50@4", "0x50@4%", "2.5x50@4%", "x@", ""])
def test_units_that_are_in_doubt_are_refused(cli, units):
    ran = cli("keypunch", "--units", units)
    assert (ran.status, ran.out) == (2, "") and "--units" in ran.err


def test_a_file_named_like_a_number_is_a_file(cli):
    Path("140").write_text("load\n100\n120\n", "utf-8")
    assert "LOADS" in cli("keypunch", "--units", "2x50@4%", "--load", 140).out


def test_rates_are_cases_and_a_note_says_so(cli):
    ran = cli("keypunch", "--sizes", "50,30", "--rates", "4%,2%")
    assert ran.out == cli("keypunch", "--sizes", "50,30", "--rates", ".04,.02").out
    assert "separate case" in ran.err and "--units" in ran.err


def test_explain_ends_as_a_person_would(cli):
    lines = cli("explain", "-", stdin=DECK).out.splitlines()
    assert sum(line.startswith("Unit ") for line in lines) == 5
    assert lines[-1] == (
        "190 - 140 = 50 MW of reserve; load is lost at 60 MW or more; "
        "the loss-of-load probability is .0072076288"
    )


def test_explain_takes_a_varying_load_and_derated_states(cli):
    assert cli("explain", DECKS / "five-units.deck").out.endswith(" is .0072747193\n")
    assert " MW out ." in cli("explain", DECKS / "hicks.deck").out


def test_the_outage_table_of_a_risk_study_is_given_on_request(cli):
    assert "outage:" not in cli("run", "-", stdin=DECK).out
    ran = cli("run", "-", "--table", "outage", "--format", "json", stdin=DECK)
    rows = json.loads(ran.out)[0]["tables"]["outage"]
    table = exact.enumerate_outages(UNITS)
    assert [row["cumulative"] for row in rows] == exact.close(
        (exact.or_more(table, level) for level in sorted(table)), 1e-12
    )


def test_the_short_names_are_spelled_out(cli):
    printed = cli("run", "-", stdin=DECK).out.lower().replace("-", " ")
    for words in ("loss of load probability", "loss of load expectation", "energy not supplied"):
        assert words in printed


def test_a_peak_card_is_pointed_to_load(cli):
    ran = cli("run", "-", stdin=DECK.replace("LOAD", "PEAK"))
    assert ran.status == 2 and "LOAD" in ran.err
