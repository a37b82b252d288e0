"""The cells of an xlsx workbook, as text. A date is in ISO form. openpyxl is an extra.

No one way of opening a workbook with openpyxl shows its values, its formulas and its hidden rows.
So a workbook that has formulas or hidden rows is opened once more for each.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, missing_extra
from reserve1620.reading.cells import Broken, Row, Sheet, Stored

_UNZIPPED_BYTES = 8 * limits.FILE_BYTES
# Excel's Strict Open XML differs from the usual form in these names, which openpyxl lacks.
_STRICT_NAMES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/": (
        b"http://schemas.openxmlformats.org/spreadsheetml/2006/"
    ),
    b"http://purl.oclc.org/ooxml/officeDocument/": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/"
    ),
}
# openpyxl pads each row out to its last cell, even an empty one that only has a style.
_FAR_EMPTY_CELL = re.compile(rb'<c r="[A-Z]{3}\d+"[^<>]*(?:/>|></c>)')
_FORMULA = re.compile(rb"[<:]f[ />]")
_HIDDEN_ROW = re.compile(rb'[<:]row [^>]*hidden="(?:1|true)"')
_NOT_OF_THE_NUMBER = re.compile(
    r"""  "[^"]*"     # text in quotes: 0"%"
        | [\\_*].     # a character that is escaped, sets a width or fills the cell: 0_%
        | \[[^]]*\]   # a colour or a currency: [Red]""",
    re.VERBOSE,
)

_Formulas = dict[tuple[int, int], str]
"""By row and column."""


def workbook_sheets(data: bytes, source: str) -> list[Sheet]:
    """The visible sheets."""
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("openpyxl", "excel").at(source) from None
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = list(_sheets(data, source))
    except (InputError, MemoryError):
        raise
    except (AttributeError, ImportError) as error:  # The file need not be at fault.
        problem = f"openpyxl {openpyxl.__version__} failed to read it: {error}"
        raise InputError(problem, where=source, fix="try openpyxl 3.1, or save it as CSV") from None
    except Exception:  # openpyxl has no one error for a file that is damaged or of another kind
        sheets = []
    if not sheets:
        raise InputError("this is not a sound xlsx workbook", where=source, fix="save it as CSV")
    return sheets


def _sheets(data: bytes, source: str) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _UNZIPPED_BYTES:
            problem = f"unzipped, the workbook is past the limit of {_UNZIPPED_BYTES >> 20} MB"
            raise LimitError(problem, where=source, fix="save the one sheet as CSV")
        parts = {name: archive.read(name) for name in archive.namelist()}
    grids = [xml for name, xml in parts.items() if name.startswith("xl/worksheets/")]
    is_strict = any(name in parts["xl/workbook.xml"] for name in _STRICT_NAMES)
    if is_strict or any(map(_FAR_EMPTY_CELL.search, grids)):
        data = _in_usual_form(parts)
    # A program that cannot work formulas out stores 0 for each, and sets this flag.
    zeros_are_unworked = b'fullCalcOnLoad="1"' in parts["xl/workbook.xml"]
    with_formulas = with_heights = None
    if any(map(_FORMULA.search, grids)):
        with_formulas = load_workbook(io.BytesIO(data), read_only=True)
    if any(map(_HIDDEN_ROW.search, grids)):
        with_heights = load_workbook(io.BytesIO(data), data_only=True)
    for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        if sheet.sheet_state != "visible":
            continue
        formulas = _formulas(with_formulas[sheet.title]) if with_formulas else {}
        heights = with_heights[sheet.title].row_dimensions.items() if with_heights else ()
        hidden = {number for number, height in heights if height.hidden}
        rows = []
        for cells in _stored_rows(sheet):
            texts = {cell.column: _text(cell, formulas, zeros_are_unworked) for cell in cells}
            if width := max((column for column, text in texts.items() if text), default=0):
                filled = [texts.get(column, "") for column in range(1, width + 1)]
                rows.append(Row(cells[0].row, filled, cells[0].row in hidden))
        yield Sheet(f"{source} [{sheet.title}]", rows, title=sheet.title)


def _in_usual_form(parts: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, xml in parts.items():
            for strict, usual in _STRICT_NAMES.items():
                xml = xml.replace(strict, usual)
            archive.writestr(name, _FAR_EMPTY_CELL.sub(b"", xml))
    return file.getvalue()


def _stored_rows(sheet: Any) -> Iterator[list[Any]]:
    """The cells that the file holds, without those that openpyxl puts between them."""
    from openpyxl.cell.read_only import EMPTY_CELL

    sheet.reset_dimensions()  # The size that a sheet states may be far too large, or too small.
    return ([cell for cell in row if cell is not EMPTY_CELL] for row in sheet.iter_rows())


def _formulas(sheet: Any) -> _Formulas:
    cells = (cell for row in _stored_rows(sheet) for cell in row if cell.data_type == "f")
    return {(c.row, c.column): c.value if isinstance(c.value, str) else "=" for c in cells}


def _text(cell: Any, formulas: _Formulas, zeros_are_unworked: bool) -> str:
    from openpyxl.utils.escape import unescape

    value = cell.value
    has_no_value = value is None and cell.data_type != "str"  # "str" is a formula that gave "".
    formula = formulas.get((cell.row, cell.column))
    if formula and (has_no_value or (zeros_are_unworked and value == 0)):
        problem = f'cell {cell.coordinate} has the formula "{formula}", which was never worked out'
        return Broken.of(formula, problem)
    if value is None:
        return ""
    if cell.data_type == "e":
        return Broken.of(value, f"cell {cell.coordinate} has the error {value}")
    if isinstance(value, datetime) and value < datetime(1900, 1, 2):  # how Excel stores 24:00
        value -= datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return unescape(str(value)).strip()  # A carriage return is stored as _x000D_.
    is_per_cent = "%" in _NOT_OF_THE_NUMBER.sub("", cell.number_format)
    return Stored(f"{value * 100:.15g}%" if is_per_cent else f"{value:.15g}")
