"""I, F and E fields: what the reader makes of columns, and how the punch fills them.

`formats`, `fields` and `toowide` in golden/ibm/fortran show the usual rules, and the comments name
the programmes of golden/ibm/corners-2 that show the odd ones. `digits` is the length of the
machine's words. A field that is invalid, or that a value does not fit, gives None.
"""

import re
from decimal import Decimal

from reserve1620.machine.letters import CODES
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

# An I field is read from the right, and what stands before a sign is never seen (i-field-sign).
_FIXED = re.compile(
    r"""
    (?: (?P<unseen> .* ) (?P<sign> [+-] ) )?    # the 12 and the - of 12-34
    (?P<whole> [0-9]* )                         # 34
    """,
    re.VERBOSE,
)
# An F or E field is read from the left. Any sign but the first starts an exponent, so 000-12.5
# has one (zero-before-sign).
_FLOATING = re.compile(
    r"""
    (?P<sign> [+-]? )                           # the - of -12.5E+03
    (?P<whole> [0-9]* )                         # 12
    (?P<fraction> \.[0-9]* )?                   # .5
    (?:
        (?P<mark> E[+-]? | [+-] )               # E+, or the E of 1.5E3, or the + of 15+02
        (?P<exponent> .* )                      # 03, or any other text
    )?
    """,
    re.VERBOSE,
)
_EXPONENT_DIGITS = 2
_E_FIELD_FRAME = len("-.E+00")
"""The columns of an E field that hold no digit of the mantissa."""


def _scanned(columns: str) -> str:
    """A field as the machine sees it: from its first character on, every blank is a zero."""
    return columns.lstrip(" ").replace(" ", "0").upper()


def read_i(columns: str, digits: int = FIXED_DIGITS) -> int | None:
    """An I field takes neither a point nor an exponent, and its value must fit a word."""
    found = _FIXED.fullmatch(_scanned(columns))
    if not found or len(found["whole"].lstrip("0")) > digits:
        return None
    return int(f"{found['sign'] or ''}0{found['whole']}")


def read_f(
    columns: str, decimals: int, digits: int = DIGITS, next_column: str = " "
) -> Decimal | None:
    """An F field is an E field that takes no exponent."""
    found = _FLOATING.fullmatch(_scanned(columns))
    return read_e(columns, decimals, digits, next_column) if found and not found["mark"] else None


def read_e(
    columns: str, decimals: int, digits: int = DIGITS, next_column: str = " "
) -> Decimal | None:
    """An E field may have an exponent. `next_column` is the character after the field."""
    text = _scanned(columns)
    if _borrows_a_digit(text, next_column):
        text, decimals = text + next_column, decimals + 1  # "-" before a 3 is -.3 under F10.0.
    found = _FLOATING.fullmatch(text)
    if not found or not set(text) <= CODES.keys():
        return None
    sign, whole, fraction, mark, _ = found.groups("")
    if mark and not (whole or fraction):
        return None
    power = _power(text, mark) if mark else 0
    if not fraction:
        power -= decimals  # With no point on the card, the FORMAT places it.
    value = cut(Decimal(f"{sign}0{whole}{fraction}E{power}"), digits)
    return value if in_range(value) else None


def _borrows_a_digit(text: str, next_column: str) -> bool:
    """After a sign the machine takes one more column, even past the field's end (lone-sign)."""
    return text in ("+", "-") and "0" <= next_column <= "9"


def _power(text: str, mark: str) -> int:
    """An exponent is the second digit of the code in each of the field's last two columns.

    So a point counts as 3, and a sign as 0 (exponent-junk). The E that starts the exponent
    counts as 0 too, since 1.5E3 is 1500. No card of IBM's has an exponent that starts in the last
    column, as in 1.5E; by this rule, the 5 before it is then the exponent's first digit.
    """
    if mark.startswith("E"):
        text = text.replace("E", "0", 1)
    tens, units = (CODES[character] % 10 for character in text[-_EXPONENT_DIGITS:])
    return -(10 * tens + units) if mark.endswith("-") else 10 * tens + units


def surprise(kind: str, columns: str, next_column: str = " ") -> str:
    """Why a valid I, F or E field has not the value that it seems to have. It is "" if it has."""
    text = _scanned(columns)
    if kind == "I":
        found = _FIXED.fullmatch(text)
        is_cut_short = found and (found["unseen"] or "").strip("0")
        return "an I field is read from the right, as far as a sign" if is_cut_short else ""
    if _borrows_a_digit(text, next_column):
        return "a sign alone in a field's last column takes the digit of the next column"
    found = _FLOATING.fullmatch(text)
    if kind == "F" or not found or not found["mark"]:
        return ""
    if found["mark"] in "+-" and not (found["whole"].strip("0") or found["fraction"]):
        return "a sign after a zero starts the exponent"
    if not re.fullmatch("[0+]*[0-9]{1,2}", found["exponent"]) or columns.endswith(" "):
        return "blanks are zeros, and the field's last two columns are taken as the exponent"
    return ""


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
