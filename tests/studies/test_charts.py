"""A study's chart is true between the values on its cards, and shows the study's answer."""

import math

import numpy as np
import pytest
from helpers import DECKS, study

from reserve1620 import outage_table, run_studies
from reserve1620.reliability import loads
from reserve1620.reliability.helpers.risk_curves import RiskCurve

FIVE = "UNIT S 3 25 .02", "UNIT L 2 40 .03", "LOAD-LINE 120 60"
PAIR = "BUS P", "BUS L", "SOURCE P", "LINE 1 P L .5 7.5", "LINE 2 P L .5 7.5"


def charts(text):
    return run_studies(text)[0].charts()


def drawn_at(chart, x, curve=0):
    """The height of a curve, whose points are joined by straight lines on a log axis."""
    xs, ys = np.array(chart.curves[curve][1:])
    return math.exp(np.interp(x, xs[ys > 0], np.log(ys[ys > 0])))


@pytest.mark.parametrize("hours", [400, 4000])
def test_the_first_interruption_follows_the_closed_form(hours):
    (chart,) = charts((DECKS / "first-interruption.deck").read_text("utf-8"))
    failure, repair = 0.5 / 8760, 1 / 7.5
    a, b = np.roots([1, -(3 * failure + repair), 2 * failure**2])
    survives = (a * math.exp(-b * hours) - b * math.exp(-a * hours)) / (a - b)
    assert drawn_at(chart, hours) == pytest.approx(1 - survives, rel=0.005)


def test_storms_are_drawn_between_the_shares_on_the_card():
    (chart,) = charts(study("WEATHER", *PAIR, "WEATHER 200 1.5", "STORMS 0 100"))
    (halfway,) = run_studies(study("WEATHER", *PAIR, "WEATHER 200 1.5", "STORMS 52"))
    (row,) = halfway.tables["load_points"].rows()
    assert drawn_at(chart, 52) == pytest.approx(row["failure_rate"], rel=0.005)


@pytest.mark.parametrize(
    "load",
    [
        ["LOAD-LINE 120 60"],
        ["LOADS 120 97 64 111"],
        ["LOAD 120", "FORECAST 5"],
        ["LOAD-NORM 120 4"],
        ["PERIOD A 3", "LOAD 120", "PERIOD B 8", "LOAD-LINE 90 70", "MAINTAIN S 1"],
    ],
    ids=lambda cards: cards[0],
)
def test_the_risk_is_drawn_between_the_peaks_on_the_card(load):
    _, chart = charts(study("RISK", *FIVE[:2], "PEAKS 80 160 80", *load))
    # None of these peaks is within .02 MW of a jump, which is drawn as a steep line of that width.
    (fine,) = run_studies(study("RISK", *FIVE[:2], "PEAKS 80.37 160 3.13", *load))
    for row in fine.tables["sweep"].rows():
        assert drawn_at(chart, row["peak"]) == pytest.approx(row["lole"], rel=0.03)


def test_a_long_series_is_drawn_within_a_hundredth():
    table = outage_table([25, 25, 25, 40, 40], 0.02)
    hourly = np.random.default_rng(3).normal(80, 12, 8760)
    factors = np.linspace(0.6, 1.5, 19)
    drawn = RiskCurve(table, [loads.series(hourly)], [1]).lolp(factors)
    assert drawn == pytest.approx([table.risk(hourly * f).lolp for f in factors], rel=0.01)


def test_the_deficit_of_a_constant_load_is_drawn_in_steps():
    (chart,) = charts(study("DEFICIT", "UNIT A 2 50 .1", "LOAD 70", "BOUNDS -40 60"))
    heights = [drawn_at(chart, mw) for mw in (-30.1, -29.9, 19.9, 20.1)]
    assert heights == pytest.approx([1, 0.19, 0.19, 0.01])


def test_each_added_unit_has_a_curve_that_meets_the_target_at_its_peak():
    chart = charts((DECKS / "new-units.deck").read_text("utf-8"))[-1]
    assert [c.label for c in chart.curves] == ["before: 155 MW", "+ NEW: 205 MW", "+ NEW: 255 MW"]
    heights = [drawn_at(chart, mw, n) for n, mw in enumerate([97.406978, 133.361051, 173.407498])]
    assert [*heights, chart.y_marks[0][1]] == pytest.approx([8.76] * 4, rel=1e-5)


def test_a_huge_tie_does_not_hide_the_knee():
    areas = "AREA A", *FIVE, "AREA B", "UNIT H 4 20 .02", "LOAD-LINE 50 25"
    (result,) = run_studies(study("TIE", "TIE 9999", "TARGET .001", *areas))
    (risk, gain), first = result.charts(), next(result.tables["carried"].rows())
    enough, gains = first["enough_tie"], dict(zip(*gain.curves[0][1:], strict=True))
    assert gains[enough] == pytest.approx(0.95 * first["most_gain"], rel=1e-3) and not gain.joined
    assert all(enough < max(chart.curves[0].x) < 3 * enough for chart in (risk, gain))
    (small,) = run_studies(study("TIE", "TIE 7.7", *areas))
    lolps = [row["lolp"] for row in small.tables["risk"].rows()]
    assert [drawn_at(risk, 7.7, n) for n in range(4)] == pytest.approx(lolps, rel=0.01)


@pytest.mark.parametrize("name", ["composite", "lyman"])
def test_points_with_leaps_between_them_are_not_joined(name):
    (chart,) = charts((DECKS / f"{name}.deck").read_text("utf-8"))
    assert not chart.joined


@pytest.mark.parametrize(
    ("text", "carried"),
    [
        ((DECKS / "start-days.deck").read_text("utf-8"), 150),
        (study("RISK", *FIVE[:2], "LOAD-LINE 240 120", "TARGET .001"), 97.406978),
    ],
    ids=["SPINNING", "RISK"],
)
def test_the_load_that_is_carried_is_drawn_and_marked(text, carried):
    chart = charts(text)[-1]
    _, mark = chart.marks[-1]
    assert mark == pytest.approx(carried)
    assert min(chart.curves[0].x) <= mark <= max(chart.curves[0].x)
