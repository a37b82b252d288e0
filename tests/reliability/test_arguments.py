"""No method is misled by the noise of doubles, by a generator, or by a bad argument."""

import math
import pickle

import numpy as np
import pytest
from exact import close

from reserve1620 import InputError, OutageTable, limits, outage_table
from reserve1620.reliability import loads, risk, shortcuts, spinning
from reserve1620.reliability.composite import Network, load_point_failures
from reserve1620.reliability.deficit import deficit_above, deficit_indices
from reserve1620.reliability.firm import Station, firm_capacity
from reserve1620.reliability.frequency import frequency_table
from reserve1620.reliability.helpers import convolution
from reserve1620.reliability.hydro import hydro_plant
from reserve1620.reliability.line import Constants, load_at_voltage, long_line
from reserve1620.reliability.loads import Normal, Scaled, series, straight_line
from reserve1620.reliability.neighbours import Neighbour, neighbour_benefits
from reserve1620.reliability.network import Line
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.rates import OutageRecord
from reserve1620.reliability.supply import continuity, minimal_cut_sets
from reserve1620.reliability.tie import Area, enough_tie, peak_with_tie, tie_risk
from reserve1620.reliability.units import Unit, behind_transformer, many_state, two_state
from reserve1620.reliability.weather import Weather, interruptions, state_probabilities, survival

NAN = math.nan
UNITS = [two_state(100, 0.1, 50), two_state(10, 0.1, 50)]
TABLE = fleet_table(UNITS)
PERIODS = [risk.Period(TABLE, series([105, 90]), 2), risk.Period(TABLE, series(50), 1)]
LINES = [Line("1", ("A", "B"), 1, 8, 200), Line("2", ("A", "B"), 2, 8, 200)]
WEATHER = Weather(200, 1.5, 0.5)


def area(load):
    return Area(TABLE, load)


AT_A_LOAD = {
    "risk": lambda mw: TABLE.risk(mw).lolp,
    "series": lambda mw: TABLE.risk([mw, mw]).lolp,
    "flat line": lambda mw: TABLE.lolp(straight_line(mw, 110)),
    "below": lambda mw: float(TABLE.below(mw)),
    "or more": lambda mw: float(TABLE.or_more(mw - 100)),
    "scaled": lambda mw: TABLE.lolp(Scaled(series(100), [mw / 100])),
    "at peak": lambda mw: risk.total_risk(risk.at_peak(PERIODS[1:], mw)).lolp,
    "shares": lambda mw: risk.shares(TABLE, series(mw)).by_exact.sum(),
    "deficit": lambda mw: deficit_above(TABLE, series(mw), 0)[0],
    "indices": lambda mw: deficit_indices(TABLE, series(mw)).lolp,
    "frequency": lambda mw: TABLE.cumulative[frequency_table(UNITS).first_short_of(mw)],
    "tie": lambda mw: tie_risk(area(series(mw)), area(series(0)), [0])[0].a,
    "tie beside a line": lambda mw: tie_risk(area(series(mw)), area(straight_line(9, 1)), 0)[0].a,
    "composite": lambda mw: (
        load_point_failures(Network({"A": UNITS}, {"A": series(mw)}, []))[None, 1, "A"].failure
    ),
}


@pytest.mark.parametrize("load", [110, 100 * 1.1, 110 - 3e-14])
@pytest.mark.parametrize("method", AT_A_LOAD.values(), ids=AT_A_LOAD)
def test_a_plant_of_110_mw_carries_110_mw(method, load):
    assert [method(load)] == close([0.19])


def test_noise_at_any_size_and_in_the_other_methods():
    assert [outage_table([1e9, 1e8], 0.1).risk(1e9 * 1.1).lolp] == close([0.19])
    assert outage_table([100 / 3] * 3, 0).risk(100).lolp == 0
    assert [TABLE.risk(110.000001).lolp] == close([1])
    assert spinning.spinning_risk(TABLE, 110 - 3e-14) == 1
    assert len(shortcuts.average_units([100 * 1.1, 100], 0.1, [110], by_rate=False)) == 1
    assert many_state(0.3, [(0.1 + 0.2, 0.1, None)]).probabilities == (0.9, 0.1)
    assert Station(1, 0.3, 0.1, derating=0.1 + 0.2).output == 0


def test_a_tie_carries_a_deficit_of_just_its_size():
    short, lender = outage_table([0.3], 0), outage_table([5], 0)
    assert tie_risk(Area(short, series(0.4)), Area(lender, series(1)), [0.1])[0].a == 0


WITH_MANY = {
    "outage_table": lambda many: outage_table(many([100, 10]), many([0.1, 0.2])).exact.tolist(),
    "risk": lambda many: TABLE.risk(many([105, 90])),
    "or_more": lambda many: TABLE.or_more(many([5, 50])).tolist(),
    "fleet_table": lambda many: fleet_table(many(UNITS)).exact.tolist(),
    "frequency_table": lambda many: frequency_table(many(UNITS)).table.available.tolist(),
    "behind_transformer": lambda many: behind_transformer(many(UNITS), 0.01, 100),
    "many_state": lambda many: many_state(10, many([(5, 0.1, 9), (10, 0.1, 9)])),
    "firm_capacity": lambda many: firm_capacity(many([Station(2, 50, 0.1)])),
    "total_risk": lambda many: risk.total_risk(many(PERIODS)),
    "index": lambda many: risk.index_of_reliability(many(PERIODS)),
    "at_peak": lambda many: risk.total_risk(risk.at_peak(many(PERIODS), 99)),
    "carried_peak": lambda many: risk.carried_peak(many(PERIODS), 0.1),
    "Scaled": lambda many: TABLE.risk_against(Scaled(series(99), many([1, 2]), many([0.5, 0.5]))),
    "lyman": lambda many: shortcuts.lyman(many([9, 5]), many([0.1, 0.1]), many([7])).tolist(),
    "grouped": lambda many: shortcuts.grouped(many([shortcuts.Group(2, 9, 0.1)] * 2), [9]).tolist(),
    "tie_risk": lambda many: tie_risk(area(series(105)), area(series(50)), many([0, 10])),
    "deficit": lambda many: deficit_above(TABLE, series(105), many([0, 10])).tolist(),
    "cut sets": lambda many: minimal_cut_sets(many(LINES), many(["A"])),
    "continuity": lambda many: continuity(many([many(LINES)])),
    "weather": lambda many: interruptions(many(LINES), many(["A"]), WEATHER),
    "survival": lambda many: survival(many(LINES), many(["A"]), many([1, 9]), WEATHER),
    "hydro": lambda many: hydro_plant(100, many([(0, 40), (0.5, 90), (1, 10)]), 25),
    "neighbours": lambda many: neighbour_benefits(
        area(series(105)), many([Neighbour("B", many(UNITS), series(50), 10)]), 0.1
    )[-1],
    "forecast": lambda many: tie_risk(
        area(series(105)), area(series(50)), [10], 0, many([many([1, 2]), many([0.5, 0.5])])
    ),
    "states": lambda many: state_probabilities(many(LINES), WEATHER).tolist(),
    "composite": lambda many: load_point_failures(
        Network({"A": many(UNITS)}, {"B": series(105)}, many(LINES)), many([None]), many([1, 0.5])
    ),
}


@pytest.mark.parametrize("method", WITH_MANY.values(), ids=WITH_MANY)
def test_a_generator_is_as_good_as_a_list(method):
    assert method(lambda items: (item for item in items)) == method(list)
    assert pickle.loads(pickle.dumps(method(list))) == method(list)


BAD = [
    lambda: risk.total_risk([]),
    lambda: risk.total_risk([TABLE]),
    lambda: risk.carried_peak([], 0.1),
    lambda: risk.carried_peak(PERIODS, None),
    lambda: risk.at_peak(PERIODS, "high"),
    lambda: risk.Period(TABLE, series(5), -1),
    lambda: risk.Period(TABLE, series(5), NAN),
    lambda: risk.Period(TABLE, 5, 1),
    lambda: risk.Period(None, series(5), 1),
    lambda: risk.shares(TABLE, [5]),
    lambda: Scaled(series(5), [-1]),
    lambda: Scaled(series(5), [1, 2]),
    lambda: Scaled(series(5), [1, 2], [0.9, 0.9]),
    lambda: Normal(None, 1),
    lambda: loads.forecast_steps(0.01, 2.5),
    lambda: loads.Curve(np.array([0, 1]), np.array([1, 2]), np.array([1, 2])),
    lambda: loads.Curve([0, 1], [0], [100]),
    lambda: loads.Curve([0, 0.5, 1], [50, 90], [40, 80]),
    lambda: TABLE.risk_against(100),
    lambda: TABLE.risk_against(series(5), -1),
    lambda: TABLE.risk({1: 100}),
    lambda: TABLE.risk(np.ma.array([5, 500], mask=[False, True])),
    lambda: TABLE.or_more(NAN),
    lambda: TABLE.below(None),
    lambda: OutageTable([0, 1], [1], [1], [1], 1),
    lambda: fleet_table([100, 10]),
    lambda: fleet_table(None),
    lambda: two_state("big", 0.1),
    lambda: two_state(10, NAN),
    lambda: two_state(10, 0.1, -5),
    lambda: many_state(10, [(5, 0.1)]),
    lambda: Unit(10, (0, 10), (0.9, 0.1), (1,)),
    lambda: frequency_table(UNITS).first_short_of(NAN),
    lambda: spinning.spinning_risk(TABLE, NAN),
    lambda: spinning.spinning_risk(TABLE, 5, ([1, 2], [1])),
    lambda: spinning.spinning_load(None, 0.1),
    lambda: tie_risk(area(series([1, 2])), area(series([1, 2, 3])), [1]),
    lambda: tie_risk(area(series([2, 1])), area(series([3, 2, 1])), [1]),
    lambda: tie_risk(area(series([1, 2])), area(straight_line(9, 1)), [1]),
    lambda: tie_risk(TABLE, TABLE, [1]),
    lambda: area(Normal(5, 1)),
    lambda: deficit_above(TABLE, series(5), [NAN]),
    lambda: Station(1.5, 10, 0.1),
    lambda: Station(1, 10, 2),
    lambda: Station(1, NAN, 0.1),
    lambda: shortcuts.Group(-1, 10, 0.1),
    lambda: minimal_cut_sets(LINES, "A"),
    lambda: minimal_cut_sets(LINES, []),
    lambda: interruptions(LINES, "A", WEATHER),
    lambda: interruptions(LINES, ["A"], None),
    lambda: continuity(LINES),
    lambda: Line("1", ("A", "B", "C"), 1, 8),
    lambda: Line("1", ("A", "B"), [1, 2], 8),
    lambda: Weather(200, 1.5, None),
    lambda: OutageRecord(NAN, 100),
    lambda: OutageRecord(1, 100).transitions(None),
    lambda: Constants(NAN, 1),
    lambda: long_line(100, NAN, 1, 1),
    lambda: load_at_voltage(Constants(1, 50j), 230, 230, 1, NAN),
    lambda: Network({"A": UNITS}, {"A": 100}, []),
    lambda: load_point_failures(Network({"A": UNITS}, {"A": series(5)}, []), factors=[]),
    lambda: Network({"A": UNITS}, {"A": series(5)}, [], priorities={"B": 1}),
    lambda: Network({"A": UNITS}, {"A": series(5)}, [], priorities={"A": 0}),
    lambda: Weather(200, 1.5, 0.5, -1),
    lambda: Line("1", ("A", "B"), 1, 8, region=5),
    lambda: survival(LINES, ["A"], [-1]),
    lambda: hydro_plant(100, [(0, 40), (0.9, 10)], 25),
    lambda: hydro_plant(100, [40, 10], 25),
    lambda: hydro_plant(100, None, 25),
    lambda: spinning.start_days([5, 6], 5),
    lambda: Neighbour("B", UNITS, series(5), -1),
    lambda: Neighbour("B", TABLE, series(5), 1),
    lambda: neighbour_benefits(area(series(5)), []),
    lambda: neighbour_benefits(area(series(5)), [Neighbour("B", UNITS, series(5), 1)] * 6),
    lambda: neighbour_benefits(area(series([1, 2])), [Neighbour("B", UNITS, series([1, 2, 3]), 1)]),
]


@pytest.mark.parametrize("call", BAD)
def test_a_bad_argument_is_an_input_error(call):
    with pytest.raises(InputError):
        call()


def test_counting_levels_on_a_ring_never_counts_too_many(monkeypatch):
    monkeypatch.setattr(convolution, "_RING", 101)
    monkeypatch.setattr(limits, "OUTAGE_LEVELS", 7)
    assert outage_table([61, 70, 131], 0.1).outage.tolist() == [0, 61, 70, 131, 192, 201, 262]


def test_a_risk_that_equals_the_target_is_within_it():
    # Both units are out with a probability of .03 x .03, which the table has a little too high.
    table, load = outage_table([100, 100], 0.03), series(50)
    own, idle = Area(table, load), Area(outage_table([5], 0), series(5))
    assert risk.carried_peak([risk.Period(table, load, 1)], 0.0009) == 100
    assert spinning.spinning_load(table, 0.0009) == 99.999999
    assert peak_with_tie(own, idle, 10, 0.0009) == 100
    assert enough_tie(own, idle, 100, 0.0009) == 0
