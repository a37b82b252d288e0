"""The page, in headless Chromium. Every test also asserts no console error and no request."""

import os
from fractions import Fraction
from pathlib import Path

import exact
import pytest
from browser import CHROMIUM, PHONE, PROJECTOR, chromium, picture
from helpers import DECKS, SCAN, TABLE_6_9_CARDS, THREE_UNITS

TABLE = DECKS / "table-6-9.deck"


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with chromium() as running:
        yield running


@pytest.fixture
def opened(cli, browser):
    page, faults = browser.new_page(viewport=PROJECTOR), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on(
        "request", lambda request: request.url.endswith("/page.html") or faults.append(request.url)
    )

    def open_page(*arguments):
        assert cli("explain", *arguments, "--html", "page.html").status == 0
        page.goto(Path("page.html").resolve().as_uri())
        return page

    yield open_page
    page.close()
    assert faults == []


def card(page):
    return page.text_content("#card-text")


def final_rows(page):
    return page.eval_on_selector_all(
        "#final-table tbody tr", "rows => rows.map(r => [...r.cells].map(c => c.textContent))"
    )


@pytest.mark.parametrize("name", ["hand-example", "inexact-sums"])
def test_the_arrow_keys_step_through_every_card_of_the_run(cli, opened, name):
    expected = cli("run", DECKS / f"{name}.deck", "--every-step").out.splitlines()
    page = opened(DECKS / f"{name}.deck")
    for key, cards in (("ArrowRight", expected), ("ArrowLeft", expected[::-1])):
        shown = []
        for _ in cards:
            shown.append(card(page))
            page.keyboard.press(key)
        assert shown == cards


def test_units_cases_and_the_working(opened):
    page = opened(TABLE)
    assert Path("page.html").stat().st_size < 2_000_000
    short_curve = page.get_attribute("#curve .now", "d")
    page.select_option("#case", "2")
    page.click("#next-unit")
    for _ in range(9):
        page.keyboard.press("ArrowDown")
    assert card(page) == TABLE_6_9_CARDS.splitlines()[3 * 117 - 1]
    assert page.get_attribute("#curve .now", "d").count("H") == 116 > short_curve.count("H")
    page.keyboard.press("ArrowUp")
    assert card(page).startswith("L= 3     K= 9     M=  1")
    page.select_option("#case", "0")
    for _ in range(5):
        page.click("#previous-unit")
    page.click("#next-row")
    assert page.text_content("#comparison") == "(10 - 0) - 30 = -20"
    assert page.text_content("#in-service-product") == ".98 x .07763184 = .0760792032"
    assert page.text_content("#in-service-product del") == "2"
    assert page.text_content("#out-product") == ".02 x 1 = .02"
    cursors = [
        page.text_content(f"#{table} [aria-current] td:nth-child(2)")
        for table in ("in-service", "out")
    ]
    assert cursors == ["10", "0→30"]


def test_cards_have_true_holes_and_fields_name_themselves(opened):
    page = opened(TABLE)

    def holes(card, column):
        return page.eval_on_selector_all(
            f'{card} [data-column="{column}"]', "all => all.map(h => +h.dataset.row)"
        )

    assert [holes("#punched", column) for column in (1, 2, 3, 4, 34, 43, 44)] == [
        *([11, 3], [3, 8], [], [1], [12, 3, 8], [12, 5], [11])
    ]
    assert [holes("#cards figure:first-child", column) for column in (2, 3, 4)] == [[3], [1], [0]]
    page.locator("nav a").last.focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    assert page.text_content("#cards figcaption") == "Columns 3-4, KA, units: read as 10"
    page.locator("#cards figure:nth-child(5) .field").nth(1).hover()
    assert page.text_content("#cards figure:nth-child(5) figcaption").endswith(
        "unit size 2: read as 30"
    )


def test_the_final_table_beside_exact_and_printed_values(opened):
    page = opened(TABLE, "--against", SCAN)
    rows = final_rows(page)
    assert [row[2] for row in rows] == [card[-13:] for card in TABLE_6_9_CARDS.splitlines()[:117]]
    assert [int(row[0]) for row in rows if "≠" in row[3]] == [34, 44, 57, 73, 114, 115]
    assert rows[33][3].startswith(".31147585E-03") and rows[72][3].endswith("M=72")
    table = exact.multiply_out(
        [exact.two_state(s, ".02") for s in (10, 10, 30, 30, 30, 12, 12, 20, 20, 35, 15)]
    )
    assert [float(row[4]) for row in rows] == exact.close(
        (exact.or_more(table, x) for x in table), 1e-11
    )


def test_a_record_that_the_printout_lacks_is_not_printed(opened):
    cards = TABLE_6_9_CARDS.splitlines(keepends=True)
    Path("gap").write_text("".join(cards[:9] + cards[10:]))
    rows = final_rows(opened(TABLE, "--against", "gap"))
    assert [(row[0], row[3]) for row in rows if row[3] != row[2]] == [("10", "not printed")]


def test_an_inexact_level_gets_the_exact_probability_of_itself_or_more(opened):
    sizes = ("33.333333", "66.666667", ".33333333", "99.666667", "100")
    table = exact.enumerate_outages([exact.two_state(size, ".05") for size in sizes])
    rows = final_rows(opened(DECKS / "inexact-sums.deck"))
    assert [float(row[3]) for row in rows] == exact.close(
        (exact.or_more(table, Fraction(row[1])) for row in rows), 1e-11
    )


def test_a_users_text_stays_text(opened):
    name = "<img src=x onerror=alert(1)>{{data}}.deck"
    Path(name).write_text(
        THREE_UNITS.replace(" 3 2 1", " 3 2 1   </script><script>alert(1)</script>")
    )
    page = opened(name, "--case", 1, "--unit", 2)
    assert page.text_content("header code") == name
    assert page.locator("img").count() == 0 and card(page).startswith("L= 1     K= 2")


@pytest.mark.parametrize("size", [PROJECTOR, PHONE], ids=["projector", "phone"])
def test_nothing_runs_off_the_side(opened, size):
    page = opened(TABLE, "--against", SCAN)
    page.set_viewport_size(size)
    assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]


def test_the_readmes_picture_can_be_made(browser, tmp_path):
    picture(browser, tmp_path / "page.png")
    assert (tmp_path / "page.png").read_bytes().startswith(b"\x89PNG")
