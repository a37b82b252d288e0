"""Guess a table's outage rates from its first and last probabilities.

With k units at the rate q and a first unit at q0, and p = 1 - q:

    nothing is out      (1 - q0) p^k
    everything is out   q0 q^k

Either row may have a slip, so the rows beside them are tried too. Those also depend on how many
units have the smallest size.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from reserve1620.reliability.helpers.numbers import Floats

CLOSE = 1e-5
"""Doubles and the machine's cut digits agree to this, relative."""
_FEW_DIGITS, _MOST_DIGITS = 4, 6  # of a rate: what people type, and what eight digits can show
_ROUGHLY = 2e-4  # A root may be off by this much, since 1 - CP has lost digits.
_MOST_ALIKE = 3  # units of the smallest size that are tried; each more adds guesses
_MOST_ALIKE_CHECKED = 8  # More can be tried in checking a guess, since that adds no guesses.
_MOST_ROOTS = 4  # Further changes of sign come from rounding, where the curve lies flat on zero.
_SPELLINGS_TRIED = 3  # of each root, the shortest first, since people type short rates
_STEPS = 400  # Dividing a bracket twice into so many steps gives a root to about seven digits.
_RATES = 1 / (1 + np.exp(np.linspace(14, -7, 4000)))  # from a millionth to .999, to bracket roots


class Rates(NamedTuple):
    added: int
    """How many units there are after the first."""
    rate: float
    first_rate: float


class _EndRow(NamedTuple):
    """One of the first two or the last two probabilities of a table.

    For the outer row, `smallest` is 0. The row beside it also needs the count of added units that
    have the smallest size, and whether the first unit has that size too.
    """

    printed: float
    is_tail: bool
    smallest: int = 0
    first_is_smallest: int = 0

    def error(self, added: int, q: Floats | float, q0: Floats | float) -> Floats | float:
        """What these rates give for the row, over what is printed, less 1."""
        a, b, first = (q, 1 - q, q0) if self.is_tail else (1 - q, q, 1 - q0)
        share = first * (1 + self.smallest * b / a) + self.first_is_smallest * (1 - first)
        chance = a**added * share
        return (chance if self.is_tail else 1 - chance) / self.printed - 1


def short_decimals(value: float, tolerance: float) -> list[float]:
    """The rates of few digits that are near a value, the shortest first."""
    found: list[float] = []
    for digits in range(1, _MOST_DIGITS + 1):
        rate = float(f"{value:.{digits}g}")
        if 0 < rate < 1 and abs(rate - value) <= tolerance * value and rate not in found:
            found.append(rate)
            if digits <= _FEW_DIGITS and abs(rate - value) <= 2 * CLOSE * value:
                break  # So near a round rate, more digits would only fit a slip.
    return found


def guesses(head: list[float], tail: list[float], counts: Iterable[int]) -> list[Rates]:
    """The likeliest first. `head` has rows 2 and 3, and `tail` the last two, the last first."""
    ranked = {}
    for added in counts:
        smallest = product(range(min(added, _MOST_ALIKE_CHECKED) + 1), (0, 1))
        choices = [_end_rows(head, tail, *counts) for counts in smallest]
        for rates in dict.fromkeys(_solutions(head, tail, added)):
            digits = len(f"{rates.rate:g}") + len(f"{rates.first_rate:g}")
            ranked[rates] = -_rows_met(choices, rates), digits, rates.rate != rates.first_rate
    return sorted(ranked, key=ranked.__getitem__)


def _end_rows(head: list[float], tail: list[float], *smallest: int) -> list[_EndRow]:
    rows = [_EndRow(head[0], False), _EndRow(tail[0], True)]
    rows += [_EndRow(head[1], False, *smallest), _EndRow(tail[1], True, *smallest)]
    return [row for row in rows if 0 < row.printed < 1]


def _rows_met(choices: list[list[_EndRow]], rates: Rates) -> int:
    """How many of the four end rows these rates give, with the best count of smallest units."""
    met = {row for row in set().union(*choices) if abs(float(row.error(*rates))) < CLOSE}
    return max(sum(row in met for row in rows) for rows in choices)


def _solutions(head: list[float], tail: list[float], added: int) -> Iterator[Rates]:
    """The rates that meet one row if they are equal, or two rows if they are not."""
    smallest = [c for c in product(range(min(added, _MOST_ALIKE) + 1), (0, 1)) if any(c)]
    choices = [_end_rows(head, tail, *counts) for counts in smallest]
    for row in dict.fromkeys(row for rows in choices for row in rows):
        for q in _roots(added, row, None):
            yield from (Rates(added, rate, rate) for rate in short_decimals(q, _ROUGHLY))
    for one, other in dict.fromkeys(pair for rows in choices for pair in combinations(rows, 2)):
        for q in (
            rate
            for root in _roots(added, one, other)
            for rate in short_decimals(root, _ROUGHLY)[:_SPELLINGS_TRIED]
        ):
            for row in (one, other):
                at_0, at_1 = (float(row.error(added, q, q0)) for q0 in (0.0, 1.0))
                firsts = short_decimals(at_0 / (at_0 - at_1), _ROUGHLY) if at_0 != at_1 else []
                yield from (Rates(added, q, q0) for q0 in firsts[:_SPELLINGS_TRIED])


def _roots(added: int, one: _EndRow, other: _EndRow | None) -> Iterator[float]:
    """Each q that gives both rows, or that gives `one` when all the units have that rate."""

    def changes(q: Floats) -> list[int]:
        with np.errstate(all="ignore"):
            if other is None:
                values = one.error(added, q, q)
            else:  # Each error is linear in q0, so this is zero where one q0 meets both rows.
                values = one.error(added, q, 0) * other.error(added, q, 1)
                values -= one.error(added, q, 1) * other.error(added, q, 0)
        return np.flatnonzero(np.abs(np.diff(np.sign(values))) == 2).tolist()[:_MOST_ROOTS]

    for place in changes(_RATES):
        q = np.linspace(_RATES[place], _RATES[place + 1], _STEPS)
        if finer := changes(q):
            q = np.linspace(q[finer[0]], q[finer[0] + 1], _STEPS)
            yield from (float(q[finest]) for finest in changes(q)[:1])
