"""Read a study deck: keywords, sections, and cards that are missing, unknown or repeated."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches

from reserve1620.errors import InputError, with_article
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.reading import card_fields
from reserve1620.reading.inspection import Inspection
from reserve1620.studies import cards as declared
from reserve1620.studies.deck import (
    CardType,
    Entry,
    Section,
    Study,
    StudyDeck,
    placed,
)
from reserve1620.studies.fields import in_columns, read_entry, without_remark
from reserve1620.studies.fleet_notes import note_doubts
from reserve1620.studies.kinds import study_of
from reserve1620.text import printable

TITLE_START = 2 * card_fields.WIDTH


def card_types(study: Study) -> dict[str, CardType]:
    """Every card that a study takes, by keyword."""
    types = (*filter(None, [study.section]), *study.section_cards, *study.cards)
    return {card_type.keyword: card_type for card_type in types}


def is_comment(card: Card) -> bool:
    return card.text.lstrip(' \t,;"')[:1] in ("", "*", "#")


def without_sequence_numbers(cards: Sequence[Card]) -> Sequence[Card]:
    """Columns 73-80 are a field here, unless every card has the same length and a number there."""
    punched = [card for card in cards if not is_comment(card)]
    is_numbered = len(punched) > 1 and all(
        len(card.text) == COLUMNS and card_fields.without_sequence(card) != card.text
        for card in punched
    )
    return (
        [c._replace(text=card_fields.without_sequence(c)) for c in cards] if is_numbered else cards
    )


def read_study(cards: Sequence[Card], inspection: Inspection) -> StudyDeck | None:
    """The study that the first card opens, or None after a mistake."""
    mistakes = len(inspection.mistakes)
    first, *rest = without_sequence_numbers(cards)
    head = _read_head(first, inspection)
    if head is None:
        return None
    study = study_of(head.name)
    common, sections = _sort(head, study, _entries(rest, head, study, inspection), inspection)
    if len(inspection.mistakes) == mistakes:
        note_doubts([common, *sections], inspection.note)
        try:
            work = study.prepare(common, sections, inspection.note)
            return StudyDeck(common, sections, work, declared.STEP in study.cards, inspection.note)
        except InputError as error:
            inspection.mistake(placed(error, head))
    return None


def _read_head(card: Card, inspection: Inspection) -> Entry | None:
    if card.text[: card_fields.WIDTH].strip().upper() != declared.STUDY.keyword:
        inspection.mistake(
            card.error("the kind goes in columns 11-20", card_fields.span(0), fix=in_columns(card))
        )
        return None
    entry = read_entry(
        card._replace(text=card.text[:TITLE_START].rstrip()), declared.STUDY, inspection
    )
    if entry:
        entry.values["title"] = printable(card.text[TITLE_START:].strip())
    return entry


def _entries(
    cards: Iterable[Card], head: Entry, study: Study, inspection: Inspection
) -> Iterator[Entry]:
    types = card_types(study)
    for card in cards:
        if is_comment(card):
            continue
        card = without_remark(card)
        keyword = card.text[: card_fields.WIDTH].strip().upper()
        if keyword not in types:
            inspection.mistake(unknown_card(card, keyword, head.name, types))
        elif entry := read_entry(card, types[keyword], inspection):
            yield entry


def unknown_card(card: Card, keyword: str, kind: str, types: dict[str, CardType]) -> InputError:
    if re.split(r"[\s,;]", keyword)[0] in types:
        return card.error(
            "only the keyword may stand in columns 1-10", card_fields.span(0), fix=in_columns(card)
        )
    if keyword.split(" ")[0] in ("PEAK", "DEMAND") or (keyword == "LOAD" and kind == "OUTAGE"):
        fix = "a constant load goes on a LOAD card"
        fix += "" if "LOAD" in types else ", in a RISK study"
        fix += "; PEAKS sweeps the peak of a load that is there" if "PEAKS" in types else ""
    elif close := get_close_matches(keyword, types, 1, 0.75):
        fix = f"did you mean {close[0]}?"
    else:
        fix = f"its cards are {', '.join(types)}; * starts a comment"
    problem = f'{with_article(kind)} study has no card "{printable(keyword)}"'
    return card.error(problem, card_fields.span(0), "keyword", fix)


def _sort(
    head: Entry, study: Study, entries: Iterable[Entry], inspection: Inspection
) -> tuple[Section, list[Section]]:
    """The cards of the study as a whole, and those of each section."""
    common, sections = Section(head), list[Section]()
    seen: dict[tuple[int, str, str], Entry] = {}
    local = {card_type.keyword for card_type in study.section_cards}
    for entry in entries:
        keyword, repeats = entry.type.keyword, entry.type.repeats
        section = sections[-1] if sections and keyword in local else common
        if repeats != "yes":
            name = entry.name if repeats == "by name" else ""
            earlier = seen.setdefault((id(section), keyword, name), entry)
            if earlier is not entry:
                problem = (
                    f"{keyword} {name}".strip()
                    + f" is repeated: it is also on card {earlier.card.number}"
                )
                inspection.mistake(entry.error(problem, fix=_fix_for_repeat(entry.type)))
        if entry.type is study.section:
            sections.append(Section(entry))
        else:
            section.entries.setdefault(keyword, []).append(entry)
    return common, sections


def _fix_for_repeat(card_type: CardType) -> str:
    """A card that gives something its name can be renamed. One that only refers to it cannot."""
    if card_type.repeats == "no":
        return "keep one"
    key = card_type.fields[0].key
    return "keep one, or rename one" if key == "name" else f"keep one for each {key}"
