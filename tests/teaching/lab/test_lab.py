"""The lab as a whole, and its plant and risk, as a student meets them in headless Chromium."""

import re
import webbrowser
from collections import Counter
from pathlib import Path
from urllib.parse import quote

import pytest
from browser import LAB, PHONE, PROJECTOR, picture, rows_of
from helpers import DECKS, TABLE_6_9_CARDS, THREE_UNITS, THREE_UNITS_CARDS, with_card

from reserve1620.teaching.lab.page import lab

MIXED = "units=2x50@.04,3x30@.02&load=140"
MARKUP = "</script><img src=x onerror=alert(1)>{{data}}"


def test_the_manuals_copy_is_current(cli, file_regression):
    assert cli("lab", "-o", "lab.html") == (0, "", "")
    text = Path("lab.html").read_text("utf-8")
    file_regression.check(text, fullpath=LAB, extension=".html", newline="\n", encoding="utf-8")


def test_the_command_opens_the_page_and_spares_a_file_of_the_same_name(cli, monkeypatch):
    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    assert "open it in a browser" in cli("lab").err
    assert opened == [Path("reserve1620-lab.html").resolve().as_uri()]
    Path("reserve1620-lab.html").write_text("mine", "utf-8")
    assert cli("lab").status == 0 and opened[1] != opened[0]
    assert Path("reserve1620-lab.html").read_text("utf-8") == "mine"


def test_no_two_scripts_declare_one_name():
    """The page joins its scripts into one, where a later function would replace an earlier."""
    names = Counter(re.findall(r"^(?:function|const|let|class) (\w+)", lab(), re.MULTILINE))
    assert "addUnit" in names and max(names.values()) == 1


def test_the_row_at_the_reserve_loses_no_load(visit):
    page = visit(MIXED)
    assert page.text_content("#worked") == (
        "190 - 140 = 50 MW of reserve; load is lost at 60 MW or more; "
        "the loss-of-load probability is .0072076288."
    )
    assert [row[3] for row in rows_of(page, "#risk-table")[2:4]] == ["carried", "lost"]
    assert "The row at 50 MW does not count" in page.text_content("#why")
    assert page.text_content("#hours") == "63.1"


def test_a_long_table_says_which_rows_are_left_out(visit):
    plant = "units=" + ",".join(f"1x{2**n}@.1" for n in range(9))
    page = visit(f"{plant}&load=500&step=9&row=300")
    assert "240 of the table's 512 rows" in page.inner_text("#risk")
    assert [row[0] for row in rows_of(page, "#risk-table")[-2:]] == ["239", "\u2026 272 more rows"]
    assert [row[0] for row in rows_of(page, "#new-table")[:2]] == ["\u2026 60 more rows", "60"]
    assert not visit(MIXED).is_visible("#long-table")


def test_odds_are_given_only_while_they_are_short(survey):
    views = survey([MIXED, "units=11x10@.02&load=1"], "text => text('.headline')")
    assert views == [".0072076288 about 1 in 140", "2.048e-19"]


def test_back_undoes_each_preset(visit):
    page = visit(MIXED)
    mixed = page.text_content("#cards")
    page.click("#table-6-9")
    assert page.text_content("#cards") == TABLE_6_9_CARDS
    page.click("#hand-example")
    page.click("#hand-example")
    assert page.text_content("#cards") == THREE_UNITS_CARDS
    page.fill("#student", "17")
    page.press("#student", "Enter")
    assert "#sheet=17&" in page.url
    for cards in (THREE_UNITS_CARDS, TABLE_6_9_CARDS, mixed):
        page.go_back()
        page.wait_for_function("text => byId('cards').textContent === text", arg=cards)
    assert page.input_value("#load") == "140"


def test_a_link_to_a_part_keeps_the_plant_and_takes_the_keyboard_there(visit):
    page = visit(MIXED)
    page.get_by_role("link", name="Add a unit").press("Enter")
    page.keyboard.press("ArrowUp")
    assert page.text_content("#row-count") == "Row 1 of 2" and MIXED in page.url


def test_explain_opens_it_on_a_case_and_a_unit(explained):
    page = explained(DECKS / "table-6-9.deck", "--case", 3, "--unit", 4)
    assert "Step 4 of 10" in page.text_content("#position")
    assert page.text_content("#out-rate") == "q = .04"
    assert page.text_content("#cards") == TABLE_6_9_CARDS


def test_explain_opens_it_on_a_study(cli, explained):
    cli("keypunch", "--units", "2x50@4%,3x30@2%", "--load", 140, "-o", "plant.deck")
    assert explained("plant.deck").text_content("#lolp") == ".0072076288"


def test_what_comes_from_the_address_stays_text(survey):
    keys = ["units", "deck", "load", "step", "row", "case", "only", "student", "sheet", "practice"]
    addresses = [f"{key}={quote(MARKUP)}" for key in keys]
    assert survey(addresses, "() => document.images.length") == [0] * len(keys)


def test_the_name_of_a_printout_stays_text(explained):
    name = "&amp; {{data}} 'printed'"
    Path(name).write_text(THREE_UNITS_CARDS, "utf-8")
    Path("deck").write_text(THREE_UNITS.replace(" 3 2 1", f" 3 2 1   {MARKUP}"), "utf-8")
    page = explained("deck", "--against", name)
    assert name in page.text_content("#dropped") and page.locator("img").count() == 0
    assert MARKUP not in lab(MARKUP, {"name": MARKUP})


@pytest.mark.parametrize(
    ("size", "scheme", "address"),
    [
        (PROJECTOR, "light", "sheet=17&step=3&row=3&practice=rows"),
        (PHONE, "dark", "sheet=17&step=4&row=9"),
        (PHONE, "light", f"deck={quote(with_card(6, '       98.        2.'))}"),
    ],
    ids=["practice", "watching on a phone", "refused"],
)
def test_it_fits_and_axe_finds_nothing(page, visit, size, scheme, address):
    from axe_playwright_python.sync_playwright import Axe

    page.set_viewport_size(size)
    page.emulate_media(color_scheme=scheme)
    visit(address).evaluate("byId('programme').open = true")
    if "practice" in address:
        page.press("#level", "Enter")
    assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()


NEWER_FEATURES = """{
    for (const name of ["toWellFormed", "isWellFormed"]) delete String.prototype[name];
    for (const name of ["toSpliced", "toSorted", "toReversed", "with", "findLast", "findLastIndex"])
        delete Array.prototype[name];
    for (const name in Element.prototype) if (/^aria/.test(name)) delete Element.prototype[name];
}"""


def test_it_does_without_what_older_browsers_lack(page, tmp_path):
    older = tmp_path / "older.html"
    older.write_text(lab().replace('"use strict";', f'"use strict";{NEWER_FEATURES}'), "utf-8")
    page.goto(older.as_uri())
    assert page.evaluate("[].toSpliced") is None
    page.get_by_label("Remove row 1").press("Enter")
    assert page.get_attribute("#next-row", "aria-disabled") == "false"
    page.get_by_label("Card 4", exact=True).press("Shift+Tab")
    page.keyboard.type("\N{ROCKET}")
    page.evaluate("page.change({ load: '\\ud83d' })")  # Half of that rocket.
    assert page.locator("#hopper [aria-invalid=true]").count() > 0
    assert "load=%EF%BF%BD" in page.evaluate("location.hash")
    with page.expect_download() as saved:
        page.press("#save-deck", "Enter")
    assert "\N{ROCKET}" in saved.value.path().read_text("utf-8")


def test_the_readmes_picture_can_be_made(browser, tmp_path):
    picture(browser, tmp_path / "page.png")
    assert (tmp_path / "page.png").read_bytes().startswith(b"\x89PNG")
