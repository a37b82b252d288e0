"""The plan for adding a unit: which rows of the old table make each row of the new one.

A cursor walks down each copy of the old table. With level a under the in-service cursor,
level b under the out cursor, and a unit of size s, the sign of (a - b) - s gives the move:

    -1   the new level is a       the in-service cursor moves on
     0   the new level is a       both move on
    +1   the new level is b + s   the out cursor moves on

When the in-service copy ends, what is left of the out copy follows.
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
    """Operations on columns of numbers, held in any way that sorts by value and has 0 for zero."""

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
    """How many rows come before the in-service copy ends."""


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
    """Plan the merge. `shifted` is each b + s, and a copy ends where its `goes_on` is false."""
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
    ends = np.flatnonzero(~goes_on[cursor:])
    if not len(ends):
        raise InputError(
            f"the cursor runs off the end of the {copy} copy of the table, "
            "where the machine would have read stale memory",
            fix="close the starting table with a row of zeros, and make its two copies equal",
        )
    return cursor + int(ends[0])


def _cursor(moves_on: Flags) -> Rows:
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

    # For each out row, count the in-service levels that come before it, and those that do not
    # come after it.
    below, not_above = distinct.searchsorted(shifted), distinct.searchsorted(shifted, "right")
    if not arithmetic.levels_are_exact:
        # Then (a - b) - s and a - (b + s) can differ in sign, and the first is what counts.
        subtract = arithmetic.subtract
        _correct(below, distinct, out_levels, lambda a, b: subtract(a, b) < size)
        _correct(not_above, distinct, out_levels, lambda a, b: subtract(a, b) <= size)
    if ascending and _pair_off(below[:-1], not_above[:-1], len(levels)):
        return _interleave(below[:-1], not_above[:-1], len(levels))
    return _walk(distinct.searchsorted(levels).tolist(), below.tolist(), not_above.tolist())


def _correct(
    guess: Rows, levels: Numbers, out_levels: Numbers, holds: Callable[[Numbers, Numbers], Flags]
) -> None:
    """Make each guess the number of ascending levels a for which `holds(a, b)`, by bisection."""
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
    """Whether the out rows are in order, tie with one level at most, and last to the end."""
    return bool(
        len(below)
        and not_above[-1] == rows
        and np.all(not_above - below <= 1)
        and np.all(not_above[:-1] <= below[1:])
    )


def _interleave(below: Rows, not_above: Rows, rows: int) -> Rows:
    """The usual merge, all at once: an out row's place is the number of rows before it."""
    reached = below < rows
    is_new_level = (not_above == below)[reached]
    moves = np.full(rows + np.count_nonzero(is_new_level), -1, np.intp)
    moves[below[reached] + _cursor(is_new_level)] = is_new_level
    return moves


def _walk(ranks: list[int], below: list[int], not_above: list[int]) -> Rows:
    """The merge a row at a time, for tables with a repeated level or out of order."""
    moves = []
    in_service = out = 0
    while in_service < len(ranks) and out < len(below):
        rank = ranks[in_service]
        move = -1 if rank < below[out] else 0 if rank < not_above[out] else 1
        moves.append(move)
        in_service += move <= 0
        out += move >= 0
    return np.array(moves, np.intp)
