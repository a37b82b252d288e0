"""The options that stand in for guesses, and `diff` from Python."""

import json
from pathlib import Path

import pytest
from helpers import ERRATA, SCAN, TABLE_6_9, TABLE_6_9_CARDS, THREE_UNITS_CARDS

from reserve1620 import InputError, diff, run_deck

REPORT = f"Loads\n60 0.25\n70 0.10\n\nOutages\n{THREE_UNITS_CARDS}\nCosts\n10 1.75\n20 3.10\n"
SHORT = "0,1\n20,0.271\n30,0.19\n45,0.109\n75,0.01\n"


def test_each_other_table_takes_a_line_after_the_slips_and_the_hint_works(cli):
    Path("a").write_text(THREE_UNITS_CARDS, "utf-8")
    Path("b").write_text(REPORT.replace(".58808", ".58809"), "utf-8")
    ran = cli("diff", "a", "b")
    assert ran.status == 1 and ran.out.splitlines()[6:] == [
        "lines 2-3 of B  extra in B: 2 rows",
        "lines 16-17 of B  extra in B: 2 rows",
        "12 records: 7 identical, 5 differences",
        "To leave out the blocks with no partner, add --lines 6-13",
    ]
    assert cli("diff", "a", "b", "--lines", "6-13").out.endswith("7 identical, 1 difference\n")
    assert cli("diff", "b", "a").out.endswith("--a-lines 6-13\n")
    assert cli("diff", "b", "a", "--a-lines", "6-13").out.endswith("1 difference\n")


def test_the_hint_leaves_out_a_table_between_two_pages():
    text = THREE_UNITS_CARDS.replace("L= 1     K= 2     M=  5", "Loads\n60 .25\n70 .1\nMore\nM= 5")
    assert str(diff(THREE_UNITS_CARDS, text)).endswith("--lines 1-4,9-12")
    assert diff(THREE_UNITS_CARDS, text, lines="1-4,9-12").agrees


def test_a_lost_page_of_a_listing_takes_one_line():
    report = str(diff(THREE_UNITS_CARDS, THREE_UNITS_CARDS[:280], listing=True))
    assert "lines 5-8 of A  missing from B: 20 numbers" in report and report.endswith("lines 1-4")


def test_columns_pick_the_numbers_of_either_side(cli):
    Path("a").write_text("0 .729 1.0\n20 .081 .271\n", "utf-8")
    Path("b").write_text("0 1.0\n20 .271\n", "utf-8")
    assert cli("diff", "a", "b", "--listing").status == 1
    assert cli("diff", "a", "b", "--listing", "--a-columns", "1,3").status == 0
    assert cli("diff", "b", "a", "--listing", "--columns", "1,3").status == 0
    assert [cli("diff", "b", "a", "--columns", pick).status for pick in ("1,3", "1,2")] == [0, 1]


@pytest.mark.parametrize("within", ["1%", ".01", 0.01])
def test_within_is_a_share_of_the_value_in_a(within):
    for value, agrees in ((".202", True), (".198", True), (".20201", False), ("0", False)):
        for listing in (False, True):
            found = diff("0 1\n10 .2\n", f"0 1\n10 {value}\n", within=within, listing=listing)
            assert found.agrees == agrees


def test_the_side_with_more_digits_is_exact_though_it_drops_its_zeros():
    longer = "0 1.9000\n20 0.2719\n30 0.1990\n45 0.1090\n75 0.0100\n"
    for pair in ((SHORT, longer), (longer, SHORT)):
        assert [item.M for item in diff(*pair, as_printed=True).differences] == [1, 2, 3]
    assert diff(SHORT, "0 1\n20 .27\n30 .2\n45 .11\n75 .01\n", as_printed=True).agrees


def test_a_column_of_zeros_gets_a_warning():
    notes = []
    diff(SHORT, "0 1.0\n20 0.3\n30 0.2\n45 0.1\n75 0.0\n", as_printed=True, note=notes.append)
    assert notes == []
    assert diff(SHORT, "0 1\n20 0\n30 0\n45 0\n75 0\n", as_printed=True, note=notes.append).agrees
    assert notes[-1].startswith("warning: most values of b show no significant digit")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"within": 1}, "below 100%"),
        ({"within": "close"}, "such as 1%"),
        ({"digits": 0}, "from 1 to 17"),
        ({"lines": "9-3"}, "--lines cannot be '9-3'"),
        ({"a_columns": [0]}, "--a-columns cannot be '0'"),
        ({"lines": []}, "from 1 up"),
        ({"lines": range(9, 20)}, "b: there is no line 9: it has 5 lines"),
        ({"columns": "1,3"}, "b: there is no column 3: it has 2 columns"),
        ({"pages": 1}, "a PDF or a picture"),
        ({"errata": "L,M\n", "listing": True}, "no column a_line"),
        ({"note": True}, "a function"),
    ],
)
def test_a_bad_option_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        diff(SHORT, SHORT, **options)


def test_records_text_bytes_and_paths_give_the_report_of_the_command(cli):
    Path("a").write_text(TABLE_6_9_CARDS, "utf-8")
    Path("b").write_bytes(SCAN.read_bytes())
    report = cli("diff", "a", "b").out
    for a, b in ((run_deck(TABLE_6_9), Path("b")), (TABLE_6_9_CARDS, SCAN.read_bytes())):
        comparison = diff(a, b)
        assert f"{comparison}\n" == report and not comparison.agrees
    assert json.loads(comparison.json())["differences"][0]["M"] == comparison.differences[0].M == 34
    assert diff(Path("a"), SCAN, errata=ERRATA).agrees


def test_a_notebook_shows_a_table_in_which_text_stays_text():
    table = diff(
        THREE_UNITS_CARDS, THREE_UNITS_CARDS.replace(".79200000E-03", "@<b>")
    )._repr_html_()
    assert "<td>.79200000E-03</td><td>@&lt;b&gt;</td>" in table
    assert "0 differences" in diff(SHORT, SHORT)._repr_html_()
