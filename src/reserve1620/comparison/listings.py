"""The numbers of any listing, in reading order."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from reserve1620.comparison.card_values import MARK, marked_lines
from reserve1620.comparison.markup import plain_lines
from reserve1620.comparison.values import AS_DIGITS, Value, exact_number, plain_value

_IN_EXPONENT = r"(?<=\d[EeDd£]) (?=[-+]? ?\d\d\b)|(?<=\d[EeDd£][-+]) (?=\d)"
_CHUNK = re.compile(rf'{MARK}|(?:[^\s{MARK}=,;:()"*]|{_IN_EXPONENT})+')
_NUMBER = re.compile(
    r"((?:(?<![A-Za-z-])[-+])?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[EeDd][-+]?[0-9]{1,3})?)"
)
_LETTERS_FOR_DIGITS = re.compile(r"[OolI]{1,2}|[OolI]*\.[OolI]+")


class Numeral(NamedTuple):
    line: int
    value: Value
    word: str = ""
    """The letters that it is joined to, as in X1; or itself, if it is all letters, as l for 1."""


class Listing:
    def __init__(self, text: str, source: str) -> None:
        self.source = source
        lines = plain_lines(text, source)
        marked = list(marked_lines([line for _, line in lines]))
        self._lines = {number: line for number, line in lines if line[1:]}
        self._words = {
            word for line, _ in marked for word in re.findall(r"[^\W\d_]+", line.upper())
        }
        self._numerals = [
            numeral
            for (number, _), (line, card_values) in zip(lines, marked, strict=True)
            for numeral in _numerals(number, line, iter(card_values))
        ]

    def numerals(self, other: "Listing") -> list[Numeral]:
        """The numbers. The other listing's words show whether X1 has one, and whether l is one."""
        return [
            numeral
            for numeral in self._numerals
            if not numeral.word or (numeral.word in other._words) != numeral.value.text.isalpha()
        ]

    def joined(self, parts: list[Numeral]) -> Iterator[Numeral]:
        """What these are as one number, if a blank, a comma or a dash has split it."""
        pattern = "[ ,·-]{0,2}".join(re.escape(part.value.text) for part in parts)
        found = re.search(f"(?:[.,·] ?)?{pattern}", self._lines.get(parts[0].line, ""))
        if found and parts[0].line == parts[-1].line:
            text = found[0].replace(" ", "")
            for reading in (re.sub(r"[,·]|(?<=\d)-", ".", text), re.sub(r",(?=\d{3})", "", text)):
                if value := plain_value(reading):
                    yield Numeral(parts[0].line, value._replace(text=found[0], reading=reading))


def _numerals(line: int, text: str, card_values: Iterator[Value]) -> Iterator[Numeral]:
    for chunk in _CHUNK.findall(text):
        closed = re.sub(r"(?<=[EeDd£]) (?=\d)", "+", chunk).replace(" ", "")
        value = next(card_values) if chunk == MARK else plain_value(closed)
        parts = _NUMBER.split(closed)
        if chunk == MARK and value:
            yield Numeral(line, value)
        elif value and _is_one_number(value, parts):
            yield Numeral(line, value._replace(text=chunk))
        elif _LETTERS_FOR_DIGITS.fullmatch(chunk):
            reading = chunk.translate(AS_DIGITS)
            word = chunk.upper() if chunk.isalpha() else ""
            yield Numeral(line, Value(chunk, Decimal(reading), reading, (0,)), word)
        else:
            for before, part, after in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
                yield Numeral(line, Value(part, exact_number(part)), _word(before, part, after))


def _is_one_number(value: Value, parts: list[str]) -> bool:
    """Whether a chunk is one number, sound or spoilt, and not several or one with a word."""
    others = "".join(parts[::2])
    if value.is_intact or not others:
        return value.is_intact
    if value.number is None:
        return len(parts) == 1 or not re.search(r"[^\W\d_]{2}|[/|]", others)
    return not re.search("[/|]", others) and ("." in value.text or not others.strip("OolI"))


def _word(before: str, number: str, after: str) -> str:
    """The word that a short number may be part of. One with letters on both sides is a misread."""
    stem, ending = re.sub(r".*[\W_]", "", before).upper(), re.sub(r"[\W_].*", "", after).upper()
    if len(number) > 2 or "." in number.rstrip("."):
        return ""
    if stem and ending:
        return stem + number + ending
    return stem or (ending if number in "01" else "")
