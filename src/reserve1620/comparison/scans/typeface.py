"""Learn a page's own type from characters that are known, as one template for each character.

In type of fixed pitch every character has a cell of the same width. A character's template is
the median of the cells that are known to show it, so a few wrong ones among them do no harm.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image
from scipy import ndimage

from reserve1620.comparison.scans.strips import (
    DIGIT_HEIGHT,
    HEIGHT,
    PLAY_UP,
    WIDTH,
    Ink,
    Size,
    ink_of,
    strokes_of,
)
from reserve1620.comparison.scans.words import TextLine, Word

_PLAY_SIDEWAYS = 4
"""The dots by which a character may be off the place that its word's box gives it."""
_ROUNDS = 3
"""After so many, the templates no longer change."""
_FEWEST_SAMPLES = 3
"""With fewer, one wrong cell would be the median."""
_MOST_SAMPLES = 100
"""More would only take longer."""
_WORDS_MEASURED = 30
"""So many give the height of the type well enough."""
_PITCH_TOLERANCE = 0.07
"""A word that is this much too wide or narrow has lost or gained a character, or has a bad box."""


class Anchor(NamedTuple):
    """A word that teaches the type."""

    line: TextLine
    word: Word
    known: dict[int, str]
    """The characters that are certain, by their places in the word."""


class Typeface(NamedTuple):
    size: Size
    templates: dict[str, Ink]


def size_of(picture: Image.Image, anchors: list[Anchor]) -> Size:
    """The size of the type of these words, which are numbers."""
    # A long word gives the pitch more closely than a short one.
    usual_length = np.median([len(anchor.word.text) for anchor in anchors])
    long = [anchor for anchor in anchors if len(anchor.word.text) >= usual_length]
    pitch = float(np.median([anchor.word.pitch for anchor in long]))
    height = max(1, float(np.median([anchor.word.height for anchor in long])))
    of_boxes = Size(pitch, height, middle=height / 2)

    # On an uneven line a box is much taller than its digits, so one digit's ink is measured.
    samples = _samples(picture, long[:_WORDS_MEASURED], of_boxes)
    digits = [cells for character, cells in samples.items() if character.isdigit()]
    if not digits:
        return of_boxes
    darkest = _template(max(digits, key=len)).max(axis=1).clip(0)
    # Parts of the lines above and below may show too, beyond a gap.
    marks = ndimage.find_objects(ndimage.label(darkest >= darkest.max() / 3)[0])
    top, bottom = max(((rows.start, rows.stop) for (rows,) in marks), key=lambda s: s[1] - s[0])
    dot = height / DIGIT_HEIGHT
    return Size(pitch, (bottom - top) * dot, height / 2 + (HEIGHT - top - bottom) / 2 * dot)


def learn(picture: Image.Image, anchors: list[Anchor], size: Size) -> Typeface:
    """The templates of the characters that the anchors show often enough."""
    samples = _samples(picture, anchors, size)
    common = sorted(key for key, cells in samples.items() if len(cells) >= _FEWEST_SAMPLES)
    templates = {character: _template(samples[character]) for character in common}
    return Typeface(size, {"-": _plain_dash()} | templates)


def _plain_dash() -> Ink:
    """A page may show no minus but a wrong one, which must not pass for a speck or a point."""
    dark = np.zeros((HEIGHT, WIDTH), np.float32)
    dark[HEIGHT // 2 : HEIGHT // 2 + 2, WIDTH // 4 : -WIDTH // 4] = 1
    return strokes_of(dark)


def _samples(picture: Image.Image, anchors: list[Anchor], size: Size) -> dict[str, list[Ink]]:
    """The cells of each known character, with some play all round them."""
    samples = defaultdict(list)
    for line, word, known in anchors:
        if abs(word.pitch / size.pitch - 1) > max(_PITCH_TOLERANCE, 0.5 / len(word.text)):
            continue
        left = word.left - 3 * size.pitch
        ink = ink_of(picture, line, left, word.right + 2 * size.pitch, size)
        for place, character in known.items():
            start = round((word.middle_of(place) - left) * WIDTH / size.pitch - WIDTH / 2)
            cell = ink[:, start - _PLAY_SIDEWAYS : start + WIDTH + _PLAY_SIDEWAYS]
            samples[character].append(cell)
    return samples


def _template(samples: list[Ink]) -> Ink:
    """Move each cell to where it best fits the template, and make the template again."""
    cells = np.array(samples[:: math.ceil(len(samples) / _MOST_SAMPLES)])
    moved = sliding_window_view(cells, (HEIGHT, WIDTH), axis=(1, 2))  # by cell, row and column
    template: Ink = moved[:, PLAY_UP, _PLAY_SIDEWAYS].mean(axis=0)
    spectra, shape = np.fft.rfft2(cells), cells.shape[1:]
    for _ in range(_ROUNDS):
        # A product of Fourier transforms gives the overlap at every shift at once.
        product = spectra * np.fft.rfft2(template - template.mean(), shape).conj()
        overlap = np.fft.irfft2(product, shape)[:, : moved.shape[1], : moved.shape[2]]
        best = overlap.reshape(len(cells), -1).argmax(axis=1)
        rows, columns = np.unravel_index(best, overlap.shape[1:])
        # The template must not drift, since its height on the line tells a point from a dash.
        rows = (rows + PLAY_UP - int(np.median(rows))).clip(0, 2 * PLAY_UP)
        template = np.median(moved[np.arange(len(cells)), rows, columns], axis=0)
    return template
