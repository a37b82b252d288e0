"""Decide what each cell of a number shows, from its fit and from the first reading."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from string import digits
from typing import NamedTuple

import numpy as np

from reserve1620.comparison.scans.cells import GOOD_FIT, SPECK, Cell
from reserve1620.reading.numerals import AS_DIGITS

UNREADABLE = "?"
_FAIR_FIT = 0.65
"""A fit this good is enough where the first reading saw the same character."""
_LEAD, _LEAST_LEAD = 0.25, 0.025
"""The best template must lead the next by this share of its own misfit, and by no less than
the second figure. The worse a cell fits, the less a small lead means."""
_HARMLESS_STRAY, _TIMES_USUAL_STRAY = 0.008, 4
"""Wear takes ink away. Ink where the template has none is left of another character, or is an
overstrike, so a cell may have only so many times what is usual on its page."""
_TRACE = 0.005
"""A cell with less weight than this is clean paper, whatever the first reading saw there."""
_NO_PART_OF_A_NUMBER = re.compile(
    r"""(?<=\S) [^\w.,=+ -] (?=\S)  # a stray mark between two characters: 12"45
      | (?<=E) \.                  # what is left of an exponent's sign: .1E.02
    """,
    re.VERBOSE,
)
_ONE_BLANK = re.compile(r"(?<=\S) (?=\S)")


class Standard(NamedTuple):
    """What the cells of one page are held to."""

    learnt: set[str]
    """The characters that have a template."""
    most_stray: float

    @property
    def has_every_digit(self) -> bool:
        return self.learnt >= set(digits)


def standard_of(learnt: Iterable[str], cells: list[Cell]) -> Standard:
    """The standard for a page that has these cells."""
    strays = [cell.stray for cell in cells if cell.character in digits and cell.fit >= GOOD_FIT]
    usual = float(np.percentile(strays, 90)) if strays else 0
    return Standard(set(learnt), max(_HARMLESS_STRAY, _TIMES_USUAL_STRAY * usual))


def spelt(cells: list[Cell], first: str, standard: Standard) -> str:
    """The text of the cells, which the first reading took for `first`."""
    has_blank = " " in first
    label, cells, first = _without_label(cells, first.replace(" ", ""))
    seen = _counterparts(cells, first)
    text = "".join(_character(*both, standard) for both in zip(cells, seen, strict=True))
    # A point at the end changes no value, and if only this reading sees it, it is a speck.
    text = text.strip() if first.endswith(".") else text.strip().rstrip(". ")
    if re.match(r"-\d*[.,]", first) and not text.startswith("-") and _starts_with_trace(cells):
        text = UNREADABLE + text  # The first reading saw a minus, which may have worn to a speck.
    if not has_blank:  # Then the first reading saw a character where the page now shows none.
        text = _ONE_BLANK.sub(UNREADABLE, text)
    return label + _NO_PART_OF_A_NUMBER.sub(UNREADABLE, text)


def _starts_with_trace(cells: list[Cell]) -> bool:
    """Whether the first ink of a number is too slight to be a character."""
    return next((cell.weight < SPECK for cell in cells if cell.weight > _TRACE), False)


def _without_label(cells: list[Cell], first: str) -> tuple[str, list[Cell], str]:
    """A label such as CP= stays as it was first read, since its letters have no templates."""
    for place, cell in enumerate(cells):
        if cell.character == "=" and cell.fit >= GOOD_FIT:
            letters = sum(not before.is_blank for before in cells[:place])
            end = first.index("=") if "=" in first[: letters + 2] else letters
            if not first[:end].isdigit():
                return f"{first[:end]}=", cells[place + 1 :], first[end + 1 :]
    return "", cells, first


def _counterparts(cells: list[Cell], first: str) -> list[str]:
    """For each cell, the character that the first reading has in its place, if any."""
    guess = "".join(" " if cell.is_blank else cell.character for cell in cells)
    seen = [""] * len(cells)
    if len(guess.strip()) == len(first):
        start = len(guess) - len(guess.lstrip())
        seen[start : start + len(first)] = first
        return seen
    matcher = SequenceMatcher(None, first.translate(AS_DIGITS), guess)
    for _, start, end, at, to in matcher.get_opcodes():
        # The margins add blank cells, so at either end the two need not be of one length.
        count = min(end - start, to - at)
        if at == 0:
            seen[to - count : to] = first[end - count : end]
        elif to == len(cells) or end - start == to - at:
            seen[at : at + count] = first[start : start + count]
    return seen


def _character(cell: Cell, seen: str, standard: Standard) -> str:
    """What a cell shows, where the first reading has `seen`."""
    taken_for = seen.translate(AS_DIGITS)
    lead_needed = max(_LEAST_LEAD, _LEAD * (1 - cell.fit))
    is_clean = cell.stray <= standard.most_stray
    is_seconded = seen == cell.character or (taken_for == cell.character and is_clean)
    if is_seconded and cell.fit >= _FAIR_FIT and cell.lead >= lead_needed / 2:
        return cell.character
    if cell.is_blank and not seen.isdigit():
        return " "
    # A digit that has no template would pass for the one that is most like it.
    has_all_rivals = cell.character not in digits or standard.has_every_digit
    if taken_for.isdigit():
        is_clean &= cell.character != "-"  # A digit may wear down to one stroke.
    else:
        is_clean |= cell.character == "."  # Beside a point's own ink, any grain is much.
    if cell.fit >= GOOD_FIT and cell.lead >= lead_needed and is_clean and has_all_rivals:
        return cell.character
    return seen if seen and taken_for not in standard.learnt else UNREADABLE
