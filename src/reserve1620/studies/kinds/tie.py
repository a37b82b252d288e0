"""The TIE study: two areas that lend each other their surplus."""

import math

from reserve1620.errors import Notify
from reserve1620.progress import tracked
from reserve1620.reliability.megawatts import settle
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.tie import Area, enough_tie, peak_with_tie, tie_risk
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Entry, Findings, Section, Study, Work, refuse_outside
from reserve1620.studies.fleet import FLEET_CARDS, Fleet
from reserve1620.studies.outage_tables import TRIES_A_SEARCH, note_long_run

_AREA_CARDS = (*FLEET_CARDS, cards.MAINTAIN, *cards.CURVE_CARDS)
_MULTIPLES_SWEPT = (0.5, 1, 2, 4)
_SWEEP = {"tie": "MW", **dict.fromkeys(("first", "second", "both", "pool"), "probability")}
_MOST_OF_THE_GAIN = 0.95


def _prepare(common: Section, areas: list[Section], note: Notify) -> Work:
    refuse_outside(common, _AREA_CARDS, cards.AREA)
    if len(areas) != 2:
        problem = f"a tie joins two areas, and there are {len(areas)}"
        raise (areas[2] if areas[2:] else common).head.error(problem, fix="give two AREA cards")
    fleets, loads = (
        [Fleet(area).units() for area in areas],
        [demand.curve_of(area) for area in areas],
    )
    time = demand.time_of(common, _series_length(areas))
    tie = common.need(cards.TIE)
    sizes = demand.sweep_of(common, cards.TIE_SIZES) or [tie["mw"] * n for n in _MULTIPLES_SWEPT]
    sizes = sorted({0.0, tie["mw"], *sizes, math.inf})
    names = [*(area.head["name"] for area in areas), "both", "pool"]
    target = demand.target_of(common, time)
    for area, load in zip(areas, loads, strict=True):
        if target is not None and load.peak <= 0:
            problem = "this area has no peak for the TARGET to scale"
            raise area.head.error(problem, fix="give it a load above 0, or take the TARGET out")
    demand.note_years_of_target(common, time, note)

    def work() -> Findings:
        step = common.value(cards.STEP, "mw")
        a, b = (
            Area(fleet_table(units, step), load) for units, load in zip(fleets, loads, strict=True)
        )
        searches = 0 if target is None else len(sizes)
        passes = sum(len(load.start) for load in loads) * (1 + searches * TRIES_A_SEARCH)
        note_long_run(common, [a.table, b.table], passes, note)
        sweep = [
            (risk.capacity, risk.a, risk.b, risk.both, risk.pool)
            for risk in tie_risk(a, b, sizes, tie["rate"])
        ]
        _, *given = sweep[sizes.index(tie["mw"])]
        rows = [(name, lolp, lolp * time.length) for name, lolp in zip(names, given, strict=True)]
        units = {"area": "", "lolp": "probability", "lole": time.unit}
        tables = [
            Table.of_rows("risk", f"with a tie of {tie['mw']:g} MW", units, rows),
            Table.of_rows(
                "sweep", "LOLP from no tie to an unlimited one, which is last", _SWEEP, sweep
            ),
        ]
        x, *ys = zip(*sweep[:-1], strict=True)
        curves = [Trace(name, x, y) for name, y in zip(names, ys, strict=True)]
        charts = [Chart("Risk against the tie", "Tie capacity (MW)", "LOLP", curves)]
        if target is not None:
            named = dict(zip(names, (a, b), strict=False))
            carried, gains, chart = _worth(named, sizes, tie, target)
            tables, charts = [*tables, carried, gains], [*charts, chart]
        return Findings(tables, lambda: charts)

    return work


def _worth(
    areas: dict[str, Area], sizes: list[float], tie: Entry, target: float
) -> tuple[Table, Table, Chart]:
    """What each size of tie adds to the peak that each area can carry."""
    rows, gains = [], {}
    for (name, own), other in zip(areas.items(), reversed(areas.values()), strict=True):
        peaks = [peak_with_tie(own, other, x, target, tie["rate"]) for x in tracked(sizes, "tie")]
        alone, given = peaks[0], sizes.index(tie["mw"])
        gains[name] = gain = [settle(peak - alone) for peak in peaks]
        enough = enough_tie(own, other, alone + _MOST_OF_THE_GAIN * gain[-1], target, tie["rate"])
        rows.append((name, target, alone, peaks[given], gain[given], gain[-1], enough))
    megawatts = dict.fromkeys(("alone", "with_tie", "gain", "most_gain", "enough_tie"), "MW")
    units = {"area": "", "target_lolp": "probability", **megawatts}
    caption = f"the highest peak; enough_tie gives {_MOST_OF_THE_GAIN:.0%} of the most gain"
    swept = Table.of_rows(
        "gain",
        "peak gained, from no tie to an unlimited one, which is last",
        dict.fromkeys(("tie", "first", "second"), "MW"),
        zip(sizes, *gains.values(), strict=True),
    )
    curves = [Trace(name, sizes[:-1], gain[:-1]) for name, gain in gains.items()]
    marks = [(f"enough for {row[0]}", row[-1]) for row in rows if math.isfinite(row[-1])]
    labels = "What the tie is worth", "Tie capacity (MW)", "Peak gained (MW)"
    chart = Chart(*labels, curves, log=False, marks=marks)
    return Table.of_rows("carried", caption, units, rows), swept, chart


def _series_length(areas: list[Section]) -> int:
    """Series go hour by hour, so one can stand only beside its like or a constant load."""
    lengths = [len(area.listed(cards.LOADS)) for area in areas if not area.one(cards.LOAD)]
    if len(set(lengths)) > 1:
        held = " and ".join(
            f"{length} loads" if length else "a duration curve" for length in lengths
        )
        fix = "give two series of one length, or two duration curves"
        raise areas[1].head.error(f"the areas have {held}", fix=fix)
    return max(lengths, default=0)


STUDY = Study(
    (cards.TIE, cards.TIE_SIZES, cards.TIME, cards.STEP, cards.TARGET),
    _prepare,
    cards.AREA,
    _AREA_CARDS,
)
