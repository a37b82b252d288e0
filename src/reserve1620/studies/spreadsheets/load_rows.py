"""Which rows of a spreadsheet of loads are its header, its loads, and neither."""

import re
from collections import Counter

from reserve1620.errors import InputError
from reserve1620.reading.cells import Broken, Row, Sheet
from reserve1620.reading.delimited import spread
from reserve1620.studies.spreadsheets import headings, stamps
from reserve1620.studies.spreadsheets.cell_numbers import is_missing, readings
from reserve1620.studies.spreadsheets.choices import Choices
from reserve1620.studies.spreadsheets.columns import (
    HEADER_WITHIN,
    Columns,
    counts_up,
    listed,
    row_numbers,
)
from reserve1620.studies.spreadsheets.fleet_columns import is_fleet
from reserve1620.studies.spreadsheets.receipt import Receipt
from reserve1620.studies.spreadsheets.time_columns import time_role

_SENTENCE = 2  # Under the last load, so many words in lower case make a footnote.
_SPOILT_NUMBER = re.compile(r"[-+.]?\d\S*|#\S+[!?]|\?+|-?inf")  # 1O0, #REF!, ???, inf


def has_loads(sheet: Sheet) -> bool:
    heads = sheet.rows[:HEADER_WITHIN]
    return not is_fleet(sheet) and any(headings.best("load", row) for row in heads)


def _is_datum(cell: str) -> bool:
    return bool(cell) and (bool(readings(cell)) or stamps.is_stamp(stamps.respelt(cell)))


def load_rows(sheet: Sheet, choices: Choices, receipt: Receipt) -> Columns:
    """The rows of loads under their header, which is blank if there is none."""
    start = _first_load(sheet)
    titles, body = sheet.rows[:start], sheet.rows[start:]
    header = titles.pop() if titles else None
    if header and titles and (joined := headings.with_units(titles[-1], header)):
        header, titles = joined, titles[:-1]
    if sheet.delimiter == "," and (len(header.cells) == 1 if header else choices.decimal):
        body = _with_commas_in_numbers(body)
    width = max(len(row.cells) for row in body[:HEADER_WITHIN])
    if header is None or (
        len(header.filled) == 1 < width and header.cell(0) and not _names_a_column(header)
    ):
        titles, header = sheet.rows[:start], Row(body[0].number, [""] * width)
    kept: list[Row] = []
    left_out = list(titles)
    for row in reversed(body):
        is_remark = row.cells == header.cells or _is_remark(row, width, is_at_the_end=not kept)
        (left_out if is_remark else kept).append(row)
    if not kept or (len(titles) >= len(body) and not _names_a_column(header)):
        problem = "this is no table of loads: most of its lines are neither a heading nor a load"
        raise InputError(problem, where=sheet.source, fix="give one load a row, under a heading")
    table = Columns(sheet, header, kept[::-1], choices, receipt)
    if left_out:
        labels = listed((row.filled[0] for row in sorted(left_out)), 4)
        table.say(f"left out {row_numbers(sorted(left_out))} ({labels}): titles, totals or remarks")
    table.refuse_extra_cells(table.rows)
    table.note_unseen_rows()
    return table


def doubt_the_heading(table: Columns) -> None:
    """Unknown words above a lone column may stand for its first load, as "no reading" does."""
    heading, spare_hours = table.header.cell(0), len(table.rows) % 24
    is_named = table.argument(0).lower() in map(str.lower, table.choices.load_columns)
    if len(table.every) > 1 or not heading or is_named or _names_a_column(table.header):
        return
    problem = f"{listed([heading])} may be a heading, or may stand for the first load"
    fix = f"if it is a heading, give {table.option('load', 0)}; if not, mend or delete it"
    if spare_hours == 23 or any(headings.best("plain load", row) for row in table.titles[-1:]):
        raise table.question(problem, fix)  # A day is one load short, or there is a heading above.
    if spare_hours:
        table.warn(f"{problem}, and is taken as a heading; {fix}")


def _first_load(sheet: Sheet) -> int:
    """The place of the first row that has numbers and times where most rows have them."""
    rows = sheet.rows
    shapes = [
        tuple(n for n, cell in enumerate(row.cells) if _is_datum(cell))
        for row in spread(rows, HEADER_WITHIN)
    ]
    usual = Counter(filter(None, reversed(shapes))).most_common(1)
    if not usual:
        raise InputError("there are no loads here", where=sheet.source, fix="give one number a row")
    corner, *names = rows[0].cells
    if not corner and counts_up(names) and rows[1:]:  # a header as pandas writes one: ",0,1,2"
        return 1
    start = next(
        n for n, row in enumerate(rows) if all(_is_datum(row.cell(c)) for c in usual[0][0])
    )
    while start and _is_spoilt_load(rows[start - 1]):
        start -= 1
    return start


def _names_a_column(row: Row) -> bool:
    return bool(headings.best("load", row)) or any(map(time_role, row.cells))


def _is_spoilt_load(row: Row) -> bool:
    """Whether a row that is not sound is one of the series, and neither header nor remark."""
    first = row.cell(0)
    if _names_a_column(row) or first.startswith("---"):
        return False
    is_spoilt = _SPOILT_NUMBER.fullmatch(first) or isinstance(first, Broken)
    return any(map(_is_datum, row.cells)) or bool(is_spoilt) or all(map(is_missing, row.cells))


def _with_commas_in_numbers(rows: list[Row]) -> list[Row]:
    """In a file of one column, a comma divides nothing."""
    joined = [row._replace(cells=[",".join(row.cells)]) for row in rows]
    is_counted = len(rows) > 1 and counts_up([row.cells[0] for row in rows[:20]])
    are_numbers = all(readings(row.cells[0]) for row in spread(joined)[:-1] or joined)
    return joined if are_numbers and not is_counted else rows


def _is_remark(row: Row, width: int, *, is_at_the_end: bool) -> bool:
    first = row.cells[0]
    if (first[:1].isdigit() and not is_at_the_end) or any(isinstance(c, Broken) for c in row.cells):
        return False
    if headings.is_a("plain total", first):
        return not any(map(stamps.is_stamp, row.cells))
    if first.startswith("#"):
        return not _is_spoilt_load(row)
    # In a lone column a few words may stand for a load, and beside times they cannot.
    is_comment = ":" in first or (width > 1 and len(first.split()) > _SENTENCE)
    is_comment |= headings.is_comment(row.filled[0], _SENTENCE)
    return is_at_the_end and is_comment and not any(map(_is_datum, row.cells))
