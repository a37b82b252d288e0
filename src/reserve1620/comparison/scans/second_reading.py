"""Read the numbers of a scan again, in the type that each page's own sound digits teach.

The caller says what it expected of each number. That serves only to find the characters on
which it and the first reading agree, and those teach the type. The cells are then read blind,
so an expectation cannot tip a doubtful digit its own way.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import islice, pairwise
from statistics import median
from typing import NamedTuple

from reserve1620.comparison.scans.cells import Cell, InkRun, cells_of, runs_of
from reserve1620.comparison.scans.pages import Scan
from reserve1620.comparison.scans.spelling import UNREADABLE, Standard, spelt, standard_of
from reserve1620.comparison.scans.typeface import Anchor, learn, size_of
from reserve1620.comparison.scans.words import Page, TextLine, Word, line_of
from reserve1620.errors import Notify
from reserve1620.progress import tracked
from reserve1620.reading.numerals import AS_DIGITS, meant

_FEWEST_ANCHORS = 10
_FEWEST_TEMPLATES = 5
"""With fewer of either, a page has too little to teach."""
_EQUALS_SIGNS = 20
"""So many are enough for the template of that plain sign."""
_MOSTLY = 2 / 3
"""The share of a word that must be as expected, to show that it is the expected number at all."""
_SMALLEST_PITCH = 6
"""In dots. Smaller type has no shape to learn."""
_FIXED_PITCH = 0.87
"""The least room that a point takes, in cells. In proportional type it has less than 0.8."""
_TOO_FEW = "too few numbers agree for the type to be learnt, so the first reading is kept"
_PROPORTIONAL = "the type is not of fixed pitch, so the first reading is kept"
_NOT_LEARNT = "the type is too worn or not of fixed pitch, so the first reading is kept"
_RARE_DIGITS = "some digits are too rare to be learnt, so no digit of the first reading is changed"

_Matched = tuple[InkRun, list[Cell]]


class Claim(NamedTuple):
    """What a number of the first reading should be, according to the other printout."""

    line: int
    start: int
    end: int
    expected: str
    is_disputed: bool


def read_again(scan: Scan, claims: Iterable[Claim], note: Notify) -> Scan:
    """The scan with its numbers as the second reading gives them. It holds one page at a time."""
    by_line = defaultdict(list)
    for claim in claims:
        by_line[claim.line].append(claim)
    pages, hindered = [], defaultdict(list)
    for page, lines in tracked(list(scan.numbered()), "page"):
        on_page = [by_line[number] for number in lines]
        new_lines, hindrance = _read_page(page, on_page)
        pages.append(page._replace(lines=new_lines))
        if hindrance and any(claim.is_disputed for on_line in on_page for claim in on_line):
            hindered[hindrance].append(str(page.number))
    for hindrance, numbers in hindered.items():
        note(f"on {'pages' if len(numbers) > 1 else 'page'} {', '.join(numbers)}, {hindrance}")
    return Scan(pages)


def _read_page(page: Page, claims: list[list[Claim]]) -> tuple[list[TextLine], str]:
    """The lines of a page after its second reading, and what hindered that, if anything did."""
    if not page.picture:
        return page.lines, ""
    lines = list(zip(page.lines, claims, strict=True))
    anchors = [anchor for line, on_line in lines for anchor in _anchors(line, on_line)]
    if len(anchors) < _FEWEST_ANCHORS:
        return page.lines, _TOO_FEW
    picture = page.picture()
    signs = islice(_equals_signs(page), _EQUALS_SIGNS)
    typeface = learn(picture, [*anchors, *signs], size_of(picture, anchors))
    if len(typeface.templates) < _FEWEST_TEMPLATES:
        return page.lines, _TOO_FEW

    def numbers_of(line: TextLine, on_line: list[Claim]) -> list[_Matched]:
        runs = (run for run in runs_of(picture, line, typeface) if _is_number(run, on_line))
        return [(run, cells_of(run.ink, typeface)) for run in runs]

    numbers = [numbers_of(line, on_line) for line, on_line in lines]
    spelt_out = [cells for on_line in numbers for _, cells in on_line]
    if not _is_of_fixed_pitch(spelt_out):
        return page.lines, _PROPORTIONAL
    if not _reads_known_numbers(numbers, claims):
        return page.lines, _NOT_LEARNT
    standard = standard_of(typeface.templates, [cell for cells in spelt_out for cell in cells])
    corrected = [
        _corrected(line, on_line, found, standard)
        for (line, on_line), found in zip(lines, numbers, strict=True)
    ]
    return corrected, "" if standard.has_every_digit else _RARE_DIGITS


def _anchors(line: TextLine, claims: list[Claim]) -> Iterator[Anchor]:
    """The words that were read much as expected, with the characters that both sides give."""
    for claim in claims:
        for word in line.words_in(claim.start, claim.end):
            text, known = word.text.translate(AS_DIGITS), dict[int, str]()
            matcher = SequenceMatcher(None, text, claim.expected)
            for start, expected_start, length in matcher.get_matching_blocks()[:-1]:
                known.update(enumerate(text[start : start + length], start))
                # On some pages, tesseract takes nearly every point for another mark, or drops it.
                follows_point = claim.expected[:expected_start].endswith(".")
                has_point = re.search("[.,]", text[start:]) or text[:start][-1:].isalnum()
                if follows_point and not has_point:
                    known[start - 1] = "."
            if len(known) >= _MOSTLY * len(text) and word.pitch >= _SMALLEST_PITCH:
                yield Anchor(line, word, known)


def _equals_signs(page: Page) -> Iterator[Anchor]:
    """The sign that ends a label must be learnt too, or it would pass for a minus."""
    for line in page.lines:
        for word in line.words:
            if "=" in word.text:
                yield Anchor(line, word, {word.text.index("="): "="})


def _claims_on(run: InkRun, claims: list[Claim]) -> list[Claim]:
    start, end = run.words[0].start, run.words[-1].end
    return [claim for claim in claims if claim.start < end and start < claim.end]


def _is_number(run: InkRun, claims: list[Claim]) -> bool:
    """Whether a run is a value; or on a line that is in doubt, a label or a part of a number."""
    is_in_doubt = not claims or any(claim.is_disputed for claim in claims)
    text = "".join(word.text for word in run.words).rpartition("=")[2]
    return bool(_claims_on(run, claims) or (is_in_doubt and re.search(r"[\d-]", text)))


def _is_of_fixed_pitch(numbers: list[list[Cell]]) -> bool:
    """Nearly every type gives all digits one width, so it is the point that tells."""
    neighbours = (
        pair for cells in numbers for pair in pairwise(c for c in cells if not c.is_blank)
    )
    steps = [b.middle - a.middle for a, b in neighbours if "." in (a.character, b.character)]
    return not steps or median(steps) >= _FIXED_PITCH


def _reads_known_numbers(numbers: list[list[_Matched]], claims: list[list[Claim]]) -> bool:
    """The test of the templates: they must read most of the numbers that are not in dispute."""
    passed = [
        claim.expected in "".join(cell.character for cell in cells)
        for on_line, claimed in zip(numbers, claims, strict=True)
        for run, cells in on_line
        for claim in _claims_on(run, claimed)
        if not claim.is_disputed and " " not in claim.expected
    ]
    return 2 * sum(passed) >= len(passed)


def _corrected(
    line: TextLine,
    claims: list[Claim],
    numbers: list[_Matched],
    standard: Standard,
) -> TextLine:
    """The line with one word in place of each run that the second reading reads better."""
    words = {word.start: word for word in line.words}
    for run, cells in numbers:
        first = " ".join(word.text for word in run.words)
        second = spelt(cells, first, standard)
        if _is_better(second, first, _claims_on(run, claims), standard):
            for word in run.words:
                del words[word.start]
            word = Word(second, run.left, run.right, line.height, first_reading=first)
            words[run.words[0].start] = word
    if tuple(words.values()) == line.words:
        return line
    return line_of((words[start] for start in sorted(words)), line.baseline, line.slope)


def _is_better(second: str, first: str, claims: list[Claim], standard: Standard) -> bool:
    """Whether the second reading of a run should take the place of the first."""
    if second in ("", first):
        return False
    if any(claim.is_disputed for claim in claims):
        # Without all the templates, it may only mend the first reading or doubt a part of it.
        return standard.has_every_digit or UNREADABLE not in second or len(second) == len(first)
    if UNREADABLE in second:
        return False
    if claims:
        return _shows_a_slip(second, first)
    # The run is a label, or was too spoilt to be compared.
    return bool(re.search(r"\d", first)) or "=" in second


def _shows_a_slip(second: str, first: str) -> bool:
    """Whether a value that was first read as expected is another one on the page.

    Tesseract may take a wrong digit or sign for the right one, skip a minus, or read a doubled
    digit once. But a character that only the second reading lacks may just have worn away.
    """
    if len(second) == len(first) and re.findall(r"\d", second) != re.findall(r"\d", first):
        return True
    shown, read = (text.rpartition("=")[2].replace(" ", "") for text in (second, first))
    unmatched = iter(read)
    only_lacks_characters = all(character in unmatched for character in shown)
    values = meant(shown), meant(read)
    return None not in values and values[0] != values[1] and not only_lacks_characters
