"""The result of a comparison, and its report as text, JSON, HTML and a notebook's table."""

import json
from collections.abc import Sequence
from html import escape

from reserve1620.comparison.differences import Difference, FieldDifference, Matching
from reserve1620.comparison.errata import errata_text
from reserve1620.comparison.origin import Origin
from reserve1620.comparison.reports.html_report import html_report
from reserve1620.comparison.reports.text_report import (
    column_lines,
    difference_lines,
    place_of,
    side_lines,
)
from reserve1620.comparison.source import Side
from reserve1620.errors import counted
from reserve1620.notebook import html_table


class Comparison:
    """What `diff` or `verify` found. `str(comparison)` is the report that the command prints.

    `differences`, `lookalikes`, `known` and `misreadings` are lists of `Difference`. The last two
    are the slips and the misreadings that the errata list. `compared` counts the records, rows or
    numbers, and `identical` counts those that are in none of the lists.
    """

    # A comparison that an earlier release pickled lacks these two.
    origin = Origin()
    misreadings: Sequence[Difference] = ()

    def __init__(
        self,
        a: Side,
        b: Side,
        matching: Matching,
        known: list[Difference],
        rest: list[Difference],
        misreadings: Sequence[Difference] = (),
    ) -> None:
        self.a, self.b, self.matching = a, b, matching
        self.known, self.misreadings = known, misreadings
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
        if self.misreadings:
            parts.append(counted(len(self.misreadings), "known misreading"))
        noun = "other difference" if self.known or self.misreadings else "difference"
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
        lines += [*difference_lines(self.differences), *self.origin.warnings]
        if flags := self.origin.flags(only_loosening=True):
            lines.append(f"compared with {flags}")
        lines += [*self.matching.objections, self.summary]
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
            "misreadings": self.misreadings,
        }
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
            "version": self.origin.version,
            "command": self.origin.command,
            "options": dict(self.origin.options),
            "files": [file._asdict() for file in self.origin.files],
            "notes": self.origin.notes,
        }
        return json.dumps(content, indent=1)

    def html(self) -> str:
        """The report that `--format html` gives."""
        lists = self.differences, self.lookalikes, self.known, self.misreadings
        return html_report(self.summary, self._preface(), self.origin, (self.a, self.b), *lists)

    def errata(self) -> str:
        """The file that `--write-errata` writes. What the errata had already keeps its mark."""
        new = (item for item in self.differences if item.kind != "erratum-not-found")
        marked = (self.known, "slip"), (self.misreadings, "misreading"), (new, "")
        found = [(item, cause) for items, cause in marked for item in items]
        found.sort(key=lambda entry: entry[0].b_line or entry[0].after_line or 0)
        return errata_text(self.matching.noun, found)

    def _preface(self) -> list[str]:
        matching = self.matching
        columns = (column_lines if matching.noun == "row" else side_lines)(matching.columns)
        return [*matching.objections, *self.origin.warnings, *columns, *matching.caveats]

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

    pages = named(difference, "a_page a_page_line b_page b_page_line")
    if difference.is_of_listing:
        place = named(difference, "kind a_line b_line") | pages
        return place | values(difference.fields[0]) | named(difference, "unreadable reread")
    of_table = ("level", "apart") if difference.level else ("", "")
    of_field = f"a_breaks_order b_breaks_order reread {of_table[1]}"
    fields = [
        named(field, "field") | values(field) | named(field, of_field)
        for field in difference.fields
    ]
    keys = f"kind L K M {of_table[0]} a_line b_line breaks_order unreadable reread"
    return named(difference, keys) | pages | {"fields": fields}
