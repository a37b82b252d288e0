"""Make rows of the values on each line, and tell rows from titles, totals and page numbers."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from reserve1620.comparison.columns import (
    ColumnPlaces,
    KnownRows,
    could_be_row,
    is_in_order,
    is_share,
)
from reserve1620.comparison.differences import ABSENT
from reserve1620.comparison.labels import Labels, Phrase, whole
from reserve1620.reading.scanner import Numeral

_MOST_STRAYS = 3  # numbers before a row that its fellows lack, such as L, K and M on the first
_NEAR = 3  # lines, so that a blank one or a rule does not end a table
_WORD = re.compile(r"[^\W\d_]{3}")


@dataclass(slots=True)
class Candidate:
    """What a phrase gives: a CO and a CP, or one value whose partner is on another line."""

    phrase: Phrase
    labels: Labels
    values: tuple[Numeral, ...]
    words: str = ""
    """The letters before and between the values of a row. A remark after them is left out."""
    page: tuple[int, int] = (0, 0)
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
    return kept


class _Habits(NamedTuple):
    """How a printout mostly sets its values down."""

    width: int
    is_of_cards: bool
    is_in_rows: bool
    words: str
    """The letters that stand among the numbers of its rows, as in P(X >= 10 MW) = 0.0588."""
    levels: dict[int, Decimal]
    """The level of what may be a row, for each line that has one."""


def _habits(found: list[Candidate], columns: ColumnPlaces) -> _Habits:
    values = [value for item in found for value in item.values if not value.is_whole]
    rows = [item for item in found if len(item.values) == 2]
    lone = [item for item in found if len(item.values) == 1 and not _has_word(item)]
    wordings = Counter(row.words for row in rows if not _is_surely_of_table(row))
    usual = next((text for text, count in wordings.items() if 2 * count > len(rows)), "")
    return _Habits(
        width=columns.width,
        is_of_cards=3 * sum(value.is_card_value for value in values) > len(values),
        is_in_rows=2 * len(rows) >= len(lone),
        words=usual,
        levels={row.line: _level(row) for row in rows},
    )


def _is_surely_of_table(item: Candidate) -> bool:
    first, last = item.values[0], item.values[-1]
    is_more_than_speck = first is not last or len(last.text) > 2
    is_labelled = bool(item.phrase.fields) or ("M" in item.phrase.labels and is_more_than_speck)
    return first.is_card_value or last.is_card_value or is_labelled


def _is_row(item: Candidate, above: list[Candidate], habits: _Habits) -> bool:
    """Whether two plain numbers are a row, and not a title's or a page's."""
    level, chance = item.values
    rises = _rises(item, above)
    is_between = rises and _level(item) < habits.levels.get(item.line + 1, 0)
    if not chance.text:
        return rises
    if item.words not in ("", habits.words):  # Then the numbers must fit the table.
        near = (row for row in above[-2:] if row.values[1:] and item.line - row.line <= _NEAR)
        goes_on = any(is_in_order(row.values, item.values) for row in near)
        opens = level.number == 0 and item.line + 1 in habits.levels
        return could_be_row(level, chance) and (rises or goes_on or opens)
    if level.is_whole and chance.is_whole:  # Most such pairs are a page and a year, or specks.
        if habits.is_of_cards or len(item.phrase.values) < habits.width:
            return rises and chance.number == 0
        opens = level.number == 0 and (habits.width == 2 or bool(item.labels))
        return opens or is_between or chance.number in (0, 1) or (rises and len(chance.text) == 1)
    has_neighbour = item.line - 1 in habits.levels or item.line + 1 in habits.levels
    return is_share(chance) or has_neighbour or not habits.is_of_cards


def _is_lone_value(item: Candidate, above: list[Candidate], habits: _Habits) -> bool:
    """Whether one plain number is a cell of the table, and not a total or a page's number."""
    if _has_word(item):
        return False
    if not (habits.is_in_rows or habits.is_of_cards):
        return True
    # Among rows of two, it may be what is left of one: .0588 alone, or 40 and then n/a.
    text, (value,) = item.phrase.line.text, item.values
    if habits.width > 2 or any(map(str.isalpha, text[: value.start])):
        return False
    is_level = value.start == len(text) - len(text.lstrip()) and value.end < len(text)
    return (is_share(value) and value.is_intact) or (is_level and _rises(item, above))


def _has_word(item: Candidate) -> bool:
    text, (value,) = item.phrase.line.text, item.values
    return value.text.isalpha() or bool(_WORD.search(f"{text[: value.start]} {text[value.end :]}"))


def _rises(item: Candidate, above: list[Candidate]) -> bool:
    """Whether it starts with a level that is higher than that on the line above."""
    return bool(above) and item.line - above[-1].line <= 1 and _level(item) > _level(above[-1])


def _level(item: Candidate) -> Decimal:
    return item.values[0].number or Decimal(0)


def _candidates(phrase: Phrase, columns: ColumnPlaces, known: KnownRows) -> Iterator[Candidate]:
    """What a phrase would give, if it is of the table."""
    values, labels, width = phrase.values, phrase.labels, columns.width
    if 0 < len(values) < width:
        yield _short_row(phrase, columns, known)
    start = 0
    while start + width <= len(values):
        first, start = start, _start_of_row(values, start, columns, known)
        row = values[start : start + width]
        level, chance = row[columns.level], row[columns.chance]
        bare = {letter: whole(row[place].text) for letter, place in columns.labels.items()}
        if chance.is_card_value and level.is_whole and not 0 < (chance.number or 0) <= 1:
            yield Candidate(phrase, labels, (chance,))  # These are M and CO, with CP elsewhere.
        elif not first or columns.is_repeated or _looks_like_row(level, chance):
            words = _words(phrase, first, start + max(columns.level, columns.chance))
            yield Candidate(phrase, bare | labels, (level, chance), words)
        start, labels = start + width, {}
    if start and len(values) - start == 1 and values[-1].is_card_value and width == 2:
        yield Candidate(phrase, {}, (values[-1],))


def _looks_like_row(level: Numeral, chance: Numeral) -> bool:
    return could_be_row(level, chance) or (level.is_card_value and chance.is_card_value)


def _words(phrase: Phrase, first: int, last: int) -> str:
    """The letters that stand before each of these values of a phrase."""
    text, values = phrase.line.text, phrase.values
    gaps = (text[values[n - 1].end if n else 0 : values[n].start] for n in range(first, last + 1))
    return "" if values[last].is_card_value else "".join(filter(str.isalpha, "".join(gaps)))


def _start_of_row(
    values: list[Numeral], first: int, columns: ColumnPlaces, known: KnownRows
) -> int:
    """Where the next row starts. A line may have numbers before it that other lines lack."""
    spare = len(values) - first - columns.width

    def pair(start: int) -> tuple[Numeral, Numeral]:
        return values[start + columns.level], values[start + columns.chance]

    is_regular = not spare or (columns.is_repeated and spare % columns.width == 0)
    if is_regular or (spare >= columns.width and _looks_like_row(*pair(first))):
        return first
    starts = range(first, first + min(spare, _MOST_STRAYS) + 1)
    return max(starts, key=lambda start: known.weight(*pair(start)))


def _short_row(phrase: Phrase, columns: ColumnPlaces, known: KnownRows) -> Candidate:
    """A line with fewer values than a row has. Any of them may be the one that is lost."""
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
