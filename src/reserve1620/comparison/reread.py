"""Put a first comparison to the pictures of the pages, and keep the best reading of each."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.comparison.differences import Matching
from reserve1620.comparison.matching.folding import Match
from reserve1620.comparison.scans import prepare, tesseract
from reserve1620.comparison.scans.pages import Scan
from reserve1620.comparison.scans.second_reading import Claim, read_again
from reserve1620.comparison.scans.words import Page
from reserve1620.comparison.source import Side
from reserve1620.errors import InputError, ignore
from reserve1620.progress import tracked
from reserve1620.reading.scanner import Numeral

_LEVELS = (0.3, 0.45)
"""As shares of black. Type that shows through from the back of a sheet is paler than these."""
_BADLY = 0.08
"""A page is badly read if more than this share of its values differ, and not as slips do."""


class _Value(NamedTuple):
    own: Numeral
    other: Numeral
    agrees: bool

    @property
    def is_like_a_slip(self) -> bool:
        """Whether both are legible numbers, with as many digits."""
        own, other = (len(re.findall(r"\d", value.text)) for value in (self.own, self.other))
        return self.own.is_intact and own == other


class _Reading(NamedTuple):
    """How a scan compares: its values in order, and the lines that have a difference."""

    values: list[_Value]
    doubted: set[int | None]


_Compare = Callable[[Scan], _Reading]


def best_reading(a: Side, b: Side, match: Match) -> tuple[Side, Side]:
    """Both sides, with each page of a scan as it is best read."""

    def compare_a(scan: Scan) -> _Reading:
        return _reading(match(_with_scan(a, scan), b, ignore), is_of_a=True)

    def compare_b(scan: Scan) -> _Reading:
        return _reading(match(a, _with_scan(b, scan), ignore), is_of_a=False)

    if a.scan and a.scan.has_pictures:
        a = _with_scan(a, _best(a.scan, compare_a))
    if b.scan and b.scan.has_pictures:
        b = _with_scan(b, _best(b.scan, compare_b))
    return a, b


def _with_scan(side: Side, scan: Scan) -> Side:
    return side._replace(text=scan.text, scan=scan)


def _reading(matching: Matching, *, is_of_a: bool) -> _Reading:
    agree = matching.precision.agree
    values = [_Value(*((a, b) if is_of_a else (b, a)), agree(a, b)) for _, a, b in matching.pairs]
    # A label that differs is no value, so the line as a whole is put in doubt.
    real = [item for item in matching.differences if not all(f.agrees for f in item.fields)]
    doubted = {item.a_line if is_of_a else item.b_line for item in real}
    # A value that is missing may have been skipped, on the line of either neighbour.
    neighbours = pairwise(value.own for value in values)
    doubted |= {x.line or y.line for x, y in neighbours if not (x.text and y.text)}
    return _Reading(values, doubted)


def _best(scan: Scan, compare: _Compare) -> Scan:
    """The scan after its second reading, with tesseract called anew where that was not enough."""
    scan = _read_twice(scan, compare)
    if not tesseract.is_installed():
        return scan
    values = _by_page(scan, compare)
    unconfirmed = [p for p in scan.pages if p.is_pdf_text and p.hindrance and values[p.number]]
    if unconfirmed:  # The picture outranks the text, however the two compare.
        scan = _read_twice(_read_anew(scan, unconfirmed, 0), compare)
        values = _by_page(scan, compare)
    for level in _LEVELS:
        badly_read = _badly_read(scan, values)
        if not badly_read:
            break
        with suppress(InputError):  # At this level there may be nothing left to compare.
            trial = _read_twice(_read_anew(scan, badly_read, level), compare)
            before, after = _agreeing(values), _agreeing(_by_page(trial, compare))
            both = zip(scan.pages, trial.pages, strict=True)
            scan = Scan([y if after[x.number] > before[x.number] else x for x, y in both])
            values = _by_page(scan, compare)
    return scan


def _read_twice(scan: Scan, compare: _Compare) -> Scan:
    values, doubted = compare(scan)

    def claims() -> Iterator[Claim]:
        yield from (Claim(line, 0, 0, "", is_disputed=True) for line in doubted if line)
        for own, other, agrees in values:
            # The page may spell a value otherwise than the other side does.
            expected = (own.reading or own.text) if agrees else other.text
            if own.text:
                yield Claim(own.line, own.start, own.end, expected, not (agrees and own.is_intact))

    return read_again(scan, claims())


def _read_anew(scan: Scan, pages: list[Page], palest: float) -> Scan:
    anew = {
        page.number: prepare.read_anew(page, page.paper, palest)
        for page in tracked(pages[: limits.SCANNED_PAGES], "page")
        if page.paper
    }
    return Scan([anew.get(page.number, page) for page in scan.pages])


def _by_page(scan: Scan, compare: _Compare) -> dict[int, list[_Value]]:
    places, found = scan.places(), defaultdict[int, list[_Value]](list)
    for value in compare(scan).values:
        if value.own.line in places:
            found[places[value.own.line][0]].append(value)
    return found


def _agreeing(values: dict[int, list[_Value]]) -> Counter[int]:
    return Counter({page: sum(v.agrees for v in on_page) for page, on_page in values.items()})


def _badly_read(scan: Scan, values: dict[int, list[_Value]]) -> list[Page]:
    """If some pages have a value with a partner, the others hold other tables, and are left."""
    pictured = [page for page in scan.pages if page.paper]
    paired = {page for page, on_page in values.items() if any(v.other.text for v in on_page)}
    if not paired:
        return pictured

    def is_bad(page: Page) -> bool:
        differing = [value for value in values[page.number] if not value.agrees]
        spoilt = differing if page.hindrance else [v for v in differing if not v.is_like_a_slip]
        return len(spoilt) > max(2, _BADLY * len(values[page.number]))

    return [page for page in pictured if page.number in paired and is_bad(page)]
