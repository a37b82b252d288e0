"""Make rows of the values on each line, and tell rows from titles, totals and page numbers.

This takes two steps. Each phrase first gives its candidates: the values that stand in the columns
of CO and CP. A candidate is then kept if it has a card's labels or values, or if it fits the rows
round it. A doubtful row is better kept, since a row that is skipped can never be a difference.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from reserve1620.comparison.differences import ABSENT
from reserve1620.comparison.layout.columns import (
    ColumnPlaces,
    KnownRows,
    could_be_row,
    is_in_order,
    is_share,
)
from reserve1620.comparison.layout.labels import LONGEST_SPECK, Labels, Phrase, whole
from reserve1620.reading.scanner import Numeral

_MOST_STRAYS = 3  # numbers before a row that the others lack, such as L, K and M on the first
_NEAR = 3  # lines between two rows of one table, which leaves room for a blank line and a rule
_STRAY_DIGITS = re.compile(
    r"""[ ]\d+$                       # 0.020 892
      | (?P<mark>[^\s\d]{1,2})\d\S*  # 0.052,999,99  0.0524(7)  0.052x375
    """,
    re.VERBOSE,
)
_WORD = re.compile(r"[^\W\d_]{3}")  # Fewer letters may be a unit such as MW, or a speck.


@dataclass(slots=True)
class Candidate:
    """What a phrase gives: a CO and a CP, or one value whose partner is on another line."""

    phrase: Phrase
    labels: Labels
    values: tuple[Numeral, ...]
    words: str = ""
    """The letters before and between the values of a row. A remark after them is left out."""
    cells: Sequence[Numeral] = ()
    """All the values of a full row, with those of any further columns."""
    page: tuple[int, int] = (0, 0)
    """This and the labels above it are filled in when the records are put in order."""
    labels_above: list[Phrase] = field(default_factory=list)

    @property
    def line(self) -> int:
        return self.phrase.line.number


def table_items(phrases: list[Phrase], columns: ColumnPlaces, known: KnownRows) -> list[Candidate]:
    """The rows and the lone values of a printout, in the order of its lines."""
    found = [item for phrase in phrases for item in _candidates(phrase, columns, known)]
    habits = _habits(found, columns)
    kept: list[Candidate] = []
    for item in found:
        is_kept = _is_row if len(item.values) == 2 else _is_lone_value
        if _is_surely_of_table(item) or is_kept(item, kept, habits):
            kept.append(item)
    if any("M" in item.labels for item in kept):
        _label_bare_row_numbers(kept)
    return kept


def _label_bare_row_numbers(items: list[Candidate]) -> None:
    """A typist may leave out "M=" for a page. Its numbers still count up, as specks do not."""

    def number_before(item: Candidate) -> int | None:
        values = item.phrase.values
        is_spare = len(values) == len(item.cells) + 1 > 1 and values[1] is item.cells[0]
        return whole(values[0].text) if is_spare and "M" not in item.labels else None

    numbers = [None, *map(number_before, items), None]
    for item, above, own, below in zip(items, numbers, numbers[1:], numbers[2:], strict=False):
        if own is not None and (above == own - 1 or below == own + 1 or None not in (above, below)):
            item.labels = item.labels | {"M": own}


class _Habits(NamedTuple):
    """How a printout mostly sets its values down."""

    width: int
    """How many values a row has."""
    is_of_cards: bool
    """Whether a good part of its values have the card's form, so that a plain number stands out."""
    is_in_rows: bool
    """Whether CO and CP share a line, as they do not in columns that follow one another."""
    words: str
    """The letters that stand among the numbers of its rows, as in P(X >= 10 MW) = 0.0588."""
    rows: dict[int, Candidate]
    """What may be a row, by its line."""
    smallest_level: Decimal
    """The lowest level above 0 in the rows that have the usual words."""


def _habits(found: list[Candidate], columns: ColumnPlaces) -> _Habits:
    values = [value for item in found for value in item.values if not value.is_whole]
    rows = [item for item in found if len(item.values) == 2]
    lone = [item for item in found if len(item.values) == 1 and not _has_word(item)]
    wordings = Counter(row.words for row in rows if not _is_surely_of_table(row))
    usual = next((text for text, count in wordings.items() if 2 * count > len(rows)), "")
    levels = (_level(row) for row in rows if row.words == usual)
    return _Habits(
        width=columns.width,
        is_of_cards=3 * sum(value.is_card_value for value in values) > len(values),
        is_in_rows=2 * len(rows) >= len(lone),
        words=usual,
        rows={row.line: row for row in rows},
        smallest_level=min((level for level in levels if level > 0), default=Decimal(0)),
    )


def _is_surely_of_table(item: Candidate) -> bool:
    """Whether it has a card's value, the name CO or CP, or a row number."""
    first, last = item.values[0], item.values[-1]
    if first.is_card_value or last.is_card_value or item.phrase.fields:
        return True
    return "M" in item.phrase.labels and (len(item.values) == 2 or len(last.text) > LONGEST_SPECK)


def _is_row(item: Candidate, above: list[Candidate], habits: _Habits) -> bool:
    """Whether two plain numbers are a row, and not part of a title or of a page's heading."""
    level, chance = item.values
    if chance is ABSENT:
        touches_table = bool(above) and item.line - above[-1].line <= 1
        return _rises(item, above) or (touches_table and item.phrase.is_bare_data)
    if item.words not in ("", habits.words):
        return _is_row_despite_words(item, above, habits)
    if level.is_whole and chance.is_whole:
        return _is_row_of_whole_numbers(item, above, habits)
    has_neighbour = item.line - 1 in habits.rows or item.line + 1 in habits.rows
    return is_share(chance) or has_neighbour or not habits.is_of_cards


def _is_row_despite_words(item: Candidate, above: list[Candidate], habits: _Habits) -> bool:
    """A line with words that the other rows lack is a row only if its numbers fit the table."""
    level, chance = item.values
    below = habits.rows.get(item.line + 1)
    if below and below.words == habits.words and _lines_up(item, below):
        return True
    if not could_be_row(level, chance):
        return False
    if level.number == 0 and below:
        return True
    near = [row for row in above[-2:] if len(row.values) == 2 and item.line - row.line <= _NEAR]
    carries_on = _rises(item, above) or any(is_in_order(row.values, item.values) for row in near)
    # A row that was added later may be out of order, but it touches the table.
    touches = any(item.line - row.line <= 1 for row in near)
    return carries_on or (touches and _level(item) >= habits.smallest_level)


def _lines_up(upper: Candidate, lower: Candidate) -> bool:
    """Whether two rows have their values in just the same columns, as after numpy's "array([["."""
    places = [[(value.start, value.end) for value in row.values] for row in (upper, lower)]
    return places[0] == places[1] and not upper.values[1].is_whole


def _is_row_of_whole_numbers(item: Candidate, above: list[Candidate], habits: _Habits) -> bool:
    """Two whole numbers are mostly a page and a year, or specks. But "0 1" and "42 0" are rows."""
    level, chance = item.values
    rises = _rises(item, above)
    if habits.is_of_cards or len(item.phrase.values) < habits.width:
        return rises and chance.number == 0
    if chance.number in (0, 1, -1):
        return True
    if level.number == 0 and (habits.width == 2 or item.labels):
        return True
    # The probability has lost its point, so the level must fit between those of its neighbours.
    below = habits.rows.get(item.line + 1)
    return rises and (len(chance.text) == 1 or (below is not None and _level(item) < _level(below)))


def _is_lone_value(item: Candidate, above: list[Candidate], habits: _Habits) -> bool:
    """Whether one plain number is a cell of the table, and not a total or a page's number."""
    if _has_word(item):
        return False
    if not (habits.is_in_rows or habits.is_of_cards):
        return True
    # Among rows of two values, it may be what is left of a row: ".0588" alone, or "40 n/a".
    text, (value,) = item.phrase.line.text, item.values
    if habits.width > 2 or any(map(str.isalpha, text[: value.start])):
        return False
    is_level = not text[: value.start].strip() and value.end < len(text)
    return (is_share(value) and value.is_intact) or (is_level and _rises(item, above))


def _has_word(item: Candidate) -> bool:
    """Whether the line of a lone value has a word on it."""
    text, (value,) = item.phrase.line.text, item.values
    return value.text.isalpha() or bool(_WORD.search(f"{text[: value.start]} {text[value.end :]}"))


def _rises(item: Candidate, above: list[Candidate]) -> bool:
    """Whether it starts with a level that is higher than that on the line above."""
    return bool(above) and item.line - above[-1].line <= 1 and _level(item) > _level(above[-1])


def _level(item: Candidate) -> Decimal:
    return item.values[0].number or Decimal(0)


def _candidates(phrase: Phrase, columns: ColumnPlaces, known: KnownRows) -> Iterator[Candidate]:
    """The rows and lone values that a phrase holds, if it belongs to the table."""
    values, labels, width = phrase.values, phrase.labels, columns.width
    if 0 < len(values) < width:
        yield _short_row(phrase, columns, known)
    done = 0  # how many of the values have been used or passed over
    while done + width <= len(values):
        start = _start_of_row(values, done, columns, known)
        row = values[start : start + width]
        level, chance = row[columns.level], row[columns.chance]
        if len(values) - start < 2 * width or not columns.is_repeated:
            whole_row = with_stray_digits(row, phrase.line.text, values[start + width :])
            chance = whole_row[columns.chance]
        if chance.is_card_value and level.is_whole and not 0 < (chance.number or 0) <= 1:
            yield Candidate(phrase, labels, (chance,))  # These are M and CO. CP is on another line.
        elif not done or columns.is_repeated or _looks_like_row(level, chance):
            in_columns = {
                letter: whole(row[place].text) for letter, place in columns.labels.items()
            }
            words = _words(phrase, done, start + max(columns.level, columns.chance))
            yield Candidate(phrase, in_columns | labels, (level, chance), words, row)
        done, labels = start + width, {}
    if done and len(values) - done == 1 and values[-1].is_card_value and width == 2:
        yield Candidate(phrase, {}, (values[-1],))  # The page beside this one has lost a value.


def with_stray_digits(row: Sequence[Numeral], line: str, rest: Sequence[Numeral]) -> list[Numeral]:
    """The row, with its last value made unreadable if digits in no column follow it closely.

    In "0.020 892" or "0.052,999,99" they may be its own last digits. To drop them would leave
    0.020, and that agrees with too much under `--as-printed`. `rest` are the numbers that follow.
    """
    *others, last = row
    stray = _STRAY_DIGITS.match(line, last.end)
    is_row = len(rest) >= len(row) and not all(value.is_whole for value in rest)
    if not stray or is_row or last.is_card_value or last.is_whole:
        return list(row)
    divider = line[others[-1].end : last.start] if others else ""
    if stray["mark"] and stray["mark"][-1] in divider:  # They are one more cell of a CSV file.
        return list(row)
    text = line[last.start : stray.end()]
    return [*others, last._replace(text=text, number=None, reading="", end=stray.end())]


def _looks_like_row(level: Numeral, chance: Numeral) -> bool:
    return could_be_row(level, chance) or (level.is_card_value and chance.is_card_value)


def _words(phrase: Phrase, first: int, last: int) -> str:
    """The letters that stand before each of these values of a phrase."""
    text, values = phrase.line.text, phrase.values
    if values[last].is_card_value:
        return ""
    gaps = (text[values[n - 1].end if n else 0 : values[n].start] for n in range(first, last + 1))
    return "".join(filter(str.isalpha, "".join(gaps)))


def _start_of_row(
    values: list[Numeral], first: int, columns: ColumnPlaces, known: KnownRows
) -> int:
    """Where the next row starts: at `first`, or after a few numbers that other lines lack."""
    spare = len(values) - first - columns.width

    def pair(start: int) -> tuple[Numeral, Numeral]:
        return values[start + columns.level], values[start + columns.chance]

    is_regular = not spare or (columns.is_repeated and spare % columns.width == 0)
    if is_regular or (spare >= columns.width and _looks_like_row(*pair(first))):
        return first
    starts = range(first, first + min(spare, _MOST_STRAYS) + 1)
    return max(starts, key=lambda start: known.weight(*pair(start)))


def _short_row(phrase: Phrase, columns: ColumnPlaces, known: KnownRows) -> Candidate:
    """The best row of a line that has fewer values than a row should.

    The lost cells may have stood before CO, between CO and CP, or after both, or CP may be lost.
    """
    values = phrase.values
    lost = columns.width - len(values)
    if len(values) == 1:
        return Candidate(phrase, phrase.labels, (values[0],))
    choices = [
        (values[level], values[chance])
        for level, chance in product(
            (columns.level, columns.level - lost), (columns.chance - lost, columns.chance)
        )
        if level != chance and 0 <= level < len(values) and 0 <= chance < len(values)
    ]
    if columns.level < len(values) <= columns.chance:
        choices.insert(0, (values[columns.level], ABSENT))
    best = max(choices or [(values[0], values[-1])], key=lambda pair: known.weight(*pair))
    return Candidate(phrase, phrase.labels, best, _words(phrase, 0, len(values) - 1))
