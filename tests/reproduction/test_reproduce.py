import shutil

import pytest
from helpers import GOLDEN

from reserve1620 import shipped

NAMES = """
    table-6-9 hand-example table-2-2 table-2-5 table-2-6 hicks hicks-months lyman strandrud
    two-units shared-transformers table-3-1 table-3-6 plant-risk confidence-limits spinning-reserve
    supply-continuity two-lines three-lines line-capability composite kerala-rates kerala-lolp
    wapda-firm wapda-outages wapda-reserve wapda-frequency wapda-logs rts-79
""".split()  # noqa: SIM905


def test_every_published_table_is_met(cli):
    ran = cli("reproduce", "--all")
    assert ran.status == 0
    assert [line.split()[:2] for line in ran.out.splitlines()] == [[name, "ok"] for name in NAMES]
    marked = [line.split()[0] for line in ran.out.splitlines() if "mostly errata" in line]
    assert marked == ["lyman", "strandrud"]


@pytest.mark.parametrize("name", ["table-6-9", "hand-example"])
def test_the_1966_reports_fit_one_screen(cli, name):
    lines = cli("reproduce", name).out.splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 80


def test_a_report_shows_printed_beside_computed(cli, golden):
    golden("reproduce-table-2-2.txt", cli("reproduce", "table-2-2").out)


@pytest.mark.parametrize(
    ("name", "file", "old", "new"),
    [
        ("table-6-9", "table-6-9.txt", ".19926862E+00", ".19926863E+00"),
        ("table-6-9", "table-6-9.txt", ".31147585E-03", ".39147585E-03"),
        ("hand-example", "hand-example.txt", "0.0396", "0.0397"),
        ("table-2-2", "table-2-2.toml", "0.1144324472", "0.1146324472"),
        ("table-2-2", "table-2-2.toml", "0.0001300728", "0.0000015312"),
        ("table-2-2", "table-2-2.toml", "1.5312e-06", "1.5313e-06"),
        ("table-2-2", "table-2-2.toml", "115 cumulative", "116 cumulative"),
        ("spinning-reserve", "spinning-reserve.toml", "522", "523"),
        ("plant-risk", "plant-risk.toml", "160   1e-6", "160   2e-6"),
        ("wapda-outages", "wapda-outages.toml", "0.985014000", "0.987014000"),
        ("wapda-firm", "wapda-firm.toml", "534", "535"),
    ],
)
def test_an_unlisted_difference_or_a_stale_erratum_fails(
    cli, monkeypatch, tmp_path, name, file, old, new
):
    published = shutil.copytree(GOLDEN / "published", tmp_path / "published")
    text = (published / file).read_text("utf-8")
    (published / file).write_text(text.replace(old, new), "utf-8")
    monkeypatch.setattr(shipped, "PUBLISHED", published)
    assert cli("reproduce", name).status == 1
