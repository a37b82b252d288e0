"""The plan for adding a unit: which rows of the old table make each row of the new one.

The old table is kept in two copies. The *in-service copy* is for the new unit in service, so its
levels stay as they are. The *out copy* is for the unit out, so each of its levels rises by the
unit's size s. The new table has the levels of both, in ascending order, so the two are merged.

A *cursor* marks the next row of each copy. With a the old level under the in-service cursor and b
that under the out cursor, the sign of (a - b) - s says whether a or b + s is lower. That sign is
the *move*:

    -1   the new level is a       the in-service cursor moves on
     0   the new level is a       both move on
    +1   the new level is b + s   the out cursor moves on

When the in-service copy ends, what is left of the out copy follows. For example, old levels of 0
and 10 with a unit of 10 give the moves -1, 0 and +1, and the new levels 0, 10 and 20.

`_walk` makes the moves one at a time, as the 1966 programme does. `_interleave` finds the same
moves all at once, for a table whose levels are in order.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError

Numbers = NDArray[Any]
Rows = NDArray[np.intp]
Flags = NDArray[np.bool_]


class Arithmetic(Protocol):
    """Operations on columns of numbers, such as doubles or the 1620's numbers of eight digits.

    The numbers may be encoded in any way, so long as the codes sort in the order of the values and
    the code for zero is 0.
    """

    levels_are_exact: bool
    """True if no sum or difference of levels can lose a digit, which spares some work."""

    def add(self, x: Numbers, y: Numbers, /) -> Numbers: ...
    def subtract(self, x: Numbers, y: Numbers, /) -> Numbers: ...
    def multiply(self, x: Numbers, y: Numbers, /) -> Numbers: ...
    def sign(self, x: Numbers, /) -> Numbers: ...


class Plan(NamedTuple):
    """For each new row, its move and the old row under each cursor."""

    moves: Rows
    in_service_rows: Rows
    out_rows: Rows
    compared: int
    """How many new rows are made before the in-service copy ends. The rest have only an out row."""


def plan_merge(
    in_service_levels: Numbers,
    out_levels: Numbers,
    size: Numbers,
    *,
    shifted: Numbers,
    in_service_goes_on: Flags,
    out_goes_on: Flags,
    arithmetic: Arithmetic,
) -> Plan:
    """Plan the merge of the two copies, for a unit of `size` MW.

    `shifted` holds each of the `out_levels` plus the size. Each `goes_on` has a flag for each row
    of its copy, and the copy ends at the first row that the cursor reaches whose flag is false.
    """
    levels = in_service_levels[: _end(in_service_goes_on, 0, "in-service")]
    moves = _moves(levels, out_levels, size, shifted, arithmetic)
    compared, out_cursor = len(moves), int(np.count_nonzero(moves >= 0))
    left_over = _end(out_goes_on, out_cursor, "out") - out_cursor
    if compared + left_over > limits.ROWS_1966:
        raise LimitError(
            f"the table grows past the limit of {limits.ROWS_1966:,} rows",
            fix="round the unit sizes to a common step, such as whole megawatts",
        )
    moves = np.append(moves, np.ones(left_over, np.intp))
    return Plan(moves, _cursor(moves <= 0), _cursor(moves >= 0), compared)


def _end(goes_on: Flags, cursor: int, copy: str) -> int:
    """The row at which a copy ends, for a cursor that starts at the given row."""
    ends = np.flatnonzero(~goes_on[cursor:])
    if not len(ends):
        raise InputError(
            f"the cursor runs off the end of the {copy} copy of the table, "
            "where the machine would have read stale memory",
            fix="close the starting table with a row of zeros, and make its two copies equal",
        )
    return cursor + int(ends[0])


def _cursor(moves_on: Flags) -> Rows:
    """Where a cursor stands at each step, which is how many times it has moved on before."""
    rows: Rows = np.cumsum(moves_on) - moves_on
    return rows


def _moves(
    levels: Numbers, out_levels: Numbers, size: Numbers, shifted: Numbers, arithmetic: Arithmetic
) -> Rows:
    """The moves up to the end of the in-service levels."""
    if not len(levels):
        return np.zeros(0, np.intp)
    ascending = bool(np.all(levels[1:] > levels[:-1]))
    distinct = levels if ascending else np.unique(levels)

    # For each out row, `below` counts the in-service levels under its b + s. `not_above` also
    # counts any that equal it.
    below, not_above = distinct.searchsorted(shifted), distinct.searchsorted(shifted, "right")
    if not arithmetic.levels_are_exact:
        # The counts compared a with b + s, but the programme tests (a - b) - s. When digits are
        # lost, the two can disagree.
        subtract = arithmetic.subtract
        _correct(below, distinct, out_levels, lambda a, b: subtract(a, b) < size)
        _correct(not_above, distinct, out_levels, lambda a, b: subtract(a, b) <= size)
    if ascending and _pair_off(below[:-1], not_above[:-1], len(levels)):
        return _interleave(below[:-1], not_above[:-1], len(levels))
    return _walk(distinct.searchsorted(levels).tolist(), below.tolist(), not_above.tolist())


def _correct(
    guess: Rows, levels: Numbers, out_levels: Numbers, holds: Callable[[Numbers, Numbers], Flags]
) -> None:
    """Mend `guess` in place. For each out level b, it must count the levels a with `holds(a, b)`.

    Those levels come first, since `levels` ascend. So a wrong count is found anew by bisection.
    """
    too_many = (guess > 0) & ~holds(levels.take(guess - 1, mode="clip"), out_levels)
    too_few = (guess < len(levels)) & holds(levels.take(guess, mode="clip"), out_levels)
    wrong = np.flatnonzero(too_many | too_few)
    if len(wrong):
        count = np.zeros_like(wrong)
        for bit in reversed(range(len(levels).bit_length())):
            trial = np.minimum(count + (1 << bit), len(levels))
            count = np.where(holds(levels[trial - 1], out_levels[wrong]), trial, count)
        guess[wrong] = count


def _pair_off(below: Rows, not_above: Rows, rows: int) -> bool:
    """Whether the merge is simple enough for `_interleave`.

    The out copy must reach the last in-service level. Each of its rows must equal one in-service
    level at most, and they must be in ascending order.
    """
    return bool(
        len(below)
        and not_above[-1] == rows
        and np.all(not_above - below <= 1)
        and np.all(not_above[:-1] <= below[1:])
    )


def _interleave(below: Rows, not_above: Rows, rows: int) -> Rows:
    """The moves of the usual merge, found all at once.

    Before an out row come the in-service levels below it, and the new levels that earlier out rows
    have made. Its move is +1 if it makes a new level, or else 0. Every other move is -1.
    """
    reached = below < rows
    is_new_level = (not_above == below)[reached]
    moves = np.full(rows + np.count_nonzero(is_new_level), -1, np.intp)
    moves[below[reached] + _cursor(is_new_level)] = is_new_level
    return moves


def _walk(ranks: list[int], below: list[int], not_above: list[int]) -> Rows:
    """The moves, found a row at a time, for a table that repeats a level or is out of order.

    An in-service row's rank is the number of distinct in-service levels below its own.
    """
    moves = []
    in_service = out = 0
    while in_service < len(ranks) and out < len(below):
        rank = ranks[in_service]
        move = -1 if rank < below[out] else 0 if rank < not_above[out] else 1
        moves.append(move)
        in_service += move <= 0
        out += move >= 0
    return np.array(moves, np.intp)
