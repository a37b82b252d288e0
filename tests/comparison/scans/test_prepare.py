"""A page is read whichever way it lies, and whatever its paper is like."""

import numpy as np
import pytest
from comparison.scans.drawn import TYPEWRITER, Wear, draw, saved
from helpers import THREE_UNITS_CARDS
from PIL import Image, ImageDraw, ImageOps

import reserve1620
from reserve1620.comparison.scans import prepare
from reserve1620.comparison.scans.pages import read_pages
from reserve1620.errors import ignore

CARDS = "".join(THREE_UNITS_CARDS.splitlines(keepends=True)[:4])
WEAR = Wear(TYPEWRITER, size=32)
PAGE = draw(CARDS, WEAR)


@pytest.mark.usefixtures("real_tesseract")
@pytest.mark.parametrize("degrees", [8, 93, 180])
def test_a_turned_page_is_read(degrees):
    page = PAGE.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=235)
    assert reserve1620.diff(CARDS, saved([page])).agrees


def boxed(page):
    """The page with a line ruled between its rows and between its columns."""
    page, margin = page.copy(), 3 * WEAR.size
    pen = ImageDraw.Draw(page)
    for y in range(margin - 8, page.height - margin, round(WEAR.spacing * WEAR.size)):
        pen.line((20, y, page.width - 20, y + 1), fill=60, width=2)
    for x in (margin - 20, margin + 115, margin + 270, page.width - margin + 20):
        pen.line((x, 20, x + 1, page.height - 20), fill=60, width=2)
    return page


@pytest.mark.usefixtures("real_tesseract")
def test_a_boxed_table_is_read():
    assert reserve1620.diff(CARDS, saved([boxed(PAGE)])).agrees


def test_ruled_lines_are_rubbed_out_and_the_characters_stay(tesseract_reads):
    tesseract_reads([])
    (page,) = read_pages(saved([boxed(PAGE)]), "page", None, ignore).pages
    prepared, drawn = (
        np.asarray(prepare.without_rules(prepare.evened(page.paper))),
        np.asarray(PAGE),
    )
    assert np.mean(prepared[np.asarray(boxed(PAGE)) != drawn] < 200) < 0.02
    assert prepared[drawn < 90].max() < 200


def mirrored_by_exif():
    """No turning would mend this one, so it shows that the tag is followed."""
    tags = Image.Exif()
    tags[0x0112] = 5
    return saved([PAGE.transpose(Image.Transpose.TRANSPOSE)], "JPEG", exif=tags, quality=95)


def lit(light):
    return saved([Image.fromarray((np.asarray(PAGE) * light).astype(np.uint8))])


FORMS = {
    "exif": mirrored_by_exif,
    "negative": lambda: saved([ImageOps.invert(PAGE)]),
    "transparent": lambda: saved(
        [Image.merge("LA", [Image.new("L", PAGE.size), ImageOps.invert(PAGE)])]
    ),
    "16 bits": lambda: saved([Image.fromarray(np.asarray(PAGE).astype(np.uint16) * 200)]),
    "cmyk": lambda: saved([PAGE.convert("CMYK")], "JPEG", quality=95),
    "shadow": lambda: lit(np.linspace(1, 0.45, PAGE.width)),
    "bars": lambda: saved([draw(CARDS, WEAR._replace(bars=True))]),
    "faint": lambda: saved([draw(CARDS, WEAR._replace(ink=0.3, grain=2))]),
}


@pytest.mark.parametrize("form", FORMS)
def test_ink_comes_out_black_and_paper_white(tesseract_reads, form):
    tesseract_reads([])
    (page,) = read_pages(FORMS[form](), "page", None, ignore).pages
    prepared, drawn = (
        np.asarray(prepare.without_rules(prepare.evened(page.paper))),
        np.asarray(PAGE),
    )
    assert np.percentile(prepared[drawn < 90], 95) < 90
    assert np.percentile(prepared[drawn > 232], 1) > 200


@pytest.mark.usefixtures("real_tesseract")
@pytest.mark.parametrize("page", [Image.new("L", (1, 1)), Image.new("1", (300, 400), 1)])
def test_an_empty_picture_has_no_lines(page):
    assert read_pages(saved([page]), "page", None, ignore).text == "\f"
