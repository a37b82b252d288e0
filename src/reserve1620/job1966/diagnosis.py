"""Say what is wrong with a 1966 deck that the reader could not take.

The counts may be the mistake, so the cards are sorted here by what they look like. These guesses
only word a message: no table is ever computed from them.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from reserve1620.errors import InputError, counted
from reserve1620.job1966 import card_faults, deck, fields, loose, rules
from reserve1620.job1966.deck import SIZES_PER_CARD, Case, Counts, StartingRow
from reserve1620.job1966.walk import Wanted, cards_wanted
from reserve1620.machine.cards import Card
from reserve1620.reading import card_fields
from reserve1620.reading.inspection import Inspection


class FailedDeck(NamedTuple):
    """A card 1 and the lines that follow it, up to the next deck."""

    counts_card: Card
    data: list[Card]
    blank_before: dict[int, Card]
    """If a blank line stands just before `data[i]`, it is kept under i. It may be a closing row."""
    remarks: list[Card]


def diagnose(cards: Sequence[Card], start: int, inspection: Inspection) -> int:
    """Report the mistakes of the deck that starts here. Returns the place of the next deck."""
    failed, end = FailedDeck(cards[start], [], {}, []), start + 1
    while end < len(cards) and not deck.is_counts_card(card := cards[end]):
        if loose.is_blank(card):
            failed.blank_before.setdefault(len(failed.data), card)
        elif not loose.is_remark(card, within_deck=True):
            failed.data.append(card)
        elif not loose.is_marked_comment(card):
            failed.remarks.append(card)
        end += 1
    mistakes = len(inspection.mistakes)
    if counts := card_faults.meant_counts(failed.counts_card, inspection):
        _Diagnosis(failed, counts, inspection).report()
    if len(inspection.mistakes) == mistakes:
        problem = "the cards that follow do not fit these counts"
        fix = "correct the counts, and start each comment with *"
        inspection.mistake(failed.counts_card.error(problem, (0, 6), "N, KA, LA", fix))
    return end


def _looks_like_row(card: Card) -> bool:
    values = loose.values(card, 4) or []
    return len(values) == 4 and values[0] == values[1] and values[2] == values[3] <= 1


def _looks_like_case(card: Card) -> bool:
    values = loose.values(card, 2) or []
    return 0 < len(values) <= 2 and max(values) <= 1


class _Diagnosis:
    """Sorts a failed deck's cards into rows, sizes and cases, and reports each mistake."""

    def __init__(self, failed: FailedDeck, counts: Counts, inspection: Inspection) -> None:
        self.failed, self.counts, self.inspection = failed, counts, inspection
        self.is_numbered = fields.is_numbered([failed.counts_card, *failed.data])

    def report(self) -> None:
        row_cards, rest = self._take_rows()
        self._check_rows(row_cards)
        size_cards, case_cards = self._sizes_and_cases(rest)
        for card, wanted in self._with_their_fields(size_cards):
            self._check_sizes(card, wanted)
        for number, card in enumerate(case_cards, 1):
            self._check_case(card, number)

    def _take_rows(self) -> tuple[list[Card], list[Card]]:
        """The cards of the starting table, and the cards after them."""
        rows, units, cases = self.counts
        data, blank_before = self.failed.data, self.failed.blank_before
        last = rows - 1
        after_rows = -(-units // SIZES_PER_CARD) + cases
        is_punched = last < len(data) and loose.is_zero_row(data[last])
        # A blank line and then a card of zeros are two readings of the closing row. The blank is
        # that row only if the deck would otherwise be a card short; the zeros are then sizes.
        if last in blank_before and (not is_punched or len(data) - last == after_rows):
            is_one_row_short = last < len(data) and _looks_like_row(data[last]) and not is_punched
            if not (is_one_row_short and len(data) - last > after_rows):
                return [*data[:last], blank_before[last]], data[last:]
        if is_punched:
            return data[:rows], data[rows:]

        found = list(takewhile(_looks_like_row, data[: deck.LARGEST_COUNT + 1]))
        closing = next((i for i, card in enumerate(data[:100]) if loose.is_zero_row(card)), None)
        if closing is not None and (closing <= len(found) or closing > last):
            self._wrong_count(0, closing + 1, f"the closing row is row {closing + 1}")
            return data[: closing + 1], data[closing + 1 :]
        if len(data) == last + 1 + after_rows and len(found) <= last:
            return data[:rows], data[rows:]  # The closing row is there, with a fault of its own.
        if found and len(found) < len(data) and len(found) in blank_before:
            self._wrong_count(
                0, len(found) + 1, f"the blank line that closes the table is row {len(found) + 1}"
            )
        elif len(data) == len(found) or not found:
            self._ends_early("the starting table's closing row")
            return data[:rows], []
        else:
            mended = self.counts._replace(rows=len(found) + 1)
            self.inspection.mistake(rules.no_closing_row(found[-1], mended))
        return [*found, found[-1]._replace(text="")], data[len(found) :]

    def _sizes_and_cases(self, rest: list[Card]) -> tuple[list[Card], list[Card]]:
        """Divide the cards after the starting table into size cards and case cards."""
        cases, size_count = self.counts.cases, len(_size_cards_wanted(self.counts.units))
        if len(rest) == size_count + cases:
            return rest[:size_count], rest[size_count:]
        found = len(list(takewhile(_looks_like_case, reversed(rest[1:]))))
        first_case = len(rest) - found if found else min(size_count, len(rest))
        size_cards, case_cards = rest[:first_case], rest[first_case:]
        if not case_cards:
            self._ends_early("the card of case 1" if rest else "the unit sizes")
        elif len(case_cards) != cases:
            self._wrong_count(
                2, len(case_cards), f"the deck has {counted(len(case_cards), 'case')}"
            )
        return size_cards, case_cards

    def _with_their_fields(self, cards: list[Card]) -> Iterable[tuple[Card, Wanted]]:
        """Check KA against the size cards. Returns each with its fields, if they fit it."""
        units = self.counts.units
        wanted = _size_cards_wanted(units)
        widths = [len(each.names) for each in wanted] + [SIZES_PER_CARD] * len(cards)
        held = [self._sizes_on(card, width) for card, width in zip(cards, widths, strict=False)]
        sizes = [size for on_card in held for size in on_card or ()]
        is_legible = all(on_card is not None and len(on_card) <= SIZES_PER_CARD for on_card in held)
        if is_legible and sizes and (len(sizes) < units or any(sizes[units:])):
            self._wrong_count(1, len(sizes), f"the cards hold {counted(len(sizes), 'size')}")
            wanted = _size_cards_wanted(len(sizes))
        elif is_legible and (len(cards) > len(wanted) or _has_short_card(held)):
            self.inspection.mistake(self._short_size_card(cards, held, sizes))
            return []
        elif cards and len(cards) != len(wanted):
            # A fault on a card says more than the count does, so it goes first.
            before = len(self.inspection.mistakes)
            for card, fields_wanted in zip(cards, wanted, strict=False):
                self._check_sizes(card, fields_wanted)
            if len(self.inspection.mistakes) == before:
                found_cards = counted(len(cards), "size card")
                self._wrong_count(1, None, f"the deck has {found_cards}, at seven sizes a card")
            return []
        return zip(cards, wanted, strict=False)

    def _sizes_on(self, card: Card, count: int) -> list[Decimal] | None:
        if fields.has_eighth_size(card) or self._has_bare_eighth_size(card):
            return None
        return loose.by_columns(loose.before_remark(card)) and loose.values(card, count)

    def _has_bare_eighth_size(self, card: Card) -> bool:
        return fields.has_bare_eighth_size(card) and not self.is_numbered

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
        cards_meant = deck.value_cards(sizes[: self.counts.units])
        return card.error(
            problem, (count * card_fields.WIDTH, 70), fix=fix + deck.corrected(*cards_meant)
        )

    def _check_rows(self, cards: list[Card]) -> None:
        rows = []
        for number, card in enumerate(cards, 1):
            wanted = Wanted("row", number, deck.ROW_NAMES)
            values = card_faults.meant_values(card, wanted, self.inspection)
            rows.append((card, StartingRow(*values) if values else None))
        self._report(rules.table_errors(rows, self.counts))

    def _check_sizes(self, card: Card, wanted: Wanted) -> None:
        sizes = card_faults.meant_values(card, wanted, self.inspection) or []
        if self._has_bare_eighth_size(card) and not fields.unread_numbers(card, len(wanted.names)):
            span = fields.LAST_FIELD_END, len(card.text)
            self.inspection.mistake(card_faults.surplus_error(card, SIZES_PER_CARD, span))
        self._report(rules.size_errors(card, wanted.names, sizes))

    def _check_case(self, card: Card, number: int) -> None:
        wanted = Wanted("case", number, deck.CASE_NAMES)
        if values := card_faults.meant_values(card, wanted, self.inspection):
            self._report(rules.case_errors(card, Case(*values)))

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
        self.inspection.mistake(self.failed.counts_card.error(problem, span, name, fix))

    def _ends_early(self, wanted: str) -> None:
        rows, units, cases = self.counts
        last = (self.failed.data or [self.failed.counts_card])[-1]
        problem = (
            f"the machine reads N={rows}, KA={units}, LA={cases}, but the deck ends after "
            f"card {last.number}, before {wanted}{self._passed_over()}"
        )
        fix = "add the missing cards; to see a whole deck, run: reserve1620 example table-6-9"
        error = self.failed.counts_card.error(problem, (0, 6), "N, KA, LA", fix)
        if not any(mistake.line == error.line for mistake in self.inspection.mistakes[-1:]):
            self.inspection.mistake(error)

    def _passed_over(self) -> str:
        remarks = self.failed.remarks
        return (
            f" (card {remarks[0].number} has words, and was taken as a comment)" if remarks else ""
        )


def _size_cards_wanted(units: int) -> list[Wanted]:
    return list(cards_wanted(Counts(rows=0, units=units, cases=0)))


def _has_short_card(held: Sequence[list[Decimal] | None]) -> bool:
    return any(len(on_card or ()) < SIZES_PER_CARD for on_card in held[:-1])
