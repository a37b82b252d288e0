"""Errata files: the differences that a comparison should find."""

import csv
import io
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from reserve1620.comparison.differences import Difference, FieldDifference, Noun, Pair
from reserve1620.comparison.layout.columns import key
from reserve1620.comparison.layout.labels import whole
from reserve1620.errors import InputError, Notify, counted
from reserve1620.reading import numerals
from reserve1620.reading.cells import Row
from reserve1620.reading.delimited import delimited_sheet
from reserve1620.reading.scanner import Numeral, read
from reserve1620.results import Record
from reserve1620.text import numbered_lines

_PLACES: dict[Noun, tuple[str, ...]] = {
    "record": ("L", "K", "M", "field"),
    "number": ("a_line", "b_line"),
    "row": ("case", "level", "column"),
}
"""The columns that say where a difference is, in each kind of comparison."""
_NEEDED: dict[Noun, tuple[str, ...]] = {
    "record": ("L", "M"),
    "number": ("a_line", "b_line"),
    "row": ("level",),
}
_LOST = "(lost)"  # An empty cell would match any value.
_GUIDE = """\
# Check each entry against the paper, and fill in its last column: write slip if the paper is wrong,
# or misreading if the paper is right and was read wrongly. Then give this file to --errata.
"""


class Erratum(NamedTuple):
    """A known difference. What is left empty matches anything."""

    place: Difference
    """Where it is. Its kind is "changed" unless it is limited to a missing or an extra row."""
    field: str
    printed: str
    computed: str
    cause: Literal["slip", "misreading"]

    def covers(self, difference: Difference, field: FieldDifference) -> bool:
        """Whether it lists this field of a difference that is at its place."""
        # Either file may be the printed one. A value may be listed as it stands, or as it is read.
        sides = [
            {_key(value or _LOST), _key(text)}
            for value, text in ((field.a, field.a_text), (field.b, field.b_text))
        ]
        for text in filter(None, (self.printed, self.computed)):
            side = next((side for side in sides if _key(text) in side), None)
            if side is None:
                return False
            sides.remove(side)
        own = self.place
        return (
            own.kind in ("changed", difference.kind)
            and own.K in (None, difference.K)
            and own.L in (None, difference.L)
            and self.field in ("", field.field)
        )

    def not_found(self) -> Difference:
        """The difference that is reported if the erratum does not occur."""
        values = self.computed, self.printed
        pair = Pair(self.field, *(Numeral(text, None) for text in values))
        return self.place._replace(
            kind="erratum-not-found", fields=[FieldDifference(pair, *values)]
        )


def _key(text: str) -> object:
    """What two spellings of one value have in common, even after a spreadsheet has saved one."""
    text = text.strip().removeprefix("'")
    value = read(text.replace(",", "."))
    return key(value) if value else text


def _place(difference: Difference) -> Hashable:
    if difference.level:
        return _key(difference.level)
    if difference.is_of_listing:  # A's line is the steadier, since B is usually the scan.
        return ("a", difference.a_line) if difference.a_line else ("b", difference.b_line)
    return difference.L, difference.M


def read_errata(text: str, source: str, noun: Noun, note: Notify) -> list[Erratum]:
    """The errata of a CSV file. Lines that start with # are comments."""
    lines = [
        "" if line.lstrip('" ').startswith("#") else line
        for _, line in numbered_lines(text, source)
    ]
    rows = delimited_sheet("\n".join(lines), source).rows
    if not rows:
        return []
    needed = set(map(str.lower, _NEEDED[noun]))
    # Titles may come before the header.
    header = next((row for row in rows if needed <= set(map(str.lower, row.cells))), None)
    if header is None:
        problem = "there is " + " or ".join(f"no column {name}" for name in _NEEDED[noun])
        raise InputError(problem, where=f"{source}: line {rows[0].number}", fix=_form(noun))
    entries = [
        (defaultdict(str, zip(map(str.lower, header.cells), row.cells, strict=False)), row)
        for row in rows[rows.index(header) + 1 :]
    ]
    unmarked = [
        cell for cell, _ in entries if not cell["cause"].lower().startswith(("slip", "misread"))
    ]
    if unmarked and "cause" in map(str.lower, header.cells):
        note(
            f"warning: {source}: {counted(len(unmarked), 'difference')} not marked as "
            '"slip" or "misreading", and counted as slips'
        )
    return [_erratum(cell, row, source, noun) for cell, row in entries]


def _form(noun: Noun) -> str:
    names = ",".join([*_PLACES[noun], "printed", "computed"])
    return f"the first line names the columns, such as {names}; --write-errata writes such a file"


def _erratum(cell: dict[str, str], row: Row, source: str, noun: Noun) -> Erratum:
    where = f"{source}: line {row.number}"

    def number(name: str) -> int | None:
        found = whole(cell[name.lower()])
        if found is None and (cell[name.lower()] or name in ("L", "M")):
            names = "L, K and M" if noun == "record" else f"{name} and the like"
            raise InputError(f"{names} must be whole numbers", where=where, fix=_form(noun))
        return found

    evidence = cell["evidence"].lower()
    place, field = Difference("changed", []), ""
    if evidence in ("missing row", "extra row"):
        place = place._replace(kind="missing" if evidence == "missing row" else "extra")
    if noun == "record":
        place = place._replace(L=number("L"), K=number("K"), M=number("M"))
        is_further = cell["field"].lower().startswith("column ")
        field = cell["field"].lower() if is_further else cell["field"].upper()
        if field not in ("", *Record._fields) and not is_further:
            raise InputError(f"the field must be one of {', '.join(Record._fields)}", where=where)
    elif noun == "row":
        place = place._replace(L=number("case"), level=cell["level"])
        field = f"column {number('column')}" if cell["column"] else ""
    else:
        place = place._replace(a_line=number("a_line"), b_line=number("b_line"))
    if place.is_of_listing and not (place.a_line or place.b_line):
        raise InputError("this entry does not say where it is", where=where, fix=_form(noun))
    is_misreading = cell["cause"].lower().startswith("misread")
    cause: Literal["slip", "misreading"] = "misreading" if is_misreading else "slip"
    return Erratum(place, field, cell["printed"], cell["computed"], cause)


def errata_text(noun: Noun, found: Iterable[tuple[Difference, str]]) -> str:
    """An errata file of these differences between A, which is computed, and B, which is printed.

    Each difference comes with its cause, if that is known.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*_PLACES[noun], "printed", "computed", "evidence", "page", "line", "cause"])
    for difference, cause in found:
        page, line = difference.b_page, difference.b_page_line or difference.b_line
        if difference.a_page and not page:
            page, line = difference.a_page, difference.a_page_line
        for field, *values in _entries(difference):
            place = {
                "record": (difference.L, difference.K, difference.M, field),
                "number": (difference.a_line, difference.b_line),
                "row": (difference.L, difference.level, field.removeprefix("column ")),
            }
            writer.writerow([*place[noun], *values, page, line or difference.after_line, cause])
    return text.getvalue() + _GUIDE


def _entries(difference: Difference) -> Iterator[tuple[str, str, str, str]]:
    """The field, the printed and the computed value, and the evidence of each entry."""
    if difference.kind in ("missing", "extra"):
        first = difference.fields[0]
        values = (_cell(first.b), _cell(first.a)) if difference.is_of_listing else ("", "")
        yield "", *values, f"{difference.kind} row"
        return
    for field in difference.fields:
        evidence = "unreadable" if field.unreadable else "order" if field.b_breaks_order else "deck"
        yield field.field, _cell(field.b or _LOST), _cell(field.a or _LOST), field.apart or evidence


def _cell(value: str) -> str:
    """A spreadsheet would run text such as =A1 as a formula, unless an apostrophe is first."""
    is_formula = value.startswith(tuple("=+-@")) and numerals.number(value) is None
    return f"'{value}" if is_formula else value


class Sorted(NamedTuple):
    """The differences of a comparison, by what the errata say of them."""

    slips: list[Difference]
    misreadings: list[Difference]
    others: list[Difference]
    """These include each listed slip that was not found."""


def sort_by_errata(found: list[Difference], errata: Sequence[Erratum], note: Notify) -> Sorted:
    """A misreading that is not found is no fault, since another tesseract may not make it."""
    by_place = defaultdict[Hashable, list[Erratum]](list)
    for erratum in errata:
        by_place[_place(erratum.place)].append(erratum)
    result, used = Sorted([], [], []), set[int]()
    for difference in found:
        listed = by_place.get(_place(difference), []) if errata else []
        covering = [[e for e in listed if e.covers(difference, f)] for f in difference.fields]
        entries = [erratum for of_field in covering for erratum in of_field]
        used.update(map(id, entries))
        # A real slip must be listed for each of its fields. A look-alike has nothing to excuse.
        if not (any(covering) if difference.kind == "lookalike" else all(covering)):
            result.others.append(difference)
        elif all(erratum.cause == "misreading" for erratum in entries):
            result.misreadings.append(difference)
        else:
            result.slips.append(difference)
    unused = [erratum for erratum in errata if id(erratum) not in used]
    result.others.extend(erratum.not_found() for erratum in unused if erratum.cause == "slip")
    if gone := sum(erratum.cause == "misreading" for erratum in unused):
        note(f"the errata list {counted(gone, 'misreading')} that this reading did not make")
    return result
