"""The library at any precision but eight digits, where IBM's rules are not known: true values."""

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from functools import cache

_WORKING = Context(prec=80, Emin=MIN_EMIN, Emax=MAX_EMAX)
_KEPT = Context(prec=60, Emin=MIN_EMIN, Emax=MAX_EMAX)
_OUT_OF_RANGE = Decimal(1000)  # e to this power overflows, and to its negative underflows


def _worked(function: Callable[[Decimal], Decimal]) -> Callable[[Decimal], Decimal]:
    def work(x: Decimal) -> Decimal:
        with localcontext(_WORKING):
            return function(x)

    return work


def _series(first: Decimal, ratio: Callable[[int], Decimal]) -> Decimal:
    """The sum of terms, each of which is the last times `ratio(2)`, `ratio(4)` and so on."""
    total, term, n = first, first, 2
    while total != (total := total + (term := term * ratio(n))):
        n += 2
    return total


def _atan(x: Decimal) -> Decimal:
    for _ in range(3):  # Each halves the angle, so that the series is short.
        x /= 1 + (1 + x * x).sqrt()
    return 8 * _series(x, lambda n: -x * x * (n - 1) / (n + 1))


@cache
def _full_turn() -> Decimal:
    return 8 * _atan(Decimal(1))


def _sin(x: Decimal) -> Decimal:
    x = x.remainder_near(_full_turn())
    return _series(x, lambda n: -x * x / (n * (n + 1)))


def _cos(x: Decimal) -> Decimal:
    x = x.remainder_near(_full_turn())
    return _series(Decimal(1), lambda n: -x * x / (n * (n - 1)))


def exp(x: Decimal) -> Decimal:
    return _WORKING.exp(max(min(x, _OUT_OF_RANGE), -_OUT_OF_RANGE))


def power(base: Decimal, exponent: Decimal | int) -> Decimal:
    """For a base above zero. Rounding off the last digits keeps 4.**.5 from being cut to 1.99."""
    logarithm = _WORKING.multiply(exponent, _WORKING.ln(base))
    if logarithm.copy_abs() > _OUT_OF_RANGE:
        return exp(logarithm)
    return _KEPT.plus(_WORKING.power(base, exponent))


log = _WORKING.ln
sin, cos, atan = _worked(_sin), _worked(_cos), _worked(_atan)
