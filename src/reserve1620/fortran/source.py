"""Source cards: control cards, statement numbers, continuation cards, comments, and END."""

import re
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from reserve1620.errors import InputError, Notify
from reserve1620.machine.cards import SEQUENCE_START, Card
from reserve1620.machine.number import WordSizes
from reserve1620.text import printable

_STATEMENT_START = 6
_TAB = re.compile(r"([ 0-9]{0,5}) ?\t([1-9]?)")
_HEADING = re.compile(r"(SUBROUTINE|FUNCTION)([A-Z0-9]+)[^=]*")
# These ask only for listings, maps, an object deck or room in core.
_HARMLESS_CONTROLS = ("LIST", "LDISK", "ALLSTATEMENT", "POBJP", "PSTSN", "LOCAL", "DATA", "SYMBOL")


class Source(NamedTuple):
    """One statement, joined from its cards."""

    card: Card
    label: int | None
    text: str
    routine: str = ""
    """The name of the subprogram that it is part of."""

    @property
    def where(self) -> str:
        return _line(self.card) + (f", in {self.routine}" if self.routine else "")

    @property
    def shown(self) -> str:
        return f"{self.label or '':>5} {printable(' '.join(self.text.split()), 400)}"

    @property
    def traced(self) -> str:
        return f"{self.card.number:4d} {self.shown}" + (
            f"   (in {self.routine})" if self.routine else ""
        )

    def placed(self, error: InputError) -> InputError:
        """The error, with this statement's line and text."""
        return type(error)(
            error.problem,
            where=self.where,
            excerpt=self.shown,
            fix=error.fix,
            line=self.card.number,
        )


class SourceDeck(NamedTuple):
    """The cards of one main programme or subprogram."""

    statements: list[Source]
    sizes: WordSizes | None
    """From its *FANDK card."""
    stored_as: str
    """From its *LDISK card."""

    @property
    def name(self) -> str:
        """Empty for a main programme."""
        return self.statements[0].routine


def heading_of(text: str) -> tuple[str, str] | None:
    """The kind and the name, if a statement opens a subprogram."""
    found = _HEADING.fullmatch(text.replace(" ", ""))
    return (found[1], found[2]) if found else None


def opens_subprogram(cards: Iterable[Card]) -> bool:
    """Whether the first statement among some cards does. If not, they are data."""
    text = next((text for card in cards if not _is_comment(text := _in_columns(card.text))), "")
    return not text[:_STATEMENT_START].strip() and bool(heading_of(text[:SEQUENCE_START]))


def take_source_deck(cards: deque[Card], source: str, note: Notify) -> SourceDeck:
    """Take the cards up to END off the front of a stack."""
    heads: list[tuple[Card, int | None, list[str]]] = []
    sizes, stored_as = None, ""
    while cards:
        text = _in_columns((card := cards.popleft()).text)
        if _is_comment(text):
            control = text[1:SEQUENCE_START].replace(" ", "") if text[0] == "*" else ""
            if control.startswith("FANDK") and not heads:
                sizes = _word_sizes(card, control)
            elif control.startswith("LDISK"):
                stored_as = text[6:12].strip() or control[5:11]
            elif control.startswith("FANDK") or (
                not heads
                and text[1].isalpha()
                and control
                and not control.startswith(_HARMLESS_CONTROLS)
            ):
                shown = printable(text[:SEQUENCE_START].strip())
                note(f"{_line(card)}: passed over {shown}; as a control card it may have mattered")
            continue
        label, mark, body = _parts(card, text, note)
        if mark not in " 0":
            if not heads or label:
                problem = "column 6 marks a continuation card, which needs a statement to continue"
                raise _error(card, problem, "start the statement in column 7")
            heads[-1][2].append(body)
            continue
        heads.append((card, int(label) if label else None, [body]))
        if body.replace(" ", "") == "END":
            _, name = heading_of("".join(heads[0][2])) or ("", "")
            return SourceDeck(
                [Source(head, n, "".join(parts), name) for head, n, parts in heads],
                sizes,
                stored_as,
            )
    if not heads:
        raise InputError("there are no FORTRAN statements here", where=source)
    raise _error(heads[-1][0], "the programme has no END", "add END after this last statement")


def _is_comment(text: str) -> bool:
    return text[:1] in ("C", "*") or not text[:SEQUENCE_START].strip()


def _parts(card: Card, text: str, note: Notify) -> tuple[str, str, str]:
    """The statement number, the continuation mark and the statement."""
    label = text[:5].replace(" ", "")
    if not re.fullmatch("[0-9]*", label):
        problem = "columns 1-5 may hold only a statement number"
        raise _error(card, problem, "start the statement in column 7, or a comment with C")
    is_numbered = re.fullmatch(r"[A-Z ]*[0-9]{3,}", text[SEQUENCE_START:]) and len(text) == 80
    if " " not in text[SEQUENCE_START - 1 : SEQUENCE_START + 1] and not is_numbered:
        lost = printable(text[SEQUENCE_START:].strip())
        note(f'{_line(card)}: a statement ends at column 72, before "{lost}"')
    return label, text[5], text[_STATEMENT_START:SEQUENCE_START]


def _word_sizes(card: Card, control: str) -> WordSizes:
    found = re.match("FANDK([0-9]{2})([0-9]{2})", control)
    if not found or not (2 <= int(found[1]) <= 28 and 4 <= int(found[2]) <= 10):
        fix = "give *FANDKffkk: 02 to 28 digits of mantissa, then 04 to 10 of fixed point"
        raise _error(card, "ERROR, F OR K OUTSIDE RANGE", fix)
    return WordSizes(int(found[1]), int(found[2]))


def _in_columns(text: str) -> str:
    """Upper case, as a keypunch had it, with a leading tab standing for the statement field."""
    if tab := _TAB.match(text):
        text = f"{tab[1]:5}{tab[2]:1}{text[tab.end() :]}"
    upper = "".join(c.upper() if c.isascii() else c for c in text[:200])
    return upper.replace("\t", " ").ljust(SEQUENCE_START + 1)


def _line(card: Card) -> str:
    return f"{card.source}: line {card.number}"


def _error(card: Card, problem: str, fix: str) -> InputError:
    return InputError(
        problem, where=_line(card), excerpt=printable(card.text), fix=fix, line=card.number
    )
