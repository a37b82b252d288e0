"""Say why one card of a 1966 deck is not valid, and how to mend it."""

import re
from collections.abc import Sequence
from decimal import Decimal

from reserve1620.errors import InputError, counted
from reserve1620.job1966 import deck, fields, loose
from reserve1620.job1966.deck import Counts
from reserve1620.job1966.fields import machine_reading, machine_surprise, machine_value
from reserve1620.job1966.walk import Wanted
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.machine.number import in_range, plain
from reserve1620.reading import card_fields, numerals
from reserve1620.reading.inspection import Inspection
from reserve1620.text import printable


def meant_counts(card: Card, inspection: Inspection) -> Counts | None:
    """Report any fault of card 1. Returns the counts that were meant, if that can be told."""
    fields.report_counts(card, inspection)
    counts = loose.counts(card)
    if counts and max(counts) > deck.LARGEST_COUNT:
        problem = f"a count has two columns, so {max(counts)} is past the limit of 99"
        fix = "a larger fleet goes in a study deck: reserve1620 keypunch FLEET.csv"
        inspection.mistake(card.error(problem, (0, len(card.text)), "N, KA, LA", fix))
        return None
    if counts is None or not deck.is_counts_card(card):
        n, ka, la = fields.read_counts(card)
        problem = (
            f"this should be the three counts, two columns each, and the machine reads it as "
            f"N={n}, KA={ka}, LA={la}"
        )
        fix = "end the counts in columns 2, 4 and 6; a title can start with *"
        if counts:
            command = card_fields.keypunch_command(card)
            fix = f"end the counts in columns 2, 4 and 6, or run: {command}"
            fix += deck.corrected(deck.counts_card(counts))
        inspection.mistake(card.error(problem, (0, 6), "N, KA, LA", fix))
    if counts and 0 in counts:
        zero = counts.index(0)
        fix = "a deck needs a starting table, one unit or more, and one case or more"
        span, name = deck.COUNT_SPANS[zero], deck.COUNT_NAMES[zero]
        inspection.mistake(card.error("the count is zero", span, name, fix))
        return None
    return counts


def meant_values(card: Card, wanted: Wanted, inspection: Inspection) -> list[Decimal] | None:
    """Report any fault of a card. Returns the values that were meant, if that can be told."""
    if valid := fields.read_card(card, wanted):
        fields.report(valid, inspection)
        return valid.values
    names = wanted.names
    for index, name in enumerate(names):
        span = card_fields.span(index)
        inspection.field(card, span, name, plain(machine_value(card, span) or Decimal(0)))
    errors = _layout_errors(card, names)
    if not errors:
        errors += filter(None, (_field_error(card, wanted, index) for index in range(len(names))))
        if unread := fields.unread_numbers(card, len(names)):
            errors.append(surplus_error(card, len(names), unread))
    for error in errors:
        inspection.mistake(error)
    return _meant(card, len(names))


def _meant(card: Card, count: int) -> list[Decimal] | None:
    values = loose.values(card, count)
    return values if values and len(values) == count else None


def _fix(card: Card, count: int, advice: str) -> str:
    values = _meant(card, count)
    if values is None:
        return f"{advice}, with each of the card's {counted(count, 'value')} in ten columns"
    cards = deck.value_cards(values)
    return f"{advice}, or run: {card_fields.keypunch_command(card)}{deck.corrected(*cards)}"


def _layout_errors(card: Card, names: Sequence[str]) -> list[InputError]:
    """The first fault that throws the rest of the card out of its columns."""
    count = len(names)
    for index, name in enumerate(names):
        start, stop = span = card_fields.span(index)
        text = card.columns(start, stop)
        inner = text.strip(" ")
        if "\t" in text:
            cause, advice = "a tab is not a column", "use blanks"
        elif (
            re.search("[,;]", text)
            and len(loose.by_columns(loose.before_remark(card)) or ()) != count
        ):
            is_decimal = _meant(card, count) == loose.by_separators(card.text, decimal_comma=True)
            cause, advice = "commas and semicolons do not separate fields", "use columns"
            if is_decimal and re.search(r"\d,\d", text):
                cause, advice = "a decimal comma is not a point", "punch a decimal point"
        elif " " in inner and any(numerals.meant(word) is not None for word in inner.split()[1:2]):
            cause, advice = "spaces do not separate fields, and count as zeros", "use columns"
        elif across := fields.overrun(card, index + 1):
            span = across
            cause = f'"{card.columns(*across)}" straddles two fields, at column {stop}'
            advice = "move it into one field"
        else:
            continue
        reads = machine_reading(text, machine_value(card, (start, stop)))
        return [card.error(f"{reads}, because {cause}", span, name, _fix(card, count, advice))]
    return []


def _field_error(card: Card, wanted: Wanted, index: int) -> InputError | None:
    names, span, count = wanted.names, card_fields.span(index), len(wanted.names)
    text = card.columns(*span)
    inner = text.strip(" ")
    if wanted.kind == "sizes" and not inner:
        problem = "the field is blank, and the machine reads it as a unit of 0 MW"
        fix = _fix(card, count, "punch the size, seven to a card")
        return card.error(problem, span, names[index], fix)
    if fields.field_value(text) is not None:
        return None
    cause, advice = _why_invalid(inner)
    cause = machine_surprise(card, span) or cause
    problem = f"{machine_reading(text, machine_value(card, span))}, because {cause}"
    fix = _fix(card, count, advice)
    if inner.endswith("%") and (rates := _per_cent(card, count)):
        fix = advice + deck.corrected(*deck.value_cards(rates))
    return card.error(problem, span, names[index], fix)


def _why_invalid(text: str) -> tuple[str, str]:
    """The cause of a field's fault, and the advice that goes with it."""
    if (value := numerals.number(text)) is not None:
        if not in_range(value):
            return "the exponent is outside the machine's -99 to 99", "punch a usual value"
        return "blanks count as zeros", f'punch a decimal point ("{text}.")'
    if numerals.number(numerals.with_digits(text)) is not None:
        letter = next(c for c in text if numerals.with_digits(c) != c)
        digit = numerals.with_digits(letter)
        return f"the letter {letter} is not the digit {digit}", f"punch the digit {digit}"
    if numerals.meant(text) is not None:
        return "a decimal comma is not a point", "punch a decimal point"
    if re.match("0[0 ]*[+-]", text):
        return "only blanks may stand before a sign", "take out the zeros before the sign"
    if text.endswith("%"):
        return "it takes no per cent sign", "punch a fraction, such as .02 for 2%"
    return "it is not a number", "punch digits and a decimal point only"


def _per_cent(card: Card, count: int) -> list[Decimal] | None:
    values = _meant(card._replace(text=card.text.replace("%", " ")), count)
    return values and [value.scaleb(-2) for value in values]


def surplus_error(card: Card, count: int, span: tuple[int, int]) -> InputError:
    """The error for a number after the card's last field, which the machine never reads."""
    start, stop = span
    extra = " ".join(card.text[start : max(stop, COLUMNS)].split())
    problem = (
        f"the machine reads {counted(count, 'field')} from this card, and never reads "
        f'"{printable(extra)}"'
    )
    fix = "take it out, or correct the counts on card 1"
    sizes = loose.by_columns(card.text[:start])
    if count == deck.SIZES_PER_CARD and sizes:
        problem += ": an eighth size does not fit"
        rest = loose.by_separators(card.text[start:stop], decimal_comma=False) or []
        fix = f"start a new card, or run: {card_fields.keypunch_command(card)}"
        fix += deck.corrected(*deck.value_cards(sizes + rest))
    return card.error(problem, span, fix=fix)
