"""Billinton's spinning reserve (3.2): the risk in the hours before more plant can be started.

A running unit that fails is not repaired within that delay. So its probability of being out is
its *outage replacement rate*, which is its failure rate times the delay.
"""

import numpy as np

from reserve1620.reliability.helpers.checks import (
    LARGEST,
    Values,
    checked,
    instance,
    number,
    positive,
    require,
)
from reserve1620.reliability.helpers.numbers import DAYS_A_YEAR, Floats
from reserve1620.reliability.helpers.search import allowed_risk, highest_load
from reserve1620.reliability.loads import CERTAIN, Forecast, Load, checked_forecast, require_load
from reserve1620.reliability.outage import OutageTable, outage_table

__all__ = ["operating_table", "spinning_load", "spinning_risk", "start_days"]


def replacement_rates(failure_rates: Values, delay_hours: float) -> Floats:
    """Each unit's failures an hour times the delay. The product should be well below 1."""
    positive(delay_hours=delay_hours)
    rates = checked(failure_rates, "failure_rates") * float(delay_hours)
    require(np.all(rates <= 1), "a unit's failure rate times the delay is more than 1")
    return rates


def operating_table(capacities: Values, failure_rates: Values, delay_hours: float) -> OutageTable:
    """The outage table of the capacity that has failed and has not yet been replaced.

    The capacities are in MW, and the failure rates are in failures an hour.
    """
    return outage_table(capacities, replacement_rates(failure_rates, delay_hours))


def spinning_risk(table: OutageTable, load: float, forecast: Forecast = CERTAIN) -> float:
    """The probability that the capacity left is below a forecast load, or only equal to it."""
    instance(table, OutageTable, "table")
    load = number(load, "load", low=-LARGEST)
    factors, weights = checked_forecast(forecast)
    return float(table.below(load * np.asarray(factors), or_equal=True) @ weights)


def spinning_load(table: OutageTable, target: float, forecast: Forecast = CERTAIN) -> float:
    """The highest forecast load, in MW, whose risk is within the target."""
    instance(table, OutageTable, "table")
    forecast, target = checked_forecast(forecast), allowed_risk(target)
    return highest_load(lambda mw: spinning_risk(table, mw, forecast) <= target, table.capacity)


def start_days(daily_peaks: Load, carried: float) -> float:
    """The days a year on which more plant must be started (Billinton, Figure 3.9).

    That is 365 times the share of the days whose peak is above the `carried` load, in MW.
    """
    require_load(daily_peaks)
    above = daily_peaks.exceeds(np.array([number(carried, "carried")], float))
    return DAYS_A_YEAR * float(above[0])
