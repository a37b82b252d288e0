"""IBM's own approximations, step for step, for a mantissa of any length.

golden/ibm/fortran/functions shows them at eight digits, and golden/ibm/corners at other lengths.
Each takes an argument that is no fault, and the caller cuts the result to the mantissa's length.
"""

import math
from decimal import MAX_EMAX, MIN_EMIN, ROUND_DOWN, Context, Decimal, localcontext

from reserve1620.machine.number import MAX_EXPONENT, ZERO, exponent, mantissa

_WIDE = Context(prec=130, rounding=ROUND_DOWN, Emin=MIN_EMIN, Emax=MAX_EMAX)
"""It holds 99 digits before the point and 31 after it, so that only `_cut` loses any."""
_ONE = Decimal(1)
_OUT_OF_RANGE = 2 * MAX_EXPONENT
"""An exponent so far out that no later step can bring it back."""

# IBM stored these four rounded, to just as many decimals as the longest mantissa needs.
_TURN = Decimal("6.28318530717958647692528676656")
_HALF_TURN = Decimal("3.14159265358979323846264338328")
_QUARTER_TURN = Decimal("1.57079632679489661923132169164")
_LOG10_OF_E = Decimal(".434294481903251827651128918917")
# These are the true values, cut.
_LN_10 = Decimal("2.3025850929940456840179914546843642")
_LN_2 = Decimal(".6931471805599453094172321214581765")
_EXP_STEP, _TEN_TO_THE_STEP = Decimal(".34"), Decimal("2.1877616239495525622261149163841873")
_ATAN_CENTRE, _ATAN_OF_CENTRE = Decimal(".6"), Decimal(".5404195002705841554435783646085999")
_ATAN_FAR_FROM_ZERO = Decimal(".29")
"""From here up, the series about .6 converges faster than the series about 0."""


def _cut(value: Decimal, decimals: int) -> Decimal:
    return value.quantize(_ONE.scaleb(-decimals))


def _odd_numbers(digits: int) -> range:
    """The divisors of the series of LOGF and ATANF: 15, 13, ..., 3 for eight digits."""
    return range(2 * digits - 1, 1, -2)


def sqrt(x: Decimal, digits: int) -> Decimal:
    """The true root. `Decimal.sqrt` rounds, so it is given too many digits for that to show."""
    with localcontext(_WIDE, prec=2 * digits + 5):
        return x.sqrt()


def exp(x: Decimal, digits: int) -> Decimal:
    """A power of ten, times some powers of 10^.34, times a series for what is left."""
    with localcontext(_WIDE):
        tens = _cut(abs(x) * _cut(_LOG10_OF_E, digits + 2), digits + 2)
        if not _cut(tens, digits):
            return _ONE
        whole, fraction = divmod(tens, 1)
        if whole >= MAX_EXPONENT:
            return _ONE.scaleb(-_OUT_OF_RANGE if x < 0 else _OUT_OF_RANGE)
        steps, fraction = divmod(fraction, _EXP_STEP)
        rest = _cut(fraction * _cut(_LN_10, digits + 1), digits + 3)
        total, term, n = _ONE, _ONE, 1
        while term := _cut(_cut(term * rest, digits + 3) / n, digits + 3):
            total += term
            n += 1
        total = _cut(total, digits + 1)
        for _ in range(int(steps)):
            total = _cut(total * _cut(_TEN_TO_THE_STEP, digits + 1), digits + 1)
        return _cut(1 / total, digits).scaleb(-whole) if x < 0 else total.scaleb(whole)


def log(x: Decimal, digits: int) -> Decimal:
    """The mantissa is doubled up to a half or more, and then takes the series of artanh."""
    decimals = digits + 2
    with localcontext(_WIDE):
        fraction, doublings = x.scaleb(-exponent(x)), 0
        while 2 * fraction < 1:
            fraction *= 2
            doublings += 1
        z = _cut((1 - fraction) / (1 + fraction), decimals)
        square, tail = _cut(z * z, decimals), ZERO
        for odd in _odd_numbers(digits):
            tail = _cut((tail + _cut(_ONE / odd, decimals)) * square, decimals)
        series = 2 * z + _cut(2 * z * tail, decimals)
        result = exponent(x) * _cut(_LN_10, decimals) - _cut(doublings * _LN_2, decimals) - series
        return result if _cut(result, digits) else ZERO


def sin(x: Decimal, digits: int) -> Decimal:
    """A small angle is its own sine."""
    if exponent(x) <= -(digits // 2):
        return x
    with localcontext(_WIDE):
        return _sine(_cut(abs(x), digits + 1), -1 if x < 0 else 1, digits)


def cos(x: Decimal, digits: int) -> Decimal:
    """The sine of an angle that is a quarter turn further on."""
    with localcontext(_WIDE):
        return _sine(_cut(abs(x), digits + 1) + _cut(_QUARTER_TURN, digits + 1), 1, digits)


def _sine(angle: Decimal, sign: int, digits: int) -> Decimal:
    """The angle is brought within a quarter turn of the peak, where the cosine's series serves."""
    decimals = digits + 1
    turn = _cut(_TURN, decimals)
    # A whole turn is taken off once, and then again until the angle is zero or less.
    angle -= turn * max(1, math.ceil(angle / turn))
    angle += _cut(_HALF_TURN, decimals)
    if angle >= 0:
        angle, sign = -angle, -sign
    square = _cut((angle + _cut(_QUARTER_TURN, decimals)) ** 2, decimals)
    total, term, n = _ONE, _ONE, 2
    while term := -_cut(_cut(term * square, decimals) / (n * (n - 1)), decimals):
        total += term
        n += 2
    return sign * _cut(total, digits)


def atan(x: Decimal, digits: int) -> Decimal:
    """A series about 0 or about .6, for the argument or for its reciprocal."""
    if exponent(x) <= -((digits + 1) // 2):
        return x
    decimals = digits + 1
    with localcontext(_WIDE):
        is_large = exponent(x) > 0
        y = _cut(1 / abs(x) if is_large else abs(x), digits)
        is_shifted = y >= _ATAN_FAR_FROM_ZERO
        if is_shifted:
            y = _cut((y - _ATAN_CENTRE) / (1 + _ATAN_CENTRE * y), digits)
        square, tail = _cut(y * y, digits), ZERO
        for odd in _odd_numbers(digits):
            tail = _cut((_cut(_ONE / odd, decimals) - tail) * square, decimals)
        size = _cut(abs((1 - tail) * y), decimals + 1)
        # The last decimal takes no part in the sums below, and is put back on the end after them.
        last_decimal = size - _cut(size, decimals)
        angle = _cut(size, decimals).copy_sign(y)
        if is_shifted:
            angle += _cut(_ATAN_OF_CENTRE, decimals)
        if is_large:
            angle = _cut(_QUARTER_TURN, decimals) - angle
        return (angle + last_decimal).copy_sign(x)


def whole_power(base: Decimal, power: int, digits: int) -> Decimal:
    """One multiplication after another, with two extra digits. The base is above zero."""
    length = digits + 2
    unit = 10**length

    def normalised(product: int, scale: int) -> tuple[int, int]:
        return (product, scale) if 10 * product >= unit else (10 * product, scale - 1)

    factor, factor_scale = mantissa(base, length), exponent(base)
    if power < 0:
        factor, factor_scale = normalised(10 ** (2 * digits + 2) // factor, 2 - factor_scale)
    product, scale = factor, factor_scale
    for _ in range(abs(power) - 1):
        product, scale = normalised(product * factor // unit, scale + factor_scale)
        if abs(scale) > _OUT_OF_RANGE:
            break
    return Decimal(f".{product}E{scale}")
