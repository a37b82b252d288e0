"""IBM's own approximations at eight digits, step for step (golden/ibm/fortran/functions).

Each takes an argument that is no fault, and the caller cuts the result to eight digits.
"""

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_DOWN, Context, Decimal, localcontext
from functools import wraps

from reserve1620.machine.number import MAX_EXPONENT, exponent, mantissa

_EXACT = Context(prec=130, rounding=ROUND_DOWN, Emin=MIN_EMIN, Emax=MAX_EMAX)
_PLACES = {places: Decimal(f"1E-{places}") for places in range(8, 12)}
_ONE, _NEGLIGIBLE = Decimal(1), Decimal("1E-8")
_QUARTER_TURN, _HALF_TURN, _TURN = map(Decimal, ("1.570796326", "3.141592653", "6.283185307"))
_LOGS_OF_TWO = tuple(map(Decimal, ("0", ".6931471805", "1.3862943611", "2.0794415416")))
_ODD = range(15, 1, -2)


def _cut(value: Decimal, places: int) -> Decimal:
    return value.quantize(_PLACES[places])


def _exactly(function: Callable[[Decimal], Decimal]) -> Callable[[Decimal], Decimal]:
    """Within the function, no digit is lost but by `_cut`."""

    @wraps(function)
    def work(x: Decimal) -> Decimal:
        with localcontext(_EXACT):
            return function(x)

    return work


@_exactly
def exp(x: Decimal) -> Decimal:
    """A power of ten, times some powers of 10^.34, times a series for what is left."""
    tens = _cut(abs(x) * Decimal(".4342944819"), 10)
    if tens < _NEGLIGIBLE:
        return _ONE
    whole, fraction = divmod(tens, 1)
    if whole >= MAX_EXPONENT:
        return Decimal("1E-200" if x < 0 else "1E+200")
    steps, fraction = divmod(fraction, Decimal(".34"))
    rest = _cut(fraction * Decimal("2.302585092"), 11)
    total, term, n = _ONE, _ONE, 1
    while term := _cut(_cut(term * rest, 11) / n, 11):
        total, n = total + term, n + 1
    total = _cut(total, 9)
    for _ in range(int(steps)):
        total = _cut(total * Decimal("2.187761623"), 9)
    return _cut(1 / total, 8).scaleb(-whole) if x < 0 else total.scaleb(whole)


@_exactly
def log(x: Decimal) -> Decimal:
    """The mantissa is doubled up to a half or more, and then takes the series of artanh."""
    fraction, doublings = x.scaleb(-exponent(x)), 0
    while 2 * fraction < 1:
        fraction, doublings = 2 * fraction, doublings + 1
    z = _cut((1 - fraction) / (1 + fraction), 10)
    square, tail = _cut(z * z, 10), Decimal(0)
    for odd in _ODD:
        tail = _cut((tail + _cut(_ONE / odd, 10)) * square, 10)
    series = 2 * z + _cut(2 * z * tail, 10)
    result = exponent(x) * Decimal("2.3025850929") - _LOGS_OF_TWO[doublings] - series
    return result if abs(result) >= _NEGLIGIBLE else Decimal(0)


@_exactly
def sin(x: Decimal) -> Decimal:
    return x if exponent(x) <= -4 else _sine(_cut(abs(x), 9), -1 if x < 0 else 1)


@_exactly
def cos(x: Decimal) -> Decimal:
    return _sine(_cut(abs(x), 9) + _QUARTER_TURN, 1)


def _sine(angle: Decimal, sign: int) -> Decimal:
    """The angle is brought within a quarter turn of the peak, where the cosine's series serves."""
    angle = (angle % _TURN - _TURN if angle % _TURN or not angle else 0) + _HALF_TURN
    if angle >= 0:
        angle, sign = -angle, -sign
    square = _cut((angle + _QUARTER_TURN) ** 2, 9)
    total, term, n = _ONE, _ONE, 2
    while term := -_cut(_cut(term * square, 9) / (n * (n - 1)), 9):
        total, n = total + term, n + 2
    return sign * _cut(total, 8)


@_exactly
def atan(x: Decimal) -> Decimal:
    """A series, about 0 or about .6, for the argument or its reciprocal."""
    if exponent(x) < -3:
        return x
    is_large = exponent(x) > 0
    y = _cut(1 / abs(x) if is_large else abs(x), 8)
    if is_shifted := y >= Decimal(".29"):
        y = _cut((y - Decimal(".6")) / (1 + Decimal(".6") * y), 8)
    square, tail = _cut(y * y, 8), Decimal(0)
    for odd in _ODD:
        tail = _cut((_cut(_ONE / odd, 9) - tail) * square, 9)
    size = _cut(abs((1 - tail) * y), 10)
    angle, tenth_decimal = _cut(size, 9).copy_sign(y), size - _cut(size, 9)
    if is_shifted:
        angle += Decimal(".540419500")
    if is_large:
        angle = _QUARTER_TURN - angle
    return (angle + tenth_decimal).copy_sign(x)


def whole_power(base: Decimal, power: int) -> Decimal:
    """For a base above zero: one multiplication after another, in ten digits."""
    digits, scale = 100 * mantissa(base), exponent(base)
    if power < 0:
        digits, scale = _normalised(10**18 // digits, 2 - scale)
    product, product_scale = digits, scale
    for _ in range(abs(power) - 1):
        product, product_scale = _normalised(product * digits // 10**10, product_scale + scale)
        if abs(product_scale) > 2 * MAX_EXPONENT:
            break
    return Decimal(f".{product}E{product_scale}")


def _normalised(ten_digits: int, scale: int) -> tuple[int, int]:
    return (ten_digits, scale) if ten_digits >= 10**9 else (10 * ten_digits, scale - 1)
