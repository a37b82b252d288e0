"""Read the numbers of a scan again, in the type that each page's own characters teach.

The caller says what it expected of each number. That finds the characters which teach the type.
Each cell is then matched blind against every template. An expectation can only second the best
match, and can never put another character in its place.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import compress, pairwise
from statistics import median
from string import digits
from typing import NamedTuple

from reserve1620.comparison.scans import anchors, marks
from reserve1620.comparison.scans.cells import Cell, InkRun, cells_of, runs_of
from reserve1620.comparison.scans.pages import Scan
from reserve1620.comparison.scans.prepare import evened, without_rules
from reserve1620.comparison.scans.spelling import UNREADABLE, Standard, as_word, spelt, standard_of
from reserve1620.comparison.scans.typeface import SIGNS, learn, size_of
from reserve1620.comparison.scans.words import Page, Paper, TextLine, Word, line_of
from reserve1620.progress import tracked
from reserve1620.reading.numerals import meant

_FEWEST_ANCHORS, _FEWEST_DIGITS = 10, 3
"""With fewer of either, a page has too little to teach."""
_FIXED_PITCH = 0.87
"""The least room that a point takes, in cells. In proportional type it has less than 0.8."""
_CONFIRMED, _CONFIRMED_IN_PDF = 0.5, 0.8
"""The share of the undisputed numbers that the templates must read. More is asked where the
first reading is a PDF's text, which may have been corrected by hand, or put in the wrong place."""
_TOO_FEW = "too few numbers agree for the type to be learnt"
_PROPORTIONAL = "the type is not of fixed pitch"
_NOT_LEARNT = "the type is too worn or not of fixed pitch"
_SKIPPED = "nothing"
"""Stands for the first reading of ink that tesseract passed over."""


class Claim(NamedTuple):
    """What a number of the first reading should be, according to the other printout."""

    line: int
    start: int
    end: int
    expected: str
    is_disputed: bool


class _Field(NamedTuple):
    """A run of ink that is read again."""

    run: InkRun
    cells: list[Cell]
    claims: list[Claim]

    @property
    def first(self) -> str:
        return " ".join(word.text for word in self.run.words)

    @property
    def expected(self) -> str:
        return "".join(claim.expected for claim in self.claims)


def read_again(scan: Scan, claims: Iterable[Claim]) -> Scan:
    """The scan after the second reading of each page that has had none, one page at a time."""
    by_line = defaultdict(list)
    for claim in claims:
        by_line[claim.line].append(claim)
    pages = []
    for page, lines in tracked(list(scan.numbered()), "page"):
        on_page = [by_line[number] for number in lines]
        paper = page.paper if page.hindrance is None else None
        pages.append(_read_page(page, paper, on_page) if paper else page)
    return Scan(pages)


def _read_page(page: Page, paper: Paper, claims: list[list[Claim]]) -> Page:
    """The page after its second reading, or with what hindered that."""
    lines = list(zip(page.lines, claims, strict=True))
    numbers = [
        anchor
        for line, on_line in lines
        for claim in on_line
        for word in line.words_in(claim.start, claim.end)
        for anchor in anchors.of_number(line, word, claim.expected)
    ]
    if len(numbers) < _FEWEST_ANCHORS:
        return page._replace(hindrance=_TOO_FEW)
    with_rules = evened(paper)
    picture, labels = without_rules(with_rules), anchors.usual_labels(page.lines)
    others = [anchor for text in (*SIGNS, *labels) for anchor in anchors.of_text(page.lines, text)]
    typeface = learn(picture, numbers + others, size_of(picture, numbers))
    if sum(map(str.isdigit, typeface.templates)) < _FEWEST_DIGITS:
        return page._replace(hindrance=_TOO_FEW)

    rows = [
        [
            _Field(run, cells_of(run.ink, typeface), _claims_on(run, on_line))
            for run in runs_of(picture, line, page.lines, typeface)
            if _is_worth_reading(run, on_line)
        ]
        for line, on_line in lines
    ]
    fields = [field for row in rows for field in row]
    if not _is_of_fixed_pitch(fields):
        return page._replace(hindrance=_PROPORTIONAL)
    if _share_confirmed(fields) < (_CONFIRMED_IN_PDF if page.is_pdf_text else _CONFIRMED):
        return page._replace(hindrance=_NOT_LEARNT)

    standard = standard_of(typeface.templates, labels, [field.cells for field in fields])
    shown = [[(f, spelt(f.cells, f.first, f.expected, standard)) for f in row] for row in rows]
    both = list(zip(page.lines, shown, strict=True))
    inked = [
        marks.InkedValue(
            number,
            marks.dark_dots(with_rules, line, field.run, typeface.size),
            [cell for cell in field.cells if not cell.is_blank],
            list(compress(field.cells, map(standard.may_be_learnt_digit, characters))),
        )
        for number, (line, row) in enumerate(both, 1)
        for field, characters in row
        if field.claims
    ]
    return page._replace(
        lines=[_corrected(*each, standard, is_pdf_text=page.is_pdf_text) for each in both],
        hindrance="",
        rare_digits="".join(digit for digit in digits if digit not in standard.learnt),
        marked=marks.marked_lines(inked, typeface),
    )


def _claims_on(run: InkRun, claims: list[Claim]) -> list[Claim]:
    return [c for c in claims if any(c.start < w.end and w.start < c.end for w in run.words)]


def _is_worth_reading(run: InkRun, claims: list[Claim]) -> bool:
    """Whether a run is a value, is ink that was skipped beside one, or is on a line in doubt."""
    if not claims:
        return any(not word.text.isalpha() for word in run.words)
    return not run.words or bool(_claims_on(run, claims)) or any(c.is_disputed for c in claims)


def _is_of_fixed_pitch(fields: list[_Field]) -> bool:
    """Nearly every type gives all digits one width, so it is the point that tells."""
    neighbours = (
        pair for field in fields for pair in pairwise(c for c in field.cells if not c.is_blank)
    )
    steps = [b.middle - a.middle for a, b in neighbours if "." in (a.character, b.character)]
    return not steps or median(steps) >= _FIXED_PITCH


def _share_confirmed(fields: list[_Field]) -> float:
    """The test of the templates: how many of the undisputed numbers they read by themselves."""
    passed = [
        claim.expected in "".join(cell.character for cell in field.cells)
        for field in fields
        for claim in field.claims
        if not claim.is_disputed and " " not in claim.expected
    ]
    return sum(passed) / len(passed) if passed else 1


def _corrected(
    line: TextLine, fields: list[tuple[_Field, list[str]]], standard: Standard, *, is_pdf_text: bool
) -> TextLine:
    """The line with one word in place of each run that the second reading reads better."""
    words = list(line.words)
    for field, characters in fields:
        run, second = field.run, as_word(characters, field.first)
        # A PDF's text is no witness against its picture.
        is_unconfirmed = is_pdf_text and field.claims and UNREADABLE in second
        if is_unconfirmed or _is_better(second, field, has_every_digit=standard.has_every_digit):
            words = [word for word in words if word not in run.words]
            new = Word(second, run.left, run.right, line.height)
            place = sum(word.left < run.left for word in words)
            words.insert(place, new._replace(first_reading=field.first or _SKIPPED))
    return line if tuple(words) == line.words else line_of(words, line.baseline, line.slope)


def _is_better(second: str, field: _Field, *, has_every_digit: bool) -> bool:
    """Whether the second reading of a run should take the place of the first."""
    if second == field.first:
        return False
    if not field.first:  # Tesseract may skip a lone digit or sign.
        return bool(re.fullmatch(r"-|-?\d+", second))
    if any(claim.is_disputed for claim in field.claims):
        # Without all the templates, it may only mend the first reading or doubt a part of it.
        return has_every_digit or UNREADABLE not in second or len(second) == len(field.first)
    if field.claims:
        return _shows_a_slip(second, field.first)
    # The run is a label, or dirt, or a number that was too spoilt to be compared.
    is_short_number = second.isdigit() and len(field.first) <= len(second) + 2
    is_number = is_short_number or bool(re.search(r"\d", field.first))
    return UNREADABLE not in second and (is_number or "=" in second or not second)


def _shows_a_slip(second: str, first: str) -> bool:
    """Whether a value that was first read as expected is another one on the page.

    Tesseract may take a wrong digit or sign for the right one, and may skip or invent either.
    """
    shown, read = (text.rpartition("=")[2].replace(" ", "") for text in (second, first))
    if UNREADABLE in shown:  # If there are several, the cells were cut in the wrong places.
        return shown.count(UNREADABLE) == 1 and len(shown) >= len(read)
    if len(shown) == len(read) and re.findall(r"\d", shown) != re.findall(r"\d", read):
        return True
    values = _value(shown), _value(read)
    return None not in values and values[0] != values[1]


def _value(text: str) -> object:
    """The value of a number, whatever dirt or punctuation stands round it."""
    found = re.search(r"[-—]?[.,]?\d(?:.*\d)?", text)
    return meant(found[0].replace("—", "-")) if found else None
