"""Rates, cut sets, line capability and the composite method, each against an oracle."""

import cmath
import math

import exact
import numpy as np
import pytest
from exact import close
from hypothesis import given, settings
from hypothesis import strategies as st
from networks import networks, reached, subsets
from scipy.linalg import expm

from reserve1620 import InputError
from reserve1620.reliability import loads
from reserve1620.reliability.composite import Network, load_point_failures
from reserve1620.reliability.line import load_at_voltage, long_line
from reserve1620.reliability.network import Line
from reserve1620.reliability.rates import OutageRecord
from reserve1620.reliability.supply import minimal_cut_sets
from reserve1620.reliability.units import two_state


@pytest.mark.parametrize("failures", [0, 1, 7])
def test_an_upper_bound_leaves_the_poisson_tail_that_it_should(failures):
    mean = OutageRecord(failures, 1000).failure_rate(0.9) * 1000
    assert sum(
        math.exp(-mean) * mean**n / math.factorial(n) for n in range(failures + 1)
    ) == pytest.approx(0.1)


@pytest.mark.parametrize("hours", [0, 1, 50])
def test_transitions_equal_the_matrix_exponential(hours):
    (up, fails), (repaired, down) = expm(np.array([[-1 / 450, 1 / 450], [1 / 50, -1 / 50]]) * hours)
    propensity = 2 * fails * repaired / (fails + repaired) if hours else 0
    found = OutageRecord(2, 900, 100).transitions(hours)
    assert list(vars(found).values()) == pytest.approx([up, fails, repaired, down, propensity])


@given(networks(7), st.sampled_from([{"0"}, {"0", "1"}]))
def test_cut_sets_equal_enumeration(lines, sources):
    found = minimal_cut_sets(lines, sources)
    assert set(found) == reached(sources, lines) - sources
    for bus, ours in found.items():
        cuts = [
            out for out in subsets(lines) if bus not in reached(sources, list(set(lines) - out))
        ]
        minimal = {frozenset(cut) for cut in cuts if not any(other < cut for other in cuts)}
        assert (set(map(frozenset, ours)), len(ours)) == (minimal, len(minimal))


def test_per_mile_constants_give_those_of_table_a5():
    line = long_line(150, 0.172, 0.8429, 5)
    assert [abs(line.a), abs(line.b)] == pytest.approx([0.953, 127.02], rel=1e-3)
    assert [math.degrees(cmath.phase(z)) for z in (line.a, line.b)] == pytest.approx(
        [0.57, 78.65], abs=0.03
    )


@pytest.mark.parametrize(("factor", "mvar"), [(1, 0), (0.9, 0), (-0.98, 0), (0.9, 50), (1, -10)])
def test_the_highest_load_puts_a_ladder_of_short_sections_at_the_limit(factor, mvar):
    mw = load_at_voltage(long_line(150, 0.172, 0.8429, 5), 241.5, 230, factor, mvar)
    lagging = math.copysign(mw * math.tan(math.acos(abs(factor))), factor)
    volts = 230e3 / 3**0.5
    amperes = complex(mw, mvar - lagging) * 1e6 / 3 / volts
    for _ in range(150):
        amperes += volts * 2.5e-6j
        volts += amperes * complex(0.172, 0.8429)
        amperes += volts * 2.5e-6j
    assert mw > 50 and abs(volts) * 3**0.5 == pytest.approx(241.5e3, rel=1e-6)


def test_no_load_can_be_held_above_the_no_load_voltage():
    assert load_at_voltage(long_line(150, 0.172, 0.8429, 5), 241.5, 280) is None


PLANTS = {"1": [(40, 0.05)] * 3, "2": [(50, 0.1)] * 2}


def above(capacity, peak):
    """For a straight line from the peak to half of it."""
    return min(1, max(0, 2 * (peak - capacity) / peak))


def pg(peak, *plants):
    units = [unit for plant in plants for unit in PLANTS[plant]]
    table = exact.enumerate_outages([exact.two_state(*unit) for unit in units])
    return sum(p * above(sum(size for size, _ in units) - out, peak) for out, p in table.items())


def either(generation, transmission):
    return generation + transmission - generation * transmission


def failures(lines, peaks, most_out=None, plants=("1", "2")):
    units = {
        bus: [two_state(*unit) for unit in PLANTS[name]]
        for bus, name in zip(plants, PLANTS, strict=True)
    }
    network = Network(
        units, {bus: loads.straight_line(p, p / 2) for bus, p in peaks.items()}, lines, most_out
    )
    return {bus: found for (_, _, bus), found in load_point_failures(network).items()}


def lines_of(*ends_and_capacities):
    lines = [
        Line(str(n), tuple(ends), 20 * n, 30, mw)
        for n, (ends, mw) in enumerate(ends_and_capacities, 1)
    ]
    out = [0] + [600 * n / (8760 + 600 * n) for n in range(1, len(lines) + 1)]
    return lines, [1 - q for q in out], out


def test_figure_5_6_against_the_expression_of_section_5_4():
    lines, r, q = lines_of(("1L", 70), ("2L", 60), ("12", 200))
    both, first, second = pg(140, "1", "2"), pg(140, "1"), pg(140, "2")
    two_lines, line_1, line_2 = above(130, 140), above(70, 140), above(60, 140)
    expected = r[1] * (
        r[2] * either(both, two_lines)
        + q[2] * (r[3] * either(both, line_1) + q[3] * either(first, line_1))
    ) + q[1] * (r[2] * (r[3] * either(both, line_2) + q[3] * either(second, line_2)) + q[2])
    assert failures(lines, {"L": 140})["L"].failure == pytest.approx(expected, rel=1e-12)


def test_figure_5_7_against_the_expression_of_section_5_5():
    lines, r, q = lines_of(("1A", 70), ("2B", 100), ("12", 200), ("AB", 200))
    both, first, second, alone = pg(130, "1", "2"), pg(130, "1"), pg(130, "2"), pg(80, "1")
    on_1, on_2, own = above(70, 130), above(100, 130), above(70, 80)
    expected = r[1] * (
        r[4]
        * (r[2] * either(both, 0) + q[2] * (r[3] * either(both, on_1) + q[3] * either(first, on_1)))
        # With lines 2 and 4 out, load 2 is cut off and both plants serve load 1 alone.
        + q[4]
        * (
            r[3] * (r[2] * either(both, own) + q[2] * either(pg(80, "1", "2"), own))
            + q[3] * either(alone, own)
        )
    ) + q[1] * (
        r[4] * (r[2] * (r[3] * either(both, on_2) + q[3] * either(second, on_2)) + q[2]) + q[4]
    )
    assert failures(lines, {"A": 80, "B": 50})["A"].failure == pytest.approx(expected, rel=1e-12)


@settings(max_examples=40)
@given(networks(5), st.integers(0, 5))
def test_composite_equals_enumeration(lines, most_out):
    buses = sorted(reached(["0"], lines))
    plants, peaks = dict(zip(buses[:2], PLANTS, strict=True)), {buses[-1]: 70, buses[-2]: 110}
    installed = {bus: sum(size for size, _ in PLANTS[name]) for bus, name in plants.items()}
    for bus, found in failures(lines, peaks, most_out, plants).items():
        expected = left_out = 0
        for out in subsets(lines):
            up = list(set(lines) - out)
            chance = math.prod(x.outage_rate if x in out else 1 - x.outage_rate for x in lines)
            island, transmission = reached([bus], up), 0
            for part in subsets(island):
                if (
                    reached([bus], [x for x in up if set(x.ends) <= part]) == part
                    and set(plants) & island - part
                ):
                    supply = sum(x.capacity for x in up if len(set(x.ends) & part) == 1)
                    supply += sum(installed.get(b, 0) for b in part)
                    transmission = max(
                        transmission, above(supply, sum(peaks.get(b, 0) for b in part))
                    )
            generation = pg(
                sum(peaks.get(b, 0) for b in island), *(plants[b] for b in island if b in plants)
            )
            expected += chance * either(generation, transmission) * (len(out) <= most_out)
            left_out += chance * (len(out) > most_out)
        assert [found.failure, found.left_out] == close([expected, left_out], 1e-9)


def test_a_load_with_no_path_is_refused():
    lines = [Line("1", ("A", "B"), 1, 1)]
    with pytest.raises(InputError, match="no path"):
        minimal_cut_sets(lines, ["C"])
    with pytest.raises(InputError, match="no path"):
        failures(lines, {"A": 10})
