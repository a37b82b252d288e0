"""Retype a loosely typed 1966 deck as exact cards, for `keypunch`."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from decimal import Decimal

from reserve1620.errors import Notify
from reserve1620.job1966 import deck, fields, loose
from reserve1620.job1966.deck import Counts
from reserve1620.job1966.walk import DataCard, Wanted, walk
from reserve1620.machine.cards import Card
from reserve1620.machine.number import cut, plain
from reserve1620.reading import card_fields, numerals

_COMMA_IS_NO_POINT = re.compile(
    r"""\.              # the file has decimal points: .98
      | , [^\s,]* ,     # one word has two commas: 0,0,1
      | ,[ ]            # a blank follows a comma: 12, 15
    """,
    re.VERBOSE,
)
_MAY_BE_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)")  # 1,200


def report_losses(values: Sequence[Decimal], where: str, note: Notify) -> None:
    """Note each value that its ten columns, or the machine's eight digits, cannot hold."""
    for value in values:
        text = deck.value_text(value)
        punched = Decimal(text)
        if punched != value:
            note(
                f"{where}: ten columns and eight digits cannot hold {plain(value)}; punched {text}"
            )
        elif cut(value) != value:
            note(f"{where}: eight digits cannot hold {text}; the machine reads {plain(cut(value))}")
        if "E" in text:
            note(
                f"{where}: ten columns hold {text} only with an exponent, which the 1620 read as 0"
            )


class Retypist:
    """Retypes each line as exact cards. They keep its number, so messages still point at it."""

    def __init__(self, cards: Sequence[Card], note: Notify) -> None:
        self.note = note
        self.lines: deque[Card] = deque()
        for card in cards:
            if loose.is_blank(card):
                if self.lines:
                    self.lines.append(card)
            elif not loose.is_remark(card, within_deck=bool(self.lines)):
                self.lines.append(card)
        texts = [loose.before_remark(card) for card in self.lines]
        # The comma has one role in the whole file.
        has_semicolons = any(";" in text for text in texts)
        self.decimal_comma = has_semicolons or not any(map(_COMMA_IS_NO_POINT.search, texts))

    def cards(self) -> Iterator[Card]:
        """The retyped cards. A deck's mistakes are kept, for the reader to report."""
        while first := self._next():
            counts = loose.counts(first)
            if not counts or max(counts) > deck.LARGEST_COUNT:
                yield first
                return
            yield first._replace(text=deck.counts_card(counts))
            for card, values in self._deck(counts):
                yield from (card._replace(text=text) for text in deck.value_cards(values) or [""])

    def _deck(self, counts: Counts) -> Iterator[tuple[Card, list[Decimal]]]:
        """Each line after card 1 with its values. All the sizes count as one line."""

        def read_card(wanted: Wanted) -> DataCard | None:
            if wanted.kind == "row" and wanted.number == counts.rows and self._is_blank_row():
                return DataCard(self.lines.popleft(), wanted, [])
            if not (card := self._peek()):
                return None
            if wanted.kind == "sizes":
                sizes = self._sizes(counts.units) if wanted.number == 1 else []
                return DataCard(card, wanted, sizes)
            return DataCard(card, wanted, self._values(self.lines.popleft(), wanted))

        data, _ = walk(counts, read_card)
        for card, wanted, values in data:
            if values or wanted.kind == "row":
                yield card, values
        extra_case = Wanted("case", counts.cases + 1, deck.CASE_NAMES)
        while (extra := self._peek()) and not loose.counts(extra):
            yield extra, self._values(self.lines.popleft(), extra_case)

    def _peek(self) -> Card | None:
        while self.lines and loose.is_blank(self.lines[0]):
            self.lines.popleft()
        return self.lines[0] if self.lines else None

    def _next(self) -> Card | None:
        return self._peek() and self.lines.popleft()

    def _is_blank_row(self) -> bool:
        """Whether the next line is blank and stands for the closing row, since none is typed."""
        if not (self.lines and loose.is_blank(self.lines[0])):
            return False
        following = next((card for card in self.lines if not loose.is_blank(card)), None)
        return not (following and loose.is_zero_row(following))

    def _sizes(self, units: int) -> list[Decimal]:
        """The sizes, however many of them stand on each line."""
        sizes: list[Decimal] = []
        while len(sizes) < units and (card := self._next()):
            wanted = Wanted("sizes", len(sizes) + 1, deck.size_names(len(sizes), units))
            values = self._values(card, wanted)
            # Two values that add up to 1 are a case, if the sizes fall short of their count.
            if sizes and len(values) == 2 and sum(values) == 1 and len(sizes) + 2 != units:
                self.lines.appendleft(card)
                break
            sizes += values
        return sizes

    def _values(self, card: Card, wanted: Wanted) -> list[Decimal]:
        count = len(wanted.names)
        reaches_last_field = card.columns(*card_fields.span(count - 1)).strip()
        if reaches_last_field and (exact := fields.read_card(card, wanted)):
            fields.warn_of_divided_numbers(exact, self.note)
            values = exact.values
        else:
            values = self._meant_values(card, count)
        report_losses(values, card.where, self.note)
        return values

    def _meant_values(self, card: Card, count: int) -> list[Decimal]:
        text = card.text if fields.has_eighth_size(card) else loose.before_remark(card)
        in_columns = loose.by_columns(text)
        separated = loose.by_separators(text, decimal_comma=self.decimal_comma)
        if in_columns and len(in_columns) == count != len(separated or ()):
            if _MAY_BE_THOUSANDS.search(text) and not self.decimal_comma:
                fix = "take the comma out, or make it a point"
                raise card.error("the comma may be decimal or may mark thousands", fix=fix)
            separated = in_columns
        values = separated or in_columns
        if not values:
            fix = "type only numbers, or start the line with * to make it a comment"
            raise card.error("this line cannot be read as numbers", (0, len(card.text)), fix=fix)
        if numerals.with_digits(text) != text:
            self.note(f"{card.where}: took the letters O and l for the digits 0 and 1")
        return values
