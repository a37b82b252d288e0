"""The exact risk of an area that several neighbours help, within each hour.

Neighbours lend to this area and not to each other. One neighbour's help is min(its tie, its
surplus), or 0 if its tie is out. The neighbours are independent, so the distribution of their
joint help is the convolution of each one's. With A the area's available MW and a its load,

    risk = the sum, over each amount h of joint help, of  P(help = h) P(A < a - h)
"""

from collections.abc import Sequence
from functools import reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from reserve1620.reliability.helpers.convolution import refuse_too_many_levels
from reserve1620.reliability.helpers.even_tables import EvenTable, on_common_step
from reserve1620.reliability.helpers.megawatts import milliwatts, settled
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.helpers.stretches import RiskInEach, Stretches
from reserve1620.reliability.outage import OutageTable

# A convolution costs the square of its rows. So tables are spread on a common step only if they
# are short, or if that does not make them many times longer.
_SHORT_TABLE, _MOST_ROWS_A_LEVEL = 5000, 20
_LONG_RUN = 1000  # Runs this long are convolved more quickly by Fourier transforms.
# A transform's error is a share of its largest term. So it serves only while the chances by which
# the terms are multiplied lie within this ratio, and then the sum keeps about 13 digits.
_MOST_RATIO = 1000


class Helper(NamedTuple):
    """A neighbour's outage table, and the capacity and the outage rate of its tie."""

    table: OutageTable
    tie: float
    outage_rate: float


def risk_with_helpers(table: OutageTable, helpers: Sequence[Helper]) -> RiskInEach:
    """The risk of the area whose `table` this is. The loads must be constant in each stretch."""
    tables = [table, *(helper.table for helper in helpers)]
    levels = max(len(each.outage) for each in tables)
    even_tables = on_common_step(tables, _SHORT_TABLE + _MOST_ROWS_A_LEVEL * levels)

    def risk_in_each(hours: Stretches) -> Floats:
        if not even_tables:
            return np.array([_in_one_hour(table, helpers, loads) for loads in hours.start.T])
        risk = _on_common_step(even_tables, helpers, hours)
        # A neighbour with no load can lend from its row 0, which may be off the step.
        is_off_step = np.array([each.origin != 0 for each in even_tables[1:]])
        for hour in np.flatnonzero((settled(hours.start[1:][is_off_step]) <= 0).any(axis=0)):
            risk[hour] = _in_one_hour(table, helpers, hours.start[:, hour])
        return risk

    return risk_in_each


def _in_one_hour(table: OutageTable, helpers: Sequence[Helper], loads: Floats) -> float:
    """The formula as it is written, for tables of any kind."""
    amounts: Floats = np.zeros(1)
    chances: Floats = np.ones(1)
    for helper, load in zip(helpers, loads[1:], strict=True):
        # Equal amounts are gathered first, to keep the list short.
        _, first, places = np.unique(settled(amounts), return_index=True, return_inverse=True)
        amounts, chances = amounts[first], np.bincount(places, chances).astype(float)
        more, more_chances = _help_of(helper, load)
        refuse_too_many_levels(len(amounts) * len(more))
        amounts = np.add.outer(amounts, more).ravel()
        chances = np.outer(chances, more_chances).ravel()
    return float(chances @ table.below(loads[0] - amounts))


def _help_of(helper: Helper, load: float) -> tuple[Floats, Floats]:
    """The amounts that one neighbour can lend in one hour, and the probability of each."""
    surplus, chances = helper.table.available - load, helper.table.exact * (1 - helper.outage_rate)
    has_none = surplus <= 0
    fills_tie = ~has_none & (surplus >= helper.tie)
    between = ~has_none & ~fills_tie
    ends = [helper.outage_rate + chances[has_none].sum(), chances[fills_tie].sum()]
    return np.append([0, helper.tie], surplus[between]), np.append(ends, chances[between])


class _HourlyHelp:
    """One neighbour's help in each hour: none, all that the tie carries, or something between."""

    def __init__(self, table: EvenTable, helper: Helper, loads: Floats) -> None:
        in_service = 1 - helper.outage_rate
        first, last = table.rows_short_of(loads), table.rows_short_of(loads + helper.tie)
        self.tie = helper.tie
        self.none = helper.outage_rate + in_service * table.below[first, None]
        self.full = in_service * table.at_least[last, None]
        self.least_between = (table.megawatts_at(first) - loads)[:, None]
        self.between = [in_service * table.exact[i:j] for i, j in zip(first, last, strict=True)]
        """For each hour, the chance of `least_between` MW, of one step more, and so on."""


def _on_common_step(
    tables: Sequence[EvenTable], helpers: Sequence[Helper], hours: Stretches
) -> Floats:
    """The same sum, but far quicker, because evenly spaced amounts can be convolved as arrays.

    Not all of a neighbour's amounts are evenly spaced. With a step of 1 MW, a load of 50.3 and a
    tie of 3, it lends 0, .7, 1.7, 2.7 or 3 MW. So each neighbour is taken in two cases: it lends
    none or a full tie, or it lends an amount between. Every combination of cases is added up.
    """
    own, load = tables[0], hours.start[0][:, None]
    helps = list(map(_HourlyHelp, tables[1:], helpers, hours.start[1:]))
    risk = np.zeros(len(load))
    for case in product((False, True), repeat=len(helps)):
        # There is a column for each way in which the other neighbours give all or nothing.
        needed, chances, runs = load, np.ones_like(load), []
        for each, gives_between in zip(helps, case, strict=True):
            if gives_between:
                needed = needed - each.least_between
                runs.append(each.between)
            else:
                needed = np.hstack([needed, needed - each.tie])
                chances = np.hstack([chances * each.none, chances * each.full])
        if not runs:
            risk += (chances * own.below[own.rows_short_of(needed)]).sum(axis=1)
        steps = own.steps_in(needed).tolist()
        # With this many steps of help or more, the area needs no plant of its own.
        enough = np.ceil(milliwatts(needed) / milliwatts(own.step_mw)).tolist()
        for hour, its_runs in enumerate(zip(*runs, strict=True)):
            if all(map(len, its_runs)):
                amounts = sum(len(run) - 1 for run in its_runs) + 1
                short = _short_with_help(own, steps[hour], enough[hour], amounts)
                is_even = bool(np.all(short[:, 0] <= _MOST_RATIO * short[:, -1]))
                risk[hour] += chances[hour] @ (short @ _joint(its_runs, may_transform=is_even))
    return risk


def _short_with_help(own: EvenTable, steps: list[int], enough: list[float], amounts: int) -> Floats:
    """The chance that the area is short, for each need (rows) and each step of help (columns)."""
    short = np.empty((len(steps), amounts))
    for row, needed, most in zip(short, steps, enough, strict=True):
        if amounts <= needed < len(own.below):  # This is the usual case, and is quicker.
            row[:] = own.below[needed : needed - amounts : -1]
        else:
            row[:] = own.below.take(needed - np.arange(amounts), mode="clip")
        row[int(min(max(most, 0), amounts)) :] = 0
    return short


def _joint(runs: Sequence[Floats], *, may_transform: bool) -> Floats:
    """The chance of each total of the runs' steps, which is their convolution."""
    if len(runs) == 1 or min(map(len, runs)) < _LONG_RUN or not may_transform:
        return reduce(np.convolve, runs)
    amounts = sum(len(run) - 1 for run in runs) + 1
    padded = -(-amounts // 1024) * 1024  # A length with many factors of two is the quickest.
    spectrum = reduce(np.multiply, (np.fft.rfft(run, padded) for run in runs))
    return np.fft.irfft(spectrum, padded)[:amounts]
