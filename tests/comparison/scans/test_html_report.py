"""`diff --format html`."""

import io
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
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
    html = re.sub("</?span>", "", ran.out)
    assert re.findall(r"M=  2 .*?\.58<mark>(.)</mark>08000E-01</code>", html) == ["8", "9"]


def test_the_users_text_stays_text(cli):
    Path("a&b").write_text("Köln 1.25\n", "utf-8")
    typed = "Köln \u202e<script src=x> <img onerror='x'> 1.26\n"
    html = cli("diff", "a&b", "-", "--listing", "--format", "html", stdin=typed).out
    parsed = Parsed(html)
    assert html.isascii() and not {"script", "img"} & set(parsed.tags)
    assert "Köln ?<script src=x> <img onerror='x'> 1.26" in parsed.text and "a&amp;b" in html


def test_known_slips_and_missing_rows_have_their_place():
    known = reserve1620.diff(TABLE_6_9_CARDS, SCAN, errata=ERRATA).html()
    assert known.partition("<details open>")[2].count("<article") == 31
    missing = Parsed(reserve1620.diff(TABLE_6_9_CARDS, CARDS, a_lines="1-117").html())
    assert missing.tags.count("article") == 1 and "missing from B: 101 rows" in missing.text


def test_the_mark_lies_on_the_disputed_character_on_screen_and_in_print(tesseract_reads, browser):
    read = CARDS.replace(".16658572", ".1665#572").replace(".22000000E", ".22008000E")
    tesseract_reads(lines_read_as(read, CARDS, WEAR))
    page = blotted(draw(CARDS, WEAR), WEAR, row=2, column=CARDS.splitlines()[2].index("8572"))
    html = reserve1620.diff(CARDS, saved([page, page], "TIFF"), pages=2).html()
    with browser.new_page() as tab:
        requests = []
        tab.on("request", lambda request: requests.append(request.url))
        tab.set_content(html)
        assert all(address.startswith("data:") for address in requests)
        assert tab.locator("article").count() == 2 and tab.locator("article:visible").count() == 1
        assert "page 2, line 3" in tab.locator("article").first.inner_text()
        typed, pictured = (tab.locator("mark").nth(n).bounding_box() for n in (0, 1))
        assert abs(typed["x"] - pictured["x"]) < typed["width"] / 2 and typed["y"] < pictured["y"]
        on_screen = Image.open(io.BytesIO(tab.screenshot()))
        tab.locator("details").evaluate("section => section.remove()")
        printed = tab.pdf()
    on_paper = pypdfium2.PdfDocument(printed)[0].render(scale=3).to_pil()
    for picture in (on_screen, on_paper):
        red, green, _ = np.asarray(picture.convert("RGB"), int).transpose(2, 0, 1)
        rows, columns = np.nonzero(red - green > 100)
        lower = green[(rows.min() + rows.max()) // 2 : rows.max(), columns.min() : columns.max()]
        assert (lower < 15).mean() > 0.05  # The blot, which is darker than the frame, shows in it.


def test_tags_in_a_typed_line_are_shown():
    html = reserve1620.diff("X 1.25\n", "X <b>1.26</b> <script>x</script>\n", listing=True).html()
    assert "X <b>1.26</b> <script>x</script>" in Parsed(html).text and "<mark>6</mark>" in html


@pytest.mark.parametrize(("rows", "shown"), [([3, 5], "34"), ([3, 4, 4, 5], "456")])
def test_a_missing_or_doubled_row_is_shown_with_its_neighbours(tesseract_reads, rows, shown):
    lines = CARDS.splitlines(keepends=True)
    page = "".join([*lines[:2], *(lines[row - 1] for row in rows), *lines[5:]])
    tesseract_reads(lines_read_as(page, page, WEAR))
    html = reserve1620.diff(CARDS, saved([draw(page, WEAR)], "PPM")).html()
    assert "".join(re.findall(r"<b>B</b> page 1, line (\d+)", html)) in (shown, "345")
    assert html.count("<img") >= len(shown)


def test_a_phone_shows_whole_numbers_in_type_that_can_be_read(tesseract_reads, browser):
    page = CARDS.replace(".16658572", ".16658872")
    tesseract_reads(lines_read_as(page, page, WEAR))
    html = reserve1620.diff(CARDS, saved([draw(page, WEAR)], "PPM")).html()
    with browser.new_page(viewport={"width": 390, "height": 800}) as tab:
        tab.set_content(html)
        assert tab.evaluate("document.documentElement.scrollWidth") == 390
        size = tab.locator(".line code").evaluate("code => getComputedStyle(code).fontSize")
        heights = "found => found.map(part => part.getBoundingClientRect().height)"
        assert float(size.removesuffix("px")) >= 14
        assert min(tab.locator("img").evaluate_all(heights)) >= 16
        assert max(tab.locator(".line code > span, article p code").evaluate_all(heights)) < 30
