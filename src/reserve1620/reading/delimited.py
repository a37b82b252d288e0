"""The cells of CSV, TSV, or columns between blanks."""

import csv
import re
from collections.abc import Sequence
from typing import TypeVar

from reserve1620.errors import InputError
from reserve1620.reading.cells import Row, Sheet
from reserve1620.text import numbered_lines, printable

_Item = TypeVar("_Item")
_NUMBER = re.compile(
    r"""[ "]* [-+]? [.,]? \d                 # "-.5
        (?: [\d.,] | [\s'\u2019](?=\d{3}) )*  # 1 200,5
        (?: [Ee][-+]?\d+ )? \ ?%? [ "]*      # E-3 %""",
    re.VERBOSE,
)
_QUOTED_CELL = re.compile(r'(?<![^,;|\s])"(?:[^"]|"")*+"(?![^,;|\s])')
_QUOTE_FIX = "close each quote, or take it out; a ditto mark is a quote too"


def spread(items: Sequence[_Item], count: int = 100) -> list[_Item]:
    """The first items, and as many more from all over the rest."""
    rest = items[count:]
    return [*items[:count], *rest[:: len(rest) // count + 1]]


def delimited_sheet(text: str, source: str, delimiter: str | None = None) -> Sheet:
    numbered = numbered_lines(text, source)
    if declared := numbered and re.fullmatch(r'(?i)"?sep=([^"]?)"?', numbered[0][1]):
        delimiter, numbered = delimiter or declared[1], numbered[1:]  # Excel's first line: sep=;
    sample = [line for _, line in spread(numbered) if line]
    if any(line.count('"') % 2 for line in sample):  # A cell of several lines is one cell.
        lines = _QUOTED_CELL.sub('""', "\n".join(line for _, line in numbered)).split("\n")
        sample = list(filter(None, spread(lines)))
    # One option serves several files, so it holds only for those that have that delimiter.
    if not (delimiter and 2 * sum(delimiter in line for line in sample) >= len(sample)):
        delimiter = _delimiter(sample)
    if delimiter == " " and not any(line[0] == line[-1] == '"' for line in sample[:1]):
        gaps = r"\s{2,}" if any("  " in line.strip() for line in sample) else r"\s"
        rows = [Row(number, re.split(gaps, line.strip())) for number, line in numbered]
    elif '"' not in text:  # the usual file, which needs no parser
        rows = [Row(number, [*map(str.strip, line.split(delimiter))]) for number, line in numbered]
    else:
        return _quoted_sheet(numbered, delimiter, source)
    return Sheet(source, [row for row in rows if any(row.cells)], delimiter)


def _delimiter(lines: list[str]) -> str:
    """Of those that split most of the lines, the one that lays the most numbers bare."""
    unquoted = [re.sub(r'"[^"]*"', "0", line[:2_000]) for line in lines]

    def numbers(delimiter: str) -> int:
        cells = (cell for line in unquoted if delimiter in line for cell in line.split(delimiter))
        return sum(_NUMBER.fullmatch(cell) is not None for cell in cells)

    def splits_most(delimiter: str) -> bool:
        split = sum(delimiter in line for line in unquoted)
        return (
            split > 0
            if delimiter == ","
            else split >= min(max(2, len(lines) - split), len(lines) or 1)
        )

    if candidates := list(filter(splits_most, "\t;|,")):
        return max(candidates, key=numbers)  # A comma is last in a tie: it may be decimal.
    has_gaps = sum(len(line.split()) > 1 for line in unquoted) > len(lines) / 2
    is_grouped = any(re.fullmatch(r"\d{1,3}( \d{3})+(\.\d*)?", line.strip()) for line in lines)
    return " " if has_gaps and not is_grouped else "\t"


def _quoted_sheet(numbered: list[tuple[int, str]], delimiter: str, source: str) -> Sheet:
    """As RFC 4180 has it, a cell between quotes may hold delimiters and line breaks."""
    # The line of nothing at the end is swallowed only by a quote that is never closed.
    lines = [*(f"{line}\n" for _, line in numbered), "\n"]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows, warnings, first = [], [], 0

    def error(problem: str) -> InputError:
        number, line = numbered[first]
        where, excerpt = f"{source}: row {number}", f"    {printable(line)}"
        return InputError(problem, where=where, excerpt=excerpt, fix=_QUOTE_FIX)

    try:
        for cells in reader:
            last, cells = reader.line_num, list(map(str.strip, cells))
            if last - first > 1 and (last == len(lines) or _are_rows(lines[first:last], delimiter)):
                if not _is_well_quoted("".join(lines[first:last]), delimiter):
                    raise error("a quote opens here, and takes in the rows after it")
                warnings.append(
                    f"a quoted cell in row {numbered[first][0]} has lines that look like rows; "
                    "if they are, close the quote"
                )
            if any(cells):
                rows.append(Row(numbered[first][0], cells))
            first = last
    except csv.Error as fault:
        raise error(str(fault)) from None
    return Sheet(source, rows, delimiter, warnings=tuple(warnings[:1]))


def _is_well_quoted(record: str, delimiter: str) -> bool:
    """Whether each quote is one of a pair around a cell. Two ditto marks are no such pair."""
    has_dittos = any(cell.strip() == '"' for cell in record.split("\n")[0].split(delimiter))
    return '"' not in _QUOTED_CELL.sub("", record.replace(delimiter, ",")) and not has_dittos


def _are_rows(lines: list[str], delimiter: str) -> bool:
    """Whether a later line of a quoted cell has a number where the row that it starts in has."""
    first, *later = (line.strip().split(delimiter) for line in lines)
    pairs = (pair for cells in later for pair in zip(first, cells, strict=False))
    return any(_NUMBER.fullmatch(above) and _NUMBER.fullmatch(cell) for above, cell in pairs)
