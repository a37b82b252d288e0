"""What the user has settled with options."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple


class Choices(NamedTuple):
    columns: Mapping[str, str] = {}
    """For a role in the fleet: a heading, a column's number, or "none"."""
    where: Sequence[str] = ()
    percent: bool = False
    blank_rates: Sequence[tuple[str, Decimal]] = ()
    """Each rate with its condition, in the order in which they are tried. The last may be bare."""
    multipliers: Sequence[tuple[str, Decimal]] = ()
    """Some text of a heading, and what the values under such a heading are multiplied by."""
    capacity_of: str | None = None
    decimal: str | None = None
    load_columns: Sequence[str] = ()
    load_where: Sequence[str] = ()
    subtract_columns: Sequence[str] = ()
    sum_zones: bool = False
    skip_blanks: bool = False
    in_order: bool = False
    daily: bool = False
    minutes: int | None = None
    peak: Decimal | None = None

    @property
    def adds_all(self) -> bool:
        return [name.lower() for name in self.load_columns] == ["all"]
