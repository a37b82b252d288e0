"""MW that a fleet may list twice: a station beside its own units, or a unit for each owner.

Rows are known here by their places in the table, which has one row for each of the MW.
"""

import re
from collections import Counter, defaultdict
from math import isclose

import numpy as np

from reserve1620.studies.spreadsheets.arithmetic import ROUNDING, blocks
from reserve1620.studies.spreadsheets.columns import Columns, counts_up, filled_down, row_numbers
from reserve1620.studies.spreadsheets.units import in_mw

_BY_CHANCE = 1 / 3  # In a smaller share of the stations, one unit may happen to equal the rest.
_MOST = 0.75  # A value marks the totals if this share of the evidence says so.
_EACH_A_UNIT = "if each is a unit, give --name-column none"
_Groups = list[list[int]]


def doubt_repeats(table: Columns, megawatts: list[float], name: int | None) -> None:
    """Warn of rows that have the same MW, and agree in every column that names a unit."""
    labels = [
        column
        for column in _name_columns(table, name)
        if not (table.has(column, "owner") or counts_up(table.cells(column)))
    ]
    if name is None:  # The column of words that tells the most rows apart stands for the names.
        words = (column for column in table.every if not table.has_numbers(column))
        labels = sorted(words, key=lambda column: len(set(table.cells(column))))[-1:]
    alike = defaultdict(list)
    for place, row in enumerate(table.rows):
        if any(names := tuple(map(row.own.cell, labels))):
            alike[names, megawatts[place]].append(place)
    if repeats := sorted((place, same[0]) for same in alike.values() for place in same[1:]):
        twice, rows = sum(megawatts[n] for n, _ in repeats), [table.rows[n] for n, _ in repeats]
        pair = f"rows {table.rows[repeats[0][1]].number} and {rows[0].number}"
        table.warn(
            f"{in_mw(twice)} may be listed twice, as {pair} have the same {table.names(labels)} "
            f"and MW; if so, {table.leaving_out(rows)}; {_EACH_A_UNIT}",
            twice / sum(megawatts),
        )


def doubt_stations(table: Columns, megawatts: list[float], name: int | None) -> None:
    """A station's row may stand above or under the rows of its own units, and so double them."""
    groupings = [_namesakes(table.cells(column)) for column in _name_columns(table, name)]
    if table.choices.blank_rates and megawatts[3:]:
        # A total under any name would get a rate. It may stand above its rows, or under them.
        upwards = [[len(megawatts) - 1 - n for n in run] for run in blocks(np.flip(megawatts))]
        groupings += [blocks(np.array(megawatts)), upwards]
    groups = max(groupings, key=lambda groups: len(_sums(groups, megawatts)), default=[])
    if not (sums := _sums(groups, megawatts)):
        return
    is_usual = len(sums) >= _BY_CHANCE * sum(len(group) > 2 for group in groups)
    marker, totals, lone = _totals(table, megawatts, groups, sums) if is_usual else (None, sums, [])
    twice, rows = sum(megawatts[n] for n in totals), [table.rows[n] for n in totals]
    problem = f"{in_mw(twice)} may be counted twice, "
    problem += f"because {row_numbers(rows)} may be the sum of other rows"
    fix = f"if so, {table.leaving_out(rows, marker)}"
    if lone:
        fix += f", but first change that value in {row_numbers(table.rows[n] for n in lone)}, "
        fix += f"or you lose {in_mw(sum(megawatts[n] for n in lone))} that no other row has"
    if is_usual:
        raise table.error(rows[0], problem, f"{fix}; {_EACH_A_UNIT}")
    table.warn(f"{problem}; {fix}; {_EACH_A_UNIT}", twice / sum(megawatts))


def _name_columns(table: Columns, name: int | None) -> list[int]:
    return [column for column in table.every if column == name or table.is_a("name", column)]


def _namesakes(cells: list[str]) -> _Groups:
    """For each name, the rows that carry it: "Alder" is carried by "Alder B2"."""
    names = [tuple(re.findall(r"[^\W\d_]+|\d+", cell[:200])) for cell in filled_down(cells)]
    carriers = defaultdict(list)
    for place, name in enumerate(names):
        for length in range(1, len(name) + 1):
            carriers[name[:length]].append(place)
    return [carriers[name] for name in dict.fromkeys(names)]


def _sums(groups: _Groups, megawatts: list[float]) -> list[int]:
    """The rows that start or end a group, and equal the rest of it."""
    halves = [(group, sum(megawatts[n] for n in group) / 2) for group in groups if group[2:]]
    ends = ((n, half) for group, half in halves for n in (group[0], group[-1]))
    return sorted(n for n, half in ends if isclose(megawatts[n], half, rel_tol=ROUNDING))


def _totals(
    table: Columns, megawatts: list[float], groups: _Groups, sums: list[int]
) -> tuple[int | None, list[int], list[int]]:
    """The column that marks the totals, the totals, and the marked rows that have no units.

    Names do not find every total, since a station may have one unit, or one of another name.
    """
    heads = {group[0] for group in groups if group[1:] and _adds_up_next(megawatts, group)}
    for column in table.every:
        cells = table.cells(column)
        value, times = Counter(cells[place] for place in sums).most_common(1)[0]
        marked = {place for place, cell in enumerate(cells) if cell == value}
        stations = [group for group in groups if group[1:] and marked.intersection(group)]
        largest = {max(group, key=lambda n: (megawatts[n], n in marked)) for group in stations}
        lone = marked.difference(*stations)
        if times < _MOST * len(sums) or len(marked & largest) < _MOST * len(marked - lone):
            continue
        if isclose(2 * sum(megawatts[n] for n in marked), sum(megawatts), rel_tol=ROUNDING):
            return column, sorted(marked), []  # They add up to all the other rows.
        if sums[1:] or marked == heads.union(sums):  # One row's value may be its own, as a name is.
            return column, sorted(marked - lone), sorted(lone)
    return None, sorted(heads.union(sums)), []


def _adds_up_next(megawatts: list[float], group: list[int]) -> bool:
    """Whether a group's first row is the sum of the rows that follow it, up to its last or more."""
    running = np.cumsum(megawatts[group[0] + 1 :])[len(group) - 2 :]
    return bool(np.isclose(running, megawatts[group[0]], rtol=ROUNDING).any())
