"""What is typed is what is computed. These tests type key by key, as a person does."""

import random
from fractions import Fraction

import exact
import pytest

MIXED = "units=2x50@.04,3x30@.02&load=140"
SEEN = """() => ({
    boxes: [...document.querySelectorAll("#groups input, #load")].map(({ value }) => value),
    lolp: byId("risk-parts").hidden ? null : byId("lolp").textContent,
    problem: byId("problem").textContent,
    address: location.hash,
})"""
# What may be typed in each kind of box, and the value that is meant. None is no number.
COUNTS = {"1": 1, "2": 2, " 3": 3, "3x": None, "1,5": None, "2@": None}
MEGAWATTS = {"1,000 MW": 1000, "12,5": "12.5", "0,125": ".125", "1 500": 1500, "40mw": 40}
MEGAWATTS |= {"2 \xd7 10\xb2": 200, "1;5": None, "2x25": None, "1.000,5": None, "~2c": None}
RATES = {"0.5 %": ".005", "2,125%": ".02125", "0,1": ".1", "8e-6": "8e-6", "4 x 10^-2": ".04"}
RATES |= {
    "7.2 \xd7 10\u207b\u2079": "7.2e-9",
    "0.0333333333": ".0333333333",
    "4": None,
    "%41": None,
}
KINDS = [COUNTS, MEGAWATTS, RATES]


def retype(page, place, text, is_pasted=False):
    """Replace what is in a box of the plant. The last box is the load."""
    page.locator("#groups input, #load").nth(place).select_text()
    (page.keyboard.insert_text if is_pasted else page.keyboard.type)(text)


def back(page):
    page.evaluate("new Promise((done) => { onhashchange = done; history.back(); })")


def assert_computed(seen, boxes):
    """The page shows the risk of these boxes, by enumeration, or quotes the first bad one."""
    assert seen["boxes"] == boxes
    kinds = [*KINDS * (len(boxes) // 3), MEGAWATTS]
    meant = [kind.get(text, text) for kind, text in zip(kinds, boxes, strict=True)]
    if None in meant:
        assert f"\u201c{boxes[meant.index(None)]}\u201d is not" in seen["problem"]
        assert seen["lolp"] is None
        return
    units = []
    for count, size, rate in zip(meant[::3], meant[1::3], meant[2::3], strict=False):
        units += [exact.two_state(size, rate)] * int(count)
    table = exact.multiply_out(units)
    risk = sum(chance for out, chance in table.items() if max(table) - out < Fraction(meant[-1]))
    assert float(seen["lolp"]) == pytest.approx(risk, rel=1e-7, abs=0), boxes


@pytest.mark.parametrize(
    ("place", "texts"),
    [(0, COUNTS), (1, MEGAWATTS), (2, RATES), (3, ["1,000 MW", "12,5", "2x25"])],
    ids=["count", "size", "rate", "load"],
)
def test_a_box_is_read_as_it_was_meant_or_is_quoted(visit, place, texts):
    page, boxes = visit("units=2x800@.1&load=900"), ["2", "800", ".1", "900"]
    for number, text in enumerate(texts):
        boxes[place] = text
        boxes[3] = text if place == 3 else "900"
        retype(page, place, text, is_pasted=number > 3)  # Each key costs a whole page.
        seen = page.evaluate(SEEN)
        assert_computed(seen, boxes)
        if place == 1 and texts[text]:  # A small plant's risk is 1, which does not show its size.
            assert float(page.text_content("#worked").split()[0]) == 2 * Fraction(texts[text])


def test_a_fault_is_blamed_on_its_own_box(visit):
    page = visit(MIXED)
    retype(page, 3, "3x")
    assert page.text_content("#problem").startswith("Row 2: \u201c3x\u201d is not a count")


def test_the_boxes_the_address_and_the_result_agree_after_a_random_walk(visit):
    chance, page = random.Random(1620), visit(MIXED)
    past = [["2", "50", ".04", "3", "30", ".02", "140"]]
    moves = ["type"] * 9 + ["load"] * 3 + ["back"] * 7 + ["add", "remove"] * 2 + ["reload"] * 2
    chance.shuffle(moves)
    for move in moves:
        boxes = list(past[-1])
        if move == "reload":
            page.reload()
        elif move == "back" and len(past) > 1:
            past.pop()
            back(page)
        elif move == "add":
            page.press("#add-group", "Enter")
            past.append([*boxes[:-1], "1", "20", boxes[-2], boxes[-1]])
        elif move == "remove" and len(boxes) > 4:
            page.press("[aria-label='Remove row 1']", "Enter")
            past.append(boxes[3:])
        elif move == "type" or (move == "load" and page.is_visible("#load")):
            place = chance.randrange(len(boxes) - 1) if move == "type" else len(boxes) - 1
            kind = KINDS[place % 3] if move == "type" else MEGAWATTS
            wanted = [text for text in kind if text not in (boxes[place], " 3")]
            boxes[place] = chance.choice([t for t in wanted if kind[t] or chance.random() < 0.15])
            page.evaluate("document.activeElement.blur()")
            retype(page, place, boxes[place])
            past.append(boxes)
        seen = page.evaluate(SEEN)
        if not page.is_visible("#load"):  # A plant with a fault has no box for the load.
            seen["boxes"][-1] = past[-1][-1]
        assert_computed(seen, past[-1])


def test_back_undoes_one_box_at_a_time_and_a_slider_too(visit):
    page = visit(MIXED)
    before = [page.evaluate(SEEN)]
    for place, text in [(1, "60"), (-1, "155")]:
        retype(page, place, text)
        before.append(page.evaluate(SEEN))
    for _ in range(2):
        page.press("#load-slider", "ArrowRight")
    assert page.input_value("#load") == "157"
    for seen in reversed(before):
        back(page)
        assert page.evaluate(SEEN) == seen


def test_a_double_click_removes_one_row(visit):
    page = visit("units=1x10@.1,1x20@.1,1x30@.1")
    page.get_by_label("Remove row 1").dblclick()
    assert page.evaluate("location.hash") == "#units=1x20@.1,1x30@.1"


def test_the_numbers_of_students_are_read_like_any_other(visit):
    page = visit()
    page.locator("#student").press_sequentially("1,000\n")
    assert "#sheet=1000&" in page.url and page.input_value("#student") == "1,000"
    page.locator("#class-size").select_text()
    page.keyboard.type("201\n")
    assert page.evaluate("byId('class-size').validationMessage").startswith(
        "\u201c201\u201d is not"
    )
    page.keyboard.press("Backspace")
    assert page.evaluate("byId('class-size').validationMessage") == ""


def test_a_phone_offers_letters_and_signs_where_the_page_suggests_them(visit):
    modes = visit().evaluate(
        "[...document.querySelectorAll('[aria-label^=Outage], #chance')].map((b) => b.inputMode)"
    )
    assert len(modes) == 4 and set(modes) <= {"", "text"}
