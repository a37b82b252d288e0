"""A fields: each character is two digits of an ordinary number (golden/ibm/fortran/letters)."""

from decimal import Decimal

from reserve1620.machine.number import EXACT, MAX_EXPONENT, ZERO, Number, WordSizes, exponent

_CODES = {
    **dict(zip(" .)+$*-/,(=@", (0, 3, 4, 10, 13, 14, 20, 21, 23, 24, 33, 34), strict=True)),
    **{letter: code for code, letter in enumerate("ABCDEFGHI", 41)},
    **{letter: code for code, letter in enumerate("JKLMNOPQR", 51)},
    **{letter: code for code, letter in enumerate("STUVWXYZ", 62)},
    **{digit: code for code, digit in enumerate("0123456789", 70)},
}
_CHARACTERS = {f"{code:02d}": character for character, code in _CODES.items()}


def read_a(columns: str, is_fixed: bool, sizes: WordSizes) -> Number | None:
    """The word for some characters. None if they do not fit it, or the machine lacks one."""
    length = sizes.fixed if is_fixed else sizes.mantissa
    if 2 * len(columns) > length or not set(columns.upper()) <= _CODES.keys():
        return None
    digits = "".join(f"{_CODES[character]:02d}" for character in columns.upper()).ljust(length, "0")
    if is_fixed:
        return int(digits)
    # A word that starts with 0 gets the exponent -99, and is not normalised.
    return Decimal(f".{digits}E{-MAX_EXPONENT if digits[0] == '0' else 0}") or ZERO


def write_a(value: Number, width: int, sizes: WordSizes) -> str:
    """The characters of a word, whatever its sign and exponent. Digits that are none give a ?."""
    if isinstance(value, int):
        digits = f"{abs(value):0{sizes.fixed}d}"
    else:
        digits = mantissa_digits(value, sizes.mantissa)
    pairs = (digits[place : place + 2] for place in range(0, len(digits) - 1, 2))
    return "".join(_CHARACTERS.get(pair, "?") for pair in pairs)[:width].rjust(width)


def mantissa_digits(value: Decimal, length: int) -> str:
    """The digits as core holds them: those of a word that is not normalised start with zeros."""
    power = max(exponent(value), -MAX_EXPONENT)
    return f"{abs(int(value.scaleb(length - power, EXACT))):0{length}d}"
