"""The text of a printout's file: plain text, a workbook, a PDF or a picture of a page."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Collection
from pathlib import Path
from typing import Any

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, Notify, counted, missing_extra
from reserve1620.reading.sheet import read_sheets
from reserve1620.reliability.progress import tracked
from reserve1620.text import PDF, PICTURE, WORKBOOK, decode, file_kind

# One block of text, so that rows stay whole; and no dictionary, since numbers are not words.
_TESSERACT = ("--psm", "6", "-c", "load_system_dawg=0", "-c", "load_freq_dawg=0")
_SCALE = 300 / 72  # dots an inch, over a PDF's points an inch
_LONGEST_SIDE = 8_000  # dots
_DIGITS_OF_A_STAMP = 30


def has_pages(data: bytes) -> bool:
    return file_kind(data) in (PDF, PICTURE)


def text_of(data: bytes, source: str, pages: Collection[int] | None, note: Notify) -> str:
    """The text, with a form feed after each page. `pages` count from 1."""
    kind = file_kind(data)
    if kind == PDF:
        return "".join(f"{page}\n\f" for page in _pdf_pages(data, source, pages, note))
    if kind == PICTURE:
        read = _recognised(data, source).removesuffix("\f").split("\f")
        return "".join(f"{read[page - 1]}\n\f" for page in _chosen(pages, len(read), source))
    if kind == WORKBOOK:
        return "\f".join(sheet.as_text() for sheet in read_sheets(data, source))
    return decode(data, source)


def _chosen(pages: Collection[int] | None, count: int, source: str) -> list[int]:
    if pages and max(pages) > count:
        problem = f"there is no page {max(pages)}: it has {counted(count, 'page')}"
        raise InputError(problem, where=source, fix="--pages counts from the file's first page")
    return sorted(pages or range(1, count + 1))


def _pdf_pages(data: bytes, source: str, pages: Collection[int] | None, note: Notify) -> list[str]:
    try:
        import pypdfium2
    except ImportError:
        raise missing_extra("pypdfium2", "scan").at(source) from None
    try:
        document = pypdfium2.PdfDocument(data)
        numbers = _chosen(pages, len(document), source)
        texts = {n: str(document[n - 1].get_textpage().get_text_bounded()) for n in numbers}
        # A library's stamp on the picture of a page is no text layer.
        pictures = [
            number
            for number, text in texts.items()
            if sum(map(str.isdigit, text)) < _DIGITS_OF_A_STAMP
            and (not text.strip() or _has_picture(document[number - 1]))
        ]
        if len(pictures) > limits.SCANNED_PAGES:
            problem = f"the pages with no text pass the limit of {limits.SCANNED_PAGES}"
            raise LimitError(problem, where=source, fix="pick the table's pages with --pages")
        if pictures:
            note(f"{source}: reading {counted(len(pictures), 'page')} with no text by tesseract")
        for number in tracked(pictures, "page"):
            texts[number] = _recognised(_picture(document[number - 1]), source)
    except pypdfium2.PdfiumError as error:
        fix = "if it has a password, save a copy without one"
        raise InputError(f"the PDF cannot be read: {error}", where=source, fix=fix) from None
    # pdfium marks a hyphen at the end of a line with a control code.
    return [text.replace("\x02", "-").replace("\ufffe", "-").rstrip() for text in texts.values()]


def _has_picture(page: Any) -> bool:
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    return next(page.get_objects([FPDF_PAGEOBJ_IMAGE]), None) is not None


def _picture(page: Any) -> bytes:
    """The page as a PGM file, which needs no library to write."""
    scale = min(_SCALE, _LONGEST_SIDE / max(page.get_size()))
    dots = page.render(scale=scale, grayscale=True).to_numpy()
    return b"P5 %d %d 255\n" % (dots.shape[1], dots.shape[0]) + bytes(dots.tobytes())


def _recognised(picture: bytes, source: str) -> str:
    if shutil.which("tesseract") is None:
        raise InputError(
            "a page with no text needs tesseract, which is not installed",
            where=source,
            fix="run: apt install tesseract-ocr   (or: brew install tesseract, "
            "or on Windows: winget install UB-Mannheim.TesseractOCR)",
        )
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "page")
        file.write_bytes(picture)
        environment = os.environ | {"OMP_THREAD_LIMIT": "1"}  # Its threads only slow it.
        command = ["tesseract", str(file), "stdout", *_TESSERACT]
        ran = subprocess.run(command, capture_output=True, env=environment, check=False)
    if ran.returncode:
        reason = ran.stderr.decode(errors="replace").strip().split("\n")[0]
        raise InputError(f"tesseract cannot read it: {reason}", where=source, fix="save it as PNG")
    return ran.stdout.decode(errors="replace")
