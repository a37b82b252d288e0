"""Tell a deck from a file of another kind, and point to the command that takes it."""

import re
from collections.abc import Sequence

from reserve1620.errors import InputError
from reserve1620.job1966 import deck, loose, reader
from reserve1620.machine.cards import Card, cards_from
from reserve1620.text import argument, decode, file_kind

FORTRAN, PRINTOUT, SPREADSHEET = "FORTRAN source", "a printout", "a spreadsheet"
_COMMANDS = {FORTRAN: "fortran {} DECK", PRINTOUT: "diff {} OTHER", SPREADSHEET: "keypunch {}"}
_STATEMENT = re.compile(
    r"""[ \d]* [ \t] \s*                            # the statement's number, or blanks
        (?: FORMAT \s* [(%]                         # FORMAT(
          | DIMENSION \s* \w+ \s* \(                # DIMENSION A(
          | (?: READ | PUNCH | PRINT ) \s* \d+ \s* ,  # READ 901,
          | DO \s* \d+ \s* \w+ \s* =                # DO 100 M=
          | (?P<end> END \b ) \s* (?: \w{1,8} )? $  # END, and perhaps a sequence number
        )""",
    re.VERBOSE | re.IGNORECASE,
)
_RECORD = re.compile(
    r"""\b C[OP] \s* =              # cards: CO= or CP=
      | \b M= \s* \d+ \s            # a table: M=  2
      | ^ "?L"? \s* [,;] \s* "?K    # CSV: L,K
      | "CO" \s* :                  # JSON
    """,
    re.VERBOSE | re.IGNORECASE,
)
_HEADING = re.compile(r"(?i)capacity|\bmw\b|_mw|outage|rate|\bfor\b|mtt[fr]|load|pmax")
_LARGEST_DECK = 100_000  # bytes: the 214 cards that one deck can have fit with room to spare
_LOOKED_AT = 2_000  # lines: a file shows its kind long before that


def refuse_other_files(cards: Sequence[Card]) -> None:
    """Raise if the cards are FORTRAN source, a printout or a spreadsheet, and no exact deck."""
    kind = other_kind(cards)
    if kind and not reader.is_exact(cards):
        source = cards[0].source
        fix = f"run: reserve1620 {_COMMANDS[kind].format(argument(source))}"
        raise InputError(f"this is {kind}, not a deck", where=source, fix=fix)


def refuse_deck(data: bytes, source: str) -> None:
    """Raise if a file that should be a printout is a 1966 deck."""
    if len(data) > _LARGEST_DECK or file_kind(data):
        return
    if reader.is_exact(cards_from(decode(data, source), source)):
        fix = f"to make its printout, run: reserve1620 run {argument(source)} -o my.cards"
        fix += f"\n  or check a table with: reserve1620 verify TABLE --deck {argument(source)}"
        raise InputError("this is a deck, not a printout", where=source, fix=fix)


def other_kind(cards: Sequence[Card]) -> str | None:
    """What kind of file the cards look like, if it is not a deck."""
    head = [card for card in cards[:_LOOKED_AT] if not loose.is_marked_comment(card)]
    if is_fortran(head):
        return FORTRAN
    if any(deck.is_counts_card(card) and len(card.text.split()) <= 4 for card in head):
        return None
    if is_printout(head):
        return PRINTOUT
    if _statements(head):
        return FORTRAN
    for place, card in enumerate(head):
        if loose.counts(card):
            return None
        if _HEADING.search(card.text) and re.search("[,;\t]", card.text):
            is_title = any(map(loose.counts, head[: place + 3]))
            return None if is_title else SPREADSHEET
    return None


def is_fortran(cards: Sequence[Card]) -> bool:
    statements = _statements(cards)
    return any(not match["end"] for match in statements) and len(statements) > 1


def _statements(cards: Sequence[Card]) -> list[re.Match[str]]:
    return [match for card in cards[:_LOOKED_AT] if (match := _STATEMENT.match(card.text[:80]))]


def is_printout(cards: Sequence[Card]) -> bool:
    return any(_RECORD.search(card.text[:200]) for card in cards[:_LOOKED_AT])
