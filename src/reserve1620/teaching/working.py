"""One step of the core, written out: each product and sum, with the digits that were dropped."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from reserve1620.errors import InputError, counted
from reserve1620.job1966.arithmetics import Machine
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import starting_copies, steps
from reserve1620.machine.columns import to_decimals
from reserve1620.machine.number import DIGITS, EXACT, cut, exponent
from reserve1620.reliability.unit_addition import CumulativeTable, Step
from reserve1620.results import PunchedTable

WIDTH = 80


def underlined(title: str) -> tuple[str, ...]:
    return "", title, "=" * min(len(title), WIDTH)


def written(value: Decimal, true_value: Decimal | None = None) -> str:
    """A number as the thesis writes it, with any digits that were dropped in [brackets]."""
    if true_value is None or true_value == value:
        true_value = value
    elif not value:
        return f"0[{written(true_value)}]"
    if not value:
        return "0"
    digits = "".join(map(str, true_value.as_tuple().digits)).rstrip("0")
    power = exponent(true_value)
    if true_value != value:
        digits = f"{digits[:DIGITS]}[{digits[DIGITS:]}]"
    if not -7 < power <= DIGITS:
        return f".{digits}E{power:+03d}"
    if power <= 0:
        return f".{'0' * -power}{digits}"
    return f"{digits[:power].ljust(power, '0')}.{digits[power:]}".removesuffix(".")


class OldRow(NamedTuple):
    """A row of the old table, and what it becomes with the unit in service or out."""

    level: Decimal
    chance: Decimal
    product: Decimal
    new_level_worked: str
    product_worked: str


class NewRow(NamedTuple):
    """A row of the merged table."""

    in_service_row: int | None
    """None once the in-service table has ended."""
    out_row: int
    level: Decimal
    chance: Decimal
    chance_worked: str


class Working:
    """The addition of one unit in one case. The rows are written out only when asked for."""

    def __init__(self, deck: Deck, case: int, unit: int, old: CumulativeTable, step: Step) -> None:
        self.case, self.unit = case, unit
        self.size = cut(deck.sizes[unit - 1])
        self.service_rate, self.outage_rate = map(cut, deck.cases[case - 1])
        self.length = len(step.plan.moves)
        self._deck, self._old, self._step = deck, old, step

    @cached_property
    def in_service(self) -> list[OldRow]:
        """With the closing row, as `out` is."""
        return self._old_rows(self._step.in_service, Decimal(0), self.service_rate)

    @cached_property
    def out(self) -> list[OldRow]:
        return self._old_rows(self._step.out, self.size, self.outage_rate)

    def _old_rows(self, new: CumulativeTable, size: Decimal, rate: Decimal) -> list[OldRow]:
        return [
            OldRow(
                level,
                chance,
                product,
                written(new_level, EXACT.add(level, size)),
                written(product, EXACT.multiply(rate, chance)),
            )
            for level, chance, new_level, product in zip(
                *map(to_decimals, (*self._old, *new)), strict=True
            )
        ]

    @cached_property
    def table(self) -> PunchedTable:
        levels, cumulative = (to_decimals(column[:-1]) for column in self._step.merged)
        source = self._deck.source
        return PunchedTable(source, self.case, self.unit, self.outage_rate, levels, cumulative)

    @cached_property
    def merged(self) -> list[NewRow]:
        plan, rows = self._step.plan, []
        for index, (i, j) in enumerate(
            zip(plan.in_service_rows.tolist(), plan.out_rows.tolist(), strict=True)
        ):
            level, chance = self.table.levels[index], self.table.cumulative[index]
            total = EXACT.add(self.in_service[i].product, self.out[j].product)
            cursor = i if index < plan.compared else None
            rows.append(NewRow(cursor, j, level, chance, written(chance, total)))
        return rows


def check_choice(deck: Deck, case: int | None, unit: int | None) -> None:
    """Refuse a case or a unit that the deck does not have."""
    for name, chosen, count in (("case", case, len(deck.cases)), ("unit", unit, len(deck.sizes))):
        if chosen is not None and chosen > count:
            problem = f"there is no {name} {chosen}: the deck has {counted(count, name)}"
            raise InputError(problem, where=deck.source, fix=f"give --{name} from 1 to {count}")


def workings(deck: Deck, case: int, unit: int | None = None) -> Iterator[Working]:
    """The steps of a case, or the step of one unit."""
    machine = Machine(deck)
    old = starting_copies(deck, machine)[0]
    for number, step in enumerate(steps(deck, case, machine), 1):
        if unit in (None, number):
            yield Working(deck, case, number, old, step)
        if number == unit:
            return
        old = step.merged
