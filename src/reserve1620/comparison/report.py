"""The result of a comparison, and its report as text, as JSON and as a notebook's table."""

import json
from collections.abc import Iterator
from itertools import zip_longest

from reserve1620.comparison.differences import Difference, FieldDifference, Matching
from reserve1620.comparison.source import Side
from reserve1620.errors import counted
from reserve1620.notebook import html_table
from reserve1620.text import printable


class Comparison:
    """What `diff` found. `str(comparison)` is the report that the command prints.

    `differences`, `lookalikes` and `known` are lists of `Difference`; the known ones are those
    that the errata list. `compared` counts the records, or the numbers of a listing, and
    `identical` counts those that are in none of the lists.
    """

    def __init__(
        self, a: Side, b: Side, matching: Matching, known: list[Difference], rest: list[Difference]
    ) -> None:
        self.a, self.b, self.matching, self.known = a, b, matching, known
        self.differences = [item for item in rest if item.kind != "lookalike"]
        self.lookalikes = [item for item in rest if item.kind == "lookalike"]
        self.compared = matching.compared
        self.identical = matching.compared - len(matching.differences)

    @property
    def agrees(self) -> bool:
        """Whether there is no difference, but for look-alikes and known slips."""
        return not self.differences

    @property
    def summary(self) -> str:
        """One line of counts."""
        parts = [f"{counted(self.compared, self.matching.noun)}: {self.identical:,} identical"]
        if self.lookalikes:
            parts.append(counted(len(self.lookalikes), "look-alike"))
        if self.known:
            parts.append(counted(len(self.known), "known slip"))
        noun = "other difference" if self.known else "difference"
        return ", ".join([*parts, counted(len(self.differences), noun)])

    def __repr__(self) -> str:
        return f"<{self.summary}>"

    def __str__(self) -> str:
        lines = [f"A: {self.a.name}", f"B: {self.b.name}", ""] if self.differences else []
        lines += [*difference_lines(self.differences), self.summary]
        options = zip(("--a-lines", "--lines"), self.matching.paired_lines, strict=True)
        hint = " ".join(f"{option} {chosen}" for option, chosen in options if chosen)
        if hint and any(difference.block for difference in self.differences):
            lines.append(f"To leave out the blocks with no partner, add {hint}")
        return "\n".join(lines)

    def json(self) -> str:
        """The report that `--format json` gives."""
        content: dict[str, object] = {
            f"{self.matching.noun}s": self.compared,
            "identical": self.identical,
        }
        lists = {
            "differences": self.differences,
            "known": self.known,
            "lookalikes": self.lookalikes,
        }
        if self.matching.noun == "number":
            del lists["known"]
        content |= {name: list(map(_json_item, found)) for name, found in lists.items()}
        return json.dumps(content, indent=1)

    def _repr_html_(self) -> str:
        rows = [
            (_place(difference), difference.kind, field.field, field.a_text, field.b_text)
            for difference in self.differences
            for field in difference.fields
        ]
        headings = "place", "kind", "field", f"A: {self.a.name}", f"B: {self.b.name}"
        return html_table(self.summary, headings, list(zip(*rows, strict=True)) or [()] * 5)


def difference_lines(differences: list[Difference]) -> Iterator[str]:
    """The lines of the report that show these differences."""
    for run in _runs(differences):
        first, last = run[0], run[-1]
        side = "A" if first.kind == "missing" else "B"
        fate = "missing from B" if first.kind == "missing" else "extra in B"
        count = counted(len(run), "number" if first.M is None else "row")
        texts = (
            f"{field.field}={_shown(field.a_text or field.b_text)}".removeprefix("=")
            for difference in run
            for field in difference.fields
        )
        if first.kind == "erratum-not-found":
            yield f"{_place(first)}  the errata list a difference here that does not occur"
        elif first.kind == "changed":
            for field in first.fields:
                head = f"{_place(first)}  {field.field:2}" if field.field else _place(first)
                yield from _value_lines(head, field)
        elif first.block and len(first.block) > 1:
            yield f"lines {first.block[0]}-{first.block[-1]} of {side}  {fate}: {count}"
        elif first.block and first.M is not None:
            yield f"line {first.block[0]} of {side}  {fate}: {'  '.join(texts)}"
        elif first.M is None or first is last:
            yield f"{_place(first)}  {fate}: {'  '.join(texts)}"
        else:
            yield f"{_place(first)} to {last.M}  {fate}: {count}"


def _runs(differences: list[Difference]) -> list[list[Difference]]:
    """What has no partner goes together by its block, its line of a listing, or its run of rows."""

    def goes_on(last: Difference, then: Difference) -> bool:
        if then.kind not in ("missing", "extra") or (last.kind, last.block) != (
            then.kind,
            then.block,
        ):
            return False
        if last.M is None:
            return bool(then.block) or _place(last) == _place(then)
        return bool(then.block) or (last.L, last.K, last.M + 1) == (then.L, then.K, then.M)

    runs: list[list[Difference]] = []
    for difference in differences:
        if runs and goes_on(runs[-1][-1], difference):
            runs[-1].append(difference)
        else:
            runs.append([difference])
    return runs


def _place(difference: Difference) -> str:
    if difference.M is None:
        lines = zip((difference.a_line, difference.b_line), "AB", strict=True)
        return "line " + ", ".join(f"{line} of {side}" for line, side in lines if line)
    unit = "" if difference.K is None else f" K={difference.K:2d}"
    return f"L={difference.L:2d}{unit} M={difference.M:3d}"


def _shown(text: str) -> str:
    return printable(text) or "(lost)"


def _value_lines(head: str, field: FieldDifference) -> Iterator[str]:
    """The two values in their own characters, with a caret under each that tells them apart."""
    order = f"  breaks the {'descending' if field.field == 'CP' else 'ascending'} order"
    remark = order if field.b_breaks_order else "  unreadable" if field.unreadable else ""
    yield f"{head}  A  {_shown(field.a_text)}{order if field.a_breaks_order else ''}"
    yield f"{'':{len(head)}}  B  {_shown(field.b_text)}{remark}"
    if carets := _carets(field):
        yield f"{'':{len(head)}}     {carets}"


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


def _json_item(difference: Difference) -> dict[str, object]:
    def values(field: FieldDifference) -> dict[str, object]:
        return {name: getattr(field, name) or None for name in ("a", "b", "a_text", "b_text")}

    def named(item: Difference | FieldDifference, names: str) -> dict[str, object]:
        return {name: getattr(item, name) for name in names.split()}

    if difference.M is None:
        place = named(difference, "kind a_line b_line")
        return place | values(difference.fields[0]) | named(difference, "unreadable")
    fields = [
        named(field, "field") | values(field) | named(field, "a_breaks_order b_breaks_order")
        for field in difference.fields
    ]
    return named(difference, "kind L K M a_line b_line breaks_order unreadable") | {
        "fields": fields
    }
