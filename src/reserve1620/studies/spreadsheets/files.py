"""Which sheet of each file is meant."""

from collections.abc import Callable
from typing import NamedTuple

from reserve1620.errors import InputError
from reserve1620.reading.cells import Sheet
from reserve1620.reading.sheet import read_sheets
from reserve1620.studies.spreadsheets.columns import quoted


class SheetFile(NamedTuple):
    data: bytes
    source: str
    delimiter: str | None = None

    def sheet(self, name: str | None, suits: Callable[[Sheet], bool], option: str = "") -> Sheet:
        """The sheet that the option names, or else the one that suits."""
        sheets = read_sheets(self.data, self.source, name, self.delimiter)
        filled = [sheet for sheet in sheets if sheet.rows] or sheets[:1]
        found = filled if len(filled) == 1 else list(filter(suits, filled)) or filled
        if len(found) == 1:
            return found[0]
        offers = " or ".join(f"{option} {quoted(sheet.title)}" for sheet in found)
        fix = f"say which: {offers}" if option else "save the one sheet alone"
        raise InputError("it is not clear which sheet to take", where=self.source, fix=fix)
