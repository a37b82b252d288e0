"""A study's named tables in each output format. No study has output code of its own."""

import csv
import io
import json
from collections.abc import Iterator
from decimal import Decimal

from reserve1620.results import Cell, StudyResult, Table, card_number

_CARD_FIELD, _FIELDS_PER_CARD = 16, 5
_SPELT_OUT = {
    "lolp": "loss-of-load probability",
    "lole": "loss-of-load expectation",
    "eens": "expected energy not supplied",
}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _heading(result: StudyResult) -> str:
    return f"STUDY {result.study}  {result.title}".rstrip() + "\n"


def _shown(cell: Cell) -> str:
    return "-" if cell is None else f"{cell:.8g}" if isinstance(cell, float) else str(cell)


def as_table(result: StudyResult) -> Iterator[str]:
    yield _heading(result)
    for table in result.tables.values():
        yield f"\n{table.name}: {table.caption}\n"
        yield "".join(f"  {line}".rstrip() + "\n" for line in _lines(table))
    keys = {
        word for table in result.tables.values() for c in table.columns for word in c.key.split("_")
    }
    if terms := [
        f"{key.upper()} is the {words}.\n" for key, words in _SPELT_OUT.items() if key in keys
    ]:
        yield "\n" + "".join(terms)


def _lines(table: Table) -> Iterator[str]:
    columns = [[c.key, c.unit, *map(_shown, c.cells())] for c in table.columns]
    if len(columns[0]) == 3:  # One row reads better down the page.
        keys, values = (max(len(column[part]) for column in columns) for part in (0, 2))
        return (f"{key:{keys}}  {value:>{values}}  {unit}" for key, unit, value in columns)
    for column, (_, unit, _) in zip(columns, table.columns, strict=True):
        width, align = max(map(len, column)), str.rjust if unit else str.ljust
        column[:] = (align(cell, width) for cell in column)
    return map("  ".join, zip(*columns, strict=True))


def as_csv(result: StudyResult) -> Iterator[str]:
    """Each table under its own header, with a blank line between tables."""
    for index, table in enumerate(result.tables.values()):
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        headings = (column.heading for column in table.columns)
        writer.writerow(["study", "table", *headings])
        label = [_as_text(result.title or result.study), table.name]
        writer.writerows([*label, *map(_as_text, row.values())] for row in table.rows())
        yield f"\n{text.getvalue()}" if index else text.getvalue()


def _as_text(cell: Cell) -> Cell:
    """A user's text, kept from running as a spreadsheet formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def as_cards(result: StudyResult) -> Iterator[str]:
    """Five fields to a card. Each table has its name, keys and units on cards that start with *."""
    yield _heading(result)
    for table in result.tables.values():
        yield f"* {table.name}\n"
        for headings in zip(*((c.key, c.unit) for c in table.columns), strict=True):
            yield "".join(f"*{card[1:]}" for card in _cards(list(headings)))
        for row in table.rows():
            yield "".join(_cards([_punched(cell) for cell in row.values()]))


def _punched(cell: Cell) -> str:
    return card_number(Decimal(repr(cell))) if isinstance(cell, float) else _shown(cell)


def _cards(fields: list[str]) -> Iterator[str]:
    for start in range(0, len(fields), _FIELDS_PER_CARD):
        on_card = fields[start : start + _FIELDS_PER_CARD]
        yield "".join(f" {field:>{_CARD_FIELD - 1}}" for field in on_card).rstrip() + "\n"


def as_json(result: StudyResult) -> str:
    tables = result.tables.values()
    content = {
        "study": result.study,
        "title": result.title,
        "tables": {table.name: list(table.rows()) for table in tables},
        "units": {f"{t.name}.{c.key}": c.unit for t in tables for c in t.columns if c.unit},
    }
    return json.dumps(content, indent=1, allow_nan=False)


WRITERS = {"table": as_table, "csv": as_csv, "cards": as_cards}
