"""The operators and the library. After a fault the machine typed its code, and went on."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from reserve1620.errors import Notify
from reserve1620.fortran import ibm_library
from reserve1620.machine.number import (
    MAX_EXPONENT,
    ZERO,
    Number,
    Processor,
    WordSizes,
    exponent,
    fixed,
    plain,
)

_ONE = Decimal(1)
_MULTIPLICATIONS_A_STATEMENT = 32
"""So many steps of X**N take about as long as a statement does."""
_SURELY_TOO_HIGH = 40
"""Even 2 to this power has more digits than any fixed-point word."""


class Operations:
    """Arithmetic at one pair of word sizes.

    `work` is told of a long power, which counts against the limit on statements.
    """

    def __init__(self, sizes: WordSizes, note: Notify, work: Callable[[int], None]) -> None:
        self.sizes = sizes
        self.note = note
        self.work = work
        self.digits = sizes.mantissa
        self.processor = Processor(sizes.mantissa)
        modulus = sizes.largest_fixed + 1
        self.fixed: dict[str, Callable[[Any, Any], Number]] = {
            "+": lambda x, y: fixed(x + y, modulus),
            "-": lambda x, y: fixed(x - y, modulus),
            "*": lambda x, y: fixed(x * y, modulus),
            "/": self._fixed_quotient,
            "**": self._fixed_power,
        }
        self.floating: dict[str, Callable[[Any, Any], Number]] = {
            "+": self.processor.add,
            "-": self.processor.subtract,
            "*": self.processor.multiply,
            "/": self.processor.divide,
            "**": self._power,
        }

    def function(self, name: str) -> Callable[[Any], Number]:
        """A function of the library, by its name with or without the last F."""
        if name.removesuffix("F") == "ABS":
            return _absolute
        routine = {
            "SQRT": self._sqrt,
            "EXP": self._exp,
            "LOG": self._log,
            "SIN": self._sin,
            "COS": self._cos,
            "ATAN": self._atan,
        }[name.removesuffix("F")]
        return lambda x: routine(Decimal(x))  # A word of letters counts at its true value.

    def to_fixed(self, value: Decimal) -> int:
        """The conversion that an assignment makes."""
        converted = self.sizes.to_fixed(value)
        if converted != int(value):
            self.note(
                f"ER E9: {plain(value)} is too large for fixed point, and becomes {converted}"
            )
        return converted

    def _fixed_quotient(self, x: int, y: int) -> int:
        if not y:
            self.note(f"ER E8: fixed-point division by zero gives {self.sizes.largest_fixed}")
            return self.sizes.largest_fixed
        size = abs(x) // abs(y)
        return size if (x < 0) == (y < 0) else -size

    def _fixed_power(self, base: int, power: int) -> int:
        largest = self.sizes.largest_fixed
        sign = -1 if base < 0 and power % 2 else 1
        if abs(base) == 1 or power == 0:
            return sign
        if power < 0 and base == 0:
            self.note(f"ER G1: 0**({power}) gives {largest}")
            return largest
        if power < 0:
            self.note(f"ER G2: {base}**({power}) gives 0")
            return 0
        size: int = abs(base) ** min(power, _SURELY_TOO_HIGH)
        if size > largest:
            self.note(f"ER G3: {base}**{power} is too large, and becomes {sign * largest}")
        return sign * min(size, largest)

    def _power(self, base: Decimal, power: Number) -> Decimal:
        if not power:
            return _ONE
        if not base and power < 0:
            return self.processor.divide(_ONE, ZERO)
        if not base:
            return ZERO.copy_sign(base) if isinstance(power, int) else ZERO
        size = Decimal(base).copy_abs()  # A word of letters counts at its true value.
        if isinstance(power, int):
            self.work(abs(power) // _MULTIPLICATIONS_A_STATEMENT)
            result = ibm_library.whole_power(size, power, self.digits)
            return self.processor.fit(result.copy_sign(base) if power % 2 else result)
        if base < 0:
            self.note(f"ER F6: {plain(base)} is negative, so the power is that of {plain(size)}")
        return self._exp(self.processor.multiply(power, self._log(size)))

    def _sqrt(self, x: Decimal) -> Decimal:
        if x < 0:
            self.note(f"ER F6: {plain(x)} is negative, so SQRTF takes its absolute value")
        return self.processor.fit(ibm_library.sqrt(x.copy_abs(), self.digits))

    def _exp(self, x: Decimal) -> Decimal:
        result = ibm_library.exp(x, self.digits)
        if exponent(result) > MAX_EXPONENT:
            self.note(f"ER F4: EXPF of {plain(x)} is too large, and gives the largest number")
            return self.processor.largest
        if exponent(result) < -MAX_EXPONENT:
            self.note(f"ER F5: EXPF of {plain(x)} is too small, and gives zero")
            return ZERO
        return self.processor.fit(result)

    def _log(self, x: Decimal) -> Decimal:
        if not x:
            self.note("ER F2: LOGF of zero gives the largest negative number")
            return self.processor.largest.copy_negate()
        if x < 0:
            self.note(f"ER F3: {plain(x)} is negative, so LOGF takes its absolute value")
        return self.processor.fit(ibm_library.log(x.copy_abs(), self.digits))

    def _sin(self, x: Decimal) -> Decimal:
        if not x:
            return x  # with its sign (golden/ibm/corners/minus-zero)
        if exponent(x) > self.digits:
            return self._too_large_an_angle("SINF", x)
        return self.processor.fit(ibm_library.sin(x, self.digits))

    def _cos(self, x: Decimal) -> Decimal:
        if exponent(x) > self.digits:
            return self._too_large_an_angle("COSF", x)
        return self.processor.fit(ibm_library.cos(x, self.digits))

    def _too_large_an_angle(self, name: str, x: Decimal) -> Decimal:
        self.note(f"ER F1: {name} of {plain(x)} has lost every digit, and gives zero")
        return ZERO

    def _atan(self, x: Decimal) -> Decimal:
        return self.processor.fit(ibm_library.atan(x, self.digits))


def negative(value: Number) -> Number:
    """Only the sign changes, so the negative of a floating-point zero is a negative zero."""
    return -value if isinstance(value, int) else value.copy_negate()


def _absolute(value: Number) -> Number:
    return abs(value) if isinstance(value, int) else value.copy_abs()
