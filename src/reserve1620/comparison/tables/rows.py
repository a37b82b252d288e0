"""Decide which lines are rows of a table, and where one table of a file ends and the next starts.

A full line of bare numbers is always a row, so that a wrong one is a difference. Any other line
is a row if it touches the table and the fleet bears it out. That is how a dash or a word comes to
stand for a level of 0, or for a probability that is too small to print.
"""

import re
from collections.abc import Sequence

import numpy as np

from reserve1620.comparison.tables.fit import Reading
from reserve1620.comparison.tables.grid import Layout, Line, PrintedRow
from reserve1620.reliability.helpers.numbers import Floats

_REACH = 2  # lines from one row to the next, which leaves room for a rule between them
_LOST = 0.25  # what a lost cell earns where a zero is right. A printed value proves more.
_FEW_WORDS = re.compile(r"[^\s=:]+(?: [^\s=:]+)?")  # "None" or "No outage", but not "q ="


def sure_lines(layout: Layout) -> list[Line]:
    """The full lines that are like most of them: in having a fraction, and in having no title."""
    full = [line for line in layout.lines if len(line.values) == layout.width]
    has_fractions = 2 * sum(line.has_fraction for line in full) > len(full)
    has_names = 2 * sum(line.has_lead_word for line in full) > len(full)
    like = [
        line
        for line in full
        if (line.has_fraction or not has_fractions) and (has_names or not line.has_lead_word)
    ]
    return like or full


def tables_of(lines: list[Line], key_place: int) -> list[list[Line]]:
    """The lines of each table. A new one starts where the levels begin to come again."""
    keys = [line.values[key_place].number for line in lines]
    tables: list[list[Line]] = [[]]
    seen, first = set[object](), keys[0]
    for place, (line, key) in enumerate(zip(lines, keys, strict=True)):
        # One of these rows may have a slip in its level.
        again = [later in seen for later in keys[place + 1 : place + 4]]
        if key in seen and 2 * sum(again) > len(again) and (key == first or again[0]):
            # The table before may have lacked this one's first level, which then seemed new.
            a, b, c, d = (float(keys[place + step] or 0) for step in (-2, -1, 0, 1))
            starts_earlier = place > 2 and (c - b) * (d - c) > 0 > (b - a) * (d - c)
            tables.append([tables[-1].pop()] if starts_earlier and tables[-1][1:] else [])
            seen, first = set(), key
        tables[-1].append(line)
        seen.add(key)
    return tables


def rows_of(
    sure: list[Line], others: list[Line], layout: Layout, reading: Reading, *, is_last: bool
) -> list[PrintedRow]:
    """The rows of one table in reading order: those of the sure lines, and any others that fit."""
    rows = [row for line in sure for row in layout.rows(line, line.values)]
    if not others:
        return sorted(rows, key=lambda row: row.panel)
    table = _Table(rows, reading)
    waiting = _best_readings(others, layout, reading)
    # The lines nearest to the middle go first, so that the table can grow at both ends. A line
    # after its last row may be the first of the next table, so those wait until the end.
    middle, end = sure[len(sure) // 2].place, np.inf if is_last else sure[-1].place
    waiting.sort(key=lambda found: (found[0].line.place > end, abs(found[0].line.place - middle)))
    for found in waiting:
        line = found[0].line
        is_bare = len(line.values) > layout.width and not line.has_lead_word
        is_taken = table.takes(found, is_bare and line.place < end)
        rows += found if is_taken else table.takes_by_figures(line, layout)
    return sorted(rows, key=lambda row: (row.panel, row.line.place))


def earned(rows: Sequence[PrintedRow], reading: Reading, levels: Floats) -> Floats:
    """The least that the figures of each row earn at its level; or of one row, at each level."""
    each = [fit.nearness(rows, reading.computed, levels) for fit in reading.figures]
    return np.asarray(np.min(each, axis=0))


def _best_readings(lines: list[Line], layout: Layout, reading: Reading) -> list[list[PrintedRow]]:
    """For each line, the way to fill its cells in which the most of them are right."""
    choices = [[rows for rows in layout.readings(line) if rows] for line in lines]
    rows = [row for of_line in choices for found in of_line for row in found]
    if not rows:
        return []
    levels = reading.key.levels(rows, reading.computed)
    is_own = reading.computed.rows_of(levels)[1]
    has_fraction = np.array([row.line.has_fraction for row in rows])
    scores = np.zeros(len(rows))
    for fit in reading.checked:
        is_printed = np.array([bool(row.cells[fit.column].text) for row in rows])
        if fit.quantity.kind != "place":
            near = is_own if fit is reading.key else fit.nearness(rows, reading.computed, levels)
            scores += near * np.where(is_printed, 1, _LOST * is_own * has_fraction)
    score_of = dict(zip(map(id, rows), scores.tolist(), strict=True))
    return [
        max(of_line, key=lambda found: sum(score_of[id(row)] for row in found))
        for of_line in choices
        if of_line
    ]


class _Table:
    """The lines and the levels that a table has so far."""

    def __init__(self, rows: list[PrintedRow], reading: Reading) -> None:
        self._reading, self._computed = reading, reading.computed
        self._places, self._levels = set[int](), set[float]()
        self._bare_levels = set[int]()
        self._first, self._last = len(self._computed.levels), -1
        self._add(rows)
        levels = reading.key.levels(rows, self._computed)
        self._rises = not levels[0] > levels[-1]
        # Then the row for no outage is there, but has a slip in its level.
        is_first = earned(rows, reading, np.zeros(len(rows))) == 1
        self._has_first_figures = np.any(is_first & (earned(rows, reading, levels) < 1))

    def _add(self, rows: list[PrintedRow]) -> None:
        levels = self._reading.key.levels(rows, self._computed)
        self._places.update(row.line.place for row in rows)
        self._bare_levels.update(row.line.place for row in rows if len(row.line.values) == 1)
        self._levels.update(levels.tolist())
        own = self._computed.rows_of(levels[~np.isnan(levels)])[0].tolist()
        self._first, self._last = min([self._first, *own]), max([self._last, *own])

    def takes(self, rows: list[PrintedRow], is_bare: bool) -> bool:
        """Add the rows of a line, if it is one of the table's. A bare one has no title or gap."""
        line = rows[0].line
        is_inside = {line.place - 1, line.place + 1} <= self._places
        is_sure = line.is_data and (is_inside or is_bare)
        is_taken = is_sure or (self._touches(line) and any(map(self._fits, rows)))
        if is_taken:
            self._add(rows)
        return is_taken

    def takes_by_figures(self, line: Line, layout: Layout) -> list[PrintedRow]:
        """Add a line whose level is wrong, if in some reading it has the next row's figures."""
        needed = [fit.column for fit in (self._reading.key, *self._reading.figures)]
        for rows in layout.readings(line) if line.is_data and self._touches(line) else ():
            whole = (row for row in rows if all(row.cells[column].text for column in needed))
            if any(map(self._has_next_figures, whole)):
                self._add(rows)
                return rows
        return []

    def _touches(self, line: Line) -> bool:
        return not self._places.isdisjoint(range(line.place - _REACH, line.place + _REACH + 1))

    def _has_next_figures(self, row: PrintedRow) -> bool:
        levels = self._computed.levels
        beyond = [n for n in (self._first - 1, self._last + 1) if 0 <= n < len(levels)]
        return bool(beyond and earned([row], self._reading, levels[beyond]).max() == 1)

    def _fits(self, row: PrintedRow) -> bool:
        """Whether a row is the next one by its level, or else by its figures."""
        line, key = row.line, row.cells[self._reading.key.column]
        level = self._reading.key.levels([row], self._computed)
        (place,), (is_own,) = self._computed.rows_of(level)
        is_new = level[0] not in self._levels
        is_next = is_new and is_own and self._first - 1 <= place <= self._last + 1
        agrees = is_new and earned([row], self._reading, level)[0] == 1
        if not key.text:  # A word or a dash stands for the 0.
            is_above, is_below = line.place < min(self._places), line.place > max(self._places)
            is_at_far_end = is_below if self._rises else is_above
            if level[0] == 0 and (self._has_first_figures or is_at_far_end):
                return False  # It is a total, or a caption.
            mark = line.text[: min(cell.start for cell in row.cells if cell.text)].strip(" \t|,;")
            is_short = bool(_FEW_WORDS.fullmatch(mark)) and line.has_fraction
            return (agrees and (is_next or level[0] == 0)) or (is_next and is_short)
        has_figure = any(row.cells[fit.column].number for fit in self._reading.figures)
        if line.has_lead_word and not has_figure:
            return is_next and agrees and len(line.values) > 1  # It may be "Table 2-7".
        if len(line.values) == 1:  # It may be the number of a page, or part of a title.
            is_marked = bool(line.text[key.end :].strip()) and line.place - 1 in self._places
            is_marked |= line.place - 1 in self._bare_levels
            if line.lead or not (is_next or is_marked):
                return False
        if is_next and (line.has_fraction or not line.has_lead_word):
            return not (level[0] == 0 and self._has_first_figures)
        return agrees or self._has_next_figures(row)
