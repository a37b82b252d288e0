"""The operators and the library. After a fault the machine typed its code, and went on."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from reserve1620.errors import Notify
from reserve1620.fortran import ibm_library, true_values
from reserve1620.machine.number import (
    DIGITS,
    MAX_EXPONENT,
    ZERO,
    Number,
    Processor,
    WordSizes,
    exponent,
    fixed,
    plain,
)

_NAMES = ("SQRT", "EXP", "LOG", "SIN", "COS", "ATAN", "ABS")
LIBRARY = tuple(name + ending for name in _NAMES for ending in ("F", ""))
_ONE = Decimal(1)
_MULTIPLICATIONS_A_STATEMENT = 32


class Operations:
    """`work` is told of a long power, which counts against the limit on statements."""

    def __init__(self, sizes: WordSizes, note: Notify, work: Callable[[int], None]) -> None:
        self.sizes, self.note, self.work = sizes, note, work
        self.processor = processor = Processor(sizes.mantissa)
        self._routines = ibm_library if sizes.mantissa == DIGITS else true_values
        self.approximated: set[str] = set()
        """The routines that gave the true value, because IBM's digits are not known."""
        modulus = sizes.largest_fixed + 1
        self.fixed: dict[str, Callable[[Any, Any], Number]] = {
            "+": lambda x, y: fixed(x + y, modulus),
            "-": lambda x, y: fixed(x - y, modulus),
            "*": lambda x, y: fixed(x * y, modulus),
            "/": self._fixed_quotient,
            "**": self._fixed_power,
        }
        self.floating: dict[str, Callable[[Any, Any], Number]] = {
            "+": processor.add,
            "-": processor.subtract,
            "*": processor.multiply,
            "/": processor.divide,
            "**": self._power,
        }

    def function(self, name: str) -> Callable[[Decimal], Decimal]:
        functions = (
            self._sqrt,
            self._exp,
            self._log,
            self._sin,
            self._cos,
            self._atan,
            Decimal.copy_abs,
        )
        return functions[_NAMES.index(name.removesuffix("F"))]

    def to_fixed(self, value: Decimal) -> int:
        found = self.sizes.to_fixed(value)
        if found != int(value):
            self.note(f"ER E9: {plain(value)} is too large for fixed point, and becomes {found}")
        return found

    def _fixed_quotient(self, x: int, y: int) -> int:
        if not y:
            self.note(f"ER E8: fixed-point division by zero gives {self.sizes.largest_fixed}")
            return self.sizes.largest_fixed
        return abs(x) // abs(y) if (x < 0) == (y < 0) else -(abs(x) // abs(y))

    def _fixed_power(self, base: int, power: int) -> int:
        largest, sign = self.sizes.largest_fixed, -1 if base < 0 and power % 2 else 1
        if abs(base) == 1 or not power:
            return sign
        if power < 0:
            self.note(
                f"ER G2: {base}**({power}) gives 0"
                if base
                else f"ER G1: 0**({power}) gives {largest}"
            )
            return 0 if base else largest
        size: int = abs(base) ** min(power, 40)  # 2**40 has more than ten digits
        if size > largest:
            self.note(f"ER G3: {base}**{power} is too large, and becomes {sign * largest}")
        return sign * min(size, largest)

    def _power(self, base: Decimal, power: Number) -> Decimal:
        if not power:
            return _ONE
        if not base:
            return self.processor.divide(_ONE, ZERO) if power < 0 else ZERO
        size = base.copy_abs()
        if isinstance(power, Decimal) and base < 0:
            self.note(f"ER F6: {plain(base)} is negative, so the power is that of {plain(size)}")
        if self._routines is true_values:
            self.approximated.add("**")
            result = true_values.power(size, power)
        elif isinstance(power, Decimal):
            return self._exp(self.processor.multiply(power, self._log(size)))
        else:
            self.work(abs(power) // _MULTIPLICATIONS_A_STATEMENT)
            result = ibm_library.whole_power(size, power)
        is_negative = base < 0 and isinstance(power, int) and power % 2
        return self.processor.fit(result.copy_negate() if is_negative else result)

    def _routine(self, name: str, x: Decimal) -> Decimal:
        if self._routines is true_values:
            self.approximated.add(f"{name.upper()}F")
        result: Decimal = getattr(self._routines, name)(x)
        return result

    def _sqrt(self, x: Decimal) -> Decimal:
        if x < 0:
            self.note(f"ER F6: SQRTF of the negative number {plain(x)} is that of its size")
        return self.processor.fit(x.copy_abs().sqrt(self.processor.twice_as_long))

    def _exp(self, x: Decimal) -> Decimal:
        result = self._routine("exp", x)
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
            self.note(f"ER F3: LOGF of the negative number {plain(x)} is that of its size")
        return self.processor.fit(self._routine("log", x.copy_abs()))

    def _sin(self, x: Decimal, name: str = "sin") -> Decimal:
        if exponent(x) > self.sizes.mantissa:
            self.note(f"ER F1: {name.upper()}F of {plain(x)} has lost every digit, and gives zero")
            return ZERO
        return self.processor.fit(self._routine(name, x))

    def _cos(self, x: Decimal) -> Decimal:
        return self._sin(x, "cos")

    def _atan(self, x: Decimal) -> Decimal:
        return self.processor.fit(self._routine("atan", x))
