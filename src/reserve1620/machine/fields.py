"""I, F and E fields: what the reader makes of columns, and how the punch fills them.

`formats`, `fields` and `toowide` in golden/ibm/fortran show each rule. `digits` is the length
of the machine's words. A field that is invalid, or that a value does not fit, gives None.
"""

import re
from decimal import Decimal

from reserve1620.machine.letters import mantissa_digits
from reserve1620.machine.number import (
    DIGITS,
    EXACT,
    FIXED_DIGITS,
    MAX_EXPONENT,
    cut,
    exponent,
    in_range,
)

_WHOLE = re.compile(r"[+-]?[0-9]*")
_FLOATING = re.compile(r"([+-]?)([0-9]*)(\.[0-9]*)?(?:(?:E([+-]?)|([+-]))([0-9]+))?")


def _blanks_as_zeros(columns: str) -> str:
    return columns.lstrip(" ").replace(" ", "0").upper()


def read_i(columns: str, digits: int = FIXED_DIGITS) -> int | None:
    text = _blanks_as_zeros(columns)
    if not _WHOLE.fullmatch(text) or len(text.lstrip("+-0")) > digits:
        return None
    return int(text) if text.lstrip("+-") else 0


def read_f(columns: str, decimals: int, digits: int = DIGITS) -> Decimal | None:
    """An F field takes no exponent."""
    has_exponent = re.search("[Ee+-]", columns.lstrip(" ")[1:])
    return None if has_exponent else read_e(columns, decimals, digits)


def read_e(columns: str, decimals: int, digits: int = DIGITS) -> Decimal | None:
    """Only the last two digits of an exponent are read."""
    match = _FLOATING.fullmatch(_blanks_as_zeros(columns))
    if not match:
        return None
    sign, whole, fraction, sign_after_e, sign_alone, power = match.groups("")
    if power and not (whole or fraction):
        return None
    place = int(f"{sign_after_e}{sign_alone}0{power[-2:]}") - (0 if fraction else decimals)
    value = cut(Decimal(f"{sign}0{whole}{fraction}E{place}"), digits)
    return value if in_range(value) else None


def write_i(value: int, width: int) -> str | None:
    text = f"{value:{width}d}"
    return text if len(text) == width else None


def write_f(value: Decimal, width: int, decimals: int, digits: int = DIGITS) -> str | None:
    """Cut, with a place kept for the sign, and a zero before the point if nothing else is left."""
    decimals = min(decimals, digits)
    if max(exponent(value), 0) + decimals + 2 > width:
        return None
    scaled = int(value.scaleb(decimals, EXACT))
    shown = str(abs(scaled)).zfill(decimals if scaled else decimals + 1)
    point, sign = len(shown) - decimals, "-" if scaled < 0 else ""
    return f"{sign}{shown[:point]}.{shown[point:]}".rjust(width)


def write_e(value: Decimal, width: int, decimals: int, digits: int = DIGITS) -> str | None:
    """As many digits as there is room for, with `decimals` of them after the point."""
    count = min(digits, width - 6)
    point = count - min(decimals, digits)
    power = max(exponent(value), -MAX_EXPONENT) - point if value else -MAX_EXPONENT
    if point < 0 or power < -MAX_EXPONENT:
        return None
    shown, sign = mantissa_digits(value, digits), "-" if value.is_signed() else ""
    tail = "-00" if power == 0 and count < digits else f"{power:+03d}"
    return f"{sign}{shown[:point]}.{shown[point:count]}E{tail}".rjust(width)
