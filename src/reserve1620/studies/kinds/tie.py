"""The TIE study: two areas that lend each other their surplus, or one with several neighbours."""

import math

from reserve1620 import limits
from reserve1620.errors import Notify, counted
from reserve1620.reliability.loads import Curve
from reserve1620.reliability.neighbours import Neighbour, neighbour_benefits
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.tie import Area
from reserve1620.reliability.units import Unit
from reserve1620.results import Table
from reserve1620.studies import cards, demand, row_names
from reserve1620.studies.deck import Findings, Section, Study, Work, refuse_outside
from reserve1620.studies.demand import Time
from reserve1620.studies.fleet import FLEET_CARDS, Fleet
from reserve1620.studies.outage_tables import TRIES_A_SEARCH, note_long_run
from reserve1620.studies.tie_charts import tie_charts
from reserve1620.studies.two_areas import JOINT_ROWS, TwoAreas, only_tie, tie_sizes

_AREA_CARDS = (*FLEET_CARDS, cards.MAINTAIN, *cards.CURVE_CARDS)
_LEVELS_TO_CONVOLVE = 2000  # The joint help of neighbours costs the square of their levels.
_NEIGHBOURS = {"method": "", "lolp": "probability"}
_METHOD_ROWS = ("alone", "added", "merged", "exact")
_WITH_A_TARGET = {"peak": "MW", "gain": "MW"}


def _prepare(common: Section, areas: list[Section], note: Notify) -> Work:
    refuse_outside(common, _AREA_CARDS, cards.AREA)
    if len(areas) < 2:
        problem = f"a tie joins two areas, and this study has {counted(len(areas), 'area')}"
        raise common.head.error(problem, fix="give an AREA card for each")
    if len(areas) > limits.TIE_AREAS:
        problem = f"{len(areas)} areas pass the limit of {limits.TIE_AREAS}"
        fix = "merge the smallest neighbours into one area"
        raise areas[limits.TIE_AREAS].head.error(problem, fix=fix)
    fleets = [Fleet(area).units() for area in areas]
    loads = [demand.curve_of(area) for area in areas]
    series_length = _series_length(areas)
    time = demand.time_of(common, series_length)
    prepare = _two_areas if len(areas) == 2 else _neighbours
    work = prepare(common, areas, fleets, loads, time, note)
    demand.note_scaled_series(common, series_length, time, note)
    demand.note_years_of_target(common, time, note)
    return work


def _two_areas(
    common: Section,
    areas: list[Section],
    fleets: list[list[Unit]],
    loads: list[Curve],
    time: Time,
    note: Notify,
) -> Work:
    tie, forecast = only_tie(common, areas), demand.forecast_of(common)
    row_names.warn_if_taken([area.head for area in areas], JOINT_ROWS, "risk", note)
    sizes, target = tie_sizes(common, tie), _target(common, areas, loads, time)

    def work() -> Findings:
        step = common.value(cards.STEP, "mw")
        a, b = map(Area, (fleet_table(units, step) for units in fleets), loads)
        named = {areas[0].head["name"]: a, areas[1].head["name"]: b}
        pair = TwoAreas(named, tie["mw"], tie["rate"], sizes, forecast)
        note_long_run(common, [a.table, b.table], pair.effort(target is not None), note)
        tables, worth = pair.risk_tables(time), None
        if target is not None:
            worth = pair.worth(target)
            tables += pair.worth_tables(worth, demand.net_load_remark(areas))
        return Findings(tables, lambda: tie_charts(pair, worth))

    return work


def _neighbours(
    common: Section,
    areas: list[Section],
    fleets: list[list[Unit]],
    loads: list[Curve],
    time: Time,
    note: Notify,
) -> Work:
    if stray := common.one(cards.TIE) or areas[0].one(cards.TIE):
        problem = "with three areas or more, each tie belongs to a neighbour of the first area"
        raise stray.error(problem, fix="put one TIE card after each AREA card but the first")
    if sizes := common.one(cards.TIE_SIZES):
        raise sizes.error("only the tie between two areas can be swept", fix="take this card out")
    row_names.refuse_if_taken([area.head for area in areas[1:]], _METHOD_ROWS, "neighbours")
    neighbours = []
    for area, units, load in zip(areas[1:], fleets[1:], loads[1:], strict=True):
        tie = area.need(cards.TIE)
        neighbours.append(Neighbour(area.head["name"], units, load, tie["mw"], tie["rate"]))
    target, forecast = _target(common, areas[:1], loads[:1], time), demand.forecast_of(common)

    def work() -> Findings:
        step = common.value(cards.STEP, "mw")
        own = Area(fleet_table(fleets[0], step), loads[0])
        stretches = max(len(load.start) for load in loads) * len(forecast[0])
        searches = 0 if target is None else len(areas)
        look_ups = len(own.table.outage) * stretches * (1 + searches * TRIES_A_SEARCH)
        note_long_run(common, [own.table], look_ups, note, _LEVELS_TO_CONVOLVE)
        units = _NEIGHBOURS if target is None else _NEIGHBOURS | _WITH_A_TARGET
        found = neighbour_benefits(own, neighbours, target, forecast, step)
        rows = [[getattr(benefit, key) for key in units] for benefit in found]
        caption = f"{areas[0].head['name']} alone, with each neighbour, and with all of them"
        if math.isnan(found[-1].lolp):
            caption += "; exact needs series or constant loads"
        if target is not None:
            caption += demand.net_load_remark(areas[:1])
        return Findings([Table.of_rows("neighbours", caption, units, rows)])

    return work


def _target(common: Section, areas: list[Section], loads: list[Curve], time: Time) -> float | None:
    """The TARGET, for which the load of each of these areas is to be scaled."""
    target = demand.target_of(common, time)
    for area, load in zip(areas, loads, strict=True):
        if target is not None and load.peak <= 0:
            problem = "this area has no peak for the TARGET to scale"
            raise area.head.error(problem, fix="give it a load above 0, or take the TARGET out")
    return target


def _series_length(areas: list[Section]) -> int:
    """Series go hour by hour, so one can stand only beside its like or a constant load."""
    varying = [area for area in areas if not area.one(cards.LOAD)]
    lengths = [len(area.listed(cards.LOADS)) for area in varying]
    for area, length in zip(varying, lengths, strict=True):
        if length != lengths[0]:
            held = [counted(n, "load") if n else "a duration curve" for n in (lengths[0], length)]
            problem = f"{varying[0].head['name']} has {held[0]}, and this area has {held[1]}"
            fix = "give the areas series of one length, or give them all duration curves"
            raise area.head.error(problem, fix=fix)
    return max(lengths, default=0)


STUDY = Study(
    (cards.TIE_SIZES, cards.TIME, cards.FORECAST, cards.STEP, cards.TARGET),
    _prepare,
    cards.AREA,
    (*_AREA_CARDS, cards.TIE),
)
