"""Make rows of values that stand alone: columns that follow one another, or one cell a line.

Each value is first taken for a CO or a CP by itself: by its name, by the other printout, or by its
size. A slip in an exponent can make a CO look like a CP, so that first guess is then corrected by
the pattern of the values round it. Last, each run of COs is set beside the run of CPs after it.
"""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby, pairwise

from reserve1620.comparison.align import Alignment
from reserve1620.comparison.differences import ABSENT
from reserve1620.comparison.layout.columns import KnownRows, key
from reserve1620.comparison.layout.labels import Labels
from reserve1620.comparison.layout.rows import Candidate
from reserve1620.reading.scanner import Numeral

Rows = list[tuple[Labels, tuple[Numeral, ...]]]
_COLUMN = 4  # So many values of one kind together are a column, and more than slips would give.
_AS_GOOD_AS_ZERO = Decimal("1e-98")  # Zero is punched with E-99, even if a digit has a slip.


def pages(lone: list[Candidate], evidence: KnownRows) -> Iterator[tuple[Candidate, Rows]]:
    """For each page of two columns, its first value and its rows.

    With one cell a line, each row is such a page.
    """
    numbers = [item.values[0].number for item in lone]
    known = [_known_field(item, evidence) for item in lone]
    fields: list[str] = []
    for place, field in enumerate(known):
        fields.append(field or _field_by_size(numbers, place, fields[-2:]))
    is_one_cell_a_line = 2 * sum(a != b for a, b in pairwise(fields)) >= len(fields)
    if is_one_cell_a_line:
        _keep_alternating(fields)
    else:
        _keep_columns_whole(fields, known)
        _even_out(fields, known)
    for first, second in _runs_in_twos(fields):
        levels, chances = (
            [lone[n] for n in (*first, *second) if fields[n] == f] for f in ("CO", "CP")
        )
        yield lone[min([*first, *second])], _rows(levels, chances, evidence)


def _known_field(item: Candidate, evidence: KnownRows) -> str:
    """CO or CP, if the value is printed with that name, or the other printout has it only there."""
    (value,) = item.values
    is_level, is_chance = key(value) in evidence.chances_at, key(value) in evidence.levels_of
    if item.phrase.fields:
        return item.phrase.fields[0]
    if is_level == is_chance or not value.number:
        return ""
    return "CO" if is_level else "CP"


def _field_by_size(numbers: list[Decimal | None], place: int, before: list[str]) -> str:
    """CO for a value above 1, and mostly CP for the rest. `before` has the last two fields."""
    number = numbers[place]
    if number is None:
        # The value two places back is of the same kind, both in a column and where cells alternate.
        return before[0] if len(before) == 2 else ("CO", "CP")[place]
    if abs(number) < _AS_GOOD_AS_ZERO:
        # A zero is the level that opens a table, unless it is where a probability is due.
        ends_table = numbers[place + 1 : place + 2] in ([], [0])
        return "CP" if place and (before == ["CP", "CO"] or ends_table) else "CO"
    if abs(number) > 1 or before[-1:] != ["CO"]:
        return "CO" if abs(number) > 1 else "CP"
    # A column of levels may start below 1 MW. Then it rises, as probabilities never do.
    start = place - 2 if before == ["CO", "CO"] else place - 1
    run = [number for number in numbers[start : start + _COLUMN] if number is not None]
    return "CO" if len(run) == _COLUMN and run == sorted(set(run)) else "CP"


def _other(field: str) -> str:
    return "CP" if field == "CO" else "CO"


def _keep_alternating(fields: list[str]) -> None:
    """Where three of a kind stand together, change the middle one. Two only mean a lost cell."""
    for place in range(1, len(fields)):
        if set(fields[place - 1 : place + 2]) == {fields[place]}:
            fields[place] = _other(fields[place])


def _keep_columns_whole(fields: list[str], known: list[str]) -> None:
    """Change a single value that stands among values of the other kind."""
    for place in range(1, len(fields) - 1):
        before, after = fields[max(place - 2, 0) : place], fields[place + 1 : place + 3]
        column = [_other(fields[place])] * 2
        is_beside = before[-1] == after[0] and column in (before, after) and not known[place]
        if is_beside or before == after == column:
            fields[place] = column[0]


def _even_out(fields: list[str], known: list[str]) -> None:
    """Move the value at the edge of a column to the next column, if that makes them equally long.

    The next column is on the same page if the lengths differ by two. If two pages are each off by
    one, the value lies on the border between those pages.
    """
    for (first, second), following in pairwise([*_runs_in_twos(fields), ([], [])]):
        surplus = len(first) - len(second)
        if abs(surplus) == 2:
            place = first[-1] if surplus > 0 else second[0]
        elif abs(surplus) == 1 and surplus == len(following[0]) - len(following[1]):
            place = following[0][0] if surplus > 0 else second[-1]
        else:
            continue
        if not known[place]:
            fields[place] = _other(fields[place])


def _runs_in_twos(fields: list[str]) -> list[tuple[list[int], list[int]]]:
    """The places of the two columns of each page."""
    runs = [list(run) for _, run in groupby(range(len(fields)), fields.__getitem__)]
    if fields[0] == "CP" and len(runs[0]) < _COLUMN:
        runs.insert(0, [])  # The first level is lost.
    return list(zip(runs[::2], [*runs[1::2], []], strict=False))


def _rows(levels: list[Candidate], chances: list[Candidate], evidence: KnownRows) -> Rows:
    """Set two columns side by side. Where one has lost a value, the evidence shows which."""
    keys = [key(item.values[0]) for item in levels]
    expected = [evidence.levels_of.get(key(item.values[0]), ()) for item in chances]
    alignment = Alignment(len(levels), len(chances))
    alignment.fill_gaps(lambda i, j: 0 if keys[i] in expected[j] else 1)
    rows: Rows = []
    for i, j in alignment.side_by_side():
        cells = None if i is None else levels[i], None if j is None else chances[j]
        labels = next(cell.labels for cell in cells if cell)
        rows.append((labels, tuple(cell.values[0] if cell else ABSENT for cell in cells)))
    return rows
