"""Part 2 of the lab: the two copies, their cursors, and the FORTRAN beside them."""

import re
from urllib.parse import quote

import pytest
from browser import PHONE, PROJECTOR, rows_of
from helpers import ROOT, TABLE_6_9, deck_text

PROGRAMME = ROOT / "legacy" / "unit_addition.f"


def test_the_tables_are_those_of_the_thesis(visit):
    """Its Tables 6-5 and 6-6, and the table that it merges from them."""
    page = visit("step=2&row=4")
    assert rows_of(page, "#in-table") == [
        ["0", "1", ".98"],
        ["10", ".0396", ".038808"],
        ["12", ".02", ".0196"],
        ["I 22", ".0004", ".000392"],
        ["end", "0", "0"],
    ]
    assert rows_of(page, "#out-table") == [
        ["J 15", "1", ".02"],
        ["25", ".0396", ".000792"],
        ["27", ".02", ".0004"],
        ["37", ".0004", ".000008"],
        ["end", "0", "0"],
    ]
    made = [["0", "1"], ["10", ".058808"], ["12", ".0396"], ["15", ".020392"]]
    assert rows_of(page, "#new-table") == made
    page.click("#next-row")
    assert rows_of(page, "#new-table") == [*made, ["22", ".001184"]]


def test_a_row_in_words_and_in_the_programme(visit):
    page = visit("step=2&row=4")
    assert page.locator("#reason p").all_text_contents() == [
        "Cursor I is at 22 MW and J at 15 MW. Take the lower, 15, and move J down.",
        "P(15) = .98 \xd7 .0004 + .02 \xd7 1 = .000392 + .02 = .020392",
        "15 MW or more are out if the new unit runs (.98) and the old ones lose at least 15, "
        "which means 22 (.0004); or if it is out (.02), whatever they do.",
    ]
    assert page.text_content("#tested") == "GAP-SIZE(K) = (22 - 0) - 15 = 7"
    assert page.text_content("#if [aria-current=true]") == "above 0: go to 340"


def test_the_words_put_a_cursor_where_it_is_drawn(survey):
    """With a rate of 0 or 1, the programme gives up a copy before its end."""
    plants = ["1x10@.1,1x20@1", "1x10@0,1x20@.5", "1x10@1,1x20@.5"]
    addresses = [f"units={plant}&step=2&row={row}" for plant in plants for row in (1, 2)]
    views = survey(addresses, "text => [text('#in-table [aria-current=true] td'), text('#reason')]")
    for drawn, words in views:
        place = "its end" if drawn == "I end" else f"{drawn[2:]} MW"
        assert words.startswith(f"Cursor I is at {place} and") and "no other unit" not in words
    assert sum("product is 0" in words for _, words in views) == 3


def test_the_listing_is_the_programmes_loop(visit):
    lines = PROGRAMME.read_text("utf-8").splitlines(keepends=True)
    statements = "".join(line for line in lines if not line.startswith("C"))
    loop = statements[statements.index("      I=1\n") : statements.index("  500 ")]
    assert visit().text_content("#listing") == loop


def test_the_lit_statements_are_those_that_the_fortran_runs(cli, survey):
    """The deck has every kind of row: either level lower, a tie, and rows left over."""
    deck = deck_text(["10.", "10.", "35.", "5."])
    trace = cli("fortran", PROGRAMME, "-", "--trace", stdin=deck).err
    run = [line.strip() for line in re.findall(r"(?m)^ *\d+ (.*)", trace)]
    rows = []
    for place in (place for place, line in enumerate(run) if line == "I=1"):
        loop = "\n".join(run[place : run.index("500 IF(K-KA)600,510,600", place)])
        rows.append([row.strip().split("\n") for row in re.findall(r"(?s).*?GO TO \d+", loop)])
    assert [len(step) for step in rows] == [2, 3, 6, 12]

    addresses = [
        f"deck={quote(deck)}&step={step}&row={row}"
        for step, made in enumerate(rows, 1)
        for row in range(1, len(made) + 1)
    ]
    lit = """() => [
        [...document.querySelectorAll("#listing mark")].map((line) => line.textContent.trim()),
        [...document.querySelectorAll("#flow-chart .present .label")].map((box) => box.textContent),
        document.querySelector("#if [aria-current=true]").textContent.slice(-3),
    ]"""
    expected = []
    for row in (row for step in rows for row in step):
        labels = [line[:3] for line in row if line[:3] in ("320", "330", "340", "410")]
        expected.append([row, labels[-1:], labels[0]])
    assert survey(addresses, lit) == expected
    assert {branch for _, _, branch in expected} == {"320", "330", "340", "410"}


def test_the_keys_scroll_the_page_until_the_merge_has_the_focus(visit):
    page = visit("step=1&row=1")
    page.keyboard.press("ArrowDown")
    page.wait_for_function("() => scrollY > 0")
    assert page.text_content("#row-count") == "Row 1 of 4"
    page.focus("#new-box")
    for key, place in [
        ("ArrowUp", "step=1&row=1"),
        ("ArrowDown", "step=1&row=2"),
        ("End", "step=1&row=4"),
        ("ArrowDown", "step=2&row=1"),
        ("ArrowUp", "step=1&row=4"),
        ("ArrowRight", "step=2&row=1"),
        ("End", "step=2&row=8"),
        ("ArrowDown", "step=2&row=8"),
        ("Home", "step=2&row=1"),
        ("ArrowLeft", "step=1&row=1"),
    ]:
        page.keyboard.press(key)
        assert page.evaluate("location.hash").endswith(place), key


@pytest.mark.parametrize("size", [PROJECTOR, PHONE], ids=["projector", "phone"])
def test_the_merge_fits_one_screen_with_its_cursors_in_sight(page, survey, size):
    page.set_viewport_size(size)
    addresses = [f"deck={quote(TABLE_6_9)}&step=10&row={row}" for row in (2, 57, 117)]
    measures = """() => {
        const boxes = [...document.querySelectorAll(".tables .box")];
        const inSight = (box) => {
            const [outer, row] = [box, box.querySelector("[aria-current=true]")].map(
                (part) => part.getBoundingClientRect(),
            );
            return row.top > outer.top && row.bottom <= outer.bottom;
        };
        return {
            fits: byId("by-hand").offsetHeight < innerHeight,
            isCutOff: boxes.some((box) => box.scrollWidth > box.clientWidth),
            inSight: boxes.every(inSight),
            isFolded: !byId("programme").open,
        };
    }"""
    expected = {"fits": True, "isCutOff": False, "inSight": True, "isFolded": size == PHONE}
    assert survey(addresses, measures) == [expected] * len(addresses)
