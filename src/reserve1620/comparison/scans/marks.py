"""Find ink on a page's numbers that the type does not explain, such as the stroke of a pen."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from reserve1620.comparison.scans.cells import MARGIN, Cell, InkRun
from reserve1620.comparison.scans.strips import HEIGHT, WIDTH, Size, darkness_of
from reserve1620.comparison.scans.typeface import Typeface
from reserve1620.comparison.scans.words import TextLine

_DARK = 0.35
"""As a share of black. The lines that are printed on listing paper are mostly paler than this."""
_STROKE, _OFTEN = 0.15, 0.4
"""A character explains the dots that have the first share of its template's darkness, those that
are dark in the second share of its cells on the page, and the dots next to these."""
_FEWEST_SAMPLES = 5
"""Of a rarer character, one marked cell would be such a share."""
_FEWEST_DOTS, _TIMES_USUAL = 6, 6
"""A mark has more loose dots in one cell than the first, and so many times as many as the worst
cell of a usual value."""
_SLASH = HEIGHT // 2
"""A slash reaches over so many rows of dots, and a speck does not."""
_OFF_MIDDLE = HEIGHT / 4
"""Loose ink whose middle is further up or down is an underline, or is of the next line."""
_STRUCK = 0.7
"""A line that rules a value out is dark across this share of its digits."""

_Dots = NDArray[np.bool_]


class InkedValue(NamedTuple):
    """A number with all the ink that lies on it."""

    line: int
    is_dark: _Dots
    cells: list[Cell]
    digits: list[Cell]
    """The cells that are known to hold a digit."""


def dark_dots(picture: Image.Image, line: TextLine, run: InkRun, size: Size) -> _Dots:
    """The dark dots of a run. The picture must still have its ruled lines."""
    margin = size.pitch * MARGIN / WIDTH
    return darkness_of(picture, line, run.left - margin, run.right + 2 * margin, size) > _DARK


def marked_lines(values: list[InkedValue], typeface: Typeface) -> tuple[int, ...]:
    """The lines in which a digit is slashed or blotted, or a value is ruled out."""
    shapes = dict(_shapes(values, typeface))
    loose = [_loose_dots(value, shapes) for value in values]
    usual = np.median([max(map(len, of_value)) for of_value in loose if of_value] or 0)
    both = zip(values, loose, strict=True)
    return tuple(sorted({value.line for value, rows in both if _is_marked(rows, float(usual))}))


def _is_marked(loose: list[NDArray[np.intp]], usual: float) -> bool:
    """Whether a value has a mark, given the rows of the loose dots of each of its digits."""
    across = [rows for rows in loose if len(rows) and abs(rows.mean() - HEIGHT / 2) < _OFF_MIDDLE]
    least = max(_FEWEST_DOTS, _TIMES_USUAL * usual)
    is_slashed = any(len(rows) > least and np.ptp(rows) >= _SLASH for rows in across)
    crossed = sum(len(rows) > 1 + 2 * usual for rows in across)
    return is_slashed or crossed >= max(3, _STRUCK * len(loose))


def _place(cell: Cell) -> tuple[slice, slice]:
    return np.s_[cell.top : cell.top + HEIGHT, cell.left : cell.left + WIDTH]


def _shapes(values: list[InkedValue], typeface: Typeface) -> Iterator[tuple[str, _Dots]]:
    """Each character, with the dots that it usually darkens."""
    samples = defaultdict(list)
    for value in values:
        for cell in value.cells:
            samples[cell.character].append(value.is_dark[_place(cell)])
    for character, cells in samples.items():
        template = typeface.templates[character]
        is_often_dark = np.sum(cells, axis=0) > _OFTEN * max(len(cells), _FEWEST_SAMPLES)
        yield character, is_often_dark | (template > _STROKE * template.max())


def _loose_dots(value: InkedValue, shapes: dict[str, _Dots]) -> list[NDArray[np.intp]]:
    """For each digit, the row of each dark dot in its cell that no character explains."""
    is_type = np.zeros_like(value.is_dark)
    for cell in value.cells:
        is_type[_place(cell)] |= shapes[cell.character]
    # Ink that comes in from above or below, and touches no character, is of another line.
    blots, _ = ndimage.label(value.is_dark)
    is_foreign = np.isin(blots, np.setdiff1d(blots[[0, -1]], blots[is_type]))
    is_loose = value.is_dark & ~is_foreign & ~ndimage.binary_dilation(is_type)
    return [np.nonzero(is_loose[_place(cell)])[0] for cell in value.digits]
