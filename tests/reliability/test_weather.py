"""Lines in storms, against the whole Markov process written out state by state."""

import math
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import product

import exact
import numpy as np
import pytest
from exact import close
from hypothesis import given, settings
from hypothesis import strategies as st
from networks import networks, reached, subsets
from scipy.linalg import expm

from reserve1620.reliability.composite import Network, load_point_failures
from reserve1620.reliability.loads import series
from reserve1620.reliability.network import Line
from reserve1620.reliability.units import two_state
from reserve1620.reliability.weather import Weather, interruptions, state_probabilities, survival


@st.composite
def stormy_networks(draw):
    """Up to 16 states, so that the process can be solved in fractions."""
    lines = draw(networks(3))
    regions = st.sampled_from(["", None] if len(lines) == 3 else ["", None, "EAST"])
    shares = st.sampled_from([0, 0.3, 1]), st.sampled_from([1, 0, 0.25, 2])
    weather = Weather(200, 2, *map(draw, shares))
    return [replace(line, region=draw(regions)) for line in lines], weather


def process(lines, weather):
    """The states, each the lines out and the regions in a storm; and the rates a year from each."""
    share, regions = Fraction(str(weather.storm_share)), {x.region for x in lines} - {None}

    def moves(state):
        out, storms = state
        for region in regions:
            yield (out, storms ^ {region}), Fraction(8760, 2 if region in storms else 200)
        for line in lines:
            failure, repair = Fraction(line.failure_rate), Fraction(8760, line.repair_hours)
            if line.region in storms:
                failure, repair = failure * share * 101, repair * Fraction(weather.storm_repair)
            elif line.region is not None:
                failure *= (1 - share) * Fraction(101, 100)
            yield (out ^ {line}, storms), repair if line in out else failure

    sets = (map(frozenset, subsets(items)) for items in (lines, regions))
    return list(product(*sets)), moves


def is_supplied(bus, lines, state):
    return bus in reached(["0"], list(set(lines) - state[0]))


@settings(max_examples=25)
@given(stormy_networks())
def test_the_long_run_equals_the_process_in_fractions(network):
    lines, weather = network
    states, moves = process(*network)
    chances = exact.steady_state(states, moves)
    for bus, found in interruptions(lines, ["0"], weather).items():
        up = [state for state in states if is_supplied(bus, lines, state)]
        leaving = [
            [sum(rate * ((s == t) - (to == t)) for to, rate in moves(s)) for t in up] for s in up
        ]
        mttf = exact.solve(leaving, [1] * len(up))[0]
        cut_off = 1 - sum(chances[state] for state in up)
        assert list(vars(found).values()) == close([cut_off, mttf, 1 / mttf, 8760 * cut_off], 1e-11)
        # A sure plant and a small load fail just when the load is cut off.
        system = Network({"0": [two_state(9, 0)]}, {bus: series(1)}, lines)
        assert [load_point_failures(system, [weather])[weather, 1, bus].exact] == close([cut_off])


@settings(max_examples=40)
@given(stormy_networks())
def test_survival_equals_the_matrix_exponential(network):
    (lines, weather), times = network, [30, 0, 0.7, 8760]
    states, moves = process(*network)
    rates = np.array([[dict(moves(s)).get(t, 0) / 8760 for t in states] for s in states], float)
    rates -= np.diag(rates.sum(axis=1))
    for bus, found in survival(lines, ["0"], times, weather).items():
        is_up = np.array([is_supplied(bus, lines, state) for state in states])
        for hours, then in zip(times, found, strict=True):
            expected = [expm(q * hours)[0, ~is_up].sum() for q in (rates * is_up[:, None], rates)]
            assert list(vars(then).values()) == pytest.approx([hours, *expected], 1e-8, 1e-15)


@pytest.mark.parametrize("hours", ["1e-9", "0.01", "10", "8760", "1e9"])
def test_two_like_lines_follow_billintons_closed_forms(hours):
    lines = [Line(name, ("A", "B"), 0.5, 7.5) for name in "12"]
    (found,) = survival(lines, ["A"], [float(hours)])["B"]
    with localcontext(prec=80):
        fails, mends, t = Decimal("0.5") / 8760, 1 / Decimal("7.5"), Decimal(hours)
        root = (fails**2 + 6 * fails * mends + mends**2).sqrt()
        a, b = (3 * fails + mends + root) / 2, (3 * fails + mends - root) / 2
        has_failed = 1 - (a * (-b * t).exp() - b * (-a * t).exp()) / (a - b)
        both_out = (fails / (fails + mends) * (1 - (-(fails + mends) * t).exp())) ** 2
    assert [found.has_failed, found.is_cut_off] == close([has_failed, both_out])
    mttf = (3 * fails + mends) / (2 * fails**2) / 8760
    assert [interruptions(lines, ["A"])["B"].mttf] == close([mttf])


def test_the_smallest_chance_of_being_cut_off_keeps_its_digits():
    lines = [Line(str(n), ("A", "B"), 0.01, 2) for n in range(6)]
    fails = 0.01 / 8760
    for then in survival(lines, ["A"], [1e-3, 1.9, 50])["B"]:
        one_out = -fails / (fails + 0.5) * math.expm1(-(fails + 0.5) * then.hours)
        assert [then.is_cut_off] == close([one_out**6])
        assert then.is_cut_off < then.has_failed < 1e-30


def test_equation_4_14():
    normal, stormy, m, n = 0.5 * 0.6 * 201.5 / 200, 0.5 * 0.4 * 201.5 / 1.5, 8760 / 1.5, 8760 / 200
    found = interruptions([Line("1", ("A", "B"), 0.5, 7.5)], ["A"], Weather(200, 1.5, 0.4))["B"]
    assert found.mttf == pytest.approx(
        (m + stormy + n) / (normal * stormy + normal * m + stormy * n), rel=1e-12
    )


def test_when_weather_makes_no_difference_even_the_smallest_states_are_binomial():
    lines = [Line(str(n), ("A", "B"), 0.01, 2) for n in range(8)]
    q = Fraction(2, 876_002)
    found = state_probabilities(lines, Weather(200, 1.5, 1.5 / 201.5)).sum(axis=1)
    assert found == close(
        (q ** state.bit_count() * (1 - q) ** (8 - state.bit_count()) for state in range(256)), 1e-11
    )
    assert found[-1] < 1e-45
