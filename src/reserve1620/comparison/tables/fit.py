"""Let each printed column find its own quantity, by its numbers and not by its heading.

A column is set beside every quantity of the fleet. Each cell earns 1 if it agrees to its last
digit, and less the further off it is. The quantity with the highest total is the column's, if
most cells are near it or two long values agree. Only later are the digits judged, so a table that
was worked by hand is still known for what it is.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reserve1620.comparison.precision import in_column_digits, last_place, usual_place
from reserve1620.comparison.tables.computed import Computed, Quantity
from reserve1620.comparison.tables.grid import PrintedRow
from reserve1620.reading.scanner import Numeral
from reserve1620.reliability.helpers.numbers import Floats

SURE_DIGITS = 12
"""Doubles give a probability to a relative 1e-12, so later digits are not judged."""
NEAR = 0.85
"""What a cell earns if it is off by 4%, which is more than any arithmetic by hand would be."""
_MOST_UNLESS_EQUAL = 0.9  # A cell earns this if it is barely off, and nothing if by a factor of 2.
_LONG = 3  # Two values of so many digits do not agree by chance.
_KEY_POWERS = (0, 3, 6, -3, 1, 2, -1, -2, 4, 5)  # MW, kW, W and GW, and then the unlikely ones
_KEYS_TRIED = 8  # Only the keys that name the most levels are worth fitting the other columns to.
_UNSCALED, _UNUSED = 0.02, 0.01  # These bonuses only break ties.


class Cells:
    """One column of some rows. `numbers` has NaN for what cannot be read, and 0 for a lost cell."""

    def __init__(self, rows: Sequence[PrintedRow], column: int, place: int | None = None) -> None:
        self._rows, self.column = rows, column
        printed = [row.cells[column] for row in rows]
        self.place = usual_place(printed) if place is None else place
        self.values = [in_column_digits(value, self.place) for value in printed]
        self.numbers = np.array([_as_float(value) for value in self.values])
        places = [self.place if v.number is None else last_place(v.number) for v in self.values]
        self.units = 10.0 ** np.clip(places, -300, 300)

    @cached_property
    def bounds(self) -> list[str]:
        """For each cell, the < or > that stands before it, or nothing."""
        cells = zip(self._rows, self.values, strict=True)
        signs = (row.line.text[: value.start].rstrip()[-1:] for row, value in cells)
        return [sign if sign in ("<", ">") else "" for sign in signs]

    def nearness(
        self, right: Floats, is_key: ArrayLike = False, odds_of: ArrayLike = np.inf
    ) -> Floats:
        """What each cell earns beside these right values. A key earns only if it is equal.

        Probabilities are compared by their odds, so that .91 is not near .99999. `odds_of` is then
        the value that stands for certainty.
        """
        with np.errstate(all="ignore"):
            slack = np.abs(right) * 10.0**-SURE_DIGITS
            excess = right - self.numbers
            agrees = (excess >= -self.units / 2 - slack) & (excess < self.units - slack)
            agrees = (agrees & np.logical_not(is_key)) | (np.abs(excess) <= 10 * slack)
            whole = np.asarray(odds_of)
            ratio = self.numbers / right * (1 - right / whole) / (1 - self.numbers / whole)
            near = _MOST_UNLESS_EQUAL * (1 - np.abs(np.log2(ratio)))
        return np.where(agrees, 1, np.where(np.logical_not(is_key) & (near > 0), near, 0))


def _as_float(value: Numeral) -> float:
    if value.number is None:
        return np.nan if value.text else 0
    return float(value.number)


class Fit(NamedTuple):
    """A column beside the quantity that is nearest to it."""

    column: int
    place: int
    """The last decimal place that the column prints."""
    quantity: Quantity
    power: int
    """The column is the quantity times this power of ten."""
    score: float
    holds: bool = True
    """Whether it is near enough to be that quantity."""
    mostly_agrees: bool = True

    def right(self, computed: Computed, levels: Floats) -> Floats:
        """What the column should have at these levels."""
        return np.asarray(computed.values_at(levels, [self.quantity])[0] * 10.0**self.power)

    def nearness(self, rows: Sequence[PrintedRow], computed: Computed, levels: Floats) -> Floats:
        """What each row's cell earns at its level; or one row's, at each of the levels."""
        cells = Cells(rows, self.column, self.place)
        return cells.nearness(self.right(computed, levels), self.quantity.is_key)

    def levels(self, rows: Sequence[PrintedRow], computed: Computed) -> Floats:
        """The level of each row, if this column is its key. 33.3 may stand for 33.333."""
        cells = Cells(rows, self.column, self.place)
        levels = computed.levels_for(self.quantity, cells.numbers / 10.0**self.power)
        above, is_own = computed.rows_of(levels)
        for rows_near in (above - 1, above) if self.quantity.is_megawatts else ():
            near = computed.levels[rows_near.clip(0, len(computed.levels) - 1)]
            is_short_for = cells.nearness(self.right(computed, near)) == 1
            levels = np.where(is_short_for & ~is_own, near, levels)
        return levels


class Reading(NamedTuple):
    """What the columns of a table are."""

    computed: Computed
    key: Fit
    """The column that says which row of the fleet's table each row is."""
    others: list[Fit]

    @property
    def checked(self) -> list[Fit]:
        return sorted(
            [self.key, *(fit for fit in self.others if fit.holds)], key=lambda f: f.column
        )

    @property
    def figures(self) -> list[Fit]:
        """The columns that are probabilities, frequencies or durations."""
        return [fit for fit in self.others if fit.holds and not fit.quantity.is_key]

    @property
    def score(self) -> float:
        """A table that fits nothing still has a reading that comes nearest."""
        nearest = max((fit.score for fit in self.others if not fit.quantity.is_key), default=0)
        return sum(fit.score for fit in self.checked) + _UNSCALED * nearest


def best_reading(rows: Sequence[PrintedRow], fleets: Sequence[Computed]) -> Reading:
    """The fleet and the key by which the other columns fit best.

    These may be only some of the rows, so any scale is allowed until all of them are known.
    """
    columns = [Cells(rows, column) for column in range(len(rows[0].cells))]
    readings = (
        Reading(fleet, key, fit_columns(columns, fleet, key, key.levels(rows, fleet), excerpt=True))
        for fleet in fleets
        for key in _keys(columns, fleet)
    )
    return max(readings, key=lambda reading: (bool(reading.figures), round(reading.score, 6)))


def _keys(columns: list[Cells], computed: Computed) -> list[Fit]:
    """The likeliest keys. Each scores the number of the fleet's levels that it names."""

    def candidates() -> Iterator[Fit]:
        for quantity in computed.quantities:
            if quantity.is_key and quantity.kind != "place":
                for cells in columns:
                    for power in _KEY_POWERS if quantity.is_megawatts else (0,):
                        levels = computed.levels_for(quantity, cells.numbers / 10.0**power)
                        named = len(set(levels[computed.rows_of(levels)[1]]))
                        score = named + (0 if power else _UNSCALED)
                        yield Fit(cells.column, cells.place, quantity, power, score)

    ranked = sorted(candidates(), key=lambda fit: -fit.score)
    # Sampled rows name few levels, so plain MW get their chance anyway.
    plain = [fit for fit in ranked[_KEYS_TRIED:] if fit.quantity.is_megawatts and not fit.power]
    return ranked[:_KEYS_TRIED] + plain[: _KEYS_TRIED // 2]


def fit_columns(
    columns: list[Cells],
    computed: Computed,
    key: Fit,
    levels: Floats,
    *,
    excerpt: bool,
    used: Collection[str] = (),
) -> list[Fit]:
    """The nearest quantity for each column but the key, where the rows are at these levels.

    `used` has the title of each quantity that another table of the file has taken.
    """
    quantities = computed.quantities
    right = computed.values_at(levels, quantities)
    # A fleet with one unit too many has about a hundredth of each probability, further down.
    may_scale = [excerpt or q.kind != "probability" or q.likeliest in levels for q in quantities]
    others = (cells for cells in columns if cells.column != key.column)
    ranked = [_beside_each(cells, quantities, right, may_scale) for cells in others]
    fits, taken = [], {(key.quantity.title, key.power)}
    for choices in sorted(ranked, key=lambda choices: -max(fit.score for fit in choices)):
        # A column such as probability times hours may equal a probability in a few rows. If
        # another column is that probability, this one is too only if it mostly agrees.
        free = [f for f in choices if f.mostly_agrees or (f.quantity.title, f.power) not in taken]
        had = {*used, *(title for title, _ in taken)}
        best = max(free, key=lambda f: (f.holds, f.score + _UNUSED * (f.quantity.title not in had)))
        if best.holds:
            taken.add((best.quantity.title, best.power))
        fits.append(best)
    return sorted(fits, key=lambda fit: fit.column)


def _beside_each(
    cells: Cells, quantities: list[Quantity], right: Floats, may_scale: list[bool]
) -> list[Fit]:
    """A column beside each quantity, plain and scaled."""
    powers = _usual_powers(cells.numbers, right)
    scaled = [
        (n, int(power))
        for n, (quantity, power) in enumerate(zip(quantities, powers, strict=True))
        if power and may_scale[n] and quantity.kind not in ("count", "place")
        if power > 0 or quantity.kind != "probability"
    ]
    tried = [*((n, 0) for n in range(len(quantities))), *scaled]
    scale = np.array([[10.0**power] for _, power in tried])
    is_key = np.array([[quantities[n].is_key] for n, _ in tried])
    is_chance = np.array([[quantities[n].kind == "probability"] for n, _ in tried])
    earned = cells.nearness(
        right[[n for n, _ in tried]] * scale, is_key, np.where(is_chance, scale, np.inf)
    )
    # Nearly any probability is 0 or 1 somewhere, so to agree in those proves nothing.
    is_megawatts = np.array([[quantities[n].is_megawatts] for n, _ in tried])
    tells = (earned < 1) | is_megawatts | ((cells.numbers != 0) & (cells.numbers != scale))
    proves = tells & (earned == 1)
    digits = np.abs(cells.numbers) / cells.units
    holds = 2 * (earned * tells).sum(1) > tells.sum(1)
    # A column may be near a scaled probability by chance, as the hours in a year are.
    holds &= (scale[:, 0] == 1) | (2 * (tells & (earned >= NEAR)).sum(1) > tells.sum(1))
    holds |= (proves & (digits >= 10 ** (_LONG - 1))).sum(1) >= 2
    # In a short table, such as that of one unit, a key may have nothing but 0 and 1.
    holds |= is_key[:, 0] & ~tells.any(1) & (len(cells.numbers) > 1)
    if not np.any((digits >= 10) | (cells.units < 1)):  # Single digits count or flag something.
        holds &= is_key[:, 0]
    agrees = 2 * proves.sum(1) > tells.sum(1)
    scores = earned.sum(1) + _UNSCALED * (scale[:, 0] == 1)
    return [
        Fit(cells.column, cells.place, quantities[n], power, *measures)
        for (n, power), *measures in zip(tried, scores, holds, agrees, strict=True)
    ]


def _usual_powers(printed: Floats, right: Floats) -> Floats:
    """For each quantity, the median power of ten between the printed values and the right ones."""
    with np.errstate(all="ignore"):
        powers = np.rint(np.log10(printed / right))
    powers = np.sort(np.where(np.abs(powers) <= SURE_DIGITS, powers, np.nan))  # NaN goes last.
    middles = np.count_nonzero(~np.isnan(powers), axis=1) // 2
    return np.asarray(np.nan_to_num(powers[np.arange(len(powers)), middles]))
