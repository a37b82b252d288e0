"""A deck that is valid in its columns is read by its columns, whatever it looks like."""

from decimal import Decimal
from fractions import Fraction

import integer_model
import pytest
from helpers import THREE_UNITS, THREE_UNITS_CARDS, deck_text, fields, ibm, with_card
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reserve1620 import InputError, run_deck


@st.composite
def spelt(draw, value):
    """Ten columns that the machine reads as the value."""
    whole, _, fraction = f"{value:f}".partition(".")
    whole, fraction = whole.lstrip("0"), fraction.rstrip("0")
    if not fraction and (len(whole) == 10 or draw(st.booleans())):
        return whole.zfill(draw(st.sampled_from([0, 1, 6, 10]))).rjust(10) if whole else "0" * 10
    text = f"{whole}.{fraction}" if value else "0."
    ways = [text.rjust(10), text.ljust(10), text.rjust(10, "0"), text.ljust(10, "0")]
    return draw(st.sampled_from(ways))


def decimals(digits, places):
    return st.builds(lambda n, p: Decimal(n).scaleb(-p), st.integers(1, 10**digits - 1), places)


SIZES = decimals(9, st.integers(4, 7)) | decimals(3, st.integers(0, 1)) | decimals(10, st.just(0))
CHANCES = decimals(9, st.just(9)) | decimals(2, st.just(2))


@st.composite
def valid_decks(draw):
    levels = sorted(draw(st.sets(SIZES, max_size=2)))
    chances = sorted((draw(CHANCES) for _ in levels), reverse=True)
    zero, one = Decimal(0), Decimal(1)
    table = [(zero, one), *zip(levels, chances, strict=True), (zero, zero)]
    rows = [[draw(spelt(value)) for value in (x, x, p, p)] for x, p in table]
    sizes = [draw(spelt(size)) for size in draw(st.lists(SIZES, min_size=1, max_size=8))]
    rate = draw(CHANCES)
    return rows, sizes, (draw(spelt(1 - rate)), draw(spelt(rate)))


START = [["0.", "0.", "1.", "1."], ["0."] * 4]


@settings(max_examples=200)
@given(valid_decks())
@example((START, ["9999999999"] * 3, (".9", ".1")))  # like a closing card of nines
@example((START, ["3400032007"] * 3, (".9", ".1")))  # like the cold-start card
@example(([START[0], ["000000    "] * 4], ["1."], (".9", ".1")))  # like a card 1
def test_a_valid_deck_gives_the_cards_of_the_integer_model(deck):
    rows, sizes, case = deck
    *_, table = integer_model.walk(rows, sizes, *case)
    for as_punched in (False, True):
        records = run_deck(deck_text(sizes, [case], rows), as_punched=as_punched)
        assert [(Fraction(r.CO), Fraction(r.CP)) for r in records] == table


@pytest.mark.slow
def test_keypunch_keeps_a_valid_deck_and_check_passes_it(cli):
    @settings(max_examples=60)
    @given(valid_decks())
    def check(deck):
        rows, sizes, case = deck
        text = deck_text(sizes, [case], rows)
        assert cli("check", "-", stdin=text).status == 0
        punched = cli("keypunch", "-", stdin=text).out
        assert run_deck(punched) == run_deck(punched, as_punched=True) == run_deck(text)

    check()


def test_touching_sizes_among_comments_and_beside_another_mistake(cli):
    deck, cards = ibm("touching-sizes")
    assert cli("run", "-", stdin=deck)[:2] == (0, cards)
    assert cli("run", "-", stdin="A title\n" + deck.replace("\n", "\n* note\n\n")).out == cards
    wrong_rates = cli("check", "-", stdin=with_card(5, fields(".98", ".2"), deck)).out
    assert wrong_rates.endswith("\n1 mistake\n") and "PO + P1" in wrong_rates
    assert cli("keypunch", "-", stdin=with_card(5, ".98 .02", deck)).out == deck


@pytest.mark.parametrize("card", [" 3 2 1RUN A", " 3 2 1 1966 run, CP= for 2 units", "+3+2+1"])
def test_only_six_columns_of_card_1_are_read(cli, card):
    deck = with_card(1, card)
    assert cli("run", "-", stdin=deck * 2) == (0, THREE_UNITS_CARDS * 2, "")
    assert cli("keypunch", "-", stdin=deck).out == THREE_UNITS


@pytest.mark.parametrize("command", ["run", "check", "keypunch"])
def test_two_values_that_look_like_one_get_a_warning(cli, command):
    ran = cli(command, "-", stdin=with_card(5, "        1215."))
    assert ran.status == 0 and '"1215." is read as two values, 12 and 15' in ran.err


def test_a_number_that_runs_past_the_last_field_is_refused():
    with pytest.raises(InputError, match='"10" straddles'):
        run_deck(deck_text(["         10"]))


def test_a_repunched_card_1_needs_no_sequence_number():
    first, *rest = deck_text(["5."] * 7).splitlines()
    numbered = [first, *(f"{card:72}{number:8}" for number, card in enumerate(rest, 2))]
    assert run_deck("\n".join(numbered)) == run_deck(deck_text(["5."] * 7))


@pytest.mark.parametrize("command", ["run", "check"])
@pytest.mark.parametrize("spelling", ["2.E-02", "2e-2", "2.D-2", ".02E0"])
def test_a_spelling_that_the_machine_read_otherwise_gets_a_note(cli, command, spelling):
    ran = cli(command, "-", stdin=with_card(6, fields(".98", spelling)))
    assert ran.status == 0 and ran.err.count("\n") == 1
    assert f'"{spelling}" is taken as 0.02, but the 1620 would have read it as 0' in ran.err


@pytest.mark.parametrize("spelling", ["+.02", "+  .02", "000.020", ".02       "])
def test_a_spelling_that_the_machine_read_alike_gets_none(cli, spelling):
    ran = cli("run", "-", stdin=with_card(6, fields(".98", spelling)))
    assert ran == (0, THREE_UNITS_CARDS, "")


@pytest.mark.parametrize(
    ("number", "card", "cause"),
    [
        (5, fields("12.", "15.", "20.", "25.", "166.666667"), "the cards hold 5 sizes"),
        (6, fields(".98", ".02", ".97", ".030000000"), "never reads"),
        (5, "       12.         15MW", '"15" straddles'),
        (5, "       12.         150.MW", '"150." straddles'),
    ],
)
def test_no_number_after_the_last_field_is_lost(cli, number, card, cause):
    ran = cli("run", "-", stdin=with_card(number, card))
    assert ran.status == 2 and cause in ran.err
    assert cli("keypunch", "-", stdin=with_card(number, card)).status == 2


@pytest.mark.parametrize(
    ("number", "cards", "remark"),
    [
        (5, fields("12.", "15.") + "   {}", "20.MW"),
        (5, fields("12.", "15.") + "   {}", "2 x 15 MW"),
        (6, "{}\n" + fields(".98", ".02"), "PO=.97    P1=.03"),
        (6, fields(".98", ".02") + "\n{}", ".97 in service .03 out"),
    ],
)
def test_a_comment_that_looks_like_data_gets_a_warning(cli, number, cards, remark):
    ran = cli("run", "-", stdin=with_card(number, cards.format(remark)))
    assert ran[:2] == (0, THREE_UNITS_CARDS) and f'"{remark}" has a number in it' in ran.err
    marked = cli("run", "-", stdin=with_card(number, cards.format(f"* {remark}")))
    assert marked == (0, THREE_UNITS_CARDS, "")


def test_an_eighth_size_is_quoted_as_it_was_typed(cli):
    card = fields(*["5."] * 7) + "  00000040"
    said = cli("run", "-", stdin=with_card(4, card, deck_text(["5."] * 7))).err
    assert 'never reads "00000040":' in said and f"    {card}\n" in said
