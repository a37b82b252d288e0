"""Compute all that an outage table may print, from typed units, a deck or an `OutageTable`."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from reserve1620 import limits
from reserve1620.batch.stack import read_file
from reserve1620.comparison.tables.computed import Computed, Quantity
from reserve1620.errors import InputError, LimitError, Notify, ignore
from reserve1620.job1966.deck import CLOSING_ROW, Deck
from reserve1620.job1966.job import punch
from reserve1620.reliability.frequency import FrequencyTable, frequency_table
from reserve1620.reliability.helpers.megawatts import settled
from reserve1620.reliability.helpers.numbers import DAYS_A_YEAR, HOURS_A_DAY, HOURS_A_YEAR, Floats
from reserve1620.reliability.outage import OutageTable, fleet_table
from reserve1620.reliability.units import Unit, two_state
from reserve1620.results import PunchedTable
from reserve1620.studies import cards
from reserve1620.studies.deck import StudyDeck
from reserve1620.studies.fleet import Fleet
from reserve1620.studies.spreadsheets.units import typed_units

# A table that is cut prints .999999 for what a double would round up to 1.
_NEARLY_CERTAIN = 1 - 1e-13


class FleetCase(NamedTuple):
    """A fleet under one set of outage rates."""

    table: OutageTable
    units: Sequence[Unit] = ()
    frequencies: FrequencyTable | None = None
    punched: PunchedTable | None = None

    @property
    def is_mostly_out(self) -> bool:
        """Whether every unit is out more often than not. A table alone shows only its two ends."""
        if self.units:
            return all(unit.probabilities[0] < 0.5 for unit in self.units)
        exact, mean = self.table.exact, float(self.table.exact @ self.table.outage)
        return mean > self.table.capacity / 2 and bool(exact[0] < exact[-1])


Fleets = dict[str, list[FleetCase]]
"""The cases of each fleet, by a name that tells it from the others."""


def fleets_of_units(text: str) -> Fleets:
    """The fleet of `--units 3x25@2%,2x40@3%`."""
    groups = typed_units(text)
    if not 0 < sum(group.units for group in groups) <= limits.UNITS:
        raise LimitError(f"a fleet has from 1 to {limits.UNITS:,} units", where="--units")
    units = [
        unit
        for group in groups
        for unit in [two_state(float(group.capacity), float(group.rate or 0))] * int(group.units)
    ]
    return {"": [FleetCase(fleet_table(units), units)]}


def fleets_of_decks(text: str, source: str, note: Notify) -> Fleets:
    """Every fleet in a file of decks. A study has one for each of its periods, areas or buses."""
    decks, fleets = read_file(text, source, note, as_punched=False), Fleets()
    for number, deck in enumerate(decks, 1):
        found = {"": _cases_of_1966(deck)} if isinstance(deck, Deck) else dict(_of_study(deck))
        for name, cases in found.items():
            fleets[", ".join(filter(None, [f"deck {number}" if decks[1:] else "", name]))] = cases
    if not fleets:
        fix = "give a 1966 deck, or a study with UNIT cards that have outage rates"
        raise InputError("there is no fleet here", where=source, fix=fix)
    return fleets


def _cases_of_1966(deck: Deck) -> list[FleetCase]:
    """The starting table counts as one unit, with a state for each of its rows."""
    rows = [row for row in deck.rows if row != CLOSING_ROW]
    at_least = [*(row.probability for row in rows), Decimal(0)]
    states = {0.0: 0.0} | {
        float(row.level): float(row.probability - below)
        for row, below in zip(rows, at_least[1:], strict=True)
    }
    start = [Unit(max(states), tuple(states), tuple(states.values()))] if max(states) else []
    cases = []
    for case, punched in zip(deck.cases, punch(deck, "1620", ignore), strict=True):
        added = [two_state(float(size), float(case.outage_rate)) for size in deck.sizes]
        cases.append(FleetCase(fleet_table(start + added), start + added, punched=punched))
    return cases


def _of_study(deck: StudyDeck) -> Iterator[tuple[str, list[FleetCase]]]:
    if deck.head.name == "SPINNING":  # Its units have no outage rates of the usual kind.
        return
    parts = {f"{s.head.type.keyword} {s.head.name}": [deck.common, s] for s in deck.sections}
    step = deck.common.value(cards.STEP, "mw")
    for name, sections in (parts or {"": [deck.common]}).items():
        if not any(section.all(cards.UNIT) for section in sections):
            continue
        is_timed = deck.head.name == "FREQUENCY"
        units = Fleet(*sections).units(timed=is_timed)
        if is_timed:
            found = frequency_table(units)
            yield name, [FleetCase(found.table, units, found)]
            continue
        if step:
            prorated = f"{name} prorated to steps of {step:g} MW".strip()
            yield prorated, [FleetCase(fleet_table(units, step), units)]
        try:
            yield name, [FleetCase(fleet_table(units), units)]
        except LimitError:
            if not step:
                raise


def computed(name: str, cases: list[FleetCase]) -> Computed:
    """The keys of a fleet, and the figures of each of its cases."""
    levels = np.unique(settled(np.concatenate([case.table.outage for case in cases])))
    quantities = list(_keys(levels, cases[0]))
    for number, case in enumerate(cases, 1):
        likeliest = float(settled(case.table.outage)[case.table.exact.argmax()])
        quantities += [
            quantity._replace(case=number if cases[1:] else None, likeliest=likeliest)
            for quantity in (*_probabilities(levels, case), *_times(case))
        ]
    return Computed(name, levels, cases[0].table.capacity, quantities)


def _keys(levels: Floats, case: FleetCase) -> Iterator[Quantity]:
    """Where a column fits two keys equally, the one that comes first here is named."""
    yield Quantity("MW out", "out", levels)
    yield Quantity("MW available", "available", case.table.capacity - levels)
    if len({unit.outages for unit in case.units}) == 1 and len(case.units[0].outages) == 2:
        out = np.rint(levels / (case.units[0].capacity or 1))
        yield Quantity("the number of units out", "count", out)
        yield Quantity("the number of units in service", "count", len(case.units) - out)
    rows = np.arange(len(levels), dtype=np.float64)
    for first in (1, 0):
        yield Quantity(f"the row's number, from {first}", "count", rows + first)
    for first in (1, 0):
        name = f"the row's number, from {first} at the greatest outage"
        yield Quantity(name, "count", rows[::-1] + first)
    for first in (1, 0):
        yield Quantity(f"a count of the printed rows, from {first}", "place", rows[:1] + first)


def _probabilities(levels: Floats, case: FleetCase) -> Iterator[Quantity]:
    exact = np.zeros(len(levels))
    np.add.at(exact, levels.searchsorted(settled(case.table.outage)), case.table.exact)
    # Each is summed from its own small end, so that no digits are lost in 1 - x.
    or_more = np.r_[1, np.minimum(exact[:0:-1].cumsum()[::-1], _NEARLY_CERTAIN), 0]
    less = np.r_[0, np.minimum(exact[:-1].cumsum(), _NEARLY_CERTAIN), 1]
    punched = {}
    if case.punched:
        rows = zip(case.punched.levels, case.punched.cumulative, strict=True)
        middles = (levels[1:] + levels[:-1]) / 2  # The machine's sums may miss a level slightly.
        punched = {float(levels[middles.searchsorted(float(x))]): chance for x, chance in rows}
    name = "the probability of {}".format
    yield Quantity(
        name("that outage or more"), "probability", or_more[:-1], or_more, machine=punched
    )
    yield Quantity(name("exactly that outage"), "probability", exact)
    yield Quantity(name("more than that outage"), "probability", or_more[1:], or_more)
    yield Quantity(name("at most that outage"), "probability", less[1:], less)
    yield Quantity(name("less than that outage"), "probability", less[:-1], less)


def _times(case: FleetCase) -> Iterator[Quantity]:
    """The columns of a FREQUENCY study, also in the other units of time that books use."""
    if not (found := case.frequencies):
        return
    for outage, frequency, duration, interval in (
        ("that outage or more", found.frequency, found.duration, found.interval),
        ("exactly that outage", found.exact_frequency, found.exact_duration, found.exact_interval),
    ):
        columns = {
            f"the frequency of {outage}, a year": frequency,
            f"the frequency of {outage}, a day": frequency / DAYS_A_YEAR,
            f"the duration of {outage}, in hours": duration,
            f"the duration of {outage}, in days": duration / HOURS_A_DAY,
            f"the duration of {outage}, in years": duration / HOURS_A_YEAR,
            f"the interval of {outage}, in years": interval,
            f"the interval of {outage}, in days": interval * DAYS_A_YEAR,
        }
        for name, values in columns.items():
            between = np.append(values, 0 if "frequency" in name else np.nan)
            yield Quantity(name, "time", values, between if "or more" in outage else None)
