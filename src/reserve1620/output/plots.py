"""Draw the charts of a run into one picture. matplotlib is an extra, imported only to draw."""

import io
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, missing_extra
from reserve1620.machine.number import plain
from reserve1620.output.panels import columns_beside, draw_chart
from reserve1620.output.write import Result
from reserve1620.reliability.outage import OutageTable
from reserve1620.results import Chart, PunchedTable, Record, StudyResult, Trace, outage_chart

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf")
_PANEL_WIDTH, _PANEL_HEIGHT, _LEGEND_WIDTH = 8, 4.8, 2  # inches


def format_for(path: str) -> str:
    """The picture format that a file name asks for. Checked before the run, as is matplotlib."""
    suffix = PurePath(path).suffix.lower().removeprefix(".")
    if suffix not in _FORMATS:
        raise InputError("a plot is a .png, .svg or .pdf file", where=path, fix="end its name so")
    if find_spec("matplotlib") is None:
        raise missing_extra("matplotlib", "plot")
    return suffix


def last_steps(results: Iterable[Result], kept: list[Result]) -> Iterator[Result]:
    """Pass the results on, and put those that will be drawn in `kept`: no step but the last."""
    for result in results:
        before = kept[-1] if kept else None
        if isinstance(before, PunchedTable) and _is_next_step(before, result):
            kept.pop()
        kept.append(result)
        yield result


def _is_next_step(last: PunchedTable, result: Result) -> bool:
    following = last.source, last.case, last.unit + 1
    return (
        isinstance(result, PunchedTable) and (result.source, result.case, result.unit) == following
    )


def charts_of(results: Iterable[Result]) -> Iterator[Chart]:
    """Each study's charts, and for each 1966 deck the table of every case."""
    cases: list[PunchedTable] = []
    for result in (*results, None):
        if cases and not _is_later_case(cases[-1], result):
            curves = [
                Trace(f"L={t.case}: outage rate {plain(t.outage_rate)}", t.levels, t.cumulative)
                for t in cases
            ]
            yield outage_chart(PurePath(cases[0].source).name, curves)
            cases = []
        if isinstance(result, PunchedTable):
            cases.append(result)
        elif result:
            for chart in result.charts():
                yield chart._replace(title=f"{result.title}\n{chart.title}".strip())


def _is_later_case(last: PunchedTable, result: Result | None) -> bool:
    is_same_file = isinstance(result, PunchedTable) and result.source == last.source
    return isinstance(result, PunchedTable) and is_same_file and result.case > last.case


def _import_matplotlib() -> None:
    """A file needs no backend, and the one that MPLBACKEND names may not be installed here."""
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import_module("matplotlib")
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend


def draw(results: Iterable[Result], picture_format: str) -> bytes:
    """The charts, one under another, as the bytes of a file."""
    _import_matplotlib()
    from matplotlib import rc_context

    charts = list(charts_of(results))
    if not charts:
        raise InputError("this study has no curve to draw", fix="leave --plot out")
    with rc_context({"text.usetex": False, "svg.fonttype": "none"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        picture = io.BytesIO()
        _figure(charts).savefig(picture, format=picture_format)
    return picture.getvalue()


def to_figure(result: Iterable[Record] | StudyResult | OutageTable | Chart) -> "Figure":
    """Records, a study's result, an outage table or one chart, as a matplotlib figure.

    It is the picture that `run --plot` draws, with one panel for each chart.
    """
    if find_spec("matplotlib") is None:
        raise missing_extra("matplotlib", "plot")
    if isinstance(result, Chart):
        return _figure([result])
    if isinstance(result, OutageTable):
        curve = Trace("", result.outage, result.cumulative)
        return _figure([outage_chart(f"Outage table of {result.capacity:g} MW", [curve])])
    charts = charts_of([result]) if isinstance(result, StudyResult) else _of_records(result)
    if not (found := list(charts)):
        raise InputError("this result has no curve to draw")
    return _figure(found)


def _of_records(given: object) -> Iterator[Chart]:
    """A chart for each deck, with the last table of each of its cases."""
    is_listed = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    records: list[Any] = list(given) if isinstance(given, Iterable) and is_listed else [given]
    if not all(isinstance(record, Record) for record in records):
        fix = "run_studies gives a list of results, so pick one, as in to_figure(results[0])"
        problem = "to_figure takes records, a study's result, an OutageTable or a Chart"
        raise InputError(problem, fix=fix if isinstance(records[0], StudyResult) else "")
    decks: list[dict[int, list[Record]]] = []
    before: Record | None = None
    for record in records:
        # L, K and M only rise within a deck, so a fall starts the next deck.
        if before is None or record[:3] <= before[:3]:
            decks.append({})
        if before is None or record[:2] != before[:2] or not decks[-1]:
            decks[-1][record.L] = []
        decks[-1][record.L].append(record)
        before = record
    for cases in decks:
        curves = [
            Trace(f"L={case}", [row.CO for row in rows], [row.CP for row in rows])
            for case, rows in cases.items()
        ]
        yield outage_chart("Cumulative outage curve", curves)


def _figure(charts: Sequence[Chart]) -> "Figure":
    from matplotlib.figure import Figure

    if len(charts) > limits.CHARTS:
        problem = f"the {len(charts)} charts pass the limit of {limits.CHARTS} for one picture"
        raise LimitError(problem, fix="plot fewer decks at a time")
    columns = max(columns_beside(sum(bool(c.label) for c in chart.curves)) for chart in charts)
    size = _PANEL_WIDTH + _LEGEND_WIDTH * columns, _PANEL_HEIGHT * len(charts)
    figure = Figure(figsize=size, dpi=120, layout="constrained")
    for axes, chart in zip(figure.subplots(len(charts), squeeze=False).flat, charts, strict=True):
        draw_chart(axes, chart)
    return figure
