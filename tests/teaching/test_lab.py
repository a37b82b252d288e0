"""The lab as a student meets it, in headless Chromium."""

import re
import webbrowser
from pathlib import Path
from urllib.parse import quote

import exact
import pytest
from browser import LAB, PHONE, PROJECTOR, picture
from helpers import DECKS, SCAN, TABLE_6_9_CARDS, THREE_UNITS, THREE_UNITS_CARDS, deck_text

TABLE = DECKS / "table-6-9.deck"
MIXED = "units=2x50@.04,3x30@.02&load=140"
ATTACK = "</script><img src=x onerror=alert(1)>{{data}}"


def rows_of(page, table):
    return page.eval_on_selector_all(
        f"{table} tbody tr", "rows => rows.map(r => [...r.cells].map(c => c.textContent))"
    )


def test_the_manuals_copy_is_current(cli, file_regression):
    assert cli("lab", "-o", "lab.html") == (0, "", "")
    text = Path("lab.html").read_text("utf-8")
    file_regression.check(text, fullpath=LAB, extension=".html", newline="\n", encoding="utf-8")


def test_the_command_opens_the_page_and_spares_a_file_of_the_same_name(cli, monkeypatch):
    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    assert "open it in a browser" in cli("lab").err
    assert opened == [Path("reserve1620-lab.html").resolve().as_uri()]
    Path("reserve1620-lab.html").write_text("mine")
    assert cli("lab").status == 0 and opened[1] != opened[0]
    assert Path("reserve1620-lab.html").read_text() == "mine"


def test_a_row_in_words(visit):
    assert rows_of(visit("step=2"), "#new-table")[3][1].endswith(
        "15 MW or more are out if the new unit runs (.98) and the old ones lose at least 15, "
        "which means 22 (.0004); or if it is out (.02), whatever they do."
    )


def test_the_row_at_the_reserve_loses_no_load(visit):
    page = visit(MIXED)
    assert page.text_content("#worked") == (
        "190 - 140 = 50 MW of reserve; load is lost at 60 MW or more; "
        "the loss-of-load probability is .0072076288."
    )
    assert [row[3] for row in rows_of(page, "#risk-table")[2:4]] == ["carried", "lost"]
    assert "The row at 50 MW does not count" in page.text_content("#why")


def test_the_address_holds_what_was_typed_and_the_step(visit):
    page = visit(MIXED)
    page.locator("#groups input").nth(2).fill("5%")
    page.fill("#load", "120")
    page.fill("#step", "4")
    before, address = page.inner_text("main"), page.url.split("#")[1]
    assert "step=4" in address and "load=120" in address
    assert visit(address).inner_text("main") == before != visit(MIXED).inner_text("main")


def test_the_presets(visit):
    page = visit(MIXED)
    page.click("#table-6-9")
    assert page.text_content("#cards") == TABLE_6_9_CARDS
    page.click("#hand-example")
    assert page.text_content("#cards") == THREE_UNITS_CARDS
    plants = []
    for number in ("17", "18", "17"):
        page.fill("#student", number)
        page.press("#student", "Enter")
        plants.append(page.text_content("#cards"))
    assert plants[0] == plants[2] == visit("student=17").text_content("#cards") != plants[1]


def test_a_dropped_point_is_read_as_the_1620_read_it(cli, visit):
    page = visit()
    page.click("#drop-point")
    deck = page.input_value("#deck-text")
    assert page.text_content("#cards") == cli("run", "--as-punched", "-", stdin=deck).out
    assert "120" in page.text_content("#warnings")
    page.click("#drop-point")
    assert (page.text_content("#cards"), page.text_content("#warnings")) == (THREE_UNITS_CARDS, "")


def test_a_card_can_be_typed_on_and_has_true_holes(visit):
    page = visit()
    page.locator("#hopper input").nth(4).fill("       20.       15.")
    holes = page.eval_on_selector_all(
        "#hopper .hole", "all => all.map(h => [+h.dataset.column, +h.dataset.row])"
    )
    assert holes[:5] == [[8, 2], [9, 0], [10, 12], [10, 3], [10, 8]]
    assert "CO=  .45000000E+02" in page.text_content("#cards")


def test_the_cards_can_be_saved(visit):
    page = visit()
    with page.expect_download() as saved:
        page.click("#save-cards")
    assert saved.value.path().read_text() == THREE_UNITS_CARDS


def test_the_final_table_beside_exact_and_printed_values(explained):
    rows = rows_of(explained(TABLE, "--against", SCAN), "#final-table")
    assert [row[2] for row in rows] == [card[-13:] for card in TABLE_6_9_CARDS.splitlines()[:117]]
    assert [int(row[0]) for row in rows if "≠" in row[3]] == [34, 44, 57, 73, 114, 115]
    assert rows[33][3].startswith(".31147585E-03") and rows[72][3].endswith("M=72")
    table = exact.multiply_out(
        [exact.two_state(s, ".02") for s in (10, 10, 30, 30, 30, 12, 12, 20, 20, 35, 15)]
    )
    assert [float(row[4]) for row in rows] == exact.close(
        (exact.or_more(table, x) for x in table), 1e-11
    )


def test_a_record_that_the_printout_lacks_is_not_printed(explained):
    cards = TABLE_6_9_CARDS.splitlines(keepends=True)
    Path("gap").write_text("".join(cards[:9] + cards[10:]))
    rows = rows_of(explained(TABLE, "--against", "gap"), "#final-table")
    assert [(row[0], row[3]) for row in rows if row[3] != row[2]] == [("10", "not printed")]


def test_explain_opens_it_on_a_case_and_a_unit(explained):
    page = explained(TABLE, "--case", 3, "--unit", 4)
    assert "Step 4 of 10" in page.text_content("#position")
    assert "q = .04" in page.text_content("#position")
    assert page.text_content("#cards") == TABLE_6_9_CARDS


def test_explain_opens_it_on_a_study(cli, explained):
    cli("keypunch", "--units", "2x50@4%,3x30@2%", "--load", 140, "-o", "plant.deck")
    assert explained("plant.deck").text_content("#worked strong") == ".0072076288"


@pytest.mark.parametrize("key", ["units", "deck", "load", "step", "case", "student"])
def test_what_comes_from_the_address_stays_text(visit, key):
    assert visit(f"{key}={quote(ATTACK)}").locator("img").count() == 0


def test_the_name_of_a_printout_stays_text(explained):
    name = ATTACK.replace("</script>", "")
    Path(name).write_text(THREE_UNITS_CARDS)
    Path("deck").write_text(THREE_UNITS.replace(" 3 2 1", f" 3 2 1   {ATTACK}"))
    page = explained("deck", "--against", name)
    assert name in page.text_content("#final-table") and page.locator("img").count() == 0


@pytest.mark.parametrize(
    ("address", "problem"),
    [
        ("units=999999999x50@.04", "too large"),
        ("units=" + ",".join(f"1x{2**n}@.1" for n in range(25)), "too large"),
        ("deck=" + quote(deck_text([f"{2**n}." for n in range(25)])), "too large"),
        ("units=2x50@4", "such as .04 or 4%"),
        ("units=2x-5@.1", "a size in MW"),
    ],
    ids=["units", "levels", "deck", "rate", "size"],
)
def test_a_plant_that_is_refused_shows_no_answer(visit, address, problem):
    page = visit(address)
    assert problem in page.text_content("#problem")
    assert page.text_content("#cards") == "" and not page.is_visible("#worked")


def test_the_arrow_keys_scroll_unless_the_merge_has_the_focus(visit):
    page = visit("step=1&row=1")
    page.keyboard.press("ArrowDown")
    page.wait_for_function("() => scrollY > 0")
    assert page.text_content("#row-count") == "Row 1 of 4"
    page.focus("#new-box")
    page.keyboard.press("ArrowDown")
    assert page.text_content("#row-count") == "Row 2 of 4"
    page.keyboard.press("ArrowRight")
    assert "Step 2 of 2" in page.text_content("#position")


@pytest.mark.parametrize(("button", "has_answers"), [("worksheet", False), ("key", True)])
def test_a_worksheet_of_five_units_is_one_page(visit, button, has_answers):
    page = visit(MIXED)
    page.evaluate("() => { window.print = () => {} }")
    page.click(f"#print-{button}")
    page.emulate_media(media="print")
    text = page.inner_text("body")
    assert text.count("Step ") == 5 and (".0072076288" in text) == has_answers
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 1


@pytest.mark.parametrize(
    ("size", "scheme", "address"),
    [(PROJECTOR, "light", ""), (PHONE, "dark", ""), (PHONE, "light", "units=2x50@4")],
    ids=["projector", "phone", "refused"],
)
def test_it_fits_and_axe_finds_nothing(visit, size, scheme, address):
    from axe_playwright_python.sync_playwright import Axe

    page = visit(address)
    page.set_viewport_size(size)
    page.emulate_media(color_scheme=scheme)
    if not address:
        page.click("#table-6-9")
    assert page.evaluate("() => document.documentElement.scrollWidth") <= size["width"]
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()


def test_the_readmes_picture_can_be_made(browser, tmp_path):
    picture(browser, tmp_path / "page.png")
    assert (tmp_path / "page.png").read_bytes().startswith(b"\x89PNG")
