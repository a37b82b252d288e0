"""The arithmetic of `number`, on whole numpy columns and in integers alone.

A number is held in one int64 *word*: two digits for the exponent plus 99, then the eight
digits of the mantissa, with the number's sign. Words therefore sort as their values do.
"""

from collections.abc import Iterable
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from reserve1620.machine.number import DIGITS, EXACT, MAX_EXPONENT, Indicators, exponent, mantissa

Words = NDArray[np.int64]

_BASE: int = 10**DIGITS
_LARGEST = (2 * MAX_EXPONENT + 1) * _BASE - 1
_MINUS_ZERO = -1  # Underflow keeps the sign, and int64 has only one zero.
_POWERS: Words = 10 ** np.arange(DIGITS + 1, dtype=np.int64)


def to_words(values: Iterable[Decimal]) -> Words:
    """Values as the card reader stores them: digits past the eighth are dropped."""
    return np.array([_word(value) for value in values], dtype=np.int64)


def _word(value: Decimal) -> int:
    magnitude = (exponent(value) + MAX_EXPONENT) * _BASE + mantissa(value)
    return (-magnitude or _MINUS_ZERO) if value.is_signed() else magnitude


def to_decimals(words: Words) -> list[Decimal]:
    """The exact value of each word."""
    exponents, mantissas = _split(np.abs(words))
    places = exponents - (MAX_EXPONENT + DIGITS)
    values = list(map(EXACT.scaleb, mantissas.tolist(), np.where(mantissas, places, 0).tolist()))
    for row in np.flatnonzero(words < 0).tolist():
        values[row] = values[row].copy_negate()
    return values


def _split(magnitudes: Words) -> tuple[Words, Words]:
    exponents = magnitudes // _BASE
    mantissas = magnitudes - exponents * _BASE
    mantissas[mantissas == -_MINUS_ZERO] = 0
    return exponents, mantissas


class ColumnProcessor(Indicators):
    """Floating-point arithmetic on columns of words."""

    def sign(self, x: Words) -> Words:
        return np.where(x == _MINUS_ZERO, 0, np.sign(x))

    def add(self, x: Words, y: Words) -> Words:
        size_x, size_y = np.abs(x), np.abs(y)
        exponents, larger = _split(np.maximum(size_x, size_y))
        smaller_exponents, smaller = _split(np.minimum(size_x, size_y))
        # No guard digit: what is shifted off the end is lost before the addition.
        smaller //= _POWERS.take(exponents - smaller_exponents, mode="clip")
        signs_differ = (x ^ y) < 0
        total = larger + np.negative(smaller, out=smaller, where=signs_differ)
        carry = total >= _BASE
        np.floor_divide(total, 10, out=total, where=carry)  # A carry drops the last digit.
        exponents += carry
        if signs_differ.any():  # Leading zeros are shifted out, and zeros come in.
            zeros = DIGITS - _POWERS.searchsorted(total, side="right")
            total *= _POWERS[zeros]
            exponents -= zeros
        return self._join(x + y < 0, exponents, total)

    def subtract(self, x: Words, y: Words) -> Words:
        return self.add(x, -y)

    def multiply(self, x: Words, y: Words) -> Words:
        exponents_x, mantissas_x = _split(np.abs(x))
        exponents_y, mantissas_y = _split(np.abs(y))
        product = mantissas_x * mantissas_y  # 15 or 16 digits, so it fits an int64
        short = product < _BASE * _BASE // 10
        mantissas = np.where(short, product * 10, product) // _BASE
        return self._join((x ^ y) < 0, exponents_x + exponents_y - MAX_EXPONENT - short, mantissas)

    def _join(self, negative: NDArray[np.bool_], exponents: Words, mantissas: Words) -> Words:
        magnitudes: Words = (exponents * _BASE + mantissas) * (mantissas != 0)
        if magnitudes.size and (magnitudes.min() < 0 or magnitudes.max() > _LARGEST):
            under = magnitudes < 0
            self.underflows += int(under.sum())
            self.overflows += int((magnitudes > _LARGEST).sum())
            magnitudes = np.where(under, negative * -_MINUS_ZERO, np.minimum(magnitudes, _LARGEST))
        np.negative(magnitudes, out=magnitudes, where=negative)
        return magnitudes
