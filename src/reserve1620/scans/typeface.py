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

from reserve1620.scans.strips import DIGIT_HEIGHT, HEIGHT, PLAY_UP, WIDTH, Ink, Size, ink_of
from reserve1620.scans.words import TextLine, Word

_PLAY_SIDEWAYS = 4
"""The dots by which a character may be off the place that its word's box gives it."""
_ROUNDS = 3
"""After so many, the templates no longer change."""
_FEWEST_SAMPLES = 3
"""With fewer, one wrong cell would be the median."""
_MOST_SAMPLES = 40
"""More would only take longer."""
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
    samples = _samples(picture, long[:_MOST_SAMPLES], of_boxes)
    digits = [cells for character, cells in samples.items() if character.isdigit()]
    if not digits:
        return of_boxes
    darkest = _template(max(digits, key=len)).max(axis=1).clip(0)
    rows = np.flatnonzero(darkest >= darkest.max() / 3)
    top, bottom, dot = int(rows[0]), int(rows[-1]) + 1, height / DIGIT_HEIGHT
    return Size(pitch, (bottom - top) * dot, height / 2 + (HEIGHT - top - bottom) / 2 * dot)


def learn(picture: Image.Image, anchors: list[Anchor], size: Size) -> Typeface:
    """The templates of the characters that the anchors show often enough."""
    samples = _samples(picture, anchors, size)
    common = sorted(key for key, cells in samples.items() if len(cells) >= _FEWEST_SAMPLES)
    return Typeface(size, {character: _template(samples[character]) for character in common})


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
    samples = samples[:: math.ceil(len(samples) / _MOST_SAMPLES)]
    moved = sliding_window_view(np.array(samples), (HEIGHT, WIDTH), axis=(1, 2))
    template: Ink = moved[:, PLAY_UP, _PLAY_SIDEWAYS].mean(axis=0)
    for _ in range(_ROUNDS):
        overlap = np.einsum("srcyx,yx->src", moved, template - template.mean())
        best = overlap.reshape(len(samples), -1).argmax(axis=1)
        rows, columns = np.unravel_index(best, overlap.shape[1:])
        template = np.median(moved[np.arange(len(samples)), rows, columns], axis=0)
    return template
