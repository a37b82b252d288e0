"""Compare any two listings, number by number in reading order. Words and spacing do not count."""

import json
import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from reserve1620.comparison import report
from reserve1620.comparison.compare import FieldDifference, Kind
from reserve1620.comparison.listings import Listing, Numeral
from reserve1620.comparison.sequences import stretches
from reserve1620.comparison.values import (
    ABSENT,
    Precision,
    differ_only_where_unreadable,
)
from reserve1620.errors import InputError, counted
from reserve1620.text import printable

_MOST_PARTS = 3


class NumberDifference(NamedTuple):
    kind: Kind
    a_line: int | None
    b_line: int | None
    field: FieldDifference


class ListingComparison(NamedTuple):
    numbers: int
    differences: list[NumberDifference]
    lookalikes: list[NumberDifference]
    settled_as_printed: int

    @property
    def identical(self) -> int:
        return self.numbers - len(self.differences) - len(self.lookalikes)


def compare(a: Listing, b: Listing, precision: Precision, *, strict: bool) -> ListingComparison:
    numbers = settled = 0
    differences, lookalikes = [], []
    for first, second in _pairs(a, b, precision):
        x, y = (numeral.value if numeral else ABSENT for numeral in (first, second))
        numbers += 1
        agree = precision.agree(x, y)
        if x.text == y.text or (agree and x.is_intact and y.is_intact):
            continue
        unreadable = bool(first and second) and not agree and differ_only_where_unreadable(x, y)
        shown = x.reading or x.text, y.reading or y.text
        field = FieldDifference("", *shown, x.text, y.text, unreadable)
        lines = first.line if first else None, second.line if second else None
        if agree and not strict:
            lookalikes.append(NumberDifference("lookalike", *lines, field))
        else:
            kind: Kind = "changed" if first and second else "missing" if first else "extra"
            differences.append(NumberDifference(kind, *lines, field))
            settled += not agree and Precision(as_printed=True).agree(x, y)
    if not numbers:
        raise InputError(f"neither {a.source} nor {b.source} has a number to compare")
    differences.sort(key=lambda difference: difference.field.unreadable)
    return ListingComparison(numbers, differences, lookalikes, settled)


def _pairs(
    a: Listing, b: Listing, precision: Precision
) -> Iterator[tuple[Numeral | None, Numeral | None]]:
    runs: list[tuple[list[Numeral], list[Numeral]]] = []
    for left, right in _stretches(a.numerals(b), b.numerals(a), precision, run=3):
        if len(left) != len(right) and runs:  # The first part of a split number may have agreed.
            before = runs.pop()
            left, right = before[0] + left, before[1] + right
        runs.append((left, right))
    for left, right in runs:
        if len(left) != len(right):
            left, right = _rejoined(a, left, right, precision), _rejoined(b, right, left, precision)
        is_even = len(left) == len(right)
        for part in [(left, right)] if is_even else _stretches(left, right, precision, run=1):
            for x, y in zip_longest(*part):
                if x and y and not precision.agree(x.value, y.value):
                    x, y = (
                        _as_one(a, [x], [y], precision) or x,
                        _as_one(b, [y], [x], precision) or y,
                    )
                if any(numeral and not numeral.value.text.isalpha() for numeral in (x, y)):
                    yield x, y


def _stretches(
    a: list[Numeral], b: list[Numeral], precision: Precision, run: int
) -> Iterator[tuple[list[Numeral], list[Numeral]]]:
    keys_a, keys_b = ([numeral.value.key for numeral in side] for side in (a, b))
    for here, there in stretches(
        keys_a, keys_b, lambda i, j: precision.agree(a[i].value, b[j].value), run
    ):
        yield a[here.start : here.stop], b[there.start : there.stop]


def _rejoined(
    listing: Listing, own: list[Numeral], others: list[Numeral], precision: Precision
) -> list[Numeral]:
    """The numerals, with any that a scan has split made one again, if the other listing has it."""
    found: list[Numeral] = []
    place = 0
    while place < len(own):
        numeral, taken = own[place], 1
        near = others[max(len(found) - _MOST_PARTS, 0) : len(found) + _MOST_PARTS + 1]
        for size in range(2, min(_MOST_PARTS, len(own) - place) + 1) if near else ():
            if joined := _as_one(listing, own[place : place + size], near, precision):
                numeral, taken = joined, size
        found.append(numeral)
        place += taken
    return found


def _as_one(
    listing: Listing, parts: list[Numeral], others: list[Numeral], precision: Precision
) -> Numeral | None:
    for joined in listing.joined(parts):
        for other in others:
            # 1.5 and 0 are not 1.50, unless the other listing prints that zero too.
            is_as_long = joined.value.number is not None and str(joined.value.number) == str(
                other.value.number
            )
            has_comma = re.fullmatch(r"[-+]?\d*,\d\d+", joined.value.text)
            if is_as_long or (has_comma and precision.agree(joined.value, other.value)):
                return joined
    return None


def as_text(comparison: ListingComparison, name_a: str, name_b: str) -> str:
    lines = [f"A: {name_a}", f"B: {name_b}", ""] if comparison.differences else []
    previous = None
    for kind, a_line, b_line, field in comparison.differences:
        text = printable(field.a_text or field.b_text)
        if kind == "changed":
            lines += report.value_lines(f"line {a_line} of A, {b_line} of B", field)
        elif previous == (kind, a_line, b_line):
            lines[-1] += f"  {text}"
        elif kind == "missing":
            lines.append(f"line {a_line} of A  missing from B: {text}")
        else:
            lines.append(f"line {b_line} of B  extra in B: {text}")
        previous = kind, a_line, b_line
    total = counted(comparison.numbers, "number")
    sizes = len(comparison.lookalikes), 0, len(comparison.differences)
    return "\n".join([*lines, report.counts(total, comparison.identical, *sizes)]) + "\n"


def as_json(comparison: ListingComparison) -> str:
    def item(difference: NumberDifference) -> dict[str, object]:
        kind, a_line, b_line, field = difference
        place = {"kind": kind, "a_line": a_line, "b_line": b_line}
        return {**place, **report.json_values(field), "unreadable": field.unreadable}

    content = {
        "numbers": comparison.numbers,
        "identical": comparison.identical,
        "differences": list(map(item, comparison.differences)),
        "lookalikes": list(map(item, comparison.lookalikes)),
    }
    return json.dumps(content, indent=1) + "\n"
