"""The cells of a CSV, TSV or xlsx file."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, missing_extra
from reserve1620.text import WORKBOOK, decode, file_kind, numbered_lines, printable

_SAMPLE_LINES = 60
_UNZIPPED_BYTES = 8 * limits.FILE_BYTES


class Choices(NamedTuple):
    """What the user has settled with options. `columns` names a column for a role, or "none"."""

    columns: Mapping[str, str] = {}
    percent: bool = False
    blank_rate: Decimal | None = None
    decimal: str | None = None
    daily: bool = False


class Stored(str):
    """A number that a workbook holds as one, so that its decimal mark is in no doubt."""


class Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Sheet(NamedTuple):
    """The rows that are not empty."""

    source: str
    rows: list[Row]
    delimiter: str = ""

    def error(self, row: Row, problem: str, fix: str, heading: str = "") -> InputError:
        column = f', column "{printable(heading)}"' if heading else ""
        excerpt = "    " + printable((self.delimiter.strip() or " | ").join(row.cells))
        return InputError(
            problem, where=f"{self.source}: row {row.number}{column}", excerpt=excerpt, fix=fix
        )

    def as_text(self) -> str:
        """The cells between tabs, with each row on the line of its number."""
        lines = {row.number: "\t".join(" ".join(c.split()) for c in row.cells) for row in self.rows}
        return "".join(
            f"{lines.get(number, '')}\n" for number in range(1, max(lines, default=0) + 1)
        )

    def refuse_extra_cells(self, row: Row, header: Row) -> None:
        if len(row.cells) > len(header.cells) and self.delimiter:
            problem = f"this row has {len(row.cells)} cells, and the header has {len(header.cells)}"
            raise self.error(
                row, problem, f'put quotes around a cell with "{self.delimiter}" in it'
            )


def read_sheets(data: bytes, source: str, name: str | None = None) -> list[Sheet]:
    """A text file's one sheet; or a workbook's visible sheets, or the one that is named."""
    if file_kind(data) != WORKBOOK:
        return [_text_sheet(decode(data, source), source)]
    sheets = dict(_workbook(data, source))
    if name is not None and name not in sheets:
        raise InputError(
            f'there is no sheet "{name}"', where=source, fix=f"it has: {', '.join(sheets)}"
        )
    return [sheet for title, sheet in sheets.items() if name in (None, title)]


def _row(number: int, cells: list[str]) -> Row:
    cells = [cell if isinstance(cell, Stored) else cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, cells)


def _text_sheet(text: str, source: str) -> Sheet:
    numbers, lines = zip(*numbered_lines(text, source) or [(1, "")], strict=True)
    declared = re.fullmatch(r'(?i)"?sep=(.)"?', lines[0])
    delimiter = (
        declared[1] if declared else _delimiter([line for line in lines[:_SAMPLE_LINES] if line])
    )
    if delimiter == " ":
        gaps = r"\s{2,}" if any("  " in line.strip() for line in lines[:_SAMPLE_LINES]) else r"\s"
        rows = [
            _row(n, re.split(gaps, line.strip())) for n, line in zip(numbers, lines, strict=True)
        ]
    else:
        reader = csv.reader(
            (f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True
        )
        try:
            rows = [_row(numbers[reader.line_num - 1], cells) for cells in reader]
        except csv.Error as error:
            where = f"{source}: row {reader.line_num}"
            raise InputError(
                str(error), where=where, fix="look for a quote that is not closed"
            ) from None
        for row in rows:
            if any(cell.count("\n") > 1 and cell.count(delimiter) > 1 for cell in row.cells):
                where = f"{source}: row {row.number}"
                raise InputError(
                    "a quoted cell runs over several rows", where=where, fix="close the quote"
                )
    return Sheet(source, [row for row in rows[bool(declared) :] if row.cells], delimiter)


def _delimiter(lines: list[str]) -> str:
    """The first delimiter that splits most of the lines. A comma comes late: it may be decimal."""
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    for delimiter in "\t;|,":
        split = Counter(delimiter in line for line in unquoted)
        if split[True] >= max(2, split[False]) or (split[True] and delimiter == ","):
            return delimiter
    has_gaps = sum(len(line.split()) > 1 for line in unquoted) > len(lines) / 2
    is_grouped = any(re.fullmatch(r"\d{1,3}( \d{3})+(\.\d*)?", line.strip()) for line in lines)
    return " " if has_gaps and not is_grouped else "\t"


def _workbook(data: bytes, source: str) -> Iterator[tuple[str, Sheet]]:
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("openpyxl", "excel").at(source) from None
    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > _UNZIPPED_BYTES
        ):
            problem = f"unzipped, the workbook is past the limit of {_UNZIPPED_BYTES >> 20} MB"
            raise LimitError(problem, where=source, fix="save the one sheet as CSV")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # Some programs write them wrong.
                    rows = (
                        _row(n, list(map(_cell, cells)))
                        for n, cells in enumerate(sheet.iter_rows(), 1)
                    )
                    yield (
                        sheet.title,
                        Sheet(f"{source} [{sheet.title}]", [row for row in rows if row.cells]),
                    )
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl has no one error for a file that is damaged or of another kind
        raise InputError(
            "this is not a sound xlsx workbook", where=source, fix="save it as CSV"
        ) from None


def _cell(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    is_per_cent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
    return Stored(f"{value * 100:.15g}%" if is_per_cent else f"{value:.15g}")
