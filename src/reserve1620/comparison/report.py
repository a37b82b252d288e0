"""A comparison of printouts as text or JSON."""

import json
from collections.abc import Iterator
from itertools import zip_longest

from reserve1620.comparison.compare import Comparison, Difference, FieldDifference
from reserve1620.errors import counted
from reserve1620.text import printable


def value_lines(head: str, field: FieldDifference) -> Iterator[str]:
    """The two values in their own characters, with a caret under each that tells them apart."""
    order = f"  breaks the {'descending' if field.name == 'CP' else 'ascending'} order"
    a, b = (printable(text) or "(lost)" for text in (field.a_text, field.b_text))
    remark = order if field.b_breaks_order else "  unreadable" if field.unreadable else ""
    yield f"{head}  A  {a}{order if field.a_breaks_order else ''}"
    yield f"{'':{len(head)}}  B  {b}{remark}"
    if carets := _carets(field):
        yield f"{'':{len(head)}}     {carets}"


def _carets(field: FieldDifference) -> str:
    a, b = field.a_text, field.b_text
    if not (a and b):
        return ""
    if field.a != field.b and len(field.a) == len(field.b) == len("".join(b.split())):
        # B may have blanks and look-alikes, and those are not what differs.
        differs = iter(map(str.__ne__, field.a, field.b))
        if b[0] not in "0123456789":
            return "".join("^" if not c.isspace() and next(differs) else " " for c in b).rstrip()
    if ("E" in a.upper()) != ("E" in b.upper()):
        return ""  # They are spelt in two ways, so their columns do not line up.
    return "".join(" " if x == y else "^" for x, y in zip_longest(a, b)).rstrip()


def counts(total: str, identical: int, lookalikes: int, known: int, differences: int) -> str:
    parts = [f"{total}: {identical:,} identical"]
    if lookalikes:
        parts.append(counted(lookalikes, "look-alike"))
    if known:
        parts.append(counted(known, "known slip"))
    parts.append(counted(differences, "other difference" if known else "difference"))
    return ", ".join(parts)


def summary(comparison: Comparison) -> str:
    """One line of counts."""
    return counts(
        counted(comparison.records, "record"),
        comparison.identical,
        len(comparison.lookalikes),
        len(comparison.known),
        len(comparison.differences),
    )


def difference_lines(differences: list[Difference]) -> Iterator[str]:
    for run in _runs(differences):
        first = run[0]
        unit = "" if first.unit is None else f" K={first.unit:2d}"
        place = f"L={first.case:2d}{unit} M={first.row:3d}"
        fate = "missing from" if first.kind == "missing" else "extra in"
        if len(run) > 1:
            yield f"{place} to {run[-1].row}  {fate} B: {counted(len(run), 'row')}"
        elif first.kind == "erratum-not-found":
            yield f"{place}  the errata list a difference here that does not occur"
        elif first.kind == "changed":
            for field in first.fields:
                yield from value_lines(f"{place}  {field.name:2}", field)
        else:
            values = (
                f"{f.name}={printable(f.a_text or f.b_text) or '(lost)'}" for f in first.fields
            )
            yield f"{place}  {fate} B: {'  '.join(values)}"


def _runs(differences: list[Difference]) -> list[list[Difference]]:
    """Missing rows that follow one another go together."""
    runs: list[list[Difference]] = []
    for difference in differences:
        last = runs[-1][-1] if runs else None
        if last and last.kind == "missing" and difference[:4] == (*last[:3], last.row + 1):
            runs[-1].append(difference)
        else:
            runs.append([difference])
    return runs


def as_text(comparison: Comparison, name_a: str, name_b: str) -> str:
    lines = [f"A: {name_a}", f"B: {name_b}", ""] if comparison.differences else []
    return (
        "\n".join([*lines, *difference_lines(comparison.differences), summary(comparison)]) + "\n"
    )


def as_json(comparison: Comparison) -> str:
    content = {
        "records": comparison.records,
        "identical": comparison.identical,
        "differences": list(map(_difference, comparison.differences)),
        "known": list(map(_difference, comparison.known)),
        "lookalikes": list(map(_difference, comparison.lookalikes)),
    }
    return json.dumps(content, indent=1) + "\n"


def _difference(difference: Difference) -> dict[str, object]:
    return {
        "kind": difference.kind,
        "L": difference.case,
        "K": difference.unit,
        "M": difference.row,
        "breaks_order": any(f.a_breaks_order or f.b_breaks_order for f in difference.fields),
        "unreadable": difference.unreadable,
        "fields": [
            {
                "field": field.name,
                **json_values(field),
                "a_breaks_order": field.a_breaks_order,
                "b_breaks_order": field.b_breaks_order,
            }
            for field in difference.fields
        ],
    }


def json_values(field: FieldDifference) -> dict[str, object]:
    return {key: getattr(field, key) or None for key in ("a", "b", "a_text", "b_text")}
