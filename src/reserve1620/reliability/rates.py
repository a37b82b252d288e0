"""The rates that a unit's outage record gives (Billinton, 3.2; Pillai, section 2; Rahimtoola).

The times to failure and to repair are taken to be exponentially distributed.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from reserve1620.reliability.helpers.checks import keep, listed, number, positive, require
from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR

__all__ = ["OutageRecord", "Transitions", "pooled"]


@dataclass(frozen=True)
class Transitions:
    """The chance of each state after some hours, for a unit that starts up or starts down."""

    stays_up: float
    """It starts up, and is up at the end. This is also its availability at that time."""
    fails: float
    """It starts up, and is down at the end."""
    is_repaired: float
    """It starts down, and is up at the end."""
    stays_down: float
    """It starts down, and is down at the end."""
    propensity: float
    """Pillai's propensity to go down: 2 x fails x is_repaired / (fails + is_repaired)."""


@dataclass(frozen=True)
class OutageRecord:
    """A unit's failures, its hours in service, and its hours on forced outage if they are known.

    A figure that the record cannot give is NaN, such as the mean time to repair of a unit that
    has never failed.
    """

    failures: int
    up_hours: float
    down_hours: float = math.nan

    def __post_init__(self) -> None:
        positive(up_hours=self.up_hours)
        is_unknown = isinstance(self.down_hours, float) and math.isnan(self.down_hours)
        number(self.failures, "failures")
        keep(
            self,
            up_hours=number(self.up_hours, "up_hours"),
            down_hours=math.nan if is_unknown else number(self.down_hours, "down_hours"),
        )
        require(self.failures > 0 or not self.down_hours > 0, "there are hours out, but no failure")

    @property
    def forced_outage_rate(self) -> float:
        """The hours down, over the hours up and down together."""
        return self.down_hours / (self.up_hours + self.down_hours) if self.failures else 0.0

    @property
    def mttf(self) -> float:
        """The mean hours to failure."""
        return self.up_hours / self.failures if self.failures else math.inf

    @property
    def mttr(self) -> float:
        """The mean hours to repair."""
        return self.down_hours / self.failures if self.failures else math.nan

    @property
    def outages_a_year(self) -> float:
        """The failures in a year of 8,760 hours. Hours down count too, if they are known."""
        down = 0 if math.isnan(self.down_hours) else self.down_hours
        return self.failures * HOURS_A_YEAR / (self.up_hours + down)

    def failure_rate(self, confidence: float | None = None) -> float:
        """The failures an hour, or an upper bound on them at a confidence such as .95.

        For r failures, the bound is chi-squared with 2r + 2 degrees of freedom, over twice the
        hours in service. So a unit with no failures has a bound too.
        """
        if confidence is None:
            return self.failures / self.up_hours
        from scipy.special import gammaincinv

        confidence = number(confidence, "confidence")
        require(
            0 < confidence < 1, f"the confidence is {confidence:g}, and must be between 0 and 1"
        )
        return float(gammaincinv(self.failures + 1, confidence)) / self.up_hours

    def transitions(self, hours: float = 1) -> Transitions:
        """The chances of being up or down after so many hours.

        P(fails) = the forced outage rate x (1 - exp(-(1 / mttf + 1 / mttr) x hours)).
        """
        hours = number(hours, "hours")
        if not self.failures:
            return Transitions(1.0, 0.0, math.nan, math.nan, 0.0)
        speed = 1 / self.mttf + 1 / self.mttr if self.mttr else math.inf
        # These are the chances that the starting state still matters, and that it no longer does.
        remembered = math.exp(-speed * hours) if hours else 1
        forgotten = -math.expm1(-speed * hours) if hours else 0
        down, up = self.forced_outage_rate, self.up_hours / (self.up_hours + self.down_hours)
        return Transitions(
            stays_up=up + down * remembered,
            fails=down * forgotten,
            is_repaired=up * forgotten,
            stays_down=down + up * remembered,
            propensity=2 * up * down * forgotten,
        )


def pooled(records: Iterable[OutageRecord]) -> OutageRecord:
    """The record of like units taken as one. Its outage rate is the thesis's equation 2.1."""
    records = listed(records, OutageRecord, "records")
    return OutageRecord(
        sum(record.failures for record in records),
        math.fsum(record.up_hours for record in records),
        math.fsum(record.down_hours for record in records if record.failures),
    )
