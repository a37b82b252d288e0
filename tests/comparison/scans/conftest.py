import io
import os
import shutil

import pytest
from PIL import Image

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

    return choose
