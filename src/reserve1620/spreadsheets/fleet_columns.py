"""Which columns of a fleet's spreadsheet are read, and for what."""

import re
from decimal import Decimal
from itertools import pairwise

from reserve1620.errors import InputError, Notify
from reserve1620.reading.cell_numbers import readings
from reserve1620.reading.cells import Row, Sheet
from reserve1620.spreadsheets import headings
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import HEADER_WITHIN, Columns

RATE_ROLES = ("rate", "availability", "mttf", "failures")
"""What can give the outage rate, from the best to the weakest."""
_REPAIR_ROLES = ("mttr", "repairs")
_USUAL_COUNT = 20


def _header_place(sheet: Sheet, choices: Choices) -> int | None:
    """The place of the row that names the most of a fleet's columns. Titles may come before it."""

    def score(row: Row) -> int:
        if len(row.filled) < 2 and choices.blank_rate is None:
            return 0
        numbered = [int(name) - 1 for name in choices.columns.values() if name.isdecimal()]
        if numbered and all(0 <= n < len(row.cells) and readings(row.cells[n]) for n in numbered):
            return 0  # a unit, whatever its name suggests
        given = choices.columns
        found = [
            (headings.named(row, given[role]) if role in given else []) or headings.best(row, role)
            for role in ("capacity", *RATE_ROLES, "mttr", "name", "count")
        ]
        return len({columns[0] for columns in found if columns}) + (10 if any(found[:6]) else 0)

    scores = [score(row) for row in sheet.rows[:HEADER_WITHIN]]
    return scores.index(max(scores)) if any(scores) else None


def _is_fleet_header(row: Row) -> bool:
    return bool(headings.best(row, "capacity")) and any(headings.best(row, r) for r in RATE_ROLES)


def is_fleet(sheet: Sheet) -> bool:
    """Whether a header names a capacity and an outage rate, or what gives one."""
    place = _header_place(sheet, Choices())
    return place is not None and _is_fleet_header(sheet.rows[place])


def under_header(sheet: Sheet, choices: Choices, note: Notify) -> Columns:
    if not sheet.rows:
        raise InputError("the file is empty", where=sheet.source)
    down_the_side = Row(1, [row.cell(0) for row in sheet.rows[:HEADER_WITHIN]])
    if not choices.columns and not is_fleet(sheet) and _is_fleet_header(down_the_side):
        problem = "this table is sideways: its headings run down the first column"
        raise InputError(
            problem, where=sheet.source, fix="transpose it, so that each unit is a row"
        )
    place = _header_place(sheet, choices)
    if place is None and any(map(readings, sheet.rows[0].cells)):  # No header: row 1 is a unit.
        return Columns(sheet, Row(1, [""] * len(sheet.rows[0].cells)), sheet.rows, note)
    header, *rows = sheet.rows[place or 0 :]
    if rows and (joined := headings.with_units(header, rows[0])):
        header, rows = joined, rows[1:]
    table = Columns(sheet, header, [row for row in rows if row.filled != header.filled], note)
    for row in sheet.rows[: place or 0]:
        if sum(bool(readings(cell)) for cell in row.cells) > 1 and len(row.filled) > 2:
            table.warn(f"row {row.number} has numbers, but is above the header and is left out")
    return table.with_unit_of(sheet.rows[: place or 0])


def fleet_roles(table: Columns, choices: Choices) -> dict[str, int]:
    """The column of each role that the fleet has."""
    named = {
        role: None if name == "none" else table.named(name, f"--{role}-column")
        for role, name in choices.columns.items()
    }

    def find(role: str, count: int | None = None) -> int | None:
        if role in named:
            return named[role]
        found = [c for c in headings.best(table.header, role) if c not in named.values()]
        if role in ("capacity", "count"):
            found = [column for column in found if column in _numeric(table)] or found
        if role == "capacity" and count is not None:
            found = _of_one_unit(table, found, count)
        if len(found) > 1 and role != "name":
            problem = f"{table.names(found)} are equally good for the {role}"
            raise table.error(table.header, problem, table.which_of(found, f"--{role}-column"))
        return found[0] if found else None

    count = find("count") if "count" in named else _checked_count(table, find("count"))
    roles = {"name": find("name"), "count": count, "capacity": find("capacity", count)}
    if roles["capacity"] is None:
        names = table.names(_numeric(table) or table.every, 60)
        fix = f"give --capacity-column one of these: {names}"
        raise table.error(table.header, "no column is the capacity", fix)
    if roles["name"] in (count, roles["capacity"]):
        roles["name"] = None
    roles["status"] = find("status")
    for role in [role for role in RATE_ROLES if named.get(role) is not None] or RATE_ROLES:
        if (column := find(role)) is None:
            continue
        if role in ("rate", "availability"):
            roles[role] = column
            break
        by_option = sorted(_REPAIR_ROLES, key=lambda other: named.get(other) is None)
        if repair := next((other for other in by_option if find(other) is not None), None):
            roles |= {role: column, repair: find(repair)}
            break
    found = {role: column for role, column in roles.items() if column is not None}
    if not any(role in found for role in RATE_ROLES):
        _refuse_missed_rate(table, choices, [c for c in _numeric(table) if c not in found.values()])
    return found


def _values(table: Columns, column: int) -> list[Decimal | None]:
    return [min(readings(cell).values(), default=None) for cell in table.cells(column)]


def _numeric(table: Columns) -> list[int]:
    return [column for column in table.every if any(map(readings, table.cells(column)))]


def _of_one_unit(table: Columns, capacities: list[int], count: int) -> list[int]:
    """A column that in every row is the count times another gives way to that one."""

    def is_product(total: int, each: int) -> bool:
        rows = zip(*(_values(table, column) for column in (total, each, count)), strict=True)
        sound = [(a, b, n) for a, b, n in rows if a and b and n]
        return any(n > 1 for *_, n in sound) and all(abs(a - b * n) <= a / 100 for a, b, n in sound)

    others = [c for c in table.every if headings.suits(table.name(c), "capacity")]
    each = (next((b for b in others if b != a and is_product(a, b)), a) for a in capacities)
    return list(dict.fromkeys(each))


def _checked_count(table: Columns, column: int | None) -> int | None:
    """ "Units" may hold names, and "Number" may be a count or only a label."""
    if column is not None:
        values = [value for value in _values(table, column) if value is not None]
        may_label = headings.words(table.name(column)) in ("generators", "gens", "machines")
        is_numbering = may_label and len(values) > 1 and values == sorted(set(values))
        return column if values and not is_numbering else None
    for index, heading in enumerate(table.header.cells):
        if headings.words(heading) in ("number", "num", "n", "nos") or heading == "#":
            numbers = [int(cell[:9]) for cell in table.cells(index) if cell[:9].isdecimal()]
            problem = f'"{heading}" may count units or may label them'
            fix = f'say which: --count-column "{heading}", or --count-column none'
            if any(a >= b for a, b in pairwise(numbers)):
                raise table.error(table.header, problem, fix)
            if numbers and numbers[0] > 1 and numbers[-1] <= _USUAL_COUNT:
                table.warn(f"{problem}, and is taken as a label; {fix}")
    return None


def _refuse_missed_rate(table: Columns, choices: Choices, others: list[int]) -> None:
    """With no column of rates `--blank-rate` serves, unless it may override one that we missed."""
    doubtful = [
        column
        for column in others
        if re.search(r"outage|fail|avail|\bfor\b", headings.words(table.name(column)))
        or (
            not headings.is_kind(table.name(column), "other quantity")
            and all(0 <= (value or 0) <= 1 for value in _values(table, column))
            and any((value or 0) % 1 for value in _values(table, column))
        )
    ]
    if choices.blank_rate is not None and (not doubtful or "rate" in choices.columns):
        return
    fix = "give every unit one rate with --blank-rate Q"
    if others:
        fix = f"if one of {table.names(doubtful or others, 60)} does, name it with --rate-column, "
        fix += "--availability-column, --mttf-column or --failures-column; if none does, "
        fix += "give --rate-column none and one rate for all"
        fix += "" if doubtful else " with --blank-rate Q"
    problem = "no heading names an outage rate, an availability, or both failures and repairs"
    raise table.error(table.header, problem, fix)


def derated_columns(table: Columns, roles: dict[str, int]) -> list[tuple[int, int]]:
    """The columns of MW and of probability for each derated state."""
    sizes, chances = (
        [column for column in headings.best(table.header, role) if column not in roles.values()]
        for role in ("derated", "derated-rate")
    )
    if not (sizes or chances):
        return []
    is_equivalent = "rate" in roles and re.search(
        r"\b(w?efor|equiv)", headings.words(table.name(roles["rate"]))
    )
    if is_equivalent:
        table.say(f"passed over {table.names(sizes + chances)}: an equivalent rate includes them")
        return []
    if len(sizes) != len(chances):
        problem = "a derated state needs both its MW and its probability"
        table.warn(f"passed over {table.names(sizes + chances)}: {problem}")
        return []
    return list(zip(sizes, chances, strict=True))
