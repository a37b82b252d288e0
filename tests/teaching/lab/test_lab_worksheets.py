"""What a teacher prints: numbered worksheets, and their keys."""

import re
from fractions import Fraction

import exact
import pytest

MIXED = "units=2x50@.04,3x30@.02&load=140"
SHEETS = """() => [...byId("worksheet").children].map((sheet) => ({
    title: sheet.querySelector("h2").textContent,
    text: sheet.textContent,
    cells: [...sheet.querySelectorAll("td")].map((cell) => cell.textContent),
    lastStep: [...sheet.querySelectorAll(".grids:last-of-type table:nth-of-type(n + 3) tbody tr")]
        .map((row) => [...row.cells].map((cell) => cell.textContent))
        .filter(([level]) => level),
    blanks: [...sheet.querySelectorAll(".question .blank")].map((blank) => blank.textContent),
}))"""


def printed(page, button):
    page.evaluate("() => { window.printed = 0; window.print = () => (window.printed += 1) }")
    page.press(button, "Enter")
    assert page.evaluate("window.printed") == 1
    return page.evaluate(SHEETS)


def pages(page, button):
    """How many pages a button prints on each size of paper."""
    counts = []
    for paper in ("A4", "Letter"):
        printed(page, button)
        counts.append(len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))))
    return counts


def plant_on(sheet):
    """The units and the load, as a student reads them from the paper."""
    groups = re.findall(r"(\d) \xd7 (\d+) MW at (\.\d+)", sheet["text"])
    units = tuple((int(mw), rate) for count, mw, rate in groups for _ in range(int(count)))
    return units, int(re.search(r"The load is (\d+) MW", sheet["text"])[1])


@pytest.mark.parametrize(
    ("button", "has_answers"), [("#print-worksheet", False), ("#print-key", True)]
)
def test_a_sheet_of_five_units_is_one_page(visit, button, has_answers):
    page = visit(MIXED)
    (sheet,) = printed(page, button)
    assert sheet["text"].count("Step ") == 5
    assert (".0072076288" in sheet["text"]) == any(sheet["cells"]) == has_answers
    assert pages(page, button) == [1, 1]


def test_a_class_gets_a_numbered_page_each_with_room_to_write(visit):
    page = visit()
    page.fill("#class-size", "4")
    sheets = printed(page, "#print-class")
    assert [sheet["title"] for sheet in sheets] == [f"Worksheet for student {n}" for n in "1234"]
    assert not any(text for sheet in sheets for text in sheet["cells"] + sheet["blanks"])
    assert pages(page, "#print-class") == [4, 4]
    printed(page, "#print-class")
    page.emulate_media(media="print")
    assert page.locator("#worksheet td").first.bounding_box()["height"] > 9 * 96 / 25.4  # 9 mm
    assert not page.is_visible("#plant")


def test_two_hundred_keys_are_right_and_no_two_plants_are_alike(visit):
    page = visit()
    page.fill("#class-size", "200")
    keys = printed(page, "#print-class-keys")
    plants = [plant_on(key) for key in keys]
    assert len({tuple(sorted(mw for mw, _ in units)) for units, _ in plants}) == 200
    for key, (units, load) in zip(keys, plants, strict=True):
        table = exact.enumerate_outages([exact.two_state(*unit) for unit in units])
        assert [Fraction(level) for level, _ in key["lastStep"]] == sorted(table)
        assert [float(chance) for _, chance in key["lastStep"]] == exact.close(
            (exact.or_more(table, level) for level in sorted(table)), 5e-6
        )
        reserve = max(table) - load
        lost = min(level for level in table if level > reserve)
        assert reserve in table
        assert [float(blank) for blank in key["blanks"]] == exact.close(
            [max(table), reserve, lost, exact.or_more(table, lost)], 1e-7
        )


def test_a_number_opens_the_plant_on_its_sheet_in_every_release(visit):
    page = visit("sheet=17")
    (own,) = printed(page, "#print-worksheet")
    assert own == printed(page, "#print-class")[16]
    assert plant_on(own) == (((20, ".077"), (20, ".077"), (50, ".077"), (55, ".077")), 75)
    page.locator("#groups input").first.fill("3")
    assert printed(page, "#print-worksheet")[0]["title"] == "Worksheet"


def test_a_sheet_bears_a_number_only_with_that_students_load(visit):
    page = visit("sheet=17")
    page.focus("#load")
    for key, title in [("Delete", "Worksheet"), ("7", "Worksheet for student 17")]:
        page.keyboard.press("Home")
        page.keyboard.press(key)
        assert page.text_content("#worksheet h2") == title


@pytest.mark.parametrize("events", [["beforeprint", "afterprint"], ["beforeprint"]])
def test_the_browsers_own_print_gives_no_keys(visit, events):
    page = visit("sheet=17")
    assert len(printed(page, "#print-class-keys")) == 30
    fire = "names => names.forEach((name) => dispatchEvent(new Event(name)))"
    page.evaluate(fire, events[:1])
    assert len(page.evaluate(SHEETS)) == 30
    page.evaluate(fire, [*events[1:], "beforeprint"])
    (sheet,) = page.evaluate(SHEETS)
    assert sheet["title"] == "Worksheet for student 17" and not any(sheet["cells"])


def test_every_students_plant_has_a_card_that_drops_a_digit(visit):
    page = visit("sheet=1")
    assert page.locator("#dropped del").count() > 0
    assert page.evaluate(
        """() => Array.from({ length: 200 }, (_, n) => workOut(plantOfSheet(n + 1)))
            .every(({ cards }) => cards.some(dropsDigits))"""
    )
