"""What a fleet's rows may mean besides what they were taken for."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal

from reserve1620.reading.cells import Row
from reserve1620.spreadsheets import headings
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import Columns, listed
from reserve1620.text import printable

_WEATHER_DRIVEN = re.compile(
    r"\b(wind(farm|park|kraft)?|wnd|(on|off)wind|eoli(en|c)\w*|solare?|solaire|sun"
    r"|(rt|u|d)?pv|csp|(ph|f)otovolt\w*)\d*\b"
)


def in_mw(capacity: Decimal) -> str:
    return f"{float(capacity):,.10g} MW"


def warn_of_wind_and_solar(table: Columns, capacities: list[tuple[Row, Decimal]]) -> None:
    fickle = sum(
        capacity
        for row, capacity in capacities
        if any(_WEATHER_DRIVEN.search(headings.words(cell)) for cell in row.cells)
    )
    if fickle:
        table.warn(
            f"{in_mw(fickle)} of wind and solar are taken as always there, but for "
            "forced outages; leave them out with --where, and --subtract their output"
        )


def warn_of_headings(
    table: Columns, roles: Mapping[str, int], used: Collection[int], choices: Choices
) -> None:
    header = table.header
    has_repairs_alone = headings.best(header, "mttr") and not headings.best(header, "mttf")
    may_be_yearly = headings.words(header.cell(roles.get("rate"))) in ("outage rate", "rate")
    if has_repairs_alone and may_be_yearly and "rate" not in choices.columns:
        name = table.names([roles["rate"]])
        table.warn(
            f"{name} is taken as a probability; beside a repair time it may be failures "
            f"a year, and if so give --failures-column {name}"
        )
    for column in headings.best(header, "retired"):
        if column not in used:
            table.warn(f"units count whatever {table.names([column])} says; pick some with --where")


def warn_of_station_capacity(table: Columns, column: int) -> None:
    """For a fleet in which some row has several units."""
    heading = headings.words(table.name(column))
    if re.search("installed|station|plant", heading) and not re.search("unit|each|total", heading):
        table.warn(
            f"{table.names([column])} is taken as that of each unit; if it is that of all "
            'the units of its row, put "total" in its heading'
        )


def refuse_versions(table: Columns, names: list[str], used: Collection[int]) -> None:
    """Every unit may stand once for each season or scenario. `names` has one for each row."""
    for column in headings.best(table.header, "version"):
        versions = table.cells(column)
        pairs = set(zip(names, versions, strict=True))
        is_grid = len(pairs) == len(set(names)) * len(set(versions))
        if column not in used and is_grid and len(set(names)) > 1 < len(set(versions)):
            problem = f"every unit stands under each of {listed(versions)}"
            fix = f'list those to keep: --where "{printable(table.name(column))}=..."'
            raise table.error(table.header, problem, fix, column)
