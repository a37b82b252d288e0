import re
from fractions import Fraction

import pytest
from helpers import DECKS, IBM_DECKS, ROOT, TABLE_6_9, THREE_UNITS, deck_text


def test_the_hand_example(cli, golden):
    text = cli("explain", "-", stdin=THREE_UNITS).out
    assert ".98 x .0396 + .02 x 1 = .058808" in text and "To see the rest" not in text
    golden("explain-hand-example.txt", text)


@pytest.mark.parametrize("deck", IBM_DECKS, ids=lambda deck: deck.stem)
def test_every_step_fits_80_columns_and_is_the_run(cli, deck):
    text = cli("explain", deck, "--all").out
    assert max(map(len, text.splitlines())) <= 80
    shown = re.findall(r"M=\d+ +(\S+) MW .*?=\s+(\S+)", text, re.DOTALL)
    punched = re.findall(r"CO= *(\S+) +CP= *(\S+)", cli("run", deck, "--every-step").out)
    assert [tuple(map(Fraction, row)) for row in shown] == [
        tuple(map(Fraction, row)) for row in punched
    ]


def test_kept_and_dropped_digits_together_are_the_true_product(cli):
    text = cli("explain", "-", "--case", 2, "--unit", 10, stdin=TABLE_6_9).out
    products = re.findall(r"MW   (\S+) x (\S+) = (\S+)\[(\d+)\](\S*)$", text, re.MULTILINE)
    assert len(products) > 50 and text.count("Case L=") == 1
    for rate, chance, kept, dropped, power in products:
        assert Fraction(rate) * Fraction(chance) == Fraction(kept + dropped + power)
        assert len(kept.lstrip(".0")) == 8


def test_dropped_digits_of_a_level_and_an_underflow(cli):
    assert "= 33.666666[33] MW" in cli("explain", DECKS / "inexact-sums.deck", "--unit", 2).out
    assert "= 0[." in cli("explain", DECKS / "underflow.deck", "--unit", 20).out


def test_a_large_deck_shows_a_part_and_says_how_to_see_the_rest(cli):
    text = cli("explain", "-", stdin=TABLE_6_9).out
    assert text.count("\n") < 150 and "--case 1 --unit 5" in text
    wide = cli("explain", "-", "--unit", 12, stdin=deck_text([f"{2**n}." for n in range(12)])).out
    assert wide.count("\n") < 150 and "rows left out; --all" in wide


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([DECKS / "table-6-9.deck", "--case", 5], "the deck has 4 cases"),
        ([DECKS / "table-6-9.deck", "--unit", 11], "the deck has 10 units"),
        ([DECKS / "table-6-9.deck", "--against", "x"], "--html"),
        ([DECKS / "deficit.deck"], "an OUTAGE or RISK study"),
        ([DECKS / "two-areas.deck"], "needs a constant load"),
        ([DECKS / "three-areas.deck"], "only two areas"),
        ([DECKS / "uncertain-tie.deck"], "loads that are certain"),
        ([DECKS / "small-tie.deck", "--html", "page"], "not for a TIE study"),
        (["-", "--html", "page"], "--case L --unit K"),
    ],
)
def test_what_explain_refuses(cli, arguments, cause):
    ran = cli("explain", *arguments, stdin=deck_text([f"{2**n}." for n in range(16)]))
    assert ran.status == 2 and cause in ran.err


@pytest.mark.parametrize("name", ["hand-example", "inexact-sums"])
def test_the_cursors_and_the_if_are_those_of_the_fortran(cli, name):
    """The legacy programme is changed to punch I, J and the value that its IF tests."""
    traced = (
        (ROOT / "legacy" / "unit_addition.f")
        .read_text("utf-8")
        .replace("      IF(GAP-", "      T=GAP-SIZE(K)\n      PUNCH 904,I,J,T\n      IF(GAP-")
        .replace("  410 NEW=NEW+1\n", "  410 NEW=NEW+1\n      PUNCH 904,I,J\n")
        .replace("  902 ", "  904 FORMAT(4HSTEP,2I4,E16.8)\n  902 ")
    )
    deck, expected = DECKS / f"{name}.deck", []
    for card in cli("fortran", "-", deck, stdin=traced).out.splitlines():
        if card.startswith("STEP"):
            i, j, *tested = card.split()[1:]
            ways = [
                "negative" if t[0] == "-" else "positive" if float(t) else "zero" for t in tested
            ]
            expected.append((i, j, ways[0] if ways else "past"))
    text = cli("explain", deck, "--all").out
    shown = re.findall(r"I=(\d+), J=(\d+): .*? is\s+(\w+)", text)
    assert len(shown) > 10 and shown == expected


def test_a_copy_that_ends_at_a_zero_product_is_not_said_to_have_run_out(cli):
    text = cli("explain", "-", stdin=deck_text(["5."], [("0.", "1.")])).out
    assert "I=1, J=1: the product at I is zero" in text and "past the last row" not in text
