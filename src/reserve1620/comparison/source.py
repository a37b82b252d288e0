"""Open the files of a comparison, and find the numerals in the lines and columns asked for."""

import hashlib
import math
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, groupby, islice
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.comparison.markup import card_numbers, plain_lines, without_card_numbers
from reserve1620.comparison.scans.pages import Scan, has_pages, read_pages
from reserve1620.errors import InputError, LimitError, Notify, counted, ignore
from reserve1620.reading.scanner import Numeral, scan
from reserve1620.reading.sheet import read_sheets
from reserve1620.results import Record, Records
from reserve1620.text import WORKBOOK, File, content_of, decode, file_kind

Numbers = str | int | Iterable[int] | None
"""Some pages, lines or columns, counted from 1: "3,5-9", `range(5, 10)` or `[1, 3]`."""
_LONG_LINE = 100  # characters
_LARGEST_PAGE = 99_999  # No book is longer, and a range such as 1-999999999 must not fill memory.

# A comparison that release 1.2 pickled names these two modules as they were called then.
for _module in ("pages", "words"):
    sys.modules[f"reserve1620.scans.{_module}"] = sys.modules[f"{__package__}.scans.{_module}"]


class NamedFile(NamedTuple):
    """A file that has been read already, and what messages call it."""

    content: str | bytes
    name: str


Printed = File | Sequence[Record] | NamedFile
"""A printout as the Python API takes it."""


class ScannedLine(NamedTuple):
    number: int
    text: str
    numerals: list[Numeral]


class Side(NamedTuple):
    """One side of a comparison: its text, and the parts of it to use. No choice means all."""

    name: str
    text: str
    lines: Sequence[range] = ()
    columns: Sequence[range] = ()
    scan: Scan | None = None
    """The pages, if the text is that of a PDF or a picture."""
    sha256: str = ""
    """Of the file as it was given."""
    keeps_card_numbers: bool = False
    """Whether what stands in columns 73-80 is compared, even if it rises from card to card."""
    unfolded: Sequence[tuple[int, str]] = ()
    """The lines to scan, if others have been folded away because both sides have them."""
    hidden_after: Mapping[int, int] = {}
    """How many lines have been folded away after each line."""

    def chosen_lines(self, note: Notify = ignore) -> list[tuple[int, str]]:
        """The lines that are asked for, with their numbers, and without any markup."""
        lines = plain_lines(self.text, self.name)
        if not self.keeps_card_numbers and card_numbers(lines):
            note(f"{self.name}: passed over columns 73-80, whose numbers rise on every card")
            lines = without_card_numbers(lines)
        if self.lines:
            last = lines[-1][0] if lines else 0
            self._check_that_it_has("line", self.lines, last)
            lines = [(number, text) for number, text in lines if _is_in(self.lines, number)]
        return lines

    def scanned(self, note: Notify = ignore, *, literally: bool = False) -> list[ScannedLine]:
        """The chosen lines, each with the numerals in its chosen columns."""
        lines = self.unfolded or self.chosen_lines(note)
        self._check_size(lines)
        found = scan(lines, literally=literally)
        if self.scan:
            found = _with_first_readings(found, self.scan)
        if self.columns:
            self._check_that_it_has("column", self.columns, max(map(len, found), default=0))
            found = [
                [numeral for n, numeral in enumerate(row, 1) if _is_in(self.columns, n)]
                for row in found
            ]
        return [ScannedLine(*line, numerals) for line, numerals in zip(lines, found, strict=True)]

    def column_number(self, place: int) -> int:
        """The number in the file of a column that has this number among the chosen ones."""
        numbers = (n for n in count(1) if not self.columns or _is_in(self.columns, n))
        return next(islice(numbers, place - 1, None))

    def _check_size(self, lines: Sequence[tuple[int, str]]) -> None:
        """A long line counts as several cards, since it costs as much."""
        cards = sum(math.ceil(len(text) / _LONG_LINE) for _, text in lines)
        if cards > limits.COMPARED_LINES:
            raise LimitError(
                f"the lines to be read pass the limit of {limits.COMPARED_LINES:,}",
                where=self.name,
                fix="take a part at a time, with --lines (and --a-lines); "
                "diff does not count lines that are just the same in both files",
            )

    def _check_that_it_has(self, noun: str, chosen: Sequence[range], length: int) -> None:
        if (first := max(span.start for span in chosen)) > length:
            problem = f"there is no {noun} {first:,}: it has {counted(length, noun)}"
            raise InputError(problem, where=self.name, fix=f"count {noun}s from 1")


def _with_first_readings(found: list[list[Numeral]], pages: Scan) -> list[list[Numeral]]:
    """The numerals, with their first readings where they come from the second."""
    lines = {number: line for _, on_page in pages.numbered() for number, line in on_page.items()}

    def marked(numeral: Numeral) -> Numeral:
        line = lines.get(numeral.line)
        words = line.words_in(numeral.start, numeral.end) if line else []
        if not any(word.first_reading for word in words):
            return numeral
        first = " ".join(word.first_reading or word.text for word in words)
        # The scanner passes over a lost digit, or a blot at either end, but the page has shown it.
        is_whole = not re.search(r"\d \d", numeral.text) and "?" not in words[0].text
        return numeral._replace(first_reading=first, number=numeral.number if is_whole else None)

    return [list(map(marked, row)) for row in found]


def _is_in(spans: Sequence[range], number: int) -> bool:
    return any(number in span for span in spans)


def open_sources(
    files: dict[str, Printed], pages: Sequence[range], sheet: str | None, note: Notify
) -> list[Side]:
    """The text of each file. One that has no name of its own is called by its key."""
    named = [_named(file, name) for name, file in files.items()]
    binary = [data for data, _ in named if isinstance(data, bytes)]
    chosen = {page for span in pages for page in span[:_LARGEST_PAGE]}
    if chosen and not any(map(has_pages, binary)):
        raise InputError("--pages picks pages of a PDF or a picture", fix="leave it out")
    if sheet is not None and WORKBOOK not in map(file_kind, binary):
        raise InputError("--sheet picks a sheet of an xlsx workbook", fix="leave it out")
    return [_side(file, chosen, sheet, note)._replace(sha256=_digest(file)) for file in named]


def open_text(file: File | NamedFile, name: str) -> Side:
    """A file that must be text, such as a deck or errata."""
    named = file if isinstance(file, NamedFile) else NamedFile(*content_of(file, name))
    text = named.content if isinstance(named.content, str) else decode(named.content, named.name)
    return Side(named.name, text, sha256=_digest(named))


def _digest(file: NamedFile) -> str:
    data = file.content
    return hashlib.sha256(
        data.encode(errors="replace") if isinstance(data, str) else data
    ).hexdigest()


def _side(file: NamedFile, pages: set[int], sheet: str | None, note: Notify) -> Side:
    data, name = file
    if isinstance(data, str):
        return Side(name, data)
    if has_pages(data):
        read = read_pages(data, name, pages, note)
        return Side(name, read.text, scan=read)
    if file_kind(data) == WORKBOOK:
        return Side(name, "\f".join(each.as_text() for each in read_sheets(data, name, sheet)))
    return Side(name, decode(data, name))


def _named(file: Printed, name: str) -> NamedFile:
    if isinstance(file, NamedFile):
        return file
    if isinstance(file, list | tuple) and all(isinstance(item, Record) for item in file):
        return NamedFile(Records(file).text(), name)
    return NamedFile(*content_of(file, name))


def spans(numbers: Numbers, option: str) -> list[range]:
    """The numbers that an option picks."""
    if numbers is None:
        return []
    if isinstance(numbers, range) and numbers and numbers.step == 1:
        numbers = f"{numbers[0]}-{numbers[-1]}"
    is_several = isinstance(numbers, Iterable) and not isinstance(numbers, str)
    parts = numbers if is_several and isinstance(numbers, Iterable) else str(numbers).split(",")
    found = []
    for part in list(parts) or [""]:
        span = re.fullmatch(r" *([1-9][0-9]{0,8})(?: *- *([0-9]{1,9}))? *", str(part))
        if not span or int(span[2] or span[1]) < int(span[1]):
            fix = "give numbers from 1 up, such as 75-90 or 3,5,7-9"
            raise InputError(f"--{option} cannot be {str(part)!r}", fix=fix)
        found.append(range(int(span[1]), int(span[2] or span[1]) + 1))
    return found


def lines_option(blocks: Iterable[range], left_out: Iterable[range]) -> str:
    """What `--lines` takes to pick these blocks of lines, if any others are to be left out."""
    unwanted = set(left_out)

    def parts() -> Iterator[str]:
        in_order = sorted({*blocks, *unwanted}, key=lambda block: block.start)
        for is_left_out, group in groupby(in_order, unwanted.__contains__):
            if not is_left_out:
                run = list(group)
                yield f"{run[0].start}-{max(block[-1] for block in run)}"

    return ",".join(parts()) if unwanted else ""
