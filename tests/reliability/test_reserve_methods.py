"""Frequency, short cuts, deficit, firm and spinning capacity, each against an oracle."""

import math
from fractions import Fraction
from itertools import product
from statistics import NormalDist, fmean, pstdev

import exact
import pytest
from exact import close, supplies
from hypothesis import given, settings
from hypothesis import strategies as st

from reserve1620 import outage_table
from reserve1620.reliability import loads, shortcuts, spinning
from reserve1620.reliability.deficit import deficit_above, deficit_indices
from reserve1620.reliability.firm import Station, firm_capacity
from reserve1620.reliability.frequency import frequency_table
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.units import behind_transformer, many_state, two_state

fleets = st.lists(
    st.tuples(st.sampled_from([5, 10, 15, 7.5, 0.1]), st.sampled_from([0.02, 0.1, 0.6])),
    min_size=1,
    max_size=4,
)


def table_of(fleet):
    return outage_table(*zip(*fleet, strict=True))


def chain_frequencies(parts, outage_of):
    """Solve the whole chain. A part lists (hours to enter, hours to leave) of each failed state."""

    def moves(state):
        for index, (now, part) in enumerate(zip(state, parts, strict=True)):
            ways = (
                [(0, part[now - 1][1])]
                if now
                else [(n, hours[0]) for n, hours in enumerate(part, 1)]
            )
            for following, hours in ways:
                yield (*state[:index], following, *state[index + 1 :]), Fraction(8760, hours)

    chances = exact.steady_state(list(product(*(range(len(part) + 1) for part in parts))), moves)
    rises = [
        (outage_of(s), outage_of(t), p * rate) for s, p in chances.items() for t, rate in moves(s)
    ]
    levels = sorted(set(map(outage_of, chances)))
    return [
        sum(flow for before, after, flow in rises if before < level <= after) for level in levels
    ]


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(st.integers(1, 5), st.integers(5, 9000), st.integers(1, 200)),
        min_size=1,
        max_size=4,
    )
)
def test_frequency_equals_a_markov_chain_solved_directly(units):
    expected = chain_frequencies(
        [[(mttf, mttr)] for _, mttf, mttr in units],
        lambda state: sum(size * out for (size, _, _), out in zip(units, state, strict=True)),
    )
    found = frequency_table(
        [two_state(size, mttr / (mttf + mttr), mttr) for size, mttf, mttr in units]
    )
    assert found.frequency == close(expected, 1e-10)


def test_frequency_with_a_derated_state_and_a_shared_transformer():
    in_service = 1 / (1 + 30 / 500 + 50 / 2000)
    derated = many_state(30, [(10, in_service * 30 / 500, 30), (30, in_service * 50 / 2000, 50)])
    bank = behind_transformer([derated, two_state(20, 0.04, 40)], 100 / 90_100, 100)
    expected = chain_frequencies(
        [[(500, 30), (2000, 50)], [(960, 40)], [(90_000, 100)], [(450, 50)]],
        lambda s: (50 if s[2] else (0, 10, 30)[s[0]] + 20 * s[1]) + 10 * s[3],
    )
    assert frequency_table([bank, two_state(10, 0.1, 50)]).frequency == close(expected, 1e-10)


def test_frequency_of_a_uniform_group_holds_in_both_tails():
    # Thesis, 2.8: r or more out is left only by one of r repairs from exactly r out.
    count, q = 400, Fraction(3, 10)
    found = frequency_table([two_state(1, 0.3, 87.6)] * count)
    expected = [
        100 * r * math.comb(count, r) * q**r * (1 - q) ** (count - r) for r in range(count + 1)
    ]
    assert found.frequency == close(expected, 1e-10)
    assert found.duration[-1] == pytest.approx(87.6 / count)


def test_lyman_against_the_sum_written_out():
    sizes, rates = [10, 12, 20, 35], [0.02, 0.05, 0.1, 0.1]
    counts = exact.enumerate_outages([exact.two_state(1, rate) for rate in rates])
    terms = [
        (p, NormalDist(fmean(sizes), pstdev(sizes) / n**0.5), n) for n, p in counts.items() if n
    ]
    expected = [sum(p * (1 - mean.cdf(level / n)) for p, mean, n in terms) for level in (15, 50)]
    assert shortcuts.lyman(sizes, rates, [15, 50]) == close(expected, 1e-9)


def test_short_cuts_are_exact_for_like_units():
    sizes, rates, levels = [0.1] * 5, [0.1] * 5, [0, 0.3, 0.35, 0.6]
    table = exact.enumerate_outages([exact.two_state(".1", ".1")] * 5)
    expected = close(exact.or_more(table, Fraction(str(level))) for level in levels)
    assert shortcuts.lyman(sizes, rates, levels) == expected
    assert (
        shortcuts.grouped(shortcuts.average_units(sizes, rates, [1], by_rate=False), levels)
        == expected
    )


@pytest.mark.parametrize(
    ("by_rate", "average"),
    [
        (False, [(12.33, ".03")] * 3 + [(32.5, ".02")] * 2),
        (True, [(11, ".02")] * 2 + [(15, ".05")] + [(32.5, ".02")] * 2),
    ],
)
def test_average_units_against_enumeration(by_rate, average):
    groups = shortcuts.average_units(
        [10, 12, 15, 30, 35], [0.02, 0.02, 0.05, 0.02, 0.02], [15], by_rate=by_rate
    )
    table = exact.enumerate_outages([exact.two_state(*unit) for unit in average])
    assert shortcuts.grouped(groups, list(map(float, table))) == close(
        exact.or_more(table, x) for x in table
    )


@given(fleets, st.lists(st.sampled_from([5, 10, 17.5, 30]), min_size=1, max_size=3))
def test_the_deficit_equals_enumeration(fleet, demands):
    deficits = [(Fraction(z) - m, p / len(demands)) for m, p in supplies(fleet) for z in demands]

    def above(bound):
        return sum(p for deficit, p in deficits if deficit > bound)

    table, load = table_of(fleet), loads.series(demands)
    found, mean = deficit_indices(table, load), Fraction(sum(demands)) / len(demands)
    assert deficit_above(table, load, [-5, 0, 4.9]) == close(map(above, (-5, 0, Fraction("4.9"))))
    d, s = (float(sum(sign * q * p for q, p in deficits if sign * q > 0)) for sign in (1, -1))
    indices = [found.expected_deficit, found.expected_surplus, found.mismatch]
    assert indices == pytest.approx([d, s, d + s], abs=1e-12)
    assert s - d == pytest.approx(sum(size * (1 - rate) for size, rate in fleet) - float(mean))
    low, high = (Fraction(found.steinhaus * factor) for factor in (1 - 1e-6, 1 + 1e-6))
    assert above(low * mean) >= low and above(high * mean) <= high


def test_steinhaus_index_in_closed_form():
    # A sure 100 MW against a line from 120 to 80: P(Q > 100 x) = (20 - 100 x) / 40 = x.
    assert deficit_indices(
        fleet_table([two_state(100, 0)]), loads.straight_line(120, 80)
    ).steinhaus == pytest.approx(1 / 7)


@pytest.mark.parametrize(("share", "reserve"), [(0.1, 62), (0.3, 66.6)])
def test_firm_capacity_by_hand(share, reserve):
    stations = [
        Station(4, 65, 0.05, derating=3, maintained=1),
        Station(3, 40, 0.01, capability=18, cold=1),
    ]
    left = exact.enumerate_outages(
        [exact.two_state(62, ".05")] * 3 + [exact.two_state(18, ".01")] * 2
    )
    risk = sum(chance for out, chance in left.items() if out > reserve)
    expected = [380, 66, 12, 18, 62, 222, 62, reserve, 222 - reserve, risk]
    assert list(vars(firm_capacity(stations, share)).values()) == close(expected)


def test_spinning_reserve_counts_equality_and_the_forecast():
    table = spinning.operating_table([10, 20, 20], [0.001, 0.002, 0.002], 4)
    states = supplies([(10, 0.004), (20, 0.008), (20, 0.008)])

    def at_most(load):
        return sum(chance for supply, chance in states if supply <= load)

    assert [spinning.spinning_risk(table, load) for load in (29.9, 30)] == close(
        [at_most(29), at_most(30)]
    )
    forecast = [0.75, 1, 1.25], [0.25, 0.5, 0.25]
    expected = (at_most(30) + 2 * at_most(40) + at_most(50)) / 4
    assert spinning.spinning_risk(table, 40, forecast) == pytest.approx(float(expected))
    assert spinning.spinning_load(table, 0.001) == 29.999999
