"""When two printed values agree."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from reserve1620.machine.number import DIGITS, EXACT, exponent, rounded
from reserve1620.reading.scanner import Numeral


class Precision(NamedTuple):
    """How closely to compare. With no option set, values must be equal."""

    digits: int | None = None
    as_printed: bool = False
    within: Decimal | None = None
    """A share of A's value."""
    to_card_digits: bool = False
    """Whether digits past a card's eight are rounded away."""
    a_is_exact: bool = False
    b_is_exact: bool = False

    def agree(self, a: Numeral, b: Numeral) -> bool:
        x, y = a.number, b.number
        if x is None or y is None:
            return x is y and (a.reading or a.text) == (b.reading or b.text)
        if x == y:
            return True
        if self.as_printed and (
            (not self.a_is_exact and _is_short_for(x, y))
            or (not self.b_is_exact and _is_short_for(y, x))
        ):
            return True
        apart = EXACT.subtract(x, y).copy_abs()
        if self.within is not None and apart <= EXACT.multiply(self.within, x.copy_abs()):
            return True
        if self.digits and x and y:
            # Less than one unit of that digit apart, so either may have been cut or rounded.
            return apart < Decimal(f"1E{min(exponent(x), exponent(y)) - self.digits}")
        return self.to_card_digits and rounded(x) == rounded(y)

    def as_printed_in(self, a: Sequence[Numeral], b: Sequence[Numeral]) -> "Precision":
        """This precision with `as_printed`, for two printouts that hold these values."""
        x, y = _fractions(a), _fractions(b)
        return self._replace(
            as_printed=True, a_is_exact=_is_exact(x, y), b_is_exact=_is_exact(y, x)
        )


NEARLY = Precision(as_printed=True, within=Decimal("1e-4"))
"""Close enough to show that two values are of the same row: doubles and the 1620 agree so far."""


def _last_place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def _is_short_for(short: Decimal, long: Decimal) -> bool:
    """Whether one number is the other, cut or rounded to fewer places."""
    if _last_place(short) <= _last_place(long) or (short and (short < 0) != (long < 0)):
        return False
    unit = Decimal(f"1E{_last_place(short)}")
    return -unit / 2 <= EXACT.subtract(long.copy_abs(), short.copy_abs()) < unit


def _fractions(values: Sequence[Numeral]) -> list[Decimal]:
    numbers = (value.number for value in values if value.number is not None)
    return [number for number in numbers if number != number.to_integral_value()]


def _drops_zeros(fractions: list[Decimal]) -> bool:
    return bool(fractions) and all(number.as_tuple().digits[-1] for number in fractions)


def _is_exact(own: list[Decimal], others: list[Decimal]) -> bool:
    """Whether a side's 0.19 means 0.1900: it drops zeros, and needs as many digits as the other.

    In a table of a few fixed places, a slip may fill a zero, so its longest quarter does not count.
    """
    is_fixed = not _drops_zeros(others) and all(len(x.as_tuple().digits) < DIGITS for x in others)

    def needed(fractions: list[Decimal], left_out: int) -> tuple[int, int]:
        """The most significant digits, and the most places, without trailing zeros."""
        bare = [number.normalize(EXACT).as_tuple() for number in fractions or [Decimal(0)]]
        digits = sorted(len(number.digits) for number in bare)
        places = sorted(-int(number.exponent) for number in bare)
        return digits[-1 - left_out], places[-1 - left_out]

    digits, places = needed(own, 0)
    other_digits, other_places = needed(others, len(others) // 4 if is_fixed else 0)
    return _drops_zeros(own) and digits >= other_digits and places >= other_places
