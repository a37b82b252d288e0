"""The cells of an xlsx workbook, each with its type. openpyxl is an extra."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, missing_extra
from reserve1620.reading.cells import Broken, Dated, Row, Sheet, Stored, When

_UNZIPPED_BYTES = 8 * limits.FILE_BYTES


def workbook_sheets(data: bytes, source: str) -> dict[str, Sheet]:
    """The visible sheets, by title."""
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("openpyxl", "excel").at(source) from None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > _UNZIPPED_BYTES:
            problem = f"unzipped, the workbook is past the limit of {_UNZIPPED_BYTES >> 20} MB"
            raise LimitError(problem, where=source, fix="save the one sheet as CSV")
        # A program that cannot work formulas out stores 0 for each, and sets this flag.
        zeros_are_unworked = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return {
                sheet.title: Sheet(
                    f"{source} [{sheet.title}]", list(_rows(sheet, zeros_are_unworked))
                )
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            }
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl has no one error for a file that is damaged or of another kind
        raise InputError(
            "this is not a sound xlsx workbook", where=source, fix="save it as CSV"
        ) from None


def _rows(sheet: Any, zeros_are_unworked: bool) -> Iterator[Row]:
    """Straight from openpyxl's parser.

    Its public rows show neither a hidden row nor an unworked formula, and are padded out to
    the last cell that has a style, which may be in column 16,384.
    """
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    book, unworked = sheet.parent, {}
    with sheet._get_source() as xml:
        parser: Any = WorkSheetParser(
            xml,
            sheet._shared_strings,
            True,
            book.epoch,
            book._date_formats,
            book._timedelta_formats,
        )
        parse_cell = parser.parse_cell

        def noting_formulas(element: Any) -> Any:
            cell, formula = parse_cell(element), element.find(FORMULA_TAG)
            has_no_value = cell["value"] is None and element.get("t") != "str"
            if formula is not None and (
                has_no_value or (zeros_are_unworked and cell["value"] == 0)
            ):
                unworked[cell["row"], cell["column"]] = cell["value"] = f"={formula.text or ''}"
            return cell

        parser.parse_cell = noting_formulas
        for number, found in parser.parse():
            filled = {
                c["column"]: ReadOnlyCell(sheet, **c) for c in found if c["value"] is not None
            }
            cells = [""] * max(filled, default=0)
            for column, cell in filled.items():
                cells[column - 1] = _typed(cell, (number, column) in unworked)
            if any(cells):
                is_hidden = parser.row_dimensions.get(str(number), {}).get("hidden") in (
                    "1",
                    "true",
                )
                yield Row(number, cells, is_hidden)


def _typed(cell: Any, is_unworked: bool) -> str:
    value = cell.value
    if is_unworked:
        problem = f'cell {cell.coordinate} has the formula "{value}", which was never worked out'
        return Broken.of(value, problem)
    if cell.data_type == "e":
        return Broken.of(value, f"cell {cell.coordinate} has the error {value}")
    if isinstance(value, When):
        return Dated.of(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    is_per_cent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
    return Stored(f"{value * 100:.15g}%" if is_per_cent else f"{value:.15g}")
