"""Open the lab in Chromium. Run as a script, it makes the README's picture of it."""

import os
import shutil
from contextlib import contextmanager

from helpers import ROOT

LAB = ROOT / "docs" / "lab.html"
PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}
# The build that has no window takes about a third less processor time.
BUILDS = "chromium-headless-shell", "chromium", "chromium-browser"
CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BUILDS)), None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # With no graphics card, Chromium would spend processor time on imitating one.
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])


def rows_of(page, table):
    """The text of each cell in a table's body, row by row."""
    return page.eval_on_selector_all(
        f"{table} tbody tr", "rows => rows.map(r => [...r.cells].map(c => c.textContent.trim()))"
    )


def picture(browser, target):
    page = browser.new_page(viewport=PROJECTOR)
    page.goto(f"{LAB.as_uri()}#step=2&row=4")
    top = page.locator("#add").bounding_box()["y"] + 1
    bottom = page.locator(".notes").bounding_box()["y"] + 6
    box = {"x": 0, "y": top, "width": PROJECTOR["width"], "height": bottom - top}
    page.screenshot(path=target, clip=box, full_page=True)
    page.close()


if __name__ == "__main__":
    with chromium() as running:
        picture(running, ROOT / "docs" / "page.png")
