from decimal import Decimal

import pytest
from helpers import DATA, ROOT, THREE_UNITS, THREE_UNITS_CARDS, deck_text, fields, with_card

from reserve1620 import run_deck

LEGACY = ROOT / "legacy" / "unit_addition.f"


@pytest.mark.parametrize(
    ("number", "text", "warning"),
    [
        (5, "12        15", '"12" as 1200000000'),
        (5, "         12.       15.", "card 5, columns 1-10"),
        (5, "         +35.5", '"+" as 0.3, because a sign alone'),
        (5, fields("000+12.5", "15."), '"000+12.5" as 0 (an invalid field)'),
        (5, "12.\t15.", "an invalid field"),
        (3, fields("1O.", "1O.", ".02", ".02"), "an invalid field"),
        (6, fields(".98", "2.E-02"), '"2.E-02" as 0'),
        (6, fields("98.", "2."), "per cent"),
        (3, fields("10.", "11.", ".02", ".03"), "copies differ"),
        (1, " 3 1 1", "never reads"),
        (1, " 3 2 0", "LA, cases"),
        (6, fields(".98", ".02") + "\n" + fields(".97", ".03"), "1 card unread"),
    ],
)
def test_a_mistake_punches_what_the_fortran_punches(cli, number, text, warning):
    deck = with_card(number, text)
    ran = cli("run", "--as-punched", "-", stdin=deck)
    assert (ran.status, ran.out) == (0, cli("fortran", LEGACY, "-", stdin=deck).out)
    assert ran.out and warning in ran.err


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("         +35.5", ["unit size 1 = 0.3", '"+" as 0.3']),
        (fields("000+12.5", "15."), ["unit size 1 = 0\n", "only blanks may stand before a sign"]),
    ],
)
def test_check_states_the_value_that_the_machine_read(cli, text, said):
    ran = cli("check", "-", stdin=with_card(5, text))
    assert ran.status == 2 and [words for words in said if words not in ran.out] == []


@pytest.mark.parametrize(("units", "differs"), [(20, False), (21, True)])
def test_a_21st_size_is_said_to_change_the_machines_cards(cli, units, differs):
    ran = cli("run", "--as-punched", "-", stdin=deck_text(["10."] * units))
    assert ran.status == 0 and ran.out.count("\n") == units + 1
    assert ("the machine's cards would have differed" in ran.err) == differs


def test_blanks_multiply_a_size_with_no_point():
    deck = (DATA / "typed-decks" / "refuse-no-point.deck").read_text("utf-8")
    assert Decimal("1.2e9") in [record.CO for record in run_deck(deck, as_punched=True)]


def test_a_clean_stack_has_no_warning(cli):
    assert cli("run", "--as-punched", "-", stdin=THREE_UNITS * 2 + "\n") == (
        0,
        THREE_UNITS_CARDS * 2,
        "",
    )


@pytest.mark.parametrize(
    ("deck", "cause"),
    [
        ((DATA / "typed-decks" / "refuse-no-closing-row.deck").read_text("utf-8"), "off the end"),
        (with_card(6, None), "runs out of cards"),
        ("A title\n" + THREE_UNITS, "punches nothing"),
    ],
)
def test_where_the_machine_could_not_go_on(cli, deck, cause):
    ran = cli("run", "--as-punched", "-", stdin=deck)
    assert (ran.status, ran.out) == (2, "")
    assert cause in ran.err


def test_rates_that_overflow_a_double_get_a_message(cli):
    deck = deck_text(["10."] * 40, [("999999999.", "999999999.")])
    ran = cli("run", "--as-punched", "--arithmetic", "double", "-", stdin=deck)
    assert (ran.status, ran.out) == (2, "")
    assert "case 1, unit 34: a probability grows past" in ran.err


def test_cases_before_the_cards_run_out_are_punched(cli):
    ran = cli("run", "--as-punched", "-", stdin=with_card(1, " 3 2 2"))
    assert (ran.status, ran.out) == (2, THREE_UNITS_CARDS)
    assert "waits for case 2" in ran.err
