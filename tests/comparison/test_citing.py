"""Errata that the comparison writes, and reports that say how they were made."""

import csv
import hashlib
import json
import pickle
from pathlib import Path

import pytest
from comparison.scans.drawn import Wear, draw, lines_read_as, saved
from helpers import DATA, TABLE_6_9_CARDS, THREE_UNITS_CARDS

import reserve1620
from reserve1620.comparison.scans import tesseract

RIGHT = (DATA / "tables" / "textbook.txt").read_text("utf-8")
COMMANDS = {
    "records": (["diff", "right.cards", "print"], THREE_UNITS_CARDS, (".58808000", ".39600000")),
    "listing": (["diff", "right.txt", "print", "--listing"], RIGHT, ("0.069312", "0.010780")),
    "verify": (
        ["verify", "print", "--units", "2x30@5%,1x45@8%,1x20@4%"],
        RIGHT,
        ("0.069312", "0.010780"),
    ),
}


def marked(path, *causes):
    rows = list(
        csv.reader(line for line in Path(path).read_text("utf-8").splitlines() if line[0] != "#")
    )
    for row, cause in zip(rows[1:], causes, strict=False):
        row[-1] = cause
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.mark.parametrize(("command", "right", "values"), COMMANDS.values(), ids=COMMANDS)
def test_write_mark_and_rerun(cli, command, right, values):
    def rerun(text, *options):
        Path("print").write_text(text, "utf-8")
        return cli(*command, *options)

    Path("right.cards").write_text(THREE_UNITS_CARDS, "utf-8")
    Path("right.txt").write_text(RIGHT, "utf-8")
    slip, misread = ((value, value[:3] + "7" + value[4:]) for value in values)
    both = right.replace(*slip).replace(*misread)
    assert rerun(both, "--write-errata", "e.csv").status == 1
    unmarked = rerun(both, "--errata", "e.csv")
    assert unmarked.status == 0 and "2 differences not marked" in unmarked.out
    marked("e.csv", "slip", "Misreading")
    ran = rerun(both, "--errata", "e.csv", "--write-errata", "again.csv")
    assert ran.status == 0 and "1 known slip, 1 known misreading, 0 other differences" in ran.out
    assert rerun(both, "--errata", "again.csv").out == ran.out
    assert rerun(right.replace(*slip), "--errata", "e.csv").status == 0
    assert rerun(right.replace(*misread), "--errata", "e.csv").status == 1
    assert rerun(both.replace(slip[1], slip[1][:-2] + "99"), "--errata", "e.csv").status == 1
    before = Path("e.csv").read_bytes()
    assert (
        rerun(both, "--write-errata", "e.csv").status == 2 and Path("e.csv").read_bytes() == before
    )

    lines = right.splitlines(keepends=True)
    torn = "".join([*lines[:2], *lines[3:6], *lines[5:]]).replace(values[0], "")
    assert rerun(torn, "--write-errata", "torn.csv").status == 1
    assert rerun(torn, "--errata", "torn.csv").status == 0
    assert rerun(right, "--errata", "torn.csv").status == 1


def test_a_report_says_how_it_was_made_and_is_the_same_each_time(cli):
    Path("a").write_text(THREE_UNITS_CARDS, "utf-8")
    Path("b").write_text("Table 3\n0 1\n10 .0598\n12 .0396\n", "utf-16")
    options = "diff", "a", "b", "--within", "2%", "--a-lines", "1-3", "--strict"
    assert cli(*options).out.splitlines()[0] == "compared with --within 2% --a-lines 1-3"
    digest = hashlib.sha256(Path("b").read_bytes()).hexdigest()
    report = json.loads(cli(*options, "--format", "json").out)
    assert report["version"] == reserve1620.__version__
    assert report["options"] == {"within": "2%", "strict": True, "a_lines": "1-3"}
    assert report["files"][1] == {"role": "b", "name": "b", "sha256": digest}
    assert report["notes"] == ["b: line 1 is no record, skipped: Table 3"]
    html = cli(*options, "--format", "html").out
    for said in (digest, report["version"], "--within 2%", "Table 3", "3 (not compared)"):
        assert said in html
    assert html == cli(*options, "--format", "html").out


def test_a_comparison_keeps_its_origin_when_pickled():
    comparison = reserve1620.verify(RIGHT, "2x30@5%,1x45@8%,1x20@4%", within=0.01)
    assert pickle.loads(pickle.dumps(comparison)).html() == comparison.html()


def test_every_format_gives_the_page_and_the_line_within_it(monkeypatch):
    lines, wear = TABLE_6_9_CARDS.splitlines(keepends=True), Wear(size=24)
    pages = "".join(lines[:6]), "".join(lines[6:12]).replace("M=  9", "M= 99")
    readings = iter([lines_read_as(page, page, wear)] for page in pages)
    monkeypatch.setattr("reserve1620.comparison.scans.pages._has_pillow", lambda _: False)
    monkeypatch.setattr(tesseract, "read", lambda _: [page for (page,) in readings])
    found = reserve1620.diff("".join(lines[:12]), saved([draw(p, wear) for p in pages], "TIFF"))
    (item,) = json.loads(found.json())["differences"]
    assert (item["b_line"], item["b_page"], item["b_page_line"]) == (9, 2, 3)
    assert "page 2, line 3" in str(found) and "<b>B</b> page 2, line 3" in found.html()
    assert found.errata().splitlines()[1].endswith(",2,3,")
