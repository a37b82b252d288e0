"""Make a picture of a page fit to read: black ink on even, white paper, in level lines."""

import io
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter
from scipy import ndimage

from reserve1620.comparison.scans import tesseract
from reserve1620.comparison.scans.words import Page, Paper, TextLine, Word

_WORKING_SIDE = 1_400
"""The paper is measured on a copy of about this many dots a side, which also calms its grain."""
_WIDEST_MARK, _LEAST_WINDOW = 35, 17
"""In dots of the page and of that copy. A character or a blot is narrower than the larger of the
two. Anything dark that is wider is taken for shadow, or for a printed bar."""
_EDGE = 5
"""In dots of the copy, how wide the step from one shade of paper to another is."""
_DARKEST_PAPER = 0.6
"""As a share of the brightest. Ink on darker paper, or on the desk, is not brought out in full,
since the grain would become ink too."""
_GRAIN = 2.0
"""Ink is darker than the paper by more than this many times the paper's own unevenness."""
_PALEST_MARK = 0.05
"""As a share of the paper's light. Black is set by the marks that are darker than this."""
_STEEPEST_TILT = 15
"""In degrees."""
_HARMLESS_TILT = 0.3
"""In degrees. Turning a picture blurs it, so a smaller tilt is left alone."""
_TILT_SAMPLES = 20_000
"""So many dots of ink show the tilt as well as all of them."""
_RULE, _SHORTEST_RULE = 1 / 8, 300
"""As a share of a page's side, and in dots. An unbroken line that is longer than both is ruled,
since even digits that have run together do not reach so far."""
_RULE_GREY = 200
"""A dot that is darker than this may be part of a ruled line, which is often thin and pale."""
_PATCH = 0.3
"""The share of a page's side that is read all four ways, to find which way is up."""
_SMALLEST_PATCH = 800
"""In dots. It holds a few words on a few lines."""
_SURE = 85
"""With this confidence, out of 100, tesseract has read a real word."""
_CLEARLY_BETTER = 1.25
"""Most pages are upright, so another way must read this many times better."""


def original(paper: Paper) -> Image.Image:
    """The page upright and level, with its paper as it is."""
    return _turned(paper.load(), paper.degrees)


def evened(paper: Paper) -> Image.Image:
    """The same page in black on white."""
    picture = _evened(paper.load())
    if paper.palest:
        picture = picture.point(lambda grey: min(255, round(grey / (1 - paper.palest))))
    return _turned(picture, paper.degrees)


def read_page(number: int, load: Callable[[], Image.Image], palest: float = 0) -> Page:
    """Prepare the grey picture that `load` gives, and have tesseract read it."""
    picture = evened(Paper(load, 0, palest))
    quarters = _quarter_turns(without_rules(_turned(picture, _tilt(picture))))
    degrees = 90 * quarters + _tilt(_turned(picture, 90 * quarters))
    (lines,) = _read([without_rules(_turned(picture, degrees))])
    return Page(number, lines, Paper(load, degrees, palest))


def read_anew(page: Page, paper: Paper, palest: float) -> Page:
    """The page as tesseract reads it without the ink that is paler than this share of black."""
    if page.hindrance or page.is_pdf_text:  # Then it is not sure which way is up.
        return read_page(page.number, paper.load, palest)
    paper = paper._replace(palest=palest)
    (lines,) = _read([without_rules(evened(paper))])
    return Page(page.number, lines, paper)


def _read(pictures: list[Image.Image]) -> list[list[TextLine]]:
    # Tesseract drops pale strokes, so it gets them twice as dark.
    first, *others = (picture.point(lambda grey: max(0, 2 * grey - 255)) for picture in pictures)
    first.save(file := io.BytesIO(), "TIFF", save_all=True, append_images=others, dpi=(300, 300))
    return tesseract.read(file.getvalue())


def _quarter_turns(picture: Image.Image) -> int:
    """How many quarter turns anticlockwise make the page read best."""
    patch = _busiest_patch(picture)
    readings = _read([_turned(patch, 90 * quarters) for quarters in range(4)])
    sureness = [sum(_sense(word) for line in lines for word in line.words) for lines in readings]
    sureness[0] *= _CLEARLY_BETTER
    return int(np.argmax(sureness))


def _sense(word: Word) -> float:
    """Tesseract is seldom sure of a long number, but in a turned one it sees mostly letters."""
    is_sure = word.confidence >= _SURE
    return word.confidence * sum(is_sure or character.isdigit() for character in word.text)


def _busiest_patch(picture: Image.Image) -> Image.Image:
    side = max(_SMALLEST_PATCH, _PATCH * _side(picture))
    step = round(side / 10)
    grey = np.asarray(picture.reduce(step), dtype=float)
    around = ndimage.uniform_filter(grey, 10, mode="constant", cval=255)
    y, x = (step * int(place) for place in np.unravel_index(around.argmin(), around.shape))
    right, bottom = min(picture.width, x + side / 2), min(picture.height, y + side / 2)
    return picture.crop((max(0, x - side / 2), max(0, y - side / 2), right, bottom))


def _side(picture: Image.Image) -> float:
    return math.sqrt(picture.width * picture.height)


def _evened(picture: Image.Image) -> Image.Image:
    """The picture with its paper white and its ink black, whatever the light or the ribbon."""
    reduction = max(1, round(_side(picture) / _WORKING_SIDE))
    small, window = picture.reduce(reduction), max(_LEAST_WINDOW, _WIDEST_MARK // reduction)
    if _is_negative(small):
        picture, small = (image.point(lambda grey: 255 - grey) for image in (picture, small))
    # Closing wipes out every dark mark that is narrower than its window, and leaves the paper.
    smooth = small.filter(ImageFilter.BoxBlur(1))
    paper = ndimage.grey_closing(np.asarray(smooth), (window, window))
    # At the edge of a bar or of the sheet, the darker side counts, or the edge would be a line.
    paper = ndimage.minimum_filter(paper, _EDGE)
    floor = max(1, _DARKEST_PAPER * int(paper.max()))
    paper = np.asarray(Image.fromarray(paper).resize(picture.size, Image.Resampling.BILINEAR))

    darkness = paper - np.asarray(picture, np.float32)
    sample = darkness[::3, ::3]
    grain = _GRAIN * np.median(np.abs(sample - np.median(sample)))
    darkness -= np.median(sample) + grain
    darkness /= np.maximum(paper, np.float32(floor))

    sample = darkness[::3, ::3]
    marks = sample[sample > _PALEST_MARK + 2 * grain / paper.max(initial=1)]
    black = np.percentile(marks, 90) if marks.size else 1
    return Image.fromarray((255 * np.clip(1 - darkness / black, 0, 1)).astype(np.uint8))


def _is_negative(picture: Image.Image) -> bool:
    """Whether the writing is lighter than what is round it, as on some microfilm."""
    around = picture.filter(ImageFilter.BoxBlur(_LEAST_WINDOW / 2))
    lighter = np.asarray(picture, np.float32) - np.asarray(around)
    return bool(np.mean(lighter * lighter * lighter) > 0)  # Cubes favour thin, strong marks.


def _tilt(picture: Image.Image) -> float:
    """The degrees by which to turn an evened picture anticlockwise, to level its lines."""
    y, x = np.nonzero(np.asarray(picture) < 128)
    if not x.size:
        return 0
    chosen = np.random.default_rng(0).integers(x.size, size=_TILT_SAMPLES)
    x, y = x[chosen], y[chosen]

    def sharpness(degrees: float) -> int:
        """Seen along its lines, a page's ink is heaped in a few rows."""
        rows = y * np.cos(np.radians(degrees)) - x * np.sin(np.radians(degrees))
        return int(np.square(np.bincount(((rows - rows.min()) / 2).astype(int))).sum())

    best = float(max(np.arange(-_STEEPEST_TILT, _STEEPEST_TILT, 0.2), key=sharpness))
    return best if abs(best) > _HARMLESS_TILT else 0


def without_rules(picture: Image.Image) -> Image.Image:
    """A level picture without its ruled lines. Tesseract skips most rows of a boxed table."""
    length = round(max(_SHORTEST_RULE, _RULE * _side(picture)))
    grey = np.array(picture)
    is_ink = grey < _RULE_GREY
    grey[_ruled_across(is_ink, length) | _ruled_across(is_ink.T, length).T] = 255
    return Image.fromarray(grey)


def _ruled_across(is_ink: NDArray[np.bool_], length: int) -> NDArray[np.bool_]:
    """The dots in and beside each stretch of ink that runs from left to right for `length`."""
    is_near = is_ink.copy()
    is_near[1:] |= is_ink[:-1]  # A line may wander up or down by a dot.
    is_near[:-1] |= is_ink[1:]
    is_ruled = np.zeros_like(is_ink)
    rows = is_near.sum(axis=1) >= length  # To search the others would only take time.
    is_ruled[rows] = ndimage.grey_opening(is_near[rows], (1, length), mode="constant")
    return is_ruled


def _turned(picture: Image.Image, degrees: float) -> Image.Image:
    """The picture turned anticlockwise, on white paper."""
    return picture.rotate(degrees, Image.Resampling.BILINEAR, expand=True, fillcolor=255)
