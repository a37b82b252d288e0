"""Two areas and more, against enumeration in exact fractions."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest
from exact import close, supplies
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reserve1620 import outage_table
from reserve1620.reliability import loads
from reserve1620.reliability import tie as tie_module
from reserve1620.reliability.helpers import even_tables, long_sums
from reserve1620.reliability.helpers import joint_help as help_module
from reserve1620.reliability.neighbours import Neighbour, neighbour_benefits
from reserve1620.reliability.tie import Area, enough_tie, peak_with_tie, tie_risk
from reserve1620.reliability.units import two_state

# A size of 3.1415927 MW shares no usable step with the others.
sizes = st.sampled_from([5, 10, 15, 7.5, 0.1, 3.1415927])
fleets = st.lists(st.tuples(sizes, st.sampled_from([0.02, 0.1, 0.6])), min_size=1, max_size=3)
megawatts = st.sampled_from([0, 5, 10, 12.5, 20, 10.1, 6.27, 2.73, -3])
ties = st.tuples(st.sampled_from([0, 0.1, 5, 7.5, 2.23, 1000]), st.sampled_from([0, 0.1]))
FORECAST = [0.9, 1, 1.25], [0.25, 0.5, 0.25]
forecasts = st.sampled_from([loads.CERTAIN, FORECAST])
MILLIONTH = Fraction(1, 10**6)


def fraction(value):
    return Fraction(str(value))


def table_of(fleet):
    return outage_table(*zip(*fleet, strict=True))


def tie_states(capacity, rate):
    return [(fraction(capacity), 1 - fraction(rate)), (0, fraction(rate))]


@cache
def joint_help(lenders):
    """Each amount of help and its probability. A lender is its fleet, its load and its tie."""
    if not lenders:
        return {0: 1}
    (fleet, load, tie), own, joint = lenders[0], Counter(), Counter()
    for (mw, p), (limit, q) in product(supplies(fleet), tie):
        own[min(limit, max(mw - load, 0))] += p * q
    for (a, p), (b, q) in product(own.items(), joint_help(lenders[1:]).items()):
        joint[a + b] += p * q
    return joint


def lolp(own, own_loads, lenders, forecast=loads.CERTAIN):
    """Each lender is its fleet, its loads and the states of its tie."""
    total, available = 0, supplies(own)
    for (factor, weight), hour in product(zip(*forecast, strict=True), range(len(own_loads))):
        load, *theirs = (
            fraction(factor) * fraction(series[hour])
            for series in (own_loads, *(series for _, series, _ in lenders))
        )
        helps = joint_help(
            tuple((tuple(x[0]), mw, tuple(x[2])) for x, mw in zip(lenders, theirs, strict=True))
        )
        short = (
            p * sum(q for h, q in helps.items() if h < load - mw)
            for mw, p in available
            if mw < load
        )
        total += fraction(weight) * sum(short) / len(own_loads)
    return total


def assert_is_highest(peak, target, own, own_loads, *others):
    def risk(trial):
        scale = trial / fraction(max(own_loads))
        return lolp(own, [scale * fraction(load) for load in own_loads], *others)

    peak = fraction(round(peak, 6))
    assert risk(peak) <= target < risk(peak + MILLIONTH)


@given(
    fleets,
    fleets,
    st.lists(st.tuples(megawatts, megawatts), min_size=1, max_size=3),
    ties,
    forecasts,
)
def test_a_tie_equals_enumeration(fleet_a, fleet_b, hourly, tie, forecast):
    a, b = zip(*hourly, strict=True)
    first = lolp(fleet_a, a, [(fleet_b, b, tie_states(*tie))], forecast)
    second = lolp(fleet_b, b, [(fleet_a, a, tie_states(*tie))], forecast)
    both = sum(
        lolp(fleet_a, [x], [], ([factor], [weight])) * lolp(fleet_b, [y], [], ([factor], [1]))
        for (x, y), (factor, weight) in product(hourly, zip(*forecast, strict=True))
    ) / len(hourly)
    areas = Area(table_of(fleet_a), loads.series(a)), Area(table_of(fleet_b), loads.series(b))
    _, found, _ = tie_risk(*areas, [math.inf, tie[0], 1], tie[1], forecast)
    assert [found.a, found.b, found.both, found.pool] == close(
        [first, second, both, first + second - both]
    )


@st.composite
def pools(draw):
    hours = draw(st.integers(1, 3))
    series = st.lists(megawatts, min_size=hours, max_size=hours)
    neighbours = draw(st.lists(st.tuples(fleets, series, ties), min_size=1, max_size=4))
    return draw(fleets), [17.3, *draw(series)[1:]], neighbours


@settings(max_examples=50)
@given(pools(), forecasts)
def test_each_method_for_neighbours_equals_enumeration(pool, forecast):
    own, own_loads, given = pool
    each = [(fleet, series, tie_states(*tie)) for fleet, series, tie in given]
    all_units = [unit for fleet, _, _ in each[:2] for unit in fleet]
    neighbours = [
        Neighbour(str(n), [two_state(*unit) for unit in fleet], loads.series(series), *tie)
        for n, (fleet, series, tie) in enumerate(given)
    ]
    area, target = Area(table_of(own), loads.series(own_loads)), 0.0731
    alone, *singles, added, _, exact = neighbour_benefits(area, neighbours, target, forecast)
    checks = [(alone, []), (singles[-1], each[-1:]), (exact, each)]
    # The merged fleet is that of two neighbours, so that it is small enough to enumerate.
    sum_of_ties = [
        (sum(mw for mw, _ in states), math.prod(p for _, p in states))
        for states in product(*(tie for _, _, tie in each[:2]))
    ]
    total = [sum(map(fraction, hour)) for hour in zip(*(x for _, x, _ in each[:2]), strict=True)]
    merged = neighbour_benefits(area, neighbours[:2], target, forecast)[-2]
    for found, lenders in [*checks, (merged, [(all_units, total, sum_of_ties)])]:
        assert [found.lolp] == close([lolp(own, own_loads, lenders, forecast)])
        assert_is_highest(found.peak, target, own, own_loads, lenders, forecast)
        assert found.gain == pytest.approx(found.peak - alone.peak, abs=1e-9)
    assert added.gain == pytest.approx(sum(single.gain for single in singles), abs=1e-9)
    assert math.isnan(added.lolp)


def prorated(fleet, step):
    """A fleet's available MW and their chances, with each outage shared between two steps."""
    capacity, step, found = sum(fraction(mw) for mw, _ in fleet), fraction(step), Counter()
    for available, chance in supplies(fleet):
        steps, over = divmod(capacity - available, step)
        for out, share in ((steps, 1 - over / step), (steps + 1, over / step)):
            found[max(capacity - out * step, 0)] += chance * share
    return found


@settings(max_examples=60)
@given(pools(), st.sampled_from([1, 2.5, 10]))
@example(([(15, 0.1)], [17.3], [([(7.5, 0.1)], [-3], (5, 0))]), 10)  # It lends with no plant.
def test_prorated_tables_equal_enumeration(pool, step):
    own, own_loads, given = pool[0], pool[1], pool[2][:2]

    def risk(lenders):
        total = 0
        for hour, load in enumerate(own_loads):
            helps = {0: 1}
            for fleet, series, tie in lenders:
                before, helps = helps, Counter()
                cases = product(before.items(), prorated(fleet, step).items(), tie_states(*tie))
                for (so_far, p), (mw, q), (limit, r) in cases:
                    helps[so_far + min(limit, max(mw - fraction(series[hour]), 0))] += p * q * r
            cases = product(prorated(own, step).items(), helps.items())
            total += sum(p * q for (mw, p), (lent, q) in cases if mw + lent < fraction(load))
        return total / len(own_loads)

    neighbours = [
        Neighbour("N", [two_state(*unit) for unit in fleet], loads.series(series), *tie)
        for fleet, series, tie in given
    ]
    area = Area(outage_table(*zip(*own, strict=True), step), loads.series(own_loads))
    found = neighbour_benefits(area, neighbours, step=step)
    assert [found[1].lolp, found[-1].lolp] == close([risk(given[:1]), risk(given)])


def test_a_step_shortens_the_slices_whatever_the_decimals_of_the_capacity():
    tables = [outage_table(sizes, 0.1, step=10) for sizes in ([12.01, 13.3], [20.07, 30])]
    own, other = even_tables.on_common_step(tables, math.inf)
    assert (own.step_mw, len(own.exact), len(other.exact)) == (10, 4, 7)


def hourly_areas(hours):
    random = np.random.default_rng(5)
    fleets = [
        list(zip(random.integers(5, 60, 12).tolist(), [0.04] * 12, strict=True)) for _ in "AB"
    ]
    tables = list(map(table_of, fleets))
    series = [(random.uniform(0.1, 0.85, hours) * t.capacity).round(1) for t in tables]
    return list(map(Area, tables, map(loads.series, series)))


def summed_directly(own, other, peak, tie):
    """Every pair of levels in every hour, with nothing left out."""
    surplus = (other.table.available - other.load.start[:, None]).clip(0, tie)
    needed = own.load.start[:, None] * (peak / own.load.peak) - surplus
    return (own.table.below(needed) @ other.table.exact).mean()


@pytest.mark.parametrize("is_rough_first", [False, True])
def test_the_short_cuts_of_a_search_change_nothing(monkeypatch, is_rough_first):
    if is_rough_first:
        monkeypatch.setattr(tie_module, "_LONG_TABLE", 100)
        monkeypatch.setattr(tie_module, "_ROUGH_LEVELS", 50)
    monkeypatch.setattr(long_sums, "_TERMS_A_BLOCK", 4)
    a, b = hourly_areas(300)
    capacities = [0, 10, 25.5, 80, math.inf]
    found = [risk.a for risk in tie_risk(a, b, capacities)]
    assert found == close(summed_directly(a, b, a.load.peak, tie) for tie in capacities)
    for tie, target in product(capacities[1::2], (1e-2, 1e-7)):
        peak = peak_with_tie(a, b, tie, target)
        assert summed_directly(a, b, peak, tie) <= target < summed_directly(a, b, peak + 1e-6, tie)
        least = enough_tie(a, b, peak, target)
        assert summed_directly(a, b, peak, least) <= target
        assert summed_directly(a, b, peak, least - 0.001) > target


@pytest.mark.parametrize(("rate", "tie"), [(0.3, 45), (0.04, 45), (1e-4, 45), (1e-6, 300)])
def test_transforms_keep_the_digits_of_the_joint_help(monkeypatch, rate, tie):
    monkeypatch.setattr(help_module, "_LONG_RUN", 2)
    random = np.random.default_rng(7)
    fleets = [random.integers(5, 40, 9).tolist() for _ in "ABC"]
    own, b, c = (outage_table(sizes, rate) for sizes in fleets)
    hourly = [(random.uniform(0.5, 0.8, 6) * sum(sizes)).round(1) for sizes in fleets]
    neighbours = [
        Neighbour("N", [two_state(mw, rate) for mw in sizes], loads.series(series), tie)
        for sizes, series in zip(fleets[1:], hourly[1:], strict=True)
    ]
    direct = 0
    for load, load_b, load_c in zip(*hourly, strict=True):
        lent = np.add.outer(
            (b.available - load_b).clip(0, tie), (c.available - load_c).clip(0, tie)
        )
        direct += b.exact @ own.below(load - lent) @ c.exact / 6
    exact = neighbour_benefits(Area(own, loads.series(hourly[0])), neighbours)[-1]
    assert [exact.lolp] == close([direct])


def test_slices_and_look_ups_agree(monkeypatch):
    a, b = hourly_areas(50)
    few, many = [0, 7.5, 40, math.inf], np.arange(0, 80, 0.5)
    by_slices = [risk.pool for risk in tie_risk(a, b, few)]
    among_many = {risk.capacity: risk.pool for risk in tie_risk(a, b, [*many, math.inf])}
    assert [among_many[tie] for tie in few] == close(by_slices)
    monkeypatch.setattr(even_tables, "_LARGEST_MW", 0)
    assert [risk.pool for risk in tie_risk(a, b, few)] == close(by_slices)


NORTH, SOUTH = [(25, 0.02)] * 3 + [(40, 0.03)] * 2, [(10, 0.05), (35, 0.1), (50, 0.04)]
CURVES = (([0, 0.2, 0.5, 1], [140, 115, 115, 60]), ([0, 0.3, 1], [90, 70, 70]))


def test_no_tie_is_two_lone_areas_and_an_unlimited_tie_is_one_fleet():
    a, b = (
        Area(table_of(f), loads.duration_curve(*c))
        for f, c in zip((NORTH, SOUTH), CURVES, strict=True)
    )
    none, unlimited = tie_risk(a, b, [0, math.inf])
    assert [none.a, none.b] == close([a.table.lolp(a.load), b.table.lolp(b.load)])
    pooled = table_of(NORTH + SOUTH).lolp(loads.coincident_total([a.load, b.load]))
    assert unlimited.pool == pytest.approx(pooled, rel=1e-11)


def test_a_tie_between_curves_is_the_limit_of_fine_series():
    times = (np.arange(3000) + 0.5) / 3000
    tables = table_of(NORTH), table_of(SOUTH)
    curves = (Area(t, loads.duration_curve(*c)) for t, c in zip(tables, CURVES, strict=True))
    samples = (
        Area(t, loads.series(np.interp(times, *c))) for t, c in zip(tables, CURVES, strict=True)
    )
    assert vars(tie_risk(*curves, [12])[0]) == pytest.approx(
        vars(tie_risk(*samples, [12])[0]), rel=2e-3
    )


def test_a_forecast_scales_two_curves_alike():
    def risk(factor, forecast=loads.CERTAIN):
        a, b = (
            Area(table_of(fleet), loads.duration_curve(times, np.multiply(mw, factor)))
            for fleet, (times, mw) in zip((NORTH, SOUTH), CURVES, strict=True)
        )
        return list(vars(tie_risk(a, b, [12], 0.1, forecast)[0]).values())

    assert risk(1, FORECAST) == close(np.dot(FORECAST[1], list(map(risk, FORECAST[0]))))
