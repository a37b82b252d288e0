"""From pandas and back: Series that are paired by label, and the risk of each period."""

from fractions import Fraction

import exact
import pandas as pd
import pytest

from reserve1620 import InputError, outage_table, to_frame
from reserve1620.reliability.shortcuts import average_units

MW = pd.Series({"big": 100, "small": 10})


@pytest.mark.parametrize(
    ("rates", "lolp"),
    [
        (pd.Series({"small": 0.5, "big": 0.01}), 0.01),
        (pd.Series({"small": 0.5, "retired": 0.9, "big": 0.01}), 0.01),
        (pd.Series([0.5, 0.01]), 0.5),
        (pd.Series({"x": 0.5, "y": 0.01}), 0.5),
        ([0.5, 0.01], 0.5),
    ],
)
def test_only_labels_that_match_pair_the_rates(rates, lolp):
    assert outage_table(MW, rates).risk([50]).lolp == pytest.approx(lolp)
    assert average_units(MW, rates, [50], by_rate=False)[1].outage_rate == lolp


def test_units_of_one_label_share_its_rate():
    mw = pd.Series([100, 10, 60], ["coal", "gas", "coal"])
    table = outage_table(mw, pd.Series({"gas": 0.5, "coal": 0.1}))
    assert table.risk([50]).lolp == pytest.approx(0.1 * 0.1)


def test_the_default_index_pairs_by_position():
    rates = pd.Series([0.5, 0.01], [1, 0])
    with pytest.warns(UserWarning, match="paired by position"):
        assert outage_table(pd.Series([100, 10]), rates).risk([50]).lolp == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("labels", "cause"), [(["small", "Big"], "no label 'big'"), (["small", "big", "big"], "twice")]
)
def test_labels_that_match_in_part_are_refused(labels, cause):
    with pytest.raises(InputError, match=cause):
        outage_table(MW, pd.Series(0.1, labels))


def test_each_period_has_its_own_risk():
    units = [(25, ".02"), (25, ".02"), (40, ".000001")]
    outages = exact.enumerate_outages([exact.two_state(*unit) for unit in units])
    loads = pd.Series([-5, 0, 12.5, 50, 66, 90, 131], pd.date_range("2031-01-29", periods=7))
    frame = to_frame(outage_table([25, 25, 40], [0.02, 0.02, 1e-6]), loads)
    assert frame.index.equals(loads.index)
    for load, lolp, eens in frame.itertuples(index=False):
        gaps = [(Fraction(load) - 90 + out, p) for out, p in outages.items() if load > 90 - out]
        expected = sum(p for _, p in gaps), sum(gap * p for gap, p in gaps)
        assert (lolp, eens) == pytest.approx(tuple(map(float, expected)), rel=1e-12, abs=0)


def test_loads_need_a_table_and_no_gaps():
    table = outage_table([100], 0.1)
    assert to_frame(table, [50, 150]).eens.tolist() == pytest.approx([5, 60])
    with pytest.raises(InputError, match=r"loads\[1\] is nan"):
        to_frame(table, pd.Series([50, None]))
    with pytest.raises(InputError, match="only an OutageTable"):
        to_frame([], [50])
