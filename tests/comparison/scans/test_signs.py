"""The cells of a field that are not digits: signs, points, labels and blanks."""

import random

import pytest
from comparison.scans.drawn import TYPEWRITER, Wear, box_of, draw, laid_out, listing
from PIL import ImageDraw

WEAR = Wear(size=32)


def signed(count, plus="+", alphabet="0123456789"):
    chance = random.Random(3)
    return [chance.choice([plus, plus, "-"]) + v[1:7] for v in listing(count, alphabet=alphabet)]


def shown(found):
    return [field.b_text for item in found.differences for field in item.fields]


@pytest.mark.parametrize("seen", ["=", ""], ids=["as equals", "dropped"])
def test_a_heavy_minus_is_a_minus_whatever_the_other_side_has(compared, seen):
    printed, wear = signed(40), WEAR._replace(heavy_minus=True)
    read = [value.replace("-", seen) for value in printed]
    assert compared(printed, printed, read, wear).agrees
    all_plus = [value.replace("-", "+") for value in printed]
    found = compared(all_plus, printed, read, wear)
    assert shown(found) == [value for value in printed if value[0] == "-"]


def test_the_other_side_cannot_teach_a_wrong_sign(compared):
    expected = ["+" + value[1:] for value in listing(32)]
    printed = [value.replace("+", "-") for value in expected]
    assert shown(compared(expected, printed, expected, WEAR)) == printed


def test_a_plus_that_was_taken_for_a_four_is_put_right_on_a_page_in_octal(compared):
    printed = signed(40, alphabet="01234567")
    read = [value.replace("+", "4") if n % 5 == 0 else value for n, value in enumerate(printed)]
    read[1] = read[1][:-1] + ("7" if read[1][-1] != "7" else "1")
    assert compared(printed, printed, read, WEAR).agrees
    assert compared.notes == ["b: on page 1, the digits 8-9 are too rare to be learnt"]


@pytest.mark.parametrize(
    ("on_page", "invented"),
    [(".12345678", "-.12345678"), (".1234567", ".12345677"), (".1235678", ".12335678")],
    ids=["minus", "last digit", "doubled digit"],
)
def test_what_the_first_reading_invented_does_not_pass_for_the_expected(
    compared, on_page, invented
):
    others = listing(27)
    found = compared([invented, *others], [on_page, *others], [invented, *others], WEAR)
    assert [text.rstrip("?") for text in shown(found)] == [on_page]


def test_the_equals_sign_of_a_label_is_no_minus(compared):
    values, wear = listing(20), WEAR._replace(font=TYPEWRITER)
    printed = [f"SUM={value}" for value in values]
    read = [text.replace("=", "-") if n % 7 == 2 else text for n, text in enumerate(printed)]
    assert compared(printed, printed, read, wear).agrees
    on_page = [printed[0].replace("=", "=-"), *printed[1:]]
    assert shown(compared(printed, on_page, printed, wear)) == [f"-{values[0]}"]


def test_a_speck_that_was_taken_for_a_sign_is_cleared(compared):
    values = listing(28)
    page = draw(laid_out(values), WEAR)
    left, top, _, _ = box_of(WEAR, row=2, column=11)
    ImageDraw.Draw(page).ellipse((left + 8, top - 3, left + 11, top), fill=60)
    read = [*values[:9], "-" + values[9], *values[10:]]
    found = compared(values, values, read, WEAR, page=page)
    assert found.agrees and len(found.lookalikes) == 1


def test_a_lone_digit_that_the_first_reading_skipped_is_read(compared):
    rows = [
        f"{n % 9 + 1}   {a}   {b}\n"
        for n, a, b in zip(range(12), listing(12), listing(12, 1), strict=True)
    ]
    read = "".join([*rows[:4], " " + rows[4][1:], *rows[5:]])
    page = draw("".join(rows), WEAR)
    assert compared("".join(rows), read, read, WEAR, page=page, listing=True).agrees
    wrong = "".join([*rows[:4], "8" + rows[4][1:], *rows[5:]])
    assert shown(compared(wrong, read, read, WEAR, page=page, listing=True)) == ["5"]
