import gc
import io
import os
import sys
from typing import NamedTuple

import pytest
from browser import CHROMIUM, chromium
from helpers import GOLDEN
from hypothesis import HealthCheck, is_hypothesis_test, settings

from reserve1620.cli import main

# As in the command itself: searches for cycles, and numpy's idle threads, only burn processor time.
gc.set_threshold(200_000)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Many tests start the command, and each would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Browser, OCR and property tests are slow by their kind. Others are marked where they are."""
    for item in items:
        needs_program = {"browser", "real_tesseract", "tesseract_reads"} & set(item.fixturenames)
        if needs_program or is_hypothesis_test(item.obj):
            item.add_marker("slow")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run the command line in an empty folder. `stdin` is text or bytes."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def golden(file_regression):
    """Compare text with one of our own golden files. `pytest --force-regen` rewrites them."""

    def check(name, text):
        path = GOLDEN / name
        file_regression.check(
            text, fullpath=path, extension=path.suffix, newline="\n", encoding="utf-8"
        )

    return check


@pytest.fixture(scope="session")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with chromium() as running:
        yield running
