"""The tables and the charts of a TIE study of two areas."""

import math
from typing import NamedTuple

import numpy as np

from reserve1620.progress import tracked
from reserve1620.reliability.helpers.lending import Lending
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.stretches import stretches_of
from reserve1620.reliability.loads import Forecast
from reserve1620.reliability.tie import Area, enough_tie, peak_with_tie, tie_risk
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Entry, Findings, Section
from reserve1620.studies.demand import Time
from reserve1620.studies.outage_tables import TRIES_A_SEARCH

JOINT_ROWS = ("both", "pool")
_MULTIPLES_SWEPT = (0.5, 1, 2, 4)
_SWEEP = {"tie": "MW", **dict.fromkeys(("first", "second", "both", "pool"), "probability")}
_MOST_OF_THE_GAIN = 0.95
# Of very many stretches, each try of a search works out only some. In all, it goes through them
# about five times.
_MANY_STRETCHES, _PASSES_A_LONG_SEARCH = 1000, 5


def tie_sizes(common: Section, tie: Entry) -> list[float]:
    """The capacities to sweep, in ascending order from no tie to an unlimited one."""
    sizes = demand.sweep_of(common, cards.TIE_SIZES) or [tie["mw"] * n for n in _MULTIPLES_SWEPT]
    return sorted({0.0, tie["mw"], *sizes, math.inf})


class TwoAreas(NamedTuple):
    """Two areas by name, the tie between them, and the other sizes of tie to try."""

    areas: dict[str, Area]
    capacity: float
    outage_rate: float
    sizes: list[float]
    forecast: Forecast

    def effort(self, has_target: bool) -> float:
        """About how long the findings will take, counted as so many look-ups of one level."""
        a, b = self.areas.values()
        effort = 0.0
        for own, other in ((a, b), (b, a)):
            lending = Lending(own.table, other.table)
            stretches = stretches_of([own.load, other.load], self.forecast)
            effort += lending.effort(stretches, np.array(self.sizes))
            if has_target:
                is_long = len(stretches.shares) > _MANY_STRETCHES
                passes = _PASSES_A_LONG_SEARCH if is_long else TRIES_A_SEARCH
                effort += passes * sum(lending.effort(stretches, np.array([s])) for s in self.sizes)
        return effort

    def findings(self, time: Time, target: float | None) -> Findings:
        tables, chart = self._risk(time)
        if target is None:
            return Findings(tables, lambda: [chart])
        more_tables, second_chart = self._worth(target)
        return Findings([*tables, *more_tables], lambda: [chart, second_chart])

    def _risk(self, time: Time) -> tuple[list[Table], Chart]:
        """The risks with the tie as it is given, and with each other size."""
        a, b = self.areas.values()
        sweep = [
            (risk.capacity, risk.a, risk.b, risk.both, risk.pool)
            for risk in tie_risk(a, b, self.sizes, self.outage_rate, self.forecast)
        ]
        names = [*self.areas, *JOINT_ROWS]
        _, *given = sweep[self.sizes.index(self.capacity)]
        rows = [(name, lolp, lolp * time.length) for name, lolp in zip(names, given, strict=True)]
        units = {"area": "", "lolp": "probability", "lole": time.unit}
        caption = "LOLP from no tie to an unlimited one, which is last"
        tables = [
            Table.of_rows("risk", f"with a tie of {self.capacity:g} MW", units, rows),
            Table.of_rows("sweep", caption, _SWEEP, sweep),
        ]
        x, *ys = zip(*sweep[:-1], strict=True)
        curves = [Trace(name, x, y) for name, y in zip(names, ys, strict=True)]
        return tables, Chart("Risk against the tie", "Tie capacity (MW)", "LOLP", curves)

    def _worth(self, target: float) -> tuple[list[Table], Chart]:
        """What each size of tie adds to the peak that each area can carry."""
        rows, gains = [], {}
        others, given = reversed(self.areas.values()), self.sizes.index(self.capacity)
        for (name, own), other in zip(self.areas.items(), others, strict=True):
            peaks = [
                peak_with_tie(own, other, size, target, self.outage_rate, self.forecast)
                for size in tracked(self.sizes, "tie")
            ]
            alone = peaks[0]
            gains[name] = gain = [settle(peak - alone) for peak in peaks]
            nearly_all = alone + _MOST_OF_THE_GAIN * gain[-1]
            enough = enough_tie(own, other, nearly_all, target, self.outage_rate, self.forecast)
            rows.append((name, target, alone, peaks[given], gain[given], gain[-1], enough))
        megawatts = dict.fromkeys(("alone", "with_tie", "gain", "most_gain", "enough_tie"), "MW")
        carried = Table.of_rows(
            "carried",
            f"the highest peak; enough_tie gives {_MOST_OF_THE_GAIN:.0%} of the most gain",
            {"area": "", "target_lolp": "probability", **megawatts},
            rows,
        )
        swept = Table.of_rows(
            "gain",
            "peak gained, from no tie to an unlimited one, which is last",
            dict.fromkeys(("tie", "first", "second"), "MW"),
            zip(self.sizes, *gains.values(), strict=True),
        )
        curves = [Trace(name, self.sizes[:-1], gain[:-1]) for name, gain in gains.items()]
        marks = [(f"enough for {row[0]}", row[-1]) for row in rows if math.isfinite(row[-1])]
        labels = "What the tie is worth", "Tie capacity (MW)", "Peak gained (MW)"
        return [carried, swept], Chart(*labels, curves, log=False, marks=marks)
