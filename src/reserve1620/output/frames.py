"""Results as pandas DataFrames. pandas is optional, and imported only here."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from reserve1620.errors import InputError, missing_extra
from reserve1620.reliability.helpers.checks import Values
from reserve1620.reliability.loads import series
from reserve1620.reliability.outage import OutageTable
from reserve1620.results import Column, Record, StudyResult, Table

if TYPE_CHECKING:
    import pandas


def to_frame(
    result: Iterable[Record] | OutageTable | Table, loads: Values | None = None
) -> "pandas.DataFrame":
    """Records, an outage table or a study's table, as a DataFrame of plain numbers.

    A value that has no meaning is NaN. A study's units are in `frame.attrs["units"]`.
    With `loads`, an outage table gives a row for each load: its `load`, `lolp` and `eens`. The
    frame has the loads' index, and its `lolp` adds up to the LOLE.
    """
    try:
        import pandas
    except ImportError:
        raise missing_extra("pandas", "pandas") from None
    if loads is not None:
        if not isinstance(result, OutageTable):
            raise InputError("only an OutageTable takes loads", fix="make one with outage_table")
        load = series(loads).start
        risks = {"load": load, "lolp": result.below(load), "eens": result.unserved(load)}
        return pandas.DataFrame(risks, loads.index if isinstance(loads, pandas.Series) else None)
    frame = pandas.DataFrame(_columns(result))
    if isinstance(result, Table):
        frame.attrs["units"] = {column.key: column.unit for column in result.columns}
    return frame


def _columns(result: object) -> dict[str, Any]:
    if isinstance(result, OutageTable):
        return {key: getattr(result, key) for key in ("outage", "exact", "cumulative", "available")}
    if isinstance(result, Table):
        return {column.key: _plain(column) for column in result.columns}
    if isinstance(result, StudyResult):
        fix = f"give one of its tables, such as result.tables[{next(iter(result.tables))!r}]"
        raise InputError("a study has several tables", fix=fix)
    is_listed = isinstance(result, Iterable) and not isinstance(result, str | bytes | Record)
    records = list(result) if isinstance(result, Iterable) and is_listed else [result]
    if not all(isinstance(record, Record) for record in records):
        raise InputError("to_frame takes records, an OutageTable or a study's table")
    return {
        name: np.array([getattr(r, name) for r in records], float if name[0] == "C" else np.int64)
        for name in Record._fields
    }


def _plain(column: Column) -> Any:
    if not column.unit:
        return list(column.values)
    values = np.asarray(column.values)
    return values.astype(float) if values.dtype == object else values
