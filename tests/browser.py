"""Open the lab in Chromium. Run as a script, it makes the README's picture of it."""

import os
import shutil
from contextlib import contextmanager

from helpers import ROOT

LAB = ROOT / "docs" / "lab.html"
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
    page = browser.new_page(viewport=PROJECTOR)
    page.goto(f"{LAB.as_uri()}#step=2&row=4")
    box = page.locator("#add").bounding_box() | {"x": 0, "width": PROJECTOR["width"]}
    page.screenshot(path=target, clip=box, full_page=True)


if __name__ == "__main__":
    with chromium() as running:
        picture(running, ROOT / "docs" / "page.png")
