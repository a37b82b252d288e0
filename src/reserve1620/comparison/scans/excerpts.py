"""Pictures of single lines of a scan, for a reader to judge by eye."""

import base64
import io
from collections.abc import Collection
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from PIL import Image, ImageOps

from reserve1620.comparison.scans import prepare, strips
from reserve1620.comparison.scans.pages import Scan
from reserve1620.comparison.scans.words import TextLine

_MOST_DOTS = 20
"""For each character. It is enough to print, and keeps a long report small."""
_LONGEST_PIECE = 24
"""In characters. So many fit across a phone, where the pieces go on lines of their own."""
_ABOVE, _BELOW = 1.3, 0.35
"""How far a strip reaches from the baseline, in heights of a word."""
_SURROUNDINGS = 1
"""So much further it reaches to show what a pen has written between the lines."""


class StripPiece(NamedTuple):
    """A part of a line's picture, cut between two words."""

    start: float
    end: float
    address: str
    """A data: URL that holds the picture."""
    text: str


class Excerpt(NamedTuple):
    """The picture of a line. It is measured in characters, so that text can be set beside it."""

    text: str
    pieces: list[StripPiece]
    width: float
    middles: list[float]
    """Where each character of the text is."""

    def extent(self, places: list[int]) -> tuple[float, float]:
        """Where these neighbouring characters of the text start and end."""
        last = min(places[-1], len(self.middles) - 1)
        return self.middles[min(places[0], last)] - 0.5, self.middles[last] + 0.5


def excerpts(
    scan: Scan, numbers: Collection[int], *, with_surroundings: bool = False
) -> dict[int, Excerpt]:
    """The excerpt of each of the lines with these numbers, if it is on a picture."""
    found: dict[int, Excerpt] = {}
    further = _SURROUNDINGS if with_surroundings else 0
    for page, lines in scan.numbered():
        wanted = [number for number, line in lines.items() if number in numbers and line.words]
        if wanted and page.paper:
            picture = prepare.original(page.paper)
            found |= {number: _excerpt(picture, lines[number], further) for number in wanted}
    return found


def _excerpt(picture: Image.Image, line: TextLine, further: float) -> Excerpt:
    pitch = median(word.pitch for word in line.words for _ in word.text)  # Long words count most.
    left = min(word.left for word in line.words) - pitch
    right = max(word.right for word in line.words) + pitch
    above, below = ((reach + further) * line.height for reach in (_ABOVE, _BELOW))
    strip = strips.cut(picture, line, left, right, above, below)
    width = (right - left) / pitch
    strip.thumbnail((_MOST_DOTS * width, strip.height))
    strip = ImageOps.autocontrast(strip)
    groups = [[line.words[0]]]
    for word in line.words[1:]:
        if (
            word.right - groups[-1][0].left > _LONGEST_PIECE * pitch
            and word.left > groups[-1][-1].right
        ):
            groups.append([])
        groups[-1].append(word)
    gaps = ((a[-1].right + b[0].left) / 2 for a, b in pairwise(groups))
    cuts = [0, *((gap - left) / pitch for gap in gaps), width]
    pieces = []
    for words, (start, end) in zip(groups, pairwise(cuts), strict=True):
        x, y = (round(cut / width * strip.width) for cut in (start, end))
        strip.crop((x, 0, max(y, x + 1), strip.height)).save(file := io.BytesIO(), "JPEG")
        address = "data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode()
        pieces.append(StripPiece(start, end, address, " ".join(word.text for word in words)))
    # The place after a word's last character is that of the blank which follows it.
    middles = [word.middle_of(n) for word in line.words for n in range(len(word.text) + 1)]
    return Excerpt(line.text, pieces, width, [(x - left) / pitch for x in middles])
