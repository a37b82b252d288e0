"""Read the fields of one study card by its declaration."""

import re
from collections.abc import Iterator
from typing import Any

from reserve1620.errors import InputError, Notify, counted, with_article
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.reading import card_fields, numerals
from reserve1620.reading.inspection import Inspection
from reserve1620.studies.deck import FIELDS_PER_CARD, CardType, Entry, FieldType
from reserve1620.text import printable

_REMARK = re.compile(r"\s\*")


def without_remark(card: Card) -> Card:
    """A * after a blank starts a remark, which runs to the end of the line."""
    remark = _REMARK.search(card.text)
    return card._replace(text=card.text[: remark.start()].rstrip()) if remark else card


def in_columns(card: Card) -> str:
    """The advice for a card whose values are not in their columns."""
    return f"give each value its own ten columns, or run: {card_fields.keypunch_command(card)}"


def read_entry(card: Card, card_type: CardType, inspection: Inspection) -> Entry | None:
    """The card's values, or None after a mistake."""
    mistakes = len(inspection.mistakes)
    inspection.field(card, card_fields.span(0), "keyword", card_type.keyword)
    if error := _layout_error(card, card_type):
        inspection.mistake(error)
        return None
    values: dict[str, Any] = {}
    listed = card_type.fields[-1] if card_type.is_list else None
    filled = (len(card.text) - 1) // card_fields.WIDTH
    for place in range(max(filled, len(card_type.fields))):
        field, span = card_type.field_at(place), card_fields.span(place + 1)
        text = card.text[span[0] : span[1]].strip()
        if field is None:
            if text:
                fields = counted(len(card_type.fields), "field")
                problem = f"{with_article(card_type.keyword)} card has {fields}"
                inspection.mistake(
                    card.error(problem, span, fix="take this out, or put * before it")
                )
            continue
        try:
            value = _value(text, field)
        except InputError as error:
            name = f"{card_type.keyword} {field.key}"
            inspection.mistake(card.error(error.problem, span, name, error.fix or in_columns(card)))
            continue
        if inspection.thorough:
            shown = (
                "blank" if value is None else f"{value:.10g}" if isinstance(value, float) else value
            )
            inspection.field(card, span, field.key, f"{shown}  ({field.meaning})")
        if field is listed:
            values.setdefault(field.key, []).append(value)
        else:
            values[field.key] = value
    if len(inspection.mistakes) > mistakes:
        return None
    _warn_of_divided_values(card, card_type, inspection.note)
    return Entry(card_type, card, values)


def _warn_of_divided_values(card: Card, card_type: CardType, note: Notify) -> None:
    """Warn where two values touch and look like one, as HYDROPLANT and 3 do in HYDROPLANT3."""
    for field, boundary in _touching_fields(card, card_type):
        left = card.text[boundary - card_fields.WIDTH : boundary]
        right = card.text[boundary : boundary + card_fields.WIDTH]
        before, after = left.split(" ")[-1], right.split(" ")[0]
        if field.kind == "name":  # No blank can stand before a value that fills its field.
            is_one = len(after) < card_fields.WIDTH
        else:
            is_one = numerals.number(before + after) is not None
        if is_one:
            note(
                f'warning: {card.where}: "{printable(before + after)}" is read as two values, '
                f"{printable(before)} and {printable(after)}, because a field ends at column "
                f"{boundary}; if it is one value, shorten it"
            )


def _touching_fields(card: Card, card_type: CardType) -> Iterator[tuple[FieldType, int]]:
    """The type and the last column of each field whose text touches the next one's."""
    for place in range(FIELDS_PER_CARD - 1):
        boundary, field = card_fields.span(place + 1)[1], card_type.field_at(place)
        touching = card.text[boundary - 1 : boundary + 1]
        if field and len(touching) == 2 and " " not in touching:
            yield field, boundary


def _value(text: str, field: FieldType) -> float | str | None:
    if not text:
        if field.default is None and not field.optional:
            raise InputError("the field is blank, and has no default", fix=_wanted(field))
        return field.default
    if field.kind == "name":
        if field.choices and text.upper() not in field.choices:
            raise InputError(f'"{printable(text)}" is not one of the choices', fix=_wanted(field))
        return text.upper() if field.choices else text
    number = numerals.number(text)
    if number is None:
        fix = _wanted(field) if "%" in text else ""
        if (meant := numerals.meant(text)) is not None:
            fix = f"punch digits and a decimal point: {card_fields.field_text(meant)}"
        raise InputError(f'"{printable(text)}" is not a number', fix=fix)
    value = float(number)
    if not field.allows(value):
        fix = _wanted(field)
        if field.high == 1 and 1 < value <= 100:
            fix += "\n  it is a fraction, not per cent: write .02 for 2%"
        raise InputError(f"{text} is out of range", fix=fix)
    if field.kind == "whole" and not value.is_integer():
        raise InputError(f"{text} is not a whole number", fix=_wanted(field))
    return int(value) if field.kind == "whole" else value


def _wanted(field: FieldType) -> str:
    return f"this field holds {field.meaning}; it must be {field.allowed}"


def _layout_error(card: Card, card_type: CardType) -> InputError | None:
    text = card.text
    if "\t" in text:
        place = text.index("\t")
        return card.error("a tab is not a column", (place, place + 1), fix=in_columns(card))
    if len(text) > COLUMNS:
        return card.error(
            f"a card has {COLUMNS} columns", (COLUMNS, len(text)), fix=in_columns(card)
        )
    for field, boundary in _touching_fields(card, card_type):
        if field.kind != "name":
            across = card_fields.straddler(text, boundary)
        else:
            # GENERATOR12 is not GENERATOR1 and a count of 2. Two full fields cannot help touching.
            next_is_full = " " not in card.columns(boundary, boundary + card_fields.WIDTH)
            runs_over = text[boundary - 1 : boundary + 1].isdigit() and not next_is_full
            across = (boundary - card_fields.WIDTH, boundary + 1) if runs_over else None
        if across:
            problem = (
                f'"{printable(card.columns(*across))}" straddles two fields, at column {boundary}'
            )
            return card.error(problem, across, f"{card_type.keyword} {field.key}", in_columns(card))
    return None
