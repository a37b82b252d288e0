"""The addition of one unit, and how its numbers are written with the digits that were dropped."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from reserve1620.errors import InputError, counted
from reserve1620.job1966.arithmetics import Machine
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import starting_copies, tables
from reserve1620.job1966.programme import OutageRow
from reserve1620.machine.columns import to_decimals
from reserve1620.machine.number import DIGITS, cut, exponent

WIDTH = 80


def underlined(title: str) -> tuple[str, ...]:
    """The lines of a heading."""
    return "", title, "=" * min(len(title), WIDTH)


def written(value: Decimal, true_value: Decimal | None = None) -> str:
    """A number as the thesis writes it, with any digits that were dropped in [brackets]."""
    if true_value is None or true_value == value:
        true_value = value
    elif not value:
        return f"0[{written(true_value)}]"
    if not value:
        return "0"
    if value < 0:
        return f"-{written(value.copy_negate(), true_value.copy_negate())}"
    digits = "".join(map(str, true_value.as_tuple().digits)).rstrip("0")
    power = exponent(true_value)
    if true_value != value:
        digits = f"{digits[:DIGITS]}[{digits[DIGITS:]}]"
    if not -7 < power <= DIGITS:
        return f".{digits}E{power:+03d}"
    if power <= 0:
        return f".{'0' * -power}{digits}"
    return f"{digits[:power].ljust(power, '0')}.{digits[power:]}".removesuffix(".")


def shown(value: float) -> str:
    """A study's number, to the eight digits that its tables show."""
    return written(Decimal(f"{value:.8g}"))


class UnitAddition(NamedTuple):
    """One unit of one case: what the programme's merge is given."""

    case: int
    unit: int
    size: Decimal
    service_rate: Decimal
    outage_rate: Decimal
    old: list[OutageRow]
    """The table before this unit, with its closing row."""


def check_choice(deck: Deck, case: int | None, unit: int | None) -> None:
    """Refuse a case or a unit that the deck does not have."""
    for name, chosen, count in (("case", case, len(deck.cases)), ("unit", unit, len(deck.sizes))):
        if chosen is not None and chosen > count:
            problem = f"there is no {name} {chosen}: the deck has {counted(count, name)}"
            raise InputError(problem, where=deck.source, fix=f"give --{name} from 1 to {count}")


def additions(deck: Deck, case: int, unit: int | None = None) -> Iterator[UnitAddition]:
    """The addition of each unit in a case, or of one unit alone.

    The old tables come from the fast core, so a late unit of a large deck is reached quickly.
    """
    machine = Machine(deck)
    service_rate, outage_rate = map(cut, deck.cases[case - 1])
    old = starting_copies(deck, machine)[0]
    for number, new in enumerate(tables(deck, case, machine), 1):
        if unit in (None, number):
            rows = list(map(OutageRow, to_decimals(old.levels), to_decimals(old.cumulative)))
            size = cut(deck.sizes[number - 1])
            yield UnitAddition(case, number, size, service_rate, outage_rate, rows)
        if number == unit:
            return
        old = new
