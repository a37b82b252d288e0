"""A study's named tables in each output format. No study has output code of its own."""

import csv
import io
import json
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain

from reserve1620.results import ROWS_A_BLOCK, Cell, Column, StudyResult, Table, card_number

_CARD_FIELD, _FIELDS_PER_CARD = 16, 5
_WIDEST_NUMBER = len("-1.2345678e-100")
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
        yield from _lines(table)
    keys = {
        word for table in result.tables.values() for c in table.columns for word in c.key.split("_")
    }
    if terms := [
        f"{key.upper()} is the {words}.\n" for key, words in _SPELT_OUT.items() if key in keys
    ]:
        yield "\n" + "".join(terms)


def _lines(table: Table) -> Iterator[str]:
    keys, units, _ = zip(*table.columns, strict=True)
    if len(table.columns[0].values) == 1:  # One row reads better down the page.
        values = [_shown(column.cells()[0]) for column in table.columns]
        left, right = max(map(len, keys)), max(map(len, values))
        for key, value, unit in zip(keys, values, units, strict=True):
            yield f"  {key:{left}}  {value:>{right}}  {unit}".rstrip() + "\n"
        return
    line = "".join(f"  {{:{'>' if c.unit else '<'}{_width(c)}}}" for c in table.columns).format
    for block in chain([[keys, units]], table.blocks()):
        yield "".join(line(*map(_shown, row)).rstrip() + "\n" for row in block)


def _width(column: Column) -> int:
    headings = len(column.key), len(column.unit)
    if column.unit and len(column.values) > ROWS_A_BLOCK:
        return max(*headings, _WIDEST_NUMBER)
    return max(*headings, *(len(_shown(cell)) for cell in column.cells()))


def as_csv(result: StudyResult) -> Iterator[str]:
    """Each table under its own header, with a blank line between tables."""
    for index, table in enumerate(result.tables.values()):
        header = ["study", "table", *(column.heading for column in table.columns)]
        if index:
            yield "\n"
        yield _csv([header])
        label = [_as_text(result.title or result.study), table.name]
        for block in table.blocks():
            yield _csv([*label, *map(_as_text, row)] for row in block)


def _csv(rows: Iterable[Iterable[Cell]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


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
        for block in table.blocks():
            yield "".join(card for row in block for card in _cards(list(map(_punched, row))))


def _punched(cell: Cell) -> str:
    return card_number(Decimal(repr(cell))) if isinstance(cell, float) else _shown(cell)


def _cards(fields: list[str]) -> Iterator[str]:
    for start in range(0, len(fields), _FIELDS_PER_CARD):
        on_card = fields[start : start + _FIELDS_PER_CARD]
        yield "".join(f" {field:>{_CARD_FIELD - 1}}" for field in on_card).rstrip() + "\n"


def as_json(result: StudyResult) -> Iterator[str]:
    """What `json.dumps` gives with an indent of 1, but a block of rows at a time."""
    tables = result.tables.values()
    yield f'{{\n "study": {json.dumps(result.study)},\n "title": {json.dumps(result.title)},\n'
    yield ' "tables": {'
    for index, table in enumerate(tables):
        if index:
            yield ","
        yield f"\n  {json.dumps(table.name)}: ["
        row = (
            "\n   {" + ",".join(f'\n    "{column.key}": %s' for column in table.columns) + "\n   }"
        )
        for place, block in enumerate(table.blocks()):
            if place:
                yield ","
            yield ",".join(row % tuple(map(_json, cells)) for cells in block)
        yield "\n  ]" if len(table.columns[0].values) else "]"
    units = {f"{t.name}.{c.key}": c.unit for t in tables for c in t.columns if c.unit}
    yield "\n }," + json.dumps({"units": units}, indent=1).removeprefix("{")


def _json(cell: Cell) -> str:
    return repr(cell) if isinstance(cell, float) else json.dumps(cell)


WRITERS = {"table": as_table, "csv": as_csv, "cards": as_cards, "json": as_json}
