"""The tables of a TIE study of two areas."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reserve1620.progress import tracked
from reserve1620.reliability.helpers.lending import Lending
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.stretches import stretches_of
from reserve1620.reliability.loads import Forecast
from reserve1620.reliability.tie import Area, enough_tie, peak_with_tie, tie_risk
from reserve1620.results import Table
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Entry, Section
from reserve1620.studies.demand import Time
from reserve1620.studies.outage_tables import TRIES_A_SEARCH

JOINT_ROWS = ("both", "pool")
_MULTIPLES_SWEPT = (0.5, 1, 2, 4)
_SWEEP = {"tie": "MW", **dict.fromkeys(("first", "second", "both", "pool"), "probability")}
_MOST_OF_THE_GAIN = 0.95
# Of very many stretches, each try of a search works out only some. In all, it goes through them
# about five times.
_MANY_STRETCHES, _PASSES_A_LONG_SEARCH = 1000, 5


def only_tie(common: Section, areas: list[Section]) -> Entry:
    """With two areas, the TIE card may stand anywhere."""
    ties = [entry for section in (common, *areas) for entry in section.all(cards.TIE)]
    if len(ties) > 1:
        problem = f"TIE is repeated: it is also on card {ties[0].card.number}"
        raise ties[1].error(problem, fix="keep one, since two areas have one tie")
    return ties[0] if ties else common.need(cards.TIE)


def tie_sizes(common: Section, tie: Entry) -> list[float]:
    """The capacities to sweep, in ascending order from no tie to an unlimited one."""
    sizes = demand.sweep_of(common, cards.TIE_SIZES) or [tie["mw"] * n for n in _MULTIPLES_SWEPT]
    return sorted({0.0, tie["mw"], *sizes, math.inf})


class Worth(NamedTuple):
    """What a tie is worth at a target. Each dictionary has an entry for each area, by name."""

    target: float
    peaks: dict[str, list[float]]
    """The highest peak with each size of tie in the sweep."""
    enough: dict[str, float]
    """The smallest tie that gives nearly all that an unlimited one would."""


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

    def sweep(self, sizes: Sequence[float]) -> list[tuple[float, ...]]:
        """A row for each size of tie, with its MW and the LOLPs of the table `sweep`."""
        a, b = self.areas.values()
        risks = tie_risk(a, b, sizes, self.outage_rate, self.forecast)
        return [(risk.capacity, risk.a, risk.b, risk.both, risk.pool) for risk in risks]

    def peak(self, name: str, size: float, target: float) -> float:
        """The highest peak that the named area can carry, with a tie of that size."""
        return peak_with_tie(*self._own_first(name), size, target, self.outage_rate, self.forecast)

    def _own_first(self, name: str) -> tuple[Area, Area]:
        (other,) = (area for other_name, area in self.areas.items() if other_name != name)
        return self.areas[name], other

    def risk_tables(self, time: Time) -> list[Table]:
        """The risks with the tie as it is given, and with each other size."""
        sweep = self.sweep(self.sizes)
        names = [*self.areas, *JOINT_ROWS]
        _, *given = sweep[self.sizes.index(self.capacity)]
        rows = [(name, lolp, lolp * time.length) for name, lolp in zip(names, given, strict=True)]
        units = {"area": "", "lolp": "probability", "lole": time.unit}
        caption = "LOLP from no tie to an unlimited one, which is last"
        return [
            Table.of_rows("risk", f"with a tie of {self.capacity:g} MW", units, rows),
            Table.of_rows("sweep", caption, _SWEEP, sweep),
        ]

    def worth(self, target: float) -> Worth:
        """What each size of tie adds to the peak that each area can carry."""
        worth = Worth(target, {}, {})
        for name in self.areas:
            peaks = [self.peak(name, size, target) for size in tracked(self.sizes, "tie")]
            nearly_all = peaks[0] + _MOST_OF_THE_GAIN * settle(peaks[-1] - peaks[0])
            worth.peaks[name] = peaks
            worth.enough[name] = enough_tie(
                *self._own_first(name), nearly_all, target, self.outage_rate, self.forecast
            )
        return worth

    def worth_tables(self, worth: Worth, remark: str) -> list[Table]:
        """The tables `carried` and `gain`. The `remark` ends the caption of the first."""
        rows, gains, given = [], {}, self.sizes.index(self.capacity)
        for name, peaks in worth.peaks.items():
            gains[name] = gain = [settle(peak - peaks[0]) for peak in peaks]
            figures = peaks[0], peaks[given], gain[given], gain[-1], worth.enough[name]
            rows.append((name, worth.target, *figures))
        megawatts = dict.fromkeys(("alone", "with_tie", "gain", "most_gain", "enough_tie"), "MW")
        carried = Table.of_rows(
            "carried",
            f"the highest peak; enough_tie gives {_MOST_OF_THE_GAIN:.0%} of the most gain{remark}",
            {"area": "", "target_lolp": "probability", **megawatts},
            rows,
        )
        swept = Table.of_rows(
            "gain",
            "peak gained, from no tie to an unlimited one, which is last",
            dict.fromkeys(("tie", "first", "second"), "MW"),
            zip(self.sizes, *gains.values(), strict=True),
        )
        return [carried, swept]
