"""FORMAT statements: their fields, and the order in which a list is read or written by them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from typing import NamedTuple, TypeVar

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, Notify
from reserve1620.machine import fields
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.machine.number import ZERO, plain
from reserve1620.text import printable

Number = int | Decimal
_Item = TypeVar("_Item")
LINE_WIDTH = 144
"""The widest line of the 1443 printer, and so the widest field."""

_COUNT_AGAIN = "check the count of each H field: blanks count inside it"
_LATER_FIELDS = {
    "A": "an A field (letters as data)",
    "D": "a D field (double precision)",
    "G": "a G field",
    "L": "an L field (logical values)",
    "P": "a scale factor (P)",
    "T": "a T field (tabbing)",
    "'": "text in quotes (count the characters, as in 5HHELLO)",
    '"': "text in quotes (count the characters, as in 5HHELLO)",
}


@dataclass
class Edit:
    """One of I, F, E, H, X and /. A READ replaces the text of an H field."""

    kind: str
    width: int = 0
    decimals: int = 0
    text: str = ""

    def __str__(self) -> str:
        return f"{self.kind}{self.width}" + f".{self.decimals}" * (self.kind != "I")


class FieldGroup(NamedTuple):
    """Fields that repeat. A whole FORMAT is a group that is used once."""

    repeat: int
    items: "Sequence[Edit | FieldGroup]"
    in_parentheses: bool = True


class Target(NamedTuple):
    """A variable of an input list."""

    is_fixed: bool
    store: Callable[[Number], None]


def parse_format(text: str) -> FieldGroup:
    """Parse a FORMAT's fields, from the opening parenthesis to the closing one."""
    scanner = _Scanner(text)
    if scanner.take() != "(":
        raise InputError("a FORMAT's fields go in parentheses")
    group = FieldGroup(1, scanner.items(depth=1))
    if scanner.peek():
        raise InputError("there is text after the FORMAT's last parenthesis", fix=_COUNT_AGAIN)
    return group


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

    def items(self, depth: int) -> list[Edit | FieldGroup]:
        if depth > limits.FORTRAN_NESTING:
            raise LimitError(f"parentheses nest past the limit of {limits.FORTRAN_NESTING}")
        items: list[Edit | FieldGroup] = []
        while self.peek() != ")":
            if self.peek() == ",":
                self.take()
            else:
                items.append(self.item(depth))
        self.take()
        if not items and depth > 1:
            raise InputError("a group in the FORMAT is empty")
        return items

    def item(self, depth: int) -> Edit | FieldGroup:
        count, kind = self.number(), self.take()
        if not kind:
            raise InputError("the FORMAT ends before its last parenthesis", fix=_COUNT_AGAIN)
        if count == 0:
            raise InputError("a count in the FORMAT is zero")
        if kind == "(":
            return FieldGroup(count or 1, self.items(depth + 1))
        if kind in "HX" and count:
            text = self.text[self.place : self.place + count] if kind == "H" else ""
            self.place += len(text)
            return Edit(kind, count, text=text.ljust(count))
        if kind in "IFE/":
            edit = Edit(kind) if kind == "/" else self.numeric(kind)
            return FieldGroup(count, [edit], in_parentheses=False) if count else edit
        if kind in _LATER_FIELDS:
            raise InputError(f"{_LATER_FIELDS[kind]} is not part of this FORTRAN II")
        raise InputError(
            f'"{count or ""}{printable(kind)}" does not start a FORMAT field',
            fix=f"the fields are Iw, Fw.d, Ew.d, nH, nX and /; {_COUNT_AGAIN}",
        )

    def numeric(self, kind: str) -> Edit:
        width, decimals = self.number(), 0 if kind == "I" else None
        if kind != "I" and self.take() == ".":
            decimals = self.number()
        if not width or decimals is None or max(width, decimals) > LINE_WIDTH:
            example = {"I": "I5", "F": "F10.2", "E": "E15.8"}[kind]
            raise InputError(f"an {kind} field is written like {example}, 1 to {LINE_WIDTH} wide")
        return Edit(kind, width, decimals)


def _expand(items: Sequence[Edit | FieldGroup]) -> Iterator[Edit]:
    for item in items:
        if isinstance(item, Edit):
            yield item
        else:
            for _ in range(item.repeat):
                yield from _expand(item.items)


def _pair(form: FieldGroup, items: Iterator[_Item]) -> Iterator[tuple[Edit, _Item | None]]:
    """Each field, with the list's next item if it takes one, until the list is used up.

    When the list outlasts the FORMAT, a new card starts at the FORMAT's last group.
    """
    edits, waiting = _expand(form.items), None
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
            raise InputError("the FORMAT has no I, F or E field for the next item of the list")
        if (waiting := next(items, None)) is None:
            return
        groups = [
            i for i, g in enumerate(form.items) if isinstance(g, FieldGroup) and g.in_parentheses
        ]
        edits = chain([Edit("/")], _expand(form.items[max(groups, default=0) :]))


def _check(edit: Edit, is_fixed: bool) -> None:
    if is_fixed != (edit.kind == "I"):
        mode, kinds = ("fixed", "an I") if is_fixed else ("floating", "an F or E")
        problem = f"a {mode}-point variable meets the field {edit}"
        raise InputError(problem, fix=f"give it {kinds} field; names from I to N are fixed point")


def write_list(
    form: FieldGroup, values: Iterator[Number], width: int, note: Notify
) -> Iterator[str]:
    """The cards or lines that a list makes, without trailing blanks."""
    line = ""
    for edit, value in _pair(form, values):
        if edit.kind == "/":
            yield line.rstrip()
            line = ""
        else:
            line += edit.text if value is None else _written(edit, value, note)
            if len(line) > width:
                problem = f"the FORMAT makes a line of more than {width} columns"
                raise InputError(problem, fix="narrow the fields, or start a new line with /")
    yield line.rstrip()


def _written(edit: Edit, value: Number, note: Notify) -> str:
    _check(edit, isinstance(value, int))
    if isinstance(value, int):
        text = fields.write_i(value, edit.width)
    else:
        write = fields.write_f if edit.kind == "F" else fields.write_e
        text = write(value, edit.width, edit.decimals)
    if len(text) == edit.width and text[-5:-3] != "E-":  # an exponent has two digits
        return text
    note(f"ER F8: {plain(Decimal(value))} is too wide for {edit}, so the field is left blank")
    return " " * edit.width


def read_list(
    form: FieldGroup, targets: Iterator[Target], next_card: Callable[[], Card], note: Notify
) -> None:
    """Read cards into a list. An invalid field is zero, and gets a note."""
    card, start = next_card(), 0
    for edit, target in _pair(form, targets):
        if edit.kind == "/":
            card, start = next_card(), 0
            continue
        span, start = (start, start + edit.width), start + edit.width
        if start > COLUMNS:
            raise InputError(f"the FORMAT reads past column {COLUMNS} of a card")
        columns = card.columns(*span)
        if edit.kind == "H":
            edit.text = columns.upper()
        elif target is not None:
            _check(edit, target.is_fixed)
            read = fields.read_f if edit.kind == "F" else fields.read_e
            value = fields.read_i(columns) if target.is_fixed else read(columns, edit.decimals)
            if value is None:
                value = 0 if target.is_fixed else ZERO
                problem = f'"{printable(columns)}" is invalid under {edit}, and is read as zero'
                note(f"{card.error(problem, span).where}: {problem}")
            target.store(value)
