"""Decide what each cell of a run shows: a digit, a sign, a point, a label, or a blank.

A cell that clearly fits one template is that character, whatever was expected. A worn cell is the
character that fits it best, but only if the first reading or the other printout has that one too.
Any other cell is unreadable.
"""

import re
from collections.abc import Collection
from difflib import SequenceMatcher
from statistics import fmean, median
from string import digits
from typing import NamedTuple

import numpy as np

from reserve1620.comparison.scans.cells import GOOD_FIT, SPECK, TRACE, Cell
from reserve1620.reading.numerals import AS_DIGITS

UNREADABLE = "?"
_FAIR_FIT = 0.6
"""A fit this good is enough where the first reading or the other printout has that character."""
_SOUND_FIT = 0.9
"""What is left of a worn digit does not fit a point or a minus so well."""
_LABEL_FIT = 0.7
"""The mean fit of the characters of a label."""
_LEAD, _LEAST_LEAD = 0.25, 0.025
"""The best template must lead the next by this share of its own misfit, and by no less than
the second figure. The worse a cell fits, the less a small lead means."""
_HARMLESS_STRAY, _TIMES_USUAL_STRAY = 0.008, 4
"""Wear takes ink away. Ink where the template has none is left of another character, or is an
overstrike, so a cell may have only so many times what is usual on its page."""
_SLIGHT_STRAY = 0.05
"""So much is allowed in a sign, beside whose little ink any grain is much."""
_SMALL_MARKS = ".-"
"""A speck of dirt may have the shape of these."""
_FAINT, _LARGEST_SPECK = 0.25, 0.4
"""A speck has less than the first share of its template's ink, or the second of a digit's."""
_FULL = 0.75
"""A cell with this share of its template's ink is not worn."""
_LEAST_DRIFT = 3
"""The dots by which even a clean page's point or minus may stand above or below its place."""
_NO_PART_OF_A_NUMBER = re.compile(
    r"""(?<=\S) [^\w.,=+ -] (?=\S)  # a stray mark between two characters: 12"45
      | (?<=E) \.                  # what is left of an exponent's sign: .1E.02
    """,
    re.VERBOSE,
)
_ONE_BLANK = re.compile(r"(?<=[^\s=]) (?=\S)")


class Standard(NamedTuple):
    """What the cells of one page are held to."""

    learnt: set[str]
    """The characters that have a template."""
    labels: list[str]
    """The page's usual labels, such as CP=."""
    most_stray: float
    usual_fit: float
    """Nineteen in twenty of the page's digits fit better than this."""
    most_drift: float
    """The dots by which a character may stand above or below its neighbours."""

    @property
    def has_every_digit(self) -> bool:
        return self.learnt >= set(digits)

    def may_be_learnt_digit(self, shown: str) -> bool:
        if shown == UNREADABLE:
            return self.has_every_digit
        return shown.isdigit() and shown in self.learnt


def standard_of(learnt: Collection[str], labels: list[str], runs: list[list[Cell]]) -> Standard:
    """The standard for a page that has these runs of cells."""
    measures = [
        (cell.stray, cell.fit, abs(cell.top - level))
        for sound in filter(None, map(_sound_digits, runs))
        for level in [median(cell.top for cell in sound)]
        for cell in sound
    ]
    stray, fit, drift = np.array(measures or [(0, 1, 0)]).T
    return Standard(
        set(learnt),
        [label for label in labels if set(label) <= set(learnt)],
        most_stray=max(_HARMLESS_STRAY, _TIMES_USUAL_STRAY * float(np.percentile(stray, 90))),
        usual_fit=float(np.percentile(fit, 5)),
        most_drift=_LEAST_DRIFT + float(np.percentile(drift, 98)),
    )


def _sound_digits(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell.character in digits and cell.fit >= GOOD_FIT]


def spelt(cells: list[Cell], first: str, expected: str, standard: Standard) -> list[str]:
    """What each cell shows, where the first reading has `first` and the other side `expected`."""
    labels, blanks = _labels_in(cells, first, standard), _blanks_in(cells, standard)
    guess = "".join(
        labels.get(place, " " if place in blanks else cell.character)
        for place, cell in enumerate(cells)
    )
    seen, wanted = _counterparts(guess, first), _counterparts(guess, expected)
    # The letters of a rare label have no templates, so they stay as they were first read.
    for rare in re.finditer(r"[^ =]+=", guess):
        if rare.end() - 1 not in labels and seen[rare.end() - 1] == "=":
            labels |= {place: seen[place] for place in range(*rare.span())}

    def shown(place: int, cell: Cell) -> str:
        if place in labels:
            return labels[place]
        if place in blanks:
            return _in_blank(cell, seen[place], wanted[place])
        return _character(cell, seen[place], wanted[place], standard)

    return [shown(place, cell) for place, cell in enumerate(cells)]


def as_word(characters: list[str], first: str) -> str:
    """The text of a run whose cells show these characters."""
    text = "".join(characters).strip()
    if not first.endswith("."):  # A point at the end changes no value, so it is a speck.
        text = text.rstrip(". ")
    if " " not in first:  # Then the first reading saw a character where the page shows none.
        text = _ONE_BLANK.sub(UNREADABLE, text)
    return _NO_PART_OF_A_NUMBER.sub(UNREADABLE, text)


def _blanks_in(cells: list[Cell], standard: Standard) -> set[int]:
    """The places of the cells that are clean paper, or have only a speck."""
    tops = [cell.top for cell in _sound_digits(cells)]

    def is_speck(cell: Cell) -> bool:
        """A speck has the shape of a point, but seldom its place on the line."""
        is_small = cell.character in _SMALL_MARKS and cell.weight < 3 * SPECK
        return is_small and bool(tops) and abs(cell.top - median(tops)) > standard.most_drift

    return {place for place, cell in enumerate(cells) if cell.is_blank or is_speck(cell)}


def _labels_in(cells: list[Cell], first: str, standard: Standard) -> dict[int, str]:
    """The characters of the page's usual labels, by the places of the cells that show them.

    A label is matched as a whole, so an equals sign that has lost a bar is not taken for a minus.
    """
    found: dict[int, str] = {}
    for start in range(len(cells)):
        if start in found or _sound_digits(cells[:start][-1:]):
            continue
        fits = {label: _fit_of_label(cells[start:], label) for label in standard.labels}
        best = max(fits, key=lambda label: fits[label] + _LEAST_LEAD * (label in first), default="")
        if best and fits[best] >= _LABEL_FIT:
            found.update(enumerate(best, start))
    return found


def _fit_of_label(cells: list[Cell], label: str) -> float:
    """How well the first cells fit a label; or 0 if they fit a number better."""
    own = cells[: len(label)]
    if len(own) < len(label) or any(cell.is_blank for cell in own):
        return 0
    fit = fmean(cell.fits[character] for cell, character in zip(own, label, strict=True))
    return fit if fit >= fmean(cell.fit for cell in own) - _LEAST_LEAD else 0


def _counterparts(guess: str, text: str) -> list[str]:
    """For each character of the guess, the one that the text has in its place, if any."""
    text, inner, found = text.replace(" ", ""), guess.strip(), [""] * len(guess)
    alike = sum(map(str.__eq__, inner, text.translate(AS_DIGITS)))
    if len(inner) == len(text) and 2 * alike >= len(text) - 2:
        start = guess.index(inner)
        found[start : start + len(text)] = text
        return found
    matcher = SequenceMatcher(None, text.translate(AS_DIGITS), guess)
    for _, start, end, at, to in matcher.get_opcodes():
        # The margins add blank cells, so at either end the two need not be of one length.
        count = min(end - start, to - at)
        if at == 0:
            found[to - count : to] = text[end - count : end]
        elif to == len(guess) or end - start == to - at:
            found[at : at + count] = text[start : start + count]
    return found


def _in_blank(cell: Cell, seen: str, expected: str) -> str:
    """What stands in a cell that looks blank. A character may have worn to a trace.

    On clean paper there is no sign or digit, even if tesseract saw the one that was expected.
    """
    has_trace = cell.weight > TRACE
    if expected == "." and (has_trace or seen):
        return expected
    if has_trace and expected and seen.translate(AS_DIGITS) == expected:
        return expected
    is_lost = cell.weight > SPECK / 4 or seen == expected
    return UNREADABLE if seen.isdigit() and is_lost else " "


def _character(cell: Cell, seen: str, expected: str, standard: Standard) -> str:
    """What a cell with ink in it shows."""
    best, taken_for = cell.character, seen.translate(AS_DIGITS)
    is_faint = best in _SMALL_MARKS and cell.fullness < _FAINT
    if is_faint and best != expected and not seen.isalnum():
        return " "
    is_agreed = bool(seen) and seen == expected
    lead_needed = max(_LEAST_LEAD, _LEAD * (1 - cell.fit))
    # A digit that has no template would pass for the one that is most like it, but for its fit.
    is_usual = cell.fit >= standard.usual_fit and (seen in standard.learnt or not seen.isdigit())
    is_known = best not in digits or standard.has_every_digit or is_usual

    is_clear = cell.fit >= GOOD_FIT and cell.lead >= lead_needed * (2 if is_agreed else 1)
    if is_clear and is_known and _is_clean(cell, taken_for, standard):
        return best
    is_tidy = cell.stray <= max(_SLIGHT_STRAY, standard.most_stray) or not best.isalnum()
    is_seconded = seen == best or (best in (taken_for, expected) and is_tidy and is_known)
    if is_seconded and cell.fit >= _FAIR_FIT and cell.lead >= lead_needed / 2:
        return best
    if is_agreed:
        is_beaten = cell.fit >= _FAIR_FIT and cell.fit - cell.fits.get(seen, 1) > lead_needed
        # Only wear excuses a cell that looks more like another digit, or like none that is learnt.
        is_rival = best != seen and best in digits and cell.fit >= GOOD_FIT and is_tidy
        is_other = seen in standard.learnt and seen.isdigit() and (is_rival or not is_known)
        return UNREADABLE if is_beaten or (is_other and cell.fullness > _FULL) else seen
    if expected in (".", "E") and (best == expected or cell.fit < GOOD_FIT):
        return expected  # No other mark could stand there and make a number.
    may_be_minus = best == "-" and cell.fit >= _FAIR_FIT
    if cell.weight < _LARGEST_SPECK and not (expected or seen.isalnum() or may_be_minus):
        return seen if seen and seen in ",;:()%*" else " "
    return seen if seen and taken_for not in standard.learnt else UNREADABLE


def _is_clean(cell: Cell, taken_for: str, standard: Standard) -> bool:
    """Whether a cell has no ink that could be left of another character."""
    if cell.character.isalnum():
        return cell.stray <= standard.most_stray
    if taken_for.isdigit():  # A digit may wear down to one stroke.
        return cell.stray <= _SLIGHT_STRAY and cell.fit >= _SOUND_FIT
    return cell.stray <= _SLIGHT_STRAY or cell.character == "."
