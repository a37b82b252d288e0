"""A hydro plant's states, against the widths of its curve in exact fractions."""

from fractions import Fraction
from itertools import pairwise

from exact import close
from hypothesis import example, given
from hypothesis import strategies as st

from reserve1620.reliability.hydro import hydro_plant
from reserve1620.reliability.loads import duration_curve
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.units import many_state


@st.composite
def curves(draw):
    inner = draw(st.lists(st.sampled_from([0, 0.04, 0.2, 0.3, 0.7]), max_size=4))
    megawatts = st.sampled_from([0, 12.5, 16, 37.5, 55, 86, 100, 130, 0.35])
    return [(time, draw(megawatts)) for time in (0, *sorted(inner), 1)]


def time_above(points, level):
    total = 0
    for (t0, a), (t1, b) in pairwise([Fraction(str(x)) for x in point] for point in points):
        low, high = sorted((a, b))
        share = low > level if low == high else min(max((high - level) / (high - low), 0), 1)
        total += (t1 - t0) * share
    return total


@given(curves(), st.sampled_from([25, 30, 0.7]), st.sampled_from([0, 0.1]))
@example([(0, 86), (0.04, 55), (1, 16)], 25, 0)
def test_each_level_has_its_width_and_no_other_level_is_listed(points, step, rate):
    size, out = Fraction(str(step)), Fraction(str(rate))
    outputs = [*(size * n for n in range(150) if size * n < 100), 100]
    above = [1, *(time_above(points, (a + b) / 2) for a, b in pairwise(outputs)), 0]
    chances = [(1 - out) * (more - less) for more, less in pairwise(above)]
    chances[0] += out
    expected = {100 - mw: p for mw, p in zip(outputs[::-1], chances[::-1], strict=True) if p}
    table = fleet_table([hydro_plant(100, points, step, rate)])
    assert table.outage.tolist() == list(map(float, expected))
    assert table.exact == close(expected.values(), 1e-11)


def test_a_duration_curve_gives_what_its_points_give():
    times, megawatts = [0, 0.3, 1], [120, 60, 20]
    by_points = hydro_plant(100, zip(times, megawatts, strict=True), 25)
    assert hydro_plant(100, duration_curve(times, megawatts), 25) == by_points


@given(st.lists(st.integers(1, 99), min_size=1, max_size=5, unique=True))
@example([1, 30])
def test_states_that_add_up_to_one_leave_no_full_service(cuts):
    per_cent = [b - a for a, b in pairwise([0, *sorted(cuts), 100])]
    unit = many_state(9, [(out, share / 100, None) for out, share in enumerate(per_cent, 1)])
    assert fleet_table([unit]).outage[0] == 1
