"""Make rows of values that stand alone: columns that follow one another, or one cell a line."""

from collections.abc import Hashable, Iterator, Mapping
from decimal import Decimal
from itertools import groupby, zip_longest
from typing import NamedTuple

from reserve1620.comparison.sequences import stretches
from reserve1620.comparison.values import Value

Guide = Mapping[Hashable, set[Hashable]]
"""From the other printout: for each CP, the COs that it stands beside."""
Pairing = tuple[int | None, int | None]
"""The places of a CO and of its CP among the lone values. None is a value that is lost."""

_COLUMN = 4  # So many values of one kind in a row are a column.
_AS_GOOD_AS_ZERO = Decimal("1e-98")


class Lone(NamedTuple):
    value: Value
    field: str
    """CO or CP, if the printout says which."""


def blocks(values: list[Lone], guide: Guide) -> Iterator[list[Pairing]]:
    """The rows of each page of columns; or with one cell a line, each row."""
    for levels, chances in _columns(values, _fields(values, guide)):
        expected = [guide.get(values[place].value.key, set()) for place in chances]
        keys: list[Hashable] = [values[place].value.key for place in levels]
        yield list(_rows(levels, chances, keys, expected))


def _rows(
    levels: list[int], chances: list[int], keys: list[Hashable], expected: list[set[Hashable]]
) -> Iterator[Pairing]:
    likeliest = [next(iter(found), None) for found in expected]
    for here, there in stretches(keys, likeliest, lambda i, j: keys[i] in expected[j], run=1):
        yield from zip_longest(levels[here.start : here.stop], chances[there.start : there.stop])


def _fields(values: list[Lone], guide: Guide) -> list[str]:
    """Whether each value is a CO or a CP: by its label, the guide, its size or its neighbours."""
    levels = set[Hashable]().union(*guide.values())
    numbers = [lone.value.number for lone in values]
    known = []
    for value, field in values:
        if not field and (value.key in levels) != (value.key in guide):
            field = "CO" if value.key in levels else "CP"
        known.append(field)
    fields: list[str] = []
    for place, field in enumerate(known):
        fields.append(field or _by_size(numbers, place, fields[-2:]))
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


def _columns(values: list[Lone], fields: list[str]) -> Iterator[tuple[list[int], list[int]]]:
    """The places of each column of levels, and of the probabilities that go with it."""
    runs = [(field, list(run)) for field, run in groupby(range(len(fields)), fields.__getitem__)]
    first = runs[0][0] if runs and len(runs[0][1]) >= _COLUMN else "CO"
    block: dict[str, list[int]] = {"CO": [], "CP": []}
    for field, run in runs:
        if field == first and (block["CO"] or block["CP"]):
            yield _evened(values, block["CO"], block["CP"])
            block = {"CO": [], "CP": []}
        block[field] = run
    yield _evened(values, block["CO"], block["CP"])


def _evened(
    values: list[Lone], levels: list[int], chances: list[int]
) -> tuple[list[int], list[int]]:
    """A slip can lift a page's first probability above 1, and so in among the levels."""
    if len(levels) == len(chances) + 2 and not values[levels[-1]].field:
        before, last = (values[place].value.number for place in levels[-2:])
        if last is None or before is None or last < before or len(levels) == 2:
            return levels[:-1], [levels[-1], *chances]
    return levels, chances
