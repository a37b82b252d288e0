"""The cells of an xlsx workbook, as text. A date is in ISO form. openpyxl is an extra.

openpyxl shows either a workbook's values or its formulas, so one that has formulas is opened twice.
Its quick reader shows neither hidden rows nor merged cells, so those are found in the sheet's XML.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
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
_HIDDEN_ROW = re.compile(rb'[<:]row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"')
_MERGED_CELLS = re.compile(rb'[<:]mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')
# A program that cannot work formulas out stores 0 for each, and sets this flag.
_NOT_WORKED_OUT = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_NOT_OF_THE_NUMBER = re.compile(
    r"""  "[^"]*"     # text in quotes: 0"%"
        | [\\_*].     # a character that is escaped, sets a width or fills the cell: 0_%
        | \[[^]]*\]   # a colour or a currency: [Red]""",
    re.VERBOSE,
)
_UNIT = re.compile(r"(?i)%|[kmg]w[he]?|(h|hr|hour|d|day|min|minute|wk|week|month|y|yr|year)s?")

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
    zeros_are_unworked = bool(_NOT_WORKED_OUT.search(parts["xl/workbook.xml"]))
    with_formulas = None
    if any(map(_FORMULA.search, grids)):
        with_formulas = load_workbook(io.BytesIO(data), read_only=True)
    for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        if sheet.sheet_state != "visible":
            continue
        formulas = _formulas(with_formulas[sheet.title]) if with_formulas else {}
        rows = []
        for cells in _stored_rows(sheet):
            texts = {cell.column: _text(cell, formulas, zeros_are_unworked) for cell in cells}
            if width := max((column for column, text in texts.items() if text), default=0):
                filled = [texts.get(column, "") for column in range(1, width + 1)]
                rows.append(Row(cells[0].row, filled))
        rows = _as_laid_out(rows, sheet, parts)
        yield Sheet(f"{source} [{sheet.title}]", rows, title=sheet.title)


def _as_laid_out(rows: list[Row], sheet: Any, parts: dict[str, bytes]) -> list[Row]:
    """With the hidden rows marked, and each merged cell's value in all the rows that it spans."""
    from openpyxl.utils import column_index_from_string

    xml = parts[sheet._worksheet_path]
    hidden = set(map(int, _HIDDEN_ROW.findall(xml)))
    by_number = {row.number: row._replace(is_hidden=row.number in hidden) for row in rows}
    for letters, top, bottom in _MERGED_CELLS.findall(xml) if rows else ():
        first, column = by_number.get(int(top)), column_index_from_string(letters.decode()) - 1
        for number in range(int(top) + 1, min(int(bottom), rows[-1].number) + 1):
            if first and (row := by_number.get(number)):
                cells = row.cells + [""] * (column + 1 - len(row.cells))
                cells[column] = first.cell(column)
                by_number[number] = row._replace(cells=cells, merged=row.merged | {column})
    return list(by_number.values())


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
    if isinstance(value, datetime):
        day_zero = max(cell.parent.parent.epoch, datetime(1899, 12, 31))  # or 1904, from a Mac
        if value < day_zero + timedelta(days=2):  # how Excel stores 24:00
            value -= day_zero
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return unescape(str(value)).strip()  # A carriage return is stored as _x000D_.
    scale, unit = _scale_and_unit(cell.number_format)
    if _UNIT.fullmatch(unit):
        return Stored(f"{value * scale:.15g} {unit}".replace(" %", "%"))
    # Other words are dropped, unless they hold a unit that we would misread, as "x 10 kW" does.
    return f"{value:.15g} {unit}" if re.search("[kG]W", unit) else Stored(f"{value:.15g}")


@lru_cache(maxsize=256)
def _scale_and_unit(number_format: str) -> tuple[float, str]:
    """What a format multiplies a number by, and the unit that it shows beside the number."""
    positive = number_format.split(";")[0]
    digits = _NOT_OF_THE_NUMBER.sub("", positive)
    if "%" in digits:
        return 100, "%"
    texts = (part.strip('"\\') for part in _NOT_OF_THE_NUMBER.findall(positive) if part[0] in '"\\')
    unit = "".join(texts).strip()
    thousands = len(digits.rstrip()) - len(digits.rstrip().rstrip(","))  # 0," MW" shows kW as MW.
    return 1000**-thousands, unit
