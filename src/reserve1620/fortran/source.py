"""Source cards: statement numbers, continuation cards, comments, and the data after END."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from reserve1620.errors import InputError, Notify
from reserve1620.machine.cards import SEQUENCE_START, Card
from reserve1620.text import printable

_STATEMENT_START = 6
_TAB = re.compile(r"([ 0-9]{0,5}) ?\t([1-9]?)")


class Source(NamedTuple):
    """One statement, joined from its cards."""

    card: Card
    label: int | None
    text: str

    @property
    def where(self) -> str:
        return f"{self.card.source}: line {self.card.number}"

    @property
    def shown(self) -> str:
        return f"{self.label or '':>5} {printable(' '.join(self.text.split()), 400)}"

    def placed(self, error: InputError) -> InputError:
        """The error, with this statement's line and text."""
        return type(error)(error.problem, where=self.where, excerpt=self.shown, fix=error.fix)


def split_source(
    cards: Sequence[Card], source: str, note: Notify
) -> tuple[list[Source], Sequence[Card]]:
    """The statements up to END, and the cards that follow it."""
    heads: list[tuple[Card, int | None, list[str]]] = []
    for index, card in enumerate(cards):
        text = _in_columns(card.text)
        if text[:1] in ("C", "*") or not text[:SEQUENCE_START].strip():
            continue
        label, mark, body = (
            text[:5].replace(" ", ""),
            text[5],
            text[_STATEMENT_START:SEQUENCE_START],
        )
        if not re.fullmatch("[0-9]*", label):
            problem = "columns 1-5 may hold only a statement number"
            raise _error(card, problem, "start the statement in column 7, or a comment with C")
        if " " not in text[SEQUENCE_START - 1 : SEQUENCE_START + 1]:
            lost = printable(text[SEQUENCE_START:].strip())
            note(
                f'{card.source}: line {card.number}: a statement ends at column 72, before "{lost}"'
            )
        if mark not in " 0":
            if not heads or label:
                problem = "column 6 marks a continuation card, which needs a statement to continue"
                raise _error(card, problem, "start the statement in column 7")
            heads[-1][2].append(body)
            continue
        heads.append((card, int(label) if label else None, [body]))
        if body.replace(" ", "") == "END":
            statements = [Source(head, number, "".join(parts)) for head, number, parts in heads]
            return statements, cards[index + 1 :]
    if not heads:
        raise InputError("there are no FORTRAN statements here", where=source)
    raise _error(heads[-1][0], "the programme has no END", "add END after this last statement")


def _in_columns(text: str) -> str:
    """Upper case, as a keypunch had it, with a leading tab standing for the statement field."""
    if tab := _TAB.match(text):
        text = f"{tab[1]:5}{tab[2]:1}{text[tab.end() :]}"
    upper = "".join(c.upper() if c.isascii() else c for c in text[:200])
    return upper.replace("\t", " ").ljust(SEQUENCE_START + 1)


def _error(card: Card, problem: str, fix: str) -> InputError:
    where = f"{card.source}: line {card.number}"
    return InputError(problem, where=where, excerpt=printable(card.text), fix=fix)
