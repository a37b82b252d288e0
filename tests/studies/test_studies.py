"""Study decks: that the cards reach the methods, and the messages for those that cannot."""

import csv
import json
import math
from contextlib import suppress

import pytest
from helpers import DECKS, SAVED_AS, THREE_UNITS, study
from hypothesis import given, settings
from hypothesis import strategies as st

from reserve1620 import InputError, outage_table, run_studies
from reserve1620.batch.keypunch import repunch_stack
from reserve1620.errors import ignore
from reserve1620.machine.cards import cards_from
from reserve1620.output.write import write
from reserve1620.studies.cards import STUDY_KINDS

FIVE = ["UNIT NORTH 3 25 .02", "UNIT SOUTH 2 40 .03"]
TABLE = outage_table([25, 25, 25, 40, 40], [0.02] * 3 + [0.03] * 2)
LINE_RISK = study("RISK", *FIVE, "LOAD-LINE 120 60")
TWO_BUSES = ["BUS A", "BUS B", "SOURCE A", "LINE 1 A B .5 7.5"]
PLANT = ["BUS A", "UNIT G 2 40 .01", "BUS B", "LOAD 30", "LINE 1 A B .5 7.5 50"]
STUDY_DECKS = [deck for deck in sorted(DECKS.glob("*.deck")) if "STUDY" in deck.read_text("utf-8")]


def rows(deck, table):
    return list(run_studies(deck)[0].tables[table].rows())


def indices(*cards):
    (row,) = rows(study("RISK", *cards), "risk")
    return row


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_encodings_case_and_remarks(cli, save):
    typed = "My fleet\n" + LINE_RISK.lower().replace(
        "\n", "   * a remark\n\n* a comment\n"
    ).replace("   * a remark", "", 1)
    assert cli("run", "-", stdin=save(typed)) == cli("run", "-", stdin=LINE_RISK)


def test_numbers_stand_anywhere_and_blanks_take_defaults():
    numbered = "".join(f"{line:72}{n:08d}\n" for n, line in enumerate(LINE_RISK.splitlines()))
    shifted = LINE_RISK.replace("25        .02", "      25.0      2E-2")
    one_by_one = study(
        "RISK", "UNIT A _ 25 .02", "UNIT B 2 25 _ 2450 50", FIVE[1], "LOAD-LINE 120 60"
    )
    for deck in (numbered, shifted, one_by_one):
        assert rows(deck, "risk") == [pytest.approx(rows(LINE_RISK, "risk")[0])]


def test_the_rts_gives_the_independent_figures():
    hourly, daily = (
        next(r.tables["risk"].rows())
        for r in run_studies((DECKS / "rts-79.deck").read_text("utf-8"))
    )
    assert (round(hourly["lole"], 6), round(hourly["eens"], 3), round(daily["lole"], 6)) == (
        9.394175,
        1176.298,
        1.368863,
    )
    assert daily["years_per_day"] == pytest.approx(1 / 1.368863)


def test_periods_with_maintenance_add_up():
    summer = outage_table([25, 25, 25, 40], [0.02] * 3 + [0.03])
    expected = [TABLE.risk([120, 130]), summer.risk([90])]
    shared = ["LOADS 120 130 90", "PERIOD WINTER 2", "PERIOD SUMMER 1", "MAINTAIN SOUTH 1"]
    own = ["PERIOD WINTER", "LOADS 120 130", "PERIOD SUMMER 1", "MAINTAIN south", "LOAD 90"]
    for cards in (shared, own):
        found = indices(*FIVE, *cards)
        assert found["lole"] == pytest.approx(sum(risk.lole for risk in expected))
        assert found["eens"] == pytest.approx(sum(risk.eens for risk in expected))
        assert found["lolp"] == pytest.approx(found["lole"] / 3)
    (sums,) = rows(study("RISK", *FIVE, "SHARES", *own), "sums")
    assert sums == pytest.approx({"sum_1": found["lolp"], "sum_2": found["lolp"]})


def test_forecast_uncertainty_and_the_step():
    weights = [math.erfc(2**-1.5) / 2, math.erf(2**-1.5), math.erfc(2**-1.5) / 2]
    expected = sum(
        w * TABLE.risk(load).lolp for w, load in zip(weights, (108, 120, 132), strict=True)
    )
    assert indices(*FIVE, "LOAD 120", "FORECAST 10 3 1")["lolp"] == pytest.approx(expected)
    assert indices(*FIVE, "LOAD 120", "STEP 25")["lolp"] == pytest.approx(
        1 - 0.8855675528 - 0.0761293713
    )


def test_the_carried_peak_has_the_target_risk():
    (carried,) = rows(LINE_RISK + "TARGET              24\n", "carried")
    peak = round(carried["peak"], 5)
    assert indices(*FIVE, f"LOAD-LINE {peak} {peak / 2:.6f}")["lole"] == pytest.approx(24, rel=1e-5)
    assert carried["reserve"] == pytest.approx(155 - peak)


@pytest.mark.parametrize(
    ("load", "expected"), [(40, [0.1, 17.52, 50]), (0, [0, 0, None]), (41, [1, 0, None])]
)
def test_frequency_of_loss_of_one_unit(load, expected):
    (row,) = rows(study("FREQUENCY", "UNIT G 1 40 .1 450", f"LOAD {load}"), "loss")
    assert [row["lolp"], row["frequency"], row["duration"]] == pytest.approx(expected)


def test_spinning_reserve_gives_the_independent_figures():
    carried = rows((DECKS / "spinning-reserve.deck").read_text("utf-8"), "carried")
    assert [round(row["load"], 2) for row in carried] == [522.25, 513.72]


def test_a_log_in_hours_and_minutes_and_a_unit_with_no_failures():
    deck = study(
        "RATES",
        "RECORD A _ _ _ 1",
        "LOG-HM A 2.30 0.45",
        "LOG A .75",
        "RECORD B 0 1000",
        "CONFIDENCE 95",
        "AFTER 5",
    )
    a, b = rows(deck, "rates")
    assert [a["outages"], a["mttr"], a["outage_rate"]] == pytest.approx([3, 4 / 3, 4 / 8760])
    assert (b["mttf"], b["outage_rate"]) == (None, 0)
    assert rows(deck, "bounds")[1]["failure_rate"] == pytest.approx(-math.log(0.05) / 1000)


def test_firm_cards_in_a_period_override_the_studys():
    deck = study(
        "FIRM",
        *FIVE,
        "DERATE SOUTH 5",
        "PERIOD WET",
        "PERIOD DRY",
        "CAPABILITY NORTH 10",
        "DERATE SOUTH 0",
        "COLD NORTH",
        "MAINTAIN SOUTH",
    )
    assert [row["available"] for row in rows(deck, "available")] == [145, 60]


def test_composite_reports_what_it_leaves_out():
    q = 3.75 / 8763.75
    for weather in ([], ["WEATHER 99 1", "STORMS 1"]):
        (row,) = rows(study("COMPOSITE", *PLANT, "MOST-OUT 0", *weather), "failure")
        assert [row["failure"], row["left_out"]] == pytest.approx([(1 - q) * 0.01**2, q])


def test_power_factor_and_shunt_cards():
    def most(*cards):
        deck = study("LINE", "PER-MILE 150 .172 .8429 5", "SENDING 241.5", "RECEIVING 230", *cards)
        return rows(deck, "capability")[0]["most"]

    assert most() == pytest.approx(119, abs=0.5)
    assert most("FACTOR .95") < most() < min(most("FACTOR .95 lead"), most("SHUNT 50"))


def test_each_format_holds_the_same_figures_and_names_their_units(cli):
    deck = LINE_RISK.replace("RISK", "RISK      =cmd|'x'")
    (found,) = json.loads(cli("run", "-", "--format", "json", stdin=deck).out)
    (row,) = csv.DictReader(
        cli("run", "-", "--format", "csv", "--table", "risk", stdin=deck).out.splitlines()
    )
    assert (
        float(row["lole (hours)"]) == found["tables"]["risk"][0]["lole"] == pytest.approx(63.726541)
    )
    assert (row["study"], found["units"]["risk.eens"]) == ("'=cmd|'x'", "MWh")
    assert ".63726541E+02" in cli("run", "-", "--format", "cards", stdin=deck).out


def test_studies_and_1966_decks_stack(cli):
    found = json.loads(
        cli("run", "-", "--format", "json", stdin=THREE_UNITS + LINE_RISK + THREE_UNITS).out
    )
    assert [item.get("study") for item in found] == [None] * 8 + ["RISK"] + [None] * 8


@pytest.mark.parametrize(
    "name", ["five-units", "two-areas", "deficit", "supply-continuity", "wapda-firm"]
)
def test_golden_files(cli, golden, name):
    golden(f"{name}.txt", cli("run", DECKS / f"{name}.deck").out)


def test_every_kind_of_study_ships_a_deck():
    assert {
        result.study for deck in STUDY_DECKS for result in run_studies(deck.read_text("utf-8"))
    } == set(STUDY_KINDS)


@pytest.mark.parametrize("deck", STUDY_DECKS, ids=lambda deck: deck.stem)
def test_shipped_decks_are_sound_and_keypunch_leaves_them_alone(cli, deck):
    assert cli("check", deck).out.endswith("\nno mistakes\n")
    assert cli("keypunch", deck) == (0, deck.read_text("utf-8"), "")


@pytest.mark.parametrize(
    "loose",
    [
        "study risk\nunit NORTH 3 25 .02\nunit SOUTH 2 40 0.03\nload-line 120 60\n",
        "STUDY,RISK,,,\nUNIT,NORTH,3,25,.02\nUNIT,SOUTH,2,40,.03\n,,,,\nLOAD-LINE,120,60,,\n",
        "STUDY;RISK\nUNIT;NORTH;3;25,0;0,02\nUNIT;SOUTH;2;40;0,03\nLOAD-LINE;120;60\n",
        "STUDY\tRISK\nUNIT\tNORTH\t3\t25\t.O2\nUNIT\tSOUTH\t2\t40\t.03\nLOAD-LINE\t120\t60\n",
    ],
)
def test_a_loose_study_is_refused_and_keypunch_mends_it(cli, loose):
    assert "keypunch" in cli("run", "-", stdin=loose).err
    assert cli("keypunch", "-", stdin=loose).out.replace("\n\n", "\n") == LINE_RISK


@pytest.mark.parametrize(
    ("deck", "place", "cause"),
    [
        (study("RISKS", *FIVE), "1, columns 11-20", "not one of the choices"),
        (study("RISK", *FIVE), "1, columns 1-10", "no load"),
        (study("RISK", "LOAD 5"), "1, columns 1-10", "no UNIT card"),
        (study("OUTAGE", "UNITS A 1 5 .1"), "2, columns 1-10", "did you mean UNIT?"),
        (study("OUTAGE", *FIVE, "LOAD 5"), "4, columns 1-10", 'no card "LOAD"'),
        (study("OUTAGE", *FIVE, "STEP 5", "STEP 5"), "5, columns 1-10", "also on card 4"),
        (study("OUTAGE", *FIVE, "UNIT north 1 5 .1"), "4, columns 1-10", "repeated"),
        (study("OUTAGE", "UNIT A 1 5 2"), "2, columns 41-50", "not per cent"),
        (study("OUTAGE", "UNIT A 1.5 5 .1"), "2, columns 21-30", "whole number"),
        (study("OUTAGE", "UNIT A 1 -5 .1"), "2, columns 31-40", "out of range"),
        (study("OUTAGE", "UNIT A 1 _ .1"), "2, columns 31-40", "blank"),
        (study("OUTAGE", "UNIT A 1 5 0,1"), "2, columns 41-50", "decimal point: .1"),
        (study("OUTAGE", "UNIT A 1 5"), "2, columns 41-50", "no outage rate"),
        (study("OUTAGE", "UNIT A 1 5 .1 _ _ T"), "2, columns 71-80", "no BANK"),
        (study("OUTAGE", *FIVE, "BANK T .1"), "4, columns 11-20", "no UNIT names"),
        (study("OUTAGE", *FIVE, "STEP 5 5"), "4, columns 21-30", "has 1 field"),
        (
            study("OUTAGE") + "UNIT      A         1                25.5   .1\n",
            "2, columns 38-41",
            "straddles",
        ),
        (
            study("OUTAGE") + "UNIT      GENERATOR12         25        .1\n",
            "2, columns 11-21",
            "straddles",
        ),
        (study("OUTAGE", *FIVE, "STATE EAST 5 .1"), "4, columns 11-20", "no UNIT named"),
        (study("OUTAGE", *FIVE, "STATE NORTH 30 .1"), "4, columns 21-30", "only 25 MW"),
        (study("OUTAGE", *FIVE, "STATE NORTH 5 .99"), "4, columns 31-40", "add up to 1.01"),
        (study("OUTAGE", *FIVE, "MAINTAIN NORTH 4"), "4, columns 21-30", "only 3 units"),
        (
            "UNIT      A         1         5         .1\n" + LINE_RISK,
            "1, columns 1-10",
            "before any STUDY",
        ),
        (LINE_RISK + "LOAD      5\n", "5, columns 1-10", "gives the load already"),
        (study("RISK", *FIVE, "LOADS 5 _ 5"), "4, columns 21-30", "blank"),
        (study("RISK", *FIVE, "LOAD-LINE 60 120"), "4, columns 21-30", "above the peak"),
        (
            study("RISK", *FIVE, "LOAD-CURVE 0 60", "LOAD-CURVE 1 70"),
            "5, columns 21-30",
            "out of order",
        ),
        (study("RISK", *FIVE, "LOAD-CURVE 0 60", "LOAD-CURVE .9 50"), "5, columns 11-20", "time 1"),
        (study("RISK", *FIVE, "LOADS 5 5", "PERIOD A 1"), "5, columns 21-30", "cover 1 of"),
        (study("RISK", *FIVE, "LOAD 5", "PERIOD A"), "5, columns 21-30", "length"),
        (study("RISK", *FIVE, "LOAD 5", "PEAKS 1 9999 1"), "5, columns 31-40", "limit"),
        (study("RISK", *FIVE, "LOAD 5", "TARGET .1 5"), "5, columns 11-20", "not clear"),
        (study("FREQUENCY", *FIVE), "2, columns 61-70", "mean time"),
        (study("SHORTCUT", *FIVE, "STATE NORTH 5 .1"), "4, columns 1-10", "no card"),
        (study("TIE", "AREA A", *FIVE, "LOAD 5"), "1, columns 1-10", "two areas"),
        (study("TIE", *FIVE, "AREA A", "AREA B"), "2, columns 1-10", "before any AREA"),
        (
            study("TIE", "AREA A", *FIVE, "LOAD 5", "AREA B", *FIVE, "LOAD 5"),
            "1, columns 1-10",
            "no TIE card",
        ),
        (
            study("TIE", "AREA A", *FIVE, "LOADS 5", "AREA B", *FIVE, "LOADS 5 5"),
            "6, columns 1-10",
            "one length",
        ),
        (study("FIRM", *FIVE, "DERATE NORTH 26"), "2, columns 11-20", "derating"),
        (study("SPINNING", *FIVE, "DELAY 4", "LOAD 5"), "2, columns 51-60", "no failure rate"),
        (study("SPINNING", "UNIT A 1 5 _ 900", "LOAD 5"), "1, columns 1-10", "no DELAY card"),
        (study("RATES", "RECORD A 1 -5"), "2, columns 31-40", "out of range"),
        (study("RATES", "RECORD A _ _ _ 1", "LOG-HM A 2.75"), "3, columns 21-30", "75 minutes"),
        (study("RATES", "RECORD A 1 5", "LOG B 2"), "3, columns 11-20", "no RECORD"),
        (study("SUPPLY", *TWO_BUSES, "LINE 2 A C 1 1"), "6, columns 31-40", 'no BUS named "C"'),
        (study("SUPPLY", *TWO_BUSES, "LINE 2 A B 1 -1"), "6, columns 51-60", "out of range"),
        (study("SUPPLY", *TWO_BUSES, "BUS C"), "6, columns 11-20", "no path"),
        (
            study("SUPPLY", *TWO_BUSES, *(f"LINE L{n} A B 1 1" for n in range(20))),
            "1 (STUDY",
            "limit of 20",
        ),
        (study("WEATHER", *TWO_BUSES, "STORMS 5"), "6, columns 1-10", "no WEATHER card"),
        (
            study("WEATHER", *TWO_BUSES, *(f"LINE L{n} A B 1 1" for n in range(8))),
            "1 (STUDY",
            "limit of 8",
        ),
        (study("LINE", "SENDING 240", "RECEIVING 230"), "1, columns 1-10", "no ABCD card"),
        (study("COMPOSITE", *PLANT, "BUS C", "LOAD 5"), "7, columns 11-20", "no path"),
        (
            study("COMPOSITE", *PLANT, *(f"LINE L{n} A B 1 1" for n in range(19))),
            "1 (STUDY",
            "stop at 3 lines",
        ),
        (
            study(
                "COMPOSITE",
                *PLANT,
                *(f"BUS N{n}" for n in range(11)),
                *(f"LINE L{n} A N{n} 1 1" for n in range(11)),
            ),
            "1 (STUDY",
            "13 buses",
        ),
    ],
    ids=lambda value: value.split()[1] if "\n" in value else value,
)
def test_a_mistake_names_the_card_and_the_cause(cli, deck, place, cause):
    with pytest.raises(InputError) as refusal:
        run_studies(deck)
    assert str(refusal.value).startswith(f"deck: card {place}")
    assert cause in str(refusal.value)
    checked = cli("check", "-", stdin=deck)
    assert checked.status == 2 and cause in checked.out + checked.err


def test_check_lists_every_bad_field(cli):
    checked = cli("check", "-", stdin=study("RISK", "UNIT A x 5 2", "LOADZ 5"))
    assert (
        checked.out.endswith("\n3 mistakes\n") and "mw = 5  (capacity of each, MW)" in checked.out
    )


SMALL = [text for deck in STUDY_DECKS if len(text := deck.read_text("utf-8")) < 1500]
FIELDS = [
    "",
    "0",
    "1",
    "-1",
    "1e-99",
    "1e9",
    ".5",
    "100",
    "99.9999999",
    "A",
    "1,5",
    "LOAD",
    "UNIT",
    "SMALL",
]


@st.composite
def spoilt_studies(draw):
    lines = [line for line in draw(st.sampled_from(SMALL)).splitlines() if line[0] != "*"]
    for _ in range(draw(st.integers(1, 2))):
        index = draw(st.integers(0, len(lines) - 1))
        start = 10 * draw(st.integers(0, len(lines[index]) // 10 + 1))
        line, field = lines[index].ljust(start), draw(st.sampled_from(FIELDS))
        lines[index] = f"{line[:start]}{field:10}{line[start + 10 :]}" if start or field else "*"
    return "\n".join(lines)


def as_json(deck):
    return json.loads("".join(write(run_studies(deck), "json")))


@pytest.mark.slow
def test_a_spoilt_study_is_refused_or_gives_probabilities():
    accepted = set()

    @settings(max_examples=400)
    @given(spoilt_studies())
    def check(text):
        punched = []
        with suppress(InputError):
            punched = repunch_stack(cards_from(text, "deck"), "deck", ignore)
        try:
            results = as_json(text)
        except InputError:
            return
        assert punched == text.splitlines() or as_json("\n".join(punched)) == results
        for result in results:
            for name, unit in result["units"].items():
                table, key = name.split(".")
                values = [row[key] or 0 for row in result["tables"][table]]
                assert unit != "probability" or all(-1e-12 <= v <= 1 + 1e-12 for v in values)
        accepted.add(text)

    check()
    assert len(accepted) > 50


def test_the_rts_gives_its_days_from_its_hours():
    (year,) = run_studies(DECKS / "rts-79.deck")[0].tables["yearly"].rows()
    assert [round(year[key], 6) for key in ("hours_a_year", "days_a_year")] == [9.394175, 1.368863]


def test_a_net_load_may_be_negative():
    found = indices("UNIT A 2 100 .1", "LOADS -20 150")
    assert (found["lole"], found["reliability"]) == pytest.approx((0.19, 1 - 10.5 / 150))


@pytest.mark.parametrize(("kind", "named"), [("OUTAGE", "an OUTAGE"), ("RISK", "a RISK")])
def test_an_unknown_card_is_told_with_its_study(cli, kind, named):
    assert f'{named} study has no card "ZZZ"' in cli("run", "-", stdin=study(kind, "ZZZ 1")).err
