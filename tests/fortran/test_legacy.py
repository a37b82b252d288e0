"""Every listing in legacy/ must punch the cards of the 1966 programme."""

import pytest
from helpers import IBM_DECKS, ROOT, deck_text
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import CASES, SIZES, sound_rows

from reserve1620 import run_deck
from reserve1620.fortran.run import run_fortran

LEGACY = ROOT / "legacy"
pytestmark = pytest.mark.parametrize("listing", sorted(LEGACY.glob("*.f")), ids=lambda f: f.name)


@pytest.mark.parametrize("deck", IBM_DECKS, ids=lambda deck: deck.stem)
def test_reference_decks(cli, listing, deck):
    assert cli("fortran", listing, deck)[:2] == (0, deck.with_suffix(".cards").read_text("utf-8"))


@settings(max_examples=60)
@given(
    sound_rows(), st.lists(SIZES, min_size=1, max_size=7), st.lists(CASES, min_size=1, max_size=2)
)
def test_random_decks_give_the_cores_cards(listing, rows, sizes, cases):
    deck = deck_text(sizes, cases, rows)  # 4 x 2^7 rows at most, so it fits the dimensions
    assert run_fortran(listing, deck).cards == run_deck(deck).text()
