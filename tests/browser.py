"""Open a page in Chromium. Run as a script, it makes the README's picture of the page."""

import os
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

from helpers import DECKS, ROOT

from reserve1620.cli import main

PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}
CHROMIUM = (
    os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


def picture(target):
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        file = Path(folder, "page.html")
        main(["explain", str(DECKS / "table-6-9.deck"), "--html", str(file)])
        page = browser.new_page(viewport=PROJECTOR)
        page.goto(file.as_uri())
        for button, times in (("#next-unit", 9), ("#next-row", 79)):
            for _ in range(times):
                page.click(button)
        page.locator("#merge").screenshot(path=target)


if __name__ == "__main__":
    picture(ROOT / "docs" / "page.png")
