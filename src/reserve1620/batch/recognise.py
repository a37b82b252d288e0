"""Tell a file that is no deck at all, and point to the command that takes it."""

import re
from collections.abc import Sequence

from reserve1620.errors import InputError
from reserve1620.job1966 import deck, loose
from reserve1620.machine.cards import Card
from reserve1620.text import argument

_STATEMENT = re.compile(
    r"(?i)[ \d]*[ \t]\s*(?:(?:FORMAT\s*[(%]|DIMENSION\s*\w+\s*\(|(?:READ|PUNCH|PRINT)\s*\d+\s*,"
    r"|DO\s*\d+\s*\w+\s*=)|(?P<end>END\b)\s*(?:\w{1,8})?$)"
)
_PRINTOUT = re.compile(r'(?i)\bC[OP]\s*=|\bM=\s*\d+\s|^"?L"?\s*[,;]\s*"?K|"CO"\s*:')
_HEADING = re.compile(r"(?i)capacity|\bmw\b|_mw|outage|rate|\bfor\b|mtt[fr]|load|pmax")
_LOOKED_AT = 2_000


def refuse_other_files(cards: Sequence[Card]) -> None:
    """Raise if the cards are FORTRAN source, a printout or a spreadsheet."""
    head = [card for card in cards[:_LOOKED_AT] if not loose.is_marked_comment(card)]
    if is_fortran(head):
        raise _is("FORTRAN source", head[0], "fortran {} DECK")
    if any(deck.is_counts_card(card) and len(card.text.split()) <= 4 for card in head):
        return
    if is_printout(head):
        raise _is("a printout", head[0], "diff {} OTHER")
    if _statements(head):
        raise _is("FORTRAN source", head[0], "fortran {} DECK")
    for card in head:
        if loose.counts(card):
            return
        if _HEADING.search(card.text) and len(re.split("[,;\t]", card.text)) > 1:
            if not any(map(loose.counts, head[: head.index(card) + 3])):
                raise _is("a spreadsheet", card, "keypunch {}")
            return


def is_fortran(cards: Sequence[Card]) -> bool:
    statements = _statements(cards)
    return any(not match["end"] for match in statements) and len(statements) > 1


def _statements(cards: Sequence[Card]) -> list[re.Match[str]]:
    return [match for card in cards[:_LOOKED_AT] if (match := _STATEMENT.match(card.text[:80]))]


def is_printout(cards: Sequence[Card]) -> bool:
    return any(_PRINTOUT.search(card.text[:200]) for card in cards[:_LOOKED_AT])


def _is(kind: str, card: Card, command: str) -> InputError:
    return InputError(
        f"this is {kind}, not a deck",
        where=card.source,
        fix=f"run: reserve1620 {command.format(argument(card.source))}",
    )
