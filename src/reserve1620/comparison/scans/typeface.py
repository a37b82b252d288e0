"""Learn a page's own type from characters that are known, as one template for each character.

In type of fixed pitch every character has a cell of the same width. A character's template is
the median of the cells that are known to show it, so a few wrong ones among them do no harm.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image
from scipy import ndimage

from reserve1620.comparison.scans.anchors import Anchor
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
SIGNS = "-+=—~"
"""What the first reading makes of a sign."""
_LOWEST_DASH, _SOLID = 17, 0.65
"""A mark below this row of its cell is a point. A dash fills this share of its box."""
_GAP = 0.8
"""The middle row of a dash has more than this share of its darkest ink."""
_PLAIN_SIGNS = {"-": [np.s_[11:14, 3:13]], "+": [np.s_[11:13, 2:14], np.s_[5:19, 7:9]]}
"""The bars of each sign, by the rows and the columns of a cell."""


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
    """The templates of the characters that the anchors show often enough, and of both signs."""
    samples = _samples(picture, anchors, size)
    common = {key: cells for key, cells in samples.items() if len(cells) >= _FEWEST_SAMPLES}
    templates = {key: _template(cells) for key, cells in common.items() if key not in SIGNS}
    pale = max((template.max() for template in templates.values()), default=0) / 3
    # Tesseract may have dropped every minus. Then the cells before the numbers teach it.
    before = [cell for cell in _cells_before(picture, anchors, size) if _middle(cell).max() > pale]
    for read_as, cells in (*((key, common.get(key, [])) for key in SIGNS), ("", before)):
        if len(cells) >= _FEWEST_SAMPLES and (template := _template(cells)).max() > pale:
            sign = _sign_like(template, read_as)
            if sign and (read_as or sign == "-"):
                templates.setdefault(sign, template)
    # A page may show no plus or no minus but a wrong one, which must not pass for the other.
    for sign, bars in _PLAIN_SIGNS.items():
        dark = np.zeros((HEIGHT, WIDTH), np.float32)
        for bar in bars:
            dark[bar] = 1
        templates.setdefault(sign, strokes_of(dark))
    return Typeface(size, templates)


def _middle(cell: Ink) -> Ink:
    """The middle of a sample, where a minus would be and no neighbour reaches."""
    return cell[PLAY_UP + HEIGHT // 4 : -PLAY_UP - HEIGHT // 4, WIDTH // 2 : -WIDTH // 2]


def _sign_like(template: Ink, read_as: str) -> str | None:
    """A sign is named by its shape, since tesseract may call every heavy minus an equals sign."""
    is_ink = template >= template.max() / 3
    parts, _ = ndimage.label(is_ink)
    ((_, columns),) = ndimage.find_objects((parts == parts.flat[template.argmax()]).astype(int))
    rows = np.flatnonzero(is_ink[:, columns].any(axis=1))
    height, width = rows[-1] + 1 - rows[0], columns.stop - columns.start
    if rows.mean() > _LOWEST_DASH:
        return "."
    # The two bars of an equals sign may run together, but it is paler between them.
    has_gap = template[round(rows.mean()), columns].max() < _GAP * template.max()
    if width > height and not has_gap and is_ink[rows, columns].mean() > _SOLID:
        return "-"
    return read_as if read_as in ("+", "=") else None


def _cells_before(picture: Image.Image, anchors: list[Anchor], size: Size) -> Iterator[Ink]:
    """The cell before each number that was read with no sign."""
    for line, word, _ in anchors:
        if word.text.lstrip(".")[:1].isdigit():
            middle = word.right - (len(word.text) + 0.4) * size.pitch
            reach = (WIDTH / 2 + _PLAY_SIDEWAYS) * size.pitch / WIDTH
            yield ink_of(picture, line, middle - reach, middle + reach, size)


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
