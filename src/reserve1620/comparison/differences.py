"""What a comparison finds, for records and listings alike, and the verdict on a pair of values."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from reserve1620.comparison.precision import Precision
from reserve1620.reading.scanner import Numeral

Kind = Literal["changed", "missing", "extra", "lookalike", "erratum-not-found"]
Noun = Literal["record", "number", "row"]
"""What is compared: in two printouts, in two listings, or in a table that is verified."""
ABSENT = Numeral("", None)
"""Stands for a value that one side lacks."""


class Pair(NamedTuple):
    """A value of A, and the value of B that it is compared with."""

    field: str
    """L, K, M, CO or CP; "column 4" of a table that is verified; or nothing in a listing."""
    a: Numeral
    b: Numeral


class FieldDifference(NamedTuple):
    """Two values that are not identical: as they are read, and in the files' own characters."""

    pair: Pair
    a: str
    b: str
    agrees: bool = False
    """Whether they are only a look-alike apart."""
    unreadable: bool = False
    a_breaks_order: bool = False
    b_breaks_order: bool = False
    apart: str = ""
    """In a table that is verified, how far the printed value is from the right one, in words."""

    @property
    def field(self) -> str:
        return self.pair.field

    @property
    def a_text(self) -> str:
        return self.pair.a.text

    @property
    def b_text(self) -> str:
        return self.pair.b.text

    @property
    def a_first_reading(self) -> str:
        return self.pair.a.first_reading

    @property
    def b_first_reading(self) -> str:
        return self.pair.b.first_reading

    @property
    def reread(self) -> bool:
        """Whether either value comes from a second reading of its page."""
        return bool(self.a_first_reading or self.b_first_reading)

    def __repr__(self) -> str:
        return f"<{self.field or 'number'}: {self.a_text!r} in A, {self.b_text!r} in B>"


class Difference(NamedTuple):
    """A record or a listing's number that is not identical, or an erratum that is not found."""

    kind: Kind
    fields: list[FieldDifference]
    L: int | None = None
    K: int | None = None
    M: int | None = None
    a_line: int | None = None
    b_line: int | None = None
    block: range | None = None
    """The lines of the block that it stands in, if nothing in that block has a partner."""
    level: str = ""
    """In a table that is verified, the MW that are out in this row."""
    after_line: int | None = None
    """If one side lacks it: that side's line on which the item before it stands."""
    a_page: int | None = None
    a_page_line: int | None = None
    """If A is a scan: the line within that page, of the item or else of the one before it."""
    b_page: int | None = None
    b_page_line: int | None = None

    @property
    def is_of_listing(self) -> bool:
        return self.M is None and not self.level

    @property
    def unreadable(self) -> bool:
        return self.kind == "changed" and all(field.unreadable for field in self.fields)

    @property
    def reread(self) -> bool:
        return any(field.reread for field in self.fields)

    @property
    def breaks_order(self) -> bool:
        return any(field.a_breaks_order or field.b_breaks_order for field in self.fields)


class ColumnUse(NamedTuple):
    """What a printed column was taken for."""

    side: Literal["a", "b"]
    column: int
    """Counted from 1 among the numbers of a line."""
    quantity: str
    """Empty if the column was not checked."""
    case: int | None = None
    power: int = 0
    """The power of ten by which the printed values are multiplied."""
    lines: str = ""
    """The lines of its table, if the file holds several."""


class Matching(NamedTuple):
    """What a comparison of records, of listings or of a table hands to the report."""

    noun: Noun
    compared: int
    pairs: list[Pair]
    """Every value of either side with its partner, whether they agree or not."""
    differences: list[Difference]
    """Look-alikes are still among them."""
    precision: Precision
    paired_lines: tuple[str, str]
    """For A and B, what `--lines` takes to leave out the blocks in which nothing has a partner."""
    columns: Sequence[ColumnUse] = ()
    caveats: Sequence[str] = ()
    """What the verdict leaves out, or took for granted. Every form of the report gives these."""
    objections: Sequence[str] = ()
    """Why the two cannot be said to agree, even if no row differs."""
    extent: str = ""
    """Which rows a table covers, if that is not all."""


def judge(
    pair: Pair, precision: Precision, spelling: Callable[[Numeral], str]
) -> FieldDifference | None:
    """How two values differ, or None if they are identical. `spelling` writes both in one way."""
    _, a, b = pair
    is_reread = a.first_reading or b.first_reading
    if a.text == b.text and a.number == b.number and not is_reread:
        return None
    agrees = precision.agree(a, b) and not (is_reread and a.number is None)
    if agrees and a.is_intact and b.is_intact and not is_reread:
        return None
    x, y = spelling(a), spelling(b)
    if agrees:
        return FieldDifference(pair, x, y, agrees=True)
    x, y = _with_doubts(a, x, y), _with_doubts(b, y, x)
    doubtful = [value for value in (a, b) if value.number is None or value.guessed]
    if len(x) == len(y):  # One legible character that differs is enough to prove a slip.
        is_unreadable = all(p == q or "?" in (p, q) for p, q in zip(x, y, strict=True))
    else:
        is_unreadable = True
    return FieldDifference(pair, x, y, unreadable=bool(doubtful) and is_unreadable)


def _with_doubts(value: Numeral, spelt: str, other: str) -> str:
    """A guess at a look-alike becomes a ? where the other value has another character."""
    if spelt != value.reading or len(spelt) != len(other):
        return spelt
    return "".join(
        "?" if place in value.guessed and own != other[place] else own
        for place, own in enumerate(spelt)
    )
