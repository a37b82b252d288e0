"""What each line of a printout holds: as punched, typed, scanned or exported."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reserve1620.comparison import headings
from reserve1620.comparison.card_values import marked_lines
from reserve1620.comparison.headings import Header
from reserve1620.comparison.markup import plain_lines
from reserve1620.comparison.tokens import Labels, Phrase, phrases
from reserve1620.comparison.values import ABSENT, Value, plain_value, whole


class Piece(NamedTuple):
    """A record's worth of one line: its labels, and two values, one value, or none."""

    labels: Labels
    values: tuple[Value, ...] = ()
    field: str = ""
    """CO or CP, if the last value is labelled so."""


class PrintedLine(NamedTuple):
    number: int
    text: str
    pieces: list[Piece]
    has_words: bool = False
    is_header: bool = False

    @property
    def has_values(self) -> bool:
        return any(piece.values for piece in self.pieces)


def printed_lines(text: str, source: str) -> list[PrintedLine]:
    """Every line, with the pieces of records that are on it."""
    numbered = plain_lines(text, source)
    marked = marked_lines([line for _, line in numbered])
    lines: list[PrintedLine] = []
    header = None
    for (number, own), (line, card_values) in zip(numbered, marked, strict=True):
        if header and header.delimiter != " " and (pieces := _by_cells(own, header)):
            lines.append(PrintedLine(number, own, pieces))
            continue
        found = phrases(line, iter(card_values))
        pieces = [piece for phrase in found for piece in _pieces(phrase, header)]
        above = lines[-1].text if lines and not lines[-1].pieces else ""
        named = headings.header(own, above) if own and not pieces else None
        header = named or header
        has_words = any(phrase.words_before or phrase.words_after for phrase in found)
        lines.append(PrintedLine(number, own, pieces, has_words, named is not None))
    return _without_strays(lines)


def _pieces(phrase: Phrase, header: Header | None) -> Iterator[Piece]:
    labels, values = phrase.labels(), phrase.values
    is_bare = not (labels or phrase.field or phrase.words_after)
    # There may be one number more than there are headings: another program's index.
    if header and is_bare and len(values) - len(header.names) in (0, 1) and not header.is_usual:
        yield from _by_places(values[-len(header.names) :], header)
        return
    if labels and not values:
        yield Piece(labels)
    for part in _side_by_side(values):
        if len(part) > 1 and _is_record(part, phrase):
            if "M" not in labels and 0 < len(part) - 2 <= 3:
                bare = zip(("M", "LM", "LKM")[len(part) - 3], part, strict=False)
                labels = {letter: whole(value.text) for letter, value in bare} | labels
            yield Piece(labels, (part[-2], part[-1]), phrase.field)
        elif len(part) == 1 or part[-1].in_card_form:
            yield Piece(labels, (part[-1],), phrase.field)
        labels = {}


def _is_share(value: Value) -> bool:
    return value.number is not None and 0 < value.number < 1


def _side_by_side(values: list[Value]) -> Iterator[list[Value]]:
    """The values of each record on a line. A record ends at its probability."""
    is_paired = sum(value.in_card_form for value in values) % 2 == 0
    start = 0
    for end in range(2, len(values)):
        level, chance, following = values[end - 2 : end + 1]
        if level.in_card_form and chance.in_card_form:
            ends = is_paired or _is_share(chance)
        else:
            is_chance = _is_share(chance) or (level.number == 0 and chance.number == 1)
            ends = is_chance and not _is_share(following) and len(values) - end > 1
        if ends and end - start > 1:
            yield values[start:end]
            start = end
    if values[start:]:
        yield values[start:]


def _is_record(part: list[Value], phrase: Phrase) -> bool:
    """Whether the last two values are a CO and a CP."""
    level, chance = part[-2:]
    if chance.in_card_form:  # A whole number and a level are M and CO, with CP elsewhere.
        is_level = chance.number is not None and not 0 < chance.number <= 1
        return whole(level.text) is None or not is_level
    if phrase.tags or phrase.field:
        return True
    if phrase.words_after or phrase.words_before > 1:
        return False
    if phrase.words_before:
        return _is_share(chance) and not _is_share(level)
    # Two whole numbers, such as a page and a year, are no record.
    return chance.number in (0, 1) or not chance.text.strip("-").isdigit()


def _by_cells(line: str, header: Header) -> list[Piece]:
    cells = headings.cells(line, header.delimiter)
    if "=" in line or not max(header.places.values()) < len(cells) <= len(header.names) + 1:
        return []
    return list(_by_places(list(map(_cell_value, cells)), header))


def _cell_value(cell: str) -> Value:
    ((_, card_values),) = marked_lines([cell])
    if len(card_values) == 1:
        return card_values[0]
    value = plain_value(re.sub(r"(?i) ?MW$", "", cell), decimal_comma="." not in cell)
    return value._replace(text=cell) if value else Value(cell, None)


def _by_places(values: list[Value], header: Header) -> Iterator[Piece]:
    for places in header.side_by_side():
        at = {name: values[i] if i < len(values) else ABSENT for name, i in places.items()}
        level, chance = at["CO"], at["CP"]
        is_total = level.text.replace(" ", "").isalpha() and len(level.text) > 2
        if any(map(str.isdigit, level.text + chance.text)) and not is_total:
            labels = {name: whole(at[name].text) for name in "LKM" if at.get(name, ABSENT).text}
            yield Piece(labels, (level, chance))


def _without_strays(lines: list[PrintedLine]) -> list[PrintedLine]:
    """Drop specks, and the numbers of pages and titles. The rest of the file tells them apart."""
    pieces = [piece for line in lines for piece in line.pieces if piece.values]
    long = [v for piece in pieces for v in piece.values if not _is_short(v)]
    is_of_cards = 2 * sum(value.in_card_form for value in long) > len(long)
    is_in_rows = 2 * sum(len(piece.values) == 2 for piece in pieces) >= len(pieces)

    def is_stray(piece: Piece, line: PrintedLine) -> bool:
        if not piece.values or piece.field or ("M" in piece.labels and piece.values[-1].text[2:]):
            return False
        is_short = all(map(_is_short, piece.values))
        if len(piece.values) == 2:
            return is_of_cards and is_short and "M" not in piece.labels
        if is_short:
            return is_of_cards or is_in_rows or line.has_words
        return line.has_words and (is_in_rows or not piece.values[0].in_card_form)

    def kept(line: PrintedLine) -> Iterator[Piece]:
        for piece in line.pieces:
            if not is_stray(piece, line):
                yield piece
            elif piece.labels:
                yield Piece(piece.labels)

    return [line._replace(pieces=list(kept(line))) for line in lines]


def _is_short(value: Value) -> bool:
    """Whether a value could as well be the number of a page or of a section."""
    return len(value.text) < 7 and not (_is_share(value) and value.is_intact)
