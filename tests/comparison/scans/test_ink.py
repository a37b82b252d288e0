"""Ink that is not the page's type: a pen's marks, ruled paper, and the other side of the sheet."""

import pickle

import pytest
from comparison.scans.drawn import (
    PROPORTIONAL,
    TYPEWRITER,
    Wear,
    box_of,
    draw,
    laid_out,
    lines_read_as,
    listing,
    saved,
    with_slips,
)
from PIL import Image, ImageChops, ImageDraw
from scipy.stats import binom

import reserve1620
from reserve1620.comparison.scans import prepare

WEAR = Wear(size=36, spacing=1.5)
VALUES = listing(48)


def with_strokes(strokes, grey=60):
    page = draw(laid_out(VALUES), WEAR)
    ink = Image.new("L", page.size, 255)
    for stroke in strokes:
        ImageDraw.Draw(ink).line(stroke, fill=grey, width=2)
    return ImageChops.multiply(page, ink)


def slash(row, column):
    left, top, right, bottom = box_of(WEAR, row, column)
    return left, bottom + 5, right, top - 5


def rule(row, height):
    """A line right across the page, so many digits' heights above the row's foot."""
    _, top, _, bottom = box_of(WEAR, row, 0)
    return 0, bottom - height * (bottom - top), 2000, bottom - height * (bottom - top)


def test_a_slashed_digit_and_a_row_that_is_ruled_out_are_named_and_shown(compared):
    page = with_strokes([slash(2, 16), rule(5, 0.5)])
    found = compared(VALUES, VALUES, VALUES, WEAR, page=page)
    assert found.agrees
    for note, line in zip(compared.notes, (3, 6), strict=True):
        assert note.startswith(f"warning: b: on page 1, line {line}, there is ink that")
        assert VALUES[4 * line - 1] in note and note in str(found) and note in found.json()
    _, strips = found.html().split("<h2>Ink that the type does not explain</h2>")
    assert strips.count("<article") == 2 and "page 1, line 6" in strips and "<img" in strips


def test_many_marked_rows_get_one_warning(compared):
    compared(
        VALUES, VALUES, VALUES, WEAR, page=with_strokes(rule(n, 0.3 + n / 15) for n in (0, 1, 2, 6))
    )
    (note,) = compared.notes
    assert "on page 1, lines 1-3, 7, there is ink" in note


@pytest.mark.parametrize(("height", "grey"), [(0.5, 205), (-0.15, 60)], ids=["faint", "underline"])
def test_ruled_paper_and_underlines_cause_no_warning(compared, height, grey):
    page = with_strokes([rule(1, height), rule(4, height)], grey)
    assert compared(VALUES, VALUES, VALUES, WEAR, page=page).agrees and not compared.notes


def test_a_page_that_agrees_still_says_that_it_was_not_read_twice(compared):
    found = compared(VALUES, VALUES, VALUES, Wear(PROPORTIONAL, size=24))
    assert found.agrees and "on page 1, there was no second reading" in str(found)


def test_a_comparison_of_pictures_can_be_pickled(compared):
    found = compared(VALUES, VALUES, VALUES, WEAR, page=with_strokes([slash(2, 16)]))
    assert pickle.loads(pickle.dumps(found)).html() == found.html()


def test_clear_slips_however_many_do_not_call_for_another_level(compared, monkeypatch):
    monkeypatch.delattr(prepare, "read_anew")
    printed, rows = with_slips(laid_out(VALUES), 8)
    found = compared(laid_out(VALUES), printed, printed, listing=True)
    assert [item.b_line - 1 for item in found.differences] == rows


@pytest.mark.usefixtures("real_tesseract")
def test_type_that_shows_through_is_taken_for_paper_and_that_is_said():
    values = laid_out(VALUES[:20])
    printed, rows = with_slips(values, 2)
    page = saved([draw(printed, Wear(TYPEWRITER, size=34, back=0.3))])
    found = reserve1620.diff(values, page, listing=True)
    assert [item.a_line - 1 for item in found.differences] == rows
    assert "of black was taken for paper" in str(found)


def test_verify_reads_the_signs_and_the_marks_of_a_page_too(tesseract_reads):
    table = "".join(f"{n * 35:4d}   {binom.pmf(n, 13, 0.3):.7E}\n" for n in range(14))
    printed = table.replace("E-05", "E+05")
    page = draw(printed, WEAR)
    ImageDraw.Draw(page).line(slash(3, 11), fill=50, width=2)
    tesseract_reads(lines_read_as(table, printed, WEAR))
    found = reserve1620.verify(saved([page]), units="13x35@30%")
    assert [item.level for item in found.differences] == ["385"]
    assert "on page 1, line 4, there is ink" in str(found)
