"""The 1966 IBM 1620 outage-table job, card for card, and the reserve methods of its day."""

from importlib import import_module
from typing import TYPE_CHECKING

from reserve1620.errors import InputError, LimitError
from reserve1620.version import __version__ as __version__

if TYPE_CHECKING:
    from reserve1620.batch.run import run_deck, run_studies, running_time
    from reserve1620.comparison.diff import diff
    from reserve1620.comparison.differences import Difference
    from reserve1620.comparison.report import Comparison
    from reserve1620.fortran.run import FortranResult, run_fortran
    from reserve1620.job1966.clock import RunningTime
    from reserve1620.output.frames import to_frame
    from reserve1620.output.plots import to_figure
    from reserve1620.reliability.outage import OutageTable, Risk, outage_table
    from reserve1620.reproduction.recovered import Recovered, recover
    from reserve1620.reproduction.verify import verify
    from reserve1620.results import Chart, Column, Record, Records, StudyResult, Table, Trace

__all__ = [
    "Chart",
    "Column",
    "Comparison",
    "Difference",
    "FortranResult",
    "InputError",
    "LimitError",
    "OutageTable",
    "Record",
    "Records",
    "Recovered",
    "Risk",
    "RunningTime",
    "StudyResult",
    "Table",
    "Trace",
    "diff",
    "outage_table",
    "recover",
    "run_deck",
    "run_fortran",
    "run_studies",
    "running_time",
    "to_figure",
    "to_frame",
    "verify",
]

# Loaded on first use, so that each command imports only what it runs.
_HOMES = {
    "batch.run": ("run_deck", "run_studies", "running_time"),
    "comparison.diff": ("diff",),
    "comparison.differences": ("Difference",),
    "comparison.report": ("Comparison",),
    "fortran.run": ("FortranResult", "run_fortran"),
    "job1966.clock": ("RunningTime",),
    "output.frames": ("to_frame",),
    "output.plots": ("to_figure",),
    "reliability.outage": ("OutageTable", "Risk", "outage_table"),
    "reproduction.recovered": ("Recovered", "recover"),
    "reproduction.verify": ("verify",),
    "results": ("Chart", "Column", "Record", "Records", "StudyResult", "Table", "Trace"),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
