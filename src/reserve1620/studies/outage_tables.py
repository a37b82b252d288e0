"""What several studies say of an outage table: its columns, its chart, and its cost."""

import math
from collections.abc import Sequence

import numpy as np

from reserve1620.errors import Notify
from reserve1620.reliability.outage import OutageTable
from reserve1620.results import Chart, Column, Trace, outage_chart
from reserve1620.studies.deck import Section

TRIES_A_SEARCH = 32  # This many halvings find some thousands of MW to a millionth of a MW.
_SLOW = 200_000_000  # It takes several seconds to look this many levels up.
_FEW_LEVELS = 20_000  # A table with no more levels than this has little to gain from a step.


def outage_columns(table: OutageTable) -> list[Column]:
    return [
        Column("outage", "MW", table.outage),
        Column("exact", "probability", table.exact),
        Column("cumulative", "probability", table.cumulative),
    ]


def columns_by_period(tables: dict[str, OutageTable]) -> list[Column]:
    """The tables one after another, with their names if they have any."""
    columns = [
        like[0]._replace(values=np.concatenate([column.values for column in like]))
        for like in zip(*map(outage_columns, tables.values()), strict=True)
    ]
    labels = [name for name, table in tables.items() for _ in table.outage] if any(tables) else []
    return [Column("period", "", labels), *columns] if labels else columns


def chart_of(tables: dict[str, OutageTable]) -> Chart:
    """The outage curve of each table, by label."""
    curves = [
        Trace(label if len(tables) > 1 else "", t.outage, t.cumulative)
        for label, t in tables.items()
    ]
    return outage_chart("Cumulative outage curve", curves)


def note_long_run(
    common: Section,
    tables: Sequence[OutageTable],
    look_ups: float,
    note: Notify,
    levels_wanted: int = _FEW_LEVELS,
) -> None:
    """Advise a STEP card if it would be slow to look up so many levels, and if one would help."""
    table = max(tables, key=lambda table: len(table.outage))
    levels = len(table.outage)
    if look_ups > _SLOW and levels > _FEW_LEVELS:
        step = 10.0 ** math.ceil(math.log10(table.capacity / levels_wanted))
        note(
            f"{common.head.card.source}: with {levels:,} outage levels this is a long run; "
            f"a STEP card of {step:g} MW would make it much shorter, and a little less exact"
        )
