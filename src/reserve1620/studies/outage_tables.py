"""An outage table as the columns and the chart that several studies give."""

from reserve1620.reliability.outage import OutageTable
from reserve1620.results import Chart, Column, Trace, outage_chart


def outage_columns(table: OutageTable) -> list[Column]:
    return [
        Column("outage", "MW", table.outage),
        Column("exact", "probability", table.exact),
        Column("cumulative", "probability", table.cumulative),
    ]


def chart_of(tables: dict[str, OutageTable]) -> Chart:
    """The outage curve of each table, by label."""
    curves = [
        Trace(label if len(tables) > 1 else "", t.outage, t.cumulative)
        for label, t in tables.items()
    ]
    return outage_chart("Cumulative outage curve", curves)
