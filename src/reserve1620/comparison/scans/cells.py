"""Divide the ink of a line into cells, and match each cell to the templates of a type.

The fit of a cell to a template is their correlation. It is 1 if they have the same shape,
however pale the ink. Nothing here is told what the line should say.
"""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from reserve1620.comparison.scans.strips import HEIGHT, PLAY_UP, WIDTH, Ink, ink_of
from reserve1620.comparison.scans.typeface import Typeface
from reserve1620.comparison.scans.words import TextLine, Word

GOOD_FIT = 0.75
"""Sound cells fit at about 0.95, worn ones at 0.8, and other marks mostly below 0.7."""
SPECK = 0.08
"""A cell with less than this share of a character's ink, and no good fit, is blank."""
_GRAIN = 0.22
"""A dot with less than this share of the templates' darkness is paper."""
_CORE = 0.3
"""A dot with this share of a template's darkness is part of a stroke."""
_PLAY_SIDEWAYS = 4
"""The dots by which a character may be off the even spacing of its neighbours."""
_COST_OF_MOVING = 0.05
"""The fit that a character loses at the end of its play. This keeps a dash from the point."""
_STRETCHES = np.linspace(0.88, 1.12, 25)
"""In a photo, the pitch changes across the page."""
_COST_OF_STRETCHING = 0.2
"""Of two spacings that fit alike, this prefers the one that is nearer to the page's own."""


class Cell(NamedTuple):
    """How the ink in one character's place matches the templates."""

    character: str
    """The one whose template fits best."""
    fit: float
    lead: float
    """By how much it fits better than the next best."""
    stray: float
    """The share of its ink that lies off the template's strokes."""
    weight: float
    """How much ink it has, where a usual character has 1."""
    middle: float
    """Where its ink is, in cells from the start of the run."""

    @property
    def is_blank(self) -> bool:
        return self.weight < SPECK and self.fit < GOOD_FIT


class InkRun(NamedTuple):
    """Ink with no blank in it, and the words that the first reading made of it."""

    words: list[Word]
    left: float
    right: float
    ink: Ink
    """With a margin of one cell at each end."""


def runs_of(picture: Image.Image, line: TextLine, typeface: Typeface) -> Iterator[InkRun]:
    """The ink decides where a number ends, since the first reading splits and clips numbers."""
    if not line.words:
        return
    pitch = typeface.size.pitch
    left = min(word.left for word in line.words) - 5 * pitch
    right = max(word.right for word in line.words) + 5 * pitch
    ink = ink_of(picture, line, left, right, typeface.size)
    is_marked = ndimage.binary_closing(_darkness(ink, typeface) > _GRAIN, np.ones(WIDTH, bool))
    middles = []
    # A box may run on over the next word.
    for word, limit in zip(line.words, [*(w.left for w in line.words[1:]), right], strict=True):
        ends = word.left, min(word.right, max(word.left, limit))
        start, end = (round((x - left) * WIDTH / pitch) for x in ends)
        middles.append(middle := (start + end) // 2)
        is_marked[min(middle, start + WIDTH // 2) : max(middle + 1, end - WIDTH // 2)] = True
    for (span,) in ndimage.find_objects(ndimage.label(is_marked)[0]):
        inside = (span.start <= middle < span.stop for middle in middles)
        if words := list(compress(line.words, inside)):
            on_page = left + span.start * pitch / WIDTH, left + span.stop * pitch / WIDTH
            yield InkRun(words, *on_page, ink[:, max(0, span.start - WIDTH) : span.stop + WIDTH])


def _darkness(ink: Ink, typeface: Typeface) -> Ink:
    """The darkest dot of each column, where a stroke of the templates is 1."""
    stroke = np.median([template.max() for template in typeface.templates.values()])
    return np.asarray(ink[PLAY_UP - _PLAY_SIDEWAYS : _PLAY_SIDEWAYS - PLAY_UP].max(axis=0) / stroke)


def cells_of(ink: Ink, typeface: Typeface) -> list[Cell]:
    """The cells of a run's ink, from left to right."""
    characters, templates = list(typeface.templates), np.array(list(typeface.templates.values()))
    usual_ink = np.median(np.square(templates.clip(0)).sum(axis=(1, 2)))
    cores = templates > _CORE * templates.max(axis=(1, 2), keepdims=True)
    strokes = ndimage.binary_dilation(cores, ndimage.generate_binary_structure(2, 1)[np.newaxis])
    middles = cores.sum(axis=1) @ np.arange(WIDTH) / cores.sum(axis=(1, 2)).clip(1)
    fits = _fits(ink, templates)
    cells = []
    for column in _even_spacing(fits.max(axis=0).max(axis=1)):
        near = fits[:, column - _PLAY_SIDEWAYS : column + _PLAY_SIDEWAYS + 1]
        each = near.max(axis=0).max(axis=0)
        *_, second, best = each.argsort()
        top, moved = np.unravel_index(near[..., best].argmax(), near.shape[:2])
        left = column - _PLAY_SIDEWAYS + moved
        found = np.square(ink[top : top + HEIGHT, left : left + WIDTH].clip(0))
        found[:, [0, -1]] = 0  # The neighbours reach so far.
        # A blank cell fits best where it has moved on to a neighbour, so it is weighed unmoved.
        in_place = np.square(ink[PLAY_UP:-PLAY_UP, column + 2 : column + WIDTH - 2].clip(0))
        cell = Cell(
            characters[best],
            fit=each[best],
            lead=each[best] - each[second],
            stray=found[~strokes[best]].sum() / (found.sum() or 1),
            weight=in_place.sum() / usual_ink,
            middle=(left + middles[best]) / WIDTH,
        )
        cells.append(cell)
    return cells


def _fits(ink: Ink, templates: Ink) -> Ink:
    """The fit of a cell to each template, by the row and the column of dots at which it starts."""
    shapes = templates.reshape(len(templates), -1)
    shapes = shapes - shapes.mean(axis=1, keepdims=True)
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True).clip(1e-6)
    columns = np.ascontiguousarray(sliding_window_view(ink, WIDTH, axis=1).swapaxes(0, 1))
    tops = np.arange(2 * PLAY_UP + 1)
    products = [columns[:, top : top + HEIGHT].reshape(len(columns), -1) @ shapes.T for top in tops]
    squares = _cell_sums(ink * ink) - _cell_sums(ink) ** 2 / (HEIGHT * WIDTH)
    correlations = np.array(products) / np.sqrt(squares.clip(1e-4))[..., np.newaxis]
    costs = (_COST_OF_MOVING * (tops / PLAY_UP - 1) ** 2).astype(np.float32)
    return np.asarray(correlations - costs[:, np.newaxis, np.newaxis])


def _cell_sums(dots: Ink) -> Ink:
    """The sum of a cell's dots, by the row and the column at which it starts."""
    down = sliding_window_view(dots, HEIGHT, axis=0).sum(axis=-1)
    return np.asarray(sliding_window_view(down, WIDTH, axis=1) @ np.ones(WIDTH, np.float32))


def _even_spacing(fit: Ink) -> NDArray[np.int_]:
    """The evenly spaced columns at which cells fit best, given the best fit at each column."""
    moves = np.linspace(-1, 1, 2 * _PLAY_SIDEWAYS + 1)
    near = sliding_window_view(np.pad(fit, _PLAY_SIDEWAYS), len(moves))
    fit = (near - 2 * _COST_OF_MOVING * moves**2).max(axis=1)
    starts, stretches = (grid.ravel() for grid in np.meshgrid(np.arange(WIDTH + 2), _STRETCHES))
    steps = np.arange(len(fit) // WIDTH * 2) * WIDTH
    spacings = np.rint(starts[:, np.newaxis] + np.outer(stretches, steps)).astype(int)
    # The cells that lie mostly in the margins have no say.
    counts = (spacings >= WIDTH / 2) & (spacings < len(fit) - WIDTH / 2)
    mean_fit = (fit.take(spacings, mode="clip") * counts).sum(axis=1) / counts.sum(axis=1).clip(1)
    best = spacings[np.argmax(mean_fit - _COST_OF_STRETCHING * abs(stretches - 1))]
    return np.asarray(best[(best >= _PLAY_SIDEWAYS) & (best < len(fit) - _PLAY_SIDEWAYS)])
