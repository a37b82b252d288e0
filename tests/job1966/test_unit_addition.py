"""Whole tables, against IBM's cards, a plain walk and exact fractions."""

from fractions import Fraction

import integer_model
import pytest
from exact import enumerate_outages, or_more, two_state
from helpers import EMPTY_START, IBM_DECKS, deck_text
from hypothesis import example, given, settings
from hypothesis import strategies as st
from strategies import CASES, SIZES, mispunched_rows, sound_rows

from reserve1620 import InputError, run_deck


@pytest.mark.parametrize("deck", IBM_DECKS, ids=lambda deck: deck.stem)
@pytest.mark.parametrize("as_punched", [False, True])
def test_each_reference_deck_gives_ibms_cards(deck, as_punched):
    cards = "".join(f"{r}\n" for r in run_deck(deck.read_text("utf-8"), as_punched=as_punched))
    assert cards.encode() == deck.with_suffix(".cards").read_bytes()


@settings(max_examples=200)
@given(sound_rows() | mispunched_rows(), st.lists(SIZES, min_size=1, max_size=7), CASES)
@example(EMPTY_START, ["1."] * 20, (".999999", ".000001"))
@example(EMPTY_START, ["33.333333", "66.666667", ".33333333"] * 5, (".9", ".1"))
@example(EMPTY_START, [".00000001", "99999999.", ".00000003", "1.", "9.9999999"] * 2, (".5", ".5"))
def test_every_step_equals_a_row_by_row_walk(rows, sizes, case):
    def run():
        return run_deck(deck_text(sizes, [case], rows), every_step=True, as_punched=True)

    try:
        tables = list(integer_model.walk(rows, sizes, *case))
    except IndexError:
        with pytest.raises(InputError, match="runs off the end"):
            run()
        return
    expected = [(k, m, *row) for k, table in enumerate(tables, 1) for m, row in enumerate(table, 1)]
    assert [(r.K, r.M, Fraction(r.CO), Fraction(r.CP)) for r in run()] == expected


@given(st.lists(SIZES, min_size=1, max_size=7), st.integers(1, 999))
@example([".1", ".2", ".3"], 20)
@example(["1.E-20", "1.E20", "1."], 20)
def test_doubles_equal_enumeration_in_fractions(sizes, thousandths):
    rate = f".{thousandths:03d}"
    table = enumerate_outages([two_state(size, rate) for size in sizes])
    records = run_deck(
        deck_text(sizes, [(f".{1000 - thousandths:03d}", rate)]), arithmetic="double"
    )
    assert [Fraction(record.CO) for record in records] == list(table)
    expected = [float(or_more(table, level)) for level in table]
    assert [float(record.CP) for record in records] == pytest.approx(expected, rel=1e-13, abs=0)


def test_doubles_are_rounded_on_a_card_and_the_machine_cuts():
    deck = deck_text(["1."] * 6)  # P(1 or more) is .114157619136
    assert str(run_deck(deck, arithmetic="double")[1]).endswith(".11415762E+00")
    assert str(run_deck(deck)[1]).endswith(".11415761E+00")
