"""Short cuts to the probability of an outage or more (thesis, chapter 3).

Each takes capacities in MW, outage rates, and the outage levels that are wanted.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reserve1620.reliability.loads import Normal
from reserve1620.reliability.numbers import Floats, checked, require
from reserve1620.reliability.outage import fleet_table, outage_table
from reserve1620.reliability.units import two_state


def lyman(capacities: ArrayLike, outage_rates: ArrayLike, levels: ArrayLike) -> Floats:
    """Lyman's method (3.2): the sum over n of P(n units out) x P(n sizes add up to the level).

    The sum of n sizes is taken as normal, with n times the mean and the variance of one.
    """
    sizes, wanted = checked(capacities, "capacities"), checked(levels, "levels")
    counts = outage_table(np.ones(len(sizes)), outage_rates)
    mean, deviation = sizes.mean(), sizes.std()
    total = np.zeros(len(wanted))
    for count, chance in zip(counts.outage.tolist(), counts.exact.tolist(), strict=True):
        if count and deviation > 1e-12 * mean:
            total += chance * Normal(count * mean, count**0.5 * deviation).exceeds(wanted)
        else:
            total += chance * (count * sizes[0] >= wanted * (1 - 1e-12))
    return total


@dataclass(frozen=True)
class Group:
    """Like units that stand in for a group. The size is its mean, to 0.01 MW as in the thesis."""

    count: int
    size: float
    outage_rate: float


def average_units(
    capacities: ArrayLike, outage_rates: ArrayLike, size_limits: ArrayLike, *, by_rate: bool
) -> list[Group]:
    """Group the units by size, each group reaching up to one of `size_limits`.

    Strandrud (3.3) gives a group its mean rate. With `by_rate`, as Adler does (3.4), only
    units of one outage rate are grouped.
    """
    sizes, rates = checked(capacities, "capacities"), checked(outage_rates, "outage_rates", 1)
    require(len(sizes) == len(rates), f"there are {len(sizes)} capacities and {len(rates)} rates")
    classes = np.sort(checked(size_limits, "size_limits")).searchsorted(sizes)
    members = defaultdict[tuple[int, float], list[int]](list)
    for unit, (size_class, rate) in enumerate(zip(classes.tolist(), rates.tolist(), strict=True)):
        members[size_class, rate if by_rate else 0].append(unit)
    return [
        Group(len(units), round(float(sizes[units].mean()), 2), float(rates[units].mean()))
        for _, units in sorted(members.items())
    ]


def grouped(groups: Sequence[Group], levels: ArrayLike) -> Floats:
    """The probability of each level or more, for a fleet of average units."""
    # Average sizes share no step, so two part tables are far shorter than the whole one.
    uneven_first = sorted(groups, key=lambda group: float(group.size).is_integer())
    split = min(2, len(groups) // 2)
    first, second = (
        fleet_table([unit for g in part for unit in [two_state(g.size, g.outage_rate)] * g.count])
        for part in (uneven_first[:split], uneven_first[split:])
    )
    wanted = checked(levels, "levels").tolist()
    return np.array([first.exact @ second.or_more(level - first.outage) for level in wanted])
