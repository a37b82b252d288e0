"""The units in a fleet's spreadsheet. Each row is used, left out for a named reason, or refused."""

import re
from collections import defaultdict
from decimal import Decimal
from itertools import takewhile

import numpy as np

from reserve1620.errors import InputError, counted
from reserve1620.reading.cells import Broken, Row, Sheet
from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR
from reserve1620.studies.spreadsheets import fleet_columns, headings
from reserve1620.studies.spreadsheets.cell_numbers import is_missing, readings, split_unit
from reserve1620.studies.spreadsheets.choices import Choices
from reserve1620.studies.spreadsheets.columns import Columns, listed, row_numbers
from reserve1620.studies.spreadsheets.fleet_doubts import doubt_the_count, raise_doubts
from reserve1620.studies.spreadsheets.receipt import Receipt
from reserve1620.studies.spreadsheets.units import SheetUnit, in_mw
from reserve1620.studies.spreadsheets.unused import show_divisions, show_rivals

_STATUSES = {
    True: "1, y, yes, true, t, x, on, in, op, ja, in service, inservice, operating, operational, "
    "online, active, available, existing, enabled",
    False: "0, n, no, false, f, off, out, re, os, nein, out of service, not in service, retired, "
    "offline, inactive, planned, unavailable, mothballed, decommissioned, closed, disabled",
}
_WHAT_IS_LEFT = "capacity, available, left, remaining, output"  # of a unit that is derated
_COMMENTED = re.compile(r"#+ *+(?!\d|N/A|\S+[!?]$)")  # "#3" is a name, and "#REF!" an error.
_LIKELY_REMARKS = "taken as remarks; if one is a unit, fill in its numbers"
_SENTENCE = 4  # No unit's name has so many words in lower case.


def read_fleet(sheet: Sheet, choices: Choices, receipt: Receipt) -> list[SheetUnit]:
    """The units in service. The receipt says what was read, and what could change their total."""
    whole = fleet_columns.under_header(sheet, choices, receipt)
    fleet = _FleetReader(whole)
    fleet.account()

    def total_from(column: int) -> float:
        return float(_FleetReader(whole.on_trial(capacity=whole.argument(column))).total)

    table, megawatts = fleet.table._replace(rows=fleet.rows), [u.megawatts for u in fleet.units]
    raise_doubts(table, fleet.units, fleet.roles, fleet.unused)
    show_rivals(table, "capacity", [fleet.roles["capacity"]], fleet.unused, total_from)
    show_divisions(table, "total", fleet.unused, np.array(megawatts, float))
    return fleet.units


def _blank_rates(table: Columns) -> dict[int, Decimal]:
    """By a row's number, the rate of the first `--blank-rate` whose condition the row meets."""
    rates: dict[int, Decimal] = {}
    for condition, rate in table.choices.blank_rates:
        failing = table.meeting(condition, "--blank-rate")[1] if condition else {}
        rates = {r.number: rate for n, r in enumerate(table.rows) if n not in failing} | rates
    return rates


def _in_service(status: str) -> bool | None:
    said = headings.words(re.sub(r"[.,]0+$", "", status))
    return next((flag for flag, terms in _STATUSES.items() if said in terms.split(", ")), None)


def _has_numbers(row: Row) -> bool:
    return any(readings(cell) or isinstance(cell, Broken) for cell in row.filled)


def _margin_labels(rows: list[Row]) -> set[str]:
    """What stands before a colon above the first unit or under the last: "Author", "Region"."""
    margins = (takewhile(lambda row: not _has_numbers(row), end) for end in (rows, rows[::-1]))
    return {row.filled[0].partition(":")[0] for margin in margins for row in margin}


class _FleetReader:
    def __init__(self, table: Columns) -> None:
        self.choices = table.choices
        self.roles, shown = fleet_columns.fleet_roles(table)
        self.derated = fleet_columns.derated_columns(table, self.roles)
        self.rate_role = next((r for r in fleet_columns.RATE_ROLES if r in self.roles), "rate")
        numeric = [c for role, c in self.roles.items() if role not in ("name", "status")]
        numeric += [column for pair in self.derated for column in pair]
        self.numbers = table.number_reader(numeric)
        self.multipliers = {column: table.multiplier(column) for column in numeric}
        self.blank_rates = _blank_rates(table)
        self.table = table.where(self.choices.where).with_stated_unit(self.roles["capacity"])
        if self.table.filters.get(self.roles.get("status", -1)):
            del self.roles["status"]  # The user has said which of its values to keep.
        used = {*self.roles.values(), *numeric, *self.table.filters}
        self.unused = [c for c in table.every if c not in used and any(self.table.cells(c))]
        self.margin_labels = _margin_labels(self.table.rows) | set(table.header.cells)
        self.capacity_of = self.choices.capacity_of or shown
        if not self.capacity_of and table.has(self.roles["capacity"], "total*, unit, each, size"):
            self.capacity_of = "all" if table.has(self.roles["capacity"], "total*") else "each"
        self.units: list[SheetUnit] = []
        self.rows: list[Row] = []  # one for each of the units
        self.left_out = defaultdict[str, list[Row]](list)
        self.total = self._read_rows()

    def _read_rows(self) -> Decimal:
        total = subtotal = Decimal(0)
        for row in self.table.rows:
            if reason := self._why_left_out(row, self._has_capacity(row, total, subtotal)):
                self.left_out[reason].append(row)
                subtotal = Decimal(0) if reason == "totals" else subtotal
            else:
                self.rows.append(row)
                self.units.append(unit := self._unit(row))
                total, subtotal = total + unit.megawatts, subtotal + unit.megawatts
        if not self.units:
            raise InputError("there is no unit in service here", where=self.table.sheet.source)
        return total

    def account(self) -> None:
        """Put on the receipt what was taken, and what was left out."""
        table, total = self.table, self.total
        taken = [f"{role} from {table.names([column])}" for role, column in self.roles.items()]
        if self.capacity_of == "all" and "count" in self.roles:
            taken.append("a row's capacity as that of all its units")
        at_rate = defaultdict[Decimal | None, Decimal](Decimal)
        for row, unit in zip(self.rows, self.units, strict=True):
            if not self._cell(row, self.rate_role):
                at_rate[unit.rate] += unit.megawatts
        taken += (f"a rate of {rate:f} for {in_mw(mw)}" for rate, mw in at_rate.items())
        count = counted(int(sum(unit.units for unit in self.units)), "unit")
        table.receipt.taken = f"{count}, {in_mw(total)}; took {', '.join(taken)}"
        table.receipt.figure = float(total)
        is_summed = any(self._has_capacity(row, total) for row in self.left_out.get("totals", []))
        if not (self.capacity_of or is_summed):
            doubt_the_count(table, self.units, self.roles["capacity"])
        for size, _ in self.derated:
            meaning = "left, not lost" if table.has(size, _WHAT_IS_LEFT) else "lost, not left"
            table.say(f"in a derated state, the MW of {table.names([size])} are taken as {meaning}")
        for reason, rows in self.left_out.items():
            tell = table.warn if reason == _LIKELY_REMARKS else table.say
            tell(f"left out {row_numbers(rows)} ({listed(map(self._label, rows))}): {reason}")
        table.note_passed_over(self.unused)
        table.note_unseen_rows()

    def _cell(self, row: Row, role: str) -> str:
        # A merged cell lends its kind or its rate to each row, but not its name or its MW.
        cell = (row.own if role in ("name", "capacity") else row).cell(self.roles.get(role))
        return "" if role != "name" and is_missing(cell) else cell

    def _label(self, row: Row) -> str:
        return self._cell(row, "name") or row.filled[0]

    def _number(self, row: Row, column: int) -> Decimal:
        if (value := self.table.number(row, column, self.numbers)) < 0:
            raise self.table.error(row, f"{row.cell(column)} is negative", column=column)
        return value * self.multipliers[column]

    def _has_capacity(self, row: Row, *megawatts: Decimal) -> bool:
        return any(mw and mw in megawatts for mw in readings(self._cell(row, "capacity")).values())

    def _why_left_out(self, row: Row, is_sum_of_those_above: bool) -> str:
        """The reason, or nothing if the row is a unit."""
        table, status = self.table, _in_service(self._cell(row, "status"))
        has_numbers = _has_numbers(row)
        if has_numbers and _COMMENTED.match(row.cell(0)):
            return "commented out with #"
        if self._is_total(row, is_sum_of_those_above):
            return "totals"
        label, colon, _ = row.filled[0].partition(":")
        is_unnamed = "name" in self.roles and not self._cell(row, "name")
        if not has_numbers and (is_unnamed or headings.is_comment(row.filled[0], _SENTENCE)):
            return "titles or remarks"
        if not has_numbers and colon and label in self.margin_labels:
            return _LIKELY_REMARKS
        table.refuse_extra_cells([row])
        if status is False:
            return "not in service"
        if not self._cell(row, "capacity"):
            if self.choices.skip_blanks:
                return "the capacity is blank"
            lack = "a blank capacity" if has_numbers else "no numbers"
            lack += (
                " of its own, under a merged cell" if self.roles["capacity"] in row.merged else ""
            )
            fix = f"fill it in, or {table.leaving_out([row])}, or all such rows with --skip-blanks"
            raise table.error(row, f"{listed([self._label(row)])} has {lack}", fix)
        column = self.roles.get("status")
        if status is None and column is not None and column not in table.filters:
            flags = {cell: _in_service(cell) for cell in table.cells(column)}
            fix = table.keeping(column, [cell for cell, flag in flags.items() if flag])
            if False not in flags.values():
                fix += "; if every row is in service, give --status-column none"
            problem = f"{listed([row.cell(column)])} does not say if the unit is in service"
            raise table.error(row, problem, fix, column)
        return "" if all(self._count_and_capacity(row)) else "of 0 MW"

    def _is_total(self, row: Row, is_sum: bool) -> bool:
        """A label such as "Total Oil" marks a total only if the numbers bear it out."""
        label = next((cell for cell in row.filled if not readings(cell)), "")
        has_rate = bool(self._cell(row, self.rate_role))
        others = (row.cell(c) for c in self.table.every if not self.table.has(c, "owner, company"))
        if is_sum and any(headings.is_a("plain total", cell) for cell in others):
            return True
        if is_sum and not label:
            return not has_rate and "name" in self.roles
        return headings.is_a("total" if is_sum or not has_rate else "plain total", label)

    def _unit(self, row: Row) -> SheetUnit:
        count, capacity = self._count_and_capacity(row)
        unit = SheetUnit(row.number, self._cell(row, "name"), count, capacity, *self._outages(row))
        states = (self._derated_state(row, capacity, *columns) for columns in self.derated)
        return unit._replace(derated=tuple(filter(all, states)))

    def _count_and_capacity(self, row: Row) -> tuple[Decimal, Decimal]:
        capacity, column = self._in_mw(row, self.roles["capacity"]), self.roles.get("count")
        if column is None or (self.capacity_of == "all" and not self._cell(row, "count")):
            return Decimal(1), capacity
        count = self._number(row, column)
        if count != count.to_integral_value():
            fix = "give a whole number; if each row is one unit, give --count-column none"
            raise self.table.error(row, f"{row.cell(column)} is not a count", fix, column)
        return count, capacity / count if self.capacity_of == "all" and count else capacity

    def _in_mw(self, row: Row, column: int) -> Decimal:
        return self._number(row, column) * self.table.to_mw(column, row.cell(column))

    def _outages(self, row: Row) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
        """The outage rate, or else the mean times to failure and to repair."""
        role = self.rate_role
        if not self._cell(row, role):
            if row.number in self.blank_rates:
                return self.blank_rates[row.number], None, None
            fix = "fill it in, or give such units a rate with --blank-rate Q (0 if they never fail)"
            raise self.table.error(row, "the outage rate is blank", fix, self.roles.get(role))
        if role in ("rate", "availability"):
            fraction = self._fraction(row, self.roles[role])
            return fraction if role == "rate" else 1 - fraction, None, None
        up = self._mean_hours(row, role)
        down = self._mean_hours(row, "mttr" if "mttr" in self.roles else "repairs")
        if up == 0 or (down is None and up is not None):
            problem = "the mean time to failure is 0" if up == 0 else "the repair rate is 0"
            raise self.table.error(row, problem)
        return (None, up, down) if up and down else (Decimal(0), None, None)

    def _mean_hours(self, row: Row, role: str) -> Decimal | None:
        """From a mean time or a rate. None is for ever."""
        value, heading = self._number(row, self.roles[role]), self.table.name(self.roles[role])
        if role in ("mttf", "mttr"):
            return value * headings.to_hours(split_unit(self._cell(row, role))[1] or heading)
        return headings.to_hours(heading, unless_named=HOURS_A_YEAR) / value if value else None

    def _fraction(self, row: Row, column: int) -> Decimal:
        table, value, cell = self.table, self._number(row, column), row.cell(column)
        if self.choices.percent or table.has(column, headings.PER_CENT) or "%" in cell:
            if value > 100:
                raise table.error(row, f"{cell} is above 100%", column=column)
            return value.scaleb(-2)
        if value > 1:
            fix = "if the column is in per cent, say so with --percent"
            if table.has(column, headings.HOURS):
                fix = "give the share of the time, and not its length"
            elif table.best("mttr"):
                fix += f"; if it is failures a year, give {table.option('failures', column)}"
            raise table.error(row, f"{cell} is above 1, and is not marked as per cent", fix, column)
        return value

    def _derated_state(
        self, row: Row, capacity: Decimal, size: int, chance: int
    ) -> tuple[Decimal, Decimal]:
        """The MW that are out, and the probability. If either is 0 the unit has no such state."""
        if is_missing(row.cell(chance)) or not (probability := self._fraction(row, chance)):
            return Decimal(0), Decimal(0)
        is_per_cent = self.table.has(size, headings.PER_CENT) or "%" in row.cell(size)
        megawatts = self._in_mw(row, size)
        if is_per_cent or self.table.is_a("share", size):
            megawatts = capacity * self._number(row, size) / (100 if is_per_cent else 1)
        is_left = self.table.has(size, _WHAT_IS_LEFT)
        return capacity - megawatts if is_left else megawatts, probability
