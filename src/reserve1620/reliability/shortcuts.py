"""Short cuts to the probability of an outage or more (thesis, chapter 3).

They were made for work by hand, when the exact table of a large fleet took too long. Capacities and
outage levels are in MW. Outage rates are fractions: one for each unit, or one for all.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from reserve1620.reliability.helpers.checks import Values, checked, count, keep, listed, number
from reserve1620.reliability.helpers.megawatts import settled
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.loads import Normal
from reserve1620.reliability.outage import fleet_table, outage_table, sizes_and_rates
from reserve1620.reliability.units import two_state

__all__ = ["Group", "average_units", "grouped", "lyman"]

_ALIKE = 1e-12  # Sizes whose deviation is below this share of their mean differ only by noise.


def lyman(capacities: Values, outage_rates: Values, levels: Values) -> Floats:
    """The probability of each outage level or more, by Lyman's method (3.2).

    It is the sum over n of P(n units are out) x P(n sizes add up to the level or more). The sum
    of n sizes is taken as normal, with n times the mean and n times the variance of one size.
    """
    sizes, wanted = checked(capacities, "capacities"), checked(levels, "levels")
    counts = outage_table(np.ones(len(sizes)), outage_rates)
    mean, deviation = sizes.mean(), sizes.std()
    total = np.zeros(len(wanted))
    for out, chance in zip(counts.outage.tolist(), counts.exact.tolist(), strict=True):
        if out and deviation > _ALIKE * mean:
            total += chance * Normal(out * mean, out**0.5 * deviation).exceeds(wanted)
        else:
            total += np.where(settled(out * sizes[0]) >= settled(wanted), chance, 0)
    return total


@dataclass(frozen=True)
class Group:
    """Like units that stand in for a group of real ones, each with the group's mean size."""

    count: int
    size: float
    outage_rate: float

    def __post_init__(self) -> None:
        keep(
            self,
            count=count(self.count, "count"),
            size=number(self.size, "size"),
            outage_rate=number(self.outage_rate, "outage_rate", 1),
        )


def average_units(
    capacities: Values, outage_rates: Values, size_limits: Values, *, by_rate: bool
) -> list[Group]:
    """Put the units into groups by size. Each of `size_limits` is the largest size of a group.

    Strandrud (3.3) gives a group its mean outage rate. Adler (3.4) groups only units that have
    the same rate, and `by_rate` does that. Mean sizes are rounded to 0.01 MW, as in the thesis.
    """
    sizes, rates = sizes_and_rates(capacities, outage_rates)
    classes = np.sort(settled(checked(size_limits, "size_limits"))).searchsorted(settled(sizes))
    members = defaultdict[tuple[int, float], list[int]](list)
    for unit, (size_class, rate) in enumerate(zip(classes.tolist(), rates.tolist(), strict=True)):
        members[size_class, rate if by_rate else 0].append(unit)
    return [
        Group(len(units), round(float(sizes[units].mean()), 2), float(rates[units].mean()))
        for _, units in sorted(members.items())
    ]


def grouped(groups: Iterable[Group], levels: Values) -> Floats:
    """The probability of each level or more, for the groups that `average_units` gives."""
    groups = listed(groups, Group, "groups")
    # Average sizes share no step, so two part tables are far shorter than the whole one.
    uneven_first = sorted(groups, key=lambda group: float(group.size).is_integer())
    split = min(2, len(groups) // 2)
    first, second = (
        fleet_table([unit for g in part for unit in [two_state(g.size, g.outage_rate)] * g.count])
        for part in (uneven_first[:split], uneven_first[split:])
    )
    wanted = checked(levels, "levels").tolist()
    return np.array([first.exact @ second.or_more(level - first.outage) for level in wanted])
