"""Differences as lines of text."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, zip_longest

from reserve1620.comparison.differences import ColumnUse, Difference, FieldDifference
from reserve1620.errors import counted
from reserve1620.text import printable


def column_lines(columns: Iterable[ColumnUse]) -> Iterator[str]:
    """What each column of a table was taken for."""
    for use in columns:
        where = f"lines {use.lines}, " if use.lines else ""
        case = f", in case {use.case}" if use.case else ""
        scale = f", times {10**use.power:,}" if use.power else ""
        yield f"{where}column {use.column}: {use.quantity or 'not checked'}{case}{scale}"


def side_lines(columns: Sequence[ColumnUse]) -> Iterator[str]:
    """Which columns of each of two printouts were compared."""
    for side, uses in groupby(columns, lambda use: use.side):
        names = (f"{use.column} ({use.quantity or 'not compared'})" for use in uses)
        yield f"columns of {side.upper()}: {', '.join(names)}"


def difference_lines(differences: list[Difference]) -> Iterator[str]:
    """The lines of the report that show these differences."""
    for run in runs(differences):
        first, last = run[0], run[-1]
        side = "A" if first.kind == "missing" else "B"
        fate = "missing from B" if first.kind == "missing" else "extra in B"
        if first.level:
            fate = "missing" if first.kind == "missing" else "extra"
        count = counted(len(run), "number" if first.is_of_listing else "row")
        texts = (
            f"{'' if first.level else field.field}={_shown(field.a_text or field.b_text)}".lstrip(
                "="
            )
            for difference in run
            for field in difference.fields
        )
        if first.kind == "erratum-not-found":
            yield f"{place_of(first)}  the errata list a difference here that does not occur"
        elif first.kind == "changed":
            yield from (line for field in first.fields for line in _value_lines(first, field))
        elif first.block and len(first.block) > 1:
            of_side = "" if first.level else f" of {side}"
            yield f"lines {first.block[0]}-{first.block[-1]}{of_side}  {fate}: {count}"
        elif first.block and first.M is not None:
            yield f"line {first.block[0]} of {side}  {fate}: {'  '.join(texts)}"
        elif first.is_of_listing or first is last:
            yield f"{place_of(first)}  {fate}: {'  '.join(texts)}"
        else:
            end = f"{last.level} MW" if last.level else last.M
            start = place_of(first._replace(a_page=None, b_page=None))
            yield "  ".join([f"{start} to {end}", f"{fate}: {count}", *_on_pages(first).values()])


def runs(differences: list[Difference]) -> list[list[Difference]]:
    """What has no partner goes together by its block, its line of a listing, or its run of rows."""

    def goes_on(last: Difference, then: Difference) -> bool:
        if then.kind not in ("missing", "extra") or (last.kind, last.block) != (
            then.kind,
            then.block,
        ):
            return False
        if last.M is None:
            return bool(then.block) or (last.is_of_listing and place_of(last) == place_of(then))
        return bool(then.block) or (last.L, last.K, last.M + 1) == (then.L, then.K, then.M)

    runs: list[list[Difference]] = []
    for difference in differences:
        if runs and goes_on(runs[-1][-1], difference):
            runs[-1].append(difference)
        else:
            runs.append([difference])
    return runs


def _on_pages(difference: Difference) -> dict[str, str]:
    """For each side that is a scan, the page and the line within it."""
    sides = {
        "A": (difference.a_line, difference.a_page, difference.a_page_line),
        "B": (difference.b_line, difference.b_page, difference.b_page_line),
    }
    return {
        side: f"{'' if line else 'after '}page {page}, line {within}"
        for side, (line, page, within) in sides.items()
        if page
    }


def place_of(difference: Difference) -> str:
    """Where a difference is."""
    on_pages = _on_pages(difference)
    numbers = {"A": difference.a_line, "B": difference.b_line}
    lines = {side: f"line {number}" for side, number in numbers.items() if number} | on_pages
    if difference.level:
        case = [f"case {difference.L}"] if difference.L else []
        return ", ".join([*case, f"{difference.level} MW", *lines.values()])
    places = ", ".join(f"{lines[side]} of {side}" for side in sorted(lines))
    if difference.is_of_listing:
        return places if on_pages else places.replace("A, line", "A,")
    pages = ", ".join(f"{place} of {side}" for side, place in on_pages.items())
    return _labels(difference) + (f" ({pages})" if pages else "")


def _labels(difference: Difference) -> str:
    unit = "" if difference.K is None else f" K={difference.K:2d}"
    return f"L={difference.L:2d}{unit} M={difference.M:3d}"


def _shown(text: str) -> str:
    return printable(text) or "(lost)"


def _value_lines(difference: Difference, field: FieldDifference) -> Iterator[str]:
    """The two values in their own characters, with a caret under each that tells them apart."""
    is_record = not (difference.level or difference.is_of_listing)
    head = _labels(difference) if is_record else place_of(difference)
    head += f"  {field.field:2}" if field.field else ""
    names = ("right  ", "printed") if difference.level else ("A", "B")
    pages = _on_pages(difference) if is_record else {}
    order = f"breaks the {'descending' if field.field == 'CP' else 'ascending'} order"
    remarks = (
        order if field.a_breaks_order else "",
        order if field.b_breaks_order else "unreadable" if field.unreadable else field.apart,
    )
    for name, value, remark in zip(names, (field.pair.a, field.pair.b), remarks, strict=True):
        # Without its first reading, nothing would show why a value that agrees is listed.
        is_cleared = field.agrees and value.first_reading
        was = f"first read as {_shown(value.first_reading)}" if is_cleared else ""
        yield "  ".join(
            filter(None, [head, name, _shown(value.text), was, remark, pages.get(name)])
        )
        head = " " * len(head)
    if carets := _carets(field):
        yield f"{head}  {'':{len(names[1])}}  {carets}"


def _carets(field: FieldDifference) -> str:
    a, b = field.a_text, field.b_text
    if not (a and b):
        return ""
    is_spelt_alike = len(field.a) == len(field.b) == len("".join(b.split()))
    if is_spelt_alike and field.a != field.b and not b[0].isdigit():
        # B may have blanks and look-alikes, and those are not what differs.
        differs = map(str.__ne__, field.a, field.b)
        return "".join("^" if not c.isspace() and next(differs) else " " for c in b).rstrip()
    if ("E" in a.upper()) != ("E" in b.upper()):
        return ""  # They are spelt in two ways, so their columns do not line up.
    return "".join(" " if x == y else "^" for x, y in zip_longest(a, b)).rstrip()
