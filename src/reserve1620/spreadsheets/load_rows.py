"""Which rows of a spreadsheet of loads are its header, its loads, and neither."""

import re
from collections import Counter

from reserve1620.errors import InputError, Notify
from reserve1620.reading.cell_numbers import is_missing, readings
from reserve1620.reading.cells import Broken, Row, Sheet
from reserve1620.reading.delimited import spread
from reserve1620.spreadsheets import headings, remarks, stamps
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import HEADER_WITHIN, Columns, counts_up, listed, row_numbers
from reserve1620.spreadsheets.fleet_columns import is_fleet


def has_loads(sheet: Sheet) -> bool:
    heads = sheet.rows[:HEADER_WITHIN]
    return not is_fleet(sheet) and any(headings.best(row, "load") for row in heads)


def _is_datum(cell: str) -> bool:
    return bool(cell) and (bool(readings(cell)) or stamps.is_stamp(stamps.respelt(cell)))


def load_rows(sheet: Sheet, choices: Choices, note: Notify) -> Columns:
    """The rows of loads under their header, which is blank if there is none."""
    rows = sheet.rows
    shapes = [
        tuple(n for n, cell in enumerate(row.cells) if _is_datum(cell))
        for row in spread(rows, HEADER_WITHIN)
    ]
    usual = Counter(shape for shape in reversed(shapes) if shape).most_common(1)
    if not usual:
        raise InputError("there are no loads here", where=sheet.source, fix="give one number a row")
    start = next(
        n
        for n, row in enumerate(rows)
        if all(_is_datum(row.cell(c)) for c in usual[0][0])
        and not _is_header(row, rows[n + 1 : n + 2])
    )
    while start and _is_spoilt_load(rows[start - 1]) and not _numbers_columns(rows[:start]):
        start -= 1
    if start > 1 and _is_under_the_heading(rows[start - 2], rows[start - 1]):
        start -= 1
    titles, body = rows[: max(start - 1, 0)], rows[start:]
    header = rows[start - 1] if start else None
    if header and titles and (joined := headings.with_units(titles[-1], header)):
        header, titles = joined, titles[:-1]
    body = _with_commas_in_numbers(sheet, header, body, choices)
    width = max(len(row.cells) for row in body[:HEADER_WITHIN])
    if header is None or (
        len(header.filled) == 1 < width and header.cell(0) and not _names_a_column(header)
    ):
        titles, header = rows[:start], Row(body[0].number, [""] * width)
    if len(titles) >= len(body) and not _names_a_column(header):
        problem = "this is no table of loads: most of its lines are neither a heading nor a load"
        raise InputError(problem, where=sheet.source, fix="give one load a row, under a heading")
    table = _without_remarks(Columns(sheet, header, body, note), titles)
    table.refuse_extra_cells()
    table.note_hidden_rows()
    return table.with_unit_of(titles)


def _names_a_column(row: Row) -> bool:
    return bool(headings.best(row, "load")) or any(map(headings.time_role, row.cells))


def _is_header(row: Row, following: list[Row]) -> bool:
    """Whether numbers in a row are headings, as in "Date,1,2,3"."""
    return any(
        headings.time_role(cell) or (place == 0 and _numbers_columns([row]))
        for under in following
        for place, cell in enumerate(row.cells)
        if not _is_datum(cell) and _is_datum(under.cell(place))
    )


def _numbers_columns(rows: list[Row]) -> bool:
    """Whether the last of these rows is a header as pandas writes one: ",0,1,2"."""
    corner, *names = rows[-1].cells
    return not corner and counts_up(names) and not any(map(_names_a_column, rows[-2:-1]))


def _is_spoilt_load(row: Row) -> bool:
    """Whether a row above the first sound load is one of the series, and not its header."""
    first = row.cell(0)
    if _names_a_column(row) or first.startswith("---"):
        return False
    is_mistyped = re.fullmatch(r"[-+.]?\d\S*|#\S+[!?]|\?+|-?inf", first) or isinstance(
        first, Broken
    )
    is_absent = all(map(is_missing, row.cells)) or (
        len(row.cells) == 1 and remarks.says_no_value(first)
    )
    return any(map(_is_datum, row.cells)) or bool(is_mistyped) or is_absent


def _is_under_the_heading(above: Row, row: Row) -> bool:
    """Whether a word stands for a lone column's first load, since "Load (MW)" is no title."""
    return (
        len(above.cells) == len(row.cells) == 1
        and bool(re.fullmatch("(load|demand)? ?([kmg]wh?)?", headings.words(above.cell(0)) or "-"))
        and not (_names_a_column(row) or headings.with_units(above, row))
    )


def _with_commas_in_numbers(
    sheet: Sheet, header: Row | None, rows: list[Row], choices: Choices
) -> list[Row]:
    """In a file of one column, a comma divides nothing."""
    is_one_column = len(header.cells) == 1 if header else bool(choices.decimal)
    if sheet.delimiter != "," or not is_one_column:
        return rows
    joined = [row._replace(cells=[",".join(row.cells)]) for row in rows]
    is_counted = len(rows) > 1 and counts_up([row.cells[0] for row in rows[:20]])
    return (
        joined
        if all(readings(row.cells[0]) for row in spread(joined)[:-1] or joined) and not is_counted
        else rows
    )


def _without_remarks(table: Columns, titles: list[Row]) -> Columns:
    """Leave out totals, headers that come again, and footnotes."""
    kept: list[Row] = []
    left_out = list(titles)
    for row in reversed(table.rows):
        is_remark = row.cells == table.header.cells or _is_remark(row, is_at_the_end=not kept)
        (left_out if is_remark else kept).append(row)
    if not kept:
        raise InputError(
            "there are no loads here", where=table.sheet.source, fix="give one number a row"
        )
    if left_out:
        left_out.sort()
        labels = listed((row.filled[0] for row in left_out), 4)
        table.say(f"left out {row_numbers(left_out)} ({labels}): titles, totals or remarks")
    return table._replace(rows=kept[::-1])


def _is_remark(row: Row, *, is_at_the_end: bool) -> bool:
    first = row.cells[0]
    if (first[:1].isdigit() and not is_at_the_end) or any(isinstance(c, Broken) for c in row.cells):
        return False
    if headings.is_total(first):
        return not any(map(stamps.is_stamp, row.cells))
    has_datum = any(map(_is_datum, row.cells))
    is_marked = first.startswith("#") and not _is_spoilt_load(row)
    return is_marked or (
        is_at_the_end and not has_datum and remarks.is_remark(row.filled[0], loosely=True)
    )
