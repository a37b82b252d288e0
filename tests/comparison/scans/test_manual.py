"""The example of docs/scans.md. To draw its page and its report again, run this as a script:

PYTHONPATH=tests python tests/comparison/scans/test_manual.py
"""

import re
import shutil
from functools import cache
from pathlib import Path

import pytest
from browser import chromium
from comparison.scans.drawn import Wear, blotted, draw, with_slips
from helpers import DECKS, ROOT, TABLE_6_9_CARDS

import reserve1620
from reserve1620.comparison.scans import tesseract
from reserve1620.comparison.source import NamedFile

DOCS = ROOT / "docs"


@pytest.mark.usefixtures("real_tesseract")
def test_the_example_prints_what_is_shown(cli, monkeypatch):
    monkeypatch.setattr(tesseract, "read", cache(tesseract.read))  # Two commands read one page.
    shutil.copytree(DECKS, "decks")
    Path("docs").mkdir()
    shutil.copy(DOCS / "worn-page.png", "docs")
    manual = (DOCS / "scans.md").read_text("utf-8")
    examples = re.findall(r"(?m)^\$ reserve1620 (.*)\n((?:(?!\$ |```).*\n)*)", manual)
    # How many values need a second reading depends on the version of tesseract.
    counts = re.compile(r"\d+ identical, \d+ look-alikes?")
    for command, shown in examples:
        assert counts.sub("", cli(*command.split()).out) == counts.sub("", shown)
    assert "<img" in Path("report.html").read_text("utf-8")


def draw_the_pictures():
    cards = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[:20])
    wear = Wear(size=28, jitter=0.045, ink=0.7, patchy=0.5, grain=0, bars=True)
    page = blotted(draw(with_slips(cards, 3)[0], wear), wear, row=16, column=61)
    page.quantize(16).save(DOCS / "worn-page.png", optimize=True)
    scan = NamedFile((DOCS / "worn-page.png").read_bytes(), "docs/worn-page.png")
    with chromium() as browser:
        tab = browser.new_page(viewport={"width": 1000, "height": 100})
        computed = NamedFile(TABLE_6_9_CARDS, "computed.cards")
        tab.set_content(reserve1620.diff(computed, scan, a_lines="1-20").html())
        tab.screenshot(path=DOCS / "report.png", full_page=True)


if __name__ == "__main__":
    draw_the_pictures()
