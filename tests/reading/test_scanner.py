"""The numbers of a line, whatever stands round them."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reserve1620.reading.scanner import read, scan


def numerals(text):
    return [numeral for line in scan(list(enumerate(text.split("\n"), 1))) for numeral in line]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("P(X >= 10 MW) = 0.058808", "10 .058808"),
        ("[[1.0e+01 5.8808e-02]]", "10 .058808"),
        ("(37, 8e-06)", "37 .000008"),
        ("|37|8e-06|\n|42|4e-06|", "37 .000008 42 .000004"),
        (".058808 8e-06", ".058808 .000008"),
        ("10......0.0588", "10 .0588"),
        ("see p.71, No.5", "71 5"),
        ("2-1.4142 A-5 - 70 -", "2 -1.4142 5 70"),
        ("37.25-  8120-  .25000000E+01-", "-37.25 -8120 -2.5"),
        ("X= - 8120  - 0.5", "-8120 -.5"),
        ("5.88 x 10-2  5.88\u00d710⁻²  5.88*10**-2  5.88 X 10^(-2)", ".0588 .0588 .0588 .0588"),
        ("1.0000 x 100, but 3 x 100 MW", "1 3 100"),
        (".1234-100  .5D 02  1.5 E-02", ".1234E-100 50 .015"),
        ("2%  0.08 %", ".02 .0008"),
        ("1,234,567.5  1'200  0.5", "1234567.5 1200 .5"),
        ("1.200;0,0588\n1.300;0,01", "1200 .0588 1300 .01"),
        ('0,1\n600,0.19\n"1,200",0.01', "0 1 600 .19 1200 .01"),
        ("100,200,300\n400,500,600", "100 200 300 400 500 600"),
        ("1.5s 2.5g 10MW", "1.5 2.5 10"),
        ("160230000712  3.14159265358979323846", "160230000712 3.14159265358979323846"),
    ],
)
def test_sound_numbers(text, expected):
    found = numerals(text)
    assert [numeral.number for numeral in found] == list(map(Decimal, expected.split()))
    assert all(numeral.is_intact for numeral in found)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("l.O5OO", "1.0500"),
        (".05S8", ".0558"),
        (".16X5", ".16?5"),
        ("12.5?", "12.5?"),
        ("- 588O8OOO£—Ol", ".58808000E-01"),
        (". 22Q000000E+02", ".22000000E+02"),
        (".96 80511E-08", ".96?80511E-08"),
        (".19900000?+03", ".19900000?+03"),
        (".17900000E?03", ".17900000E?03"),
    ],
)
def test_spoilt_numbers_keep_their_own_characters(text, reading):
    numeral = read(text)
    assert (numeral.text, numeral.reading) == (text, reading)
    assert (numeral.number is None) == ("?" in reading)


def test_each_numeral_knows_where_it_stands():
    text = "1,2,0.5\nCP= . 63968256E\n- 06 and 7"
    places = [(n.line, n.start, n.end) for n in numerals(text)]
    assert places == [(1, 0, 1), (1, 2, 3), (1, 4, 7), (2, 4, 20), (3, 9, 10)]


def test_words_are_no_numbers():
    assert numerals("Told all. Why? A - B ... e-mail") == []
    assert not any(n.is_card_value for n in numerals("Trans. 1965, Page 64. 5.88080000e-02"))


@given(st.text(" \n.,-+—?0159EeDxOlS%^'²٣"))
def test_any_text_is_scanned(text):
    lines = text.split("\n")
    for numeral in numerals(text):
        assert lines[numeral.line - 1][numeral.start] == numeral.text[0]
