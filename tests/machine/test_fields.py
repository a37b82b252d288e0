"""Fields against the fortranformat package. docs/machine.md lists where the two part ways."""

import re
from decimal import Decimal

import pytest
from fortranformat import FortranRecordReader, FortranRecordWriter
from helpers import ROOT
from hypothesis import assume, given
from hypothesis import strategies as st

from reserve1620.errors import InputError, ignore
from reserve1620.machine import fields
from reserve1620.machine.cards import Card
from reserve1620.machine.formats import parse_format
from reserve1620.machine.lists import Target, read_list, write_list
from reserve1620.machine.number import USUAL_SIZES


def peer_read(form, text):
    # Told that blanks are zeros, the peer trips on those before a sign, so it is not shown them.
    return FortranRecordReader(f"(BZ,{form})").read(text.lstrip())[0]


def peer_write(form, *values):
    return FortranRecordWriter(form).write(values)


@given(st.integers(-999, 9999), st.integers(4, 9))
def test_i_fields(value, width):
    text = fields.write_i(value, width)
    assert text == peer_write(f"(I{width})", value)
    assert fields.read_i(text) == peer_read(f"I{len(text.lstrip())}", text) == value


@given(
    st.from_regex(r" {0,2}[+-]?[0-9][0-9 ]{0,3}\.?[0-9 ]{0,3}", fullmatch=True), st.integers(0, 5)
)
def test_reading_f_fields_with_blanks_as_zeros(text, decimals):
    expected = peer_read(f"F{len(text.lstrip())}.{decimals}", text)
    assert float(fields.read_f(text, decimals)) == pytest.approx(expected, rel=1e-14, abs=0)


@given(st.from_regex(r"-?[0-9]{0,3}\.[0-9]{1,4}(E[+-]?|[+-])[0-7]?[0-9]", fullmatch=True))
def test_reading_e_fields(text):
    expected = peer_read(f"E{len(text)}.4", text)
    assert float(fields.read_e(text.rjust(15), 4)) == pytest.approx(expected, rel=1e-14, abs=0)


@given(st.integers(-(10**8) + 1, 10**8 - 1), st.integers(0, 6))
def test_writing_f_fields_that_need_no_rounding(digits, decimals):
    value = Decimal(digits).scaleb(-decimals)
    assume(abs(value) >= 1)
    assert fields.write_f(value, 12, decimals) == peer_write(f"(F12.{decimals})", float(value))


@given(st.integers(10**7, 10**8 - 1), st.sampled_from([1, -1]), st.integers(-90, 80))
def test_writing_e_fields_but_for_the_leading_zero(digits, sign, power):
    value = Decimal(digits * sign).scaleb(power)
    expected = peer_write("(E16.8)", float(value)).replace("0.", ".").rjust(16)
    assert fields.write_e(value, 16, 8) == expected


@pytest.mark.parametrize(
    "form", ["(2I4)", "(I3,2(1X,I4))", "(2HA=,I2/(2I5))", "(I2,2(I3,2I4),I5)", "(3(I2/),I6)"]
)
def test_repeats_groups_and_reversion(form):
    values = list(range(1, 14))
    ours = list(write_list(parse_format(form), iter(values), 80, ignore))
    assert ours == [line.rstrip() for line in peer_write(form, *values).split("\n")]


@pytest.mark.parametrize(
    ("form", "value", "machine", "standard"),
    [
        ("(F6.2)", "1.239", "  1.23", "  1.24"),
        ("(F6.2)", ".5", "   .50", "  0.50"),
        ("(E12.4)", "123.45678", " 12.3456E+01", "  0.1235E+03"),
        ("(E15.8)", "0", "  .00000000E-99", " 0.00000000E+00"),
        ("(F4.1)", "123.4", "", "****"),
    ],
)
def test_where_writing_differs(form, value, machine, standard):
    assert list(write_list(parse_format(form), iter([Decimal(value)]), 80, ignore)) == [machine]
    assert peer_write(form, float(value)) == standard


def test_where_reading_differs():
    assert (fields.read_f("    2.E-02", 0), peer_read("F10.0", "    2.E-02")) == (None, 0.02)
    assert (fields.read_f("123456789.", 0), peer_read("F10.0", "123456789.")) == (
        123456780,
        123456789,
    )
    assert (fields.read_i("123456"), peer_read("I6", "123456")) == (None, 123456)


@pytest.mark.parametrize(
    ("columns", "as_i", "as_f", "as_e"),
    [
        ("  -12", -12, "-1.2", "-1.2"),
        ("-0 12", -12, "-1.2", "-1.2"),
        ("00-12", -12, None, "0"),
        ("0 - 2", -2, None, "0"),
        ("00+1.", None, None, "0"),
        ("01-12", -12, None, ".1E-12"),
        ("0-0-1", -1, None, "0"),
        ("A.+7 ", 70, None, None),
        ("1.5E - 2", -2, None, "150"),
        ("1.5E- 2", -2, None, ".015"),
        ("1.5E 02", None, None, "150"),
        ("1.5E3", None, None, "1500"),
        ("1.5E+2E", None, None, "1.5E25"),
        ("1.5-1+4", 4, None, "1.5E-4"),
        ("1.5E&02", None, None, None),
    ],
)
def test_a_sign_among_zeros_and_blanks(columns, as_i, as_f, as_e):
    assert fields.read_i(columns) == as_i
    assert fields.read_f(columns, 1) == (as_f and Decimal(as_f))
    assert fields.read_e(columns, 1) == (as_e and Decimal(as_e))


def read(form, text):
    """The values that a FORMAT of two fields reads from a card, and the notes."""
    values, notes = [], []
    targets = iter([Target(False, values.append)] * 2)
    read_list(parse_format(form), targets, [Card("deck", 1, text)].pop, notes.append, USUAL_SIZES)
    return values, notes


@pytest.mark.parametrize(
    ("form", "text", "values", "reason"),
    [
        ("(2F3.2)", "  -71.", ("-.007", "71"), "takes the digit of the next column"),
        ("(2E3.1)", "  +42.", (".04", "42"), "takes the digit of the next column"),
        ("(F3.0,1X,F2.0)", "  -9 1", ("-.9", "1"), "takes the digit of the next column"),
        ("(2F3.0)", "  - 1.", ("0", "1"), ""),
        ("(2F3.0)", "  -.25", ("0", ".25"), ""),
        ("(2F3.0)", " - 71.", ("0", "71"), ""),
        ("(2I3)", "  -712", ("0", "712"), ""),
        ("(F3.0,74X,F3.0)", f"{'8.':79}-5", ("8", "0"), ""),
        ("(2I5)", "12-3400-12", ("-34", "-12"), "read from the right"),
        ("(2E6.0)", "00-2.515.E-1", ("0", "1.5"), "a sign after a zero"),
        ("(2E6.0)", "1.E+2 15.E-1", ("1E20", "1.5"), "last two columns"),
    ],
)
def test_a_field_that_is_not_read_as_it_looks_gets_one_note(form, text, values, reason):
    got, notes = read(form, text)
    assert got == [Decimal(value) for value in values]
    assert [reason in note for note in notes] == ([True] if reason else [])


@pytest.mark.parametrize(
    ("form", "cards"),
    [
        ("(2(1HA,(I1),1HB))", ["A1A2B", "3A4B", "5A"]),
        ("(3(1HA,1(I1)),1HB)", ["A1B", "2B", "3B", "4B", "5B"]),
        ("(2(I1),(1H*,I1))", ["12*3", "*4", "*5"]),
        ("(2((2I1,1H*)))", ["12*34*", "5"]),
        ("(2I1,2/1H*,3I1)", ["12", "*345"]),
        ("(I1,2/1H*,1X,I1,2I2)", ["1", "* 2", "* 3 4 5"]),
        ("(I1,2//I1,2I2)", ["1", "", "2", "", "3 4 5"]),
        ("(I1,3/2/I1,2I2)", ["1", "", "2", "3 4 5"]),
        ("(I1,2/(I1,I2))", ["1", "2", "3 4", "5", ""]),
        ("((I1,3/),I1,3I2)", ["1", "2 3 4 5"]),
        ("(2(I1,2/I2))", ["1", " 2", " 34", " 5", ""]),
        ("(I1,0/4I1)", ["1", "2345"]),
        ("(99I1)", ["12345"]),
        ("(100I1,I2)", ["1 2", "3 4", "5"]),
        ("(120(I1,1H*),4I1)", ["1*2345"]),
        ("(3(1HA,100(I1)),4I2)", ["A1 2 3 4 5"]),
        ("(2I1,2/3I1)", ["12", "345"]),
        ("(0X,4I1,0XI1)", ["12345"]),
    ],
)
def test_a_count_opens_a_loop_that_the_next_parenthesis_closes(form, cards):
    assert list(write_list(parse_format(form), iter(range(1, 6)), 80, ignore)) == cards


@pytest.mark.parametrize(
    ("form", "cards"),
    [
        ("(I7,F7.1/I2)", ["      1", " 3"]),
        ("(I7,I4,I1)", ["      1"]),
        ("(I7,4HABCD/2I5)", ["      1", "    2    3"]),
        ("(I10,2I1)", ["         1"]),
    ],
)
def test_a_field_that_passes_the_last_column_is_dropped_whole(form, cards):
    notes = []
    assert list(write_list(parse_format(form), iter([1, 2, 3]), 10, notes.append)) == cards
    assert len(notes) == 1 and "ER F9" in notes[0]


@pytest.mark.parametrize(
    ("form", "is_refused"),
    [
        ("(1H0,12I10)", False),
        ("(3H0**,12I10)", True),
        ("(105X,2I9)", True),
        ("(30(2I5))", False),
        ("(12I10/12I10)", False),
        ("(200F10.2)", False),
    ],
)
def test_the_width_that_ibms_compiler_measured(form, is_refused):
    assert bool(parse_format(form).liberties) == is_refused


@given(st.text("()IFEHX/,.0123 9AP'", max_size=25))
def test_any_format_gives_lines_or_one_of_our_errors(text):
    try:
        lines = list(write_list(parse_format(f"({text})"), iter([1, Decimal(2)]), 80, ignore))
    except InputError as error:
        assert error.problem
    else:
        assert lines and max(map(len, lines)) <= 80


def examples_in_the_manual(heading):
    """The field of each row of a table in docs/machine.md, and the two cells after it."""
    page = (ROOT / "docs" / "machine.md").read_text("utf-8")
    section = page.split(f"## {heading}")[1].split("##")[0].replace("`", "").replace("·", "_")
    rows = re.findall(r"\| ([IFE][\d.]+) \| (\S+) \| (\S+) \|", section)
    assert len(rows) >= 5
    return [[cell.replace("_", " ") for cell in row] for row in rows]


def test_the_manuals_examples_of_reading():
    for field, columns, value in examples_in_the_manual("Reading a field"):
        read, card = [], Card("deck", 1, columns)
        targets = iter([Target(False, read.append)])
        read_list(parse_format(f"({field})"), targets, [card].pop, ignore, USUAL_SIZES)
        assert read == [Decimal(value)], field


def test_the_manuals_examples_of_punching():
    for field, value, columns in examples_in_the_manual("Punching a field"):
        cards = write_list(parse_format(f"({field},1H*)"), iter([Decimal(value)]), 80, ignore)
        assert list(cards) == [f"{columns}*"], field
