"""I, F and E fields: what the reader makes of columns, and how the punch fills them.

`formats`, `fields` and `toowide` in golden/ibm/fortran show each rule. `digits` is the length
of the machine's words. A field that is invalid, or that a value does not fit, gives None.
"""

import re
from decimal import Decimal

from reserve1620.machine.number import (
    DIGITS,
    EXACT,
    FIXED_DIGITS,
    MAX_EXPONENT,
    cut,
    exponent,
    in_range,
    looks_like_zero,
    mantissa,
)

# Blanks have become zeros before this pattern sees a field.
_NUMBER = re.compile(
    r"""
    (?: 0* (?P<sign> [+-] ) )?              # -12, and also 00-12
    (?P<whole> [0-9]* )                     # 12
    (?P<fraction> \.[0-9]* )?               # .5
    (?:
        (?: E? (?P<exponent_sign> [+-] )    # the E- of 1.5E-3, or the + of 15+02
          | E (?: 0+ [+-] )?                # the E of 1.5E3; after a blank, a sign is lost
        )
        (?P<exponent> [0-9]+ )
    )?
    """,
    re.VERBOSE,
)
_EXPONENT_DIGITS = 2
_E_FIELD_FRAME = len("-.E+00")
"""The columns of an E field that hold no digit of the mantissa."""


def _parts(columns: str) -> dict[str, str] | None:
    """The named parts of `_NUMBER`. A part that the field lacks is empty."""
    found = _NUMBER.fullmatch(columns.lstrip(" ").replace(" ", "0").upper())
    return found.groupdict("") if found else None


def read_i(columns: str, digits: int = FIXED_DIGITS) -> int | None:
    """An I field takes neither a point nor an exponent, and its value must fit a word."""
    parts = _parts(columns)
    if not parts or parts["fraction"] or parts["exponent"]:
        return None
    significant = parts["whole"].lstrip("0")
    return int(f"{parts['sign']}0{significant}") if len(significant) <= digits else None


def read_f(columns: str, decimals: int, digits: int = DIGITS) -> Decimal | None:
    """An F field takes no exponent."""
    parts = _parts(columns)
    if not parts or parts["exponent"]:
        return None
    return _floating(parts, decimals, digits)


def read_e(columns: str, decimals: int, digits: int = DIGITS) -> Decimal | None:
    """An E field may have an exponent, of which only the last two digits are read."""
    parts = _parts(columns)
    if not parts or (parts["exponent"] and not (parts["whole"] or parts["fraction"])):
        return None
    return _floating(parts, decimals, digits)


def _floating(parts: dict[str, str], decimals: int, digits: int) -> Decimal | None:
    power = int(f"{parts['exponent_sign']}0{parts['exponent'][-_EXPONENT_DIGITS:]}")
    if not parts["fraction"]:
        power -= decimals  # With no point on the card, the FORMAT places it.
    value = cut(Decimal(f"{parts['sign']}0{parts['whole']}{parts['fraction']}E{power}"), digits)
    return value if in_range(value) else None


def exponent_is_misread(columns: str) -> bool:
    """Whether an E field loses a part of its exponent, as 1.5E+102 and 1.5E - 2 do."""
    parts = _parts(columns)
    if not parts or not parts["exponent"]:
        return False
    loses_a_minus = "-" in columns.upper().partition("E")[2] and not parts["exponent_sign"]
    return loses_a_minus or len(parts["exponent"].lstrip("0")) > _EXPONENT_DIGITS


def write_i(value: int, width: int) -> str | None:
    """An I field keeps no place for the sign of a positive number."""
    text = f"{value:{width}d}"
    return text if len(text) == width else None


def write_f(value: Decimal, width: int, decimals: int, digits: int = DIGITS) -> str | None:
    """An F field keeps a place for the sign. A 0 stands before the point only in 0.000."""
    decimals = min(decimals, digits)
    if max(exponent(value), 0) + decimals + len("-.") > width:
        return None
    scaled = int(value.scaleb(decimals, EXACT))
    sign = "-" if scaled < 0 else ""
    shown = str(abs(scaled)).zfill(decimals if scaled else decimals + 1)
    point = len(shown) - decimals
    return f"{sign}{shown[:point]}.{shown[point:]}".rjust(width)


def write_e(value: Decimal, width: int, decimals: int, digits: int = DIGITS) -> str | None:
    """An E field shows as many digits as it has room for, `decimals` of them after the point."""
    count = min(digits, width - _E_FIELD_FRAME)
    point = count - min(decimals, digits)
    power = -MAX_EXPONENT if looks_like_zero(value) else exponent(value) - point
    if point < 0 or power < -MAX_EXPONENT:
        return None
    sign = "-" if value.is_signed() else ""
    shown = f"{mantissa(value, digits):0{digits}d}"
    tail = "-00" if power == 0 and count < digits else f"{power:+03d}"
    return f"{sign}{shown[:point]}.{shown[point:count]}E{tail}".rjust(width)
