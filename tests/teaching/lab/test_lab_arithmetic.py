"""The page has its own copy of the reader, the arithmetic and the merge. It must not drift."""

from fractions import Fraction
from itertools import product
from urllib.parse import quote

import exact
import pytest
from browser import rows_of
from helpers import GOLDEN, IBM_DECKS, TABLE_6_9, deck_text, with_card
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import CASES, SIZES, mispunched_rows, sound_rows

from reserve1620.job1966.fields import machine_value, read_counts
from reserve1620.machine.cards import Card


def test_every_deck_that_ibms_compiler_ran_gives_its_cards_and_the_time_that_run_gives(cli, survey):
    assert IBM_DECKS
    addresses = [f"deck={quote(deck.read_text('utf-8'))}" for deck in IBM_DECKS]
    views = survey(addresses, "text => ['#cards', '#problem', '#running-time'].map(text)")
    for deck, (*view, time) in zip(IBM_DECKS, views, strict=True):
        assert view == [deck.with_suffix(".cards").read_text("utf-8"), None], deck.name
        assert time.startswith("On a 1620") and f"{time[1:-1]}\n" in cli("run", "--time", deck).err


def test_only_a_whole_and_sound_deck_has_a_running_time(survey):
    addresses = [f"deck={quote(with_card(5, '12        15.'))}", "units=1x5@.1,1x5@.2"]
    addresses += [f"deck={quote(TABLE_6_9)}&only=2", f"deck={quote(TABLE_6_9)}"]
    *others, whole = survey(addresses, "() => byId('running-time').textContent")
    assert others == [""] * 3 and "about 9 minutes" in whole  # The simulator counted 540 s.


@pytest.mark.parametrize("rows", [sound_rows(), mispunched_rows()], ids=["sound", "mispunched"])
def test_random_decks_give_the_cards_of_the_python_core(cli, visit, rows):
    page = visit()
    sizes = SIZES | st.sampled_from(["12        ", "1 2.", "5", "0 -12", "1-2", "+", "3.5       "])

    @settings(max_examples=60)
    @given(st.lists(sizes, min_size=1, max_size=8), st.lists(CASES, min_size=1, max_size=2), rows)
    def agree(sizes, cases, rows):
        deck = deck_text(sizes, cases, rows)
        expected = cli("run", "--as-punched", "-", stdin=deck).out
        assert page.evaluate("deck => textOfCards(workOut({ deck }).cards)", deck) == expected

    agree()


def test_a_sign_out_of_place_is_read_as_ibms_compiler_read_it(visit):
    """The page reads only I2 and F10.0, so the other fields are given to its scanner alone."""

    def evidence(name):
        deck, out = (GOLDEN / "ibm" / "corners-2" / f"{name}.{end}" for end in ("deck", "out"))
        return deck.read_text("utf-8").rstrip(), list(map(float, out.read_text("utf-8").split()))

    card, punched = evidence("lone-sign")
    page = visit(f"deck={quote(with_card(5, card))}")
    assert [float(row[2]) for row in rows_of(page, "#reading")] == punched
    assert "as -.3, because a sign alone" in page.text_content("#warnings")
    card, punched = evidence("zero-before-sign")
    read = "c => [...[0, 8].map((n) => valueOf(readField(c.substr(n, 8)))), readCount(c.slice(16))]"
    assert page.evaluate(read, card) == punched
    card, punched = evidence("i-field-sign")
    assert page.evaluate("c => [c.slice(0, 6), c.slice(6)].map(readCount)", card) == punched


def test_every_short_field_is_read_as_the_package_reads_it(visit):
    texts = ["".join(marks) for marks in product(" 07+-.E", repeat=4)]
    cards = [Card("deck", 1, text.rjust(11)) for text in texts]
    read = visit().evaluate(
        "cards => cards.map((c) => [valueOf(readFieldOf(c, 0)), countsOf(c.slice(7))]).join(';')",
        [card.text for card in cards],
    )
    for card, numbers in zip(cards, read.split(";"), strict=True):
        counts = read_counts(card._replace(text=card.text[7:]))
        expected = [float(machine_value(card, (0, 10)) or 0), *counts]
        assert list(map(float, numbers.split(","))) == expected, card.text


def test_a_plant_of_one_rate_gives_the_cards_of_its_deck(cli, visit):
    expected = cli("run", "-", stdin=deck_text(["50.", "50.", "12.5"], [(".96", ".04")])).out
    assert visit("units=2x50@.04,1x12.5@4%").text_content("#cards") == expected != ""


def test_mixed_rates_are_added_unit_by_unit_in_the_machines_arithmetic(cli, visit):
    page = visit("units=2x50@.04,3x30@.02&load=140")
    # Two units at .04 are exact in eight digits, so they can be the starting table of a deck.
    start = [("0.", "1."), ("50.", ".0784"), ("100.", ".0016"), ("0.", "0.")]
    deck = deck_text(["30."] * 3, rows=[(mw, mw, p, p) for mw, p in start])
    assert page.text_content("#cards") == cli("run", "-", stdin=deck).out.replace("K= 3", "K= 5")
    assert page.is_visible("#no-deck") and not page.is_visible("#hopper")


def test_the_risk_is_that_of_enumeration(survey):
    table = exact.enumerate_outages(
        [exact.two_state(50, ".04")] * 2 + [exact.two_state(30, ".02")] * 3
    )
    loads = ["0", "90", "139.9", "140", "140.1", "190", "191"]
    addresses = [f"units=2x50@.04,3x30@.02&load={load}" for load in loads]
    for load, shown in zip(loads, survey(addresses, "text => text('#lolp')"), strict=True):
        expected = sum(chance for out, chance in table.items() if 190 - out < Fraction(load))
        assert float(shown) == pytest.approx(expected, rel=1e-7, abs=0), load


def test_a_case_that_stops_the_machine_leaves_the_cards_before_it(cli, visit):
    rows = [("0.", "0.", "1.", "1."), ("0.", "0.", "1.", "0.")]
    deck = deck_text(["1."], [("0.", "1."), (".98", ".02")], rows)
    ran = cli("run", "--as-punched", "-", stdin=deck)
    assert ran.status == 2 and ran.out.count("\n") == 1
    page = visit()
    page.evaluate("deck => { location.hash = `case=2&deck=${encodeURIComponent(deck)}`; }", deck)
    page.wait_for_function(
        "cards => document.getElementById('cards').textContent === cards", arg=ran.out, timeout=5000
    )
    assert page.text_content("#problem")
