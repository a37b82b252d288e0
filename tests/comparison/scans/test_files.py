"""PDFs and picture files as libraries and scanners make them, and what is said when one fails."""

import io
import json
import os
import sys
import tracemalloc
import zipfile

import matplotlib
import numpy as np
import pypdfium2
import pytest
from comparison.scans.drawn import TYPEWRITER, Wear, box_of, draw, lines_read_as, saved, with_slips
from helpers import DATA, SCAN, TABLE_6_9_CARDS, THREE_UNITS_CARDS
from matplotlib.figure import Figure
from PIL import Image, TiffImagePlugin

import reserve1620
from reserve1620 import limits
from reserve1620.comparison.scans import pictures, tesseract
from reserve1620.comparison.scans.pages import has_pages, read_pages
from reserve1620.comparison.scans.words import TextLine
from reserve1620.errors import InputError, ignore

PAGES, SEVEN = DATA / "scans" / "pages", DATA / "scans" / "ocr" / "seven.cards"
PLANTED = {
    (slip["L"], slip["M"]): slip["printed"]
    for slip in json.loads(SEVEN.with_suffix(".planted.json").read_text("utf-8"))
}
PAGE = draw(THREE_UNITS_CARDS, Wear(TYPEWRITER, size=32))
BLANK = Image.new("L", (200, 100), 255)
STAMP = "Generated 2024-03-01 14:22:07 / 2027/mdp.39015012345678 / 0123456789 0123456789"


def text_of(data, pages=None):
    return read_pages(data, "scan", pages, ignore).text


def pdf_of(text, picture, box):
    """A letter page with typeset text at its foot, and a picture in that share of it."""
    figure = Figure((8.5, 11))
    axes = figure.add_axes(box, frameon=False, xticks=[], yticks=[])
    axes.imshow(picture, cmap="gray", vmin=0, vmax=255, aspect="auto", interpolation="none")
    figure.text(0.05, 0.02, text, family="monospace", size=9)
    figure.savefig(file := io.BytesIO(), format="pdf")
    return file.getvalue()


@pytest.fixture
def by_tesseract(tesseract_reads):
    tesseract_reads([TextLine("by tesseract")])
    return "by tesseract\n\f"


@pytest.mark.parametrize("box", [(0, 0.1, 1, 0.9), (0.1, 0.6, 0.7, 0.2)], ids=["whole", "part"])
def test_a_stamp_is_not_the_text_of_a_scan(by_tesseract, box):
    assert text_of(pdf_of(STAMP, PAGE, box)) == by_tesseract


@pytest.mark.usefixtures("by_tesseract")
@pytest.mark.parametrize(
    ("picture", "box"),
    [
        (np.random.default_rng(0).integers(256, size=(90, 90)), (0.1, 0.8, 0.15, 0.12)),
        (np.full((90, 90), 240), (0, 0, 1, 1)),
    ],
    ids=["emblem", "tinted paper"],
)
def test_typeset_text_is_taken_as_it_is_beside_a_picture(picture, box):
    found = reserve1620.diff(THREE_UNITS_CARDS, pdf_of(THREE_UNITS_CARDS, picture, box))
    assert found.identical == 8


def planted_and_false(found):
    printed = {(item.L, item.M): [field.b for field in item.fields] for item in found.differences}
    planted = sum(value in printed.get(place, []) for place, value in PLANTED.items())
    return planted, len(found.differences) - planted


@pytest.mark.slow
def test_the_text_of_a_searchable_scan_is_read_again_from_its_picture(monkeypatch):
    monkeypatch.delattr(tesseract, "read")
    found = reserve1620.diff(SEVEN, PAGES / "seven.with-text.pdf", pages=1, a_lines="1-60")
    on_page = sum(case == 1 and row <= 60 for case, row in PLANTED)
    assert on_page and planted_and_false(found) == (on_page, 0)


def hidden_text_pdf(text, printed, wear):
    """A page whose picture shows `printed`, and lies over `text`, set a line at a time."""
    page = draw(printed, wear)
    figure = Figure((page.width / 300, page.height / 300))
    for row, line in enumerate(text.splitlines()):
        _, _, _, foot = box_of(wear, row, 0)
        # With single blanks, the words are far from their places on the picture.
        place = 3 * wear.size / page.width, 1 - foot / page.height
        figure.text(*place, " ".join(line.split()), family="monospace", size=10.5, zorder=-1)
    axes = figure.add_axes((0, 0, 1, 1), frameon=False, xticks=[], yticks=[])
    axes.imshow(page, cmap="gray", vmin=0, vmax=255, aspect="auto", interpolation="none")
    figure.savefig(file := io.BytesIO(), format="pdf")
    return file.getvalue()


def test_a_picture_outranks_the_text_under_it(tesseract_reads, monkeypatch):
    cards, wear = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[:12]), Wear(size=34)
    printed, rows = with_slips(cards, 2)
    pdf = hidden_text_pdf(cards, printed, wear)
    tesseract_reads(lines_read_as(printed, printed, wear))
    assert [item.M - 1 for item in reserve1620.diff(cards, pdf).differences] == rows
    monkeypatch.setattr(tesseract, "is_installed", lambda: False)
    by_text = reserve1620.diff(cards, pdf)
    assert by_text.agrees and "hidden text was compared, and not its picture" in str(by_text)


def test_the_rows_of_a_landscape_page_stay_apart():
    rows = [f"{level} {0.7**level:.6f}" for level in range(1, 12)]
    figure = Figure((8.5, 11))
    for n, row in enumerate(rows):
        figure.text(0.1 + 0.02 * n, 0.1, row, rotation=90, rotation_mode="anchor")
    with matplotlib.rc_context({"pdf.use14corefonts": True, "font.weight": "medium"}):
        figure.savefig(file := io.BytesIO(), format="pdf")
    document = pypdfium2.PdfDocument(file.getvalue())
    document[0].set_rotation(90)
    document.save(file := io.BytesIO())
    assert text_of(file.getvalue()).split("\n")[:-1] == rows


def test_a_thumbnail_is_no_page(by_tesseract):
    small = BLANK.reduce(4)
    with TiffImagePlugin.AppendingTiffWriter(file := io.BytesIO()) as writer:
        for picture, kind in ((small, 1), (BLANK, 2), (small, 1), (BLANK, 0)):
            picture.save(writer, "TIFF", tiffinfo={254: kind})
            writer.newFrame()
    assert text_of(file.getvalue()) == 2 * by_tesseract
    assert pictures.load(file.getvalue(), 1).size == BLANK.size


def test_the_lightness_of_lab_colours_is_the_grey():
    flat = Image.new("L", PAGE.size, 128)
    lab = saved([Image.merge("LAB", [PAGE, flat, flat])], "TIFF")
    assert np.array_equal(pictures.load(lab, 1), PAGE)


def test_a_picture_is_whatever_pillow_opens_but_a_text_stays_a_text():
    size, dots = b"%d %d" % BLANK.size, np.asarray(BLANK)
    in_words = " ".join(map(str, dots.ravel())).encode()
    assert has_pages(saved([BLANK], "JPEG2000"))
    assert has_pages(b"P5 " + size + b" 255\n" + dots.tobytes())
    assert has_pages(b"P2\r\n" + size + b"\r\n255\r\n" + in_words)
    assert not has_pages(b"P2 25 40 3\nP3 30 45 2\n")
    assert not has_pages("10 .0588\n".encode("utf-16"))


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA", "I;16"])
def test_a_very_fine_scan_is_reduced_first(monkeypatch, mode):
    monkeypatch.setattr(pictures, "_MOST_DOTS", PAGE.width * PAGE.height // 2)
    monkeypatch.setattr(pictures, "_REDUCED_DOTS", PAGE.width * PAGE.height // 8)
    loaded = pictures.load(saved([PAGE.convert(mode)], "TIFF"), 1)
    assert loaded.size == PAGE.reduce(3).size
    assert np.corrcoef(np.ravel(loaded), np.ravel(PAGE.reduce(3)))[0, 1] > 0.8


def test_pages_are_picked(cli):
    pdf = PAGES / "seven.with-text.pdf"
    missing = [
        d for d in reserve1620.diff(SEVEN, pdf, pages="3").differences if d.kind == "missing"
    ]
    assert len(missing) == 120
    assert "it has 3 pages" in cli("diff", SEVEN, pdf, "--pages", "4").err
    assert "PDF or a picture" in cli("diff", SEVEN, SCAN, "--pages", "1").err


def test_too_many_pictured_pages_are_picked_from(by_tesseract, monkeypatch):
    monkeypatch.setattr(limits, "SCANNED_PAGES", 1)
    for form in ("PDF", "TIFF"):
        with pytest.raises(InputError, match="--pages"):
            text_of(saved([BLANK, BLANK], form))
        assert text_of(saved([BLANK, BLANK], form), {2}) == by_tesseract


def test_a_picture_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "PICTURE_DOTS", 100)
    with pytest.raises(InputError, match="limit of 100 dots"):
        text_of(saved([BLANK]))


def test_unusual_files_are_read_as_pictures(by_tesseract):
    assert text_of(b"\r\n" + saved([BLANK], "PDF")) == by_tesseract
    assert text_of(saved([BLANK, BLANK], "TIFF", big_tiff=True)) == 2 * by_tesseract
    assert text_of(saved([BLANK, PAGE.resize(BLANK.size)], "GIF")) == 2 * by_tesseract


@pytest.mark.usefixtures("by_tesseract")
@pytest.mark.parametrize("compression", [None, "tiff_lzw"])
def test_a_tiff_that_is_cut_anywhere_is_called_damaged(compression, capfd):
    whole = saved([PAGE.crop((90, 90, 190, 150))] * 3, "TIFF", compression=compression)
    for length in range(20, len(whole) - 40, len(whole) // 40):
        with pytest.raises(InputError, match="scan: the picture file is damaged"):
            text_of(whole[:length])
    assert not capfd.readouterr().err


def test_a_pdf_that_cannot_be_read_gets_a_message():
    with pytest.raises(InputError, match="scan: the PDF cannot be read"):
        text_of(b"%PDF-1.4 cut")
    document = pypdfium2.PdfDocument.new()
    document.new_page(612, 792).set_cropbox(700, 800, 900, 1000)
    document.save(file := io.BytesIO())
    with pytest.raises(InputError, match="page 1 shows nothing"):
        text_of(file.getvalue())


def test_a_word_file_is_named(cli):
    with zipfile.ZipFile(word := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "")
    assert "Word, ODT or RTF document" in cli("diff", SEVEN, "-", stdin=word.getvalue()).err


def test_memory_does_not_grow_with_the_pages(tesseract_reads):
    cards, wear = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[:4]), Wear(size=20)
    page = draw(cards, wear)
    tesseract_reads(lines_read_as(cards, cards, wear))

    def peak(count):
        scan = saved([page] * count, "TIFF")
        tracemalloc.start()
        assert reserve1620.diff(cards * count, scan, listing=True).agrees
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    reserve1620.diff(cards, saved([page], "TIFF"), listing=True)  # The first run imports modules.
    assert peak(3) - peak(1) < page.width * page.height


@pytest.mark.usefixtures("real_tesseract")
def test_without_pillow_a_picture_is_still_read(cli, monkeypatch, tmp_path):
    (cards := tmp_path / "cards").write_text(THREE_UNITS_CARDS, "utf-8")
    files = [saved([PAGE]), saved([PAGE], "PDF", resolution=300)]
    cut_short = saved([BLANK, BLANK], "TIFF")[:-5_000]
    monkeypatch.setitem(sys.modules, "PIL", None)
    for file in files:
        ran = cli("diff", cards, "-", "--format", "html", stdin=file)
        assert ran.status == 0 and "8 records" in ran.out and "install pillow" in ran.err
    assert "may be damaged" in cli("diff", cards, "-", stdin=cut_short).err


def test_a_missing_package_or_program_is_named_with_its_cure(cli, monkeypatch, tmp_path):
    for variable in ("PATH", "ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"):
        monkeypatch.setenv(variable, str(tmp_path))
    assert "apt install tesseract-ocr " in cli("diff", SEVEN, "-", stdin=saved([BLANK])).err
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    assert "install pypdfium2" in cli("diff", SEVEN, PAGES / "seven.with-text.pdf").err


@pytest.mark.usefixtures("real_tesseract")
def test_missing_language_data_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("TESSDATA_PREFIX", str(tmp_path))
    with pytest.raises(InputError, match="apt install tesseract-ocr-eng"):
        text_of(saved([BLANK]))


@pytest.mark.parametrize(
    ("variable", "folder"),
    [("ProgramFiles", "Tesseract-OCR"), ("LOCALAPPDATA", "Programs/Tesseract-OCR")],
)
def test_tesseract_is_found_where_its_installer_puts_it(monkeypatch, tmp_path, variable, folder):
    program = tmp_path / folder / ("tesseract.exe" if os.name == "nt" else "tesseract")
    program.parent.mkdir(parents=True)
    program.touch(0o755)
    for name in ("PATH", "ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path if name == variable else tmp_path / "elsewhere"))
    assert program.samefile(tesseract.program())
