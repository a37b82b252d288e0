"""The result of a comparison, and its report as text, JSON, HTML and a notebook's table."""

import json
from html import escape

from reserve1620.comparison.differences import Difference, FieldDifference, Matching
from reserve1620.comparison.reports.html_report import html_report
from reserve1620.comparison.reports.text_report import column_lines, difference_lines, place_of
from reserve1620.comparison.source import Side
from reserve1620.errors import counted
from reserve1620.notebook import html_table


class Comparison:
    """What `diff` or `verify` found. `str(comparison)` is the report that the command prints.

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
        """Whether there is no difference, but for look-alikes and known slips, and no objection."""
        return not self.differences and not self.matching.objections

    @property
    def summary(self) -> str:
        """One line of counts."""
        if not self.compared and self.matching.objections:
            return "the table does not fit these units"
        parts = [f"{counted(self.compared, self.matching.noun)}: {self.identical:,} identical"]
        if self.lookalikes:
            parts.append(counted(len(self.lookalikes), "look-alike"))
        if self.known:
            parts.append(counted(len(self.known), "known slip"))
        noun = "other difference" if self.known else "difference"
        counts = ", ".join([*parts, counted(len(self.differences), noun)])
        failed = "not verified, for the reason above" if self.matching.objections else ""
        return "; ".join(filter(None, [counts, self.matching.extent, failed]))

    def __repr__(self) -> str:
        return f"<{self.summary}>"

    def __str__(self) -> str:
        if self.matching.noun == "row":
            lines = [f"{self.b.name}, against {self.a.name}", *column_lines(self.matching.columns)]
        else:
            lines = [f"A: {self.a.name}", f"B: {self.b.name}"] if self.differences else []
        lines += [*self.matching.caveats, *([""] if lines else [])]
        lines += [*difference_lines(self.differences), *self.matching.objections, self.summary]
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
        matching = self.matching
        content |= {
            "agrees": self.agrees,
            "summary": self.summary,
            "columns": [
                use._asdict() | {"checked": bool(use.quantity)} for use in matching.columns
            ],
            "caveats": matching.caveats,
            "objections": matching.objections,
        }
        return json.dumps(content, indent=1)

    def html(self) -> str:
        """The report that `--format html` gives."""
        lists = self.differences, self.lookalikes, self.known
        return html_report(self.summary, self._preface(), (self.a, self.b), *lists)

    def _preface(self) -> list[str]:
        matching = self.matching
        return [*column_lines(matching.columns), *matching.caveats, *matching.objections]

    def _repr_html_(self) -> str:
        rows = [
            (place_of(difference), difference.kind, field.field, field.a_text, field.b_text)
            for difference in self.differences
            for field in difference.fields
        ]
        headings = "place", "kind", "field", f"A: {self.a.name}", f"B: {self.b.name}"
        table = html_table(self.summary, headings, list(zip(*rows, strict=True)) or [()] * 5)
        return "".join(f"<div>{escape(line)}</div>" for line in self._preface()) + table


def _json_item(difference: Difference) -> dict[str, object]:
    def values(field: FieldDifference) -> dict[str, object]:
        names = "a", "b", "a_text", "b_text", "a_first_reading", "b_first_reading"
        return {name: getattr(field, name) or None for name in names}

    def named(item: Difference | FieldDifference, names: str) -> dict[str, object]:
        return {name: getattr(item, name) for name in names.split()}

    if difference.is_of_listing:
        place = named(difference, "kind a_line b_line")
        return place | values(difference.fields[0]) | named(difference, "unreadable reread")
    of_table = ("level", "apart") if difference.level else ("", "")
    of_field = f"a_breaks_order b_breaks_order reread {of_table[1]}"
    fields = [
        named(field, "field") | values(field) | named(field, of_field)
        for field in difference.fields
    ]
    keys = f"kind L K M {of_table[0]} a_line b_line breaks_order unreadable reread"
    return named(difference, keys) | {"fields": fields}
