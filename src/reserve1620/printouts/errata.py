"""Errata files: the differences that a comparison should find."""

import csv
from collections.abc import Iterator
from typing import NamedTuple

from reserve1620.errors import InputError
from reserve1620.printouts.compare import Comparison, Difference, FieldDifference
from reserve1620.printouts.values import plain_value, whole
from reserve1620.text import numbered_lines

_FIELDS = ("L", "K", "M", "CO", "CP")
_FORM = "the first line names the columns: L,M, and if you like K,field,printed,computed,evidence"


class Erratum(NamedTuple):
    """A known difference. What is left empty matches anything."""

    case: int
    unit: int | None
    row: int
    field: str
    printed: str
    computed: str

    def covers(self, difference: Difference, field: FieldDifference) -> bool:
        # A value may be listed as the file has it, or as it is read.
        sides = [{_key(field.a), _key(field.a_text)}, {_key(field.b), _key(field.b_text)}]
        for text in filter(None, (self.printed, self.computed)):
            side = next((side for side in sides if _key(text) in side), None)
            if side is None:
                return False
            sides.remove(side)
        return self.unit in (None, difference.unit) and self.field in ("", field.name)


def _key(text: str) -> object:
    value = plain_value(text.strip().replace(" ", "?").replace(",", "."))
    return value.key if value else text


def read_errata(text: str, source: str) -> list[Erratum]:
    """The errata of a CSV file. Lines that start with # are comments."""
    numbered = [
        (number, line[:10_000])
        for number, line in numbered_lines(text, source)
        if line.strip(",;\t ") and not line.lstrip('" ').startswith("#")
    ]
    if not numbered:
        return []
    start, delimiter, names = _header(numbered, source)
    errata = []
    for number, cells in _rows(numbered[start + 1 :], delimiter, source):
        where = f"{source}: line {number}"
        cell = dict.fromkeys(("k", "field", "printed", "computed"), "")
        cell |= dict(zip(names, cells, strict=False))
        case, unit, row = (whole(cell.get(name, "")) for name in "lkm")
        if case is None or row is None or (cell["k"] and unit is None):
            raise InputError("L, K and M must be whole numbers", where=where, fix=_FORM)
        if cell["field"].upper() not in ("", *_FIELDS):
            raise InputError(f"the field must be one of {', '.join(_FIELDS)}", where=where)
        errata.append(
            Erratum(case, unit, row, cell["field"].upper(), cell["printed"], cell["computed"])
        )
    return errata


def _header(numbered: list[tuple[int, str]], source: str) -> tuple[int, str, list[str]]:
    """The header's place, its delimiter and its names. Titles may come before it."""
    for place, (_, line) in enumerate(numbered):
        delimiter = max(",;\t", key=line.count)
        names = [cell.strip().lower() for cell in next(csv.reader([line], delimiter=delimiter))]
        if {"l", "m"} <= set(names):
            return place, delimiter, names
        if whole(names[0]) is not None:
            break
    where = f"{source}: line {numbered[0][0]}"
    raise InputError("there is no column L or no column M", where=where, fix=_FORM)


def _rows(
    numbered: list[tuple[int, str]], delimiter: str, source: str
) -> Iterator[tuple[int, list[str]]]:
    """Each row's cells, with the number of its last line. A quoted cell may take several."""
    reader = csv.reader(
        (f"{line}\n" for _, line in numbered),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,  # or a quote left open would swallow the errata after it
    )
    try:
        for cells in reader:
            yield numbered[reader.line_num - 1][0], [cell.strip() for cell in cells]
    except csv.Error as error:
        where = f"{source}: line {numbered[reader.line_num - 1][0]}"
        raise InputError(str(error), where=where, fix="close each quote before a comma") from None


def expect(comparison: Comparison, errata: list[Erratum]) -> Comparison:
    """Set aside the differences that the errata list, and add each erratum that did not occur."""
    by_record: dict[tuple[int, int], list[Erratum]] = {}
    for erratum in errata:
        by_record.setdefault((erratum.case, erratum.row), []).append(erratum)
    known, differences, used = list[Difference](), list[Difference](), set[Erratum]()
    lookalikes: list[Difference] = []
    for difference in comparison.differences + comparison.lookalikes:
        listed = by_record.get((difference.case, difference.row), [])
        covering = [[e for e in listed if e.covers(difference, f)] for f in difference.fields]
        used.update(erratum for found in covering for erratum in found)
        if difference.kind == "lookalike":
            (known if any(covering) else lookalikes).append(difference)
        else:
            (known if all(covering) else differences).append(difference)
    for erratum in errata:
        if erratum not in used:
            values = erratum.computed, erratum.printed
            field = FieldDifference(erratum.field, *values, *values)
            differences.append(Difference("erratum-not-found", *erratum[:3], [field]))
    return comparison._replace(differences=differences, known=known, lookalikes=lookalikes)
