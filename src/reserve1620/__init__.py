"""The 1966 IBM 1620 outage-table job, card for card, and the reserve methods of its day."""

from importlib import import_module
from typing import TYPE_CHECKING

from reserve1620.errors import InputError, LimitError

if TYPE_CHECKING:
    from reserve1620.batch.run import run_deck, run_studies
    from reserve1620.fortran.run import FortranResult, run_fortran
    from reserve1620.output.frames import to_frame
    from reserve1620.reliability.outage import OutageTable, Risk, outage_table
    from reserve1620.results import Chart, Column, Record, Records, StudyResult, Table, Trace

__version__ = "1.1.0"
__all__ = [
    "Chart",
    "Column",
    "FortranResult",
    "InputError",
    "LimitError",
    "OutageTable",
    "Record",
    "Records",
    "Risk",
    "StudyResult",
    "Table",
    "Trace",
    "outage_table",
    "run_deck",
    "run_fortran",
    "run_studies",
    "to_frame",
]

# Loaded on first use, so that each command imports only what it runs.
_HOMES = {
    **dict.fromkeys(("run_deck", "run_studies"), "batch.run"),
    **dict.fromkeys(("OutageTable", "Risk", "outage_table"), "reliability.outage"),
    **dict.fromkeys(("FortranResult", "run_fortran"), "fortran.run"),
    "to_frame": "output.frames",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'results')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
