"""Cut a level strip out of a page along one of its lines, to show it or to match its ink."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from reserve1620.comparison.scans.words import TextLine

Ink = NDArray[np.float32]
"""Rows of dots. Paper is about 0, and the darker a stroke is, the higher its dots are."""

WIDTH, HEIGHT, DIGIT_HEIGHT = 16, 24, 20
"""Every type is scaled to this cell, in dots. In a coarser one, a slashed 0 looks like an 8."""
PLAY_UP = 11
"""The dots by which a character may strike above or below its line."""
_GRAIN, _STROKE = 0.8, 2.5
"""In dots. Detail finer than the first is noise, and shading wider than the second is no shape."""
_SHADING = 0.9
"""The share of that shading which is taken away."""
_BLOT, _SOLID = (11, 9), 0.8
"""A patch of so many rows and columns, all with this share of the darkest ink, is no stroke."""
_PALE_STROKES = 0.7
"""A power below 1 brings the pale strokes of a character nearer to its dark ones."""


class Size(NamedTuple):
    """The size of a type, in the dots of the page."""

    pitch: float
    """From one character to the next."""
    height: float
    """Of a digit."""
    middle: float
    """How far the middle of a digit is above the baseline."""


def cut(
    picture: Image.Image, line: TextLine, left: float, right: float, above: float, below: float
) -> Image.Image:
    """The strip from `left` to `right` that reaches so many dots above and below the baseline."""
    top = line.baseline + line.slope * left - above
    return picture.transform(
        (max(1, round(right - left)), max(1, round(above + below))),
        Image.Transform.AFFINE,
        (1, 0, left, line.slope, 1, top),
        Image.Resampling.BILINEAR,
        fillcolor=255,
    )


def ink_of(picture: Image.Image, line: TextLine, left: float, right: float, size: Size) -> Ink:
    """The strokes of a strip."""
    return strokes_of(darkness_of(picture, line, left, right, size))


def darkness_of(picture: Image.Image, line: TextLine, left: float, right: float, size: Size) -> Ink:
    """A strip, scaled to the standard cell, with play above and below it. Black is 1."""
    rows, columns = HEIGHT + 2 * PLAY_UP, round((right - left) * WIDTH / size.pitch)
    reach = rows / 2 * size.height / DIGIT_HEIGHT
    strip = cut(picture, line, left, right, reach + size.middle, reach - size.middle)
    grey = np.asarray(strip.resize((columns, rows), Image.Resampling.BILINEAR), np.float32)
    return 1 - grey / np.float32(255)


def strokes_of(dark: Ink) -> Ink:
    """The strokes alone, without the grain, the ruled lines or the shading."""
    dark = ndimage.gaussian_filter(dark, _GRAIN) ** _PALE_STROKES
    dark -= ndimage.grey_opening(dark, (1, 3 * WIDTH))  # What is that long is a ruled line.
    strokes = dark - _SHADING * ndimage.gaussian_filter(dark, _STROKE)
    # Without its shading a blot would be a ring, and pass for 0. So its middle is filled in.
    strokes[ndimage.minimum_filter(dark, _BLOT) > _SOLID * dark.max()] = 1
    return np.asarray(strokes, np.float32)
