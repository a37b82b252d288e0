"""Draw the charts of a run into one picture. matplotlib is an extra, imported only to draw."""

import io
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import PurePath

import numpy as np

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, missing_extra
from reserve1620.machine.number import plain
from reserve1620.results import Chart, PunchedTable, StudyResult, Trace, outage_chart

_FORMATS = ("png", "svg", "pdf")
_DASHES = ("-", "--", "-.", ":")  # so that colour is not the only difference
_FEW_POINTS, _LONGEST_LEGEND = 15, 12
_DECADES_SHOWN = 120


def format_for(path: str) -> str:
    """The picture format that a file name asks for. Checked before the run, as is matplotlib."""
    suffix = PurePath(path).suffix.lower().removeprefix(".")
    if suffix not in _FORMATS:
        raise InputError("a plot is a .png, .svg or .pdf file", where=path, fix="end its name so")
    if find_spec("matplotlib") is None:
        raise missing_extra("matplotlib", "plot")
    return suffix


def charts_of(results: Sequence[PunchedTable | StudyResult]) -> Iterator[Chart]:
    """Each study's charts, and for each 1966 deck the last table of every case."""
    cases: dict[int, PunchedTable] = {}
    for result in (*results, None):
        last = cases[max(cases)] if cases else None
        if last and not _continues(last, result):
            curves = [
                Trace(f"L={t.case}: outage rate {plain(t.outage_rate)}", t.levels, t.cumulative)
                for t in cases.values()
            ]
            yield outage_chart(PurePath(last.source).name, curves)
            cases = {}
        if isinstance(result, PunchedTable):
            cases[result.case] = result
        elif result:
            yield from result.charts()


def _continues(last: PunchedTable, result: PunchedTable | StudyResult | None) -> bool:
    """Whether a result is a later table of the same deck."""
    if not isinstance(result, PunchedTable) or result.source != last.source:
        return False
    return result.case > last.case or (result.case, result.unit) == (last.case, last.unit + 1)


def draw(results: Sequence[PunchedTable | StudyResult], picture_format: str) -> bytes:
    """The charts, one under another."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    charts = list(charts_of(results))
    if not charts:
        raise InputError("this study has no curve to draw", fix="leave --plot out")
    if len(charts) > limits.CHARTS:
        problem = f"the {len(charts)} charts pass the limit of {limits.CHARTS} for one picture"
        raise LimitError(problem, fix="plot fewer decks at a time")
    # A $ in a user's title is not mathematics.
    with rc_context({"text.parse_math": False, "svg.fonttype": "none"}):
        figure = Figure(figsize=(8, 4.8 * len(charts)), dpi=120, layout="constrained")
        for axes, chart in zip(
            figure.subplots(len(charts), squeeze=False).flat, charts, strict=True
        ):
            for index, curve in enumerate(chart.curves):
                x, y = np.asarray(curve.x, float), np.asarray(curve.y, float)
                axes.plot(
                    x,
                    np.where(y > 10.0**-_DECADES_SHOWN, y, np.nan) if chart.log else y,
                    _DASHES[index % len(_DASHES)],
                    label=curve.label,
                    drawstyle="steps-pre" if chart.steps else "default",
                    marker="o" if len(x) <= _FEW_POINTS else "",
                    markersize=4,
                )
            if chart.log and any(np.isfinite(line.get_ydata()).any() for line in axes.lines):
                axes.set_yscale("log")
                axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
                axes.yaxis.set_minor_formatter(_minor_labels(axes.get_ylim()))
            axes.set(title=chart.title, xlabel=chart.x_label, ylabel=chart.y_label)
            axes.grid(alpha=0.3)
            if 0 < sum(bool(curve.label) for curve in chart.curves) <= _LONGEST_LEGEND:
                axes.legend()
        picture = io.BytesIO()
        figure.savefig(picture, format=picture_format)
    return picture.getvalue()


def _minor_labels(span: tuple[float, float]) -> str:
    """Label the minor ticks only on an axis too short to have two major ones."""
    return "{x:g}" if span[1] < 10 * span[0] else ""
