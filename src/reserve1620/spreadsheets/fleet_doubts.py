"""What a fleet's rows may mean besides what they were taken for."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal

from reserve1620.reading.cell_numbers import readings
from reserve1620.spreadsheets import headings
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import Columns, listed
from reserve1620.text import printable

_WEATHER_DRIVEN = re.compile(
    r"\b(wind(farm|park|kraft)?|wnd|wtg?|(on|off)wind|eoli(en|c)\w*|solare?|solaire|sun"
    r"|(rt|u|d)?pv|csp|(ph|f)otovolt\w*)\d*\b"
)
_RETIRED = re.compile(
    r"\b(retired|decommissioned|mothballed|shut ?down|(out of|not in) service|under construction"
    r"|cancell?ed|stillgelegt)\b"
)


def in_mw(capacity: Decimal) -> str:
    return f"{float(capacity):,.10g} MW"


def _marked(
    table: Columns, capacities: list[Decimal], columns: Collection[int], marks: re.Pattern[str]
) -> Decimal:
    """The MW of the rows that have such words in one of these columns."""
    rows = zip(table.rows, capacities, strict=True)
    return Decimal(
        sum(
            capacity
            for row, capacity in rows
            if any(marks.search(headings.words(row.cell(column))) for column in columns)
        )
    )


def warn_of_retired_units(table: Columns, capacities: list[Decimal], used: Collection[int]) -> None:
    unused = [column for column in table.every if column not in used]
    if retired := _marked(table, capacities, unused, _RETIRED):
        table.warn(
            f"{in_mw(retired)} are counted, though their rows say retired or the like; "
            "leave them out with --where"
        )
    for column in headings.best(table.header, "retired"):
        if column in unused and len(set(table.cells(column))) > 1:
            table.warn(f"units count whatever {table.names([column])} says; pick some with --where")


def warn_of_wind_and_solar(table: Columns, capacities: list[Decimal]) -> None:
    if fickle := _marked(table, capacities, table.every, _WEATHER_DRIVEN):
        table.warn(
            f"{in_mw(fickle)} of wind and solar are taken as always there, but for "
            "forced outages; leave them out with --where, and --subtract their output"
        )


def warn_of_headings(table: Columns, roles: Mapping[str, int], choices: Choices) -> None:
    header = table.header
    has_repairs_alone = headings.best(header, "mttr") and not headings.best(header, "mttf")
    may_be_yearly = headings.words(header.cell(roles.get("rate"))) in ("outage rate", "rate")
    if has_repairs_alone and may_be_yearly and "rate" not in choices.columns:
        name = table.names([roles["rate"]])
        table.warn(
            f"{name} is taken as a probability; beside a repair time it may be failures "
            f"a year, and if so give --failures-column {name}"
        )
    if "rate" in roles and not (
        choices.percent or headings.is_per_cent(header.cell(roles["rate"]))
    ):
        rates = table.cells(roles["rate"])
        bare = [cell for cell in rates if "%" not in cell and any(readings(cell).values())]
        if bare and "%" in "".join(rates):
            table.warn(
                f"took {listed(bare, 3)} as a fraction, beside rates in per cent; "
                "if every rate is in per cent, give --percent"
            )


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
