"""The pages of a PDF: their text, their pictures, and which of the two to believe."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from statistics import linear_regression
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
from numpy.typing import NDArray
from pypdfium2 import raw
from scipy import ndimage

from reserve1620.comparison.scans.words import TextLine, Word, line_of
from reserve1620.errors import InputError

_SCALE = 300 / 72
"""Dots an inch, over a PDF's points an inch."""
_MOST_ENLARGEMENT = 1.5
"""Of a scan's own dots."""
_LONGEST_SIDE = 8_000
"""In dots."""
_EDGE = 12
"""Neighbouring dots that differ by this many greys in 255 are the edge of a mark."""
_REACH = 7
"""Marks this many dots apart, at a quarter of the scale, make one marked part of the page."""
_COVERED = 0.5
"""A reading of a page covers most of its marks. A library's stamp is text too, and does not."""
_HARDLY_ANY = 0.02
"""If a greater share of the text is hidden, it is taken for a reading of the picture."""
_HYPHENS = str.maketrans("\x02\ufffe", "--")
"""pdfium marks a hyphen at the end of a line with a control code."""


class TextLayer(NamedTuple):
    """The text that a page carries."""

    lines: list[TextLine]
    is_on_a_scan: bool
    """Whether it is some program's reading of a picture, and so may be wrong."""


def count_pages(data: bytes) -> int:
    with _document(data) as document:
        return len(document)


def text_layer(data: bytes, number: int) -> TextLayer | None:
    """The page's text, or None if the page must be read from its picture."""
    with _page(data, number) as page, closing(page.get_textpage()) as layer:
        text = _text(layer).translate(_HYPHENS).rstrip()
        if not text:
            return None
        if _pictures(page) and _share_under_text(page, layer) < _COVERED:
            return None
        if _pictures(page) and _share_hidden(page, layer) > _HARDLY_ANY:
            return TextLayer(list(_placed_lines(page, layer)), is_on_a_scan=True)
        return TextLayer([TextLine(line) for line in text.splitlines()], is_on_a_scan=False)


def _text(layer: Any) -> str:
    """PDFium's text within the page runs the rows together if the page lies on its side. Its whole
    text keeps them apart, but also has what is cropped away."""
    within, whole = str(layer.get_text_bounded()), str(layer.get_text_range())
    has_no_more = len("".join(whole.split())) == len("".join(within.split()))
    return whole if has_no_more and whole.count("\n") > within.count("\n") else within


def render(data: bytes, number: int) -> NDArray[np.uint8]:
    """The page as rows of grey dots."""
    with _page(data, number) as page:
        return _dots(page, _scale(page))


@contextmanager
def _document(data: bytes) -> Iterator[Any]:
    """An open document keeps every picture that it has shown, so it is opened for each page."""
    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        fix = "if it has a password, save a copy without one"
        raise InputError(f"the PDF cannot be read: {error}", fix=fix) from None


@contextmanager
def _page(data: bytes, number: int) -> Iterator[Any]:
    with _document(data) as document, closing(document[number - 1]) as page:
        if min(page.get_size()) < 1:
            raise InputError(
                f"page {number} shows nothing, because its crop box lies outside the paper",
                fix="leave it out with --pages, or save the PDF again without cropping",
            )
        yield page


def _pictures(page: Any) -> list[Any]:
    return list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))


def _share_under_text(page: Any, layer: Any) -> float:
    """Of the part of the page that has marks on it, the share that its text covers."""
    scale = _scale(page) / 4
    is_edge = np.abs(np.diff(_dots(page, scale).astype(np.int16))) > _EDGE
    is_text = np.zeros_like(is_edge)
    for box in _boxes(page, layer, scale):
        is_text[box] = True
    is_marked, is_text = (ndimage.maximum_filter(part, _REACH) for part in (is_edge, is_text))
    return float(is_text[is_marked].mean()) if is_marked.any() else 1


def _share_hidden(page: Any, layer: Any) -> float:
    """The share of the text without which the page looks the same.

    Such text may be invisible, or white, or under a picture.
    """
    scale = _LONGEST_SIDE / 8 / max(page.get_size())
    with_text = _dots(page, scale).astype(np.int16)
    for text in page.get_objects([raw.FPDF_PAGEOBJ_TEXT]):
        raw.FPDFPageObj_SetIsActive(text, False)
    is_changed = np.abs(with_text - _dots(page, scale)) > _EDGE
    parts = [is_changed[box] for box in _boxes(page, layer, scale)]
    hidden = sum(part.size for part in parts if not part.any())
    return hidden / max(1, sum(part.size for part in parts))


def _boxes(page: Any, layer: Any, scale: float) -> Iterator[tuple[slice, slice]]:
    """The rows and columns of dots that each piece of the text takes."""
    for index in range(layer.count_rects()):
        left, top, right, bottom = _in_dots(page, scale, layer.get_rect(index))
        yield np.s_[max(0, top) : max(0, bottom + 1), max(0, left) : max(0, right + 1)]


def _placed_lines(page: Any, layer: Any) -> Iterator[TextLine]:
    """The lines of the text, with the place of each word on the page's picture."""
    scale = _scale(page)
    codes = (raw.FPDFText_GetUnicode(layer, index) for index in range(layer.count_chars()))
    text = "".join(map(chr, codes))
    for line in re.finditer(r"[^\r\n]+", text):
        words, bottoms = [], []
        # Tesseract's PDFs stretch a word and the blank after it over the word's ink.
        for word in re.compile(r"\S+ ?").finditer(text, *line.span()):
            boxes = np.array([layer.get_charbox(index) for index in range(*word.span())])
            whole = *boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0)
            left, top, right, bottom = _in_dots(page, scale, whole)
            words.append(Word(word[0].translate(_HYPHENS), left, right, bottom - top))
            bottoms += [(left, bottom), (right + 1, bottom)]
        if words:
            slope, baseline = linear_regression(*zip(*bottoms, strict=True))
            yield line_of(words, baseline, slope)


def _in_dots(page: Any, scale: float, box: Sequence[float]) -> tuple[int, int, int, int]:
    """A box of the PDF as the left, top, right and bottom of its place on the picture."""
    width, height = (math.ceil(side * scale) for side in page.get_size())
    place = pypdfium2.PdfPosConv(page, (0, 0, width, height, 0)).to_bitmap
    (x0, y0), (x1, y1) = place(*box[:2]), place(*box[2:])
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def _scale(page: Any) -> float:
    """The dots for each point. Some programs make a point of every dot of a scan, and to
    enlarge such a page fourfold would only slow its reading."""
    finest = 0.0
    for picture in _pictures(page):
        left, bottom, right, top = picture.get_bounds()
        finest = max(finest, max(picture.get_px_size()) / max(right - left, top - bottom, 1))
    scale = min(_SCALE, _MOST_ENLARGEMENT * finest) if finest else _SCALE
    return float(min(scale, _LONGEST_SIDE / max(page.get_size())))


def _dots(page: Any, scale: float) -> NDArray[np.uint8]:
    with closing(page.render(scale=scale, grayscale=True)) as bitmap:
        return np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width)
