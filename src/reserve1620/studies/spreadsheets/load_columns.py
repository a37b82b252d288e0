"""Which columns of a spreadsheet of loads are the MW that are wanted."""

from collections.abc import Sequence

import numpy as np

from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies.spreadsheets import arithmetic, headings
from reserve1620.studies.spreadsheets.cell_numbers import is_missing, readings
from reserve1620.studies.spreadsheets.columns import Columns, listed
from reserve1620.studies.spreadsheets.day_rows import alike_but_for_a_number
from reserve1620.studies.spreadsheets.unused import NO_RIVAL

_BULK = 2 / 3  # A load is more than this share of the supply, whose rest is the reserve.
_EVEN = 0.75  # In a column that counts the hours, at least this share of the steps are equal.
_NAME_EACH = "give --load-column once for each column that is wanted"


def numeric_columns(table: Columns, others: Sequence[int]) -> list[int]:
    """The columns that hold numbers, but for the times and the other labels of the rows."""
    return [
        column
        for column in table.every
        if column not in others
        and not (table.filters.get(column) or table.is_a("zone", column))
        and (table.has_numbers(column) or any(map(readings, set(table.cells(column)))))
    ]


def load_columns(table: Columns, numeric: list[int]) -> list[int]:
    """The columns that add up to the load."""
    names = table.choices.load_columns
    if table.choices.adds_all and not headings.named(table.header, names[0]):
        filled = _mostly_filled(table, numeric)
        if sparse := [column for column in numeric if column not in filled]:
            table.warn(f"did not add what is mostly blank: {table.names(sparse)}")
        found = parts(table, filled, unless="generation")
        if 0 < len(net := table.best("net load", found)) < len(found):
            raise table.question(f"{table.names(net)} is a net load, beside gross ones", _NAME_EACH)
        if doubt := _why_not_parts(table, found):
            table.warn(f"{doubt}; if they are not the parts of one load, {_NAME_EACH}")
        return found
    if names:
        return list(dict.fromkeys(table.named(name, "--load-column") for name in names))
    possible = _without(table, numeric, "forecast", "other quantity")
    if found := _the_load(table, possible):
        return found
    possible = _mostly_filled(table, possible)
    problem = f"each of {table.names(possible)} could be the load"
    fix = table.which_of("load", possible)
    if not _why_not_parts(table, _without(table, possible, "generation")):
        fix += "; if they are the parts of one load, give --load-column all"
    if not table.header.filled:
        problem = f"with no headings, the file may hold several tables or none, and {problem}"
        fix += "; if 12,5 is one number, give --decimal comma"
    raise table.question(problem, fix)


def _the_load(table: Columns, possible: list[int]) -> list[int]:
    """The column that its whole heading or arithmetic shows, or that has no rival; or none."""
    suggested = table.best("load", possible)
    peaks = dict(zip(possible, np.nan_to_num(table.sample(possible)).max(axis=1), strict=True))
    least = NO_RIVAL * max((peaks[column] for column in suggested), default=0)
    rivals = [column for column in possible if peaks[column] >= least]
    plain = [column for column in table.best("plain load", suggested) if column in rivals]
    if len(possible) == 1 or (len(plain) == 1 and headings.is_legible(table.name(plain[0]))):
        return plain or possible
    for group in () if len(plain) == 1 else (possible, suggested):
        for place in arithmetic.wholes(table.sample(group)):
            if not (suggested and table.is_a("generation", group[place])):
                return [] if _may_be_supply(table, group, plain) else [group[place]]
    rivals = [c for c in rivals if c in suggested or not table.is_a("generation", c)]
    guess = plain if len(plain) == 1 else suggested if rivals == suggested else []
    if len(guess) != 1:
        return []
    table.warn_of_a_guess("load", guess[0])
    return guess


def _may_be_supply(table: Columns, columns: list[int], plain: list[int]) -> bool:
    """A sum of one large part and one small, with headings as good, may be load plus reserve."""
    *_, part, whole = np.sort(np.nansum(table.sample(columns), axis=1))
    return len(columns) == 3 and set(columns) <= set(plain) and bool(part > _BULK * whole)


def parts(table: Columns, numeric: list[int], *, unless: str) -> list[int]:
    """Every column of MW, but for totals, and forecasts of what is there as measured."""
    found = _without(table, numeric, "other quantity", "forecast", unless)
    sums = totals(table, list(map(table.name, found)), table.sample(found))
    return [column for place, column in enumerate(found) if place not in sums]


def totals(table: Columns, names: list[str], values: Floats) -> list[int]:
    """The places of the columns or zones that add up others, by their values or their names."""
    found = arithmetic.sums(values)
    named = [n for n, name in enumerate(names) if n not in found and headings.is_a("total", name)]
    rest = np.delete(values, found + named, axis=0)
    if not len(rest):  # The names tell nothing, as in "Total load North" and "Total load South".
        return found
    for place in named:
        if arithmetic.exceeds(values[place], rest, by=arithmetic.LOSSES):
            problem = f"{listed([names[place]])} is a total, and the others do not make it up"
            raise table.question(problem, "take the total alone, or name the others")
    return found + named


def _why_not_parts(table: Columns, columns: list[int]) -> str:
    """What speaks against adding these columns up, if anything does."""
    values = table.sample(columns)
    largest = int(np.nansum(values, axis=1).argmax())
    name, rest = table.names([columns[largest]]), np.delete(values, largest, axis=0)
    loads = [column for column in columns if table.has(column, "load, demand")]
    if len(columns) < 2 or set(columns) <= alike_but_for_a_number(table).keys():
        return ""
    if arithmetic.is_sum(values[largest], rest, within=arithmetic.LOSSES):
        return f"{name} is near the sum of the others"
    if loads and loads != columns:
        return f"of the columns that are added, only {table.names(loads)} is called a load"
    if loads and arithmetic.exceeds(values[largest], rest):
        return f"{name} is above the others throughout, and may include them"
    return ""


def _mostly_filled(table: Columns, columns: list[int]) -> list[int]:
    half = len(table.rows) / 2
    return [c for c in columns if sum(map(is_missing, table.cells(c))) <= half] or columns


def _without(table: Columns, columns: list[int], *kinds: str) -> list[int]:
    """Without the columns of each kind, as long as some column is left."""
    if not columns:
        raise table.question("no column of MW is left", table.which_of("load", table.every))
    for kind in kinds:
        columns = [column for column in columns if not table.is_a(kind, column)] or columns
    return columns


def refuse_durations(table: Columns) -> None:
    """Loads that each have their own duration are a curve, and no series."""
    for column in table.every:
        if table.has(column, "hours, duration, weight, probability, of time"):
            steps = np.diff(table._replace(rows=table.rows[:100]).sample([column])[0])
            _, counts = np.unique(steps[np.abs(steps) > 0], return_counts=True)
            if counts.max(initial=0) < _EVEN * counts.sum() and not table.is_a("load", column):
                problem = "these loads last for different times, so they are no series"
                fix = "keypunch the fleet alone, make it a RISK study, and add LOAD-CURVE cards"
                raise table.error(table.rows[0], problem, fix, column)
