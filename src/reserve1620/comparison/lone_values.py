"""Make rows of values that stand alone: columns that follow one another, or one cell a line."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby

from reserve1620.comparison.align import Alignment
from reserve1620.comparison.columns import Evidence, key
from reserve1620.comparison.differences import ABSENT
from reserve1620.comparison.labels import Labels
from reserve1620.comparison.rows import Entry
from reserve1620.reading.scanner import Numeral

Rows = list[tuple[Labels, tuple[Numeral, ...]]]
_COLUMN = 4  # So many values of one kind in a row are a column.
_AS_GOOD_AS_ZERO = Decimal("1e-98")


def pages(lone: list[Entry], evidence: Evidence) -> Iterator[tuple[int, Rows]]:
    """The rows of each page of columns, and the place of its first value.

    With one cell a line, each row is such a page.
    """
    values = [entry.values[0] for entry in lone]
    named = [entry.phrase.fields[0] if entry.phrase.fields else "" for entry in lone]
    for levels, chances in _columns(values, _fields(values, named, evidence)):
        rows = _rows([lone[n] for n in levels], [lone[n] for n in chances], evidence)
        yield min(levels + chances), rows


def _rows(levels: list[Entry], chances: list[Entry], evidence: Evidence) -> Rows:
    """Set two columns side by side. Where one has lost a value, the evidence shows which."""
    keys = [key(entry.values[0]) for entry in levels]
    expected = [evidence.levels_of.get(key(entry.values[0]), ()) for entry in chances]
    alignment = Alignment(len(levels), len(chances))
    alignment.fill_gaps(lambda i, j: 0 if keys[i] in expected[j] else 1)
    rows: Rows = []
    for i, j in alignment.side_by_side():
        cells = None if i is None else levels[i], None if j is None else chances[j]
        labels = next(cell.labels for cell in cells if cell)
        rows.append((labels, tuple(cell.values[0] if cell else ABSENT for cell in cells)))
    return rows


def _fields(values: list[Numeral], named: list[str], evidence: Evidence) -> list[str]:
    """Whether each value is a CO or a CP: by its name, the evidence, its size or its neighbours."""
    numbers = [value.number for value in values]
    known, fields = list(named), list[str]()
    for place, value in enumerate(values):
        is_level, is_chance = key(value) in evidence.chances_at, key(value) in evidence.levels_of
        if not known[place] and is_level != is_chance and value.number:
            known[place] = "CO" if is_level else "CP"
        fields.append(known[place] or _by_size(numbers, place, fields[-2:]))
    for place in range(1, len(fields) - 1):  # A slip in an exponent must not break a column.
        before, after = fields[max(place - 3, 0) : place], fields[place + 1 : place + 4]
        if not known[place] and before[-1] == after[0] and [after[0]] * 3 in (before, after):
            fields[place] = after[0]
    return fields


def _by_size(numbers: list[Decimal | None], place: int, before: list[str]) -> str:
    number = numbers[place]
    if number is None:  # In columns and in alternate cells alike, it is like the last but one.
        return before[0] if len(before) == 2 else ("CO", "CP")[place]
    if abs(number) < _AS_GOOD_AS_ZERO:
        ends_table = numbers[place + 1 : place + 2] in ([], [0])
        return "CP" if place and (before == ["CP", "CO"] or ends_table) else "CO"
    return "CO" if abs(number) > 1 or _rises_from_zero(numbers, place, before) else "CP"


def _rises_from_zero(numbers: list[Decimal | None], place: int, before: list[str]) -> bool:
    """Whether a value of 1 or less is one of the first levels of a column."""
    if before[-1:] != ["CO"]:
        return False
    start = place - 2 if before == ["CO", "CO"] else place - 1
    run = [number for number in numbers[start : start + _COLUMN] if number is not None]
    return len(run) == _COLUMN and run == sorted(set(run))


def _columns(values: list[Numeral], fields: list[str]) -> Iterator[tuple[list[int], list[int]]]:
    """The places of each column of levels, and of the probabilities that go with it."""
    runs = [(field, list(run)) for field, run in groupby(range(len(fields)), fields.__getitem__)]
    if runs and runs[0][0] == "CP" and len(runs[0][1]) < _COLUMN:
        runs.insert(0, ("CO", []))  # The first level is lost.
    for start in range(0, len(runs), 2):
        page = dict(runs[start : start + 2])
        levels, chances = page.get("CO", []), page.get("CP", [])
        if len(levels) == len(chances) + 2:
            # A slip can lift a page's first probability above 1, and so in among the levels.
            before, last = (values[place].number for place in levels[-2:])
            if last is None or before is None or last < before or not chances:
                chances.insert(0, levels.pop())
        yield levels, chances
