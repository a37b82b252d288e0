"""How often each outage level or more occurs, and how long it lasts (thesis, 2.7-2.9 and 3.3)."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from reserve1620.notebook import html_table
from reserve1620.reliability.helpers.checks import LARGEST, listed, number
from reserve1620.reliability.helpers.convolution import convolve
from reserve1620.reliability.helpers.megawatts import settle, settled
from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR, Floats
from reserve1620.reliability.outage import OutageTable
from reserve1620.reliability.units import IMAGINARY_UNIT, Unit, departures_at, grid_of

__all__ = ["FrequencyTable", "frequency_table"]


@dataclass(frozen=True, eq=False)
class FrequencyTable:
    """An outage table, with how often each of its levels occurs."""

    table: OutageTable
    frequency: Floats
    """How often a year the outage rises to that level or past it."""
    exact_frequency: Floats = field(default_factory=lambda: np.full(1, np.nan))
    """How often a year exactly that outage begins (equation 2.9)."""

    def __repr__(self) -> str:
        return f"<FrequencyTable of {self.table.capacity:g} MW: {len(self.frequency):,} levels>"

    def _repr_html_(self) -> str:
        headings = "outage (MW)", "cumulative", "frequency (a year)", "duration (hours)"
        columns = self.table.outage, self.table.cumulative, self.frequency, self.duration
        return html_table("Each outage or more", headings, columns)

    @property
    def duration(self) -> Floats:
        """The mean hours that each outage or more lasts: its probability over its frequency."""
        with np.errstate(divide="ignore"):
            return HOURS_A_YEAR * self.table.cumulative / self.frequency

    @property
    def interval(self) -> Floats:
        """The mean years from the start of one such outage to the start of the next."""
        with np.errstate(divide="ignore"):
            return 1 / self.frequency

    @property
    def exact_duration(self) -> Floats:
        """The mean hours that exactly each outage lasts (equation 2.7)."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return HOURS_A_YEAR * self.table.exact / self.exact_frequency

    @property
    def exact_interval(self) -> Floats:
        """The mean years between the starts of exactly that outage (equation 2.8)."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.exact_frequency

    def first_short_of(self, load: float) -> int | None:
        """The first row at which a constant load, in MW, is lost. It is None if there is none."""
        is_short = settled(self.table.available) < settle(number(load, "load", low=-LARGEST))
        return int(is_short.argmax()) if is_short.any() else None


def frequency_table(units: Iterable[Unit]) -> FrequencyTable:
    """The frequency and the duration of each outage. Every unit must have its repair times.

    For a level whose probability is P, Strandrud's D is

        D = P x (the rate at which repairs end that level - the rate at which failures end it)

    The frequency of a level or more is the sum of D over that level and all greater ones. If a
    state of a new unit has s MW out, a probability of p and a D of d, then

        new D(x) = the sum, over the unit's states, of  p D(x - s) + d P(x - s)
    """
    units = listed(units, Unit, "units")
    grid = grid_of(units)
    levels, weights = convolve([(grid.whole(u.outages), u.with_frequencies()) for u in units])
    capacity = sum(grid.whole(unit.capacity for unit in units))
    table = OutageTable.on_grid(levels, weights.real.copy(), capacity, grid.per_mw)
    net_repairs = weights.imag / IMAGINARY_UNIT
    # All the D add up to zero. Summing from the nearer end keeps large terms from cancelling.
    from_above = net_repairs[::-1].cumsum()[::-1]
    from_below = -np.append(0, net_repairs[:-1].cumsum())
    frequency = np.where(table.cumulative < 0.5, from_above, from_below)
    return FrequencyTable(
        table, np.where(frequency > 0, frequency, 0), departures_at(levels, units, grid)
    )
