"""Practice mode: the student gives each row, and is told what went wrong."""

import re
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import exact
import pytest
from browser import PHONE, PROJECTOR, rows_of

# The thesis's two tables for its hand example, to three digits, some cut and some rounded.
HAND_ROWS = [("0", "1"), ("10", "0.0396"), ("12", "2%"), ("22", "4e-4")]
HAND_ROWS += [("0", "1.00"), ("10", ".0588"), ("12", "0,0396"), ("15", ".0203"), ("22", ".00118")]
HAND_ROWS += [("25", "7.92 \xd7 10\u207b\u2074"), ("27", ".0004"), ("37", ".80000000E-05")]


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


FIVE = "units=3x25@2%,2x40@3%&load=100"
# It answers as `answer` does, but for many rows in one call.
ANSWER_ALL = """rows => rows.map(([level, chance]) => {
    [byId("level").value, byId("chance").value] = [level, chance];
    byId("question").requestSubmit();
    return byId("feedback").textContent;
})"""


def by_hand(units, rounding, shortens_products):
    """Every row of a student who carries their own three digits from each step to the next."""
    shorten, table, rows = Context(prec=3, rounding=rounding).plus, {0: Decimal(1)}, []
    for size, q in units:
        old, table = table, {}
        for level in sorted({*old, *(level + size for level in old)}):
            terms = [
                rate * next((old[x] for x in old if x >= wanted), Decimal(0))
                for rate, wanted in [(1 - Decimal(q), level), (Decimal(q), level - size)]
            ]
            table[level] = shorten(sum(map(shorten, terms) if shortens_products else terms))
            rows.append((str(level), str(table[level])))
    return rows


@pytest.mark.parametrize(
    ("rounding", "shortens_products"), [(ROUND_HALF_UP, False), (ROUND_DOWN, True)]
)
def test_work_from_the_students_own_values_is_accepted(visit, rounding, shortens_products):
    rows = by_hand([(25, ".02")] * 3 + [(40, ".03")] * 2, rounding, shortens_products)
    assert len(rows) == 29 and ("90", "0.0000354") in rows
    page = visit(f"{FIVE}&practice=rows")
    told = page.evaluate(ANSWER_ALL, rows[:17])
    if shortens_products:
        page.reload()
    told += page.evaluate(ANSWER_ALL, [*rows[17:], ("", dict(rows)["65"])])
    assert [words for words in told if not words.startswith("Right.")] == []
    assert any("you carried shortened values" in words for words in told)


def test_a_drift_that_no_shortening_explains_is_refused(visit):
    """Row 7 of step 4 is 90 MW: .03 x .001184 = .00003552, or .0000354 from three digits."""
    page = visit(f"{FIVE}&step=4&row=7&practice=rows")
    for chance, verdict in [(".0000353", "Not yet."), (".0000357", "Not yet."), (".0000354", "R")]:
        assert answer(page, "90", chance).startswith(verdict), chance


def test_the_slider_shows_no_answer_and_neither_it_nor_the_switch_loses_the_row(visit):
    page = visit(f"{FIVE}&step=3&row=3&practice=rows")
    for control, key, step, row in [
        ("#step", "End", 3, 3),
        ("#step", "ArrowLeft", 2, 1),
        ("#step", "End", 3, 3),
        ("#practice", "Space", 3, None),
        ("#next-row", "Enter", 3, None),
        ("#practice", "Space", 3, 3),
    ]:
        page.press(control, key)
        assert page.input_value("#step") == str(step)
        assert row is None or f"row {row} of" in page.inner_text("#asked")
        assert row is None or ".001184" not in page.inner_text("#merge")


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
    ("many", "", "\u201cmany\u201d is not a level"),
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
    told = page.evaluate(ANSWER_ALL, WRONG_ROWS)
    for (level, chance, named), feedback in zip(WRONG_ROWS, told, strict=True):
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
