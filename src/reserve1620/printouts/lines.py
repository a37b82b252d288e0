"""One line of a printout: as punched, typed, scanned, or exported by another program."""

import csv
import re
from decimal import Decimal
from typing import NamedTuple

from reserve1620.machine.number import rounded

_LONGEST_LINE = 1_000
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d{1,3})|([+-]\d{3}))?", re.ASCII)
_LABEL = re.compile(r"(?<![\w.])([A-Z]|1)\s*=\s*(\w{1,9})(?![\w.])")
_VALUE_LABEL = re.compile(r"\b[A-Z][A-Z0]\s*=|(?<![\w.])\S?\s*=")
_LOST_DIGIT = re.compile(r"\.(?=[\d ]{8}E)[\d ]{8}")
_SPLIT_VALUE = re.compile(r"\.(?=[\d ]{9}E)(\d*) (\d*)(?=E)")
_SPLIT_EXPONENT = re.compile(r"(?<=\d) ?([ED]) ?([+-]?) ?(?=\d\d\b)")
_COLUMN_NAMES = {
    "L": r"L|CASE( L)?",
    "K": r"K|UNITS?( ADDED)?|STEP",
    "M": r"M|ROW",
    "CO": r"CO|X|MW( OUT)?|((CAPACITY|CAP) )?(OUT|OUTAGE|LEVEL)( LEVEL)?( IN)?( MW)?( OR MORE)?",
    "CP": r"CP|.*\bCUM.*|.*\bOR MORE\b.*",
}
_ANY_PROBABILITY = r"P|PROB\w*( .*)?"


class Value(NamedTuple):
    """A printed value. Its number is None if a character cannot be read."""

    text: str
    number: Decimal | None

    @property
    def key(self) -> Decimal | str:
        """Equal for equal values, however spelt. A card has eight digits, so more are rounded."""
        return self.text if self.number is None else rounded(self.number)


class PrintedLine(NamedTuple):
    """What one line says. It may have labels alone, values alone, or both."""

    labels: dict[str, int]
    values: tuple[Value, Value] | None = None


def value(text: str) -> Value | None:
    """A number, or something that was one before a character was spoilt."""
    text = text.strip().upper()
    for candidate in (text, text.rstrip(".,:'`")):  # a stray full stop is noise
        if match := _NUMBER.fullmatch(candidate):
            return Value(candidate, Decimal(f"{match[1]}E{match[2] or match[3] or 0}"))
    digits = sum(character.isdigit() for character in text)
    is_spoilt = "." in text[:3] and digits >= 3 and digits >= len(text) - 6
    return Value(text, None) if is_spoilt or text.lstrip("+-") in ("NAN", "INF") else None


def whole(text: str) -> int | None:
    """A label's number, which another program may have written as 3.0 or 3.0e+00."""
    if not re.fullmatch(r"[0-9]{1,9}([.,][0-9]{0,20})?([Ee]\+?0?[0-8])?", text := text.strip()):
        return None
    number = Decimal(text.replace(",", "."))
    return int(number) if number == int(number) else None


class Header(NamedTuple):
    """Which cell of a delimited line holds which field."""

    delimiter: str
    width: int
    places: dict[str, int]

    def read(self, text: str) -> PrintedLine | None:
        cells = _cells(text, self.delimiter)
        if "=" in text or not max(self.places.values()) < len(cells) <= self.width + 1:
            return None
        level, chance = (value(cells[self.places[name]].replace(",", ".")) for name in ("CO", "CP"))
        if not (level and chance):
            return None
        labels = {name: whole(cells[self.places[name]]) for name in "LKM" if name in self.places}
        return PrintedLine(
            {name: n for name, n in labels.items() if n is not None}, (level, chance)
        )


def _cells(text: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return text.split()
    return next(csv.reader([text[:_LONGEST_LINE]], delimiter=delimiter, skipinitialspace=True))


def column_places(names: list[str]) -> dict[str, int]:
    """The place of each field among column names, by the names that programs give them."""
    words = [" ".join(re.findall(r"[A-Z]+", name.upper())) for name in names]
    places: dict[str, int] = {}
    for field, pattern in (*_COLUMN_NAMES.items(), ("CP", _ANY_PROBABILITY)):
        for place, name in enumerate(words):
            if place not in places.values() and re.fullmatch(pattern, name):
                places.setdefault(field, place)
    return places


def header(text: str) -> Header | None:
    """The line as a header that names CO and CP, if it is one."""
    for delimiter in ";\t, ":
        names = _cells(text, delimiter)
        places = column_places(names)
        if {"CO", "CP"} <= places.keys() and (delimiter != " " or len(places) == len(names)):
            return Header(delimiter, len(names), places)
    return None


def read_line(text: str) -> PrintedLine:
    """The labels and values of a line with no header to go by."""
    text = text[:_LONGEST_LINE].upper()
    if len(text) == 80 and text[69:72] == "   ":
        text = text[:72]  # a sequence number
    found = _LABEL.findall(text)
    rest = _VALUE_LABEL.sub(" ", _LABEL.sub(" ", text))
    rest = _SPLIT_EXPONENT.sub(lambda match: match[1] + (match[2] or "+"), rest)
    rest = _SPLIT_VALUE.sub(r".\1\2", rest)
    rest = _LOST_DIGIT.sub(lambda match: match[0].replace(" ", "?"), rest)
    if ";" in rest or ("." not in rest and re.search(r"\S\s+\S*,\d", rest)):
        rest = rest.replace(",", ".")
    tokens = [token for token in re.split(r"[\s,;|\"]+", rest) if token.strip("*.:-_'`")]

    values = [value(token) for token in tokens[-2:]]
    level, chance = values if len(values) == 2 else (None, None)
    bare = [whole(token) for token in tokens[:-2]]
    has_words = any(re.search("[A-Z]{3}", token) for token in tokens[:-2])
    if not (level and chance) or has_words or len(bare) + len(found) > 3:
        return PrintedLine(_named(found, has_values=False))
    if not found and chance.text.isdigit() and chance.text.lstrip("0") not in ("", "1"):
        return PrintedLine({})  # two whole numbers, such as a page and a year
    labels = _named(found, has_values=True)
    names = ("", "M", "LM", "LKM")[len(bare)] if "M" not in labels else ""
    labels |= {name: n for name, n in zip(names, bare, strict=False) if n is not None}
    return PrintedLine(labels, (level, chance))


def _named(found: list[tuple[str, str]], *, has_values: bool) -> dict[str, int]:
    """Name each label by its letter, or where the letter is garbled by its place."""
    labels = {}
    for place, (letter, digits) in enumerate(found):
        is_last = place == len(found) - 1
        if len(found) == 3:
            letter = "LKM"[place]
        elif letter not in "LKM":
            before_k = not is_last and found[place + 1][0] == "K"
            if before_k or (letter in "I1" and not (has_values and is_last)):
                letter = "L"
            elif has_values:
                letter = "M" if is_last else ""
        number = whole(digits.translate(str.maketrans("OIL", "011")))
        if number is not None and letter in ("L", "K", "M"):
            labels[letter] = number
    return labels
