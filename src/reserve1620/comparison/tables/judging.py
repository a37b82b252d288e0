"""Judge each cell of a printed table to its last digit, and find the rows that it lacks."""

import re
from decimal import Decimal
from functools import cached_property

import numpy as np

from reserve1620.comparison.differences import (
    ABSENT,
    FieldDifference,
    Pair,
    judge,
)
from reserve1620.comparison.precision import Precision, last_place
from reserve1620.comparison.tables.computed import Computed
from reserve1620.comparison.tables.fit import SURE_DIGITS, Cells, Fit
from reserve1620.machine.number import EXACT, plain
from reserve1620.reading.scanner import Numeral
from reserve1620.reliability.helpers.numbers import Flags, Floats
from reserve1620.results import card_number

AS_PRINTED = Precision(digits=SURE_DIGITS, as_printed=True, a_is_exact=True)
_FEWEST_DIGITS = 3  # A right value is shown with at least so many, however short the print is.
_LAST_DIGITS = 1_000  # A value that is off by fewer units of its last place may be rounding.
_FIXED = re.compile(r"(\d*)(?:([.,·])(\d*))?(%?)")


class CheckedColumn:
    """A printed column, with the right value of each of its cells."""

    def __init__(
        self, name: str, fit: Fit, cells: Cells, computed: Computed, levels: Floats
    ) -> None:
        self.name, self.fit, self.cells, self._computed = name, fit, cells, computed
        self._levels, self._right = levels, fit.right(computed, levels)

    def judged(self, row: int, precision: Precision) -> tuple[Pair, FieldDifference | None]:
        """A cell beside its right value, and how they differ."""
        printed, quantity = self.cells.values[row], self.fit.quantity
        right = Decimal(f"{self._right[row]:.{SURE_DIGITS}e}")
        if quantity.is_key:
            precision = AS_PRINTED
            printed = self._in_finest_digits(printed)
        if not right.is_finite():  # No outage at all lasts for ever.
            pair = Pair(self.name, Numeral("none", None), printed)
            return pair, FieldDifference(pair, "none", printed.text) if printed.number else None
        if (punched := quantity.machine.get(self._levels[row])) is not None:
            punched = Decimal(f"{punched.scaleb(self.fit.power):.{SURE_DIGITS}e}")
            is_of_machine = printed.is_card_value or precision.agree(Numeral("", punched), printed)
            if is_of_machine and not precision.agree(Numeral("", right), printed):
                right = punched
        pair = Pair(self.name, Numeral(_spelt_like(right, printed), right), printed)
        if not printed.text:
            is_right = not right or (not quantity.is_key and right < self.vanishing)
            return pair, None if is_right else FieldDifference(pair, pair.a.text, "")
        if self._is_true_bound(row, right):
            return pair, None
        field = judge(pair, precision, lambda value: value.reading or value.text)
        if field and not field.agrees and printed.number is not None:
            field = field._replace(apart=_apart(right, printed.number, quantity.is_key))
        return pair, field

    def _in_finest_digits(self, key: Numeral) -> Numeral:
        """Beside a level of 37.5, a level of 12 is 12.0, and is not 12.5 cut short."""
        if key.number is None or last_place(key.number) < 0:
            return key
        has_fractions = self.cells.units.min() < 1
        return key._replace(number=Decimal(f"{key.number:.1f}")) if has_fractions else key

    def _is_true_bound(self, row: int, right: Decimal) -> bool:
        """Whether the cell is like <0.0001: true, and as close as the column's digits allow."""
        bound, sign = self.cells.values[row].number, self.cells.bounds[row]
        if bound is None or not sign or self.fit.quantity.is_key:
            return False
        if sign == ">":
            return 0 < right - bound <= 10 * self.cells.units[row]
        numbers = self.cells.numbers
        return right < bound and float(bound) <= max(numbers[numbers > 0].min(), 10 * self.unit)

    @property
    def unit(self) -> float:
        return float(10.0**self.cells.place)

    @cached_property
    def vanishing(self) -> float:
        """The value below which it would print as zero. That is more if the column is cut."""
        excess = (self._right - self.cells.numbers) / self.cells.units
        is_cut = np.any((excess > 0.5 + 1e-6) & (excess < 1) & (self.cells.numbers > 0))
        return self.unit if is_cut else self.unit / 2

    @property
    def has_unsure_digits(self) -> bool:
        return bool(np.any(self.cells.numbers > self.cells.units * 10.0**SURE_DIGITS))

    def would_show(self, levels: Floats) -> Flags:
        """Whether it would be more than zero at each of these levels."""
        return self.fit.right(self._computed, levels) >= self.vanishing

    def lacking(self, level: float) -> FieldDifference:
        """The value that a missing row should have had."""
        (right,) = self.fit.right(self._computed, np.array([level]))
        value = Numeral(f"{right:.8g}", Decimal(f"{right:.8g}") if np.isfinite(right) else None)
        return FieldDifference(Pair(self.name, value, ABSENT), value.text, "")


def _spelt_like(right: Decimal, printed: Numeral) -> str:
    """The right value in the form of the printed one, so that their digits line up."""
    if printed.is_card_value:
        return card_number(right).strip()
    if fixed := _FIXED.fullmatch(printed.reading or printed.text):
        whole, point, decimals, per_cent = fixed.groups("")
        value = right.scaleb(2 if per_cent else 0)
        needed = -last_place(value.normalize(EXACT)) if value else 0
        places = max(len(decimals), min(needed, _FEWEST_DIGITS - 1 - value.adjusted()))
        if places <= len(decimals) + SURE_DIGITS:
            text = f"{value:.{places}f}".replace(".", point or ".") + per_cent
            return text.removeprefix("0") if point and not whole else text
    shown = len(printed.number.as_tuple().digits) if printed.number else 0
    return f"{right:.{max(shown, _FEWEST_DIGITS) - 1}e}"


def _apart(right: Decimal, printed: Decimal, is_key: bool) -> str:
    """How far the printed value is from the right one."""
    excess = EXACT.subtract(printed, right)
    side = "too high" if excess > 0 else "too low"
    if is_key or not right or printed <= 0:
        return f"{float(abs(excess)):.6g} {side}"
    if (factor := max(printed / right, right / printed)) >= 2:
        return f"{float(factor):.3g} times {side}"
    share = f"{plain(Decimal(f'{100 * abs(excess) / right:.1e}'))}% {side}"
    units = abs(excess).scaleb(-last_place(printed))
    return f"{share}, by {units:.0f} in the last digit" if units < _LAST_DIGITS else share
