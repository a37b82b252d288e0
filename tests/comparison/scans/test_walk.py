"""The commands of docs/citing.md, from a scan to a report."""

import re
import shutil
from functools import cache
from pathlib import Path

import pytest
from helpers import DECKS, ROOT

from reserve1620.comparison.scans import tesseract


@pytest.mark.usefixtures("real_tesseract")
def test_the_walk_in_the_manual(cli, monkeypatch):
    monkeypatch.setattr(tesseract, "read", cache(tesseract.read))  # Three commands read one page.
    shutil.copytree(DECKS, "decks")
    Path("docs").mkdir()
    shutil.copy(ROOT / "docs" / "worn-page.png", "docs")
    manual = (ROOT / "docs" / "citing.md").read_text("utf-8")
    (errata,) = re.findall(r"(?s)```csv\n(.*?)```", manual)
    # How many values need a second reading depends on the version of tesseract.
    counts = re.compile(r"\d+ identical, \d+ look-alikes?")
    for command, shown in re.findall(r"(?m)^\$ reserve1620 (.*)\n((?:(?!\$ |```).*\n)*)", manual):
        ran = cli(*command.split())
        parts = map(re.escape, counts.sub("", shown).split("...\n"))
        assert re.fullmatch(r"(?:.*\n)*".join(parts), counts.sub("", ran.out)), ran.out
        assert ran.status == ("--write-errata" in command)
        if ran.status:
            unmarked = re.sub(r"(?m),(slip|misreading)$", ",", errata)
            assert Path("errata.csv").read_text("utf-8").startswith(unmarked)
            Path("errata.csv").write_text(errata, "utf-8")
    assert "<img" in Path("report.html").read_text("utf-8")
