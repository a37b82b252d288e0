"""A study's chart is true between the values on its cards, and shows the study's answer."""

import math

import numpy as np
import pytest
from helpers import DECKS, study

from reserve1620 import run_studies

FIVE = "UNIT S 3 25 .02", "UNIT L 2 40 .03", "LOAD-LINE 120 60"
PAIR = "BUS P", "BUS L", "SOURCE P", "LINE 1 P L .5 7.5", "LINE 2 P L .5 7.5"


def charts(text):
    return run_studies(text)[0].charts()


def drawn_at(chart, x):
    """The height of the first curve, whose points are joined by straight lines on a log axis."""
    xs, ys = np.array(chart.curves[0][1:])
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


def test_the_risk_is_drawn_between_the_peaks_on_the_card():
    _, chart = charts(study("RISK", *FIVE, "PEAKS 100 140 40"))
    assert drawn_at(chart, 120) == pytest.approx(63.726541)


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
