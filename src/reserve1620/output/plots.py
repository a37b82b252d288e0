"""Draw the charts of a run into one picture. matplotlib is an extra, imported only to draw."""

import io
import os
import warnings
from collections.abc import Iterable, Iterator
from importlib import import_module
from importlib.util import find_spec
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, missing_extra
from reserve1620.machine.number import plain
from reserve1620.output.write import Result
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.results import Chart, PunchedTable, Trace, outage_chart
from reserve1620.text import harmless

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMATS = ("png", "svg", "pdf")
_DASHES = ("-", "--", "-.", ":")  # so that colour is not the only difference
_FEW_POINTS, _LONGEST_LEGEND = 15, 12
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
            yield from result.charts()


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
    """The charts, one under another."""
    _import_matplotlib()
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    charts = list(charts_of(results))
    if not charts:
        raise InputError("this study has no curve to draw", fix="leave --plot out")
    if len(charts) > limits.CHARTS:
        problem = f"the {len(charts)} charts pass the limit of {limits.CHARTS} for one picture"
        raise LimitError(problem, fix="plot fewer decks at a time")
    # A $ in a user's title is not mathematics, and no name is TeX.
    plain_text = rc_context(
        {"text.parse_math": False, "text.usetex": False, "svg.fonttype": "none"}
    )
    with plain_text, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(8, 4.8 * len(charts)), dpi=120, layout="constrained")
        panels = figure.subplots(len(charts), squeeze=False).flat
        for axes, chart in zip(panels, charts, strict=True):
            draw_chart(axes, chart)
        picture = io.BytesIO()
        figure.savefig(picture, format=picture_format)
    return picture.getvalue()


def draw_chart(axes: "Axes", chart: Chart) -> None:
    points = [(np.asarray(c.x, float), np.asarray(c.y, float)) for c in chart.curves]
    floor = _lowest_shown(points, chart) if chart.log else None
    lines = []
    for index, (x, y) in enumerate(points):
        if floor:
            x, y = _down_to(floor, x, y)
        lines += axes.plot(
            x,
            y,
            _DASHES[index % len(_DASHES)],
            drawstyle="steps-pre" if chart.steps else "default",
            marker="o" if len(x) <= _FEW_POINTS else "",
            markersize=4,
        )
    if floor:
        axes.set_yscale("log")
        low, high = axes.get_ylim()
        if low < floor:
            highest = max(y[np.isfinite(y)].max(initial=floor) for _, y in points)
            axes.set_ylim(floor, min(high, 3 * highest))
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
        axes.yaxis.set_minor_formatter(_minor_labels(axes.get_ylim()))
    for label, place in chart.marks:
        axes.axvline(place, color="0.35", linewidth=1, linestyle=":")
        axes.annotate(
            harmless(label),
            (place, 0),
            xycoords=("data", "axes fraction"),
            xytext=(-3, 5),
            textcoords="offset points",
            rotation=90,
            horizontalalignment="right",
        )
    axes.set(title=harmless(chart.title), xlabel=chart.x_label, ylabel=chart.y_label)
    axes.grid(alpha=0.3)
    named = [(line, c.label) for line, c in zip(lines, chart.curves, strict=True) if c.label]
    if 0 < len(named) <= _LONGEST_LEGEND:
        # The names go in afterwards, because matplotlib hides any that starts with _.
        legend = axes.legend([line for line, _ in named], ["name"] * len(named))
        for text, (_, label) in zip(legend.get_texts(), named, strict=True):
            text.set_text(harmless(label))


def _lowest_shown(points: list[tuple[Floats, Floats]], chart: Chart) -> float | None:
    """Ten decades below the highest value, or lower if a mark needs it. None if all are zero."""
    highest = max((y[np.isfinite(y)].max(initial=0) for _, y in points), default=0)
    if highest <= 0:
        return None
    floor = highest / 10**_DECADES_SHOWN
    at_marks = [y[x >= place][:1] for _, place in chart.marks for x, y in points]
    wanted = min(
        (value[0] / 10 for value in at_marks if len(value) and value[0] > 0), default=floor
    )
    return float(min(floor, wanted) if wanted > floor / 10**_MORE_FOR_A_MARK else floor)


def _down_to(floor: float, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The part of a curve that shows, with one point more at each end to lead off the chart."""
    shows = np.flatnonzero(y >= floor)
    part = slice(max(shows[0] - 1, 0), shows[-1] + 2) if len(shows) else slice(0)
    return x[part], np.where(y[part] > 0, np.maximum(y[part], floor / 10), np.nan)


def _minor_labels(span: tuple[float, float]) -> str:
    """Label the minor ticks only on an axis too short to have two major ones."""
    return "{x:g}" if span[1] < 10 * span[0] else ""
