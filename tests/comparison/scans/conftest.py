import io
import os
import shutil

import pytest
from comparison.scans.drawn import SMALL, draw, laid_out, lines_read_as, saved
from PIL import Image

import reserve1620
from reserve1620.comparison.scans import tesseract


@pytest.fixture
def real_tesseract():
    if not shutil.which("tesseract") and not os.environ.get("CI"):
        pytest.skip("needs tesseract")


@pytest.fixture
def tesseract_reads(monkeypatch):
    """Put given lines in place of tesseract's, so that a test can choose its mistakes."""

    def choose(lines):
        def read(picture):
            return [lines] * getattr(Image.open(io.BytesIO(picture)), "n_frames", 1)

        monkeypatch.setattr(tesseract, "read", read)
        monkeypatch.setattr(tesseract, "is_installed", lambda: True)

    return choose


@pytest.fixture
def compared(tesseract_reads):
    """Compare `expected` with a page that shows `printed`, and that was first read as `read`."""

    def run(expected, printed, read, wear=SMALL, page=None, **options):
        if isinstance(expected, list):
            expected, printed, read = map(laid_out, (expected, printed, read))
            options["listing"] = True
        tesseract_reads(lines_read_as(read, printed, wear))
        picture = saved([page or draw(printed, wear)], "PPM")
        return reserve1620.diff(expected, picture, note=run.notes.append, **options)

    run.notes = []
    return run
