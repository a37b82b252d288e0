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


def picture(browser, target):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "page.html")
        main(["explain", str(DECKS / "table-6-9.deck"), "--html", str(file)])
        page = browser.new_page(viewport=PROJECTOR)
        page.goto(file.as_uri())
        for button, times in (("#next-unit", 9), ("#next-row", 70)):
            page.eval_on_selector(button, f"b => {{ for (let n = 0; n < {times}; n++) b.click() }}")
        page.locator("#merge").scroll_into_view_if_needed()
        box = page.locator("#merge").bounding_box()
        page.screenshot(path=target, clip=box | {"x": 0, "width": PROJECTOR["width"]})


if __name__ == "__main__":
    with chromium() as running:
        picture(running, ROOT / "docs" / "page.png")
