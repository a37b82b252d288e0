"""A comparison as text or JSON."""

import json
from collections.abc import Iterator
from itertools import zip_longest

from reserve1620.errors import counted
from reserve1620.printouts.compare import Comparison, Difference, FieldDifference


def marks(a: str, b: str) -> str:
    """A caret under each character that differs."""
    return "".join(" " if x == y else "^" for x, y in zip_longest(a, b)).rstrip()


def summary(comparison: Comparison) -> str:
    """One line of counts."""
    parts = [counted(comparison.records, "record") + f": {comparison.identical:,} identical"]
    if comparison.known:
        parts.append(counted(len(comparison.known), "known slip"))
    other = "other difference" if comparison.known else "difference"
    return ", ".join([*parts, counted(len(comparison.differences), other)])


def difference_lines(difference: Difference) -> Iterator[str]:
    unit = "" if difference.unit is None else f" K={difference.unit:2d}"
    place = f"L={difference.case:2d}{unit} M={difference.row:3d}"
    if difference.kind == "erratum-not-found":
        yield f"{place}  the errata list a difference here that does not occur"
    elif difference.kind != "changed":
        values = "  ".join(f"{f.name}={f.a or f.b}" for f in difference.fields)
        fate = "missing from" if difference.kind == "missing" else "extra in"
        yield f"{place}  {fate} B: {values}"
    else:
        indent = " " * len(place)
        for field in difference.fields:
            order = f"  breaks the {'descending' if field.name == 'CP' else 'ascending'} order"
            yield f"{place}  {field.name:2}  A  {field.a}{order * field.a_breaks_order}"
            yield f"{indent}      B  {field.b}{order * field.b_breaks_order}"
            yield f"{indent}         {marks(field.a, field.b)}"


def as_text(comparison: Comparison, name_a: str, name_b: str) -> str:
    lines = [f"A: {name_a}", f"B: {name_b}", ""] if comparison.differences else []
    lines += [
        line for difference in comparison.differences for line in difference_lines(difference)
    ]
    return "\n".join([*lines, summary(comparison)]) + "\n"


def as_json(comparison: Comparison) -> str:
    content = {
        "records": comparison.records,
        "identical": comparison.identical,
        "differences": [_difference(difference) for difference in comparison.differences],
        "known": [_difference(difference) for difference in comparison.known],
    }
    return json.dumps(content, indent=1) + "\n"


def _difference(difference: Difference) -> dict[str, object]:
    return {
        "kind": difference.kind,
        "L": difference.case,
        "K": difference.unit,
        "M": difference.row,
        "breaks_order": any(f.a_breaks_order or f.b_breaks_order for f in difference.fields),
        "fields": [_field(field) for field in difference.fields],
    }


def _field(field: FieldDifference) -> dict[str, object]:
    return {
        "field": field.name,
        "a": field.a or None,
        "b": field.b or None,
        "a_breaks_order": field.a_breaks_order,
        "b_breaks_order": field.b_breaks_order,
    }
