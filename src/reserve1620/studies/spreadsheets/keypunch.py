"""Punch a fleet's units as an OUTAGE deck, or with loads as a RISK deck."""

import unicodedata
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from pathlib import PurePath

import numpy as np

from reserve1620.errors import InputError, Notify, counted, ignore
from reserve1620.machine.cards import Card
from reserve1620.reading import card_fields
from reserve1620.reading.inspection import Inspection
from reserve1620.reliability.helpers.megawatts import settled
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies import cards
from reserve1620.studies.keypunch import heading, punch, study_card
from reserve1620.studies.reader import read_study
from reserve1620.studies.spreadsheets.loads import Series
from reserve1620.studies.spreadsheets.stamps import DAY, HOUR
from reserve1620.studies.spreadsheets.units import SheetUnit, in_mw
from reserve1620.text import printable

_NAME_WIDTH = card_fields.WIDTH - 1  # so that a name never touches the count
_NOISE = 1e-13  # Doubles, and what was worked out in them, are this far from exact.
_FAR_APART = 100  # A fleet and its peak that differ by more are likely in different units.


def fleet_deck(
    source: str,
    units: Sequence[SheetUnit],
    load: Series | Decimal | None,
    step: Decimal | None,
    note: Notify,
) -> list[str]:
    """The deck's cards. A name that is shortened stands whole in a comment above its card."""
    title = "" if source == "--units" else printable(PurePath(source).name, 57)
    has_times = any(unit.mttf for unit in units)
    deck = [Card(source, 1, study_card("OUTAGE" if load is None else "RISK", title))]
    deck += (Card(source, 1, text) for text in (punch(cards.STEP, [step]) if step else []))
    deck.append(Card(source, 1, heading(cards.UNIT, 6 if has_times else 4)))
    renamed = 0
    for unit, name in zip(units, _card_names(units), strict=True):
        if unit.name not in ("", name):
            renamed += 1
            deck.append(Card(source, unit.row, f"* {printable(' '.join(unit.name.split()), 200)}"))
        texts = punch(cards.UNIT, [name, *_values(unit)])
        texts += (text for state in unit.derated for text in punch(cards.STATE, [name, *state]))
        deck += (Card(source, unit.row, text) for text in texts)
    _check(deck)
    lines = [card.text for card in deck]
    values = [value for unit in units for value in _values(unit) if value is not None]
    texts = [card_fields.field_text(value, point=False) for value in values]
    _report_rounding(np.array(values, float), texts, "value", note)
    if isinstance(load, Decimal):
        _refuse_out_of_range(float(load))
        lines += punch(cards.LOAD, [load])
        _warn_of_other_units(units, float(load), note)
    elif load is not None:
        lines += _load_cards(load, note)
        _warn_of_other_units(units, load.loads.max(), note)
    if renamed:
        note(f"{source}: changed {counted(renamed, 'name')} to fit; a comment keeps each whole")
    return lines


def _values(unit: SheetUnit) -> list[Decimal | None]:
    return [unit.units, unit.capacity, unit.rate, unit.mttf, unit.mttr]


def _warn_of_other_units(units: Sequence[SheetUnit], peak: float, note: Notify) -> None:
    capacity = float(sum(unit.megawatts for unit in units))
    if peak > 0 < capacity and not 1 / _FAR_APART < peak / capacity < _FAR_APART:
        note(
            f"warning: the peak is {in_mw(peak)}, and the fleet has {in_mw(capacity)}; "
            "if either is in kW or GW, give it in MW, or say so in its heading"
        )


def _load_cards(series: Series, note: Notify) -> list[str]:
    loads = series.loads
    _refuse_out_of_range(loads.min(), loads.max())
    meant = settled(loads)
    texts = list(map(cache(card_fields.float_text), meant.tolist()))
    _report_rounding(meant, texts, "load", note)
    time = []
    if series.minutes == DAY:
        time = punch(cards.TIME, ["DAYS"])
    elif series.minutes != HOUR:
        time = punch(cards.TIME, ["HOURS", Decimal(len(loads) * series.minutes) / HOUR])
    return time + punch(cards.LOADS, texts)


def _refuse_out_of_range(*loads: float) -> None:
    field = cards.LOADS.fields[0]
    if not all(map(field.allows, loads)):
        raise InputError(f"a load is out of range: each must be {field.allowed} MW")


def _card_names(units: Sequence[SheetUnit]) -> Iterator[str]:
    taken: set[str] = set()
    for place, unit in enumerate(units, 1):
        text = " ".join(unicodedata.normalize("NFC", unit.name).split())
        full = printable(text).replace("*", "_").replace("?", "_") or f"U{place}"
        name = full[:_NAME_WIDTH].rstrip()
        while name.upper() in taken:
            name = f"{full[: _NAME_WIDTH - len(str(place)) - 1]}~{place}"
            place += len(units)
        taken.add(name.upper())
        yield name


def _check(deck: list[Card]) -> None:
    """Refuse here, with the spreadsheet's row, what `run` would refuse on a card."""
    try:
        read_study([deck[0]._replace(text=study_card("OUTAGE")), *deck[1:]], Inspection(ignore))
    except InputError as error:
        raise InputError(
            f"{error.field}: {error.problem}",
            where=f"{deck[0].source}: row {error.line}",
            fix=error.fix,
        ) from None


def _report_rounding(values: Floats, texts: list[str], noun: str, note: Notify) -> None:
    """The noise of doubles, as in 100.00000000000001, is not worth a note."""
    rounded = np.flatnonzero(~np.isclose(list(map(float, texts)), values, rtol=_NOISE, atol=0))
    if len(rounded):
        example = f"{values[rounded[0]]:.15g} to {texts[rounded[0]]}"
        note(f"rounded {counted(len(rounded), noun)} to fit ten columns, such as {example}")
