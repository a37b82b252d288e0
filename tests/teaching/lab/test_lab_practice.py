"""Practice mode: the student gives each row, and is told what went wrong."""

import re
from fractions import Fraction

import exact
import pytest
from browser import PHONE, PROJECTOR, rows_of

# The thesis's two tables for its hand example, to three digits, some cut and some rounded.
HAND_ROWS = [("0", "1"), ("10", "0.0396"), ("12", "2%"), ("22", "4e-4")]
HAND_ROWS += [("0", "1.00"), ("10", ".0588"), ("12", "0,0396"), ("15", ".0203"), ("22", ".00118")]
HAND_ROWS += [("25", "7.92 x 10^-4"), ("27", ".0004"), ("37", ".80000000E-05")]


def answer(page, level, chance):
    if level is not None:
        page.fill("#level", level)
    page.fill("#chance", chance)
    page.press("#chance", "Enter")
    return page.text_content("#feedback")


def test_the_hand_example_from_the_keyboard_alone(visit):
    page = visit()
    page.press("#practice", "Space")
    page.focus("#level")
    for level, chance in HAND_ROWS:
        page.keyboard.type(f"{level}\n{chance}\n")
        assert page.text_content("#feedback").startswith("Right."), (level, chance)
    assert "loss-of-load probability?" in page.text_content("#asked")
    assert not page.is_visible("#worked") and len(rows_of(page, "#new-table")) == 8
    assert page.text_content("#flow-chart .present").strip() == "Done"
    page.keyboard.type(".0204\n")
    assert page.get_by_role("status").filter(has_text="Right. 37 - 25 = 12 MW").is_visible()
    assert page.is_visible("#worked") and page.is_visible("#cards")
    assert not page.is_checked("#practice")


def test_nothing_that_is_still_to_be_found_is_shown(visit):
    page = visit("step=2&row=2&practice=rows")
    page.press("#new-box", "ArrowDown")
    page.press("#new-box", "End")
    assert rows_of(page, "#new-table") == [["0", "1"], ["?", "?"]]
    shown = page.inner_text("body")
    assert not re.search("58808|38808|20392|1184|792|000008|1 in ", shown)
    assert page.text_content("#flow-chart .present").split() == ["Whose", "level", "is", "lower?"]
    assert page.locator("#if [aria-current=true]").count() == 0


def test_a_right_level_lights_the_branch_and_keeps_the_probability_hidden(visit):
    page = visit("step=2&row=2&practice=rows")
    answer(page, "10", "")
    assert page.text_content("#if [aria-current=true]") == "below 0: go to 330"
    assert "58808" not in page.inner_text("body")
    answer(page, None, ".0588")
    assert page.locator("#if [aria-current=true]").count() == 0


@pytest.mark.parametrize("size", [PROJECTOR, PHONE], ids=["projector", "phone"])
def test_a_link_to_practice_opens_at_the_question(page, visit, size):
    page.set_viewport_size(size)
    visit("sheet=17&practice=rows", fresh=True)
    for part in ("#position", "#show-me"):
        box = page.locator(part).bounding_box()
        assert 0 <= box["y"] < size["height"] - box["height"]


def test_show_me_leads_all_the_way(visit):
    page = visit("step=2&row=7&practice=rows")
    for shown in ("P(27) = ", "P(37) = ", "probability is .020392"):
        page.press("#show-me", "Enter")
        assert shown in page.text_content("#feedback")
    assert page.is_visible("#worked")


def test_a_new_plant_starts_again_and_a_missing_load_is_asked_for(visit):
    page = visit("practice=risk&load=")
    assert "Give a load" in page.text_content("#asked") and not page.is_visible("#show-me")
    page.click("#table-6-9")
    assert "row 1 of" in page.text_content("#asked")


# Row 5 of step 2 is 22 MW: .98 x .0004 + .02 x .0396 = .001184.
WRONG_ROWS = [
    ("25", "", "the higher of the two"),
    ("15", "", "has a row for 15 MW already"),
    ("10", "", "15 MW are added"),
    ("23", "", "Take the lower"),
    ("many", "", "as a number of MW"),
    ("22", ".000392", "left out the term for the unit being out"),
    ("22", ".000792", "left out the term for the unit running"),
    ("22", ".0388", "swapped p and q"),
    ("22", ".0204", "wrong old row"),
    ("22", ".0004", "wrong old row"),
    ("22", ".000392", "exact probability"),
    ("22", ".04", "forgot to multiply"),
    ("22", ".0012", "three are needed"),
    ("22", ".0011", "three are needed"),
    ("22", ".00117", "third significant digit"),
    ("22", "11.8", "at most 1"),
    ("22", "0", "Add p"),
    ("22", "-", "as a number"),
]


def test_a_wrong_row_is_named_and_asked_again(visit):
    page = visit("step=2&row=5&practice=rows")
    for level, chance, named in WRONG_ROWS:
        feedback = answer(page, level, chance)
        assert feedback.startswith("Not yet.") and named in feedback, (level, chance)
    assert answer(page, "22", ".00118").startswith("Right.")


def test_a_wrong_risk_is_named(visit):
    page = visit("practice=risk")
    for chance, named in [
        (".0396", "counted the row at the reserve"),
        (".0192", "exact probability"),
        (".0228", "added rows up"),
        (".980", "load is carried"),
        (".0004", "in place of the reserve"),
        (".000792", "in place of the reserve"),
        (".5", "first level above it"),
    ]:
        assert named in answer(page, None, chance), chance


@pytest.mark.parametrize("rate", [".005", ".057", ".3"])
def test_every_row_takes_three_digits_and_names_each_usual_mistake(visit, rate):
    """The answers are worked here by enumeration, and judged there in one call."""
    sizes, q = [20, 20, 40, 55], Fraction(rate)
    asked = []
    for step, size in enumerate(sizes):
        old, new = (
            exact.enumerate_outages([exact.two_state(mw, rate) for mw in sizes[:count]])
            for count in (step, step + 1)
        )
        for row, level in enumerate(sorted(new)):
            running, out = exact.or_more(old, level), exact.or_more(old, level - size)
            right = exact.or_more(new, level)
            asked.append((step, row, right, ""))
            for value, named in [
                ((1 - q) * running, "term for the unit being out"),
                (q * out, "term for the unit running"),
                (q * running + (1 - q) * out, "swapped"),
                (new[level], "exact probability"),
            ]:
                if abs(value - right) > right / 50:  # A smaller error may hide in three digits.
                    asked.append((step, row, value, named))
    judged = visit(f"units=2x20@{rate},1x40@{rate},1x55@{rate}").evaluate(
        "all => all.map(([step, row, P]) => chanceMistake(P, page.work.steps[step], row))",
        [(step, row, float(f"{float(value):.3g}")) for step, row, value, _ in asked],
    )
    for (*place, named), feedback in zip(asked, judged, strict=True):
        assert named in feedback and bool(named) == bool(feedback), place
