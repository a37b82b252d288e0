"""The pages of a picture file (PNG, JPEG, TIFF and others), as Pillow opens them."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from PIL import Image, ImageOps

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError

_MOST_DOTS, _REDUCED_DOTS = 40_000_000, 20_000_000
"""A sheet at 600 dots an inch is read as it is. A finer one is reduced, to spare memory."""
_SUBFILE_TYPE, _THUMBNAIL_OR_MASK = 254, 0b101
"""The tag by which a TIFF says that a picture in it is no page, and the bits that say so."""
_SMALLEST_SIDE = 20
"""In dots. A text that starts with P1 or P2 is no picture of a page unless it has so many."""


def is_picture(data: bytes, *, could_be_text: bool) -> bool:
    """Whether Pillow opens it. If it could be a text too, Pillow must read it to the end."""
    try:
        with _opened(data) as file:
            return not could_be_text or (min(file.size) >= _SMALLEST_SIDE and bool(file.load()))
    except LimitError:
        return not could_be_text
    except InputError:
        return False


def count_pages(data: bytes) -> int:
    with _opened(data) as file:
        return len(_frames(file))


def load(data: bytes, number: int) -> Image.Image:
    """One page in grey, turned as the camera's EXIF tag says."""
    with _opened(data) as file:
        file.seek(_frames(file)[number - 1])
        dots = file.width * file.height
        if dots > limits.PICTURE_DOTS:
            raise _too_large()
        ImageOps.exif_transpose(file, in_place=True)
        reduction = math.ceil(math.sqrt(dots / _REDUCED_DOTS)) if dots > _MOST_DOTS else 1
        return _in_grey(file, reduction)


def _frames(file: Image.Image) -> list[int]:
    """Which of a file's pictures are pages."""
    # The further frames of a phone's JPEG, which Pillow calls MPO, are previews.
    frames = list(range(1 if file.format == "MPO" else getattr(file, "n_frames", 1)))

    def is_page(frame: int) -> bool:
        file.seek(frame)
        return not file.getexif().get(_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK

    return (list(filter(is_page, frames)) or frames) if file.format == "TIFF" else frames


def _in_grey(picture: Image.Image, reduction: int) -> Image.Image:
    if picture.mode.startswith(("I", "F")):  # These have more than 256 greys.
        greys = np.asarray(picture.convert("F").reduce(reduction))
        return Image.fromarray((greys * (255 / max(greys.max(), 1))).astype(np.uint8))
    if picture.has_transparency_data and "A" not in picture.getbands():
        picture = picture.convert("LA")
    if picture.mode == "LAB":
        return picture.getchannel("L").reduce(reduction)
    grey = picture.convert("L").reduce(reduction)
    if "A" not in picture.getbands():
        return grey
    paper = Image.new("L", grey.size, "white")
    return Image.composite(grey, paper, picture.getchannel("A").reduce(reduction))


@contextmanager
def _opened(data: bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # When a TIFF's list of pages is cut short, Pillow only warns, and drops the rest.
            if data.startswith((b"II", b"MM")):
                warnings.filterwarnings("error", "(Possibly c|C)orrupt EXIF|Truncated File")
            with Image.open(io.BytesIO(data)) as file:
                yield file
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise _too_large() from None
    except (OSError, ValueError, TypeError, KeyError, SyntaxError, EOFError, UserWarning):
        problem = "the picture file is damaged or cut short, so it cannot be read whole"
        raise InputError(problem, fix="get another copy of it, or save it again as PNG") from None


def _too_large() -> LimitError:
    problem = f"a page passes the limit of {limits.PICTURE_DOTS:,} dots"
    return LimitError(problem, fix="save it at 300 dots an inch")
