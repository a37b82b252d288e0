"""FORMAT statements: their fields, and the order in which a list meets them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import TypeVar

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError
from reserve1620.text import printable

_Item = TypeVar("_Item")
LINE_WIDTH = 144
"""The widest line of the 1443 printer, and so the widest field."""
_WIDEST_FOR_IBM = 121

_COUNT_AGAIN = "check the count of each H field: blanks count inside it"
_LATER_FIELDS = {
    "D": "a D field (double precision)",
    "G": "a G field",
    "L": "an L field (logical values)",
    "T": "a T field (tabbing)",
    "'": "text in quotes (count the characters, as in 5HHELLO)",
    '"': "text in quotes (count the characters, as in 5HHELLO)",
}


@dataclass
class Edit:
    """One of I, F, E, A, H, X and /, or a parenthesis. A READ replaces the text of an H field."""

    kind: str
    repeats: int = 1
    width: int = 0
    decimals: int = 0
    text: str = ""

    def __str__(self) -> str:
        return f"{self.kind}{self.width}" + (f".{self.decimals}" if self.kind in "FE" else "")


@dataclass
class Format:
    """A FORMAT's edits in the order of its text, between its outer parentheses."""

    edits: list[Edit] = field(default_factory=list)
    liberties: list[str] = field(default_factory=list)
    """What it has that IBM's compiler refused."""

    def fields_from(self, place: int = 0) -> Iterator[Edit]:
        """The machine has one repeat counter, so an inner group's count replaces the outer's."""
        turns, start = 1, 0
        while place < len(self.edits):
            edit, place = self.edits[place], place + 1
            if edit.kind == "(":
                turns, start = edit.repeats, place
            elif edit.kind != ")":
                yield from repeat(edit, edit.repeats)
            elif turns > 1:
                turns, place = turns - 1, start

    def paired(self, items: Iterator[_Item]) -> Iterator[tuple[Edit, _Item | None]]:
        """Each field, with the list's next item if it takes one, until the list is used up.

        When the list outlasts the FORMAT, a new card starts at the last ( in its text.
        """
        edits, waiting = self.fields_from(), None
        while True:
            for edit in edits:
                if edit.kind in "HX/":
                    yield edit, None
                    continue
                # An item is fetched only now, because it may depend on the value just read.
                item, waiting = next(items, None) if waiting is None else waiting, None
                if item is None:
                    return
                yield edit, item
            if waiting is not None:
                raise InputError(
                    "the FORMAT has no I, F, E or A field for the next item of the list"
                )
            if (waiting := next(items, None)) is None:
                return
            last = max(
                (place for place, edit in enumerate(self.edits) if edit.kind == "("), default=0
            )
            edits = chain([Edit("/")], self.fields_from(last))


def parse_format(text: str) -> Format:
    """Parse a FORMAT's fields, from the opening parenthesis to the closing one."""
    scanner, form = _Scanner(text), Format()
    if scanner.take() != "(":
        raise InputError("a FORMAT's fields go in parentheses")
    depth = 1
    while depth:
        if scanner.peek() == ",":
            scanner.take()
            if scanner.peek() in (",", ")"):
                form.liberties.append("a comma with no field after it (error 35)")
        elif edit := scanner.edit():
            depth += {"(": 1, ")": -1}.get(edit.kind, 0)
            if depth > limits.FORTRAN_NESTING:
                raise LimitError(f"parentheses nest past the limit of {limits.FORTRAN_NESTING}")
            if edit.kind == ")" and form.edits and form.edits[-1].kind == "(":
                raise InputError("a group in the FORMAT is empty")
            form.edits += [edit] if depth else []
    if scanner.peek():
        raise InputError("there is text after the FORMAT's last parenthesis", fix=_COUNT_AGAIN)
    if _is_too_wide(form):
        form.liberties.append(f"a line of more than {_WIDEST_FOR_IBM} columns (error 35)")
    return form


def _is_too_wide(form: Format) -> bool:
    width = 0
    for _, edit in zip(range(10_000), form.fields_from(), strict=False):
        width = 0 if edit.kind == "/" else width + edit.width
        if width > _WIDEST_FOR_IBM:
            return True
    return False


class _Scanner:
    def __init__(self, text: str) -> None:
        self.text, self.place = text, 0

    def peek(self) -> str:
        while self.text[self.place : self.place + 1] == " ":
            self.place += 1
        return self.text[self.place : self.place + 1]

    def take(self) -> str:
        character = self.peek()
        self.place += 1
        return character

    def number(self) -> int | None:
        digits = ""
        while self.peek().isascii() and self.peek().isdigit():
            digits += self.take()
            if len(digits) > 4:
                raise InputError("a number in the FORMAT has more than four digits")
        return int(digits) if digits else None

    def edit(self) -> Edit | None:
        """The next edit. A scale factor is accepted and does nothing, so it is None."""
        sign = self.take() if self.peek() in ("+", "-") else ""
        count, kind = self.number(), self.take()
        if not kind:
            raise InputError("the FORMAT ends before its last parenthesis", fix=_COUNT_AGAIN)
        if kind == "P" and count is not None:
            return None
        if count == 0:
            raise InputError("a count in the FORMAT is zero")
        if not sign and (kind in "(/" or (kind == ")" and not count)):
            return Edit(kind, count or 1)
        if not sign and kind in "HX" and count:
            text = self.text[self.place : self.place + count] if kind == "H" else ""
            self.place += len(text)
            return Edit(kind, width=count, text=text.ljust(count))
        if not sign and kind in "IFEA":
            return self.for_a_variable(kind, count or 1)
        if kind in _LATER_FIELDS:
            raise InputError(f"{_LATER_FIELDS[kind]} is not part of this FORTRAN II")
        raise InputError(
            f'"{sign}{count or ""}{printable(kind)}" does not start a FORMAT field',
            fix=f"the fields are Iw, Fw.d, Ew.d, Aw, nH, nX and /; {_COUNT_AGAIN}",
        )

    def for_a_variable(self, kind: str, repeats: int) -> Edit:
        width, decimals = self.number(), 0 if kind in "IA" else None
        if kind in "FE" and self.take() == ".":
            decimals = self.number()
        if not width or decimals is None or max(width, decimals) > LINE_WIDTH:
            example = {"I": "I5", "F": "F10.2", "E": "E15.8", "A": "A4"}[kind]
            raise InputError(f"an {kind} field is written like {example}, 1 to {LINE_WIDTH} wide")
        return Edit(kind, repeats, width, decimals)
