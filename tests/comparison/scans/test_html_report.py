"""`diff --format html`."""

import io
import os
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from browser import CHROMIUM, chromium
from comparison.scans.drawn import Wear, blotted, draw, lines_read_as, saved
from helpers import ERRATA, SCAN, TABLE_6_9_CARDS, THREE_UNITS_CARDS
from PIL import Image

import reserve1620

CARDS = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[:16])
WEAR = Wear(size=24)


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        self.text += text


def test_text_files_show_their_two_lines(cli):
    Path("a").write_text(THREE_UNITS_CARDS, "utf-8")
    ran = cli("diff", "a", "-", "--format", "html", stdin=THREE_UNITS_CARDS.replace("588", "589"))
    assert ran.status == 1 and "img" not in Parsed(ran.out).tags
    assert re.findall(r"M=  2 .*?\.58<mark>(.)</mark>08000E-01</code>", ran.out) == ["8", "9"]


def test_the_users_text_stays_text(cli):
    Path("a&b").write_text("Köln 1.25\n", "utf-8")
    typed = "Köln \u202e<script src=x> <img onerror='x'> 1.26\n"
    html = cli("diff", "a&b", "-", "--listing", "--format", "html", stdin=typed).out
    parsed = Parsed(html)
    assert html.isascii() and not {"script", "img"} & set(parsed.tags)
    assert "Köln ?<script src=x> <img onerror='x'> 1.26" in parsed.text and "a&amp;b" in html


def test_known_slips_and_missing_rows_have_their_place():
    known = reserve1620.diff(TABLE_6_9_CARDS, SCAN, errata=ERRATA).html()
    assert known.partition("<details>")[2].count("<article") == 31
    missing = Parsed(reserve1620.diff(TABLE_6_9_CARDS, CARDS, a_lines="1-117").html())
    assert missing.tags.count("article") == 1 and "missing from B: 101 rows" in missing.text


@pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs Chromium")
def test_the_mark_lies_on_the_disputed_character_on_screen_and_in_print(tesseract_reads):
    read = CARDS.replace(".16658572", ".1665#572").replace(".22000000E", ".22008000E")
    tesseract_reads(lines_read_as(read, CARDS, WEAR))
    page = blotted(draw(CARDS, WEAR), WEAR, row=2, column=CARDS.splitlines()[2].index("8572"))
    html = reserve1620.diff(CARDS, saved([page, page], "TIFF"), pages=2).html()
    with chromium() as browser:
        tab, requests = browser.new_page(), []
        tab.on("request", lambda request: requests.append(request.url))
        tab.set_content(html)
        assert all(address.startswith("data:") for address in requests)
        assert tab.locator("img").count() == 2 and tab.locator("img:visible").count() == 1
        assert "page 2, line 3" in tab.locator("article").first.inner_text()
        typed, pictured = (tab.locator("mark").nth(n).bounding_box() for n in (0, 1))
        assert abs(typed["x"] - pictured["x"]) < typed["width"] / 2 and typed["y"] < pictured["y"]
        on_screen, printed = Image.open(io.BytesIO(tab.screenshot())), tab.pdf()
    on_paper = pypdfium2.PdfDocument(printed)[0].render(scale=3).to_pil()
    for picture in (on_screen, on_paper):
        red, green, _ = np.asarray(picture.convert("RGB"), int).transpose(2, 0, 1)
        rows, columns = np.nonzero(red - green > 100)
        lower = green[(rows.min() + rows.max()) // 2 : rows.max(), columns.min() : columns.max()]
        assert (lower < 15).mean() > 0.05  # The blot, which is darker than the frame, shows in it.
