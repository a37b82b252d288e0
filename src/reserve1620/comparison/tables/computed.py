"""Everything that an outage table of one fleet may print, row by row."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from types import MappingProxyType
from typing import Literal, NamedTuple

import numpy as np

from reserve1620.reliability.helpers.megawatts import settled
from reserve1620.reliability.helpers.numbers import Flags, Floats, Indices


class Quantity(NamedTuple):
    """What a column may hold."""

    name: str
    kind: Literal["out", "available", "count", "place", "probability", "time"]
    """A count belongs to a row of the fleet's table, and a place counts the rows as printed."""
    values: Floats
    """One for each level. A place has only the number that it starts from."""
    between: Floats | None = None
    """If it is cumulative: its value just below each level, and above the last."""
    case: int | None = None
    likeliest: float = 0
    """The level that is likeliest in its case."""
    machine: Mapping[float, Decimal] = MappingProxyType({})
    """By level, what the 1620 punched for it, which is right too."""

    @property
    def title(self) -> str:
        """Its name with its case, which no other quantity of the fleet has."""
        return self.name if self.case is None else f"{self.name} in case {self.case}"

    @property
    def is_key(self) -> bool:
        """Whether it says which row this is, and not how likely the row is."""
        return self.kind not in ("probability", "time")

    @property
    def is_megawatts(self) -> bool:
        return self.kind in ("out", "available")


class Computed(NamedTuple):
    """The table of a fleet. If it has several cases, they share its levels."""

    name: str
    """Empty, unless the deck has other fleets."""
    levels: Floats
    capacity: float
    quantities: list[Quantity]

    def rows_of(self, levels: Floats) -> tuple[Indices, Flags]:
        """The first row at or above each level, and whether it is at just that level."""
        wanted = settled(levels)
        rows = self.levels.searchsorted(wanted)
        return rows, self.levels[rows.clip(max=len(self.levels) - 1)] == wanted

    def values_at(self, levels: Floats, quantities: Sequence[Quantity]) -> Floats:
        """A row of values for each quantity. The levels need not be the fleet's own."""
        rows, is_own = self.rows_of(levels)
        own = rows.clip(max=len(self.levels) - 1)

        def column(quantity: Quantity) -> Floats:
            if quantity.is_megawatts:
                return levels if quantity.kind == "out" else settled(self.capacity - levels)
            if quantity.kind == "place":
                return np.arange(len(levels), dtype=np.float64) + float(quantity.values[0])
            never = 0 if quantity.kind == "probability" else np.nan
            other = never if quantity.between is None else quantity.between[rows]
            return np.where(is_own, quantity.values[own], np.where(np.isnan(levels), np.nan, other))

        return np.array(list(map(column, quantities))).reshape(len(quantities), len(levels))

    def levels_for(self, key: Quantity, numbers: Floats) -> Floats:
        """The level that each of these values of a key stands for, or NaN if there is none."""
        if key.is_megawatts:
            return settled(numbers if key.kind == "out" else self.capacity - numbers)
        rising = slice(None, None, 1 if key.values[0] <= key.values[-1] else -1)
        counts, levels = key.values[rising], self.levels[rising]
        rows = counts.searchsorted(numbers).clip(max=len(counts) - 1)
        return np.where(counts[rows] == numbers, levels[rows], np.nan)
