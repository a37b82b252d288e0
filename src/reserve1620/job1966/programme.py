"""The 1966 programme's merge, one row at a time. Start reading here.

A cumulative outage table lists each level in MW, and the probability that so much or more is
out. To add a unit, the programme keeps the old table twice. In the in-service copy the new unit
runs, so the levels stay and the probabilities are multiplied by p. In the out copy the unit is
out, so the levels rise by its size and the probabilities are multiplied by q. Cursor i walks
down the first copy, and cursor j down the second.

The number beside each line is a statement number in legacy/unit_addition.f. Where the FORTRAN
line has no number, the nearest one above it is given.

`explain` shows this function at work. `run` uses `job1966/unit_addition.py`, which makes
the same rows on whole columns at once.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from reserve1620.machine.number import Processor


class OutageRow(NamedTuple):
    """A row of a cumulative outage table. A row of zeros closes the table."""

    level: Decimal
    cumulative: Decimal


class MergedRow(NamedTuple):
    """A row of the new table, and how the programme came to it."""

    level: Decimal
    cumulative: Decimal
    i: int
    """The in-service cursor. It counts from 0, where the FORTRAN's I counts from 1."""
    j: int
    """The out cursor."""
    tested: Decimal | None
    """The value that the three-way IF tested, or None once the in-service copy has ended."""


def merge(
    in_service: Sequence[OutageRow], out: Sequence[OutageRow], size: Decimal, p: Decimal, q: Decimal
) -> Iterator[MergedRow]:
    """Add a unit of `size` MW, which is in service with probability p and out with probability q.

    Both copies end with their closing row. The arithmetic is the 1620's: eight digits, cut.
    """
    machine = Processor()
    add, subtract, multiply = machine.add, machine.subtract, machine.multiply
    # fmt: off
    i = j = 0                                                    # DO 700
    while (up := multiply(p, in_service[i].cumulative)) != 0:    # 300
        down = multiply(q, out[j].cumulative)                    # 310
        cumulative = add(up, down)                               # 310  CP(NEW)=UP+DOWN
        gap = subtract(in_service[i].level, out[j].level)        # 310  GAP=TLIN(I)-TLOUT(J)
        tested = subtract(gap, size)                             # 310  IF(GAP-SIZE(K))330,320,340
        if tested < 0:                                           # 330  in-service level is lower
            yield MergedRow(in_service[i].level, cumulative, i, j, tested)
            i += 1
        elif tested == 0:                                        # 320  a tie, so both cursors move
            yield MergedRow(in_service[i].level, cumulative, i, j, tested)
            i += 1
            j += 1
        else:                                                    # 340  out level is lower
            yield MergedRow(add(out[j].level, size), cumulative, i, j, tested)
            j += 1
    while out[j].cumulative > 0:                                 # 400  the rest of the out copy
        level = add(out[j].level, size)                          # 410  CO(NEW)=TLOUT(J)+SIZE(K)
        cumulative = multiply(q, out[j].cumulative)              # 410  CP(NEW)=P1*TPOUT(J)
        yield MergedRow(level, cumulative, i, j, None)
        j += 1
    # fmt: on
