"""The second reading, on drawn pages. Most tests choose what the first reading got wrong."""

import json
import random
from itertools import permutations
from pathlib import Path
from string import digits

import pytest
from comparison.scans.drawn import (
    PROPORTIONAL,
    SMALL,
    TYPEWRITER,
    WEAR,
    Wear,
    blotted,
    draw,
    laid_out,
    listing,
    saved,
    with_slips,
)
from helpers import TABLE_6_9_CARDS

import reserve1620

WORN = Wear(TYPEWRITER, size=30, jitter=0.03, ink=0.5, patchy=0.5, grain=6)
CARDS = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[:16])


def put(value, place, character):
    return value[:place] + character + value[place + 1 :]


def shown(differences):
    return [field.b_text for difference in differences for field in difference.fields]


@pytest.mark.parametrize("wear", [SMALL, WORN], ids=["clean", "worn"])
def test_no_slip_of_any_digit_for_any_other_is_cleared(compared, wear):
    expected, chance = listing(120), random.Random(1)
    printed, read = expected.copy(), expected.copy()
    for index, (right, wrong) in enumerate(permutations(digits, 2)):
        place = chance.randint(1, 8)
        expected[index] = put(expected[index], place, right)
        printed[index] = put(expected[index], place, wrong)
        # At worst the first reading sees the expected digit, and makes a mistake elsewhere.
        read[index] = put(expected[index], place % 8 + 1, "#")
    found = compared(expected, printed, read, wear)
    assert [field.a_text for item in found.differences for field in item.fields] == expected[:90]
    assert shown(found.differences) == printed[:90]


def test_a_slip_that_was_first_read_as_expected_is_found(compared):
    printed = CARDS.replace(".16658572E+00", ".16658372E+00")
    (slip,) = compared(CARDS, printed, CARDS).differences
    assert (slip.M, shown([slip]), slip.reread) == (3, [".16658372E+00"], True)


def test_a_wrong_sign_that_was_first_read_as_expected_is_found(compared):
    printed = CARDS.replace(".29823878E-01", ".29823878E+01")
    printed = printed.replace(".22000000E+02", ".22000000E-02")
    found = compared(CARDS, printed, CARDS)
    assert shown(found.differences) == [".22000000E-02", ".29823878E+01"]


def test_a_character_that_the_first_reading_skipped_or_moved_is_found(compared):
    expected = [".12345678", ".23456789", ".34567891", "45.678912", *listing(28)]
    printed = ["-.12345678", ".234456789", "1.34567891", "456.78912", *expected[4:]]
    assert shown(compared(expected, printed, expected).differences) == printed[:4]


def test_a_faint_point_that_only_the_first_reading_saw_is_no_slip(compared):
    values = [".12345678", *listing(23)]
    page = draw(laid_out([" 12345678", *values[1:]]), SMALL)
    assert compared(values, values, values, page=page).identical == 24


def test_misread_values_are_cleared_counted_and_listed(compared, cli):
    read = CARDS.replace(".16658572E+00", ",166S8S728+60").replace(".22000000E", ".22008000E")
    found = compared(CARDS, CARDS, read)
    assert found.summary == "16 records: 14 identical, 2 look-alikes, 0 differences"

    Path("cards").write_text(CARDS, "utf-8")
    Path("page.png").write_bytes(saved([draw(CARDS, SMALL)]))
    listed = json.loads(cli("diff", "cards", "page.png", "--format", "json").out)["lookalikes"]
    assert [(item["M"], item["reread"]) for item in listed] == [(3, True), (6, True)]
    assert listed[1]["fields"][0]["b_first_reading"] == ".22008000E+02"
    strict = cli("diff", "page.png", "cards", "--strict")
    assert strict.status == 1 and "first read as .22008000E+02" in strict.out


def test_a_misread_label_is_cleared_and_a_wrong_one_is_not(compared):
    lines = CARDS.splitlines(keepends=True)
    printed = "".join([*lines[:8], lines[8].replace("K=10", "K=16"), *lines[9:]])
    # In type as small as SMALL, the 0 at the end of a label stays in doubt.
    found = compared(CARDS, printed, printed.replace("K=10", "K=16", 1), Wear(size=30))
    assert [(item.M, item.reread) for item in found.lookalikes] == [(1, True)]
    assert [(item.M, shown([item])) for item in found.differences] == [(9, ["16"])]


def test_the_page_may_spell_its_values_in_another_way(compared):
    values = listing(24)
    printed = [f"0{value}" for value in values]
    read = [put(printed[0], 4, "#"), *printed[1:]]
    found = compared([f"{float(value):.7E}" for value in values], printed, read)
    assert found.agrees and shown(found.lookalikes) == printed[:1]


@pytest.mark.parametrize(("digit", "seen"), [("8", "B"), ("0", "@"), ("0", "6")])
def test_a_blot_is_unreadable(compared, digit, seen):
    values = [f".123{digit}5678", *listing(23)]
    page = blotted(draw(laid_out(values), SMALL), SMALL, row=0, column=4)
    (blot,) = compared(values, values, [f".123{seen}5678", *values[1:]], page=page).differences
    assert blot.unreadable and shown([blot]) == [".123?5678"]


def test_a_lost_digit_is_unreadable_even_where_a_zero_is_expected(compared):
    expected, page = [".12000000", *listing(23)], [".1200 000", *listing(23)]
    found = compared(
        expected, expected, [".1200O000", *expected[1:]], page=draw(laid_out(page), SMALL)
    )
    assert shown(found.differences) == [".1200?000"]


@pytest.mark.parametrize("seen", "8B3#")
def test_a_digit_with_no_template_passes_for_no_other(compared, seen):
    expected = [".12345670", *listing(23, alphabet="012345679")]
    printed, read = ([put(expected[0], 3, digit), *expected[1:]] for digit in ("8", seen))
    read[0] = put(read[0], 8, "O")
    assert compared(expected, printed, read).differences[0].fields[0].a_text == expected[0]
    assert "too rare to be learnt" in compared.notes[0]


@pytest.mark.parametrize(
    ("printed", "read"), [("-.1234567", "-1234567"), ("1.1234567", "L1234567")]
)
def test_nothing_before_the_point_is_dropped(compared, printed, read):
    others = listing(23)
    found = compared([".1234567", *others], [printed, *others], [read, *others])
    assert shown(found.differences) == [printed]


@pytest.mark.parametrize(
    ("wear", "count", "reason"),
    [(Wear(PROPORTIONAL, size=24), 24, "not of fixed pitch"), (SMALL, 8, "too few numbers agree")],
)
def test_a_page_that_cannot_teach_its_type_keeps_its_first_reading(compared, wear, count, reason):
    values = [".12345678", *listing(count - 1)]
    found = compared(values, values, [".12845678", *values[1:]], wear)
    assert shown(found.differences) == [".12845678"]
    (note,) = compared.notes
    assert "on page 1" in note and reason in note


def test_templates_that_cannot_read_the_sound_numbers_are_not_used(compared):
    cards = "".join(CARDS.splitlines(keepends=True)[:8])
    read = cards.replace(".00000000E", ".QO0O0000E")
    found = compared(cards, cards, read, Wear(PROPORTIONAL, size=36, jitter=0, patchy=0))
    assert found.agrees and "not of fixed pitch" in compared.notes[0]


@pytest.mark.usefixtures("real_tesseract")
def test_worn_pages_of_a_pdf_give_their_slips_and_nothing_else():
    cards = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[:20])
    printed, rows = with_slips(cards, 6)
    lines = printed.splitlines(keepends=True)
    pages = [
        draw("".join(lines[:10]), WEAR["microfilm"]),
        draw("".join(lines[10:]), WEAR["photo"]._replace(size=28)).rotate(90, expand=True),
    ]
    found = reserve1620.diff(cards, saved(pages, "PDF", resolution=300, quality=90))
    assert [item.M - 1 for item in found.differences] == rows
    assert all(text in printed for text in shown(found.differences))
    assert any(item.reread for item in found.lookalikes)


def test_a_blot_does_not_agree_with_an_illegible_digit_of_the_other_side(compared):
    values = [".12385678", *listing(23)]
    page = blotted(draw(laid_out(values), SMALL), SMALL, row=0, column=4)
    found = compared([".123?5678", *values[1:]], values, [".123B5678", *values[1:]], page=page)
    assert shown(found.differences) == [".123?5678"]
