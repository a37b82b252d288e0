"""From a unit's outage record to its rates (Billinton 3.2, Pillai section 2, Rahimtoola)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from reserve1620.reliability.checks import (
    keep,
    listed,
    number,
    positive,
    require,
)
from reserve1620.reliability.numbers import HOURS_A_YEAR

__all__ = ["OutageRecord", "Transitions", "pooled"]


@dataclass(frozen=True)
class Transitions:
    """The chance of each state after some hours, for a unit that starts up or starts down."""

    stays_up: float
    """Also the availability at that time."""
    fails: float
    is_repaired: float
    stays_down: float
    propensity: float
    """Pillai's propensity to go down: 2 x fails x is_repaired / (fails + is_repaired)."""


@dataclass(frozen=True)
class OutageRecord:
    """A unit's failures, its hours in service, and its hours on forced outage if they are known.

    What the record cannot give is NaN: a mean time to repair with no failures, say.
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
        return self.down_hours / (self.up_hours + self.down_hours) if self.failures else 0.0

    @property
    def mttf(self) -> float:
        """Mean hours to failure."""
        return self.up_hours / self.failures if self.failures else math.inf

    @property
    def mttr(self) -> float:
        """Mean hours to repair."""
        return self.down_hours / self.failures if self.failures else math.nan

    @property
    def outages_a_year(self) -> float:
        """Over the hours up and down together, or the hours up if those down are not known."""
        down = 0 if math.isnan(self.down_hours) else self.down_hours
        return self.failures * HOURS_A_YEAR / (self.up_hours + down)

    def failure_rate(self, confidence: float | None = None) -> float:
        """Failures an hour: the point estimate, or the upper bound at a confidence such as .95.

        The bound is chi-squared with 2r + 2 degrees of freedom over twice the hours in
        service, so a unit with no failures has one too.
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
        """With exponential times, P(fails) = FOR x (1 - exp(-(1/MTTF + 1/MTTR) hours))."""
        hours = number(hours, "hours")
        if not self.failures:
            return Transitions(1.0, 0.0, math.nan, math.nan, 0.0)
        speed = 1 / self.mttf + 1 / self.mttr if self.mttr else math.inf
        settled, unsettled = (
            (-math.expm1(-speed * hours), math.exp(-speed * hours)) if hours else (0, 1)
        )
        down, up = self.forced_outage_rate, self.up_hours / (self.up_hours + self.down_hours)
        return Transitions(
            stays_up=up + down * unsettled,
            fails=down * settled,
            is_repaired=up * settled,
            stays_down=down + up * unsettled,
            propensity=2 * up * down * settled,
        )


def pooled(records: Iterable[OutageRecord]) -> OutageRecord:
    """The record of like units taken as one. Its outage rate is the thesis's equation 2.1."""
    records = listed(records, OutageRecord, "records")
    return OutageRecord(
        sum(record.failures for record in records),
        math.fsum(record.up_hours for record in records),
        math.fsum(record.down_hours for record in records if record.failures),
    )
