"""Which columns of a printout hold CO and CP, and which hold L, K and M.

The evidence is the other printout: the right columns are those that agree with it best. After
that, and for a file that is read alone, it is that levels rise while probabilities fall.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise, permutations, starmap, zip_longest
from types import MappingProxyType
from typing import NamedTuple

from reserve1620.comparison.layout.labels import Phrase, whole
from reserve1620.comparison.precision import NEARLY, Precision
from reserve1620.machine.number import rounded
from reserve1620.reading.scanner import Numeral
from reserve1620.results import Record

_WIDEST = 40  # columns that are tried. Every two are tried, so the time goes with their square.
_ROWS_TRIED = 100  # These are spread over the table, and are enough to outvote its slips.
_CASES_TRIED = 30  # probabilities at one level. The limit keeps the time linear in the cases.
_MOST = 0.55  # This share is more than chance gives, with room for slips and for the ends of cases.


def key(value: Numeral) -> Hashable:
    """What two values have in common if they are equal to eight digits, however they are spelt."""
    return value.reading or value.text if value.number is None else rounded(value.number)


def is_share(value: Numeral) -> bool:
    """Whether a value lies between 0 and 1, as every probability but a table's first does."""
    return value.number is not None and 0 < value.number < 1


def could_be_row(level: Numeral, chance: Numeral) -> bool:
    """Whether two values could be the CO and CP of a table with no slips."""
    if level.number is None or chance.number is None:
        return level.is_card_value and chance.is_card_value
    return chance.number == 1 if level.number == 0 else level.number > 0 and 0 <= chance.number < 1


def is_in_order(upper: Sequence[Numeral], lower: Sequence[Numeral]) -> bool:
    """Whether the level rises from one CO and CP to another, and the probability does not."""
    (a, p), (b, q) = ((value.number for value in row) for row in (upper, lower))
    return a is not None and b is not None and p is not None and q is not None and a < b and p >= q


class KnownRows:
    """The rows of the other printout. For a file that is read alone, there are none."""

    def __init__(self, rows: Iterable[tuple[Numeral, Numeral]] = (), precision: Precision = NEARLY):
        self._precision = precision
        self.chances_at = defaultdict[Hashable, list[Numeral]](list)
        """The probabilities that it has at each level."""
        self.levels_of = defaultdict[Hashable, set[Hashable]](set)
        """The levels at which it has each probability."""
        for level, chance in rows:
            if level.text and chance.text and key(level) not in self.levels_of[key(chance)]:
                self.chances_at[key(level)].append(chance)
                self.levels_of[key(chance)].add(key(level))

    def has_row(self, level: Numeral, chance: Numeral) -> bool:
        """Whether it has this row, or nearly. A probability of 0 or 1 is too common to count."""
        if not is_share(chance) or key(level) not in self.chances_at:
            return False
        return key(level) in self.levels_of.get(key(chance), ()) or any(
            NEARLY.agree(other, chance) or self._precision.agree(other, chance)
            for other in self.chances_at[key(level)][:_CASES_TRIED]
        )

    def count(self, rows: Iterable[tuple[Numeral, Numeral]]) -> int:
        return sum(self.has_row(*row) for row in rows)

    def bears_out(self, rows: Sequence[tuple[Numeral, Numeral]]) -> bool:
        """Whether it has more of these rows than a column of exact probabilities would give.

        Such a column meets the cumulative one in its last row, and nearly does in a few others. So
        at least two rows must agree, and a quarter of all that could.
        """
        known = sum(map(len, self.chances_at.values()))
        possible = min(len(rows), known) - 1  # The first row, at probability 1, never counts.
        return self.count(rows) >= min(possible, max(2, possible / 4))

    def weight(self, level: Numeral, chance: Numeral) -> tuple[bool, int, bool]:
        """The evidence that two values are the CO and CP of a row, the strongest first."""
        found = (key(level) in self.chances_at) + (key(chance) in self.levels_of)
        return self.has_row(level, chance), found, could_be_row(level, chance)


class ColumnPlaces(NamedTuple):
    """The places of the fields among the values of one row, counted from 0."""

    width: int = 2
    """How many values a row has."""
    level: int = 0
    chance: int = 1
    labels: Mapping[str, int] = MappingProxyType({})
    is_repeated: bool = False
    """Whether the usual line holds several rows, side by side."""
    chosen_by: str = ""
    """Why these were taken, if there was a choice."""


def choose_columns(phrases: list[Phrase], known: KnownRows) -> ColumnPlaces:
    """The columns of the table, chosen once for the whole printout."""
    by_width = defaultdict[int, list[list[Numeral]]](list)
    for phrase in phrases:
        if len(phrase.values) > 1:
            by_width[len(phrase.values)].append(phrase.values)
    if not by_width:
        return ColumnPlaces()
    if named := _named_columns(phrases, max(by_width, key=lambda width: len(by_width[width]))):
        return named
    evidence, width, level, chance = max(
        (_evidence(rows, level, chance, known), width, level, chance)
        for width, rows in by_width.items()
        for level, chance in permutations(range(min(width, _WIDEST)), 2)
    )
    rows = by_width[width]
    width = _period(rows, level, chance, known)
    is_repeated = width < len(rows[0])
    # If a row with fewer values agrees too, the last numbers of the others are only remarks.
    for narrower in () if is_repeated else range(width - 1, max(level, chance), -1):
        if known.count((row[level], row[chance]) for row in by_width[narrower]):
            width = narrower
    level, chance = level % width, chance % width
    # A row with a slip must stay among these, or the row numbers would seem to start elsewhere.
    body = [
        row for row in rows if could_be_row(row[level], row[chance]) or not row[chance].is_whole
    ]
    labels = _label_columns(body, level, chance)
    why = "they agree best with the other printout"
    if not evidence.rows_agreeing:
        why = "CO rises there as CP falls"
    return ColumnPlaces(width, level, chance, labels, is_repeated, why if width > 2 else "")


def _named_columns(phrases: list[Phrase], width: int) -> ColumnPlaces | None:
    """The columns by a header of the fields' own names, as `run --format csv` writes it."""
    for phrase in phrases:
        names = [] if phrase.values else re.findall(r"\w+", phrase.line.text.upper())
        is_header = {"CO", "CP"} <= set(names) <= set(Record._fields)
        if is_header and len(names) == len(set(names)) == width:
            places = {name: place for place, name in enumerate(names)}
            return ColumnPlaces(width, places.pop("CO"), places.pop("CP"), places)
    return None


class _Evidence(NamedTuple):
    """What speaks for two columns as CO and CP. Each field only breaks ties in those before it."""

    rows_agreeing: int
    rows_fitting: int
    """A row counts if it could be a CO and a CP, and again if the next row follows it in order."""
    level_is_no_index: bool
    level_comes_first: bool
    nearness: int


def _evidence(rows: list[list[Numeral]], level: int, chance: int, known: KnownRows) -> _Evidence:
    step = len(rows) // _ROWS_TRIED + 1
    pairs = [(row[level], row[chance]) for row in rows[::step]]
    below = [(row[level], row[chance]) for row in rows[1:][::step]]
    # If both printouts have less than 1 at the level 0, these are their exact probabilities.
    is_exact = known.count(pair for pair in pairs if pair[0].number == 0)
    agreeing = known.count(pairs)
    if agreeing and (is_exact or not known.bears_out(pairs)):
        agreeing = 0
    fitting = sum(
        1 + (lower is None or is_in_order(pair, lower))
        for pair, lower in zip_longest(pairs, below)
        if could_be_row(*pair)
    )
    is_index = counts_up([row[level] for row in rows[:_ROWS_TRIED]])
    nearness = -abs(chance - level)
    return _Evidence(agreeing * step, fitting * step, not is_index, level < chance, nearness)


def counts_up(column: list[Numeral]) -> bool:
    """Whether at least half of a column's numbers are one more than the number above."""
    numbers = [value.number or 0 for value in column]
    return 2 * sum(b - a == 1 for a, b in pairwise(numbers)) >= len(numbers)


def _period(rows: list[list[Numeral]], level: int, chance: int, known: KnownRows) -> int:
    """The width of one table, if the lines hold several side by side; or else of the lines."""

    def is_table(start: int, period: int) -> bool:
        """Whether most of these rows are in order, or the other printout has a third of them."""
        pairs = [(row[start + level % period], row[start + chance % period]) for row in rows]
        checks = [*starmap(could_be_row, pairs), *starmap(is_in_order, pairwise(pairs))]
        return sum(checks) > _MOST * len(checks) or 3 * known.count(pairs) > len(pairs)

    width = len(rows[0])
    for period in range(2, width // 2 + 1):
        if width % period == 0 and level % period != chance % period:
            tables = [is_table(start, period) for start in range(0, width, period)]
            if sum(tables) > _MOST * len(tables):
                return period
    return width


def _label_columns(rows: list[list[Numeral]], level: int, chance: int) -> dict[str, int]:
    """The places of L, K and M, if the columns before CO and CP hold them with no letters.

    M counts the rows of each table from 1. L and K stay the same all through a table.
    """
    opens_table = [row[level].number == 0 for row in rows]
    counting, steady = [], []
    for place in range(min(level, chance)):
        numbers = [whole(row[place].text) for row in rows]
        if numbers.count(None) > (1 - _MOST) * len(rows):
            continue
        steps = [(b or 0) - (a or 0) for a, b in pairwise(numbers)]
        inside = [step for step, opens in zip(steps, opens_table[1:], strict=True) if not opens]
        if 2 * inside.count(1) > len(inside) and not _is_index(numbers, opens_table):
            counting.append(place)
        elif 2 * inside.count(0) > len(inside) and numbers[0]:
            steady.append(place)
    labels = {"M": counting[-1]} if counting else {}
    # Other columns may be steady too, such as a year. L starts at 1, or else has K and M after it.
    if steady and ((counting and len(steady) == 2) or rows[0][steady[0]].number == 1):
        labels |= zip("LK", steady, strict=False)
    return labels


def _is_index(numbers: list[int | None], opens_table: list[bool]) -> bool:
    """Whether a column that counts is a data frame's index, and not M.

    An index starts at 0, or counts on into the next table, or has been cut from a longer frame.
    """
    steps_between_tables = [
        (then or 0) - (last or 0)
        for (last, then), opens in zip(pairwise(numbers), opens_table[1:], strict=True)
        if opens
    ]
    counts_on = 2 * steps_between_tables.count(1) > len(steps_between_tables)
    # One of the first two numbers may be a slip, so both must be wrong for M.
    starts_elsewhere = opens_table[0] and numbers[0] != 1 and numbers[1] != 2
    return numbers[:2] == [0, 1] or counts_on or starts_elsewhere
