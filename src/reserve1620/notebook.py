"""How a table shows itself in a notebook."""

from collections.abc import Sequence
from html import escape
from typing import Any

_ROWS_AT_EACH_END = 10


def html_table(caption: str, headings: Sequence[str], columns: Sequence[Any]) -> str:
    """The columns as an HTML table. A long table shows only its first and its last rows."""
    length = len(columns[0])

    def row(index: int) -> str:
        cells = "".join(f"<td>{escape(_shown(column[index]))}</td>" for column in columns)
        return f"<tr>{cells}</tr>"

    if length > 2 * _ROWS_AT_EACH_END + 1:
        gap = f'<tr><td colspan="{len(columns)}">&hellip; {length:,} rows in all</td></tr>'
        last = range(length - _ROWS_AT_EACH_END, length)
        rows = [*map(row, range(_ROWS_AT_EACH_END)), gap, *map(row, last)]
    else:
        rows = list(map(row, range(length)))
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    return (
        f"<table><caption>{escape(caption)}</caption><thead><tr>{head}</tr></thead>"
        f"<tbody>{''.join(rows)}</tbody></table>"
    )


def _shown(cell: object) -> str:
    if cell is None:
        return "-"
    return f"{cell:.8g}" if isinstance(cell, float) else str(cell)
