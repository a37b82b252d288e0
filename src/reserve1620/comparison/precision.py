"""Decide whether two printed values agree, under the options that loosen a comparison."""

from collections import Counter
from collections.abc import Iterable, Sequence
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
    """Whether A's 0.19 means 0.1900, so that `as_printed` must not take it for a rounded value."""
    b_is_exact: bool = False
    exact_levels: bool = False

    def for_levels(self) -> "Precision":
        """With `exact_levels`, a level must be right in all the digits that it prints."""
        return Precision(as_printed=True, to_card_digits=True) if self.exact_levels else self

    def agree(self, a: Numeral, b: Numeral) -> bool:
        """Whether any of the options lets them agree. An illegible value must be spelt alike."""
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
"""Close enough to show that two values are of one row, even if another machine computed one."""


def last_place(number: Decimal) -> int:
    """The power of ten of the last digit that is printed: -3 for 0.190."""
    return int(number.as_tuple().exponent)


def usual_place(column: Iterable[Numeral]) -> int:
    """The last place that a column prints: that of most of its values, or else the finest."""
    numbers = (value.number for value in column)
    places = Counter(last_place(number) for number in numbers if number and number != 1)
    if not places:
        return 0
    place, count = places.most_common(1)[0]
    return place if 2 * count > places.total() else min(places)


def in_column_digits(value: Numeral, place: int) -> Numeral:
    """A bare 0 or 1 shows no precision of its own, so it is given that of its column."""
    if value.number == 0 and last_place(value.number) > place:
        return value._replace(number=Decimal(f"0E{place}"))
    if value.number == 1 and last_place(value.number) == 0 and place < -1:
        return value._replace(number=Decimal("1.00"))  # Small values may have many more places.
    return value


def with_column_digits(column: Sequence[Numeral]) -> list[Numeral]:
    place = usual_place(column)
    return [in_column_digits(value, place) for value in column]


def _is_short_for(short: Decimal, long: Decimal) -> bool:
    """Whether one number is the other, cut or rounded to fewer places."""
    place = last_place(short)
    unit = Decimal(f"1E{place}")
    if not -unit / 2 <= EXACT.subtract(long.copy_abs(), short.copy_abs()) < unit:
        return False
    return place > last_place(long) and (not short or (short < 0) == (long < 0))


def _fractions(values: Sequence[Numeral]) -> list[Decimal]:
    numbers = (value.number for value in values if value.number is not None)
    return [number for number in numbers if number != number.to_integral_value()]


def _drops_zeros(fractions: list[Decimal]) -> bool:
    """Whether none of them ends in a zero, as in a CSV file."""
    return bool(fractions) and all(number.as_tuple().digits[-1] for number in fractions)


def _is_exact(own: list[Decimal], others: list[Decimal]) -> bool:
    """Whether a side's 0.19 means 0.1900.

    It does if the side drops its trailing zeros, and yet shows as many digits as the other side.
    """
    # The other side may be a table of a few fixed places, such as 0.1900. A slip in one of its
    # zeros must not make it seem the more precise, so its longest quarter is left out.
    is_fixed = not _drops_zeros(others) and all(len(x.as_tuple().digits) < DIGITS for x in others)
    digits, places = _longest(own, left_out=0)
    other_digits, other_places = _longest(others, left_out=len(others) // 4 if is_fixed else 0)
    return _drops_zeros(own) and digits >= other_digits and places >= other_places


def _longest(fractions: list[Decimal], left_out: int) -> tuple[int, int]:
    """The most significant digits, and the most places, that any has without its trailing zeros."""
    bare = [number.normalize(EXACT).as_tuple() for number in fractions or [Decimal(0)]]
    digits = sorted(len(number.digits) for number in bare)
    places = sorted(-int(number.exponent) for number in bare)
    return digits[-1 - left_out], places[-1 - left_out]
