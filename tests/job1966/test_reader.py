"""A typed 1966 deck gives the clean deck's cards, or a message that names the cause."""

import pytest
from helpers import (
    DATA,
    ROOT,
    SAVED_AS,
    SCAN,
    TABLE_6_9,
    TABLE_6_9_CARDS,
    THREE_UNITS,
    THREE_UNITS_CARDS,
    deck_text,
    fields,
    with_card,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from reserve1620 import InputError, limits, run_deck

TYPED = DATA / "typed-decks"
SEVEN = fields(*["10."] * 7)


def cards(deck, **options):
    return run_deck(deck, **options).text()


def message(deck):
    with pytest.raises(InputError) as refusal:
        run_deck(deck)
    return str(refusal.value)


@pytest.mark.parametrize("deck", sorted(TYPED.glob("same-*")), ids=lambda deck: deck.stem)
def test_sample_decks_that_give_the_same_cards(deck):
    assert cards(deck.read_bytes()) == THREE_UNITS_CARDS


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_encodings_and_line_ends(save):
    assert cards(save(TABLE_6_9)) == TABLE_6_9_CARDS
    assert cards(save(THREE_UNITS), as_punched=True) == THREE_UNITS_CARDS
    assert cards(save("Größe der Blöcke\n" + THREE_UNITS)) == THREE_UNITS_CARDS


@pytest.mark.parametrize(
    "remark",
    [
        *("Table 6-9", "1966 deck", "3 units of 10, 12 and 15 MW", "* 12.   15.", "# sizes"),
        *("C 1.", "-------", "21/12/1966", "Study of three units", "Unit sizes, in MW", "RTS-79"),
        *("", " " * 72 + "RSV00010", "10 MW unit; rate .02", "     sizes follow", "END"),
    ],
)
@pytest.mark.parametrize("place", range(7))
def test_a_remark_may_stand_anywhere(remark, place):
    lines = THREE_UNITS.splitlines()
    lines.insert(place, remark)
    assert cards("\n".join(lines)) == THREE_UNITS_CARDS


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (1, "030201"),
        (1, " 3 2 1   N, KA, LA"),
        (2, fields("", "", "1", "1.")),
        (4, "0         0         0         0"),
        (4, ""),
        (5, "       12.15."),
        (5, "  12.     +15.0"),
        (5, "12.00000001.5000E+01"),
        (5, fields("12.", "15.", "0.", "0.")),
        (5, fields("12.", "15.") + "   sizes of units 2 and 3"),
        (6, fields("9.8E-1", "2.E-02")),
        (6, "98e-2     2e-2"),
        (6, fields(".98", ".02").ljust(72) + "00000060"),
    ],
)
def test_other_spellings_of_a_card(number, text):
    assert cards(with_card(number, text)) == THREE_UNITS_CARDS


def test_numeric_sequence_numbers_are_no_eighth_size():
    numbered = "".join(f"{line:72}{n:8d}\n" for n, line in enumerate(TABLE_6_9.splitlines(), 1))
    assert cards(numbered) == TABLE_6_9_CARDS


def test_a_blank_closing_card_before_a_unit_of_no_size():
    deck = deck_text(["0."])
    assert cards(with_card(3, "", deck)) == cards(deck) == cards(deck.replace("\n", "\n\n"))


SIZES_CARD, CASE_CARD = fields("12.", "15."), fields(".98", ".02")
ROW_CARD = fields("10.", "10.", ".02", ".02")


@pytest.mark.parametrize(
    ("number", "text", "place", "cause", "corrected"),
    [
        (5, "12        15", "1-10 (unit size 1)", '"12" as 1200000000, because blanks', SIZES_CARD),
        (5, "       12.       15", "11-20", '"15" as 150,', SIZES_CARD),
        (5, "         12.       15.", "10-12", "straddles two fields", SIZES_CARD),
        (5, "        12.0      15.", "9-12", "straddles two fields", SIZES_CARD),
        (5, "12.\t15.", "1-10", "a tab", SIZES_CARD),
        (5, "12.,15.", "1-10", "commas", SIZES_CARD),
        (5, "12,15", "1-10", "commas", SIZES_CARD),
        (5, "12. 15.", "1-10", "spaces do not separate", SIZES_CARD),
        (5, "     12 15", "1-10", "as 12015, because spaces", SIZES_CARD),
        (6, fields("0,98", "0,02"), "1-10", "decimal comma", CASE_CARD),
        (6, "0,98 0,02", "1-10", "decimal comma", CASE_CARD),
        (6, fields(".98", ".O2"), "11-20", "letter O", CASE_CARD),
        (5, fields("l2.", "15."), "1-10", "letter l", SIZES_CARD),
        (5, fields("12.", "1X."), "11-20", "not a number", None),
        (5, fields("abc", "15."), "1-10", "not a number", None),
        (5, fields("12. \v", "15."), "1-10", "not a number", None),
        (5, fields("\u1680 12.", "15."), "1-10", "not a number", None),
        (5, fields("nan", "inf"), "1-10", "not a number", None),
        (5, fields("12.", "1E999"), "11-20", "not a number", None),
        (5, fields("-12.", "15."), "1-10", "negative", SIZES_CARD),
        (6, fields("98.", "2."), "1-10", "per cent", CASE_CARD),
        (6, fields("98%", "2%"), "1-10", "per cent", CASE_CARD),
        (6, fields("1.02", "-.02"), "1-10", "between 0 and 1", None),
        (6, fields(".98", ".020002"), "11-20", "PO + P1 is 1.000002", CASE_CARD),
        (6, fields("", ".02"), "1-10", "PO + P1 is 0.02", CASE_CARD),
        (6, fields(".98", ".02", ".97", ".03"), "21-40", "never reads", None),
        (2, fields("0.", "0.", ".98", ".98"), "21-30", "begins at probability 1", None),
        (3, fields("10.", "11.", ".02", ".02"), "11-20", "copies differ", ROW_CARD),
        (3, fields("10.", "10.", ".02", ".03"), "31-40", "copies differ", ROW_CARD),
        (3, fields("10.", "10.", "2.", "2."), "21-30", "between 0 and 1", ROW_CARD),
        (3, fields("0.", "0.", ".02", ".02"), "1-10", "out of order", None),
        (4, fields("O.", "0.", "0.", "0."), "1-10", "letter O", fields(*["0."] * 4)),
        (1, "3 2 1", "1-6", "N=30, KA=20, LA=10", " 3 2 1"),
        (1, " 3 0 1", "3-4", "zero", None),
        (1, " 2 2 1", "1-2", "the closing row is row 3", " 3 2 1"),
        (1, " 4 2 1", "1-2", "the closing row is row 3", " 3 2 1"),
        (1, " 3 1 1", "3-4", "hold 2 sizes", " 3 2 1"),
        (1, " 3 3 1", "3-4", "hold 2 sizes", " 3 2 1"),
        (1, " 3 9 1", "3-4", "hold 2 sizes", " 3 2 1"),
        (1, " 3 2 2", "5-6", "1 case", " 3 2 1"),
    ],
)
def test_a_mistake_names_card_columns_cause_and_correction(number, text, place, cause, corrected):
    said = message(with_card(number, text))
    assert said.startswith(f"deck: card {number}, columns {place}")
    assert cause in said
    assert corrected is None or said.endswith(f"corrected:\n    {corrected}")


@pytest.mark.parametrize(
    ("deck", "cause"),
    [
        ("", "empty"),
        ("A title and no more\n", "no deck"),
        (bytes(range(256)), "binary"),
        (b"PK\x03\x04rest", "keypunch"),
        (" 3 2 1\n", "the deck ends after card 1"),
        (with_card(6, None), "before the card of case 1"),
        (with_card(4, None), "no closing row"),
        (with_card(5, "12 MW     15 MW"), "card 5 has words"),
        (THREE_UNITS + fields(".97", ".03"), "2 cases"),
        (TABLE_6_9[1:], "corrected:\n     310 4"),
        (with_card(4, SEVEN + fields("20."), with_card(5, None, deck_text(["10."] * 8))), "eighth"),
        (with_card(4, SEVEN + fields("20"), with_card(5, None, deck_text(["10."] * 8))), "eighth"),
        (with_card(4, SEVEN + "20.", deck_text(["10."] * 7)), "eighth"),
        (with_card(5, "       12.\n       15."), "seven to a card"),
        (
            (DATA / "fleets" / "plain.csv").read_text("utf-8"),
            "a spreadsheet, not a deck\n  run: reserve1620 keypunch",
        ),
        (
            (ROOT / "legacy" / "unit_addition.f").read_text("utf-8") + THREE_UNITS,
            "reserve1620 fortran",
        ),
        (THREE_UNITS_CARDS, "a printout, not a deck\n  run: reserve1620 diff"),
        (SCAN.read_text("utf-8"), "a printout"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_whole_file_that_is_wrong(deck, cause):
    assert cause in message(deck)


def test_probabilities_that_rise_are_out_of_order():
    rows = [("0.", "0.", "1.", "1."), ("5.", "5.", ".1", ".1"), ("9.", "9.", ".2", ".2"), ("",) * 4]
    assert "card 4, columns 21-30 (probability)" in message(deck_text(["1."], rows=rows))


def test_a_ninth_digit_is_dropped_with_a_note():
    notes = []
    assert run_deck(deck_text(["1.23456789"]), note=notes.append)[1].CO.as_tuple().digits[-1] == 8
    assert "reads 1.23456789 as 1.2345678" in notes[0]


@st.composite
def spoilt_decks(draw):
    text = draw(st.sampled_from([THREE_UNITS, THREE_UNITS * 2, deck_text(["5."] * 9)]))
    for _ in range(draw(st.sampled_from([1, 1, 1, 1, 2, 3, 4]))):
        start = draw(st.integers(0, len(text)))
        stop = start + draw(st.sampled_from([0, 0, 1, 1, 2, 10, 41]))
        text = text[:start] + draw(st.text(" \n\t.,;-0129EOl%*²\f", max_size=3)) + text[stop:]
    return text


def test_the_row_limit_counts_the_rows_after_the_in_service_copy_ends(monkeypatch):
    monkeypatch.setattr(limits, "ROWS_1966", 8)
    assert len(run_deck(deck_text(["1.", "2.", "4."]))) == 8
    monkeypatch.setattr(limits, "ROWS_1966", 7)
    assert "limit of 7 rows" in message(deck_text(["1.", "2.", "4."]))


def test_equal_probabilities_are_in_descending_order():
    rows = [
        ("0.", "0.", "1.", "1."),
        ("5.", "5.", ".1", ".1"),
        ("9.", "9.", ".1", ".1"),
        ("0.",) * 4,
    ]
    records = run_deck(deck_text(["20."], [(".5", ".5")], rows))
    assert [float(record.CP) for record in records] == [1, 0.55, 0.55, 0.5, 0.05, 0.05]


@pytest.mark.slow
def test_a_spoilt_deck_is_refused_or_read_as_the_machine_reads_it():
    compared = set()

    @settings(max_examples=300)
    @given(spoilt_decks())
    def check(text):
        try:
            records = run_deck(text)
        except InputError as error:
            assert error.where
            return
        assert all(0 <= record.CP <= 1.001 for record in records)
        is_plain = set(text) <= set(" \n.0123456789")
        if is_plain and all(line.strip(" .") for line in text.splitlines()):
            assert records == run_deck(text, as_punched=True)
            compared.add(text)

    check()
    assert len(compared) > 10


@pytest.mark.slow
def test_no_file_gives_a_traceback_and_the_commands_agree_on_what_is_sound(cli):
    accepted = set()

    @settings(max_examples=300)
    @given(spoilt_decks().map(str.encode) | st.binary(max_size=60))
    def check(data):
        assert cli("run", "--as-punched", "-", stdin=data).status in (0, 2)
        ran, checked, punched = (
            cli(name, "-", stdin=data) for name in ("run", "check", "keypunch")
        )
        assert ran.status == checked.status in (0, 2) and punched.status in (0, 2)
        if ran.status == 0:
            assert cli("run", "-", stdin=punched.out).out == ran.out != ""
            accepted.add(data)

    check()
    assert len(accepted) > 10
