"""Add one generating unit to a cumulative outage table (Chandrasekharan 1966, section 6.2).

With P(x) the probability that x MW or more are out, a unit of s MW that is in service with
probability p and out with probability q gives

    new P(x) = p P(x) + q P(x - s)

`plan` says which levels x there are and which old rows feed each. The caller supplies the
arithmetic, so the same lines serve the 1620's eight digits and doubles. This module works on
whole columns for speed. `job1966/programme.py` shows the same merge one row at a time.
"""

from typing import NamedTuple

import numpy as np

from reserve1620.job1966.plan import Arithmetic, Numbers, plan_merge


class CumulativeTable(NamedTuple):
    """Outage levels in MW, and the probability of each outage or more.

    As on the 1966 cards, a last row of zeros marks the end of the table.
    """

    levels: Numbers
    cumulative: Numbers


def add_unit(
    copies: tuple[CumulativeTable, CumulativeTable],
    size: Numbers,
    service_rate: Numbers,
    outage_rate: Numbers,
    arithmetic: Arithmetic,
) -> CumulativeTable:
    """Add a unit. Its size s, service rate p and outage rate q are each an array of one number.

    The 1966 programme keeps the old table twice: one copy for the unit in service, and one
    for the unit out. They are equal unless the deck was mispunched.
    """
    first, second = copies
    # These two are Tables 6-2 and 6-3 of the thesis, and the result is its Table 6-4.
    in_service = CumulativeTable(first.levels, arithmetic.multiply(service_rate, first.cumulative))
    out = CumulativeTable(
        arithmetic.add(second.levels, size), arithmetic.multiply(outage_rate, second.cumulative)
    )
    plan = plan_merge(
        first.levels,
        second.levels,
        size,
        shifted=out.levels,
        in_service_goes_on=arithmetic.sign(in_service.cumulative) != 0,
        out_goes_on=arithmetic.sign(second.cumulative) > 0,
        arithmetic=arithmetic,
    )
    levels = np.where(
        plan.moves > 0, out.levels[plan.out_rows], in_service.levels[plan.in_service_rows]
    )
    cumulative = out.cumulative[plan.out_rows]
    both = slice(plan.compared)
    cumulative[both] = arithmetic.add(
        in_service.cumulative[plan.in_service_rows[both]], cumulative[both]
    )
    return CumulativeTable(np.append(levels, 0), np.append(cumulative, 0))
