"""A fields: each character is two digits of an ordinary number (golden/ibm/fortran/letters)."""

from decimal import Decimal

from reserve1620.machine.number import Number, Unnormalised, WordSizes, mantissa

CODES = {
    **dict(zip(" .)+$*-/,(=@", (0, 3, 4, 10, 13, 14, 20, 21, 23, 24, 33, 34), strict=True)),
    **{letter: code for code, letter in enumerate("ABCDEFGHI", 41)},
    **{letter: code for code, letter in enumerate("JKLMNOPQR", 51)},
    **{letter: code for code, letter in enumerate("STUVWXYZ", 62)},
    **{digit: code for code, digit in enumerate("0123456789", 70)},
}
"""The two digits that stand for each character in core."""
_CHARACTERS = {f"{code:02d}": character for character, code in CODES.items()}


def read_a(columns: str, is_fixed: bool, sizes: WordSizes) -> Number | None:
    """The word that holds some characters, or None if they do not fit or the machine lacks one."""
    length = sizes.fixed if is_fixed else sizes.mantissa
    if 2 * len(columns) > length or not set(columns.upper()) <= CODES.keys():
        return None
    digits = "".join(f"{CODES[character]:02d}" for character in columns.upper()).ljust(length, "0")
    if is_fixed:
        return int(digits)
    return Unnormalised(f".{digits}") if digits.startswith("0") else Decimal(f".{digits}")


def write_a(value: Number, width: int, sizes: WordSizes) -> str:
    """The characters of a word, whatever its sign and exponent. An unknown code shows as ?."""
    if isinstance(value, int):
        digits = f"{abs(value):0{sizes.fixed}d}"
    else:
        digits = f"{mantissa(value, sizes.mantissa):0{sizes.mantissa}d}"
    pairs = (digits[place : place + 2] for place in range(0, len(digits) - 1, 2))
    return "".join(_CHARACTERS.get(pair, "?") for pair in pairs)[:width].rjust(width)
