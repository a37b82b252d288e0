"""Where `run` would refuse a deck, the lab says why, and gives no risk and no key."""

import random
import re
from itertools import cycle
from urllib.parse import quote

import pytest
from browser import PHONE, PROJECTOR
from helpers import (
    DATA,
    TABLE_6_9,
    THREE_UNITS,
    THREE_UNITS_CARDS,
    deck_text,
    fields,
    study,
    with_card,
)

import reserve1620

VIEW = """text => ({
    problem: text("#problem"),
    hasRisk: [text("#answer"), text("#worked"), text("#merge")].some(Boolean),
    canPrint: !byId("print-key").disabled || byId("worksheet").textContent.includes("Step"),
    cards: text("#cards") ?? "",
})"""
RISING = [(mw, mw, p, p) for mw, p in [("0.", "1."), ("10.", ".02"), ("20.", ".2"), ("0.", "0.")]]
SPOILT = {
    "p is 98 and q is 2": with_card(6, fields("98.", "2.")),
    "add up to 1.000002": with_card(6, fields(".98", ".020002")),
    "rises from .02 to .2": deck_text(["12."], rows=RISING),
    "begin with a probability of 1": with_card(2, fields("0.", "0.", ".9", ".9")),
    "(card 2 holds no values)": with_card(2, ""),
    "no tabs": with_card(5, "12.\t15."),
    "blanks count as zeros": with_card(5, "12        15."),
    "no blank inside": with_card(5, "12. 15.   15."),
    "only digits": with_card(5, fields("l2.", "15.")),
    "a unit of 0 MW": with_card(5, fields("", "15.")),
    "size cannot be negative": with_card(5, fields("-12.", "15.")),
    "never reads \u201c20.\u201d": with_card(6, fields(".98", ".02", "20.")),
    "copies differ": with_card(3, fields("10.", "10.", ".02", ".03")),
    "levels must rise": with_card(3, fields("0.", "0.", ".02", ".02")),
    "end with a row of zeros": with_card(4, fields("20.", "20.", ".01", ".01")),
    "Card 1, columns 3-4: the count of units to add is 3": with_card(1, " 3 3 1"),
    "cases is 2, but the deck has 1 case": with_card(1, " 3 2 2"),
    "the zeros that close the table are row 3": with_card(1, " 4 2 1"),
    "waits for case 1": with_card(6, None),
    "cases is 1, but the deck has 2": THREE_UNITS + fields(".97", ".03"),
    "counts 30, 20, 10": with_card(1, "3 2 1"),
}
TYPED = ["", "0.", "-5.", "1.", ".5", "98.", "12", "12  ", "1 2", "1O.", ".", "1,5", "2%", "\t"]
TYPED += ["1.00000001", ".020000001", ".9799995", "12345678.9", "2.E-02", "NaN", "END"]


def spoil(deck, chance):
    """The deck after one slip: in a count, a column, one field or two, or a whole card."""
    cards = deck.splitlines()
    if chance.random() < 0.2:
        column, count = 2 * chance.randrange(3), chance.choice([0, 1, 2, 3, 4, 7, 8, 9, 15])
        return f"{deck[:column]}{count:2}{deck[column + 2 :]}"
    place = chance.randrange(len(cards))
    card = cards[place].ljust(80)
    column, text = chance.choice(
        [
            (chance.randrange(45), chance.choice("  ..0159-+E,")),
            (10 * chance.choice([0, 0, 1, 2, 3, 4, 7]), fields(chance.choice(TYPED))),
            (chance.choice([0, 20]), fields(chance.choice(TYPED)) * 2),
        ]
    )
    overtyped = [card[:column] + text + card[column + len(text) :]]
    shifted = [card[:column] + " " + card[column:]]
    cards[place : place + 1] = chance.choice([overtyped] * 5 + [shifted, [], [""], [card, card]])
    return "".join(f"{card.rstrip()}\n" for card in cards)


def cards_of(deck, **options):
    """What `run` punches, or None if it refuses."""
    try:
        return reserve1620.run_deck(deck, **options).text()
    except ValueError:
        return None


def place_named_by_run(deck):
    """The card and the columns of the first mistake, if `run` names any."""
    try:
        reserve1620.run_deck(deck)
    except ValueError as error:
        return re.findall(r"card \d+, columns \d+-\d+", str(error))[:1]
    return []


def test_each_fault_is_named_and_the_machine_punches_on(cli, survey):
    views = survey((f"deck={quote(deck)}" for deck in SPOILT.values()), VIEW)
    for (named, deck), view in zip(SPOILT.items(), views, strict=True):
        assert cli("run", "-", stdin=deck).status == 2, named
        assert named in view["problem"]
        assert not view["hasRisk"] and not view["canPrint"], named
        assert view["cards"] == cli("run", "--as-punched", "-", stdin=deck).out, named


def test_the_lab_refuses_a_spoilt_deck_at_the_card_and_columns_that_run_names(visit):
    chance = random.Random(1966)
    numbered = (DATA / "typed-decks" / "same-sequence-numbers.deck").read_text("utf-8")
    sound = [THREE_UNITS, numbered, deck_text(["1."] * 8, [(".9", ".1"), ("1.", "0.")])]
    sound += [deck_text(["2"] * 14), THREE_UNITS * 2, with_card(4, "")]
    decks = {spoil(chance.choice(sound), chance) for _ in range(900)}
    decks = sorted(decks | {spoil(spoil(chance.choice(sound), chance), chance) for _ in range(300)})
    views = visit().evaluate(
        """decks => decks.map((deck) => workOut({ deck })).map(
            (work) => [work.problems[0] ?? "", work.steps.length, textOfCards(work.cards)],
        )""",
        decks,
    )
    accepted = placed = 0
    for deck, (problem, steps, cards) in zip(decks, views, strict=True):
        assert bool(problem) != bool(steps), deck
        if place := place_named_by_run(deck):
            assert problem.lower().startswith(f"{place[0]}:"), deck
            placed += 1
        elif not problem:
            assert cards_of(deck).startswith(cards) and cards, deck
            accepted += 1
        elif cards_of(deck):
            # `run` forgives what the 1620 misread. The lab also minds what it never read.
            assert re.search("machine takes|never reads|no exponent|three counts", problem), deck
    assert accepted > 100 and placed > 700


REMARKS = ["", "run of 3 May 1966", "C 1966", "% two", "// 2 units", "-----", "  The end", "Été 66"]
REMARKS += ["21/12/1966"]
LIKE_REMARKS = [
    "NaN",
    "       inf       .02",
    "       two       .02",
    "lO.",
    "lOO",
    "       20. MW",
]


def test_what_follows_a_deck_is_passed_over_only_if_run_does_so(survey):
    notes = [*REMARKS[:-1], "\x1a", "9" * 80, f"Second deck, 1966\n{THREE_UNITS}"]
    decks = {line: f"{THREE_UNITS}{line}\n" for line in notes + LIKE_REMARKS}
    views = survey((f"deck={quote(deck)}" for deck in decks.values()), VIEW)
    for (line, deck), view in zip(decks.items(), views, strict=True):
        assert view["hasRisk"] == (line in notes) == bool(cards_of(deck)), line


def test_a_remark_among_the_cards_is_the_one_fault_that_is_named(survey):
    cards = THREE_UNITS.splitlines(keepends=True)
    places = [(1, ""), (3, ""), *zip(cycle([6, 1, 3, 5]), REMARKS)]
    decks = ["".join([*cards[: n - 1], f"{remark}\n", *cards[n - 1 :]]) for n, remark in places]
    views = survey((f"deck={quote(deck)}" for deck in decks), VIEW)
    for (number, _), deck, view in zip(places, decks, views, strict=True):
        assert cards_of(deck) == THREE_UNITS_CARDS
        assert f"Card {number}: the machine takes" in view["problem"], deck
        assert "faults" not in view["problem"] and not view["hasRisk"]


@pytest.mark.parametrize("name", ["same-title-and-blank-lines", "same-blank-closing-card"])
def test_remarks_are_taken_out_at_a_click(visit, name):
    deck = "1966 plant\n" + (DATA / "typed-decks" / f"{name}.deck").read_text("utf-8")
    page = visit(f"deck={quote(deck)}")
    page.get_by_role("button", name="Take such lines out").click()
    assert page.text_content("#cards") == cards_of(deck) and page.is_visible("#worked")


def test_an_exponent_is_named(visit):
    page = visit(f"deck={quote(with_card(6, fields('.98', '2.E-02')))}")
    assert "as 0, because it knows no exponent" in page.text_content("#problem")


def test_a_plant_that_is_refused_shows_no_answer(survey):
    refused = {
        "units=999999999x50@.04": "too large",
        "units=" + ",".join(f"1x{2**n}@.1" for n in range(25)): "too large",
        "deck=" + quote(deck_text([f"{2**n}." for n in range(25)])): "too large",
        "units=2x50@4": "such as .04 or 4%",
        "units=2x-5@.1": "a size in MW",
        "units=1x1,000@.1": "Give an outage rate",
        "units=": "Give a size",
        "deck=": "three counts",
        "deck=" + quote(study("RISK", "UNIT A 2 50 .04")): "It is a study",
        "deck=" + quote(THREE_UNITS + "*" * 50_000): "too long",
        "sheet=seven": "not the number of a worksheet",
    }
    for problem, view in zip(refused.values(), survey(refused, VIEW), strict=True):
        assert problem in view.pop("problem")
        assert view == {"hasRisk": False, "canPrint": False, "cards": ""}


@pytest.mark.parametrize("size", [PROJECTOR, PHONE], ids=["projector", "phone"])
def test_clearing_a_card_is_told_on_the_first_screen_and_can_be_mended(page, visit, size):
    page.set_viewport_size(size)
    visit(f"deck={quote(TABLE_6_9)}&load=159").get_by_label("Card 2", exact=True).fill("")
    page.evaluate("scrollTo(0, 0)")
    box = page.get_by_role("alert").bounding_box()
    assert box["y"] + box["height"] < size["height"] * 0.6
    assert not any(map(page.is_visible, ["#groups", "#answer", "#worked"]))
    page.get_by_label("Card 2", exact=True).fill(fields("0.", "0.", "1.", "1."))
    assert page.text_content("#lolp") in page.text_content("#answer")
    assert not page.is_visible("#problem")
