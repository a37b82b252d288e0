"""Open a PDF or a picture file, and give each of its pages a first reading."""

import re
from collections.abc import Collection, Iterator
from functools import partial
from importlib.util import find_spec
from typing import TYPE_CHECKING

from reserve1620 import limits
from reserve1620.comparison.scans import tesseract
from reserve1620.comparison.scans.words import Page, Paper, TextLine
from reserve1620.errors import (
    InputError,
    LimitError,
    Notify,
    counted,
    install_command,
    missing_extra,
)
from reserve1620.progress import tracked
from reserve1620.text import PDF, PICTURE, could_be_text, file_kind

if TYPE_CHECKING:
    from PIL.Image import Image

_NO_PILLOW = "Pillow is not installed"


class Scan:
    """The pages of a file. Their lines are numbered from 1, straight through all the pages."""

    def __init__(self, pages: list[Page]) -> None:
        self.pages = pages

    @property
    def text(self) -> str:
        """The lines, with a form feed after each page."""
        return "".join(
            "".join(f"{line.text}\n" for line in page.lines) + "\f" for page in self.pages
        )

    @property
    def has_pictures(self) -> bool:
        return any(page.paper for page in self.pages)

    def numbered(self) -> Iterator[tuple[Page, dict[int, TextLine]]]:
        """Each page, with its lines by their numbers."""
        first = 1
        for page in self.pages:
            yield page, dict(enumerate(page.lines, first))
            first += len(page.lines)

    def pages_with(self, line_numbers: set[int]) -> list[Page]:
        return [page for page, lines in self.numbered() if not line_numbers.isdisjoint(lines)]

    def marked_lines(self) -> list[int]:
        """The numbers of the lines that have ink which the type does not explain."""
        return [list(lines)[n - 1] for page, lines in self.numbered() for n in page.marked]

    def places(self) -> dict[int, tuple[int, int]]:
        """For each line's number, its page and its number within that page."""
        return {
            number: (page.number, within)
            for page, lines in self.numbered()
            for within, number in enumerate(lines, 1)
        }


def has_pages(data: bytes) -> bool:
    """Whether a file is a PDF, or a picture that Pillow opens."""
    if kind := file_kind(data):  # A damaged picture is known by its first bytes alone.
        return kind in (PDF, PICTURE)
    is_text = could_be_text(data)
    # Pillow is slow to start, and of its formats only PGM and its kin are also written as text.
    if (is_text and not re.match(rb"P[1-6]\s", data)) or not find_spec("PIL"):
        return False
    from reserve1620.comparison.scans import pictures

    return pictures.is_picture(data, could_be_text=is_text)


def read_pages(data: bytes, source: str, chosen: Collection[int] | None, note: Notify) -> Scan:
    """Read the `chosen` pages, which count from 1, or all of them."""
    read = _pdf_pages if file_kind(data) == PDF else _picture_pages
    try:
        return Scan(read(data, chosen, lambda remark: note(f"{source}: {remark}")))
    except InputError as error:
        raise error.at(source) from None


def _picture_pages(data: bytes, chosen: Collection[int] | None, note: Notify) -> list[Page]:
    if not _has_pillow(note):
        read = tesseract.read(data)
        numbers = _numbers(chosen, len(read))
        return [Page(number, read[number - 1], hindrance=_NO_PILLOW) for number in numbers]
    from reserve1620.comparison.scans import pictures, prepare

    numbers = _numbers(chosen, pictures.count_pages(data))
    _check_limit(numbers)
    return [
        prepare.read_page(number, partial(pictures.load, data, number))
        for number in tracked(numbers, "page")
    ]


def _pdf_pages(data: bytes, chosen: Collection[int] | None, note: Notify) -> list[Page]:
    if not find_spec("pypdfium2"):
        raise missing_extra("pypdfium2", "scan")
    from reserve1620.comparison.scans import pdf

    layers = {
        number: pdf.text_layer(data, number) for number in _numbers(chosen, pdf.count_pages(data))
    }
    pages = {number: Page(number, layer.lines) for number, layer in layers.items() if layer}
    unread = [number for number, layer in layers.items() if not layer]
    on_scans = [number for number, layer in layers.items() if layer and layer.is_on_a_scan]
    _check_limit(unread)
    if unread:
        note(f"reading {counted(len(unread), 'page')} with no text by tesseract")
    if (unread or on_scans) and _has_pillow(note):
        from reserve1620.comparison.scans import prepare

        for number in on_scans:
            # It is not turned, as the places of its words would not follow.
            paper = Paper(partial(_pdf_picture, data, number))
            pages[number] = Page(number, pages[number].lines, paper, is_pdf_text=True)
        for number in tracked(unread, "page"):
            pages[number] = prepare.read_page(number, partial(_pdf_picture, data, number))
    else:
        for number in on_scans:
            pages[number] = pages[number]._replace(is_pdf_text=True, hindrance=_NO_PILLOW)
        for number in tracked(unread, "page"):
            dots = pdf.render(data, number)
            pgm_file = b"P5 %d %d 255\n" % dots.shape[::-1] + dots.tobytes()
            pages[number] = Page(number, tesseract.read(pgm_file)[0], hindrance=_NO_PILLOW)
    return [pages[number] for number in layers]


def _pdf_picture(data: bytes, number: int) -> "Image":
    from PIL import Image

    from reserve1620.comparison.scans import pdf

    return Image.fromarray(pdf.render(data, number))


def _has_pillow(note: Notify) -> bool:
    if find_spec("PIL"):
        return True
    note(
        "with Pillow, from the extra scan, each page would be turned upright, cleaned, and "
        f"read a second time. To add it, run: {install_command('pillow')}"
    )
    return False


def _numbers(chosen: Collection[int] | None, count: int) -> list[int]:
    if chosen and max(chosen) > count:
        problem = f"there is no page {max(chosen)}: it has {counted(count, 'page')}"
        raise InputError(problem, fix="--pages counts from the file's first page")
    return sorted(chosen or range(1, count + 1))


def _check_limit(numbers: list[int]) -> None:
    if len(numbers) > limits.SCANNED_PAGES:
        problem = f"the pages with no text pass the limit of {limits.SCANNED_PAGES}"
        raise LimitError(problem, fix="pick the table's pages with --pages")
