"""What could pass at status 0 unseen: digits in no column, bare zeros, and loose options."""

import json

import pytest
from helpers import DATA, SCAN, TABLE_6_9_CARDS, THREE_UNITS_CARDS

from reserve1620 import LimitError, diff, limits, verify
from reserve1620.comparison import source

FILES = DATA / "printouts"
CARDS = FILES / "one-rate.cards"
TYPED = (FILES / "lone-zero.txt").read_text("utf-8").replace("50 0\n", "50 0.05237500\n")
THREE = (FILES / "third-column.txt").read_text("utf-8")


def found(a, b, **options):
    return [(item.kind, item.M or item.b_line) for item in diff(a, b, **options).differences]


@pytest.mark.parametrize("name", ["comma-in-decimals", "lone-zero", "present-and-wrong"])
def test_row_4_is_wrong(name):
    assert found(CARDS, FILES / f"{name}.txt", as_printed=True) == [("changed", 4)]


@pytest.mark.parametrize(
    "cell", ["0.052,999,99", "0.052'999", "0.052x999", "0.052_9", "0.00", "inf"]
)
def test_no_digit_of_a_value_vanishes(cell):
    table = TYPED.replace("0.05237500", cell)
    assert found(CARDS, table, as_printed=True) == [("changed", 4)]
    assert not verify(table, "1x20@5%,1x35@5%,1x50@5%").agrees


def test_other_numbers_of_a_row_are_reported():
    remarked = TYPED.replace(" ", ",").replace("0.05237500", "0.05237500,7")
    comparison = diff(CARDS, remarked)
    assert comparison.agrees and "outside the columns are not compared, on line 4" in str(
        comparison
    )


def test_a_row_number_that_has_lost_its_letter_is_compared():
    scan = SCAN.read_text("utf-8").replace("\n31\t.65000000E+02", "\n81\t.65000000E+02", 1)
    assert len(diff(TABLE_6_9_CARDS, scan).differences) == 32


def test_in_a_listing_too():
    assert found("X 1.5 inf\n", "X 1.5 nan\n", listing=True) == [("changed", 1)]
    assert found("X 1.5 inf\n", "X 1.5\n", listing=True) == [("missing", None)]
    right, zero = "1 .1426\n2 .0524\n3 .0073\n", "1 .143\n2 0\n3 .007\n"
    assert found(right, zero, listing=True, as_printed=True) == [("changed", 2)]


@pytest.mark.parametrize(
    ("a", "b"),
    [("B .5000", "B -5000"), ("B .5000", "B +5000"), ("B,.5000", "B,5000"), ("$5500", "$500")],
)
def test_what_can_be_read_as_it_stands_is_no_lookalike(a, b):
    assert found(f"A 1.5\n{a}\n", f"A 1.5\n{b}\n", listing=True) == [("changed", 2)]


def test_columns_73_to_80_are_passed_over_only_if_they_number_the_cards():
    assert found(FILES / "wide-a.txt", FILES / "wide-b.txt", listing=True) == [("changed", 2)]

    def numbered(*numbers):
        return "".join(f"{f'X {n}.5':72}{number:>8}\n" for n, number in enumerate(numbers))

    notes = []
    assert found(numbered(10, 20, 25), numbered(1, 2, 3), listing=True, note=notes.append) == []
    assert len(notes) == 2 and "columns 73-80" in notes[0]
    assert found(numbered(120, 455, 870), numbered(120, 456, 870), listing=True) == [("changed", 2)]


def test_an_erratum_for_a_missing_row_excuses_only_that():
    options = {"as_printed": True, "errata": FILES / "missing-row-errata.csv"}
    assert ("changed", 4) in found(CARDS, FILES / "present-and-wrong.txt", **options)
    assert found(CARDS, TYPED.replace("50 0.05237500\n", ""), **options) == []


def test_a_further_column_is_compared_if_both_have_it_and_named_if_not():
    comparison = diff(THREE.replace("0.94000000", "0.04512500"), THREE)
    assert [field.field for item in comparison.differences for field in item.fields] == ["column 2"]
    alone = diff(CARDS, THREE)
    assert alone.agrees and "column 2 was not compared" in str(alone)
    columns = [c for c in json.loads(alone.json())["columns"] if c["side"] == "b"]
    assert [(c["column"], c["quantity"]) for c in columns] == [(1, "CO"), (2, ""), (3, "CP")]


def test_the_report_warns_of_exchanged_cases_and_of_exact_probabilities():
    exchanged = diff(FILES / "two-rates.cards", FILES / "cases-exchanged.txt", as_printed=True)
    exact = diff(CARDS, FILES / "exact-table.txt", as_printed=True)
    for form in ("__str__", "json", "html"):
        assert "they are cases 2, 1" in getattr(exchanged, form)()
        assert "has the exact probability" in getattr(exact, form)()


def test_levels_under_within():
    student = TYPED.replace("105 ", "103 ") + "0 0\n"
    assert "lets 1 wrong level pass, such as 103 for 105" in str(
        diff(CARDS, student, within="2.5%")
    )
    assert found(CARDS, student, within="2.5%") == []
    assert found(CARDS, student, within="2.5%", exact_levels=True) == [("changed", 8)]
    assert found(CARDS, TYPED.replace("50 0.05237500", "0 0"), within="2.5%") != []


def long_table(form):
    return [
        form.format(case, m, 2.5 * (m - 1), 0.999 ** (case * (m - 1)))
        for case in (1, 2)
        for m in range(1, 2_601)
    ]


@pytest.mark.parametrize(
    ("form", "listing"),
    [
        ("L={} K=9 M={} CO={} CP={:.7e}\n", False),
        ("{2} {3:.7e}\n", False),
        ("{} {} {} {:.7f}\n", True),
    ],
)
def test_lines_that_both_files_have_are_counted_but_not_scanned(monkeypatch, form, listing):
    scanned, scan = [], source.scan
    monkeypatch.setattr(
        source, "scan", lambda lines, **o: scanned.append(len(lines)) or scan(lines, **o)
    )
    a = long_table(form)
    b = [
        *a[:999],
        *a[1000:3599],
        a[3599].replace(" 1.3", " 1.4").replace("=1.3", "=1.4").replace(" 0.13", " 0.14"),
        *a[3600:],
    ]
    comparison = diff("".join(a), "".join(b), listing=listing)
    assert max(scanned) < 400 and comparison.compared == 5_200 * (4 if listing else 1)
    *lost, slip = comparison.differences
    assert [item.kind for item in lost] == ["missing"] * (4 if listing else 1)
    assert (lost[0].a_line, slip.kind, slip.a_line) == (1000, "changed", 3600)
    assert listing or (slip.L, slip.M) == (2, 1000)


def test_long_files_that_are_unlike_are_refused_with_advice_that_works(monkeypatch):
    monkeypatch.setattr(limits, "COMPARED_LINES", 5)
    with pytest.raises(LimitError, match="--lines"):
        diff(THREE_UNITS_CARDS, THREE_UNITS_CARDS)
    assert diff(THREE_UNITS_CARDS, THREE_UNITS_CARDS, lines="1-5", a_lines="1-5").agrees
