"""The outage records that RECORD and LOG cards describe."""

import math
from collections import defaultdict

from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR
from reserve1620.reliability.rates import OutageRecord, pooled
from reserve1620.studies import cards
from reserve1620.studies.deck import Entry, Section

RECORD_CARDS = (cards.RECORD, cards.LOG, cards.LOG_HM)


def records_of(common: Section) -> dict[str, OutageRecord]:
    """Each unit's record, by its name in upper case."""
    entries = {entry.name: entry for entry in common.all(cards.RECORD)}
    logs = defaultdict[str, list[float]](list)
    for log in (*common.all(cards.LOG), *common.all(cards.LOG_HM)):
        if log.name not in entries:
            fix = "add one, with the years that the log covers"
            raise log.error(f'there is no RECORD card for "{log["unit"]}"', "unit", fix)
        logs[log.name] += [
            _hours(log, time) if log.type is cards.LOG_HM else time for time in log["hours"]
        ]
    return {name: _record(entry, logs[name]) for name, entry in entries.items()}


def pools_of(common: Section, records: dict[str, OutageRecord]) -> dict[str, OutageRecord]:
    """The record of each POOL, by its name as it was first punched."""
    names: dict[str, str] = {}
    members = defaultdict[str, dict[str, OutageRecord]](dict)
    for entry in common.all(cards.POOL):
        pool = members[names.setdefault(entry.name, entry["name"])]
        for place, unit in enumerate(entry["unit"]):
            if unit.upper() not in records:
                raise entry.error(f'there is no RECORD card for "{unit}"', "unit", "add one", place)
            if unit.upper() in pool:
                problem = f'"{unit}" is in this pool already'
                raise entry.error(problem, "unit", "name it once", place)
            pool[unit.upper()] = records[unit.upper()]
    return {name: pooled(pool.values()) for name, pool in members.items()}


def _hours(log: Entry, time: float) -> float:
    """A time that is written as hours.minutes, in decimal hours."""
    minutes = round(time % 1 * 100, 4)
    if minutes >= 60:
        raise log.error(
            f"{time:g} has {minutes:g} minutes", "hours", "decimal hours go on a LOG card"
        )
    return time // 1 + minutes / 60


def _record(entry: Entry, log: list[float]) -> OutageRecord:
    failures, up, down, years = (entry[key] for key in ("failures", "up", "down", "years"))
    if log:
        if failures is not None or down is not None:
            raise entry.error(
                "the unit has a log too", "failures", "leave the failures and hours down blank"
            )
        failures, down = len(log), math.fsum(log)
    if failures is None or (down and not failures):
        raise entry.error(
            "the failures are missing", "failures", "give their number, even 0, or a LOG"
        )
    if (up is None) == (years is None):
        raise entry.error(
            "the time observed is not clear", "up", "give either the hours up or the years"
        )
    if up is None:
        up = years * HOURS_A_YEAR - (down or 0)
        if up <= 0:
            raise entry.error(
                f"the {down:g} hours down are longer than these years", "years", "check both"
            )
    return OutageRecord(failures, up, math.nan if down is None else down)
