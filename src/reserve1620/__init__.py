"""The 1966 IBM 1620 outage-table job, card for card, and the reserve methods of its day."""

from importlib import import_module
from typing import TYPE_CHECKING

from reserve1620.errors import InputError

if TYPE_CHECKING:
    from reserve1620.batch.run import run_deck, run_studies
    from reserve1620.reliability.outage import OutageTable, Risk, outage_table
    from reserve1620.results import Record

__all__ = ["InputError", "OutageTable", "Record", "Risk", "outage_table", "run_deck", "run_studies"]

# Loaded on first use, so that each command imports only what it runs.
_HOMES = {
    "Record": "results",
    "OutageTable": "reliability.outage",
    "Risk": "reliability.outage",
    "outage_table": "reliability.outage",
    "run_studies": "batch.run",
    "run_deck": "batch.run",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
