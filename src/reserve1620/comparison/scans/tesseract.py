"""The first reading of a picture, by the program tesseract."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from xml.etree import ElementTree

from reserve1620.comparison.scans.words import TextLine, Word, line_of
from reserve1620.errors import InputError

_OPTIONS = (
    *("--psm", "6"),  # The page is one block of text, so that rows stay whole.
    *("-c", "load_system_dawg=0", "-c", "load_freq_dawg=0"),  # Numbers are in no dictionary.
    *("-c", "textord_noise_rejrows=0"),  # Or it takes a worn row for dirt, and skips it.
    *("-c", "tessedit_create_hocr=1"),  # hOCR is HTML that says where each word stands.
)
_INSTALLED = (
    ("ProgramFiles", "Tesseract-OCR"),
    ("ProgramFiles(x86)", "Tesseract-OCR"),
    ("LOCALAPPDATA", "Programs/Tesseract-OCR"),
    ("LOCALAPPDATA", "Tesseract-OCR"),
)
"""The usual folders on Windows, each under the folder that an environment variable names."""


def read(picture: bytes) -> list[list[TextLine]]:
    """The lines of each page of a picture file."""
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}  # Its threads only slow it.
    command = [program(), "stdin", "stdout", *_OPTIONS]
    ran = subprocess.run(command, input=picture, capture_output=True, env=environment, check=False)
    said = ran.stderr.decode(errors="replace").strip()
    if "Failed loading language" in said:
        raise InputError(
            "tesseract is installed, but its English language data (eng.traineddata) is missing",
            fix="run: apt install tesseract-ocr-eng   (or set TESSDATA_PREFIX to its folder)",
        )
    # After a page that it cannot load, tesseract complains, stops, and still reports success.
    complaints = [line for line in said.splitlines() if line.startswith("Error in pixRead")]
    if complaints or ran.returncode:
        reason = complaints[0] if complaints else said.partition("\n")[0]
        raise InputError(
            f"tesseract cannot read the picture, which may be damaged: {reason}",
            fix="get a whole copy of it, or save it as PNG",
        )
    pages = ElementTree.fromstring(ran.stdout).iterfind(".//*[@class='ocr_page']")
    return [list(_lines(page)) for page in pages]


def program() -> str:
    """The path of tesseract. Its installer for Windows does not add it to PATH."""
    folders = [os.environ.get("PATH", os.defpath)]
    folders += [f"{os.environ[root]}/{rest}" for root, rest in _INSTALLED if root in os.environ]
    if found := shutil.which("tesseract", path=os.pathsep.join(folders)):
        return found
    raise InputError(
        "a picture of a page is read by the program tesseract, which was not found",
        fix="run: apt install tesseract-ocr   (or: brew install tesseract, or on Windows: winget "
        "install UB-Mannheim.TesseractOCR). If it is installed, add its folder to PATH",
    )


def is_installed() -> bool:
    try:
        return bool(program())
    except InputError:
        return False


def _lines(page: ElementTree.Element) -> Iterator[TextLine]:
    for element in page.iterfind(".//*[@class='ocr_par']/*"):
        left, _, _, bottom = _numbers(element, "bbox")
        slope, drop = _numbers(element, "baseline") or (0, 0)  # from the bottom left corner
        line = line_of(map(_word, element), bottom + drop - slope * left, slope)
        if line.words:
            yield line


def _word(element: ElementTree.Element) -> Word:
    left, top, right, bottom = _numbers(element, "bbox")
    (confidence,) = _numbers(element, "x_wconf")
    return Word("".join(element.itertext()), left, right, bottom - top, confidence)


def _numbers(element: ElementTree.Element, name: str) -> list[float]:
    """One entry of a title such as "bbox 56 151 430 169; baseline -0.003 0"."""
    entries = (entry.split() for entry in element.attrib["title"].split(";"))
    return next(([float(n) for n in entry[1:]] for entry in entries if entry[0] == name), [])
