"""The 1620's numbers, one at a time: eight decimal digits that are cut and never rounded.

A number is a `Decimal` of the form +-.dddddddd x 10^e, with e from -99 to 99.
golden/ibm/fortran/arithmetic shows each rule.
"""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_DOWN, Context, Decimal
from functools import cache
from typing import NamedTuple

from reserve1620.errors import counted

DIGITS = 8
MAX_EXPONENT = 99
FIXED_DIGITS = 4
ZERO = Decimal(0)
Number = int | Decimal

EXACT = Context(prec=500, Emin=MIN_EMIN, Emax=MAX_EMAX)
"""Wide enough that sums and products of the machine's numbers lose nothing."""

_ROUND = Context(prec=DIGITS, Emin=MIN_EMIN, Emax=MAX_EMAX)


@cache
def _cutting(digits: int) -> Context:
    return Context(prec=digits, rounding=ROUND_DOWN, Emin=MIN_EMIN, Emax=MAX_EMAX)


def cut(value: Decimal, digits: int = DIGITS) -> Decimal:
    """The value with only its first `digits` significant digits."""
    return _cutting(digits).plus(value)


class Unnormalised(Decimal):
    """A word of letters whose first digit is 0, such as " NUT", which is .00556463 x 10^0.

    Arithmetic takes its true value, and gives an ordinary number. But an E field and an IF look
    only at the first digit, and so take it for zero (golden/ibm/corners/letters-sums).
    """

    def copy_negate(self) -> "Unnormalised":
        return Unnormalised(super().copy_negate())

    def copy_abs(self) -> "Unnormalised":
        return Unnormalised(super().copy_abs())


def looks_like_zero(value: Number) -> bool:
    """The machine's own test for zero: whether the first digit of the mantissa is 0."""
    return not value or isinstance(value, Unnormalised)


class WordSizes(NamedTuple):
    """The digits of a mantissa and of a fixed-point number: the f and k of a *FANDK card."""

    mantissa: int = DIGITS
    fixed: int = FIXED_DIGITS

    def __str__(self) -> str:
        return f"*FANDK{self.mantissa:02d}{self.fixed:02d}"

    @property
    def largest_fixed(self) -> int:
        return int(10**self.fixed) - 1

    def digits(self, is_fixed: bool) -> int:
        """The digits of core that a word takes."""
        return self.fixed if is_fixed else self.mantissa + 2

    def to_fixed(self, value: Number) -> int:
        """The value cut toward zero. If that is too large, the largest number with its sign."""
        return max(-self.largest_fixed, min(int(value), self.largest_fixed))

    def to_floating(self, value: Number) -> Decimal:
        return cut(Decimal(value), self.mantissa) if isinstance(value, int) else value


USUAL_SIZES = WordSizes()


def rounded(value: Decimal) -> Decimal:
    """The nearest eight digits: for values from outside the machine, which never rounds."""
    return _ROUND.plus(value) if value else value


def exponent(value: Decimal) -> int:
    """The e of .dddddddd x 10^e. Zero has -99, and a word of letters always has 0."""
    if isinstance(value, Unnormalised):
        return 0
    return value.adjusted() + 1 if value else -MAX_EXPONENT


def mantissa(value: Decimal, digits: int = DIGITS) -> int:
    """The first `digits` digits as a whole number, without the sign."""
    return abs(int(value.scaleb(digits - exponent(value), EXACT)))


def in_range(value: Decimal) -> bool:
    """Whether two digits can hold the exponent."""
    return abs(exponent(value)) <= MAX_EXPONENT


def fixed(value: int, modulus: int = 10**FIXED_DIGITS) -> int:
    """A fixed-point result: its sign and its last four digits, so 9999 + 2 is 1."""
    return value % modulus if value >= 0 else -(-value % modulus)


def plain(value: Decimal) -> str:
    """Every digit of a value as people write it: 12, 0.0396, 2.048e-19."""
    value = value.normalize(EXACT)
    return f"{value:f}" if -7 < value.adjusted() < 16 else f"{value:e}"


class Indicators:
    """Counts the results that left the exponent's range. The machine carried on after each."""

    def __init__(self) -> None:
        self.overflows = 0
        self.underflows = 0

    def summary(self) -> str:
        """One note that counts the underflows and overflows. It is empty if there were none."""
        events = (
            (self.underflows, "underflow", "a result below .1E-99 became zero"),
            (self.overflows, "overflow", "a result too large, or x/0, became the largest number"),
        )
        return "; ".join(f"{counted(n, name)} ({effect})" for n, name, effect in events if n)


class Processor(Indicators):
    """Floating-point arithmetic on single numbers."""

    def __init__(self, digits: int = DIGITS) -> None:
        super().__init__()
        self.largest = Decimal(f".{'9' * digits}E{MAX_EXPONENT}")
        self._cut = _cutting(digits)
        # For each exponent, the value of a 1 in the mantissa's last place.
        self._last_place = {
            power: Decimal(f"1E{power - digits}")
            for power in range(-MAX_EXPONENT, MAX_EXPONENT + 1)
        }

    def fit(self, value: Decimal) -> Decimal:
        """The machine's number for a true value."""
        return self._within_range(self._cut.plus(value))

    def _within_range(self, value: Decimal) -> Decimal:
        """A result that has been cut, or what it becomes if its exponent does not fit."""
        if not value:
            return ZERO
        power = value.adjusted() + 1
        if power > MAX_EXPONENT:
            self.overflows += 1
            return self.largest.copy_sign(value)
        if power < -MAX_EXPONENT:
            self.underflows += 1
            return ZERO.copy_sign(value)
        return value

    def add(self, x: Decimal, y: Decimal) -> Decimal:
        """There is no guard digit: the smaller operand loses its last digits before the sum."""
        x_exponent, y_exponent = exponent(x), exponent(y)
        if x_exponent < y_exponent:
            x = self._cut.quantize(x, self._last_place[y_exponent])
        elif y_exponent < x_exponent:
            y = self._cut.quantize(y, self._last_place[x_exponent])
        return self._within_range(self._cut.add(x, y))

    def subtract(self, x: Decimal, y: Decimal) -> Decimal:
        return self.add(x, y.copy_negate())

    def multiply(self, x: Decimal, y: Decimal) -> Decimal:
        return self._within_range(self._cut.multiply(x, y))

    def divide(self, x: Decimal, y: Decimal) -> Decimal:
        if not y:
            self.overflows += 1
            return self.largest.copy_sign(x or ZERO)
        return self._within_range(self._cut.divide(x, y))
