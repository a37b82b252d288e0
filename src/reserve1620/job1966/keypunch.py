"""Lay a loosely typed 1966 deck out in its columns, or make one from sizes and rates."""

from collections.abc import Sequence
from decimal import Decimal

from reserve1620.errors import InputError, Notify, counted, ignore
from reserve1620.job1966 import deck, fields, loose, reader
from reserve1620.job1966.deck import CERTAIN_ROW, CLOSING_ROW, Case, Deck
from reserve1620.job1966.retype import Retypist, report_losses
from reserve1620.machine.cards import Card, cards_from
from reserve1620.machine.number import EXACT, in_range, plain
from reserve1620.reading.inspection import Inspection


def punch_deck(values: Deck) -> list[str]:
    """The cards of a deck."""
    counts = deck.counts_card([len(values.rows), len(values.sizes), len(values.cases)])
    groups = (*values.rows, values.sizes, *values.cases)
    return [counts, *(card for group in groups for card in deck.value_cards(group))]


def from_nothing(sizes: Sequence[Decimal], rates: Sequence[Decimal], note: Notify) -> list[str]:
    """A deck that adds every unit to a table with nothing out, once for each outage rate."""
    if max(len(sizes), len(rates)) > deck.LARGEST_COUNT:
        fix = "a larger fleet goes in a study deck: reserve1620 keypunch FLEET.csv"
        raise InputError("card 1 can count 99 sizes and 99 rates at most", fix=fix)
    for size in sizes:
        if size < 0:
            raise InputError(f"the size {plain(size)} is negative", where="--sizes")
    for rate in rates:
        if not 0 <= rate <= 1:
            fix = "give a fraction or per cent: .02 or 2%"
            raise InputError(f"{plain(rate)} is not between 0 and 1", where="--rates", fix=fix)
    for option, values in (("--sizes", sizes), ("--rates", rates)):
        for value in values:
            if not in_range(value) or fields.field_value(deck.value_text(value)) is None:
                problem = f"{plain(value)} is outside the range of the machine's numbers"
                raise InputError(problem, where=option, fix="give 0, or a value from 1e-99 to 1e98")
    if len(rates) > 1:
        remark = (
            f"each of the {len(rates)} rates is a separate case, for all the units; "
            "to give each unit its own rate, use --units, as in 2x50@4%,3x30@2%"
        )
        note(f"warning: {remark}" if len(rates) == len(sizes) else remark)
    cases = [Case(EXACT.subtract(1, rate), rate) for rate in rates]
    report_losses(sizes, "--sizes", note)
    report_losses([rate for case in cases for rate in case], "--rates", note)
    return punch_deck(Deck("", [CERTAIN_ROW, CLOSING_ROW], list(sizes), cases))


def repunch(cards: Sequence[Card], note: Notify) -> list[str]:
    """The decks among the cards in exact columns, checked as a run would check them."""
    remarks_of_a_run: list[str] = []
    inspection = Inspection(remarks_of_a_run.append, thorough=True)
    decks = list(reader.read_decks(cards, inspection))
    if inspection.mistakes:
        decks = list(reader.read_decks(list(Retypist(cards, note).cards()), Inspection(ignore)))
    else:
        for remark in remarks_of_a_run:
            # A run also has notes on spellings such as 2.E-02, but those are retyped here.
            if remark.startswith("warning:"):
                note(remark)
        for field in inspection.fields:
            report_losses([Decimal(field.value)], field.card.where, note)
    titles = sum(bool(card.text) and loose.is_remark(card, within_deck=True) for card in cards)
    if decks and titles:
        lines = counted(titles, "title or comment line")
        note(f"{cards[0].source}: left out {lines}, which the machine would read as cards")
    punched = [card for values in decks for card in punch_deck(values)]
    # Two levels may round to the same ten columns, and a run would refuse that.
    source = f"{cards[0].source}, as keypunched"
    list(reader.read_decks(cards_from("\n".join(punched), source), Inspection(ignore)))
    return punched
