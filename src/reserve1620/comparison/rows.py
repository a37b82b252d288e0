"""Make rows of the values on each line, and tell rows from titles, totals and page numbers."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from reserve1620.comparison.columns import Columns, Evidence, could_be_row, is_in_order, is_share
from reserve1620.comparison.differences import ABSENT
from reserve1620.comparison.labels import Labels, Phrase, whole
from reserve1620.reading.scanner import Numeral

_MOST_STRAYS = 3  # numbers before a row that its fellows lack, such as L, K and M on the first
_WORD = re.compile(r"[^\W\d_]{3}")


class Entry(NamedTuple):
    """What a phrase gives: a CO and a CP, or one value whose partner is on another line."""

    phrase: Phrase
    labels: Labels
    values: tuple[Numeral, ...]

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
    lines_of_rows: set[int]


def _habits(found: list[Entry], columns: Columns) -> _Habits:
    values = [value for entry in found for value in entry.values if not value.is_whole]
    doubtful = [entry for entry in found if not _is_surely_of_table(entry)]
    words = {id(entry): _words(entry) for entry in doubtful}
    rows = [entry for entry in found if len(entry.values) == 2]
    lone = [entry for entry in found if len(entry.values) == 1 and not words.get(id(entry))]
    wordings = Counter(words.get(id(entry), "") for entry in rows)
    usual = next((text for text, count in wordings.items() if 2 * count > len(rows)), "")
    return _Habits(
        width=columns.width,
        is_of_cards=3 * sum(value.is_card_value for value in values) > len(values),
        is_in_rows=2 * len(rows) >= len(lone),
        words=usual,
        lines_of_rows={entry.line for entry in rows},
    )


def _words(entry: Entry) -> str:
    """The letters on an entry's line, but for those of a remark after it."""
    text, last = entry.phrase.line.text, max(value.start for value in entry.values)
    before = [value for value in entry.phrase.values if value.start <= last]
    ends = [0, *(value.end for value in before)]
    gaps = "".join(text[end : value.start] for end, value in zip(ends, before, strict=False))
    return "".join(filter(str.isalpha, gaps))


def _is_surely_of_table(entry: Entry) -> bool:
    first, last = entry.values[0], entry.values[-1]
    is_more_than_speck = first is not last or len(last.text) > 2
    is_labelled = bool(entry.phrase.fields) or ("M" in entry.phrase.labels and is_more_than_speck)
    return first.is_card_value or last.is_card_value or is_labelled


def _is_row(entry: Entry, above: list[Entry], habits: _Habits) -> bool:
    """Whether two plain numbers are a row, and not a title's or a page's."""
    level, chance = entry.values
    rows_above = [row.values for row in above[-2:] if row.values[1:] and entry.line - row.line < 4]
    follows = bool(above) and entry.line - above[-1].line <= 1
    precedes = entry.line + 1 in habits.lines_of_rows
    is_enclosed = follows and precedes and not habits.is_of_cards
    if not chance.text:
        return follows and (level.number or 0) > (above[-1].values[0].number or 0)
    if _words(entry) not in ("", habits.words):  # Then the numbers must fit the table.
        goes_on = any(is_in_order(row, entry.values) for row in rows_above)
        opens = level.number == 0 and precedes
        return could_be_row(level, chance) and (goes_on or opens or is_enclosed)
    if level.is_whole and chance.is_whole:
        could_be_end = chance.number in (0, 1) and not habits.is_of_cards
        return len(entry.phrase.values) >= habits.width and (could_be_end or is_enclosed)
    return is_share(chance) or follows or precedes or not habits.is_of_cards


def _is_lone_value(entry: Entry, above: list[Entry], habits: _Habits) -> bool:
    """Whether one plain number is a cell of the table, and not a total or a page's number."""
    (value,) = entry.values
    text = entry.phrase.line.text
    if _WORD.search(text[: value.start] + " " + text[value.end :]) or value.text.isalpha():
        return False
    if habits.is_in_rows or habits.is_of_cards:
        return is_share(value) and value.is_intact and habits.width == 2
    return True


def _candidates(phrase: Phrase, columns: Columns, evidence: Evidence) -> Iterator[Entry]:
    """What a phrase would give, if it is of the table."""
    values, labels, width = phrase.values, phrase.labels, columns.width
    if 0 < len(values) < width:
        yield _short_row(phrase, columns, evidence)
    start = 0
    while start + width <= len(values):
        is_first = not start
        start = _start_of_row(values, start, columns, evidence)
        row = values[start : start + width]
        level, chance = row[columns.level], row[columns.chance]
        bare = {letter: whole(row[place].text) for letter, place in columns.labels.items()}
        if chance.is_card_value and level.is_whole and not 0 < (chance.number or 0) <= 1:
            yield Entry(phrase, labels, (chance,))  # These are M and CO, with CP elsewhere.
        elif is_first or columns.is_repeated or chance.is_card_value or could_be_row(level, chance):
            yield Entry(phrase, bare | labels, (level, chance))
        start, labels = start + width, {}
    if start and len(values) - start == 1 and values[-1].is_card_value and width == 2:
        yield Entry(phrase, {}, (values[-1],))


def _start_of_row(values: list[Numeral], first: int, columns: Columns, evidence: Evidence) -> int:
    """Where the next row starts. A line may have numbers before it that other lines lack."""
    spare = len(values) - first - columns.width

    def pair(start: int) -> tuple[Numeral, Numeral]:
        return values[start + columns.level], values[start + columns.chance]

    if not spare or (spare >= columns.width and could_be_row(*pair(first))):
        return first
    starts = range(first, first + min(spare, _MOST_STRAYS) + 1)
    return max(starts, key=lambda start: evidence.weight(*pair(start)))


def _short_row(phrase: Phrase, columns: Columns, evidence: Evidence) -> Entry:
    """A line with fewer values than a row has. Any of them may be the one that is lost."""
    values = phrase.values
    lost = columns.width - len(values)
    after = phrase.line.text[values[-1].end :]
    if len(values) == 1 and not (columns.width == 2 and re.match(r'"?[,;]', after)):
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
    return Entry(phrase, phrase.labels, best)
