"""The sheets of a CSV, TSV or xlsx file."""

from reserve1620.errors import InputError
from reserve1620.reading.cells import Sheet
from reserve1620.reading.delimited import delimited_sheet
from reserve1620.reading.workbook import workbook_sheets
from reserve1620.text import WORKBOOK, decode, file_kind


def read_sheets(
    data: bytes, source: str, name: str | None = None, delimiter: str | None = None
) -> list[Sheet]:
    """A text file's one sheet; or a workbook's visible sheets, or the one that is named."""
    if file_kind(data) != WORKBOOK:
        return [delimited_sheet(decode(data, source), source, delimiter)]
    sheets = workbook_sheets(data, source)
    if found := [sheet for sheet in sheets if name in (None, sheet.title)]:
        return found
    titles = ", ".join(sheet.title for sheet in sheets)
    raise InputError(f'there is no sheet "{name}"', where=source, fix=f"it has: {titles}")
