import os
from pathlib import Path

import pytest
from browser import CHROMIUM, PROJECTOR, chromium

from reserve1620.teaching.lab import lab


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    """A tab. A console message, a dialog or a request to any host fails the test."""
    page, faults = browser.new_page(viewport=PROJECTOR), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog))
    page.on("request", lambda asked: asked.url.startswith("file:") or faults.append(asked.url))
    yield page
    page.close()
    assert faults == []


@pytest.fixture
def visit(page, tmp_path):
    """Open the lab afresh, at an address."""
    (file := tmp_path / "lab.html").write_text(lab(), "utf-8")

    def go(address=""):
        page.goto("about:blank")
        page.goto(f"{file.as_uri()}#{address}")
        return page

    return go


@pytest.fixture
def explained(cli, page):
    """Open the page that `explain --html` writes."""

    def go(*arguments):
        assert cli("explain", *arguments, "--html", "page.html").status == 0
        page.goto(Path("page.html").resolve().as_uri())
        return page

    return go
