"""Make rows of the values on each line, and tell rows from titles, totals and page numbers."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from reserve1620.comparison.columns import Columns, Evidence, could_be_row, is_in_order, is_share
from reserve1620.comparison.differences import ABSENT
from reserve1620.comparison.labels import Labels, Phrase, whole
from reserve1620.reading.scanner import Numeral

_MOST_STRAYS = 3  # numbers before a row that its fellows lack, such as L, K and M on the first
_NEAR = 3  # lines, so that a blank one or a rule does not end a table
_WORD = re.compile(r"[^\W\d_]{3}")


class Entry(NamedTuple):
    """What a phrase gives: a CO and a CP, or one value whose partner is on another line."""

    phrase: Phrase
    labels: Labels
    values: tuple[Numeral, ...]
    words: str = ""
    """The letters before and between the values of a row. A remark after them is left out."""

    @property
    def line(self) -> int:
        return self.phrase.line.number


def entries(phrases: list[Phrase], columns: Columns, evidence: Evidence) -> list[Entry]:
    """The rows and the lone values of a printout, in the order of its lines."""
    found = [entry for phrase in phrases for entry in _candidates(phrase, columns, evidence)]
    habits = _habits(found, columns)
    kept: list[Entry] = []
    for entry in found:
        is_kept = _is_row if len(entry.values) == 2 else _is_lone_value
        if _is_surely_of_table(entry) or is_kept(entry, kept, habits):
            kept.append(entry)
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


def _habits(found: list[Entry], columns: Columns) -> _Habits:
    values = [value for entry in found for value in entry.values if not value.is_whole]
    rows = [entry for entry in found if len(entry.values) == 2]
    lone = [entry for entry in found if len(entry.values) == 1 and not _has_word(entry)]
    wordings = Counter(row.words for row in rows if not _is_surely_of_table(row))
    usual = next((text for text, count in wordings.items() if 2 * count > len(rows)), "")
    return _Habits(
        width=columns.width,
        is_of_cards=3 * sum(value.is_card_value for value in values) > len(values),
        is_in_rows=2 * len(rows) >= len(lone),
        words=usual,
        levels={row.line: _level(row) for row in rows},
    )


def _is_surely_of_table(entry: Entry) -> bool:
    first, last = entry.values[0], entry.values[-1]
    is_more_than_speck = first is not last or len(last.text) > 2
    is_labelled = bool(entry.phrase.fields) or ("M" in entry.phrase.labels and is_more_than_speck)
    return first.is_card_value or last.is_card_value or is_labelled


def _is_row(entry: Entry, above: list[Entry], habits: _Habits) -> bool:
    """Whether two plain numbers are a row, and not a title's or a page's."""
    level, chance = entry.values
    rises = _rises(entry, above)
    is_between = rises and _level(entry) < habits.levels.get(entry.line + 1, 0)
    if not chance.text:
        return rises
    if entry.words not in ("", habits.words):  # Then the numbers must fit the table.
        near = (row for row in above[-2:] if row.values[1:] and entry.line - row.line <= _NEAR)
        goes_on = any(is_in_order(row.values, entry.values) for row in near)
        opens = level.number == 0 and entry.line + 1 in habits.levels
        return could_be_row(level, chance) and (rises or goes_on or opens)
    if level.is_whole and chance.is_whole:  # Most such pairs are a page and a year, or specks.
        if habits.is_of_cards or len(entry.phrase.values) < habits.width:
            return rises and chance.number == 0
        opens = level.number == 0 and (habits.width == 2 or bool(entry.labels))
        return opens or is_between or chance.number in (0, 1) or (rises and len(chance.text) == 1)
    has_neighbour = entry.line - 1 in habits.levels or entry.line + 1 in habits.levels
    return is_share(chance) or has_neighbour or not habits.is_of_cards


def _is_lone_value(entry: Entry, above: list[Entry], habits: _Habits) -> bool:
    """Whether one plain number is a cell of the table, and not a total or a page's number."""
    if _has_word(entry):
        return False
    if not (habits.is_in_rows or habits.is_of_cards):
        return True
    # Among rows of two, it may be what is left of one: .0588 alone, or 40 and then n/a.
    text, (value,) = entry.phrase.line.text, entry.values
    if habits.width > 2 or any(map(str.isalpha, text[: value.start])):
        return False
    is_level = value.start == len(text) - len(text.lstrip()) and value.end < len(text)
    return (is_share(value) and value.is_intact) or (is_level and _rises(entry, above))


def _has_word(entry: Entry) -> bool:
    text, (value,) = entry.phrase.line.text, entry.values
    return value.text.isalpha() or bool(_WORD.search(f"{text[: value.start]} {text[value.end :]}"))


def _rises(entry: Entry, above: list[Entry]) -> bool:
    """Whether it starts with a level that is higher than that on the line above."""
    return bool(above) and entry.line - above[-1].line <= 1 and _level(entry) > _level(above[-1])


def _level(entry: Entry) -> Decimal:
    return entry.values[0].number or Decimal(0)


def _candidates(phrase: Phrase, columns: Columns, evidence: Evidence) -> Iterator[Entry]:
    """What a phrase would give, if it is of the table."""
    values, labels, width = phrase.values, phrase.labels, columns.width
    if 0 < len(values) < width:
        yield _short_row(phrase, columns, evidence)
    start = 0
    while start + width <= len(values):
        first, start = start, _start_of_row(values, start, columns, evidence)
        row = values[start : start + width]
        level, chance = row[columns.level], row[columns.chance]
        bare = {letter: whole(row[place].text) for letter, place in columns.labels.items()}
        if chance.is_card_value and level.is_whole and not 0 < (chance.number or 0) <= 1:
            yield Entry(phrase, labels, (chance,))  # These are M and CO, with CP elsewhere.
        elif (
            not first or columns.is_repeated or chance.is_card_value or could_be_row(level, chance)
        ):
            words = _words(phrase, first, start + max(columns.level, columns.chance))
            yield Entry(phrase, bare | labels, (level, chance), words)
        start, labels = start + width, {}
    if start and len(values) - start == 1 and values[-1].is_card_value and width == 2:
        yield Entry(phrase, {}, (values[-1],))


def _words(phrase: Phrase, first: int, last: int) -> str:
    """The letters that stand before each of these values of a phrase."""
    text, values = phrase.line.text, phrase.values
    gaps = (text[values[n - 1].end if n else 0 : values[n].start] for n in range(first, last + 1))
    return "" if values[last].is_card_value else "".join(filter(str.isalpha, "".join(gaps)))


def _start_of_row(values: list[Numeral], first: int, columns: Columns, evidence: Evidence) -> int:
    """Where the next row starts. A line may have numbers before it that other lines lack."""
    spare = len(values) - first - columns.width

    def pair(start: int) -> tuple[Numeral, Numeral]:
        return values[start + columns.level], values[start + columns.chance]

    level, chance = pair(first)
    is_row = could_be_row(level, chance) or (level.is_card_value and chance.is_card_value)
    if spare % columns.width == 0 and (columns.is_repeated or not spare):
        return first
    if spare >= columns.width and is_row:
        return first
    starts = range(first, first + min(spare, _MOST_STRAYS) + 1)
    return max(starts, key=lambda start: evidence.weight(*pair(start)))


def _short_row(phrase: Phrase, columns: Columns, evidence: Evidence) -> Entry:
    """A line with fewer values than a row has. Any of them may be the one that is lost."""
    values = phrase.values
    lost = columns.width - len(values)
    if len(values) == 1:
        return Entry(phrase, phrase.labels, (values[0],))
    choices = [
        (values[level], values[chance])
        for level, chance in product(
            (columns.level, columns.level - lost), (columns.chance - lost, columns.chance)
        )
        if level != chance and 0 <= level < len(values) and 0 <= chance < len(values)
    ]
    if columns.level < len(values) <= columns.chance:
        choices.insert(0, (values[columns.level], ABSENT))
    best = max(choices or [(values[0], values[-1])], key=lambda pair: evidence.weight(*pair))
    return Entry(phrase, phrase.labels, best, _words(phrase, 0, len(values) - 1))
