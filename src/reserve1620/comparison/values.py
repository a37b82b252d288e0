"""A printed number, the characters that a scan mistakes for its own, and when two agree."""

import re
from decimal import Decimal
from typing import NamedTuple

from reserve1620.machine.number import DIGITS, EXACT, exponent, plain, rounded
from reserve1620.results import card_number

# No digit is here: a digit is never a look-alike of another digit.
_RESEMBLES = {
    "0": "OoQD@©®°Øøθ\u041e\u043e\u039f\u03bf",
    "1": "lIiL|![]\u0131",
    "2": "Zz",
    "4": "A",
    "5": "Ss$§",
    "6": "Gbé€",
    "7": "T/",
    "8": "B&",
    "9": "gq",
}
AS_DIGITS = {ord(character): digit for digit, found in _RESEMBLES.items() for character in found}
_NUMBER = re.compile(
    r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[EeDd]([+-]?\d{1,3})|([+-]\d{3}))?(%?)", re.ASCII
)
_CARD_FORM = re.compile(r"-?\.\d{8}E[+-]\d\d")
_STRAY_STOPS = ".,:'`"


class Value(NamedTuple):
    """A printed value."""

    text: str
    """The file's own characters."""
    number: Decimal | None
    """None if a character cannot be read."""
    reading: str = ""
    """If the text is not a number as it stands: what it is taken for, with ? where unreadable."""
    guessed: tuple[int, ...] = ()
    """The places in `reading` of the digits and signs that stand for other characters."""
    in_card_form: bool = False

    @property
    def key(self) -> Decimal | str:
        """Equal for equal values, however spelt. A card has eight digits, so more are rounded."""
        return self.reading or self.text if self.number is None else rounded(self.number)

    @property
    def is_intact(self) -> bool:
        return self.number is not None and not self.reading


ABSENT = Value("", None)
"""Stands for the value that a record has lost."""


class Precision(NamedTuple):
    """How closely to compare: to a card's eight digits, to `digits`, or as printed."""

    digits: int | None = None
    as_printed: bool = False

    def agree(self, x: Value, y: Value) -> bool:
        if x.number is None or y.number is None:
            return x.key == y.key
        if x.number == y.number:
            return True
        if self.as_printed and _shows(x.number, y.number):
            return True
        if self.digits is None or not (x.number and y.number):
            return x.key == y.key
        # Less than one unit of that digit apart, so the table may have been cut or rounded.
        place = min(exponent(x.number), exponent(y.number)) - self.digits
        return EXACT.subtract(x.number, y.number).copy_abs() < Decimal(f"1E{place}")

    def shown(self, value: Value, other: Value = ABSENT) -> str:
        """A value as a card would have it. A guess that the other value belies is a ?."""
        if value.reading and value.in_card_form:
            expected = self.shown(other._replace(guessed=())) if other.text else value.reading
            return "".join(
                "?"
                if place in value.guessed and character != expected[place : place + 1]
                else character
                for place, character in enumerate(value.reading)
            )
        if value.number is None or _CARD_FORM.fullmatch(value.text):
            return value.reading or value.text
        if self.digits and self.digits > DIGITS:
            return plain(value.number)
        return card_number(value.number).strip()


def _shows(x: Decimal, y: Decimal) -> bool:
    """Whether the one with fewer places is the other, cut or rounded."""
    short, long = sorted((x, y), key=lambda number: -int(number.as_tuple().exponent))
    if short and long and short.is_signed() != long.is_signed():
        return False
    unit = Decimal(f"1E{short.as_tuple().exponent}")
    return -unit / 2 <= EXACT.subtract(long.copy_abs(), short.copy_abs()) < unit


def differ_only_where_unreadable(x: Value, y: Value) -> bool:
    """For two values that do not agree: whether no legible character tells them apart."""
    if not (x.text and y.text):
        return True
    doubtful = [value for value in (x, y) if value.number is None or value.guessed]
    first, second = Precision().shown(x, y), Precision().shown(y, x)
    if len(first) != len(second) or not all(value.in_card_form for value in doubtful):
        return bool(doubtful)
    return bool(doubtful) and all(
        a == b or "?" in (a, b) for a, b in zip(first, second, strict=True)
    )


def exact_number(text: str) -> Decimal | None:
    """The value of a number that needs no mending. Its last place is the last that is printed."""
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    power = int(match[2] or match[3] or 0) - (2 if match[4] else 0)
    return Decimal(f"{match[1]}E{power}")


def plain_value(text: str, *, decimal_comma: bool = False) -> Value | None:
    """A number, or something that was one before a character was spoilt; or None for a word."""
    typed = text.replace(",", ".") if decimal_comma else text
    for candidate in (typed, typed.rstrip(_STRAY_STOPS)):
        if (number := exact_number(candidate)) is not None:
            return Value(text, number)
    if text.lstrip("+-").upper() in ("NAN", "INF"):
        return Value(text, None, text.upper())
    digits = sum(character.isdigit() for character in text)
    if not digits or len(text) > 40:
        return None
    reading = _mended(typed.rstrip(_STRAY_STOPS))
    number = exact_number(reading)
    if number is not None and ("." in reading or 2 * digits >= len(text)):
        guessed = tuple(i for i, c in enumerate(reading) if c.isdigit() and c != typed[i])
        return Value(text, number, reading, guessed)
    is_spoilt = digits >= len(text) - 6 and (digits >= 6 or ("." in typed[:3] and digits >= 3))
    is_date = re.fullmatch(r"\d{1,4}([-/.:])\d\d?\1\d{1,4}\W?", text)
    return Value(text, None) if is_spoilt and not is_date else None


def _mended(text: str) -> str:
    text = re.sub(r"(?<=\w)[£€](?=[-+—&])", "E", text).replace("—", "-").replace("E&", "E+")
    return re.sub(r"[,·]", ".", text).translate(AS_DIGITS)


def whole(text: str) -> int | None:
    """A label's number, which another program may have written as 3.0 or 3.0e+00."""
    if not re.fullmatch(r"[0-9]{1,9}([.,][0-9]{0,20})?([Ee]\+?0?[0-8])?", text := text.strip()):
        return None
    number = Decimal(text.replace(",", "."))
    return int(number) if number == int(number) else None
