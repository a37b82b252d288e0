"""Draw the charts of a run into one picture. matplotlib is an extra, imported only to draw."""

import io
import math
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

import numpy as np

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, missing_extra
from reserve1620.machine.number import plain
from reserve1620.output.write import Result
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.outage import OutageTable
from reserve1620.results import Chart, PunchedTable, Record, StudyResult, Trace, outage_chart
from reserve1620.text import harmless

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

_FORMATS = ("png", "svg", "pdf")
_DASHES = ("-", "--", "-.", ":")  # so that colour is not the only difference
_MARKERS = ("o", "s", "^", "D")  # the same, for points that are not joined
_COLOURS = 10  # matplotlib has so many.
_STYLES = _COLOURS * len(_DASHES)
_FEW_POINTS = 15  # A curve with no more points than this shows each of them.
_LEGEND_INSIDE, _LEGEND_ROWS = 6, 20  # A longer legend stands beside its chart, in columns.
_MOST_NAMES = 3 * _LEGEND_ROWS
_PANEL_WIDTH, _PANEL_HEIGHT, _LEGEND_WIDTH = 8, 4.8, 2  # inches
_MANY_STEPS = 10_000  # A curve with more is slow to draw, so it is thinned.
_FINEST_STEP = 0.002  # A curve that changes by less than this share does not move by a dot.
_AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}  # A user's $ is not mathematics.
_DECADES_SHOWN, _MORE_FOR_A_MARK = 10, 3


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
    columns = max(_columns_beside(sum(bool(c.label) for c in chart.curves)) for chart in charts)
    size = _PANEL_WIDTH + _LEGEND_WIDTH * columns, _PANEL_HEIGHT * len(charts)
    figure = Figure(figsize=size, dpi=120, layout="constrained")
    for axes, chart in zip(figure.subplots(len(charts), squeeze=False).flat, charts, strict=True):
        draw_chart(axes, chart)
    return figure


def draw_chart(axes: "Axes", chart: Chart) -> None:
    axes.ticklabel_format(useMathText=False)
    points = [(np.asarray(c.x, float), np.asarray(c.y, float)) for c in chart.curves]
    floor = _lowest_shown(points, chart) if chart.log else None
    lines = []
    for index, (x, y) in enumerate(points):
        if floor:
            x, y = _down_to(floor, x, y, is_stepped=chart.steps)
        lines += axes.plot(x, y, **_style(chart, index, len(x)))
    _draw_marks(axes, chart)
    if floor:
        axes.set_yscale("log")
        low, high = axes.get_ylim()
        if low < floor:
            tops = [y[np.isfinite(y)].max(initial=floor) for _, y in points]
            axes.set_ylim(floor, min(high, 3 * max(*tops, *(y for _, y in chart.y_marks), floor)))
        _label_log_axis(axes)
    axes.set_title("\n".join(map(harmless, chart.title.split("\n"))), **_AS_TYPED)
    axes.set_xlabel(chart.x_label, **_AS_TYPED)
    axes.set_ylabel(chart.y_label, **_AS_TYPED)
    axes.grid(alpha=0.3)
    _draw_legend(axes, [(n, c.label) for n, c in zip(lines, chart.curves, strict=True) if c.label])


def _style(chart: Chart, index: int, points: int) -> dict[str, Any]:
    """How to draw one curve, so that no two look alike."""
    count = len(chart.curves)
    if count > _STYLES:  # The colours then run in order, so an unnamed curve can still be placed.
        from matplotlib import colormaps

        colour: object = colormaps["turbo"](index / (count - 1))
    else:
        colour = f"C{index}"
    shape = (index + index // (_STYLES // 2)) % len(_DASHES)
    if not chart.joined:
        return {"color": colour, "linestyle": "", "marker": _MARKERS[shape], "fillstyle": "none"}
    return {
        "color": colour,
        "linestyle": _DASHES[shape],
        "drawstyle": "steps-pre" if chart.steps else "default",
        "marker": "o" if points <= _FEW_POINTS else "",
        "markersize": 4,
    }


def _draw_marks(axes: "Axes", chart: Chart) -> None:
    """Dotted lines with labels. The labels take turns at each end, since two may lie close."""
    line: dict[str, Any] = {"color": "0.35", "linewidth": 1, "linestyle": ":"}
    text: dict[str, Any] = {"textcoords": "offset points", "fontsize": "small", **_AS_TYPED}
    for turn, (label, x) in enumerate(sorted(chart.marks, key=lambda mark: mark[1])):
        axes.axvline(x, **line)
        height, gap, edge = (1, -5, "top") if turn % 2 else (0, 5, "bottom")
        place = (x, height), (-3, gap), ("data", "axes fraction")
        axes.annotate(harmless(label), *place, rotation=90, ha="right", va=edge, **text)
    for label, y in chart.y_marks:
        axes.axhline(y, **line)
        axes.annotate(harmless(label), (0, y), (4, 3), ("axes fraction", "data"), **text)


def _columns_beside(names: int) -> int:
    """The columns of a legend that stands beside its chart, or 0 if it fits inside."""
    return math.ceil(min(names, _MOST_NAMES) / _LEGEND_ROWS) if names > _LEGEND_INSIDE else 0


def _draw_legend(axes: "Axes", named: list[tuple["Line2D", str]]) -> None:
    if not named:
        return
    options: dict[str, Any] = {}
    if columns := _columns_beside(len(named)):
        options = {"loc": "upper left", "bbox_to_anchor": (1, 1), "ncols": columns}
        options["fontsize"] = "small" if len(named) < _LEGEND_ROWS else "x-small"
    if len(named) > _MOST_NAMES:
        options["title"] = f"{_MOST_NAMES} of the {len(named):,} curves"
        named = [named[i] for i in np.linspace(0, len(named) - 1, _MOST_NAMES).round().astype(int)]
    # The names go in afterwards, because matplotlib hides any that starts with _.
    legend = axes.legend([line for line, _ in named], ["name"] * len(named), **options)
    for text, (_, label) in zip(legend.get_texts(), named, strict=True):
        text.set(text=harmless(label), **_AS_TYPED)


def _lowest_shown(points: list[tuple[Floats, Floats]], chart: Chart) -> float | None:
    """Ten decades below the highest value, or lower if a mark needs it. None if all are zero."""
    highest = max((y[np.isfinite(y)].max(initial=0) for _, y in points), default=0)
    if highest <= 0:
        return None
    floor = highest / 10**_DECADES_SHOWN
    at_marks = [y[x >= place][:1] for _, place in chart.marks for x, y in points]
    at_marks += [np.array([height]) for _, height in chart.y_marks]
    wanted = min(
        (value[0] / 10 for value in at_marks if len(value) and value[0] > 0), default=floor
    )
    return float(min(floor, wanted) if wanted > floor / 10**_MORE_FOR_A_MARK else floor)


def _down_to(floor: float, x: Floats, y: Floats, *, is_stepped: bool) -> tuple[Floats, Floats]:
    """The part of a curve that shows, with one point more at each end to lead off the chart."""
    shows = np.flatnonzero(y >= floor)
    part = slice(max(shows[0] - 1, 0), shows[-1] + 2) if len(shows) else slice(0)
    x, y = x[part], np.where(y[part] > 0, np.maximum(y[part], floor / 10), np.nan)
    if is_stepped and len(y) > _MANY_STEPS:  # Of a run of steps too small to see, the last serves.
        is_kept = np.diff(np.floor(np.log(y) / _FINEST_STEP), append=np.inf) != 0
        is_kept[0] = True
        return x[is_kept], y[is_kept]
    return x, y


def _label_log_axis(axes: "Axes") -> None:
    """Put plain numbers at the powers of ten, and between them too if the axis is short."""
    from matplotlib.ticker import AutoLocator, LogLocator

    low, high = axes.get_ylim()
    if high < 10**2 * low:
        axes.yaxis.set_major_locator(
            LogLocator(subs=(1, 2, 5)) if high > 5 * low else AutoLocator()
        )
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter("")
