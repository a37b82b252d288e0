"""Which columns of a spreadsheet of loads are the MW that are wanted."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

import numpy as np

from reserve1620.errors import InputError
from reserve1620.reading.cell_numbers import IN_MW, NumberReader, is_missing, readings, split_unit
from reserve1620.reading.delimited import spread
from reserve1620.reliability.numbers import Floats
from reserve1620.spreadsheets import headings, stamps
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import Columns
from reserve1620.spreadsheets.day_rows import refuse_broken_day

_ROUNDING, _NEARLY = Decimal("0.005"), Decimal("0.05")  # A total may include the losses.
_PLAIN_NUMBERS = re.compile(r"[-0-9.\n]*")


def numeric_columns(table: Columns, others: Sequence[int]) -> list[int]:
    """The columns that hold numbers, but for the times and the other labels of the rows."""
    sample = table._replace(rows=spread(table.rows))
    return [
        column
        for column in table.every
        if column not in others
        and not headings.is_zone(table.name(column))
        and (
            any(map(readings, sample.cells(column)))
            or (
                table.header.cell(column)
                and all(map(is_missing, sample.cells(column)))
                and any(map(readings, table.cells(column)))
            )
        )
    ]


def megawatts(table: Columns, column: int, numbers: NumberReader) -> Floats:
    """A column's values in MW, with NaN for each that is blank."""
    cells = table.cells(column)
    scale = headings.to_mw(table.measure(column))
    if numbers.takes_points_as_they_stand and _PLAIN_NUMBERS.fullmatch("\n".join(cells)):
        try:
            return np.asarray(np.array([float(cell or "nan") for cell in cells]) * float(scale))
        except ValueError:
            pass  # The slow way below finds the cell, and has the message.
    values = {}
    for cell in dict.fromkeys(cells):
        try:
            in_mw = IN_MW.get(split_unit(cell)[1], scale)
            values[cell] = np.nan if is_missing(cell) else float(numbers.value(cell) * in_mw)
        except InputError as error:
            raise table.error(
                table.rows[cells.index(cell)], error.problem, error.fix, column
            ) from None
    return np.array([values[cell] for cell in cells])


def load_columns(table: Columns, numeric: list[int], choices: Choices) -> list[int]:
    """The columns that add up to the load."""
    names = list(choices.load_columns)
    if choices.adds_all and not headings.named(table.header, names[0]):
        found = parts(table, numeric, unless="generation")
        _doubt_the_sum(table, found)
        return found
    if names:
        chosen = list(dict.fromkeys(table.named(name, "--load-column") for name in names))
        if len(chosen) > 1 and (totals := _totals(table, chosen)):
            problem = f"{table.names(totals)} is a total, and would be added to its own parts"
            raise table.error(table.header, problem, "give --load-column the total or the parts")
        return chosen
    in_mw = _preferred(table, numeric, ("forecast", "other quantity")) or numeric
    only_these = [table.header.cell(c) if c in in_mw else "" for c in table.every]
    found = headings.best(table.header._replace(cells=only_these), "load") or in_mw
    if len(found) > 1:
        found = [
            column for column in _totals(table, found) if _is_sum(table, column, found)
        ] or found
    if len(found) == 1:
        return found
    if not found:
        fix = f"give --load-column one of these: {table.names(table.every, 60)}"
        raise table.error(table.rows[0], "no column of numbers is left for the load", fix)
    _refuse_times_side_by_side(table, found)
    fix = (
        table.which_of(found, "--load-column")
        + "; if they are parts of one load, --load-column all"
    )
    if not table.header.filled:
        fix += "; for a lone 12,5 give --decimal comma"
    raise table.error(table.header, f"each of {table.names(found)} could be the load", fix)


def parts(table: Columns, numeric: list[int], *, unless: str) -> list[int]:
    """Every column of MW, but for totals, and forecasts of what is there as measured."""
    found = _preferred(table, numeric, ("other quantity", "forecast", unless))
    _refuse_times_side_by_side(table, found)
    totals = _totals(table, found)
    found = [column for column in found if column not in totals] or found
    if len(found) > 1 and totals == found:
        problem = f"{table.names(found)} are all totals, and cannot be added"
        raise table.error(table.header, problem, "keep one of them")
    if wholes := [c for c in totals if c not in found and _exceeds(table, c, found, by=_NEARLY)]:
        problem = f"{table.names(wholes)} is a total, and the other columns do not make it up"
        fix = "name the columns that are wanted with --load-column, or take the others out"
        raise table.error(table.header, problem, fix)
    if not found:
        raise table.error(table.header, "no column holds MW", "give a column of numbers")
    return found


def _doubt_the_sum(table: Columns, columns: list[int]) -> None:
    fix = "give --load-column once for each column that is wanted"
    net = [column for column in columns if headings.is_kind(table.name(column), "net")]
    if net and net != columns:
        problem = f"{table.names(net)} is a net load, and would be added to a gross one"
        raise table.error(table.header, problem, fix)
    if near := [c for c in columns if _is_sum(table, c, columns, within=_NEARLY)]:
        table.warn(
            f"{table.names(near)} is near the sum of the others; if it is their total, {fix}"
        )


def _refuse_times_side_by_side(table: Columns, columns: list[int]) -> None:
    refuse_broken_day(table, columns)
    if len(columns) > 1 and all(stamps.is_stamp(table.name(column)) for column in columns):
        problem = f"{table.names(columns, 3)} are times, so their loads cannot be added"
        fix = "transpose it, so that each day is a row; or take one with --load-column"
        raise table.error(table.header, problem, fix)


def _preferred(table: Columns, columns: list[int], kinds: Sequence[str]) -> list[int]:
    """Without the columns of each kind, as long as some column is left."""
    for kind in kinds:
        columns = [c for c in columns if not headings.is_kind(table.name(c), kind)] or columns
    return columns


def _totals(table: Columns, columns: list[int]) -> list[int]:
    by_sum = [column for column in columns if len(columns) > 2 and _is_sum(table, column, columns)]
    return by_sum or [column for column in columns if is_named_total(table.name(column))]


def is_named_total(name: str) -> bool:
    return headings.is_total(name, loosely=True) or headings.is_the_whole(name)


def _is_sum(table: Columns, total: int, columns: list[int], within: Decimal = _ROUNDING) -> bool:
    """Whether, all over the file, one column is the sum of the others."""
    rows = _sampled(table, [total, *(column for column in columns if column != total)])
    is_shared = any(sum(map(bool, others)) > 1 for _, *others in rows)
    return is_shared and all(abs(own - sum(others)) <= abs(own) * within for own, *others in rows)


def _sampled(table: Columns, columns: list[int]) -> list[list[Decimal]]:
    """The values of these columns, in some rows from all over the file that have them all."""
    rows = ([readings(row.cell(column)) for column in columns] for row in spread(table.rows, 20))
    return [[min(found.values(), key=abs) for found in row] for row in rows if all(row)]


def _exceeds(table: Columns, column: int, others: list[int], by: Decimal = Decimal(0)) -> bool:
    """Whether, all over the file, one column is above the sum of the others."""
    rows = _sampled(table, [column, *others])
    return bool(rows) and all(own - sum(rest) > abs(own) * by for own, *rest in rows)


def larger(table: Columns, load: int, others: list[int]) -> list[int]:
    """The columns that are above the load all over the file, and may be the whole of it."""
    kinds = "forecast", "generation", "other quantity"
    unknown = [
        c for c in others if not any(headings.is_kind(table.name(c), kind) for kind in kinds)
    ]
    return [c for c in unknown if _exceeds(table, c, [load])]


def refuse_durations(table: Columns) -> None:
    """Loads that each have their own duration are a curve, and no series."""
    for column in headings.best(table.header, "duration"):
        values = [
            min(found.values()) for cell in table.cells(column)[:200] if (found := readings(cell))
        ]
        steps = [b - a for a, b in pairwise(values) if a != b]
        is_even = max(map(steps.count, steps), default=0) >= 0.75 * len(steps)
        if not is_even and not headings.suits(table.name(column), "load"):
            problem = "these loads last for different times, so they are no series"
            fix = "keypunch the fleet alone, make it a RISK study, and add LOAD-CURVE cards"
            raise table.error(table.rows[0], problem, fix, column)
