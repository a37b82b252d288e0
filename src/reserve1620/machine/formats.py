"""FORMAT statements: their fields, and the order in which a list meets them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple, TypeVar

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError
from reserve1620.text import printable

_Item = TypeVar("_Item")
LINE_WIDTH = 144
"""The widest line of the 1443 printer, and so the widest field."""
_WIDEST_FOR_IBM = 121
"""IBM's compiler took a FORMAT of 121 columns, and refused one of 123."""
_LARGEST_COUNT = 99
"""A larger repeat count acts as 1 (golden/ibm/corners-2/count-100)."""
_LONGEST_NUMBER = 4

_EXAMPLES = {"I": "I5", "F": "F10.2", "E": "E15.8", "A": "A4"}
"""The fields that take an item of the list."""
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
class Field:
    """One of I, F, E, A, H, X and /. A READ replaces the text of an H field."""

    kind: str
    width: int = 0
    decimals: int = 0
    text: str = ""

    def __str__(self) -> str:
        decimals = f".{self.decimals}" if self.kind in "FE" else ""
        return f"{self.kind}{self.width}{decimals}"


class Loop(NamedTuple):
    """The end of what a count repeats: the steps from `start` to here are run `turns` times."""

    start: int
    turns: int


@dataclass
class Format:
    """A FORMAT as a flat list of steps. `I2,3(1X,F5.1)` is I2, 1X, F5.1 and Loop(1, 3)."""

    steps: list[Field | Loop] = field(default_factory=list)
    restart: int = 0
    """The step after the last ( in the text, where a list that outlasts the FORMAT goes on."""
    liberties: list[str] = field(default_factory=list)
    """What it has that IBM's compiler refused."""
    surprises: list[str] = field(default_factory=list)
    """What it has that the machine took otherwise than its writer will have meant."""

    def fields_from(self, place: int) -> Iterator[Field]:
        """The fields from one step to the end, each as often as its counts ask."""
        turns_done = Counter[int]()
        while place < len(self.steps):
            step = self.steps[place]
            if isinstance(step, Field):
                yield step
                place += 1
            elif turns_done[place] + 1 < step.turns:
                turns_done[place] += 1
                place = step.start
            else:
                turns_done[place] = 0
                place += 1

    def paired(self, items: Iterator[_Item]) -> Iterator[tuple[Field, _Item | None]]:
        """Each field, with the list's next item if it takes one, until the list is used up."""
        fields = self.fields_from(0)
        item = None
        while True:
            for each in fields:
                if each.kind not in _EXAMPLES:
                    yield each, None
                    continue
                # An item is fetched only now, because it may depend on the value just read.
                if item is None and (item := next(items, None)) is None:
                    return
                yield each, item
                item = None
            if item is not None:
                raise InputError(
                    "the FORMAT has no I, F, E or A field for the next item of the list"
                )
            if (item := next(items, None)) is None:
                return
            fields = chain([Field("/")], self.fields_from(self.restart))


def parse_format(text: str) -> Format:
    """Parse a FORMAT's fields, from the opening parenthesis to the closing one."""
    return _FormatParser(text).parse()


class _FormatParser:
    """Like IBM's compiler, this remembers one count for a group and one for a field, and no more.

    So an inner group's count replaces the outer one (golden/ibm/fortran/groups). A count before a
    slash is taken for a field's count. It waits for the next I, F, E or A field, and repeats all
    from the slash to there (golden/ibm/corners-2/slash-text).
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.place = 0
        self.form = Format()
        self.depth = 1
        self.line_width = 0
        self.group_loop: Loop | None = None
        self.field_loop: Loop | None = None

    def parse(self) -> Format:
        if self.take() != "(":
            raise InputError("a FORMAT's fields go in parentheses")
        while self.depth:
            self.next_part()
        if self.peek():
            raise InputError("there is text after the FORMAT's last parenthesis", fix=_COUNT_AGAIN)
        return self.form

    def next_part(self) -> None:
        """Take a field, a comma or a parenthesis, with the number that stands before it."""
        sign = self.take() if self.peek() in ("+", "-") else ""
        count = self.number()
        kind = self.take()
        if not kind:
            raise InputError("the FORMAT ends before its last parenthesis", fix=_COUNT_AGAIN)
        if kind == "P" and count is not None:
            return  # A scale factor is accepted, and does nothing.
        if count == 0 and kind not in "X/":
            raise InputError("a count in the FORMAT is zero")
        if sign:
            raise _not_a_field(sign, count, kind)
        if kind == "(":
            self.open_group(self.loop(count))
        elif kind == ")" and count is None:
            self.close_group()
        elif kind == "," and count is None:
            if self.peek() in (",", ")"):
                self.form.liberties.append("a comma with no field after it (error 35)")
        elif kind == "/":
            self.add_slash(self.loop(count))
        elif kind in "HX" and count is not None:
            self.add_text(kind, count)
        elif kind in _EXAMPLES:
            self.add_field(kind, self.loop(count))
        else:
            raise _not_a_field(sign, count, kind)

    def loop(self, count: int | None) -> Loop | None:
        """The loop that a repeat count opens at this place."""
        if count and count > _LARGEST_COUNT:
            self.form.surprises.append(
                f"the repeat count {count} acts as 1, as it did on the machine; "
                f"divide it into counts of {_LARGEST_COUNT} or less"
            )
            count = 1
        return Loop(len(self.form.steps), count) if count else None

    def open_group(self, loop: Loop | None) -> None:
        self.depth += 1
        if self.depth > limits.FORTRAN_NESTING:
            raise LimitError(f"parentheses nest past the limit of {limits.FORTRAN_NESTING}")
        self.form.restart = len(self.form.steps)
        self.group_loop = loop or self.group_loop

    def close_group(self) -> None:
        self.depth -= 1
        if self.depth and self.form.restart == len(self.form.steps):
            raise InputError("a group in the FORMAT is empty")
        if self.group_loop:
            self.form.steps.append(self.group_loop)
        self.group_loop = self.field_loop = None

    def add_slash(self, loop: Loop | None) -> None:
        if loop and loop.turns > 1:
            self.form.surprises.append(
                f"{loop.turns}/ does not stand for {loop.turns} slashes on the machine, which "
                "keeps the count for the next I, F, E or A field; write each slash out"
            )
        self.form.steps.append(Field("/"))
        self.field_loop = loop or self.field_loop
        self.line_width = 0

    def add_text(self, kind: str, width: int) -> None:
        text = self.text[self.place : self.place + width] if kind == "H" else ""
        self.place += len(text)
        self.form.steps.append(Field(kind, width, text=text.ljust(width)))
        self.widen_line(width)

    def add_field(self, kind: str, loop: Loop | None) -> None:
        width = self.number()
        decimals: int | None = 0
        if kind in "FE":
            decimals = self.number() if self.take() == "." else None
        if not width or decimals is None or max(width, decimals) > LINE_WIDTH:
            raise InputError(
                f"an {kind} field is written like {_EXAMPLES[kind]}, 1 to {LINE_WIDTH} wide"
            )
        self.form.steps.append(Field(kind, width, decimals))
        self.widen_line(width * (loop.turns if loop else 1))
        if closed := loop or self.field_loop:
            self.form.steps.append(closed)
        self.field_loop = None

    def widen_line(self, columns: int) -> None:
        """The compiler's measure counts a group only once (golden/ibm/corners-2/print-width)."""
        self.line_width += columns
        if self.line_width > _WIDEST_FOR_IBM:
            self.form.liberties.append(f"a line of more than {_WIDEST_FOR_IBM} columns (error 35)")

    def peek(self) -> str:
        """The next character that is not a blank, or "" at the end."""
        while self.text[self.place : self.place + 1] == " ":
            self.place += 1
        return self.text[self.place : self.place + 1]

    def take(self) -> str:
        character = self.peek()
        self.place += 1
        return character

    def number(self) -> int | None:
        digits = ""
        while "0" <= self.peek() <= "9":
            digits += self.take()
            if len(digits) > _LONGEST_NUMBER:
                raise InputError("a number in the FORMAT has more than four digits")
        return int(digits) if digits else None


def _not_a_field(sign: str, count: int | None, kind: str) -> InputError:
    if kind in _LATER_FIELDS:
        return InputError(f"{_LATER_FIELDS[kind]} is not part of this FORTRAN II", fix=_COUNT_AGAIN)
    return InputError(
        f'"{sign}{count or ""}{printable(kind)}" does not start a FORMAT field',
        fix=f"the fields are Iw, Fw.d, Ew.d, Aw, nH, nX and /; {_COUNT_AGAIN}",
    )
