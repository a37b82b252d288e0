"""What a reproduction finds."""

from typing import NamedTuple


class Reproduction(NamedTuple):
    """A report, one line of counts, and whether the errata list every difference."""

    report: str
    summary: str
    agrees: bool
    is_mostly_errata: bool = False

    @property
    def status(self) -> str:
        if not self.agrees:
            return "DIFFERS"
        return "ok (mostly errata)" if self.is_mostly_errata else "ok"
