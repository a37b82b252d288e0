"""From the printed tables of the 1966 job back to a deck: the rates, the sizes, and their order."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from reserve1620.job1966.deck import (
    CERTAIN_ROW,
    CLOSING_ROW,
    LARGEST_COUNT,
    Case,
    Deck,
    StartingRow,
)
from reserve1620.machine.columns import to_words
from reserve1620.progress import tracked
from reserve1620.reproduction.recovery.order import Evidence, OrderSearch
from reserve1620.reproduction.recovery.rates import Rates, guesses
from reserve1620.reproduction.recovery.sizes import (
    Rows,
    levels_of,
    possible_sizes,
    rate_of,
    sizes_of,
)

Printed = Sequence[tuple[Decimal | None, Decimal | None]]
"""A table's CO and CP, in the order of its rows. What cannot be read is None."""
UNITS_WITH_NO_K = 24
"""The most units that are looked for if the printout does not say how many there are."""
_PER_MW = 10**6  # Levels are counted in watts, so that their sums are exact.
_CASES_TRIED, _GUESSES_TRIED = 4, 10  # These bound the time that a vain search takes.
_SMALLEST_CASE = 1 / 8  # of the largest. With fewer rows, it is only rows with a slip in their L.
_NEARLY_ALL = 0.85  # A fleet that meets this share of the rows ends the search; the rest are slips.


class Recovery(NamedTuple):
    deck: Deck
    other_orders: int
    """How many other orders were found that give as many of the printed probabilities."""
    unseen_cases: list[int]
    """The cases that the deck needs for its numbering, and whose rates are not known."""


class _Fleet(NamedTuple):
    rows_met: int
    sizes: list[int]
    first_rate: float | None
    """The outage rate of the starting unit, which is the first of the sizes, if there is one."""
    rates: dict[int, float]


def best_deck(
    tables: Mapping[int, Printed], units: int | None, order: Sequence[Decimal] = ()
) -> Recovery | None:
    """The deck that best gives these tables, by case; or None if no fleet comes near.

    `units` is their K, if it is printed. `order` is what is known of the last units' order.
    """
    legible = {case: _legible(table) for case, table in tables.items()}
    rows = {case: found for case, found in legible.items() if len(found.levels) > 1}
    fleet = max(_fleets(tables, rows, units), default=None, key=lambda fleet: fleet.rows_met)
    uncertain_rows = sum(len(found.levels) - 1 for found in rows.values())
    if fleet is None or 2 * fleet.rows_met < uncertain_rows:
        return None
    known = [int(size * _PER_MW) for size in order]
    sizes, starts = fleet.sizes, int(fleet.first_rate is not None)
    if not Counter(known) - Counter(sizes):
        rest = sorted((Counter(sizes) - Counter(known)).elements(), key=sizes.index)
        sizes = rest + known if rest[:starts] == sizes[:starts] else sizes
    keeps_its_rate = any(rate != fleet.first_rate for rate in fleet.rates.values())
    best, *others = OrderSearch(sizes, starts * keeps_its_rate, _evidence(fleet, rows)).best()
    cases = range(1, max(fleet.rates) + 1)
    rates = [fleet.rates[min(fleet.rates, key=lambda seen: abs(seen - case))] for case in cases]
    megawatts = [Decimal(size) / _PER_MW for size in best]
    start = [CERTAIN_ROW, CLOSING_ROW]
    if fleet.first_rate is not None:
        size, rate = megawatts.pop(0), _case(fleet.first_rate).outage_rate
        start.insert(1, StartingRow(size, size, rate, rate))
    deck = Deck("recovered", start, megawatts, list(map(_case, rates)))
    return Recovery(deck, len(others), [case for case in cases if case not in fleet.rates])


def _case(rate: float) -> Case:
    return Case(1 - Decimal(repr(rate)), Decimal(repr(rate)))


def _legible(table: Printed) -> Rows:
    pairs = sorted(
        (int(level * _PER_MW), float(chance))
        for level, chance in table
        if level is not None and chance is not None and 0 <= level < 10**9 and 1e-100 < chance < 2
    )
    return Rows(np.array([p[0] for p in pairs], np.int64), np.array([p[1] for p in pairs]))


def _fleets(
    tables: Mapping[int, Printed], rows: dict[int, Rows], units: int | None
) -> Iterator[_Fleet]:
    """Fleets that explain one case, each with its rates in all. It stops at one that fits."""
    longest = sorted(rows, key=lambda case: -len(rows[case].levels))[:_CASES_TRIED]
    printed = [units, units - 1] if units and units <= LARGEST_COUNT else []
    total = sum(len(found.levels) - 1 for found in rows.values())
    # K may be a slip too, so after it every count of units is tried.
    for case, counts in tracked(
        [(c, n) for n in (printed, None) for c in longest if n != []], "case"
    ):
        chances = [float(chance or 0) for _, chance in tables[case]]
        counts = counts or list(range(min(len(chances), UNITS_WITH_NO_K)))
        likeliest = guesses([*chances, 0][1:3], chances[:-3:-1], counts)[:_GUESSES_TRIED]
        possible = possible_sizes(rows[case].levels)
        for rates in tracked(likeliest, "guess"):
            met, sizes = sizes_of(rows[case], rates, possible)
            if 2 * met > len(rows[case].levels):
                yield (fleet := _in_all_cases(sizes, rates, rows, units))
                if fleet.rows_met >= _NEARLY_ALL * total:
                    return


def _in_all_cases(
    sizes: Sequence[int], rates: Rates, rows: dict[int, Rows], units: int | None
) -> _Fleet:
    """With no starting unit, or with each size as that unit, whichever meets the most rows."""
    starts: list[tuple[list[int], float | None]] = [(list(sizes), None)]
    for size in sorted(set(sizes)) if len(sizes) > 1 else ():
        place = sizes.index(size)
        starts.append(([size, *sizes[:place], *sizes[place + 1 :]], rates.first_rate))
    fleets = []
    for order, first_rate in starts:
        found = {case: rate_of(table, order, first_rate) for case, table in rows.items()}
        least = _SMALLEST_CASE * max(met for met, _ in found.values())
        kept = {case: rate for case, (met, rate) in found.items() if met > least}
        fleets.append(_Fleet(sum(found[case][0] for case in kept), order, first_rate, kept))
    return max(fleets, key=lambda f: (f.rows_met, len(sizes) - (f.first_rate is not None) == units))


def _evidence(fleet: _Fleet, rows: dict[int, Rows]) -> Evidence:
    levels = levels_of(fleet.sizes)
    printed = np.zeros((len(fleet.rates), len(levels)), np.int64)
    for words, case in zip(printed, fleet.rates, strict=True):
        is_level = np.isin(rows[case].levels, levels)
        chances = (Decimal(f"{chance:.8g}") for chance in rows[case].chances[is_level])
        words[levels.searchsorted(rows[case].levels[is_level])] = to_words(chances)
    rates = [to_words([*_case(fleet.first_rate or q), *_case(q)]) for q in fleet.rates.values()]
    return Evidence(printed, np.array(rates), int(to_words([Decimal(1)])[0]))
