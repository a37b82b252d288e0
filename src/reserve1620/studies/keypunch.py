"""Punch study cards by their declarations, and lay a loosely typed study out in its columns."""

import csv
import re
from collections.abc import Sequence
from decimal import Decimal

from reserve1620.errors import Notify, ignore
from reserve1620.machine.cards import Card
from reserve1620.machine.number import plain
from reserve1620.reading import card_fields, numerals
from reserve1620.reading.inspection import Inspection
from reserve1620.studies import reader
from reserve1620.studies.cards import STUDY_KINDS
from reserve1620.studies.deck import FIELDS_PER_CARD, CardType
from reserve1620.studies.fields import read_entry, without_remark
from reserve1620.studies.kinds import study_of
from reserve1620.text import printable

Value = Decimal | str | None


def study_card(kind: str, title: str = "") -> str:
    return f"{'STUDY':{card_fields.WIDTH}}{kind:{card_fields.WIDTH}}{title}".rstrip()


def heading(card_type: CardType, fields: int) -> str:
    """A comment that names a card's first fields, to stand above it."""
    keys = ["*", *(field.key.upper() for field in card_type.fields[:fields])]
    return "".join(key.ljust(card_fields.WIDTH) for key in keys).rstrip()


def punch(card_type: CardType, values: Sequence[Value]) -> list[str]:
    """The card for these values, or as many cards as a long list needs."""
    texts = [
        card_fields.field_text(v, point=False) if isinstance(v, Decimal) else v or ""
        for v in values
    ]
    fixed = len(card_type.fields) - 1 if card_type.is_list else len(texts)
    room = max(FIELDS_PER_CARD - fixed, 1)
    starts = range(fixed, max(len(texts), fixed + 1), room)
    return [_card(card_type, [*texts[:fixed], *texts[start : start + room]]) for start in starts]


def _card(card_type: CardType, texts: list[str]) -> str:
    card = card_type.keyword.ljust(card_fields.WIDTH)
    for text in texts:
        # A blank after a field that is full keeps the two from reading as one.
        gap = " " if card[-1] != " " and len(text) < card_fields.WIDTH else ""
        card += (gap + text).ljust(card_fields.WIDTH)
    return card.rstrip()


def repunch_study(cards: Sequence[Card], note: Notify) -> list[str]:
    """The study in exact columns, checked as a run would check it. Exact cards stay as they are."""
    first, *rest = reader.without_sequence_numbers(cards)
    _, kind, title = [*re.split(r'[\s,;"]+', first.text.lstrip(' \t"'), maxsplit=2), "", ""][:3]
    exact = [first._replace(text=study_card(kind.upper(), title.strip(' \t,;"')))]
    if kind.upper() in STUDY_KINDS:
        types = reader.card_types(study_of(kind))
        for card in rest:
            exact += [
                card._replace(text=text) for text in _retyped(card, kind.upper(), types, note)
            ]
    reader.read_study(exact, Inspection(note))
    return [card.text for card in exact]


def _retyped(card: Card, kind: str, types: dict[str, CardType], note: Notify) -> list[str]:
    if reader.is_comment(card):
        return [card.text.strip(' \t,;"')]
    data = without_remark(card)
    if card_type := types.get(data.text[: card_fields.WIDTH].strip().upper()):
        if read_entry(data, card_type, Inspection(ignore, thorough=True)):
            return [card.text]
        if (columns := _by_columns(data.text, card_type)) is not None:
            return punch(card_type, _values(card, card_type, columns, note))
    keyword, *cells = _cells(data.text)
    if keyword.upper() not in types:
        raise reader.unknown_card(card, keyword.upper(), kind, types)
    card_type = types[keyword.upper()]
    remark = card.text[len(data.text) :].strip()
    punched = punch(card_type, _values(card, card_type, cells, note))
    return [remark, *punched] if remark else punched


def _by_columns(text: str, card_type: CardType) -> list[str] | None:
    """The fields of a card that is in its columns, so that its blank fields keep their places."""
    starts = range(card_fields.WIDTH, len(text), card_fields.WIDTH)
    cells = [text[start : start + card_fields.WIDTH].strip() for start in starts]
    is_exact = [cell for cell in cells if cell] == text[
        card_fields.WIDTH :
    ].split() and "\t" not in text
    return cells if is_exact and not re.search("[;]|,.*,", text) and not card_type.is_list else None


def _cells(text: str) -> list[str]:
    """Cells between tabs, semicolons or commas, which may be empty; or else words."""
    delimiter = re.match(r'\s*"?[\w-]*"? *([\t;,])?', text)
    if delimiter and delimiter[1]:
        cells = next(
            csv.reader([text.strip()[:100_000]], delimiter=delimiter[1], skipinitialspace=True)
        )
    else:
        cells = re.split(r"[,;]?\s+|;", text.strip())
    cells = [cell.strip() for cell in cells]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def _values(card: Card, card_type: CardType, cells: list[str], note: Notify) -> list[Value]:
    values: list[Value] = []
    for place, cell in enumerate(cells):
        field = card_type.field_at(place)
        number = numerals.meant(cell) if field and field.kind != "name" else None
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell) and number and ";" not in card.text:
            fix = "take the comma out, or make it a point"
            raise card.error(f'the comma of "{cell}" may be decimal or may mark thousands', fix=fix)
        if number is None and len(cell) > card_fields.WIDTH:
            raise card.error(f'"{printable(cell)}" does not fit ten columns', fix="shorten it")
        if (
            number is not None
            and Decimal(text := card_fields.field_text(number, point=False)) != number
        ):
            note(f"{card.where}: ten columns cannot hold {plain(number)}; punched {text}")
        values.append(cell if number is None else number)
    return values
