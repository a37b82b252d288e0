"""Printouts as OCR, other programs and students leave them."""

import json
import random
import re
from pathlib import Path

import pytest
from helpers import DATA, TABLE_6_9_CARDS, THREE_UNITS_CARDS, ibm

from reserve1620.comparison.layout.columns import KnownRows
from reserve1620.comparison.layout.printout import Printout
from reserve1620.comparison.source import Side

CASES, OCR = DATA / "scans" / "cases", DATA / "scans" / "ocr"
HAND, SEVEN = CASES / "hand.cards", OCR / "seven.cards"
PLANTED = {
    (s["L"], s["M"]): s["printed"]
    for s in json.loads((OCR / "seven.planted.json").read_text("utf-8"))
}


def read_alone(path):
    source = Side(path.name, path.read_text("utf-8"))
    return Printout(source, source.scanned(), KnownRows()).records


@pytest.fixture
def diff(cli):
    def run(a, b, *options):
        for name, side in (("a", a), ("b", b)):
            Path(name).write_bytes(side.read_bytes() if isinstance(side, Path) else side.encode())
        ran = cli("diff", "a", "b", "--format", "json", *options)
        found = json.loads(ran.out)
        assert ran.status == bool(found["differences"])
        return found | {"notes": ran.err}

    return run


def rows(items):
    return [(item["kind"], item["M"]) for item in items]


AGREEING = "carriage-control.txt columns-apart.txt commercial-026.txt excel-labels.csv two-up.txt"
AGREEING += " label-extra-letter.txt table.html table.tex table.xlsx three-columns.txt"


@pytest.mark.parametrize("name", AGREEING.split())
def test_other_shapes_of_the_same_table(diff, name):
    for found in (diff(HAND, CASES / name), diff(CASES / name, HAND)):
        assert (found["records"], found["differences"]) == (8, [])
        assert "order" not in found["notes"]
    if not name.endswith("xlsx"):
        alone = read_alone(CASES / name)
        assert [int(record.level.number) for record in alone] == [0, 10, 12, 15, 22, 25, 27, 37]


def test_a_garbled_label_hides_no_record(diff):
    pair = diff(CASES / "both-skip-a.txt", CASES / "both-skip-b.txt")
    assert rows(pair["differences"]) == [("changed", 2)]
    assert rows(diff(HAND, CASES / "extra-skipped.txt")["differences"]) == [("extra", 9)]


def test_lookalikes_are_counted_apart_and_shown_as_printed(cli, diff):
    found = diff(HAND, CASES / "point-as-dash.txt")
    assert [item["M"] for item in found["lookalikes"]] == [2, 3, 4] and found["identical"] == 4
    ((field,),) = (item["fields"] for item in found["differences"])
    assert (field["b"], field["b_text"]) == (".11940000E-02", "-11940000E-02")
    assert "B  -11940000E-02\n" + " " * 27 + "^\n" in cli("diff", "a", "b").out
    assert len(diff(HAND, CASES / "point-as-dash.txt", "--strict")["differences"]) == 4
    found = diff(HAND, CASES / "lookalikes.txt")
    assert (rows(found["differences"]), len(found["lookalikes"])) == ([("changed", 6)], 5)
    assert diff(HAND, CASES / "split-number.txt")["differences"] == []


@pytest.mark.parametrize(
    "start", ["-.", "-,", "-·", "-•", "-:", "—.", "—,", "-O.", "-o,", "- .", " —  .", " - 0,"]
)
def test_a_minus_counts_whatever_stands_for_the_point(diff, start):
    negative = THREE_UNITS_CARDS.replace(" .58808", f"{start}58808")
    (slip,) = diff(HAND, negative)["differences"]
    assert (slip["M"], slip["fields"][0]["b"]) == (2, "-.58808000E-01")


def test_a_dash_apart_is_a_minus_unless_most_rows_have_one(diff):
    pairs = re.findall(r"CO= *(\S+) +CP= *(\S+)", THREE_UNITS_CARDS)
    plain = "".join(f"{float(level)} {float(chance):.8f}\n" for level, chance in pairs)
    assert diff(HAND, plain.replace(" ", " - "))["identical"] == 8
    negative = plain.replace(" 0.058808", " - 0.058808")
    assert rows(diff(HAND, negative)["differences"]) == [("changed", 2)]


@pytest.mark.parametrize("start", ["-", "—", "--", ".-", ","])
def test_a_dash_with_no_point_after_it_is_the_point(diff, start):
    found = diff(HAND, THREE_UNITS_CARDS.replace(" .58808", f" {start}58808"))
    assert (found["differences"], len(found["lookalikes"])) == ([], 1)


def test_a_lookalike_in_the_errata_is_known(diff):
    Path("errata").write_text(
        "L,M,field,printed\n1,3,CP,-39600000E-01\n1,5,CP,.11940000E-02\n", "utf-8"
    )
    found = diff(HAND, CASES / "point-as-dash.txt", "--errata", "errata")
    assert [len(found[key]) for key in ("known", "lookalikes", "differences")] == [2, 2, 0]


def test_what_cannot_be_read_comes_after_the_real_slips(diff):
    spoilt = THREE_UNITS_CARDS.replace(".58808", ".5S808").replace(".792000", ".793OOO")
    found = diff(HAND, spoilt)["differences"]
    assert [(item["M"], item["unreadable"]) for item in found] == [(6, False), (2, True)]


@pytest.mark.parametrize(
    ("name", "named"), [("swapped-rows", "M=4, L=1 M=3"), ("unreadable-m", "M=3")]
)
def test_a_note_names_the_rows(diff, name, named):
    found = diff(HAND, CASES / f"{name}.txt")
    assert found["identical"] == 8 and named in found["notes"]


def test_missing_rows_take_one_line(cli):
    assert (
        "\nL= 1 K= 2 M=  5 to 8  missing from B: 4 rows\n8 rec"
        in cli("diff", HAND, CASES / "first-page.txt").out
    )


def test_as_printed(diff):
    assert "try --as-printed" in diff(HAND, CASES / "four-decimals.txt")["notes"]
    assert diff(HAND, CASES / "four-decimals.txt", "--as-printed")["identical"] == 8
    typed = "0 1\n10 {}\n12 .0396\n15 .0203\n22 1.18e-3\n25 0.08%\n27 .0004\n37 8E-6\n"
    for value, agrees in (("5.88E-02", 8), (".059", 8), (".058", 8), (".0589", 7), (".0587", 7)):
        assert diff(HAND, typed.format(value), "--as-printed")["identical"] == agrees


def shapes(cards):
    """The same records in layouts that no sample file has."""
    table = [re.findall(r"= *(\S+)", card) for card in cards.splitlines()]
    plain = [(*row[:3], f"{float(row[3]):g}", f"{float(row[4]):.8g}") for row in table]
    pages = [table[start : start + 50] for start in range(0, len(table), 50)]
    random.Random(2).shuffle(shuffled := pages.copy())

    def lines(template, source=table):
        return "".join(template.format(*row) for row in source)

    half = (len(plain) + 1) // 2
    return {
        "one cell a line": lines("{0}\n{1}\n{2}\n{3}\n{4}\n"),
        "labelled cells": lines("L= {0}\nK= {1}\nM= {2}\nCO=\n{3}\nCP=\n{4}\n"),
        "plain cells": lines("{3}\n{4}\n", plain),
        "columns, shuffled": "\f".join(
            lines("{3}\n", p) + "\n" + lines("{4}\n", p) for p in shuffled
        ),
        "probabilities first": "\f".join(lines("{4}\n", p) + lines("{3}\n", p) for p in pages),
        "plain columns": "MW\n" + lines("{3}\n", plain) + "Chance\n" + lines("{4}\n", plain),
        "plain, side by side": "".join(
            " ".join(value for row in plain[n::half] for value in row[3:]) + "\n"
            for n in range(half)
        ),
        "markdown": "| Cumulative | Outage (MW) |\n|---|---|\n" + lines("| {4} | {3} |\n", plain),
        "single blanks": "State Capacity out Capacity in Cumulative probability Probability\n"
        + lines("{2} {3} 99 {4} .5\n", plain),
        "two heading lines": "Capacity  Individual  Cumulative\nout  probability  probability\n"
        + lines("{3}  0.25  {4}\n", plain),
        "html, a cell a line": "<table>\n<tr><th>CO</th><th>CP</th></tr>"
        + lines("<tr>\n<td>{3}</td>\n<td class='p'>{4}</td>\n</tr>\n", plain),
        "latex": "\\begin{tabular}{|r|l|}\n"
        + re.sub(r"e(-\d+)", r"\\times10^{\1}", lines("{3} & ${4}$ \\\\ \\hline\n", plain)),
        "carriage control": "".join(
            f"{'1' if n % 50 == 0 else ' '}  {r[3]} {r[4]}\n" for n, r in enumerate(table)
        ),
    }


# Only these layouts change when a table has several pages and cases.
PAGED = ["columns, shuffled", "probabilities first", "plain, side by side", "carriage control"]


@pytest.mark.parametrize(
    ("deck", "shape"),
    [
        *(("fractional", shape) for shape in shapes(THREE_UNITS_CARDS)),
        *(("table-6-9", shape) for shape in PAGED),
    ],
)
def test_any_layout_agrees_and_one_slip_in_it_is_found(diff, deck, shape):
    cards = ibm(deck)[1]
    found = diff(cards, shapes(cards)[shape])
    assert (found["identical"], found["differences"]) == (cards.count("\n"), [])
    lines = cards.splitlines(keepends=True)
    lines[-3] = lines[-3][:60] + str(9 - int(lines[-3][60])) + lines[-3][61:]
    (slip,) = diff(cards, shapes("".join(lines))[shape])["differences"]
    assert (slip["kind"], slip["L"], slip["M"]) == (
        "changed",
        int(lines[-3][2:4]),
        int(lines[-3][20:23]),
    )


def test_a_value_lost_from_a_column_upsets_no_other_row(diff):
    columns = shapes(TABLE_6_9_CARDS)["columns, shuffled"].replace(".16658572E+00\n", "")
    (lost,) = diff(TABLE_6_9_CARDS, columns)["differences"]
    assert (lost["L"], lost["M"], lost["unreadable"]) == (1, 3, True)


@pytest.mark.parametrize(
    "line",
    [
        "40 .000001",
        "M= 9 4O.x ???",
        "CO= 40 CP= 0",
        ".10000000E-05",
        "xq .40000000E+02 .1000000E-05",
    ],
)
def test_what_looks_like_a_record_is_never_passed_over(diff, line):
    assert [item["kind"] for item in diff(HAND, THREE_UNITS_CARDS + line)["differences"]] == [
        "extra"
    ]


def planted_and_false(found):
    slips = {(item["L"], item["M"]): item for item in found["differences"]}
    seen = [
        place
        for place, printed in PLANTED.items()
        if place in slips and any(printed in (f["a"], f["b"]) for f in slips[place]["fields"])
    ]
    return len(seen), len(found["differences"]) - len(seen)


@pytest.mark.parametrize("scan", sorted(OCR.glob("*.txt")), ids=lambda scan: scan.stem)
def test_ocr_gives_every_planted_slip_and_few_false_ones(diff, scan):
    for found in (diff(SEVEN, scan), diff(scan, SEVEN)):
        planted, false = planted_and_false(found)
        assert (found["records"], planted) == (128, 10) and false <= 13
    text = " ".join(scan.read_text("utf-8").split())
    for item in diff(SEVEN, scan)["differences"]:
        assert all(" ".join(field["b_text"].split()) in text for field in item["fields"])


def test_both_sides_may_be_scans(diff):
    found = diff(
        OCR / "seven.table.courier.twoup.psm3.txt", OCR / "seven.table.courier.blur.psm6.txt"
    )
    assert found["records"] == 128 and len(found["differences"]) <= 1


def test_a_scan_gives_its_rows_alone():
    records = read_alone(OCR / "seven.table.courier.twoup.psm3.txt")
    assert [(r.case, r.row) for r in records] == [(c, m) for c in (1, 2) for m in range(1, 65)]
