"""The true composite risk, against maximum flows in exact fractions."""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import combinations, pairwise, product

import exact
import pytest
from helpers import study
from hypothesis import given, settings
from hypothesis import strategies as st

from reserve1620 import limits, run_studies
from reserve1620.reliability.composite import Network, load_point_failures
from reserve1620.reliability.helpers import shortage
from reserve1620.reliability.loads import straight_line
from reserve1620.reliability.network import Line
from reserve1620.reliability.units import two_state

LOCAL_PLANT = ["BUS P", "UNIT BIG 6 50 .01", "BUS L", "UNIT LOCAL 1 50 .1", "LOAD 100"]
LOCAL_PLANT += ["LINE 1 P L .5 7.5 60"]


def can_be_left_short(supply, lines, loads, priorities):
    """Those left short if they are served last of their priority, by augmenting paths."""
    short = set()
    for last in loads:
        room = defaultdict(int, {("in", bus): mw for bus, mw in supply.items()})
        for line in lines:
            for ends in (line.ends, line.ends[::-1]):
                room[ends] += int(line.capacity)
        for bus in sorted(loads, key=lambda bus: (priorities.get(bus, math.inf), bus == last)):
            room[bus, "out"] = loads[bus]
            while True:
                paths = [["in"]]
                for path in paths:
                    seen = {other[-1] for other in paths}
                    paths += [
                        [*path, b]
                        for (a, b), mw in room.items()
                        if a == path[-1] and mw > 0 and b not in seen
                    ]
                if not (path := next((p for p in paths if p[-1] == "out"), None)):
                    break
                flow = min(room[edge] for edge in pairwise(path))
                for a, b in pairwise(path):
                    room[a, b] -= flow
                    room[b, a] += flow
        if room[last, "out"] > 0:
            short.add(last)
    return short


@st.composite
def systems(draw):
    """Every MW is a multiple of 10, and loads fall by 10 MW or not at all."""
    buses = "ABCD"[: draw(st.integers(2, 4))]
    ends = [(draw(st.sampled_from(buses[:n])), buses[n]) for n in range(1, len(buses))]
    ends += draw(st.lists(st.sampled_from(list(combinations(buses, 2))), max_size=1))
    megawatts = st.sampled_from([10, 20, 30, 50])
    lines = [Line(str(n), pair, 30, 40, draw(megawatts)) for n, pair in enumerate(ends)]
    at_buses = st.sampled_from(buses)
    plants = draw(
        st.dictionaries(
            at_buses, st.lists(megawatts, min_size=1, max_size=2), min_size=1, max_size=2
        )
    )
    falls = st.tuples(megawatts, st.sampled_from([0, 10]))
    loads = draw(st.dictionaries(at_buses, falls, min_size=1, max_size=3))
    return plants, lines, loads, draw(st.dictionaries(at_buses, st.integers(1, 2)))


def enumerated(plants, lines, loads, priorities):
    tables = [
        exact.enumerate_outages([exact.two_state(s, ".1") for s in x]) for x in plants.values()
    ]
    risk = dict.fromkeys(loads, 0)
    for *outages, is_in in product(*tables, product((0, 1), repeat=len(lines))):
        chance = math.prod(table[out] for table, out in zip(tables, outages, strict=True))
        chance *= math.prod(abs(up - x.outage_rate) for x, up in zip(lines, is_in, strict=True))
        supply = {bus: sum(plants[bus]) - out for bus, out in zip(plants, outages, strict=True)}
        running = [line for line, up in zip(lines, is_in, strict=True) if up]
        # Sums of up to three loads cross a multiple of 10 only at sixths of the time.
        for time in (Fraction(n, 12) for n in range(1, 12, 2)):
            now = {bus: peak - fall * time for bus, (peak, fall) in loads.items()}
            for bus in can_be_left_short(supply, running, now, priorities):
                risk[bus] += chance / 6
    return risk


def found_for(plants, lines, loads, priorities):
    units = {bus: [two_state(size, 0.1) for size in sizes] for bus, sizes in plants.items()}
    curves = {bus: straight_line(peak, peak - fall) for bus, (peak, fall) in loads.items()}
    found = load_point_failures(Network(units, curves, lines, priorities=priorities))
    return {bus: failure for (_, _, bus), failure in found.items()}


@settings(max_examples=40)
@given(systems())
def test_exact_equals_enumeration(system):
    found = {bus: failure.exact for bus, failure in found_for(*system).items()}
    assert found == pytest.approx(enumerated(*system), rel=1e-10)


def test_past_the_size_its_bounds_hold_the_truth(cli, monkeypatch):
    monkeypatch.setattr(limits, "COMPOSITE_EXACT", 0)
    monkeypatch.setattr(shortage, "_CELLS_FOR_BOUNDS", 1)
    lines = [Line("1", ("A", "B"), 30, 40, 30), Line("2", ("B", "C"), 30, 40, 20)]
    system = {"A": [20, 30], "C": [10, 50]}, lines, {"B": (30, 10), "C": (20, 0)}, {}
    truth = enumerated(*system)
    for bus, found in found_for(*system).items():
        assert math.isnan(found.exact) and found.exact_low < truth[bus] < found.exact_high
    ran = cli("run", "-", stdin=study("COMPOSITE", *LOCAL_PLANT))
    assert "exact_high" in ran.out and "bounds" in ran.err


def test_local_plant_behind_a_weak_line(cli):
    deck, line_out = study("COMPOSITE", *LOCAL_PLANT), 3.75 / 8763.75
    (row,) = run_studies(deck)[0].tables["failure"].rows()
    assert row["exact"] == pytest.approx(1 - 0.9 * (1 - line_out) * (1 - 0.01**6), rel=1e-12)
    assert "0.0004279, and exact is 0.1004" in cli("run", "-", stdin=deck).err
