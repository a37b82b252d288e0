"""Read one card of a 1966 deck by its columns, and note where the machine would differ."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from reserve1620.errors import Notify
from reserve1620.job1966 import deck, loose
from reserve1620.job1966.deck import Counts
from reserve1620.job1966.walk import DataCard, Wanted
from reserve1620.machine.cards import COLUMNS, SEQUENCE_START, Card
from reserve1620.machine.fields import read_f, read_i, surprise
from reserve1620.machine.number import cut, in_range, plain
from reserve1620.reading import card_fields, numerals
from reserve1620.reading.inspection import Inspection
from reserve1620.text import printable

LAST_FIELD_END = deck.SIZES_PER_CARD * card_fields.WIDTH
_BLANKS_AFTER_A_SIGN = re.compile(r"(?<=^[+-]) +")  # They are leading zeros, and do no harm.


def read_counts(card: Card) -> Counts:
    """N, KA and LA as the machine reads them under 3I2. An invalid field is zero."""
    return Counts(*(read_i(card.columns(*span)) or 0 for span in deck.COUNT_SPANS))


def field_value(columns: str) -> Decimal | None:
    """The number in ten columns, or None if they do not hold one valid number.

    A blank field is zero. A whole number with no point must end in the field's last column,
    because the machine reads the blanks after it as zeros.
    """
    text = _BLANKS_AFTER_A_SIGN.sub("", columns.strip(" "))
    value = numerals.number(text or "0")
    if value is None or not in_range(value):
        return None
    is_followed_by_zeros = text.lstrip("+-").isdigit() and columns.endswith(" ")
    return None if value and is_followed_by_zeros else value


def read_card(card: Card, wanted: Wanted) -> DataCard | None:
    """The card's values, if each field is valid and no number stands after the last field."""
    values = []
    for index in range(len(wanted.names)):
        columns = card.columns(*card_fields.span(index))
        value = field_value(columns)
        if value is None or (wanted.kind == "sizes" and not columns.strip()):
            return None
        values.append(value)
    if overrun(card, len(values)) or unread_numbers(card, len(values)):
        return None
    return DataCard(card, wanted, values)


def overrun(card: Card, count: int) -> tuple[int, int] | None:
    """The columns of a number that runs past the end of field `count`, as the 5 of 15MW may."""
    end = count * card_fields.WIDTH
    before_any_word = re.split("[A-Za-z]{2}", card.text[end:], maxsplit=1)[0]
    return card_fields.straddler(card.text[:end] + before_any_word, end)


def unread_numbers(card: Card, count: int) -> tuple[int, int] | None:
    """The columns of any numbers after the card's `count` fields. The machine never reads them.

    Zeros, a remark and a sequence number may stand there.
    """
    start = count * card_fields.WIDTH
    if count == deck.SIZES_PER_CARD and has_eighth_size(card):
        text = card.text
    else:
        text = loose.before_remark(card)
        text = text if len(card.text) > COLUMNS else text[:SEQUENCE_START]
    rest = text[start:]
    numbers = loose.by_separators(rest, decimal_comma=False) or loose.by_columns(rest)
    return (start, max(len(text), start + card_fields.WIDTH)) if any(numbers or ()) else None


def has_eighth_size(card: Card) -> bool:
    """Whether columns 71-80 hold a number with a point, which no sequence number has."""
    text = card.text[LAST_FIELD_END:COLUMNS].strip()
    return "." in text and numerals.number(text) is not None


def has_bare_eighth_size(card: Card) -> bool:
    """Whether a full card has a whole number in columns 73-80. It may be a sequence number."""
    return _is_full(card) and card.text[SEQUENCE_START:].strip().strip("0").isdigit()


def is_numbered(cards: Iterable[Card]) -> bool:
    """Whether a deck has sequence numbers.

    Only cards with fewer than seven values count, because they cannot be holding an eighth size.
    """
    return any(card.text[SEQUENCE_START:] for card in cards if not _is_full(card))


def _is_full(card: Card) -> bool:
    return bool(card.columns(*card_fields.span(deck.SIZES_PER_CARD - 1)).strip())


def machine_value(card: Card, span: tuple[int, int]) -> Decimal | None:
    """What the machine reads from a field under F10.0, or None if the field is invalid."""
    return read_f(card.columns(*span), 0, next_column=card.next_column(span[1]))


def machine_surprise(card: Card, span: tuple[int, int]) -> str:
    """Why that value is not one that the field's own columns hold. It is usually ""."""
    return surprise("F", card.columns(*span), card.next_column(span[1]))


def machine_reading(columns: str, value: Decimal | int | None) -> str:
    """How a message says what the machine makes of a field."""
    shown = "0 (an invalid field)" if value is None else plain(Decimal(value))
    return f'the machine reads "{printable(columns.strip(" "))}" as {shown}'


def report_counts(card: Card, inspection: Inspection) -> None:
    """List the fields of card 1, for `check`."""
    for span, name, count in zip(
        deck.COUNT_SPANS, deck.COUNT_NAMES, read_counts(card), strict=True
    ):
        inspection.field(card, span, name, str(count))


def report(data: DataCard, inspection: Inspection) -> None:
    """List a valid card's fields, with a note on each that does not mean what it seems to."""
    card = data.card
    for index, (name, value) in enumerate(zip(data.wanted.names, data.values, strict=True)):
        start, stop = span = card_fields.span(index)
        inspection.field(card, span, name, plain(value))
        columns = card.columns(*span)
        on_the_1620 = machine_value(card, span)
        if (on_the_1620 or 0) != cut(value):
            inspection.note(
                f"{card.where}, columns {start + 1}-{stop} ({name}): "
                f'"{columns.strip()}" is taken as {plain(value)}, but the 1620 would have read it '
                f"as {plain(on_the_1620 or Decimal(0))}, because this field takes no exponent; "
                "--as-punched reads it as the 1620 did"
            )
        elif cut(value) != value:
            inspection.note(
                f"{card.where} ({name}): the machine keeps eight digits, "
                f"so it reads {plain(value)} as {plain(cut(value))}"
            )
    warn_of_divided_numbers(data, inspection.note)
    remark = card.text[len(data.values) * card_fields.WIDTH : LAST_FIELD_END]
    warn_if_like_data(card, remark, inspection.note)


def warn_if_like_data(card: Card, remark: str, note: Notify) -> None:
    """Warn of a remark that may have been meant as values, such as ".97 in, .03 out"."""
    if loose.looks_like_data(remark):
        note(
            f'warning: {card.where}: "{printable(remark.strip())}" has a number in it, but is '
            "taken as a comment; if that is right, put * before it"
        )


def warn_of_divided_numbers(data: DataCard, note: Notify) -> None:
    """Warn where two values touch and look like one, as 12 and 15. do in "1215."."""
    card = data.card
    for index, (left, right) in enumerate(pairwise(data.values), 1):
        column = index * card_fields.WIDTH
        if across := card_fields.straddler(card.text, column):
            note(
                f'warning: {card.where}: "{card.columns(*across)}" is read as two values, '
                f"{plain(left)} and {plain(right)}, because a field ends at column {column}"
            )
