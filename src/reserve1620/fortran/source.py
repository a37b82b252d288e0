"""Source cards: control cards, statement numbers, continuation cards, comments, and END."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from reserve1620.errors import InputError, Notify
from reserve1620.machine.cards import COLUMNS, SEQUENCE_START, Card
from reserve1620.machine.number import WordSizes
from reserve1620.text import printable

SHORTEST_WORDS = WordSizes(mantissa=2, fixed=4)
LONGEST_WORDS = WordSizes(mantissa=28, fixed=10)

_MARK, _STATEMENT_START = 5, 6
_NO_MARK = " 0"
"""Any other character in column 6 marks a continuation card."""
_COLUMNS_LOOKED_AT = 200
"""A line may be of any length, but so much of it shows what column 72 cuts off."""
_LONGEST_SHOWN = 400
"""A message shows this much of a statement, which is six cards."""
_TAB = re.compile(
    r"""
    (?P<label> [ 0-9]{0,5} ) [ ]? \t    # a statement number, if any, and then a tab
    (?P<mark> [1-9]? )                  # a digit after the tab marks a continuation card
    """,
    re.VERBOSE,
)
_HEADING = re.compile(
    r"(?P<kind> SUBROUTINE | FUNCTION ) (?P<name> [A-Z0-9]+ ) [^=]*  # FUNCTION F(X)", re.VERBOSE
)
_END = re.compile(
    r"""
    END                                     # END, END MAIN or END(0,1,0,0,0),
    (?! [A-Z0-9]* (?: \( [^)]* \) )? = )    # but not ENDS(I)=0.
    """,
    re.VERBOSE,
)
_FOREIGN_END = re.compile("END(IF|DO|FILE.*)")
"""In other FORTRANs these are statements, and the routine goes on after them."""
_SEQUENCE_NUMBER = re.compile(r"[A-Z ]*[0-9]{3,}")
_HARMLESS_CONTROLS = ("LIST", "ALLSTATEMENT", "POBJP", "PSTSN", "LOCAL", "DATA", "SYMBOL")
"""These ask only for listings, maps, an object deck or room in core."""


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
    def continuation_cards(self) -> int:
        """Each card has added all of its columns 7-72 to the text."""
        return len(self.text) // (SEQUENCE_START - _STATEMENT_START) - 1

    @property
    def shown(self) -> str:
        return f"{self.label or '':>5} {printable(' '.join(self.text.split()), _LONGEST_SHOWN)}"

    @property
    def traced(self) -> str:
        within = f"   (in {self.routine})" if self.routine else ""
        return f"{self.card.number:4d} {self.shown}{within}"

    def remark(self, text: str) -> str:
        """A note, with this statement's line and text."""
        return f"{self.where}: {text}\n{self.shown}"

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
    """The sizes on its *FANDK card, if it has one."""
    stored_as: str
    """The name on its *LDISK card, if it has one."""

    @property
    def name(self) -> str:
        """The subprogram's name. It is empty for a main programme."""
        return self.statements[0].routine


def heading_of(text: str) -> tuple[str, str] | None:
    """The kind and the name, if a statement opens a subprogram."""
    found = _HEADING.fullmatch(text.replace(" ", ""))
    return (found["kind"], found["name"]) if found else None


def opens_subprogram(cards: Iterable[Card]) -> bool:
    """Whether the first statement among some cards opens a subprogram. If not, they are data."""
    text = next(_without_comments(cards), "")
    return not text[:_STATEMENT_START].strip() and bool(heading_of(text))


def has_end(cards: Iterable[Card]) -> bool:
    """Whether an END lies among some cards. It may be in the wrong columns."""
    texts = (text.replace(" ", "").lstrip("0123456789") for text in _without_comments(cards))
    return any(map(_END.match, texts))


def take_source_deck(cards: deque[Card], file: str, note: Notify) -> SourceDeck:
    """Take the cards up to END off the front of a stack."""
    statements: list[Source] = []
    sizes, stored_as = None, ""
    while cards:
        card = cards.popleft()
        text = _in_columns(card.text)
        if _is_comment(text):
            control = text[:SEQUENCE_START].replace(" ", "")
            if control.startswith("*FANDK") and not statements:
                sizes = _word_sizes(card, control)
            elif control.startswith("*LDISK"):
                stored_as = text[6:12].strip() or control[6:12]
            elif control.startswith("*FANDK") or (not statements and _is_unknown_control(text)):
                shown = printable(text[:SEQUENCE_START].strip())
                note(f"{_line(card)}: passed over {shown}; as a control card it may have mattered")
            continue
        label, mark, body = _parts(card, text, note)
        if mark not in _NO_MARK:
            if not statements or label is not None:
                problem = "column 6 marks a continuation card, which needs a statement to continue"
                raise _error(card, problem, "start the statement in column 7")
            statements[-1] = statements[-1]._replace(text=statements[-1].text + body)
            continue
        statements.append(Source(card, label, body))
        if _ends_the_routine(body.replace(" ", ""), cards):
            _, name = heading_of(statements[0].text) or ("", "")
            named = [statement._replace(routine=name) for statement in statements]
            return SourceDeck(named, sizes, stored_as)
    if not statements:
        raise InputError("there are no FORTRAN statements here", where=file)
    last = statements[-1].card
    raise _error(last, "the programme has no END", "add END after this last statement")


def _ends_the_routine(text: str, following: deque[Card]) -> bool:
    """Anything may follow END (golden/ibm/corners/end-with-text).

    But if a routine clearly goes on after END IF or the like, it is of another dialect. The parser
    is left to refuse it by name, so that its other statements are not taken for data.
    """
    if not text.startswith("END"):
        return False
    if text == "END":
        return True
    if _FOREIGN_END.fullmatch(text) and has_end(following) and not opens_subprogram(following):
        return False
    # The = of an assignment to ENDS may stand on a continuation card.
    continued = takewhile(lambda line: line[_MARK] not in _NO_MARK, _without_comments(following))
    rest = "".join(line[_STATEMENT_START:] for line in continued)
    return bool(_END.match(text + rest.replace(" ", "")))


def _without_comments(cards: Iterable[Card]) -> Iterator[str]:
    """Columns 1-72 of each card that is not a comment."""
    texts = (_in_columns(card.text) for card in cards)
    return (text[:SEQUENCE_START] for text in texts if not _is_comment(text))


def _is_unknown_control(text: str) -> bool:
    """A control card has a letter straight after its *. Any other * card is a comment."""
    is_control = text[0] == "*" and text[1].isalpha()
    return is_control and not text[1:].replace(" ", "").startswith(_HARMLESS_CONTROLS)


def _is_comment(text: str) -> bool:
    return text[:1] in ("C", "*") or not text[:SEQUENCE_START].strip()


def _parts(card: Card, text: str, note: Notify) -> tuple[int | None, str, str]:
    """The statement number, the continuation mark and the statement."""
    label = text[:_MARK].replace(" ", "")
    if not re.fullmatch("[0-9]*", label):
        problem = "columns 1-5 may hold only a statement number"
        raise _error(card, problem, "start the statement in column 7, or a comment with C")
    is_numbered = len(text) == COLUMNS and _SEQUENCE_NUMBER.fullmatch(text, SEQUENCE_START)
    if " " not in text[SEQUENCE_START - 1 : SEQUENCE_START + 1] and not is_numbered:
        lost = printable(text[SEQUENCE_START:].strip())
        note(f'{_line(card)}: a statement ends at column 72, before "{lost}"')
    return int(label) if label else None, text[_MARK], text[_STATEMENT_START:SEQUENCE_START]


def _word_sizes(card: Card, control: str) -> WordSizes:
    if found := re.match(r"\*FANDK([0-9]{2})([0-9]{2})", control):
        sizes = WordSizes(int(found[1]), int(found[2]))
        ranges = zip(SHORTEST_WORDS, sizes, LONGEST_WORDS, strict=True)
        if all(least <= size <= most for least, size, most in ranges):
            return sizes
    fix = "give *FANDKffkk: 02 to 28 digits of mantissa, then 04 to 10 of fixed point"
    raise _error(card, "ERROR, F OR K OUTSIDE RANGE", fix)


def _in_columns(text: str) -> str:
    """Upper case, as a keypunch had it, with a leading tab standing for the statement field."""
    if tab := _TAB.match(text):
        text = f"{tab['label']:5}{tab['mark']:1}{text[tab.end() :]}"
    upper = "".join(c.upper() if c.isascii() else c for c in text[:_COLUMNS_LOOKED_AT])
    return upper.replace("\t", " ").ljust(SEQUENCE_START + 1)


def _line(card: Card) -> str:
    return f"{card.source}: line {card.number}"


def _error(card: Card, problem: str, fix: str) -> InputError:
    return InputError(
        problem, where=_line(card), excerpt=printable(card.text), fix=fix, line=card.number
    )
