"""Which row of a fleet's spreadsheet is its header, and which columns are read for what."""

from itertools import permutations

import numpy as np

from reserve1620.errors import InputError, Notify
from reserve1620.reading.cells import Row, Sheet
from reserve1620.studies.spreadsheets import arithmetic, headings
from reserve1620.studies.spreadsheets.cell_numbers import readings
from reserve1620.studies.spreadsheets.choices import Choices
from reserve1620.studies.spreadsheets.columns import HEADER_WITHIN, Columns

RATE_ROLES = ("rate", "availability", "mttf", "failures")
"""What can give the outage rate, from the best to the weakest. The last two need repairs too."""
_REPAIR_ROLES = ("mttr", "repairs")
_COUNT_OR_LABEL = ("number", "num", "n", "no", "nos", "#", "generators", "gens", "machines")
_USUAL_COUNT = 20  # Larger numbers are more likely to label units than to count them.


def _is_fleet_header(row: Row) -> bool:
    return bool(headings.best("capacity", row)) and any(headings.best(r, row) for r in RATE_ROLES)


def is_fleet(sheet: Sheet) -> bool:
    """Whether a header names a capacity and an outage rate, or what gives one."""
    return any(map(_is_fleet_header, sheet.rows[:HEADER_WITHIN]))


def _merit(row: Row, choices: Choices) -> tuple[bool, int]:
    """As a header: whether a row names a capacity or a rate, and how many columns it names."""
    numbered = [row.cell(int(name) - 1) for name in choices.columns.values() if name.isdecimal()]
    is_title = len(row.filled) < 2 and choices.blank_rate is None
    if is_title or (numbered and all(map(readings, numbered))):
        return False, 0
    found = [
        headings.named(row, choices.columns.get(role, "")) or headings.best(role, row)
        for role in ("name", "count", "capacity", "mttr", *RATE_ROLES)
    ]
    return any(found[2:]), len({columns[0] for columns in found if columns})


def under_header(sheet: Sheet, choices: Choices, note: Notify) -> Columns:
    if not sheet.rows:
        raise InputError("the file is empty", where=sheet.source)
    heads = sheet.rows[:HEADER_WITHIN]
    if not is_fleet(sheet) and _is_fleet_header(Row(1, [row.cell(0) for row in heads])):
        problem = "this table is sideways: its headings run down the first column"
        raise InputError(problem, where=sheet.source, fix="transpose it, so that a unit is a row")
    header = max(heads, key=lambda row: _merit(row, choices))
    if not _merit(header, choices)[1] and any(map(readings, header.cells)):
        blank = Row(1, [""] * len(header.cells))  # There is no header, and row 1 is a unit.
        return Columns(sheet, blank, sheet.rows, choices, note, "--where")
    rows = [row for row in sheet.rows if row.number > header.number and row.filled != header.filled]
    if rows and (joined := headings.with_units(header, rows[0])):
        header, rows = joined, rows[1:]
    table = Columns(sheet, header, rows, choices, note, "--where")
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
    capacities = [column for column in numeric if table.is_a("capacity", column)]
    products = _products(table, capacities + named.get("capacity", []), named.get("count", numeric))
    if products:
        capacities, counts = sorted({each for _, each, _ in products}), [products[0][2]]
    else:
        counts = named["count"] if "count" in named else _counts(table, numeric)
    capacities = named.get("capacity", _narrowed(table, capacities) or table.best("capacity", free))
    if not capacities:
        problem = "no heading names a capacity, so the file may hold several tables, or none"
        fix = "save the one table alone, with a heading on each column"
        fix = table.which_of("capacity", numeric) if numeric else fix
        raise table.question(problem, fix)
    names = table.best("name", (column for column in free if column not in counts + capacities))
    found = {role: table.best(role, free) for role in ("status", *RATE_ROLES, *_REPAIR_ROLES)}
    found |= {"name": names[:1], "count": counts, "capacity": capacities} | named
    source, roles = _rate_source(found, named), {}
    for role in ("name", "count", "capacity", "status", *source):
        if found[role][1:]:
            problem = f"each of {table.names(found[role])} could be the {role}"
            raise table.question(problem, table.which_of(role, found[role]))
        if found[role]:
            roles[role] = found[role][0]
    if not source:
        _refuse_missed_rate(table, [column for column in numeric if column not in roles.values()])
    shown = {total: "all" for total, _, _ in products} | {each: "each" for _, each, _ in products}
    return roles, shown.get(roles["capacity"])


def _rate_source(found: dict[str, list[int]], named: dict[str, list[int]]) -> list[str]:
    """The roles that give the outage rate. What an option has named comes first."""
    repairs = list(filter(named.get, _REPAIR_ROLES)) or list(filter(found.get, _REPAIR_ROLES))
    for role in list(filter(named.get, RATE_ROLES)) or filter(found.get, RATE_ROLES):
        if role in ("rate", "availability"):
            return [role]
        if repairs:
            return [role, repairs[0]]
    return []


def _products(
    table: Columns, capacities: list[int], counts: list[int]
) -> list[tuple[int, int, int]]:
    """The columns of a total capacity, a unit's capacity and a count that multiply out."""
    table = table._replace(rows=[r for r in table.rows if not headings.is_a("total", r.filled[0])])
    in_mw = {c: table.sample([c])[0] * float(table.to_mw(c)) for c in capacities}
    return [
        (total, each, count)
        for count, numbers in zip(counts, table.sample(counts), strict=True)
        for total, each in permutations(in_mw, 2)
        if count not in in_mw and arithmetic.is_product(in_mw[total], in_mw[each], numbers)
    ]


def _narrowed(table: Columns, capacities: list[int]) -> list[int]:
    """Those whose whole heading is a known one, or that are the sum of the others; or else all."""
    known = table.best("plain capacity", table.best("capacity", capacities))
    wholes = arithmetic.wholes(np.nan_to_num(table.sample(capacities)))
    return sorted({*known, *(capacities[place] for place in wholes)}) or capacities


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


def _refuse_missed_rate(table: Columns, others: list[int]) -> None:
    """With no column of rates `--blank-rate` serves, unless it may override one that we missed."""
    doubtful = [
        column
        for column, values in zip(others, np.nan_to_num(table.sample(others)), strict=True)
        if table.has(column, "*outage*, *fail*, *avail*, for")
        or (0 <= values.min() <= values.max() <= 1 and np.any(values % 1))
        if not table.is_a("other quantity", column) and "rate" not in table.choices.columns
    ]
    fix = "name the column with --rate-column, or give all units one rate with --blank-rate Q"
    if doubtful:
        fix = f"if one of {table.names(doubtful)} does, name it with --rate-column, "
        fix += "--availability-column, --mttf-column or --failures-column; "
        fix += "if none does, give --rate-column none"
    elif "rate" in table.choices.columns:
        fix = "give all units one rate with --blank-rate Q"
    if doubtful or table.choices.blank_rate is None:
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
