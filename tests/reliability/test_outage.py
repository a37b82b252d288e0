from decimal import Decimal, localcontext
from fractions import Fraction
from math import comb

import exact
import numpy as np
import pytest
from exact import close
from gen_adequacy import Generator, SingleNodeSystem
from hypothesis import example, given
from hypothesis import strategies as st

from reserve1620 import InputError, limits, outage_table
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.units import Unit, behind_transformer, many_state, two_state

sizes = st.integers(0, 60) | st.sampled_from([0.1, 0.2, 0.3, 14.14, 33.333333, 1e-7, 800.5])
rates = st.sampled_from([0, 0.02, 0.12, 0.5, 0.7, 0.999999, 1, 1e-30])
loads_to_a_watt = st.integers(0, 10**9).map(lambda watts: watts / 10**6)
fleets = st.lists(st.tuples(sizes, rates), min_size=1, max_size=8)


def in_fractions(fleet):
    return exact.enumerate_outages([exact.two_state(*unit) for unit in fleet])


def assert_is(table, expected):
    assert table.outage.tolist() == [float(level) for level in expected]
    assert table.exact == close(expected.values())
    assert table.cumulative == close(exact.or_more(expected, level) for level in expected)


@given(fleets)
@example([(0.1, 0.02), (0.2, 0.02), (0.3, 0.02)])
def test_the_table_equals_enumeration(fleet):
    assert_is(outage_table(*zip(*fleet, strict=True)), in_fractions(fleet))


def test_the_noise_of_floats_makes_no_level_of_its_own():
    for capacities in ([0.1, 0.2, 0.1 + 0.2], np.array([0.1, 0.2, 0.3], np.float32)):
        assert outage_table(capacities, 0.1).outage.tolist() == [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]


def assert_tails_agree(table, weights):
    """`weights` has the probability of each whole MW, to 40 digits."""
    cumulative = np.cumsum(weights[::-1])[::-1]
    for ours, true in ((table.exact, weights), (table.cumulative, cumulative)):
        levels = [level for level, w in enumerate(weights) if w and true[level] > Decimal("1e-290")]
        found = dict(zip(table.outage.tolist(), ours.tolist(), strict=True))
        levels = [level for level in levels if weights[level] > Decimal("1e-300")]
        assert [found[level] for level in levels] == close(true[level] for level in levels)
    assert min(filter(None, weights)) < Decimal("1e-400")


def test_the_far_tail_of_a_mixed_fleet():
    random = np.random.default_rng(1966)
    capacities, per_mille = (
        random.integers(1, 9, 400).tolist(),
        random.integers(10, 121, 400).tolist(),
    )
    with localcontext(prec=40):
        weights = np.array([Decimal(1)])
        for size, rate in zip(capacities, per_mille, strict=True):
            gap = [Decimal(0)] * size
            weights = (
                np.append(weights, gap) * (1000 - rate) + np.append(gap, weights) * rate
            ) / 1000
        assert_tails_agree(outage_table(capacities, np.array(per_mille) / 1000), weights)


@pytest.mark.parametrize("rate", ["0.03", "0.1", "0.6"])
def test_both_tails_of_ten_thousand_like_units(rate):
    count, q = 10_000, Decimal(rate)
    with localcontext(prec=40):
        weights = [(1 - q) ** count]
        for out in range(count):
            weights.append(weights[-1] * (count - out) / (out + 1) * q / (1 - q))
        assert_tails_agree(outage_table([1] * count, float(rate)), np.array(weights))


@given(fleets, st.lists(sizes | loads_to_a_watt, min_size=1, max_size=6))
@example([(0.1, 0.02), (0.2, 0.02), (0.4, 0.02)], [0.3, 0.7])
def test_risk_equals_enumeration(fleet, loads):
    capacity = sum(Fraction(str(size)) for size, _ in fleet)
    gaps = [
        (Fraction(str(load)) - capacity + out, p)
        for out, p in in_fractions(fleet).items()
        for load in loads
    ]
    risk = outage_table(*zip(*fleet, strict=True)).risk(loads)
    lole = sum(p for gap, p in gaps if gap > 0)
    assert [risk.lole, risk.lolp * len(loads)] == close([lole, lole])
    assert risk.eens == pytest.approx(
        float(sum(gap * p for gap, p in gaps if gap > 0)), rel=1e-6, abs=1e-300
    )


def test_gen_adequacy_agrees():
    random = np.random.default_rng(2)
    capacities, outage_rates = random.integers(10, 801, 40), random.uniform(0.01, 0.12, 40)
    loads = random.uniform(0.6, 0.9, 200) * capacities.sum()
    peer = SingleNodeSystem(
        [Generator(c, 1 - q, 1000) for c, q in zip(capacities, outage_rates, strict=True)], loads
    )
    assert outage_table(capacities, outage_rates).risk(loads).lole == pytest.approx(
        peer.lole(), rel=1e-9
    )


@given(fleets, st.sampled_from([0.1, 0.25, 7, 25]))
def test_prorating_shares_each_level_between_its_neighbours(fleet, step):
    width, expected = Fraction(str(step)), {}
    for level, chance in in_fractions(fleet).items():
        for point in (level // width * width, (level // width + 1) * width):
            expected[point] = expected.get(point, 0) + chance * (1 - abs(level - point) / width)
    table = outage_table(*zip(*fleet, strict=True), step=step)
    assert_is(table, {level: expected[level] for level in sorted(expected) if expected[level]})


def test_a_step_serves_a_fleet_whose_exact_table_is_past_the_limit():
    capacities = np.random.default_rng(3).uniform(10, 800, 40)
    with pytest.raises(InputError, match=f"{limits.OUTAGE_LEVELS:,} levels\n.*rounding step"):
        outage_table(capacities, 0.05)
    table = outage_table(capacities, 0.05, step=5)
    mean = table.exact @ table.outage
    assert mean == pytest.approx(0.05 * capacities.sum(), rel=1e-12)
    added_variance = table.exact @ (table.outage - mean) ** 2 - 0.05 * 0.95 * (capacities**2).sum()
    assert 0 < added_variance < 5**2 / 4 and not (table.outage % 5).any()


def test_derated_states_and_a_shared_transformer():
    derated = many_state(50, [(20, 0.1, None), (50, 0.05, None)])
    bank = behind_transformer([two_state(20, 0.0024), derated], 0.0001)
    states = [(0, Fraction(".85")), (20, Fraction(".1")), (50, Fraction(".05"))]
    behind = exact.enumerate_outages([exact.two_state(20, ".0024"), states])
    together = [
        *((out, p * Fraction(".9999")) for out, p in behind.items()),
        (70, Fraction(".0001")),
    ]
    assert_is(
        fleet_table([bank, bank, derated]), exact.enumerate_outages([together, together, states])
    )


def test_like_units_of_an_awkward_size_are_binomial():
    table = outage_table([123.456789] * 60 + [1e-6], [0.3] * 60 + [0])
    assert table.exact == close(
        comb(60, k) * Fraction(".3") ** k * Fraction(".7") ** (60 - k) for k in range(61)
    )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: outage_table([10, 20], [0.1]), "2 capacities and 1 rates"),
        (lambda: outage_table([], []), "no capacities"),
        (lambda: outage_table([10, -1], 0.1), r"capacities\[1\] is -1"),
        (lambda: outage_table([10, float("inf")], 0.1), r"capacities\[1\] is inf"),
        (lambda: outage_table([10], [2]), "per cent"),
        (lambda: outage_table([10], [float("nan")]), "is nan"),
        (lambda: outage_table(["ten"], [0.1]), "numbers"),
        (lambda: outage_table([[10, 20]], 0.1), "one row"),
        (lambda: outage_table([10], 0.1, step=0), "step is 0"),
        (lambda: outage_table([10], 0.1).risk([]), "no loads"),
        (lambda: outage_table([10], 0.1).risk([5, None]), r"loads\[1\]"),
        (lambda: Unit(10, (0, 10), (0.5, 0.6)), "add up to 1"),
        (lambda: two_state(10, 1.5), "between 0 and 1"),
    ],
)
def test_bad_arguments_are_value_errors(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
