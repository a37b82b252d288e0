"""What the columns that were not read could have meant. Their values tell, in any language."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from reserve1620.errors import InputError
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies.spreadsheets import arithmetic, headings
from reserve1620.studies.spreadsheets.columns import Columns, key_of, listed, quoted
from reserve1620.studies.spreadsheets.receipt import Line
from reserve1620.studies.spreadsheets.units import in_mw

NO_RIVAL = 0.1  # A column that stays under this share of another does not stand for it.
_RIVALS_SHOWN = 3
_FEW_WORDS, _FEW_CODES = 12, 4  # A column with more values does not divide the rows.
_PER_MW = re.compile(r"(?i)(/|per.)[kmg]w")
_YEARS = 1850, 2100
# A plant's units may lie far apart, while the rows of one time or one day lie together.
_ROWS_SEARCHED = {"capacity": 5_000, "load": 300}


def _are_codes(numbers: Floats) -> bool:
    """Whether some numbers are single digits, as flags are, or are years."""
    is_code = (abs(numbers) < 10) | ((numbers >= _YEARS[0]) & (numbers <= _YEARS[1]))
    return bool(np.all(is_code & (numbers % 1 == 0) | np.isnan(numbers)))


def rivals(table: Columns, role: str, chosen: list[int], unused: Sequence[int]) -> list[int]:
    """The columns that could hold MW. The largest of those whose headings say so come first."""
    taken, merits = np.nan_to_num(table.sample(chosen)).sum(axis=0), {}
    for column, values in zip(unused, np.nan_to_num(table.sample(unused)), strict=True):
        is_large = values.max() >= NO_RIVAL * taken.max() > 0
        # A fleet has many kinds of number. Another capacity is large where this one is.
        is_alike = role == "load" or arithmetic.may_be_alike(values, taken)
        is_mw = table.has(column, headings.MEGAWATTS) or (is_alike and not _are_codes(values))
        is_possible = is_large and is_mw and not table.is_a("other quantity", column)
        if (table.is_a(role, column) or is_possible) and not _PER_MW.search(table.name(column)):
            merits[column] = table.is_a(role, column), values.sum() * float(table.to_mw(column))
    return sorted(merits, key=merits.__getitem__, reverse=True)


def show_rivals(
    table: Columns, role: str, chosen: list[int], unused: list[int], figure: Callable[[int], float]
) -> None:
    """Offer each rival with the total or the peak that it gives when it is read for the role."""
    noun = "total" if role == "capacity" else "peak"
    is_named = table.choices.load_columns if role == "load" else role in table.choices.columns
    summed = {} if is_named else _summed_in_groups(table, role, chosen[0], unused)
    for column in dict.fromkeys([*summed, *rivals(table, role, chosen, unused)[:_RIVALS_SHOWN]]):
        with suppress(InputError):  # A column that would be refused is no rival.
            name, other, own = table.names([column]), figure(column), table.receipt.figure
            effect = abs(other - own) / (max(own, other) or 1)
            offer = f"{name}, with a {noun} of {in_mw(other)}; "
            offer += f"take it instead with {table.option(role, column)}"
            if column in summed:
                each = f"the rows that share a {table.names([summed[column]])}"
                table.warn(f"in {each}, {table.names(chosen)} is the sum of {offer}", effect, name)
            else:
                table.receipt.offers.append(Line(f"passed over {offer}", effect, name))


def _summed_in_groups(table: Columns, role: str, chosen: int, unused: list[int]) -> dict[int, int]:
    """A plant's total may stand on each of its units. Gives their own column, with the plant's."""
    rows = table._replace(rows=table.rows[: _ROWS_SEARCHED[role]])
    numeric, totals = list(filter(table.has_numbers, unused)), rows.cells(chosen)
    for grouping in [*(c for c in table.every if c != chosen), chosen] if numeric else []:
        labels = rows.cells(grouping)
        if arithmetic.is_constant_in_groups(totals, labels):
            total, *others = rows.numbers([chosen, *numeric])
            for column, parts in zip(numeric, others, strict=True):
                if arithmetic.is_sum_in_groups(total, parts, labels):
                    return {column: grouping}
    return {}


def show_divisions(table: Columns, noun: str, unused: list[int], megawatts: Floats) -> None:
    """Give the "total" or the "peak" under each value of a column that has few."""
    seen, figure = [], np.sum if noun == "total" else np.max
    for column in unused:
        groups = _groups(table, column)
        if len(groups) < 2:
            continue
        parts = {test: megawatts[places] for test, places in groups.items()}
        tests, name = sorted(parts, key=lambda test: -parts[test].sum()), table.names([column])
        effect = parts[tests[1]].sum() / (megawatts.sum() or 1)  # Most rows are likely wanted.
        if list(groups.values()) in seen:
            effect = 0  # Another column divides the rows alike, so this one can wait for room.
        seen.append(list(groups.values()))
        labels = ({"=": "blank", "!=": "filled"}.get(t) or listed([t[1:]]) for t in tests)
        figures = (f"{x} {in_mw(figure(parts[t]))}" for x, t in zip(labels, tests, strict=True))
        options = [f"{table.where_option} {quoted(table.argument(column) + t)}" for t in tests]
        pick = f"pick some, as in {options[0]}" if tests[2:] else f"pick {' or '.join(options)}"
        text = f"{noun} by {name}: {', '.join(figures)}; {pick}"
        if table.has(column, "retire*, decommission*, status"):
            table.warn(f"every row is counted; {text}", effect, name)
        else:
            table.receipt.offers.append(Line(text, effect, name))


def _groups(table: Columns, column: int) -> dict[str, list[int]]:
    """The places of the rows that pass each test, such as "=Coal"; or none, if there are many."""
    if table.has(column, headings.MEGAWATTS) or not _are_codes(table.sample([column])[0]):
        return {}
    cells, groups = table.cells(column), defaultdict(list)
    values = dict.fromkeys(cells)
    few = _FEW_CODES if table.has_numbers(column) else _FEW_WORDS
    if len(values) > few or len(values) == len(cells) >= _FEW_CODES:
        tests = {cell: "!=" if cell else "=" for cell in values}  # Only the blanks stand apart.
    else:
        spellings = {key_of(cell): " ".join(cell.split()) for cell in reversed(values)}
        tests = {cell: f"={spellings[key_of(cell)]}" for cell in values}
    for place, cell in enumerate(cells):
        groups[tests[cell]].append(place)
    return groups
