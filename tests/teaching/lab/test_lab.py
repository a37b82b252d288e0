"""The lab as a whole, and its plant and risk, as a student meets them in headless Chromium."""

import re
import webbrowser
from collections import Counter
from fractions import Fraction
from pathlib import Path
from urllib.parse import quote

import pytest
from browser import LAB, PHONE, PROJECTOR, picture, rows_of
from helpers import DECKS, TABLE_6_9, TABLE_6_9_CARDS, THREE_UNITS, THREE_UNITS_CARDS, with_card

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


def test_odds_are_given_only_while_they_are_short(survey):
    addresses = [MIXED, f"deck={quote(TABLE_6_9)}&load=1"]
    assert survey(addresses, "text => text('.headline')") == [
        ".0072076288 about 1 in 140",
        "2.048e-19",
    ]


def test_the_address_holds_what_was_typed_and_the_step(visit):
    page = visit(MIXED)
    page.locator("#groups input").nth(2).fill("5%")
    page.fill("#load", "120")
    page.fill("#step", "4")
    before, address = page.inner_text("main"), page.url.split("#")[1]
    assert "step=4" in address and "load=120" in address
    assert visit(address).inner_text("main") == before != visit(MIXED).inner_text("main")


@pytest.mark.parametrize(
    ("size", "rate", "load", "meant"),
    [
        ("1,000", ".1", "1,500", (1000, ".1", 1500)),
        ("12,5", "0,1", "12,6 MW", ("12.5", ".1", "12.6")),
        ("0,125", "2,125%", "0,2", (".125", ".02125", ".2")),
        ("1 000 MW", "0.0333333333", "1001", (1000, ".0333333333", 1001)),
        ("50", "1e-12", "60", (50, "1e-12", 60)),
    ],
)
def test_numbers_are_read_as_people_type_them(visit, size, rate, load, meant):
    page = visit("units=2x1@.5")
    for place, text in ((1, size), (2, rate)):
        page.locator("#groups input").nth(place).fill(text)
    page.fill("#load", load)
    mw, q, demand = map(Fraction, meant)
    assert page.text_content("#worked").startswith(f"{float(2 * mw):g} - ".lstrip("0"))
    assert mw < demand < 2 * mw  # So one unit out loses load.
    assert float(page.text_content("#lolp")) == pytest.approx(1 - (1 - q) ** 2, rel=1e-7, abs=0)


def test_a_row_can_be_added_and_removed(visit):
    page = visit(MIXED)
    page.click("#add-group")
    page.get_by_label("Remove row 1").click()
    assert "#units=3x30@.02,1x20@.02&" in page.url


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


def test_back_undoes_a_removed_row_and_all_that_was_typed_in_one_box(visit):
    page = visit(MIXED)
    page.locator("#groups input").nth(1).press_sequentially("12")
    typed = page.text_content("#worked")
    page.get_by_label("Remove row 1").click()
    for shown in (typed, "190 - 140"):
        page.go_back()
        page.wait_for_function("text => byId('worked').textContent.startsWith(text)", arg=shown)
    assert page.locator("#groups input").nth(1).input_value() == "50"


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
        (PROJECTOR, "light", "step=2&row=4"),
        (PROJECTOR, "dark", "sheet=17&step=3&row=3&practice=rows"),
        (PHONE, "dark", "sheet=17&step=4&row=9"),
        (PHONE, "light", f"deck={quote(with_card(6, '       98.        2.'))}"),
    ],
    ids=["watching", "practice", "phone", "refused"],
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


def test_the_readmes_picture_can_be_made(browser, tmp_path):
    picture(browser, tmp_path / "page.png")
    assert (tmp_path / "page.png").read_bytes().startswith(b"\x89PNG")
