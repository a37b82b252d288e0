"""Megawatts as whole numbers, so that outage levels add up exactly."""

import math
from collections.abc import Iterable
from decimal import Context, Decimal

DECIMALS = Context(prec=60)
"""Arithmetic with far more digits than a double has."""
_INT64_DIGITS = 18
_MOST_PLACES = 300  # Ten to a higher power would not fit in a double.


class Grid:
    """Turns MW into whole numbers, so that their sums are exact.

    All are multiplied by one power of ten, `per_mw`. With 12.5 and 0.25 MW that is 100, and they
    become 1250 and 25.

    A double is taken as the decimal of 15 digits that it stands for. Places past the 18th digit
    of the `total` MW are rounded off, since no double could show them in an outage level.
    """

    def __init__(self, values: Iterable[float], total: float) -> None:
        distinct = {v: int(v) if v == int(v) else Decimal(f"{v:.15g}") for v in set(values)}
        exponents = [
            int(d.as_tuple().exponent) for d in distinct.values() if not isinstance(d, int)
        ]
        room = _INT64_DIGITS - math.ceil(math.log10(total)) if total else 0
        places = max(0, min(-min(exponents, default=0), room, _MOST_PLACES))
        self.per_mw: int = 10**places
        self._whole = {
            value: d * self.per_mw if isinstance(d, int) else round(d.scaleb(places, DECIMALS))
            for value, d in distinct.items()
        }

    def whole(self, values: Iterable[float]) -> list[int]:
        """Some of the values that the grid was made from, as whole numbers."""
        return [self._whole[value] for value in values]
