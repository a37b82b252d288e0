"""Rahimtoola's firm capacity, which is the capacity that can be counted on.

It comes from a rule of thumb. The risk that the rule leaves is worked out beside it.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from reserve1620.reliability.helpers.checks import count, keep, listed, number, require
from reserve1620.reliability.helpers.megawatts import is_above, settle
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.units import two_state

__all__ = ["Firm", "Station", "firm_capacity"]


@dataclass(frozen=True)
class Station:
    """A group of `count` like units. Each figure in MW is for one unit."""

    count: int
    nameplate: float
    """The rated capacity."""
    outage_rate: float
    capability: float | None = None
    """What the season lets a unit give, if that is not its nameplate."""
    derating: float = 0
    """A lasting loss of output, which comes off the capability."""
    cold: int = 0
    """How many units are in cold reserve, and so cannot be started in time."""
    maintained: int = 0
    """How many units are out for maintenance."""

    def __post_init__(self) -> None:
        for name in ("count", "cold", "maintained"):
            keep(self, **{name: count(getattr(self, name), name)})
        keep(
            self,
            nameplate=number(self.nameplate, "nameplate"),
            outage_rate=number(self.outage_rate, "outage_rate", 1),
            capability=None if self.capability is None else number(self.capability, "capability"),
            derating=number(self.derating, "derating"),
        )
        require(
            not is_above(self.derating, self.seasonal),
            "the derating is more than the unit can give",
        )
        require(self.running >= 0, "more units are cold or on maintenance than there are")

    @property
    def seasonal(self) -> float:
        """The MW that the season lets one unit give."""
        return self.nameplate if self.capability is None else self.capability

    @property
    def output(self) -> float:
        """The MW that one unit gives, after its derating."""
        return settle(self.seasonal - self.derating)

    @property
    def running(self) -> int:
        """How many units are neither cold nor on maintenance."""
        return self.count - self.cold - self.maintained


@dataclass(frozen=True)
class Firm:
    """The steps from the installed capacity to the firm capacity, in MW.

    `available` is `installed` less the next four fields. `firm` is that less the spinning reserve.
    """

    installed: float
    seasonal_loss: float
    derating: float
    cold_reserve: float
    maintenance: float
    available: float
    largest_unit: float
    spinning_reserve: float
    firm: float
    risk: float
    """The probability that forced outages exceed the spinning reserve."""


def firm_capacity(stations: Iterable[Station], reserve_share: float = 0.1) -> Firm:
    """The rule: firm = available - max(the largest unit, `reserve_share` x available)."""
    stations = listed(stations, Station, "stations")
    reserve_share = number(reserve_share, "reserve_share", 1)
    units = [unit for s in stations for unit in [two_state(s.output, s.outage_rate)] * s.running]
    table = fleet_table(units)
    largest_unit = max((unit.capacity for unit in units), default=0.0)
    reserve = max(largest_unit, reserve_share * table.capacity)
    return Firm(
        installed=_total(s.count * s.nameplate for s in stations),
        seasonal_loss=_total(s.count * (s.nameplate - s.seasonal) for s in stations),
        derating=_total(s.count * s.derating for s in stations),
        cold_reserve=_total(s.cold * s.output for s in stations),
        maintenance=_total(s.maintained * s.output for s in stations),
        available=table.capacity,
        largest_unit=largest_unit,
        spinning_reserve=_total([reserve]),
        firm=_total([table.capacity, -reserve]),
        risk=float(table.below(table.capacity - reserve)),
    )


def _total(megawatts: Iterable[float]) -> float:
    return settle(float(sum(megawatts)))
