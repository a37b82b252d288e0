"""Make two long files that are mostly the same cheap to compare.

A run of lines that both files have, letter for letter, need not be scanned. Only its ends are
compared, and each line between them counts for as much as the like line before it.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import groupby

from reserve1620.comparison.differences import Matching
from reserve1620.comparison.source import Side
from reserve1620.errors import Notify

_LONG_FILE = 5_000  # lines. A shorter file is compared whole in a second.
_ENDS = 20  # So many lines at each end of a run are enough to pair it, and to find the columns.
_NUMBER_CHARACTERS = str.maketrans("", "", "0123456789.+-Ee ")
_ZERO = re.compile(r"0(?<![\d.]0)(?:\.0*)?(?![\d.])|\.(?<!\d\.)0+(?!\d)")  # 0, 0.0 or .000

Match = Callable[[Side, Side, Notify], Matching]


def folded(match: Match, a: Side, b: Side, note: Notify) -> Matching:
    """What `match` finds, but without scanning the long runs that the two sides share."""
    is_plain = not (a.scan or b.scan) and a.columns == b.columns
    if not is_plain or min(max(map(side.text.count, "\n\r")) for side in (a, b)) < _LONG_FILE:
        return match(a, b, note)
    x, y = a.chosen_lines(), b.chosen_lines()
    folds = list(_folds([text for _, text in x], [text for _, text in y]))
    notes = list[str]()
    found = match(
        _without(a, x, [(i, count) for i, _, count in folds]),
        _without(b, y, [(j, count) for _, j, count in folds]),
        notes.append,
    )
    items = Counter((pair.a.line, pair.b.line) for pair in found.pairs if pair.field in ("", "CP"))
    each = [items[x[i][0], y[j][0]] for i, j, _ in folds]
    # Rows side by side, or values that stand alone, cannot be numbered across a gap.
    is_counted = all(count == 1 or (count and found.noun == "number") for count in each)
    differing = {difference.a_line for difference in found.differences}
    if not is_counted or any(x[i][0] in differing for i, _, _ in folds):
        return match(a, b, note)
    for remark in notes:
        note(remark)
    hidden = sum(count * fold[2] for count, fold in zip(each, folds, strict=True))
    return found._replace(compared=found.compared + hidden)


def _without(side: Side, lines: list[tuple[int, str]], folds: list[tuple[int, int]]) -> Side:
    """The side with only the lines that are not folded away."""
    kept, start = [], 0
    for before, count in folds:
        kept += lines[start : before + 1]
        start = before + 1 + count
    hidden = {lines[before][0]: count for before, count in folds}
    return side._replace(unfolded=kept + lines[start:], hidden_after=hidden)


def _folds(a: list[str], b: list[str]) -> Iterator[tuple[int, int, int]]:
    """For each fold: the place of the line before it in A and in B, and its number of lines."""
    for i, j, length in _shared_runs(a, b):
        start = 0
        for shape, run in groupby(b[j : j + length], _shape):
            count = sum(1 for _ in run)
            if shape and count > 2 * _ENDS:
                yield i + start + _ENDS - 1, j + start + _ENDS - 1, count - 2 * _ENDS
            start += count


def _shared_runs(a: list[str], b: list[str]) -> Iterator[tuple[int, int, int]]:
    """The starts and the length of each long run of equal lines, in the order of both files."""
    places = {line: i for i, line in reversed(list(enumerate(a)))}
    done = j = shift = 0
    while j < len(b):
        i = j + shift
        if not (done <= i < len(a) and a[i] == b[j]):
            i = places.get(b[j], -1)
        length = 0
        while (
            done <= i < len(a) - length and j + length < len(b) and a[i + length] == b[j + length]
        ):
            length += 1
        if length > 2 * _ENDS:
            yield i, j, length
            done, shift = i + length, i - j
        j += max(length, 1)


def _shape(line: str) -> tuple[str, int, bool] | None:
    """What lines with as many numbers have in common. A zero may open a table, so it has none."""
    if not line or _ZERO.search(line):
        return None
    return line.translate(_NUMBER_CHARACTERS), len(line.split()), "." in line or "e" in line
