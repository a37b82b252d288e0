"""The units in a fleet's spreadsheet."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from reserve1620.errors import InputError, Notify
from reserve1620.machine.number import plain
from reserve1620.reading.cell_numbers import (
    IN_MW,
    NumberReader,
    is_missing,
    readings,
    split_unit,
)
from reserve1620.reading.sheet import Choices, Row, Sheet
from reserve1620.spreadsheets import headings
from reserve1620.text import printable

_HEADER_WITHIN = 50
_RATE_ROLES = ("rate", "availability", "mttf")
_IN_SERVICE = (
    r"1( 0+)?|y|yes|true|t|x|on|in|op|ja|in ?service|operating|operational|online|active"
    r"|available|existing"
)
_OUT_OF_SERVICE = (
    r"0( 0+)?|n|no|false|f|off|out|re|os|nein|(out of|not in) service|retired|offline"
    r"|inactive|planned|unavailable|mothballed|decommissioned|closed"
)


class SheetUnit(NamedTuple):
    """One row's units. Either the rate or both mean times are set."""

    row: int
    name: str
    units: Decimal
    capacity: Decimal
    rate: Decimal | None
    mttf: Decimal | None
    mttr: Decimal | None


def find_header(sheet: Sheet, choices: Choices) -> int | None:
    """The place of the row that names the most of a fleet's columns. Titles may come before it."""

    def score(row: Row) -> int:
        if len(row.cells) < 2 and choices.blank_rate is None:
            return 0
        numbered = [int(name) - 1 for name in choices.columns.values() if name.isdecimal()]
        if numbered and all(0 <= n < len(row.cells) and readings(row.cells[n]) for n in numbered):
            return 0  # a unit, whatever its name suggests
        given = {role: name for role, name in choices.columns.items() if not name.isdigit()}
        found = [
            headings.named(row, given[role]) if role in given else headings.best(row, role)
            for role in ("capacity", *_RATE_ROLES, "mttr", "name", "count")
        ]
        return len({columns[0] for columns in found if columns}) + any(found[:5]) * 10

    scores = [score(row) for row in sheet.rows[:_HEADER_WITHIN]]
    return scores.index(max(scores)) if any(scores) else None


def is_fleet(sheet: Sheet) -> bool:
    """Whether a header names a capacity and an outage rate, or what gives one."""
    place = find_header(sheet, Choices())
    header = Row(0, []) if place is None else sheet.rows[place]
    return bool(headings.best(header, "capacity")) and any(
        headings.best(header, r) for r in _RATE_ROLES
    )


def read_fleet(sheet: Sheet, choices: Choices, note: Notify) -> list[SheetUnit]:
    """The units in service. The notes say which columns were taken, and which rows left out."""
    if not sheet.rows:
        raise InputError("the file is empty", where=sheet.source)
    place = find_header(sheet, choices)
    if place is None and any(map(readings, sheet.rows[0].cells)):  # No header: row 1 is a unit.
        width = len(sheet.rows[0].cells)
        header, rows = Row(1, [f"column {n + 1}" for n in range(width)]), sheet.rows
    else:
        header, *rows = sheet.rows[place or 0 :]
    units = list(_FleetReader(sheet, header, rows, choices, note).units())
    if not units:
        raise InputError("there is no unit in service here", where=sheet.source)
    return units


class _FleetReader:
    def __init__(
        self, sheet: Sheet, header: Row, rows: Sequence[Row], choices: Choices, note: Notify
    ) -> None:
        if rows and (joined := headings.with_units(header, rows[0])):
            header, rows = joined, rows[1:]
        self.sheet, self.header, self.choices, self.note = sheet, header, choices, note
        self.rows = [row for row in rows if row.cells != header.cells]
        self.columns = self._find_columns()
        numeric = [
            column for role, column in self.columns.items() if role not in ("name", "status")
        ]
        cells = [row.cell(column) for row in rows for column in numeric]
        self.numbers = NumberReader(cells, sheet.delimiter, choices.decimal)
        self.is_of_all = "count" in self.columns and "total" in headings.words(
            self._heading("capacity")
        )
        taken = ", ".join(
            f'{role} from "{printable(self._heading(role))}"' for role in self.columns
        )
        note(
            f"{sheet.source}: took {taken}"
            + "; the capacity is shared by a row's units" * self.is_of_all
        )

    def _find_columns(self) -> dict[str, int]:
        def find(role: str) -> int | None:
            return headings.column(self.sheet, self.header, role, self.choices)

        found = {role: find(role) for role in ("name", "count", "capacity", "status")}
        if found["capacity"] is None:
            fix = "give --capacity-column its name or number"
            raise self.sheet.error(self.header, "no column is the capacity", fix)
        # The rate wins over an availability, and both over mean times, unless an option says.
        named = [role for role in _RATE_ROLES if self.choices.columns.get(role, "none") != "none"]
        source = next((role for role in named or _RATE_ROLES if find(role) is not None), None)
        if source == "mttf" and find("mttr") is not None:
            found |= {"mttf": find("mttf"), "mttr": find("mttr")}
        elif source in ("rate", "availability"):
            found[source] = find(source)
        elif self.choices.blank_rate is None:
            problem = "no column gives an outage rate, an availability or both mean times"
            raise self.sheet.error(
                self.header, problem, "name it with --rate-column, or give --blank-rate"
            )
        if "count" not in self.choices.columns:
            found["count"] = self._checked_count(found["count"])
        if found["name"] in (found["count"], found["capacity"]):
            found["name"] = None
        return {role: column for role, column in found.items() if column is not None}

    def _checked_count(self, column: int | None) -> int | None:
        """ "Units" may hold names, and "Number" may be a count or only a label."""
        if column is not None:
            return column if any(readings(row.cell(column)) for row in self.rows) else None
        for index, heading in enumerate(self.header.cells):
            values = [int(cell) for row in self.rows if (cell := row.cell(index)[:9]).isdecimal()]
            if headings.words(heading) in ("number", "num", "n") and any(
                a >= b for a, b in pairwise(values)
            ):
                fix = f'say which: --count-column "{heading}", or --count-column none'
                raise self.sheet.error(
                    self.header, f'"{heading}" may count units or may label them', fix
                )
        return None

    def _heading(self, role: str) -> str:
        return self.header.cell(self.columns.get(role))

    def _cell(self, row: Row, role: str) -> str:
        cell = row.cell(self.columns.get(role))
        return "" if role != "name" and is_missing(cell) else cell

    def _number(self, row: Row, role: str) -> Decimal:
        try:
            value = self.numbers.value(self._cell(row, role))
        except InputError as error:
            raise self.sheet.error(row, error.problem, error.fix, self._heading(role)) from None
        if value < 0:
            raise self.sheet.error(
                row, f"{plain(value)} is negative", "correct it", self._heading(role)
            )
        return value

    def units(self) -> Iterator[SheetUnit]:
        total = Decimal(0)
        for row in self.rows:
            reason = self._why_not_a_unit(row, total)
            if not reason:
                self.sheet.refuse_extra_cells(row, self.header)
                reason = "" if self._is_in_service(row) else "it is not in service"
            if not reason:
                count, capacity = self._count_and_capacity(row)
                reason = "" if count and capacity else "it has 0 MW"
            if reason:
                label = printable(self._cell(row, "name") or next(filter(None, row.cells)), 40)
                self.note(
                    f'{self.sheet.source}: row {row.number} ("{label}") is left out: {reason}'
                )
                continue
            total += count * capacity
            yield SheetUnit(
                row.number, self._cell(row, "name"), count, capacity, *self._rate_or_times(row)
            )

    def _why_not_a_unit(self, row: Row, total_so_far: Decimal) -> str:
        has_rate = any(self._cell(row, role) for role in _RATE_ROLES)
        capacities = readings(self._cell(row, "capacity")).values()
        labels = [cell for cell in row.cells if cell and not readings(cell)][:1]
        if any(headings.is_total(label, loosely=not has_rate) for label in labels):
            return "it is a total"
        if not has_rate and not labels and "name" in self.columns and total_so_far in capacities:
            return "it is a total"
        is_all_text = not any(map(readings, row.cells))
        is_remark = row.cells[0].startswith("#") or (
            not has_rate and len(labels[0] if labels else "") > 20
        )
        return (
            "it is only text"
            if (is_all_text and (is_remark or not self._cell(row, "capacity")))
            else ""
        )

    def _is_in_service(self, row: Row) -> bool:
        flag = headings.words(row.cell(self.columns.get("status")))
        if "status" not in self.columns or re.fullmatch(_IN_SERVICE, flag):
            return True
        if re.fullmatch(_OUT_OF_SERVICE, flag):
            return False
        shown = printable(row.cell(self.columns["status"]))
        problem = f'"{shown}" does not say if the unit is in service'
        fix = "make it 1 or 0, or take every row with --status-column none"
        raise self.sheet.error(row, problem, fix, self._heading("status"))

    def _count_and_capacity(self, row: Row) -> tuple[Decimal, Decimal]:
        count = self._number(row, "count") if "count" in self.columns else Decimal(1)
        if count != count.to_integral_value():
            fix = "give a whole number, or --count-column none"
            raise self.sheet.error(
                row, f"{plain(count)} is not a count", fix, self._heading("count")
            )
        scale = IN_MW.get(
            split_unit(self._cell(row, "capacity"))[1], headings.to_mw(self._heading("capacity"))
        )
        capacity = self._number(row, "capacity") * scale
        return count, capacity / count if self.is_of_all and count else capacity

    def _rate_or_times(self, row: Row) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
        role = next((role for role in _RATE_ROLES if role in self.columns), "rate")
        if not self._cell(row, role):
            if self.choices.blank_rate is not None:
                return self.choices.blank_rate, None, None
            fix = "fill it in, or give such units a rate with --blank-rate (0 if they never fail)"
            raise self.sheet.error(row, "the outage rate is blank", fix, self._heading(role))
        if role == "mttf":
            mttf, mttr = (
                self._number(row, r) * headings.to_hours(self._heading(r)) for r in ("mttf", "mttr")
            )
            if not mttf:
                raise self.sheet.error(
                    row, "the mean time to failure is 0", "correct it", self._heading(role)
                )
            return (None, mttf, mttr) if mttr else (Decimal(0), None, None)
        value, heading = self._number(row, role), self._heading(role)
        is_per_cent = (
            self.choices.percent or headings.is_per_cent(heading) or "%" in self._cell(row, role)
        )
        fraction = value.scaleb(-2) if is_per_cent else value
        if fraction > 1:
            limit = "100%" if is_per_cent else "1, and is not marked as per cent"
            problem = f"{plain(value)} is above {limit}"
            fix = (
                "correct it"
                if is_per_cent
                else "if the column is in per cent, say so with --percent"
            )
            raise self.sheet.error(row, problem, fix, heading)
        return fraction if role == "rate" else 1 - fraction, None, None
