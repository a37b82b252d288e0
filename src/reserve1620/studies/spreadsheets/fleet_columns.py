"""Which row of a fleet's spreadsheet is its header, and which columns are read for what."""

import re
from itertools import permutations
from typing import NamedTuple

import numpy as np

from reserve1620.errors import InputError
from reserve1620.reading.cells import Row, Sheet
from reserve1620.studies.spreadsheets import arithmetic, headings
from reserve1620.studies.spreadsheets.cell_numbers import readings
from reserve1620.studies.spreadsheets.choices import Choices
from reserve1620.studies.spreadsheets.columns import HEADER_WITHIN, Columns
from reserve1620.studies.spreadsheets.receipt import Receipt
from reserve1620.studies.spreadsheets.unused import rivals

RATE_ROLES = ("rate", "availability", "mttf", "failures")
"""What can give the outage rate, from the best to the weakest. The last two need repairs too."""
_REPAIR_ROLES = ("mttr", "repairs")
_COUNT_OR_LABEL = ("number", "num", "n", "no", "nos", "#", "generators", "gens", "machines")
_USUAL_COUNT = 20  # Larger numbers are more likely to label units than to count them.
_PER_TIME = re.compile(r"(?i)/ ?(a|y|yr|year|h|hr|hour|d|day)\b")


class _Product(NamedTuple):
    """Three columns that multiply out: the capacity of a row, that of each unit, and the count."""

    total: int
    each: int
    units: int


def _is_fleet_header(row: Row) -> bool:
    return bool(headings.best("capacity", row)) and any(headings.best(r, row) for r in RATE_ROLES)


def is_fleet(sheet: Sheet) -> bool:
    """Whether a header names a capacity and an outage rate, or what gives one."""
    return any(map(_is_fleet_header, sheet.rows[:HEADER_WITHIN]))


def _merit(row: Row, choices: Choices) -> tuple[bool, int]:
    """As a header: whether a row names a capacity or a rate, and how many columns it names."""
    numbered = [row.cell(int(name) - 1) for name in choices.columns.values() if name.isdecimal()]
    is_title = len(row.filled) < 2 and not choices.blank_rates
    if is_title or (numbered and all(map(readings, numbered))):
        return False, 0
    found = [
        headings.named(row, choices.columns.get(role, "")) or headings.best(role, row)
        for role in ("name", "count", "capacity", "mttr", *RATE_ROLES)
    ]
    return any(found[2:]), len({columns[0] for columns in found if columns})


def under_header(sheet: Sheet, choices: Choices, receipt: Receipt) -> Columns:
    if not sheet.rows:
        raise InputError("the file is empty", where=sheet.source)
    heads = sheet.rows[:HEADER_WITHIN]
    if not is_fleet(sheet) and _is_fleet_header(Row(1, [row.cell(0) for row in heads])):
        problem = "this table is sideways: its headings run down the first column"
        raise InputError(problem, where=sheet.source, fix="transpose it, so that a unit is a row")
    header = max(heads, key=lambda row: _merit(row, choices))
    if not _merit(header, choices)[1] and any(map(readings, header.cells)):
        blank = Row(1, [""] * len(header.cells))  # There is no header, and row 1 is a unit.
        return Columns(sheet, blank, sheet.rows, choices, receipt, "--where")
    rows = [row for row in sheet.rows if row.number > header.number and row.filled != header.filled]
    if rows and (joined := headings.with_units(header, rows[0])):
        header, rows = joined, rows[1:]
    table = Columns(sheet, header, rows, choices, receipt, "--where")
    for row in table.titles:
        if sum(bool(readings(cell)) for cell in row.cells) > 1 and len(row.filled) > 2:
            table.warn(f"row {row.number} has numbers, but is above the header and is left out")
    return table


def fleet_roles(table: Columns) -> tuple[dict[str, int], str | None]:
    """The column of each role; and "each" or "all", if arithmetic shows what a capacity is of."""
    named = {
        role: [] if name == "none" else [table.named(name, f"--{role}-column")]
        for role, name in table.choices.columns.items()
    }
    free = [column for column in table.every if [column] not in named.values()]
    numeric = list(filter(table.has_numbers, free))
    in_mw = [column for column in numeric if table.is_a("capacity", column)]
    products = _products(table, in_mw + named.get("capacity", []), named.get("count", numeric))

    found = {role: table.best(role, free) for role in ("status", *RATE_ROLES, *_REPAIR_ROLES)}
    if "count" not in named:
        found["count"] = [products[0].units] if products else _counts(table, numeric)
    sizes = sorted({product.each for product in products}) or in_mw
    found["capacity"] = _plain_or_whole(table, sizes) or sizes or table.best("capacity", free)
    found |= named
    if not found["capacity"]:
        problem = "no heading names a capacity, so the file may hold several tables, or none"
        fix = "save the one table alone, with a heading on each column"
        raise table.question(problem, table.which_of("capacity", numeric) if numeric else fix)
    labels = [column for column in free if column not in found["count"] + found["capacity"]]
    found.setdefault("name", table.best("name", labels)[:1])

    wanted = ("name", "count", "capacity", "status", *_rate_source(found, named))
    roles = {role: _only(table, role, found[role]) for role in wanted if found[role]}
    unused = [column for column in numeric if column not in roles.values()]
    if not roles.keys() & RATE_ROLES:
        _refuse_missed_rate(table, unused)
    if "rate" in roles and "rate" not in named:
        _refuse_a_frequency(table, roles["rate"], unused)
    if not ("capacity" in named or products or _wholes(table, in_mw)):
        _doubt_capacity(table, roles["capacity"], unused)
    shown = {p.total: "all" for p in products} | {p.each: "each" for p in products}
    return roles, shown.get(roles["capacity"])


def _only(table: Columns, role: str, columns: list[int]) -> int:
    if columns[1:]:
        problem = f"each of {table.names(columns)} could be the {role}"
        raise table.question(problem, table.which_of(role, columns))
    return columns[0]


def _doubt_capacity(table: Columns, column: int, unused: list[int]) -> None:
    is_plain = table.is_a("plain capacity", column) and headings.is_legible(table.name(column))
    if not is_plain and rivals(table, "capacity", [column], unused):
        table.warn_of_a_guess("capacity", column)


def _rate_source(found: dict[str, list[int]], named: dict[str, list[int]]) -> list[str]:
    """The roles that give the outage rate. What an option has named comes first."""
    repairs = list(filter(named.get, _REPAIR_ROLES)) or list(filter(found.get, _REPAIR_ROLES))
    for role in list(filter(named.get, RATE_ROLES)) or filter(found.get, RATE_ROLES):
        if role in ("rate", "availability"):
            return [role]
        if repairs:
            return [role, repairs[0]]
    return []


def _products(table: Columns, capacities: list[int], counts: list[int]) -> list[_Product]:
    units = table._replace(rows=[r for r in table.rows if not headings.is_a("total", r.filled[0])])
    in_mw = {c: units.sample([c])[0] * float(table.to_mw(c)) for c in capacities}
    return [
        _Product(total, each, count)
        for count, numbers in zip(counts, units.sample(counts), strict=True)
        for total, each in permutations(in_mw, 2)
        if count not in in_mw and arithmetic.is_product(in_mw[total], in_mw[each], numbers)
    ]


def _plain_or_whole(table: Columns, capacities: list[int]) -> list[int]:
    """Those whose whole heading is a known one, or that are the sum of the others."""
    known = table.best("plain capacity", table.best("capacity", capacities))
    return sorted({*known, *_wholes(table, capacities)})


def _wholes(table: Columns, columns: list[int]) -> list[int]:
    return [columns[place] for place in arithmetic.wholes(np.nan_to_num(table.sample(columns)))]


def _counts(table: Columns, numeric: list[int]) -> list[int]:
    """Under a heading such as "Number" or "Generators", numbers that rise are taken as labels."""
    doubtful = [c for c in numeric if table.name(c).lower().rstrip(".") in _COUNT_OR_LABEL]
    labels = [column for column in doubtful if _rises(table, column) and table.rows[1:]]
    if counts := [column for column in table.best("count", numeric) if column not in labels]:
        return counts
    for column in doubtful:
        (numbers,), is_rising = table.sample([column]), _rises(table, column)
        problem = f"{table.names([column])} may count units or may label them"
        fix = f"{table.which_of('count', [column])} or --count-column none"
        if not (is_rising or table.has(column, "no")):  # "No." often starts again at each station.
            raise table.question(problem, fix)
        if not is_rising or 1 < np.nanmin(numbers) <= np.nanmax(numbers) <= _USUAL_COUNT:
            table.warn(f"{problem}, and is taken as a label; {fix}")
    return []


def _rises(table: Columns, column: int) -> bool:
    numbers = [int(cell[:9]) for cell in table.cells(column) if cell[:9].isdecimal()]
    return numbers == sorted(set(numbers))


def _refuse_a_frequency(table: Columns, column: int, unused: list[int]) -> None:
    """An "outage rate (1/year)" counts the outages, and is no probability."""
    if _PER_TIME.search(table.name(column)) and not table.has(column, headings.PER_CENT):
        times = [table.option("mttr", c) for c in unused if headings.to_hours(table.name(c), 0)]
        repairs = times[0] if len(times) == 1 else "and name the repair times with --mttr-column"
        fix = f"if it counts failures, give {table.option('failures', column)} {repairs}; "
        fix += f"if it is the share of the time, give {table.option('rate', column)}"
        raise table.question("a probability has no unit of time", fix, column)


def _refuse_missed_rate(table: Columns, others: list[int]) -> None:
    """With no column of rates `--blank-rate` serves, unless it may override one that we missed."""
    doubtful = [
        column
        for column, values in zip(others, np.nan_to_num(table.sample(others)), strict=True)
        if table.has(column, "*outage*, *fail*, *avail*, for")
        or (0 <= values.min() <= values.max() <= 1 and np.any(values % 1))
        if not table.is_a("other quantity", column) and "rate" not in table.choices.columns
    ]
    blank = "give all units one rate with --blank-rate Q, or each kind its own as COLUMN=A,B:Q"
    fix = f"name the column with --rate-column, or {blank}"
    if doubtful:
        fix = f"if one of {table.names(doubtful)} does, name it with --rate-column, "
        fix += "--availability-column, --mttf-column or --failures-column; "
        fix += "if none does, give --rate-column none"
    elif "rate" in table.choices.columns:
        fix = blank
    if doubtful or not table.choices.blank_rates:
        raise table.question("no heading names an outage rate, or what gives one", fix)


def derated_columns(table: Columns, roles: dict[str, int]) -> list[tuple[int, int]]:
    """The columns of MW and of probability for each derated state."""
    free = [column for column in table.every if column not in roles.values()]
    sizes, chances = table.best("derated", free), table.best("derated rate", free)
    passed = f"passed over {table.names(sizes + chances)}"
    if sizes + chances and "rate" in roles and table.has(roles["rate"], "efor*, wefor*, equiv*"):
        table.say(f"{passed}: an equivalent rate includes them")
    elif len(sizes) != len(chances):
        table.warn(f"{passed}: a derated state needs both its MW and its probability")
    else:
        return list(zip(sizes, chances, strict=True))
    return []
