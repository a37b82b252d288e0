"""Read 1966 decks as people type them: pass over titles and blank lines, and refuse mistakes."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from reserve1620.errors import InputError, counted
from reserve1620.job1966 import deck, fields, loose, rules
from reserve1620.job1966.deck import CLOSING_ROW, SIZES_PER_CARD, Case, Deck, StartingRow
from reserve1620.machine.cards import SEQUENCE_START, Card
from reserve1620.reading import card_fields
from reserve1620.reading.inspection import Inspection


class Body(NamedTuple):
    """The cards that follow a card 1, up to the next deck."""

    counts_card: Card
    data: list[Card]
    blank_before: dict[int, Card]
    """By place in `data`, a blank card that precedes it and may be a closing row."""
    remarks: list[Card]


def bodies(cards: Iterable[Card]) -> Iterator[Body]:
    """Split a stack into decks. Each well-punched card 1 opens one."""
    body = None
    for card in cards:
        if loose.is_blank(card):
            if body:
                body.blank_before.setdefault(len(body.data), card)
        elif loose.is_remark(card, within_deck=body is not None):
            if body and not loose.is_marked_comment(card):
                body.remarks.append(card)
        elif body and not deck.is_counts_card(card):
            body.data.append(card)
        else:
            if body:
                yield body
            body = Body(card, [], {}, [])
    if body:
        yield body


def read_decks(cards: Iterable[Card], inspection: Inspection) -> Iterator[Deck]:
    """Each deck of a stack. After a mistake that a thorough inspection lists, none is given."""
    for body in bodies(cards):
        mistakes = len(inspection.mistakes)
        counts = fields.read_counts(body.counts_card, inspection)
        if counts:
            read = _DeckReader(body, counts, inspection).read()
            if len(inspection.mistakes) == mistakes:
                yield read


def is_zero_row(card: Card) -> bool:
    values = loose.values(card, 4)
    return values is not None and not any(values)


def _looks_like_row(card: Card) -> bool:
    values = loose.values(card, 4) or []
    return len(values) == 4 and values[0] == values[1] and values[2] == values[3] <= 1


def _looks_like_case(card: Card) -> bool:
    values = loose.values(card, 2) or []
    return 0 < len(values) <= 2 and max(values) <= 1


class _DeckReader:
    """Deals one deck's cards out by the counts on card 1, or says which count does not fit."""

    def __init__(self, body: Body, counts: list[int], inspection: Inspection) -> None:
        self.body, self.counts, self.inspection = body, counts, inspection

    def read(self) -> Deck:
        row_cards, rest = self._take_rows()
        rows = self._read_rows(row_cards)
        size_cards, case_cards = self._split(rest)
        sizes = [size for card, names in size_cards for size in self._read_sizes(card, names)]
        cases = [case for card in case_cards if (case := self._read_case(card))]
        return Deck(self.body.counts_card.source, rows, sizes, cases)

    def _take_rows(self) -> tuple[list[Card], list[Card]]:
        rows, units, cases = self.counts
        data, blank_before = self.body.data, self.body.blank_before
        last = rows - 1
        after_rows = -(-units // SIZES_PER_CARD) + cases
        is_punched = last < len(data) and is_zero_row(data[last])
        # A card of zeros after a blank one is a size card only if the deck needs it as one.
        if last in blank_before and (not is_punched or len(data) - last == after_rows):
            is_one_row_short = last < len(data) and _looks_like_row(data[last]) and not is_punched
            if not (is_one_row_short and len(data) - last > after_rows):
                return [*data[:last], blank_before[last]], data[last:]
        if is_punched:
            return data[:rows], data[rows:]

        found = list(takewhile(_looks_like_row, data[: deck.LARGEST_COUNT + 1]))
        closing = next((i for i, card in enumerate(data[:100]) if is_zero_row(card)), None)
        if closing is not None and (closing <= len(found) or closing > last):
            self._wrong_count(0, closing + 1, f"the closing row is row {closing + 1}")
            return data[: closing + 1], data[closing + 1 :]
        if len(data) == last + 1 + after_rows and len(found) <= last:
            return data[:rows], data[rows:]  # The closing row is there, with a fault of its own.
        if found and len(found) < len(data) and len(found) in blank_before:
            self._wrong_count(0, len(found) + 1, f"the blank closing card is row {len(found) + 1}")
        elif len(data) == len(found) or not found:
            self._ends_early("the starting table's closing row")
            return data[:rows], []
        else:
            self.inspection.mistake(self._no_closing_row(found[-1], len(found) + 1))
        return [*found, found[-1]._replace(text="")], data[len(found) :]

    def _no_closing_row(self, card: Card, rows: int) -> InputError:
        problem = (
            "the starting table has no closing row after this card, "
            "so the machine reads on past the end of the table"
        )
        zeros = deck.value_cards(CLOSING_ROW)
        card_1 = deck.counts_card([rows, *self.counts[1:]])
        fix = f'add a row of zeros, and count it on card 1 ("{card_1}")'
        return card.error(problem, (0, 40), fix=fix + deck.corrected(card.text, *zeros))

    def _split(self, rest: list[Card]) -> tuple[list[tuple[Card, list[str]]], list[Card]]:
        """The size cards, each with the names of its fields, and the case cards."""
        _, units, cases = self.counts
        firsts = range(0, units, SIZES_PER_CARD)
        if len(rest) == len(firsts) + cases:
            size_cards, case_cards = rest[:-cases], rest[-cases:]
        else:
            found = len(list(takewhile(_looks_like_case, reversed(rest[1:]))))
            size_cards, case_cards = rest[: len(rest) - found], rest[len(rest) - found :]
            if not found and len(rest) > len(firsts):
                size_cards, case_cards = rest[: len(firsts)], rest[len(firsts) :]
            if not case_cards:
                self._ends_early("the card of case 1" if rest else "the unit sizes")
            elif len(case_cards) != cases:
                self._wrong_count(2, len(case_cards), f"{counted(len(case_cards), 'case')} follow")

        names = [deck.size_names(first, units) for first in firsts]
        wanted = [*map(len, names), *[SIZES_PER_CARD] * len(size_cards)]
        held = [self._sizes_on(*pair) for pair in zip(size_cards, wanted, strict=False)]
        sizes = [size for on_card in held for size in on_card or ()]
        is_legible = None not in held and all(len(h or ()) <= SIZES_PER_CARD for h in held)
        if is_legible and sizes and (len(sizes) < units or any(sizes[units:])):
            self._wrong_count(1, len(sizes), f"the cards hold {counted(len(sizes), 'size')}")
            names = [deck.size_names(i, len(sizes)) for i in range(0, len(sizes), SIZES_PER_CARD)]
        elif is_legible and (len(size_cards) > len(firsts) or _has_short_card(held)):
            self.inspection.mistake(self._short_size_card(size_cards, held, sizes))
            return [], case_cards
        elif len(size_cards) != len(firsts) and rest:
            # A fault on a card says more than the count does, so it goes first.
            before = len(self.inspection.mistakes)
            for pair in zip(size_cards, names, strict=False):
                self._read_sizes(*pair)
            if len(self.inspection.mistakes) == before:
                found_cards = counted(len(size_cards), "size card")
                self._wrong_count(1, None, f"the deck has {found_cards}, at seven sizes a card")
            return [], case_cards
        return list(zip(size_cards, names, strict=False)), case_cards

    def _sizes_on(self, card: Card, count: int) -> list[Decimal] | None:
        if fields.has_eighth_size(card) or self._has_bare_eighth_size(card):
            return None
        return loose.by_columns(loose.before_remark(card)) and loose.values(card, count)

    def _has_bare_eighth_size(self, card: Card) -> bool:
        """A whole number in columns 73-80 of a full card, in a deck with no sequence numbers."""
        return (
            not self.body.counts_card.text[SEQUENCE_START:]
            and card.text[SEQUENCE_START:].strip().isdigit()
            and bool(card.columns(*card_fields.span(SIZES_PER_CARD - 1)).strip())
        )

    def _short_size_card(
        self, cards: list[Card], held: Sequence[list[Decimal] | None], sizes: list[Decimal]
    ) -> InputError:
        pairs = zip(cards, held, strict=True)
        card, count = next(
            ((card, len(h or ())) for card, h in pairs if len(h or ()) < SIZES_PER_CARD),
            (cards[-1], 0),
        )
        problem = "sizes go seven to a card, and the machine reads a blank field as a unit of 0 MW"
        fix = f"fill each card before the next, or run: {card_fields.keypunch_command(card)}"
        cards_meant = deck.value_cards(sizes[: self.counts[1]])
        return card.error(
            problem, (count * card_fields.WIDTH, 70), fix=fix + deck.corrected(*cards_meant)
        )

    def _read_rows(self, cards: list[Card]) -> list[StartingRow]:
        read = [fields.read_values(card, deck.ROW_NAMES, self.inspection) for card in cards]
        rows = [StartingRow(*values) if values else None for values in read]
        if len(cards) == self.counts[0] and rows[-1] not in (None, CLOSING_ROW):
            self.inspection.mistake(self._no_closing_row(cards[-1], len(cards) + 1))
        # Rows of zeros may pad the table, as long as none comes before a real row.
        real = max((i + 1 for i, row in enumerate(rows) if row != CLOSING_ROW), default=len(rows))
        previous = None
        for card, row in zip(cards[:real], rows, strict=False):
            if row and (previous or card is cards[0]):
                self._report(rules.row_errors(card, row, previous))
            previous = row or previous
        return [row for row in rows if row]

    def _read_sizes(self, card: Card, names: list[str]) -> list[Decimal]:
        if self._has_bare_eighth_size(card):
            card = card._replace(text=f"{card.text[:70]}{card.text[70:].strip() + '.':>10}")
        sizes = fields.read_values(card, names, self.inspection, may_be_blank=False) or []
        self._report(rules.size_errors(card, names, sizes))
        return sizes

    def _read_case(self, card: Card) -> Case | None:
        values = fields.read_values(card, deck.CASE_NAMES, self.inspection)
        if values is None:
            return None
        self._report(rules.case_errors(card, Case(*values)))
        return Case(*values)

    def _report(self, errors: Iterable[InputError]) -> None:
        for error in errors:
            self.inspection.mistake(error)

    def _wrong_count(self, index: int, found: int | None, evidence: str) -> None:
        problem = f"the machine reads {self.counts[index]}, but {evidence}{self._passed_over()}"
        fix = "correct the count, or the cards"
        if found and found <= deck.LARGEST_COUNT:
            counts = [found if i == index else count for i, count in enumerate(self.counts)]
            fix += deck.corrected(deck.counts_card(counts))
        span, name = deck.COUNT_SPANS[index], deck.COUNT_NAMES[index]
        self.inspection.mistake(self.body.counts_card.error(problem, span, name, fix))

    def _ends_early(self, wanted: str) -> None:
        rows, units, cases = self.counts
        last = (self.body.data or [self.body.counts_card])[-1]
        problem = (
            f"the machine reads N={rows}, KA={units}, LA={cases}, but the deck ends after "
            f"card {last.number}, before {wanted}{self._passed_over()}"
        )
        fix = (
            "add the missing cards (a case card is like the last of: reserve1620 example table-6-9)"
        )
        error = self.body.counts_card.error(problem, (0, 6), "N, KA, LA", fix)
        if not any(mistake.line == error.line for mistake in self.inspection.mistakes[-1:]):
            self.inspection.mistake(error)

    def _passed_over(self) -> str:
        remarks = self.body.remarks
        return (
            f" (card {remarks[0].number} has words, and was taken as a comment)" if remarks else ""
        )


def _has_short_card(held: Sequence[list[Decimal] | None]) -> bool:
    return any(len(on_card or ()) < SIZES_PER_CARD for on_card in held[:-1])
