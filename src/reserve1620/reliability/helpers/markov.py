"""Markov processes, each given by its rates from every state (rows) to every other (columns).

The probabilities here come from sums and products of positive numbers. So one of 1e-30 has as many
right digits as one of 0.9, where a general solver would leave only noise.
"""

import math

import numpy as np

from reserve1620.reliability.helpers.checks import require
from reserve1620.reliability.helpers.numbers import Flags, Floats

# The rarest state may need a dozen jumps to be reached at all. The terms after that fall as 1 / n!,
# and 18 more of them bring its probability to the last digit of a double.
_SERIES_TERMS = 30


def steady_state(rates: Floats) -> Floats:
    """The long-run probability of each state, by Grassmann, Taksar and Heyman's elimination.

    Each state in turn is taken out, from the last one down, and the flow through it is shared
    among the states that it leads to. The probabilities are then built up again from state 0.
    """
    rates = rates.copy()
    for state in range(len(rates) - 1, 0, -1):
        rates[:state, state] /= rates[state, :state].sum()
        rates[:state, :state] += np.outer(rates[:state, state], rates[state, :state])
    probabilities = np.ones(len(rates))
    for state in range(1, len(rates)):
        probabilities[state] = probabilities[:state] @ rates[:state, state]
    probabilities /= probabilities.sum()
    return probabilities


def first_failure_rate(rates: Floats, is_up: Flags) -> float:
    """1 / the mean time from state 0 to the first state that is not up.

    That is how often the process would fail if each failure at once restarted it in state 0.
    """
    failing = rates[is_up][:, ~is_up].sum(axis=1)
    restarting = rates[is_up][:, is_up]
    restarting[:, 0] += failing
    return float(steady_state(restarting) @ failing)


def with_no_return(rates: Floats, is_up: Flags) -> Floats:
    """The process with all its states that are not up joined into one, which it never leaves."""
    from_up = np.column_stack([rates[is_up][:, is_up], rates[is_up][:, ~is_up].sum(axis=1)])
    return np.vstack([from_up, np.zeros(from_up.shape[1])])


def probabilities_after(rates: Floats, times: Floats) -> Floats:
    """The probability of each state (columns) at each time (rows), from a start in state 0.

    This is the first row of exp(Q t), found by uniformisation. Imagine a clock that ticks at
    random, as fast as the quickest state is left. At each tick the process jumps by the matrix J,
    which may leave it where it is. In a time of x mean ticks,

        exp(Q t) = the sum over n of  P(n ticks) J^n,   where P(n ticks) = exp(-x) x^n / n!

    The sum is used only up to x = 1. Longer times are reached by squaring that matrix.
    """
    leaving = rates.sum(axis=1)
    ticks_per_time = float(leaving.max()) or 1.0
    require(
        math.isfinite(ticks_per_time * float(times.max(initial=1))),
        "a mean time is too short to be computed with",
    )
    jump = (rates + np.diag(ticks_per_time - leaving)) / ticks_per_time
    whole_ticks, part_tick = np.divmod(times * ticks_per_time, 1)
    every_start = np.eye(len(rates))
    found = _after_ticks(every_start[[0] * len(times)], jump, part_tick[:, None])
    stride = _after_ticks(every_start, jump, 1.0)
    while whole_ticks.any():  # Each binary digit of the whole ticks has its own stride.
        whole_ticks, digit = np.divmod(whole_ticks, 2)
        found[digit > 0] = found[digit > 0] @ stride
        stride = _summing_to_one(stride @ stride)
    return _summing_to_one(found)


def _after_ticks(start: Floats, jump: Floats, mean_ticks: Floats | float) -> Floats:
    """The sum over n, for each row of starting probabilities."""
    term = total = start
    for ticks in range(1, _SERIES_TERMS + 1):
        term = term @ jump * (mean_ticks / ticks)
        total = total + term
    return _summing_to_one(total)  # This supplies the factor exp(-x).


def _summing_to_one(rows: Floats) -> Floats:
    """Each row over its sum, which keeps the rounding from growing with each squaring."""
    scaled: Floats = rows / rows.sum(axis=1, keepdims=True)
    return scaled
