"""How cards and studies are declared, and what a study deck holds once it is read."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from reserve1620.errors import InputError, LimitError, Notify
from reserve1620.machine.cards import Card
from reserve1620.reading import card_fields
from reserve1620.reliability.helpers.convolution import TooManyLevels
from reserve1620.results import Chart, Charts, StudyResult, Table

FIELDS_PER_CARD = 7


class FieldType(NamedTuple):
    """A field of a card. It must be filled unless it is `optional` or has a default."""

    key: str
    meaning: str
    kind: Literal["number", "whole", "name"] = "number"
    low: float = 0
    high: float = 1e9
    open_ends: str = ""
    """Which ends of the range are left out of it: "low", "high" or "both"."""
    default: float | str | None = None
    optional: bool = False
    choices: tuple[str, ...] = ()

    def allows(self, value: float) -> bool:
        at_low = value == self.low and self.open_ends in ("low", "both")
        at_high = value == self.high and self.open_ends in ("high", "both")
        return self.low <= value <= self.high and not (at_low or at_high)

    @property
    def allowed(self) -> str:
        """The range, in words."""
        if self.kind == "name":
            return " or ".join(self.choices) or "a name"
        low = f"{'above' if self.open_ends in ('low', 'both') else 'from'} {self.low:,.10g}"
        high = f"{'below' if self.open_ends in ('high', 'both') else 'up to'} {self.high:,.10g}"
        return f"a whole number {low}, {high}" if self.kind == "whole" else f"{low}, {high}"


class CardType(NamedTuple):
    """A keyword and its fields. This one declaration drives reading, keypunch and the manual."""

    keyword: str
    purpose: str
    fields: tuple[FieldType, ...] = ()
    repeats: Literal["no", "yes", "by name"] = "no"
    """Whether the card may come again: freely, or with another name in its first field."""
    is_list: bool = False
    """Whether the last field repeats to the end of the card."""

    def field_at(self, place: int) -> FieldType | None:
        """The field in a place on the card, counted from 0 after the keyword."""
        if place < len(self.fields):
            return self.fields[place]
        return self.fields[-1] if self.is_list else None


@dataclass(frozen=True, slots=True)
class Entry:
    """A card that has been read. `entry["key"]` is a field, or a list if the field repeats."""

    type: CardType
    card: Card
    values: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    @property
    def name(self) -> str:
        """The first field in upper case, by which cards refer to each other."""
        return str(self.values[self.type.fields[0].key]).upper()

    def error(
        self, problem: str, key: str | None = None, fix: str = "", place: int = 0
    ) -> InputError:
        """An error that points at the keyword, or at one field. `place` counts along a list."""
        keys = [None, *(field.key for field in self.type.fields)]
        name = f"{self.type.keyword} {key or 'card'}"
        return self.card.error(problem, card_fields.span(keys.index(key) + place), name, fix)


@dataclass
class Section:
    """The cards under an AREA, BUS or PERIOD card, or those of the study as a whole."""

    head: Entry
    entries: dict[str, list[Entry]] = field(default_factory=dict)

    def all(self, card_type: CardType) -> list[Entry]:
        """Every card of a type, in the order of the deck."""
        return self.entries.get(card_type.keyword, [])

    def one(self, card_type: CardType) -> Entry | None:
        """The first card of a type, if there is one."""
        return next(iter(self.all(card_type)), None)

    def need(self, card_type: CardType, needed_by: Entry | None = None) -> Entry:
        """The first card of a type that must be there, perhaps only because of another card."""
        if entry := self.one(card_type):
            return entry
        fields = ", ".join(field.key for field in card_type.fields)
        problem = f"this {self.head.type.keyword} has no {card_type.keyword} card"
        if needed_by:
            problem += f", which the {needed_by.type.keyword} card needs"
        fix = f"add one, with {card_type.keyword} in columns 1-10"
        if fields:
            fix += f", and then these fields in ten columns each: {fields}"
        raise (needed_by or self.head).error(problem, fix=fix)

    def value(self, card_type: CardType, key: str) -> Any:
        """A field of a card that comes once. If there is no such card, the field's default."""
        if entry := self.one(card_type):
            return entry[key]
        return next(field.default for field in card_type.fields if field.key == key)

    def listed(self, card_type: CardType) -> list[float]:
        """The values of every card of a list."""
        key = card_type.fields[-1].key
        return [value for entry in self.all(card_type) for value in entry[key]]


def refuse_outside(common: Section, card_types: Iterable[CardType], section: CardType) -> None:
    """Refuse a card that must belong to a section, and comes before the first."""
    for entry in filter(None, map(common.one, card_types)):
        fix = f"put it after the {section.keyword} card that it belongs to"
        raise entry.error(f"this comes before any {section.keyword} card", fix=fix)


class Findings(NamedTuple):
    """What a study works out."""

    tables: Iterable[Table]
    charts: Callable[[], list[Chart]] = list
    on_request: Mapping[str, Callable[[], Table]] = {}
    """Tables that are given only when asked for by name."""
    notes: Mapping[str, str] = {}
    """By the name of a table, a note that is given only if that table is."""


Work = Callable[[], Findings]


class Study(NamedTuple):
    """A kind of study: the cards that it takes, and its job."""

    cards: tuple[CardType, ...]
    prepare: Callable[[Section, list[Section], Notify], Work]
    """Checks the cards against each other and returns the work, so `check` can stop short of it."""
    section: CardType | None = None
    """The card that opens a part of the study: PERIOD, AREA or BUS."""
    section_cards: tuple[CardType, ...] = ()
    """The cards that belong to the last section card before them."""


class StudyDeck(NamedTuple):
    """A study that has been read and checked."""

    common: Section
    sections: list[Section]
    work: Work
    takes_step: bool
    note: Notify

    @property
    def head(self) -> Entry:
        return self.common.head

    def run(self, only: str | None = None) -> StudyResult:
        """Do the study's work. With `only`, the result has just the table of that name."""
        try:
            findings = self.work()
            tables = {table.name: table for table in findings.tables}
            if only and only in findings.on_request:
                tables = {only: findings.on_request[only]()}
        except TooManyLevels as error:
            raise placed(LimitError(error.problem, fix=self._fewer_levels()), self.head) from None
        except InputError as error:
            raise placed(error, self.head) from None
        if only and only not in tables:
            fix = f"its tables are: {', '.join([*tables, *findings.on_request])}"
            raise InputError(
                f'this {self.head.name} study has no table "{only}"', where="--table", fix=fix
            )
        chosen = {only: tables[only]} if only else tables
        for name in chosen:
            if name in findings.notes:
                self.note(findings.notes[name])
        return StudyResult(self.head.name, self.head["title"], chosen, Charts(findings.charts))

    def _fewer_levels(self) -> str:
        """The advice for an outage table that is past the limit."""
        if "STEP" in self.common.entries:
            return "give a larger step on the STEP card"
        if self.takes_step:
            return "add a STEP card (keypunch --step punches one), or round the unit sizes"
        return "round the unit sizes, to whole MW say"


def placed(error: InputError, head: Entry) -> InputError:
    """A method's error, placed at the STUDY card, since a method knows nothing of cards."""
    return error.at(f"{head.card.where} (STUDY {head.name})")
