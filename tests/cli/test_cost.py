"""Within the limits a run fits in memory and says what it is doing. Past them, the advice works."""

import json
import re
import tracemalloc

import pytest
from helpers import DECKS, deck_text, source, study

from reserve1620 import limits, results, run_studies
from reserve1620.output.write import write
from reserve1620.progress import watching
from reserve1620.studies import outage_tables

pytestmark = pytest.mark.slow
ODD = [f"UNIT U{n} 1 {10 + 2**n / 1000} .1 _ 50" for n in range(9)]
WHOLE = [f"UNIT U{n} 1 10 .1 _ 50" for n in range(9)]
STUDIES = {
    "OUTAGE": lambda units: units,
    "RISK": lambda units: [*units, "LOAD 50"],
    "DEFICIT": lambda units: [*units, "LOAD 50"],
    "TIE": lambda units: ["TIE 5", "AREA A", *units, "LOAD 50", "AREA B", *WHOLE, "LOAD 50"],
    "FREQUENCY": lambda units: units,
    "SHORTCUT": lambda units: units,
    "FIRM": lambda units: units,
    "SPINNING": lambda units: [*(u.replace("_ 50", "450") for u in units), "DELAY 1", "LOAD 50"],
    "COMPOSITE": lambda units: ["BUS A", *units, "BUS B", "LOAD 50", "LINE 1 A B 1 1"],
}


def ring(lines):
    return ["BUS A", "BUS B", *(f"LINE L{n} A B 1 1" for n in range(lines))]


def hydro(step):
    curve = "CAP-CURVE H 0 100", "CAP-CURVE H 1 20"
    return study("OUTAGE", "UNIT H 1 100 .01", f"HYDRO H {step}", *curve)


def chain(buses):
    lines = (f"LINE L{n} B{n} B{n + 1} 1 1" for n in range(buses - 1))
    others = (f"BUS B{n}" for n in range(1, buses))
    return study("COMPOSITE", *lines, "BUS B0", "UNIT G 1 9 .1", *others, "LOAD 5")


@pytest.mark.parametrize("kind", STUDIES)
def test_the_advice_on_too_many_levels_works(cli, monkeypatch, kind):
    monkeypatch.setattr(limits, "OUTAGE_LEVELS", 200)
    monkeypatch.setattr("reserve1620.reliability.outage._FINE_LEVELS", 100)
    refused = cli("run", "-", stdin=study(kind, *STUDIES[kind](ODD)))
    assert refused.status == 2 and "levels" in refused.err
    assert cli("run", "-", stdin=study(kind, *STUDIES[kind](WHOLE))).status == 0
    stepped = cli("run", "-", stdin=study(kind, "STEP 1", *STUDIES[kind](ODD)))
    assert ("STEP" in refused.err) == (stepped.status == 0)


def test_the_advice_on_too_many_states_of_lines_works(cli):
    cards = [
        "BUS P",
        "UNIT G 1 9 .1",
        "BUS L",
        "LOAD 5",
        *(f"LINE L{n} P L 1 1" for n in range(19)),
    ]
    most = re.search(r"stop at (\d+) lines", cli("run", "-", stdin=study("COMPOSITE", *cards)).err)
    assert cli("run", "-", stdin=study("COMPOSITE", *cards, f"MOST-OUT {most[1]}")).status == 0


@pytest.mark.parametrize(
    ("before", "advice", "after"),
    [
        (
            study("RISK", *WHOLE, "LOAD 9", "PEAKS 1 90 .01"),
            "raise it",
            study("RISK", *WHOLE, "LOAD 9", "PEAKS 1 90 1"),
        ),
        (
            study("OUTAGE", "UNIT A 99999 1 .1", "UNIT B 2 1 .1"),
            "join",
            study("OUTAGE", "UNIT A 999 100 .1"),
        ),
        (
            study("WEATHER", *ring(9), "SOURCE A", "WEATHER 9 1", "STORMS 5"),
            "join lines",
            study("WEATHER", *ring(8), "SOURCE A", "WEATHER 9 1", "STORMS 5"),
        ),
        (
            study("SUPPLY", *ring(21), "SOURCE A"),
            "join lines",
            study("SUPPLY", *ring(10), "SOURCE A"),
        ),
        (
            deck_text([f"{10 + 2**n / 1e4:.4f}" for n in range(24)]),
            "round",
            deck_text(["10."] * 24),
        ),
        (hydro(0.01), "larger step", hydro(1)),
        (chain(13), "join buses", chain(3)),
    ],
    ids=["sweep", "units", "weather", "supply", "1966", "hydro", "buses"],
)
def test_the_advice_on_other_limits_works(cli, before, advice, after):
    refused = cli("run", "-", stdin=before)
    assert refused.status == 2 and "limit" in refused.err and advice in refused.err
    assert cli("run", "-", stdin=after).status == 0


@pytest.mark.parametrize(("limit", "value"), [("FILE_BYTES", 200), ("FILE_LINES", 5)])
def test_a_file_past_the_limit_runs_in_parts(cli, monkeypatch, limit, value):
    part = study("RISK", "UNIT A 2 10 .1", "LOAD 15")
    whole = cli("run", "-", "--format", "json", stdin=part * 3)
    monkeypatch.setattr(limits, limit, value)
    assert "split it" in cli("run", "-", stdin=part * 3).err
    assert json.loads(cli("run", "-", "--format", "json", stdin=part).out) * 3 == json.loads(
        whole.out
    )


def test_too_many_charts_are_drawn_fewer_at_a_time(cli, monkeypatch):
    monkeypatch.setattr(limits, "CHARTS", 1)
    deck = DECKS / "table-6-9.deck"
    assert "fewer decks" in cli("run", deck, deck, "--plot", "a.svg").err
    assert cli("run", deck, "--plot", "a.svg").status == 0


def test_a_long_fortran_run_ends_under_a_higher_limit(cli):
    loop = source("DO 1 I=1,500", "1 X=1.")
    assert "--max-statements" in cli("fortran", "-", "--max-statements", 100, stdin=loop).err
    assert cli("fortran", "-", "--max-statements", 1000, stdin=loop).status == 0


@pytest.mark.parametrize("form", ["table", "csv", "json", "cards"])
def test_rows_are_written_as_they_come(monkeypatch, form):
    found = run_studies(study("OUTAGE", *(f"UNIT U{n} 1 {2**n} .4" for n in range(14))))
    whole = "".join(write(found, form))
    monkeypatch.setattr(results, "ROWS_A_BLOCK", 100)
    monkeypatch.setattr("reserve1620.output.study_formats.ROWS_A_BLOCK", 100)
    assert "".join(write(found, form)).split() == whole.split()
    tracemalloc.start()
    written = sum(map(len, write(found, form)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < written / 2


def test_periods_of_one_fleet_share_its_table():
    units = [f"UNIT U{n} 1 {2**n} .4" for n in range(12)]
    periods = [f"PERIOD D{n} 24" for n in range(365)]
    tracemalloc.start()
    run_studies(study("RISK", *units, "LOAD 1000", *periods))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    one_table = 4 * 8 * 2**12
    assert peak < 20 * one_table


def tie(own_load, other_load):
    units = [f"UNIT U{n} 1 {2**n / 100} .4" for n in range(15)]
    return ["TIE 5", "AREA A", *units, *own_load, "AREA B", *WHOLE, *other_load]


HOURLY = tie(["LOADS 50 60 70 80 90"] * 60, ["LOADS 50 70 60 40 30"] * 60)
SLOPING = tie(["LOAD-CURVE 0 90", "LOAD-CURVE .5 60", "LOAD-CURVE 1 50"], ["LOAD-LINE 70 50"])


@pytest.mark.parametrize(("cards", "loop"), [(HOURLY, "block"), (SLOPING, "load")])
def test_a_long_study_shows_progress(cards, loop):
    loops = set()
    with watching(lambda items, unit: loops.add(unit) or items):
        run_studies(study("TIE", *cards))
    assert loops == {"unit", loop}


@pytest.mark.parametrize(
    "cards",
    [SLOPING, [*tie(["LOAD 50"], ["LOAD 50", "TIE 5"])[1:], "AREA C", *WHOLE, "LOAD 9", "TIE 5"]],
)
def test_a_step_is_advised_only_where_it_is_needed(cli, monkeypatch, cards):
    monkeypatch.setattr(outage_tables, "_SLOW", 1000)
    step = re.search(r"STEP card of (\S+) MW", cli("run", "-", stdin=study("TIE", *cards)).err)
    assert cli("run", "-", stdin=study("TIE", f"STEP {step[1]}", *cards))[::2] == (0, "")


@pytest.mark.parametrize(
    "more",
    [["TARGET .3"], ["FORECAST 3 49"], [f"TIE-SIZES {size}" for size in range(60)]],
    ids=["target", "forecast", "sizes"],
)
def test_hourly_loads_get_that_advice_when_more_is_asked_of_them(cli, monkeypatch, more):
    monkeypatch.setattr(outage_tables, "_SLOW", 100_000)
    assert cli("run", "-", stdin=study("TIE", *HOURLY))[::2] == (0, "")
    assert "a STEP card" in cli("run", "-", stdin=study("TIE", *more, *HOURLY)).err
