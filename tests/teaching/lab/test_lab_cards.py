"""Part 4 of the lab: the keypunch, and the cards that come out."""

import csv
from fractions import Fraction
from itertools import zip_longest
from pathlib import Path
from urllib.parse import quote

import exact
from browser import PHONE
from helpers import (
    DECKS,
    ERRATA,
    SAVED_AS,
    SCAN,
    TABLE_6_9,
    TABLE_6_9_CARDS,
    THREE_UNITS,
    THREE_UNITS_CARDS,
    deck_text,
    with_card,
)

TABLE = DECKS / "table-6-9.deck"


def card(page, number):
    return page.get_by_label(f"Card {number}", exact=True)


def put_caret(page, number, column):
    card(page, number).focus()
    card(page, number).evaluate("(card, at) => card.setSelectionRange(at, at)", column - 1)


def caret(page):
    """The card and the column at which the next key would punch."""
    return page.evaluate(
        "[document.activeElement.ariaLabel, document.activeElement.selectionStart + 1]"
    )


def worked(page, places):
    """The working that the page gives for each of some cards, by the name of each line."""
    return page.evaluate(
        """places => places.map((place) => {
            byId("cards").children[place].click();
            const names = [...document.querySelectorAll("#dropped dt")];
            return Object.fromEntries(names.map((n) => [n.textContent, n.nextSibling.textContent]));
        })""",
        list(places),
    )


def test_no_key_moves_the_other_fields(visit):
    page = visit()
    put_caret(page, 5, 8)
    for keys, punched in [
        (["2", "0"], "       20.       15."),
        (["Backspace"], "       2 .       15."),
        (["5", "Delete"], "       25        15."),
        (["."], "       25.       15."),
    ]:
        for key in keys:
            page.keyboard.press(key)
        assert page.input_value("#deck-text") == with_card(5, punched)
    assert "CO=  .50000000E+02" in page.text_content("#cards")
    put_caret(page, 5, 80)
    page.keyboard.type("789")
    assert card(page, 5).input_value() == "       25.       15.".ljust(79) + "7"


def test_tab_goes_by_field_and_never_wipes_a_card(visit):
    page = visit()
    page.focus("#deck")
    for key, number, column in [
        ("Tab", 1, 1),
        ("Tab", 1, 3),
        ("Tab", 1, 5),
        ("Tab", 2, 1),
        ("Tab", 2, 11),
        ("ArrowDown", 3, 11),
        ("Shift+Tab", 3, 1),
        ("Shift+Tab", 2, 31),
        ("Enter", 3, 1),
    ]:
        page.keyboard.press(key)
        assert caret(page) == [f"Card {number}", column], key
    page.keyboard.press("Escape")
    page.keyboard.press("Shift+Tab")
    for key in (".", "9", "Tab", ".", "1"):
        page.keyboard.press(key)
    assert page.input_value("#deck-text") == with_card(6, ".9        .1")
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.id") == "drop-point"


def test_the_card_stays_in_place_as_the_parts_above_it_come_and_go(visit):
    page = visit()
    page.add_style_tag(content="* { overflow-anchor: none }")  # As in a browser that lacks it.
    put_caret(page, 5, 10)
    top = card(page, 5).bounding_box()["y"]
    for key, has_risk in [("Delete", False), (".", True)]:
        page.keyboard.press(key)
        assert page.is_visible("#worked") == has_risk
        assert abs(card(page, 5).bounding_box()["y"] - top) < 2


def test_back_undoes_the_typing_on_one_card_at_a_time(visit):
    page = visit()
    put_caret(page, 5, 8)
    top = card(page, 5).bounding_box()["y"]
    page.keyboard.type("34\n.9")
    for deck in (with_card(5, "       34.       15."), THREE_UNITS):
        page.go_back()
        page.wait_for_function("deck => byId('deck-text').value === deck", arg=deck)
        assert abs(card(page, 5).bounding_box()["y"] - top) < 2
    assert page.text_content("#cards") == THREE_UNITS_CARDS


def paste(page, number, text):
    card(page, number).focus()
    card(page, number).evaluate(
        """(card, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            card.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )


def test_several_lines_are_pasted_on_as_many_cards(visit):
    page = visit()
    paste(page, 5, "7.        8.\r\n.9        .1\r\n")
    expected = with_card(5, "7.        8.", with_card(6, ".9        .1"))
    assert page.input_value("#deck-text") == expected


def test_a_deck_pasted_on_card_1_replaces_a_longer_one_and_a_second_deck_is_told_of(cli, visit):
    page, second = visit(f"deck={quote(TABLE_6_9)}&load=159"), deck_text(["7."])
    paste(page, 1, THREE_UNITS)
    assert page.text_content("#cards") == THREE_UNITS_CARDS and not page.is_visible("#more-decks")
    paste(page, 1, f"{THREE_UNITS}{'9' * 80}\n{second}")
    assert page.text_content("#cards") == THREE_UNITS_CARDS
    for place in ("#plant", "#warnings"):
        assert "2 decks. Only the first is worked" in page.inner_text(place)
    page.press("#next-deck", "Enter")
    assert page.text_content("#cards") == cli("run", "-", stdin=second).out


def open_file(page, content):
    page.evaluate("fill('opened')")
    page.set_input_files("#deck-file", {"name": "my.deck", "mimeType": "", "buffer": content})
    page.wait_for_function("() => byId('opened').textContent")
    return page.text_content("#opened")


def test_a_deck_is_opened_from_a_file_however_it_was_saved(visit):
    page = visit("units=2x50@.04,3x30@.02")
    with page.expect_file_chooser():
        page.press("#open-deck", "Enter")
    for way in ["utf-8 with a mark", "utf-16", "utf-16 big-endian", "windows", "form feeds"]:
        assert open_file(page, SAVED_AS[way](THREE_UNITS)).startswith("Opened"), way
        assert page.input_value("#deck-text").strip() == THREE_UNITS.strip(), way
        assert page.is_visible("#worked")
    records = "".join(line.ljust(80) for line in THREE_UNITS.splitlines())
    assert open_file(page, records.encode()).startswith("Opened")
    for content in (b"", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"1. " * 50_000):
        assert "\u201cmy.deck\u201d is not a deck" in open_file(page, content)
    assert page.text_content("#cards") == THREE_UNITS_CARDS


def test_cards_that_are_not_to_be_trusted_are_saved_with_a_mark(cli, visit):
    deck = with_card(5, "12        15.")
    page = visit(f"deck={quote(deck)}")
    with page.expect_download() as saved:
        page.press("#save-cards", "Enter")
    mark, cards = saved.value.path().read_text("utf-8").split("\n", 1)
    assert "DO NOT TRUST" in mark and saved.value.suggested_filename == "faulty.cards"
    assert cards == cli("run", "--as-punched", "-", stdin=deck).out


def test_a_card_has_true_holes(visit):
    page = visit()
    card(page, 5).fill("       20.       15.")
    holes = page.eval_on_selector_all(
        "#open-card .hole", "all => all.map(h => [+h.dataset.column, +h.dataset.row])"
    )
    assert holes[:5] == [[8, 2], [9, 0], [10, 12], [10, 3], [10, 8]]


def test_a_dropped_point_is_read_as_the_1620_read_it(cli, visit):
    page = visit()
    page.click("#drop-point")
    deck = page.input_value("#deck-text")
    assert page.text_content("#cards") == cli("run", "--as-punched", "-", stdin=deck).out
    assert "as 120" in page.text_content("#warnings")
    assert card(page, 5).get_attribute("aria-invalid") == "true"
    page.click("#drop-point")
    assert (page.text_content("#cards"), page.text_content("#warnings")) == (THREE_UNITS_CARDS, "")


def test_both_decks_can_be_saved(visit):
    page = visit()
    for button, text in (("#save-deck", THREE_UNITS), ("#save-cards", THREE_UNITS_CARDS)):
        with page.expect_download() as saved:
            page.click(button)
        assert saved.value.path().read_text("utf-8") == text


def test_a_students_cards_are_saved_under_their_number(visit):
    page = visit("sheet=17")
    with page.expect_download() as saved:
        page.click("#save-cards")
    assert saved.value.suggested_filename == "17.cards"


def test_a_phone_shows_the_whole_of_each_card_that_comes_out(page, visit):
    page.set_viewport_size(PHONE)
    visit().click("#table-6-9")
    assert page.evaluate("[...byId('cards').children].every(c => c.scrollWidth <= c.clientWidth)")
    assert page.locator("#cards").bounding_box()["width"] < PHONE["width"]


def test_a_long_deck_is_drawn_in_part_and_held_whole(cli, visit):
    deck = deck_text([f"{2**n}." for n in range(11)])
    cards = cli("run", "-", stdin=deck).out
    page = visit(f"deck={quote(deck)}")
    page.press("#cards", "End")
    assert page.text_content("#picked") == cards.splitlines()[-1]
    assert page.text_content("#cards") == cards and page.locator("#cards span").count() < 1000


def test_the_digits_that_are_dropped(visit):
    """.98 x .00033168635 is .000325052623, and the sum of the two products is .000391475852."""
    page = visit()
    page.click("#table-6-9")
    page.click("#next-slip")
    assert page.text_content("#dropped h4") == "Case 1, row 34"
    assert page.locator("#dropped del").all_text_contents() == ["3", "2"]
    page.press("#cards", "End")
    assert page.text_content("#picked") == TABLE_6_9_CARDS.splitlines()[-1]


def test_each_card_beside_its_exact_and_printed_values(explained):
    page = explained(TABLE, "--against", SCAN)
    slips = page.locator("#cards .slip").all_text_contents()
    assert len(slips) == 31
    assert [int(slip[20:23]) for slip in slips[:6]] == [34, 44, 57, 73, 114, 115]
    lines = worked(page, [33, 72])
    assert lines[0]["In table-6-9.txt"] == ".31147585E-03"
    assert lines[1]["In table-6-9.txt"].endswith("M=72")
    added = [exact.two_state(mw, ".03") for mw in (10, 30, 30, 30, 12, 12, 20, 20, 35, 15)]
    table = exact.multiply_out([exact.two_state(10, ".02"), *added])
    case_2 = worked(page, range(117, 234, 4))
    assert [float(each["Exact"]) for each in case_2] == exact.close(
        (exact.or_more(table, level) for level in sorted(table)[::4]), 1e-11
    )


def test_each_slip_of_1966_is_counted_marked_and_explained_as_the_errata_have_it(visit):
    lines = ERRATA.read_text("utf-8").splitlines()
    errata = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    told = visit(f"deck={quote(TABLE_6_9)}").evaluate(
        """() => Array.from({ length: 31 }, () => {
            byId("next-slip").click();
            const marks = [...byId("dropped").querySelectorAll("mark")];
            return [byId("dropped").textContent, marks.map((mark) => mark.textContent).join("")];
        })"""
    )
    words = {"order": "table's order", "sequence": "out of sequence", "compiler": "IBM's own"}
    words |= {"other cases": "other three cases", "unreadable": "cannot be read"}
    for number, (slip, (text, marked)) in enumerate(zip(errata, told, strict=True), 1):
        assert text.startswith(f"Case {slip['L']}, row {slip['M']}.")
        assert f"Slip {number} of 31. This is a slip of the typist or the scan." in text
        assert words[slip["evidence"]] in text and "digits are not the cause" in text
        pairs = zip_longest(slip["printed"].replace("?", " "), slip["computed"])
        assert marked == "".join(printed for printed, right in pairs if printed != right)


def test_a_difference_in_another_printout_is_not_sure_to_be_a_slip(explained):
    changed = THREE_UNITS_CARDS.replace(".58808", ".58803").replace(
        ".11840000E-02", ".11840000E-01"
    )
    Path("print").write_text(changed.replace(".20392", ".00392"), "utf-8")
    page = explained(DECKS / "hand-example.deck", "--against", "print")
    for words in ("Slip 1 of 3. This may be a slip", "Slip 2 of 3. This is a slip"):
        page.press("#next-slip", "Enter")
        assert words in page.text_content("#dropped")


def test_a_record_that_the_printout_lacks_is_not_printed(explained):
    cards = TABLE_6_9_CARDS.splitlines(keepends=True)
    Path("gap").write_text("".join(cards[:9] + cards[10:]), "utf-8")
    page = explained(TABLE, "--against", "gap")
    assert page.locator("#cards .slip").all_text_contents() == [cards[9].rstrip()]
    assert worked(page, [9])[0]["In gap"] == "not printed"


def test_an_inexact_level_gets_the_exact_probability_of_itself_or_more(explained):
    sizes = ("33.333333", "66.666667", ".33333333", "99.666667", "100")
    table = exact.enumerate_outages([exact.two_state(size, ".05") for size in sizes])
    page = explained(DECKS / "inexact-sums.deck")
    levels = [Fraction(card[31:46]) for card in page.text_content("#cards").splitlines()]
    assert [float(each["Exact"]) for each in worked(page, range(len(levels)))] == exact.close(
        (exact.or_more(table, level) for level in levels), 1e-11
    )
