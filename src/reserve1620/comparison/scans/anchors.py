"""Choose the words from which a page's type is learnt."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import islice
from typing import NamedTuple

from reserve1620.comparison.scans.words import TextLine, Word
from reserve1620.reading.numerals import AS_DIGITS

_MOSTLY = 2 / 3
"""The share of a word that must be as expected, to show that it is the expected number at all."""
_SMALLEST_PITCH = 6
"""In dots. Smaller type has no shape to learn."""
_ENOUGH = 25
"""So many samples are enough for the template of a sign, or of a label's letter."""
_LABEL = re.compile(r"\b[A-Z]+=")


class Anchor(NamedTuple):
    """A word that teaches the type."""

    line: TextLine
    word: Word
    known: dict[int, str]
    """The characters that are known, by their places in the word."""


def of_number(line: TextLine, word: Word, expected: str) -> Iterator[Anchor]:
    """The word as an anchor, if it was read much as expected."""
    text, known = word.text.translate(AS_DIGITS), dict[int, str]()
    matcher = SequenceMatcher(None, text, expected)
    for start, expected_start, length in matcher.get_matching_blocks()[:-1]:
        known.update(enumerate(text[start : start + length], start))
        # On some pages, tesseract takes nearly every point for another mark, or drops it.
        has_point = re.search("[.,]", text[start:]) or text[:start][-1:].isalnum()
        if expected[:expected_start].endswith(".") and not has_point:
            known[start - 1] = "."
    if len(known) >= _MOSTLY * len(text) and word.pitch >= _SMALLEST_PITCH:
        # The digits that it misread teach too, or every heavy 0 would look more like an 8.
        for _, start, end, at, to in matcher.get_opcodes():
            if end - start == to - at and expected[at:to].isdigit():
                known.update(enumerate(expected[at:to], start))
        yield Anchor(line, word, known)


def usual_labels(lines: list[TextLine]) -> list[str]:
    """The names, such as CP=, that stand in many of these lines."""
    names = Counter(name for line in lines for name in set(_LABEL.findall(line.text)))
    return sorted(name for name, count in names.items() if count > len(lines) / 4)


def of_text(lines: list[TextLine], text: str) -> Iterator[Anchor]:
    """Some words in which the first reading saw this sign or label."""
    found = (
        Anchor(line, word, dict(enumerate(text, word.text.rindex(text))))
        for line in lines
        for word in line.words
        if text in word.text and word.text[1:]  # The box of a lone sign does not give its cell.
    )
    return islice(found, _ENOUGH)
