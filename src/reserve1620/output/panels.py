"""Draw one chart on a pair of matplotlib's axes: its curves, its marks and its legend."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.results import Chart
from reserve1620.text import harmless

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D

_DASHES = ("-", "--", "-.", ":")  # so that colour is not the only difference
_MARKERS = ("o", "s", "^", "D")  # the same, for points that are not joined
_COLOURS = 10  # matplotlib has so many.
_STYLES = _COLOURS * len(_DASHES)
_FEW_POINTS = 15  # A curve with no more points than this shows each of them.
_LEGEND_INSIDE, _LEGEND_ROWS = 6, 20  # A longer legend stands beside its chart, in columns.
_MOST_NAMES = 3 * _LEGEND_ROWS
_MANY_STEPS = 10_000  # A curve with more is slow to draw, so it is thinned.
_FINEST_STEP = 0.002  # A curve that changes by less than this share does not move by a dot.
_AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}  # A user's $ is not mathematics.
_DECADES_SHOWN, _MORE_FOR_A_MARK = 10, 3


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


def columns_beside(names: int) -> int:
    """The columns of a legend that stands beside its chart, or 0 if it fits inside."""
    return math.ceil(min(names, _MOST_NAMES) / _LEGEND_ROWS) if names > _LEGEND_INSIDE else 0


def _draw_legend(axes: "Axes", named: list[tuple["Line2D", str]]) -> None:
    if not named:
        return
    options: dict[str, Any] = {}
    if columns := columns_beside(len(named)):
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
