"""I, F and E fields: what the reader makes of columns, and how the punch fills them.

golden/ibm/fortran/formats shows each rule.
"""

import re
from decimal import Decimal
from functools import cache

from reserve1620.machine.number import DIGITS, EXACT, MAX_EXPONENT, cut, fixed, in_range

_WHOLE = re.compile(r"[+-]?[0-9]*")
_FLOATING = re.compile(r"([+-]?)([0-9]*)(\.[0-9]*)?(?:(?:E([+-]?)|([+-]))([0-9]+))?")


def _blanks_as_zeros(columns: str) -> str:
    return columns.lstrip(" ").replace(" ", "0").upper()


def read_i(columns: str) -> int | None:
    """The value of an I field, or None if it is invalid (the machine then took zero)."""
    text = _blanks_as_zeros(columns)
    if not _WHOLE.fullmatch(text):
        return None
    return fixed(int(text)) if text.lstrip("+-") else 0


def read_f(columns: str, decimals: int) -> Decimal | None:
    """The value of an F field, which takes no exponent, or None if it is invalid."""
    return None if re.search("[Ee+-]", columns.lstrip(" ")[1:]) else read_e(columns, decimals)


def read_e(columns: str, decimals: int) -> Decimal | None:
    """The value of an E field, or None if it is invalid."""
    match = _FLOATING.fullmatch(_blanks_as_zeros(columns))
    if not match:
        return None
    sign, whole, fraction, sign_after_e, sign_alone, power = match.groups("")
    if (power and not (whole or fraction)) or len(power.lstrip("0")) > 2:
        return None
    place = int(f"{sign_after_e}{sign_alone}0{power}") - (0 if fraction else decimals)
    value = cut(Decimal(f"{sign}0{whole}{fraction}E{place}"))
    return value if in_range(value) else None


def write_i(value: int, width: int) -> str:
    """An I field. Here and below, the text is longer than `width` if the value does not fit."""
    return f"{value:{width}d}"


def write_f(value: Decimal, width: int, decimals: int) -> str:
    """An F field: cut, and with a zero before the point only when nothing else is left."""
    scaled = int(value.scaleb(decimals, EXACT))
    digits = str(abs(scaled)).zfill(decimals + (scaled == 0 and width > decimals + 1))
    point = len(digits) - decimals
    sign = "-" if scaled < 0 else ""
    return f"{sign}{digits[:point]}.{digits[point:]}".rjust(width)


def write_e(value: Decimal, width: int, decimals: int) -> str:
    """An E field: min(8, width - 6) of a number's eight digits, `decimals` after the point."""
    if width < 7:
        return write_e(value, 7, decimals)
    point = (width - 6 if width < 14 else DIGITS) - decimals
    if point < 0:
        point = 0
    if value:
        digits, _, power = f"{value:+.7e}".partition("e")
        digits, tail = digits[1] + digits[3:], _exponent_text(power, point)
    else:
        digits, tail = "0" * DIGITS, f"E-{MAX_EXPONENT}"
    sign = "-" if value.is_signed() else ""
    return f"{sign}{digits[:point]}.{digits[point : width - 6]}{tail}".rjust(width)


@cache
def _exponent_text(power_of_first_digit: str, digits_before_point: int) -> str:
    return f"E{int(power_of_first_digit) + 1 - digits_before_point:+03d}"
