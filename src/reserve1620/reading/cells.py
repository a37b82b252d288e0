"""Rows of cells. A cell is its text, and one from a workbook also keeps its type."""

from typing import NamedTuple, Self

from reserve1620.errors import InputError
from reserve1620.text import printable


class Stored(str):
    """A number that a workbook holds as one, with the unit that its format shows: "500 kW"."""


class Broken(str):
    """An error such as #N/A, or a formula that was never worked out. It is not a blank."""

    problem: str

    @classmethod
    def of(cls, text: str, problem: str) -> Self:
        cell = cls(text)
        cell.problem = problem
        return cell


class Row(NamedTuple):
    number: int
    cells: list[str]
    is_hidden: bool = False
    merged: frozenset[int] = frozenset()
    """The columns in which a merged cell reaches down into this row, and lends it its value."""

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def own(self) -> "Row":
        """The row without what merged cells lend it."""
        if not self.merged:
            return self
        cells = ["" if column in self.merged else cell for column, cell in enumerate(self.cells)]
        return Row(self.number, cells, self.is_hidden)

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.own.cells if cell]


class Sheet(NamedTuple):
    """The rows that are not empty."""

    source: str
    rows: list[Row]
    delimiter: str = ""
    """Empty for a workbook's sheet."""
    title: str = ""
    warnings: tuple[str, ...] = ()

    def error(self, row: Row, problem: str, fix: str, heading: str = "") -> InputError:
        column = f', column "{printable(heading)}"' if heading else ""
        excerpt = "    " + printable((self.delimiter.strip() or " | ").join(row.cells))
        return InputError(
            problem, where=f"{self.source}: row {row.number}{column}", excerpt=excerpt, fix=fix
        )

    def as_text(self) -> str:
        """The cells between tabs, with each row on the line of its number."""
        lines = [""] * (self.rows[-1].number if self.rows else 0)
        for row in self.rows:
            lines[row.number - 1] = "\t".join(" ".join(cell.split()) for cell in row.own.cells)
        return "\n".join(lines)
