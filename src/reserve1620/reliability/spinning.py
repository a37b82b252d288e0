"""Billinton's spinning reserve (3.2): the risk before any more plant can be started."""

from collections.abc import Sequence

import numpy as np

from reserve1620.reliability.checks import (
    LARGEST,
    Values,
    checked,
    instance,
    number,
    positive,
    require,
)
from reserve1620.reliability.loads import checked_forecast
from reserve1620.reliability.numbers import Floats
from reserve1620.reliability.outage import OutageTable, outage_table
from reserve1620.reliability.risk import carried_load

__all__ = ["operating_table", "spinning_load", "spinning_risk"]

Forecast = tuple[Sequence[float], Sequence[float]]
"""Factors on the load and their probabilities, as `loads.forecast_steps` gives them."""
CERTAIN: Forecast = ([1.0], [1.0])


def replacement_rates(failure_rates: Values, delay_hours: float) -> Floats:
    """The outage replacement rate: failures an hour times the delay, which must be well below 1."""
    positive(delay_hours=delay_hours)
    rates = checked(failure_rates, "failure_rates") * float(delay_hours)
    require(np.all(rates <= 1), "a unit's failure rate times the delay is more than 1")
    return rates


def operating_table(capacities: Values, failure_rates: Values, delay_hours: float) -> OutageTable:
    """The table of capacity that has failed and has not yet been replaced."""
    return outage_table(capacities, replacement_rates(failure_rates, delay_hours))


def spinning_risk(table: OutageTable, load: float, forecast: Forecast = CERTAIN) -> float:
    """The probability of just carrying or failing to carry a forecast load: equality counts."""
    instance(table, OutageTable, "table")
    load = number(load, "load", low=-LARGEST)
    factors, weights = checked_forecast(forecast)
    return float(table.below(load * np.asarray(factors), or_equal=True) @ weights)


def spinning_load(table: OutageTable, target: float, forecast: Forecast = CERTAIN) -> float:
    """The highest forecast load, in MW, whose risk is within the target."""
    instance(table, OutageTable, "table")
    forecast = checked_forecast(forecast)
    return carried_load(lambda load: spinning_risk(table, load, forecast), target, table.capacity)
