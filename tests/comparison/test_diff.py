import json
import random
import re
from pathlib import Path

import pytest
from helpers import (
    DATA,
    ERRATA,
    SAVED_AS,
    SCAN,
    TABLE_6_9,
    TABLE_6_9_CARDS,
    THREE_UNITS,
    THREE_UNITS_CARDS,
)
from hypothesis import given, settings
from hypothesis import strategies as st

import reserve1620

BREAK_THE_ORDER = {1: [34, 44], 2: [30, 36], 4: [11, 12, 92]}
OTHER_SLIPS = {
    1: [57, 73, 114, 115],
    2: [3, 5, 32, 33, 39, 40, 50, 56, 58, 61, 62, 63, 66, 67, 81, 83],
    3: [29, 49, 52, 53],
}
CARDS = TABLE_6_9_CARDS.splitlines(keepends=True)
ROWS = [re.findall(r"= *(\S+)", card) for card in CARDS]


def places(rows):
    return {(case, row) for case, listed in rows.items() for row in listed}


SLIPS = places(BREAK_THE_ORDER) | places(OTHER_SLIPS)


@pytest.fixture
def diff(cli):
    def run(b, *options, a=TABLE_6_9_CARDS):
        Path("a").write_text(a, "utf-8")
        ran = cli("diff", "a", "-", "--format", "json", *options, stdin=b)
        found = json.loads(ran.out)
        assert ran.status == bool(found["differences"])
        return found

    return run


def listed(found):
    return [(d["kind"], d["L"], d["M"]) for d in found["differences"]]


def test_our_cards_and_the_print_differ_in_exactly_the_31_records(cli, diff):
    ours = cli("run", "-", stdin=TABLE_6_9).out
    for found in (diff(SCAN.read_text("utf-8"), a=ours), diff(ours, a=SCAN.read_text("utf-8"))):
        assert (found["records"], found["identical"], len(found["differences"])) == (468, 437, 31)
        assert {(d["L"], d["M"]) for d in found["differences"]} == SLIPS
        breaking = {(d["L"], d["M"]) for d in found["differences"] if d["breaks_order"]}
        assert breaking == places(BREAK_THE_ORDER)


def test_the_text_report_and_the_skipped_lines(cli, golden):
    Path("scan").write_bytes(SCAN.read_bytes())
    ran = cli("diff", "-", "scan", stdin=TABLE_6_9_CARDS)
    golden("diff-table-6-9.txt", ran.out)
    assert re.findall(r"line (\d+) is no record", ran.err) == ["1", "367"]


def test_errata_are_expected_and_must_occur(diff):
    scan = SCAN.read_text("utf-8")
    assert len(diff(scan, "--errata", ERRATA)["known"]) == 31
    mended = scan.replace(".31147585E-03", ".39147585E-03")
    assert listed(diff(mended, "--errata", ERRATA)) == [("erratum-not-found", 1, 34)]
    otherwise = scan.replace(".31147585E-03", ".32147585E-03")
    assert listed(diff(otherwise, "--errata", ERRATA)) == [
        ("changed", 1, 34),
        ("erratum-not-found", 1, 34),
    ]


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_printouts_and_errata_in_any_encoding(diff, save):
    Path("errata").write_bytes(save(ERRATA.read_text("utf-8")))
    found = diff(save(SCAN.read_text("utf-8")), "--errata", "errata")
    assert (found["identical"], found["differences"]) == (437, [])


def test_errata_may_give_l_and_m_alone(cli, diff):
    Path("errata").write_text("l;m\n" + "".join(f"{case};{row}\n" for case, row in SLIPS), "utf-8")
    assert diff(SCAN.read_text("utf-8"), "--errata", "errata")["differences"] == []
    Path("errata").write_text("L,M\n1,x\n", "utf-8")
    assert "errata: line 2" in cli("diff", "a", "a", "--errata", "errata").err


def test_errata_as_a_spreadsheet_saves_them(cli, diff):
    rows = "".join(f'{case:.1e};{row},0;"seen,\ntwice"\n' for case, row in SLIPS)
    Path("errata").write_text(f"sep=;\nSlips of 1966;;\nL;M;evidence\n{rows}", "utf-8")
    assert diff(SCAN.read_text("utf-8"), "--errata", "errata")["differences"] == []
    Path("errata").write_text('L,M,evidence\n1,34,"left open\n1,44,order\n', "utf-8")
    assert "close each quote" in cli("diff", "a", "a", "--errata", "errata").err


def test_a_file_with_no_records_is_named(cli):
    Path("deck").write_text("no records here\n", "utf-8")
    ran = cli("diff", "deck", "-", stdin=THREE_UNITS_CARDS)
    assert ran.status == 1 and "deck has no records" in ran.err


@pytest.mark.parametrize("form", ["cards", "table", "csv", "json"])
@pytest.mark.parametrize("options", [[], ["--every-step"], ["--arithmetic", "double"]])
def test_each_of_our_formats_reads_back(cli, diff, form, options):
    stack = THREE_UNITS + (THREE_UNITS if "--every-step" in options else TABLE_6_9) + THREE_UNITS
    cards = cli("run", "-", *options, stdin=stack).out
    found = diff(cli("run", "-", *options, "--format", form, stdin=stack).out, a=cards)
    assert found["records"] == found["identical"] == cards.count("\n")


def spelt(header, line):
    return header + "".join(line(*row[:3], float(row[3]), float(row[4])) + "\n" for row in ROWS)


OTHER_FORMS = {
    "leading zero": TABLE_6_9_CARDS.replace(" .", "0."),
    "blank for plus": TABLE_6_9_CARDS.replace("E+", "E "),
    "d exponent, lower case": TABLE_6_9_CARDS.replace("E", "D").lower(),
    "sequence numbers": "".join(f"{card.rstrip():72}{n:08d}\n" for n, card in enumerate(CARDS)),
    "page headings": "".join(
        "\fTABLE 6-9 (CONTD.)   PAGE 3\n\n - 71 -\n" * (n % 50 == 0) + card
        for n, card in enumerate(CARDS)
    ),
    "plain decimals": spelt("", lambda _l, _k, m, co, cp: f"{m} {co} {cp:.30f}"),
    "values alone": spelt("", lambda _l, _k, _m, co, cp: f"{co:g}\t{cp:.7e}"),
    "no header": spelt("", lambda *row: ",".join(map(str, row))),
    "other csv": spelt(
        ',"Cumulative Probability","Outage (MW)",case,exact\n',
        lambda case, _k, m, co, cp: f'{m},"{cp!r}",{co},{case}.0,0.5',
    ),
    "semicolons": spelt("L;K;M;CO;CP\n", lambda *row: ";".join(map(str, row)).replace(".", ",")),
    "shuffled cards": "".join(random.Random(1).sample(CARDS, len(CARDS))),
}


@pytest.mark.parametrize("text", OTHER_FORMS.values(), ids=OTHER_FORMS)
def test_equal_values_in_another_spelling_are_equal(diff, text):
    found = diff(text)
    assert (found["identical"], found["differences"]) == (468, [])


@pytest.mark.parametrize("seed", range(5))
def test_pages_shuffled_across_cases(diff, seed):
    pages = re.split(
        r"\n\n+", SCAN.read_text("utf-8").strip().replace("I= 4 K= 10\n\n", "I= 4 K= 10\n")
    )
    random.Random(seed).shuffle(pages)
    found = diff("\n\n".join(pages))
    assert {(d["L"], d["M"]) for d in found["differences"]} == SLIPS


def test_swapped_case_labels_are_not_forgiven(cli, diff):
    table = cli("run", "-", "--format", "table", stdin=TABLE_6_9).out
    swapped = table.replace("L= 2", "L= X").replace("L= 3", "L= 2").replace("L= X", "L= 3")
    assert diff(swapped)["identical"] == 2 * 117 + 2


def test_one_lost_or_added_record_is_one_difference(diff):
    assert listed(diff("".join(CARDS[:9] + CARDS[10:]))) == [("missing", 1, 10)]
    assert listed(diff("".join(CARDS[:10] + CARDS[9:]))) == [("extra", 1, 10)]
    unnumbered = OTHER_FORMS["values alone"].splitlines(keepends=True)
    assert listed(diff("".join(unnumbered[:9] + unnumbered[10:]))) == [("missing", 1, 10)]
    renumbered = "".join(f"{m} {r[3]} {r[4]}\n" for m, r in enumerate(ROWS[:9] + ROWS[10:117], 1))
    assert listed(diff(renumbered, a="".join(CARDS[:117]))) == [("missing", 1, 10)]
    assert listed(diff("".join(CARDS[:117]), a=renumbered)) == [("extra", 1, 10)]


def test_a_lost_line_does_not_hide_a_misprinted_row_number(diff):
    scan = re.sub(r"M=50\t.*\n", "", SCAN.read_text("utf-8"), count=1)
    assert listed(diff(scan, "--errata", ERRATA)) == [("missing", 1, 50)]


def test_a_wrong_label_or_a_letter_for_a_digit_is_one_difference(diff):
    for old, new, field in (
        ("L= 1", "L= 7", "L"),
        ("K=10", "K=16", "K"),
        (".16658572", ".1665X572", "CP"),
    ):
        found = diff("".join([*CARDS[:2], CARDS[2].replace(old, new), *CARDS[3:]]))
        assert [[f["field"] for f in d["fields"]] for d in found["differences"]] == [[field]]


def test_digits(cli, diff):
    doubles = cli("run", "-", "--arithmetic", "double", stdin=TABLE_6_9).out
    assert diff(doubles)["identical"] < 100
    assert diff(doubles, "--digits", 5)["differences"] == []
    fifth_digit = TABLE_6_9_CARDS.replace(".19926862E+00", ".19927862E+00")
    assert [len(diff(fifth_digit, "--digits", n)["differences"]) for n in (4, 5)] == [0, 1]


def test_files_with_no_records(cli, diff):
    Path("words").write_text("no table here\n", "utf-8")
    ran = cli("diff", "words", "words")
    assert ran.status == 2 and "neither" in ran.err
    assert {kind for kind, *_ in listed(diff("", a=THREE_UNITS_CARDS))} == {"missing"}


@settings(max_examples=200)
@given(
    st.sampled_from(["printout.cards", "printout.csv", "printout.json.txt", "printout.table"]),
    st.integers(0, 550),
    st.integers(0, 80),
    st.text(' \n\t.,;=-+"?09ELKMCOP[{}]<>&', max_size=12),
)
def test_no_printout_gives_a_traceback(name, start, length, noise):
    text = (DATA / "release-1.0" / name).read_text("utf-8")
    spoilt = text[:start] + noise + text[start + length :]
    try:
        assert reserve1620.diff(THREE_UNITS_CARDS, spoilt, digits=3).compared >= 8
    except reserve1620.InputError as error:
        assert "JSON" in error.problem
    assert reserve1620.diff(THREE_UNITS_CARDS, spoilt, listing=True).compared >= 40


def test_equal_neighbours_do_not_break_the_order(diff):
    (found,) = diff(THREE_UNITS_CARDS.replace(".20392000", ".39600000"), a=THREE_UNITS_CARDS)[
        "differences"
    ]
    assert (found["M"], found["breaks_order"]) == (4, False)


def test_an_erratum_for_one_field_does_not_excuse_the_other(diff):
    Path("errata").write_text("L,M,field\n1,2,CP\n", "utf-8")
    one = THREE_UNITS_CARDS.replace(".58808", ".58809")
    assert diff(one, "--errata", "errata", a=THREE_UNITS_CARDS)["differences"] == []
    both = one.replace(".10000000E+02", ".11000000E+02")
    assert listed(diff(both, "--errata", "errata", a=THREE_UNITS_CARDS)) == [("changed", 1, 2)]


def test_an_erratum_holds_only_for_its_own_k(diff):
    slipped = THREE_UNITS_CARDS.replace(".58808", ".58809")
    for unit, left in ((2, []), (1, [("changed", 1, 2), ("erratum-not-found", 1, 2)])):
        Path("errata").write_text(f"L,K,M\n1,{unit},2\n", "utf-8")
        assert listed(diff(slipped, "--errata", "errata", a=THREE_UNITS_CARDS)) == left


@pytest.mark.parametrize(("level", "breaks"), [(".11", True), (".16", False), (".23", True)])
def test_a_level_breaks_the_order_if_it_falls(diff, level, breaks):
    slipped = THREE_UNITS_CARDS.replace(".15000000E+02", f"{level}000000E+02")
    (found,) = diff(slipped, a=THREE_UNITS_CARDS)["differences"]
    assert (found["M"], found["fields"][0]["b_breaks_order"]) == (4, breaks)


def test_a_row_that_is_wrong_in_both_values_is_changed_where_it_stands(diff):
    rows = OTHER_FORMS["values alone"].splitlines(keepends=True)
    rows[9] = "-77777777777\t7.7777777e+22\n"
    del rows[2]  # Counting rows now leads to the wrong one, and only the neighbours show which.
    assert listed(diff("".join(rows))) == [("missing", 1, 3), ("changed", 1, 10)]


def test_a_line_of_bare_numbers_beside_the_table_is_never_skipped():
    records = reserve1620.run_deck(THREE_UNITS)
    table = "".join(f"{r.M} {r.CO:f} {r.CP:f}\n" for r in records)
    assert reserve1620.diff(records, table).agrees
    assert not reserve1620.diff(records, table + "9 11.5\n").agrees
    assert not reserve1620.diff(THREE_UNITS, THREE_UNITS.replace("15.", "16.")).agrees


@pytest.mark.parametrize("command", [["diff", SCAN], ["recover"]], ids=lambda words: words[0])
def test_a_deck_is_not_taken_for_a_printout(cli, command):
    ran = cli(*command, "-", stdin=THREE_UNITS)
    assert ran.status == 2 and "this is a deck, not a printout" in ran.err
