"""An OUTAGE or RISK study worked in text, unit by unit, as a person would work it."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from textwrap import wrap
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, counted
from reserve1620.reliability.helpers.megawatts import settle, settled
from reserve1620.reliability.loads import Load, Scaled
from reserve1620.reliability.outage import OutageTable, fleet_table
from reserve1620.reliability.units import Unit
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import StudyDeck
from reserve1620.studies.fleet import Fleet
from reserve1620.teaching.working import WIDTH, shown, underlined

_DEFAULT_ROWS = 150
_INTRODUCTION = (
    "An outage table lists each amount x that can be out, and P(x), the probability that x MW or "
    "more are out. Units fail independently. A new unit of s MW either runs, with probability p, "
    "or is out, with probability q, so new P(x) = p x old P(x) + q x old P(x - s). For an x that "
    "is not in the old table, the next larger one serves. P is 1 at 0 MW or less, and 0 past the "
    "last row."
)


class Plant(NamedTuple):
    """What there is to teach in a study."""

    source: str
    units: list[Unit]
    load: Load | None
    constant: float | None
    """The load in MW, if it is one number."""


def plant_of(study: StudyDeck) -> Plant:
    common, source = study.common, study.head.card.source
    if study.head.name not in ("OUTAGE", "RISK") or study.sections:
        problem = (
            "explain takes a 1966 deck, a TIE study, or an OUTAGE or RISK study with no PERIOD"
        )
        raise InputError(problem, where=source, fix="give this one to: reserve1620 run")
    if step := common.one(cards.STEP):
        raise step.error(
            "explain works the exact table, and not a prorated one", fix="take this card out"
        )
    units = Fleet(common).units()
    if len(units) > limits.TAUGHT_UNITS or len(fleet_table(units).outage) > limits.TAUGHT_LEVELS:
        raise LimitError(
            f"the fleet passes the limit of {limits.TAUGHT_UNITS} units or "
            f"{limits.TAUGHT_LEVELS:,} levels for explain",
            where=source,
            fix="explain a few of its units; reserve1620 run takes them all",
        )
    if study.head.name == "OUTAGE":
        return Plant(source, units, None, None)
    constant = (
        None
        if common.one(cards.FORECAST) or not common.one(cards.LOAD)
        else common.value(cards.LOAD, "mw")
    )
    return Plant(
        source, units, Scaled(demand.load_of(common), *demand.forecast_of(common)), constant
    )


def address_of(plant: Plant, unit: int | None) -> str:
    """The plant as the lab's address holds it."""
    if any(each.outages != (0, each.capacity) for each in plant.units) or not plant.units:
        problem = "the page takes only units that either run or are wholly out"
        raise InputError(problem, where=plant.source, fix="leave --html out, to have it as text")
    if plant.load and plant.constant is None:
        raise InputError(
            "the page takes only a constant load",
            where=plant.source,
            fix="leave --html out, or use a LOAD card",
        )
    like = groupby(
        f"{_plain(each.capacity)}@{_plain(round(each.probabilities[1], 9))}" for each in plant.units
    )
    units = ",".join(f"{len(list(run))}x{text}" for text, run in like)
    load = "" if plant.constant is None else f"&load={_plain(plant.constant)}"
    return f"units={units}{load}&step={unit or 1}"


def _plain(value: float) -> str:
    return f"{Decimal(f'{value:.8g}'):f}".removeprefix("0") or "0"


def explain_plant(plant: Plant, chosen: int | None, *, everything: bool) -> Iterator[str]:
    """Each step, or as many as read easily; and then the risk."""
    units = plant.units
    if chosen and chosen > len(units):
        problem = f"there is no unit {chosen}: the deck has {counted(len(units), 'unit')}"
        raise InputError(problem, where=plant.source, fix=f"give --unit from 1 to {len(units)}")
    yield from wrap(_INTRODUCTION, WIDTH)
    rows = 0
    for number in [chosen] if chosen else range(1, len(units) + 1):
        old, new = fleet_table(units[: number - 1]), fleet_table(units[:number])
        rows += len(new.outage)
        if rows > _DEFAULT_ROWS and not (everything or chosen):
            steps = f"{number - 1} of {counted(len(units), 'step')}"
            yield from ("", f"That was {steps}. For the rest, add --unit {number} or --all.")
            break
        yield from _step(number, units[number - 1], old, new)
    if plant.load and not chosen:
        table = fleet_table(units)
        yield from underlined("The risk")
        yield from (
            _by_levels(table, plant.load)
            if plant.constant is None
            else _by_reserve(table, plant.constant)
        )


def _step(number: int, unit: Unit, old: OutageTable, new: OutageTable) -> Iterator[str]:
    states = list(zip(unit.outages, unit.probabilities, strict=True))
    derated = (
        f"{'out' if out == unit.capacity else f'{shown(out)} MW out'} {shown(q)}"
        for out, q in states[1:]
    )
    chances = ", ".join([f"runs {shown(states[0][1])}", *derated])
    yield from underlined(f"Unit {number}: {shown(unit.capacity)} MW, {chances}")
    width = len(shown(new.outage[-1]))
    for level, chance in zip(new.outage.tolist(), new.cumulative.tolist(), strict=True):
        terms = " + ".join(
            f"{shown(q)} x {shown(float(old.or_more(level - out)))}" for out, q in states
        )
        yield f"    {shown(level):>{width}} MW or more   {terms} = {shown(chance)}"


def _by_reserve(table: OutageTable, load: float) -> Iterator[str]:
    reserve = settle(table.capacity - load)
    losing = table.outage[settled(table.outage) > reserve]
    if reserve >= 0:
        yield from wrap(
            f"Load is lost when more than the reserve is out. An outage of just {shown(reserve)} "
            f"MW does not count, since the {shown(load)} MW that are left still carry the load.",
            WIDTH,
        )
        yield ""
    lost = (
        f"load is lost at {shown(losing[0])} MW or more" if len(losing) else "no outage is larger"
    )
    spare = f"{shown(table.capacity)} - {shown(load)} = {shown(reserve)} MW of reserve"
    yield f"{spare}; {lost}; the loss-of-load probability is {shown(table.risk(load).lolp)}"


def _by_levels(table: OutageTable, load: Load) -> Iterator[str]:
    yield from wrap(
        "The load varies. Each outage adds its own probability, times the share of the time for "
        "which the load is above the MW that are left.",
        WIDTH,
    )
    shares = load.exceeds(table.available).tolist()
    for level, left, chance, share in zip(
        table.outage, table.available, table.exact, shares, strict=True
    ):
        if share:
            term = f"{shown(chance)} x {shown(share)} = {shown(chance * share)}"
            yield f"    {shown(level)} MW out, {shown(left)} left   {term}"
    yield from ("", f"In sum, the loss-of-load probability is {shown(table.lolp(load))}")
