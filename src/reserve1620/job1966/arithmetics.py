"""The two arithmetics that a 1966 deck can run in, and how its values go in and out of each."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from reserve1620.errors import InputError
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.plan import Numbers
from reserve1620.machine.columns import ColumnProcessor, to_decimals, to_words
from reserve1620.machine.number import DIGITS, EXACT, Indicators

_LARGEST_PRODUCT = 1e307  # so that two can be added


def _grid(deck: Deck) -> tuple[int, int]:
    """The decimal places that the deck's levels need, and a bound on any sum or difference of them.

    The bound counts in steps of the last place: with two places, 12.5 MW is 1,250. It is twice the
    largest level, because two levels of opposite sign can be that far apart.
    """
    starting = [level for row in deck.rows for level in row[:2]]
    last_digits = (level.normalize(EXACT).as_tuple().exponent for level in (*starting, *deck.sizes))
    places = max(0, *(-int(digit) for digit in last_digits))
    start, sizes = ([abs(_whole(v, places)) for v in values] for values in (starting, deck.sizes))
    return places, 2 * (max(start) + sum(sizes))


def _whole(level: Decimal, places: int) -> int:
    return int(level.scaleb(places, EXACT))


class Machine(ColumnProcessor):
    """The 1620's eight cut digits, for levels and probabilities alike."""

    levels = probabilities = staticmethod(to_words)
    level_values = probability_values = staticmethod(to_decimals)

    def __init__(self, deck: Deck) -> None:
        super().__init__()
        self.levels_are_exact = _grid(deck)[1] < 10**DIGITS


class Doubles(Indicators):
    """Probabilities in doubles. Levels are whole numbers of the deck's last decimal place."""

    add, subtract, sign = np.add, np.subtract, np.sign

    def __init__(self, deck: Deck) -> None:
        super().__init__()
        self.levels_are_exact = True
        self._places, reach = _grid(deck)
        self._level_type = np.int64 if reach <= np.iinfo(np.int64).max else object

    def multiply(self, a: Numbers, b: Numbers) -> Numbers:
        with np.errstate(over="ignore"):
            product: Numbers = a * b
        if np.abs(product).max() > _LARGEST_PRODUCT:  # Only a mispunched deck gets here.
            raise InputError("a probability grows past what a double holds", fix="check the rates")
        return product

    def levels(self, values: Sequence[Decimal]) -> Numbers:
        return np.array([_whole(value, self._places) for value in values], dtype=self._level_type)

    def probabilities(self, values: Sequence[Decimal]) -> Numbers:
        return np.array([float(value) for value in values])

    def level_values(self, levels: Numbers) -> list[Decimal]:
        return [Decimal(f"{level}E-{self._places}") for level in levels.tolist()]

    def probability_values(self, probabilities: Numbers) -> list[Decimal]:
        return [Decimal(repr(value)) for value in probabilities.tolist()]
