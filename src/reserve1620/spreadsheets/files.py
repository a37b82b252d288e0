"""Which sheet of each file is meant."""

from collections.abc import Callable
from typing import NamedTuple

from reserve1620.errors import InputError
from reserve1620.reading.cells import Sheet
from reserve1620.reading.sheet import read_sheets


class SheetFile(NamedTuple):
    data: bytes
    source: str
    delimiter: str | None = None

    def sheet(self, name: str | None, suits: Callable[[Sheet], bool], fix: str) -> Sheet:
        """The sheet that is named, or else the one that suits."""
        sheets = read_sheets(self.data, self.source, name, self.delimiter)
        filled = [sheet for sheet in sheets if sheet.rows] or sheets[:1]
        found = filled if len(filled) == 1 else list(filter(suits, filled)) or filled
        if len(found) != 1:
            names = ", ".join(sheet.source.removeprefix(self.source).strip() for sheet in found)
            raise InputError(
                f"it is not clear which sheet to take: {names}", where=self.source, fix=fix
            )
        return found[0]
