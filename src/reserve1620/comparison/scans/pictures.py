"""The pages of a picture file (PNG, JPEG, TIFF and others), as Pillow opens them."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from PIL import Image, ImageOps

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError


def count_pages(data: bytes) -> int:
    with _opened(data) as file:
        # The further frames of a phone's JPEG, which Pillow calls MPO, are previews.
        return 1 if file.format == "MPO" else int(getattr(file, "n_frames", 1))


def load(data: bytes, number: int) -> Image.Image:
    """One page in grey, turned as the camera's EXIF tag says."""
    with _opened(data) as file:
        file.seek(number - 1)
        if file.width * file.height > limits.PICTURE_DOTS:
            raise _too_large()
        picture = ImageOps.exif_transpose(file)
    if picture.mode.startswith(("I", "F")):  # These have more than 256 greys.
        greys = np.asarray(picture, dtype=np.float32)
        return Image.fromarray((greys * (255 / max(greys.max(), 1))).astype(np.uint8))
    if picture.has_transparency_data:
        paper = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(paper, picture.convert("RGBA"))
    return picture.convert("L")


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
