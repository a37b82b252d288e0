"""What a reproduction finds."""

from typing import NamedTuple


class Reproduction(NamedTuple):
    """A report, one line of counts, and whether the errata list every difference."""

    report: str
    summary: str
    agrees: bool
