"""Library functions and powers: the true value, which the caller cuts to eight digits.

IBM's routines were approximations, so their last digit can differ from these.
"""

import math
from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from reserve1620.errors import InputError
from reserve1620.machine.number import FIXED_MODULUS, plain

_TRUE = Context(prec=30, Emin=MIN_EMIN, Emax=MAX_EMAX)
_OUT_OF_RANGE = Decimal(1000)  # e to this power overflows, and to its negative underflows


def _sqrt(x: Decimal) -> Decimal:
    if x < 0:
        raise InputError(f"SQRTF of the negative number {plain(x)}")
    return _TRUE.sqrt(x)


def _log(x: Decimal) -> Decimal:
    if x <= 0:
        raise InputError(f"LOGF of {plain(x)}, which is not above zero")
    return _TRUE.ln(x)


def _exp(x: Decimal) -> Decimal:
    return _TRUE.exp(max(min(x, _OUT_OF_RANGE), _OUT_OF_RANGE.copy_negate()))


def _in_doubles(function: Callable[[float], float]) -> Callable[[Decimal], Decimal]:
    """`decimal` has no trigonometry, and a double has eight digits to spare."""
    return lambda x: Decimal(repr(function(float(x))))


_FUNCTIONS: dict[str, Callable[[Decimal], Decimal]] = {
    "SQRT": _sqrt,
    "EXP": _exp,
    "LOG": _log,
    "SIN": _in_doubles(math.sin),
    "COS": _in_doubles(math.cos),
    "ATAN": _in_doubles(math.atan),
    "ABS": Decimal.copy_abs,
}
LIBRARY = {name + ending: function for name, function in _FUNCTIONS.items() for ending in ("F", "")}


def floating_power(base: Decimal, power: int | Decimal) -> Decimal:
    if not power:
        return Decimal(1)
    if not base and power < 0:
        raise InputError("zero is raised to a negative power")
    if base < 0 and isinstance(power, Decimal):
        problem = f"the negative number {plain(base)} is raised to a floating-point power"
        raise InputError(problem, fix="use a fixed-point power, as in X**2")
    if base and isinstance(power, Decimal):
        logarithm = _TRUE.multiply(power, _TRUE.ln(base))
        if logarithm.copy_abs() > _OUT_OF_RANGE:
            return _exp(logarithm)
    return _TRUE.power(base, power)


def fixed_power(base: int, power: int) -> int:
    if power < 0 and not base:
        raise InputError("zero is raised to a negative power")
    size = pow(abs(base), power, FIXED_MODULUS) if power >= 0 else int(abs(base) == 1)
    return -size if base < 0 and power % 2 else size


def fixed_quotient(x: int, y: int) -> int:
    """Cut toward zero."""
    if not y:
        raise InputError("fixed-point division by zero")
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)
