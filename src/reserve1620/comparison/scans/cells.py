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
TRACE = 0.005
"""A cell with less than this share is clean paper, whatever the first reading saw there."""
_GRAIN = 0.22
"""A dot with less than this share of the templates' darkness is paper."""
_CORE = 0.3
"""A dot with this share of a template's darkness is part of a stroke."""
_PLAY_SIDEWAYS = 4
"""The dots by which a character may be off the even spacing of its neighbours."""
MARGIN = WIDTH + 10
"""The dots beside a run that hold one more cell, so that a sign's place is always read."""
_COST_OF_MOVING = 0.05
"""The fit that a character loses at the end of its play. This keeps a dash from the point."""
_NARROWEST = WIDTH // 2 - 1
"""In dots. Narrower ink that the first reading passed over is a speck."""
_STRETCHES = np.linspace(0.88, 1.12, 25)
"""In a photo, the pitch changes across the page."""
_COST_OF_STRETCHING = 0.2
"""Of two spacings that fit alike, this prefers the one that is nearer to the page's own."""


class Cell(NamedTuple):
    """How the ink in one character's place matches the templates."""

    character: str
    """Of those that a number may have, the one whose template fits best."""
    fits: dict[str, float]
    """The fit of each character."""
    lead: float
    """By how much the best fits better than the next."""
    stray: float
    """The share of its ink that lies off the template's strokes."""
    weight: float
    """How much ink it has, where a usual character has 1."""
    fullness: float
    """How much ink it has, where the template has 1."""
    middle: float
    """Where its ink is, in cells from the start of the run."""
    top: int
    left: int
    """The row and the column of the run's dots at which the template fits."""

    @property
    def fit(self) -> float:
        return self.fits[self.character]

    @property
    def is_blank(self) -> bool:
        return self.weight < TRACE or (self.weight < SPECK and self.fit < GOOD_FIT)


class InkRun(NamedTuple):
    """Ink with no blank in it, and the words, if any, that the first reading made of it."""

    words: list[Word]
    left: float
    right: float
    ink: Ink
    """With a margin at each end."""


def runs_of(
    picture: Image.Image, line: TextLine, page: list[TextLine], typeface: Typeface
) -> Iterator[InkRun]:
    """The ink decides where a number ends, since the first reading splits, clips and skips them."""
    if not line.words:
        return
    pitch = typeface.size.pitch
    left = min(word.left for other in page for word in other.words) - 5 * pitch
    right = max(word.right for other in page for word in other.words) + 5 * pitch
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
        words = list(compress(line.words, inside))
        on_page = left + span.start * pitch / WIDTH, left + span.stop * pitch / WIDTH
        if words or (span.stop - span.start >= _NARROWEST and _is_whole_row(line, page)):
            yield InkRun(words, *on_page, ink[:, max(0, span.start - MARGIN) : span.stop + MARGIN])


def _is_whole_row(line: TextLine, page: list[TextLine]) -> bool:
    """Whether no other line is level with it. A PDF's text may give each column its own lines."""
    x, height = line.words[0].left, line.height
    y = line.baseline + line.slope * x
    return sum(abs(other.baseline + other.slope * x - y) < height / 2 for other in page) == 1


def _darkness(ink: Ink, typeface: Typeface) -> Ink:
    """The darkest dot of each column, where a stroke of the templates is 1."""
    stroke = np.median([template.max() for template in typeface.templates.values()])
    return np.asarray(ink[PLAY_UP - _PLAY_SIDEWAYS : _PLAY_SIDEWAYS - PLAY_UP].max(axis=0) / stroke)


def cells_of(ink: Ink, typeface: Typeface) -> list[Cell]:
    """The cells of a run's ink, from left to right."""
    characters, templates = list(typeface.templates), np.array(list(typeface.templates.values()))
    own_ink = np.square(templates.clip(0)).sum(axis=(1, 2))
    usual_ink = np.median(own_ink[[character.isdigit() for character in characters]])
    # The letters of labels are no rivals of the digits, or an O would put every 0 in doubt.
    is_letter = np.array([character.isalpha() and character != "E" for character in characters])
    cores = templates > _CORE * templates.max(axis=(1, 2), keepdims=True)
    strokes = ndimage.binary_dilation(cores, ndimage.generate_binary_structure(2, 1)[np.newaxis])
    middles = cores.sum(axis=1) @ np.arange(WIDTH) / cores.sum(axis=(1, 2)).clip(1)
    fits = _fits(ink, templates)
    cells = []
    for column in _even_spacing(fits.max(axis=0).max(axis=1)):
        near = fits[:, column - _PLAY_SIDEWAYS : column + _PLAY_SIDEWAYS + 1]
        each = near.max(axis=0).max(axis=0)
        *_, second, best = (each - is_letter).argsort()
        top, moved = np.unravel_index(near[..., best].argmax(), near.shape[:2])
        left = column - _PLAY_SIDEWAYS + moved
        found = np.square(ink[top : top + HEIGHT, left : left + WIDTH].clip(0))
        found[:, [0, -1]] = 0  # The neighbours reach so far.
        # A blank cell fits best where it has moved on to a neighbour, so it is weighed unmoved.
        in_place = np.square(ink[PLAY_UP:-PLAY_UP, column + 2 : column + WIDTH - 2].clip(0))
        cell = Cell(
            characters[best],
            fits=dict(zip(characters, each.tolist(), strict=True)),
            lead=each[best] - each[second],
            stray=found[~strokes[best]].sum() / (found.sum() or 1),
            weight=in_place.sum() / usual_ink,
            fullness=found[strokes[best]].sum() / own_ink[best],
            middle=(left + middles[best]) / WIDTH,
            top=int(top),
            left=int(left),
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
    edge = MARGIN - WIDTH / 2
    counts = (spacings >= edge) & (spacings < len(fit) - edge)
    mean_fit = (fit.take(spacings, mode="clip") * counts).sum(axis=1) / counts.sum(axis=1).clip(1)
    best = spacings[np.argmax(mean_fit - _COST_OF_STRETCHING * abs(stretches - 1))]
    return np.asarray(best[(best >= _PLAY_SIDEWAYS) & (best < len(fit) - _PLAY_SIDEWAYS)])
