"""The units in a fleet's spreadsheet. Each row is used, left out for a named reason, or refused."""

import re
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from reserve1620.errors import InputError, Notify, counted
from reserve1620.machine.number import plain
from reserve1620.reading.cell_numbers import IN_MW, NumberReader, is_missing, readings, split_unit
from reserve1620.reading.cells import Broken, Row, Sheet
from reserve1620.reliability.numbers import HOURS_A_YEAR
from reserve1620.spreadsheets import fleet_doubts, headings, remarks
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import Columns, listed, row_numbers
from reserve1620.spreadsheets.fleet_columns import (
    RATE_ROLES,
    derated_columns,
    fleet_roles,
    under_header,
)
from reserve1620.text import printable

_IN_SERVICE = re.compile(
    r"1( 0+)?|y|yes|true|t|x|on|in|op|ja|in ?service|operating|operational|online|active"
    r"|available|existing|enabled"
)
_OUT_OF_SERVICE = re.compile(
    r"0( 0+)?|n|no|false|f|off|out|re|os|nein|(out of|not in) service|retired|offline"
    r"|inactive|planned|unavailable|mothballed|decommissioned|closed|disabled"
)
_COMMENTED = re.compile(r"#+ *+(?!\d|N/A|\S+[!?]$)")  # "#3" is a name, and "#REF!" an error.


class SheetUnit(NamedTuple):
    """One row's units. Either the rate or both mean times are set."""

    row: int
    name: str
    units: Decimal
    capacity: Decimal
    rate: Decimal | None
    mttf: Decimal | None = None
    mttr: Decimal | None = None
    derated: tuple[tuple[Decimal, Decimal], ...] = ()
    """The MW that are out, and the probability, of each derated state."""


def read_fleet(sheet: Sheet, choices: Choices, note: Notify) -> list[SheetUnit]:
    """The units in service. The notes say what was read, and what was left out or passed over."""
    return _FleetReader(under_header(sheet, choices, note), choices).units()


class _FleetReader:
    def __init__(self, table: Columns, choices: Choices) -> None:
        self.choices, self.roles = choices, fleet_roles(table, choices)
        self.derated = derated_columns(table, self.roles)
        self.rate_role = next((role for role in RATE_ROLES if role in self.roles), "rate")
        numeric = [c for role, c in self.roles.items() if role not in ("name", "status")]
        numeric += [column for pair in self.derated for column in pair]
        cells = [cell for column in numeric for cell in table.cells(column)]
        self.numbers = NumberReader(cells, table.sheet.delimiter, choices.decimal)
        table, filters = table.where(choices.where, "--where")
        self.table = table.with_stated_unit()
        if self.roles.get("status") in filters:
            del self.roles["status"]  # The user has said which of its values to keep.
        self.used = {*self.roles.values(), *numeric, *filters}
        self.is_of_all = "count" in self.roles and "total" in headings.words(
            self._heading("capacity")
        )

    def units(self) -> list[SheetUnit]:
        units: dict[int, SheetUnit] = {}
        left_out = defaultdict[str, list[Row]](list)
        total = subtotal = Decimal(0)
        for place, row in enumerate(self.table.rows):
            reason = self._why_not_a_unit(row, (total, subtotal))
            if not reason:
                self.table._replace(rows=[row]).refuse_extra_cells()
                reason = "" if self._is_in_service(row) else "not in service"
            if not reason:
                count, capacity = self._count_and_capacity(row)
                reason = "" if count and capacity else "of 0 MW"
            if reason:
                left_out[reason].append(row)
                subtotal = Decimal(0) if reason == "totals" else subtotal
                continue
            total, subtotal = total + count * capacity, subtotal + count * capacity
            unit = SheetUnit(
                row.number, self._cell(row, "name"), count, capacity, *self._rate_or_times(row)
            )
            units[place] = unit._replace(derated=self._derated_states(row, capacity))
        if not units:
            raise InputError("there is no unit in service here", where=self.table.sheet.source)
        self._give_account(list(units.values()), left_out)
        self._raise_doubts(units)
        return list(units.values())

    def _raise_doubts(self, units: dict[int, SheetUnit]) -> None:
        table = self.table._replace(rows=[self.table.rows[place] for place in units])
        fleet_doubts.refuse_versions(table, [unit.name for unit in units.values()], self.used)
        capacities = [unit.units * unit.capacity for unit in units.values()]
        fleet_doubts.warn_of_wind_and_solar(table, capacities)
        fleet_doubts.warn_of_retired_units(table, capacities, self.used)
        fleet_doubts.warn_of_headings(table, self.roles, self.choices)
        if any(unit.units > 1 for unit in units.values()):
            fleet_doubts.warn_of_station_capacity(table, self.roles["capacity"])

    def _give_account(self, units: list[SheetUnit], left_out: dict[str, list[Row]]) -> None:
        table = self.table
        taken = [f"{role} from {table.names([column])}" for role, column in self.roles.items()]
        if self.is_of_all:
            taken.append("a row's capacity as that of all its units")
        count = counted(int(sum(unit.units for unit in units)), "unit")
        capacity = sum((unit.units * unit.capacity for unit in units), Decimal(0))
        table.say(f"{count}, {fleet_doubts.in_mw(capacity)}; took {', '.join(taken)}")
        for size, _ in self.derated:
            meaning = (
                "left, not lost" if headings.is_what_is_left(table.name(size)) else "lost, not left"
            )
            table.say(f"in a derated state, the MW of {table.names([size])} are taken as {meaning}")
        for reason, rows in left_out.items():
            labels = listed((self._cell(row, "name") or row.filled[0] for row in rows), 6)
            table.say(f"left out {row_numbers(rows)} ({labels}): {reason}")
        if unused := [c for c in table.every if c not in self.used and any(table.cells(c))]:
            table.say(f"passed over {table.names(unused, 8)}")
        table.note_hidden_rows()

    def _heading(self, role: str) -> str:
        return self.table.header.cell(self.roles.get(role))

    def _cell(self, row: Row, role: str) -> str:
        cell = row.cell(self.roles.get(role))
        return "" if role != "name" and is_missing(cell) else cell

    def _number(self, row: Row, column: int) -> Decimal:
        try:
            value = self.numbers.value(row.cell(column))
        except InputError as error:
            raise self.table.error(row, error.problem, error.fix, column) from None
        if value < 0:
            raise self.table.error(row, f"{row.cell(column)} is negative", "correct it", column)
        return value

    def _why_not_a_unit(self, row: Row, sums_so_far: tuple[Decimal, Decimal]) -> str:
        if _COMMENTED.match(row.cell(0)) and any(map(readings, row.cells)):
            return "commented out with #"
        has_rate = bool(self._cell(row, self.rate_role))
        is_sum = any(
            mw and mw in sums_so_far for mw in readings(self._cell(row, "capacity")).values()
        )
        label = next((cell for cell in row.filled if not readings(cell)), "")
        if headings.is_total(label, loosely=not has_rate or (is_sum and sums_so_far[1] > 0)):
            return "totals"
        is_bare = not has_rate and not label and "name" in self.roles
        if is_sum and (is_bare or headings.is_the_whole(label) or self._says_total(row)):
            return "totals"
        if any(readings(cell) or isinstance(cell, Broken) for cell in row.cells):
            return ""
        is_unnamed = "name" in self.roles and not (
            self._cell(row, "name") or self._cell(row, "capacity")
        )
        if is_unnamed or (not has_rate and remarks.is_remark(row.filled[0])):
            return "titles or remarks"
        if not self._cell(row, "capacity") and not self._is_flagged_out(row):
            problem = f'"{printable(row.filled[0])}" has no numbers, so it cannot be read as a unit'
            raise self.table.error(
                row, problem, "fill the row in; if it is a title, start it with #"
            )
        return ""

    def _says_total(self, row: Row) -> bool:
        owners = headings.best(self.table.header, "owner")  # Total is a company, too.
        return any(headings.is_total(row.cell(c)) for c in self.table.every if c not in owners)

    def _is_flagged_out(self, row: Row) -> bool:
        return bool(_OUT_OF_SERVICE.fullmatch(headings.words(self._cell(row, "status"))))

    def _is_in_service(self, row: Row) -> bool:
        if "status" not in self.roles or _IN_SERVICE.fullmatch(
            headings.words(self._cell(row, "status"))
        ):
            return True
        if self._is_flagged_out(row):
            return False
        column = self.roles["status"]
        fix = f"list the values to keep, of {listed(self.table.cells(column))}: "
        fix += f'--where "{printable(self.table.name(column))}=A,B"'
        if not any(map(self._is_flagged_out, self.table.rows)):
            fix += "; if every row is in service, give --status-column none"
        problem = f'"{printable(row.cell(column))}" does not say if the unit is in service'
        raise self.table.error(row, problem, fix, column)

    def _count_and_capacity(self, row: Row) -> tuple[Decimal, Decimal]:
        count = self._number(row, self.roles["count"]) if "count" in self.roles else Decimal(1)
        if count != count.to_integral_value():
            fix = "give a whole number; if each row is one unit, give --count-column none"
            raise self.table.error(row, f"{plain(count)} is not a count", fix, self.roles["count"])
        capacity = self._in_mw(row, self.roles["capacity"])
        return count, capacity / count if self.is_of_all and count else capacity

    def _in_mw(self, row: Row, column: int) -> Decimal:
        scale = IN_MW.get(
            split_unit(row.cell(column))[1], headings.to_mw(self.table.measure(column))
        )
        return self._number(row, column) * scale

    def _rate_or_times(self, row: Row) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
        role = self.rate_role
        if not self._cell(row, role):
            if self.choices.blank_rate is not None:
                return self.choices.blank_rate, None, None
            fix = "fill it in, or give such units a rate with --blank-rate (0 if they never fail)"
            raise self.table.error(row, "the outage rate is blank", fix, self.roles[role])
        if role in ("rate", "availability"):
            fraction = self._fraction(row, self.roles[role])
            return fraction if role == "rate" else 1 - fraction, None, None
        up = self._mean_hours(row, role)
        down = self._mean_hours(row, "mttr" if "mttr" in self.roles else "repairs")
        if up == 0 or (down is None and up is not None):
            problem = "the mean time to failure is 0" if up == 0 else "the repair rate is 0"
            raise self.table.error(row, problem, "correct it", self.roles[role])
        return (None, up, down) if up and down else (Decimal(0), None, None)

    def _mean_hours(self, row: Row, role: str) -> Decimal | None:
        """From a mean time or a rate. None is for ever."""
        value, heading = self._number(row, self.roles[role]), self._heading(role)
        if role in ("mttf", "mttr"):
            return value * headings.to_hours(heading)
        return headings.to_hours(heading, unless_named=HOURS_A_YEAR) / value if value else None

    def _fraction(self, row: Row, column: int) -> Decimal:
        value, cell = self._number(row, column), row.cell(column)
        is_per_cent = (
            self.choices.percent or headings.is_per_cent(self.table.name(column)) or "%" in cell
        )
        fraction = value.scaleb(-2) if is_per_cent else value
        if fraction > 1 and is_per_cent:
            raise self.table.error(row, f"{cell} is above 100%", "correct it", column)
        if fraction > 1:
            fix = "if the column is in per cent, say so with --percent"
            if headings.is_in_hours(self.table.name(column)):
                fix = "give the share of the time, and not its length"
            elif headings.best(self.table.header, "mttr"):
                fix += "; if it is failures a year, name it with --failures-column"
            raise self.table.error(
                row, f"{cell} is above 1, and is not marked as per cent", fix, column
            )
        return fraction

    def _derated_states(self, row: Row, capacity: Decimal) -> tuple[tuple[Decimal, Decimal], ...]:
        states = []
        for size, chance in self.derated:
            if is_missing(row.cell(chance)) or not (probability := self._fraction(row, chance)):
                continue
            if headings.is_per_cent(self.table.name(size)) or "%" in row.cell(size):
                megawatts = capacity * self._number(row, size) / 100
            elif headings.is_relative(self.table.name(size)):
                megawatts = capacity * self._number(row, size)
            else:
                megawatts = self._in_mw(row, size)
            if megawatts > capacity:
                raise self.table.error(
                    row, f"the unit has only {plain(capacity)} MW", "correct it", size
                )
            out = (
                capacity - megawatts
                if headings.is_what_is_left(self.table.name(size))
                else megawatts
            )
            states += [(out, probability)] if out else []
        return tuple(states)
