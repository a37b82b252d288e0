"""A group of like units, from a row of a spreadsheet or from `--units 2x50@4%,3x30@2%`."""

import re
from decimal import Decimal
from typing import NamedTuple

from reserve1620.errors import InputError
from reserve1620.reading import numerals
from reserve1620.text import printable

_GROUP = re.compile(
    r"""(?:(\d{1,9}) [x*\u00d7])?    # 2x
        ([^@]+?) (?:MW)?             # 50
        @ (.+)                       # @4%""",
    re.VERBOSE | re.IGNORECASE,
)


class SheetUnit(NamedTuple):
    """Either the rate or both mean times are set."""

    row: int
    name: str
    units: Decimal
    capacity: Decimal
    rate: Decimal | None
    mttf: Decimal | None = None
    mttr: Decimal | None = None
    derated: tuple[tuple[Decimal, Decimal], ...] = ()
    """The MW that are out, and the probability, of each derated state."""

    @property
    def megawatts(self) -> Decimal:
        return self.units * self.capacity


def in_mw(capacity: Decimal | float) -> str:
    return f"{float(capacity):,.10g} MW"


def typed_units(text: str) -> list[SheetUnit]:
    """Each group is COUNTxMW@RATE. A count of 1 may be left out."""
    closed = re.sub(r"(?i)\s*([x*\u00d7@]|(?=%|MW))\s*", r"\1", text.strip())
    units = []
    for place, item in enumerate(re.split(r"\s*[,;]\s*|\s+", closed.removesuffix(",")), 1):
        group = _GROUP.fullmatch(item)
        size, rate = (
            (numerals.number(group[2]), numerals.fraction(group[3])) if group else (None, None)
        )
        if not group or size is None or rate is None:
            fix = "give each group as COUNTxMW@RATE, such as 2x50@4%,3x30@.02"
            raise InputError(
                f'"{printable(item)}" is not a group of units', where="--units", fix=fix
            )
        if not 0 <= rate <= 1:
            problem = f'the rate of "{printable(item)}" is not between 0 and 1'
            raise InputError(problem, where="--units", fix="give a fraction or per cent: .04 or 4%")
        units.append(SheetUnit(place, "", Decimal(group[1] or 1), size, rate))
    return units
