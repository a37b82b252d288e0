"""The examples of docs/scans.md and docs/citing.md. To draw their pictures again, run this:

PYTHONPATH=tests python tests/comparison/scans/test_manual.py
"""

import re
import shutil
from pathlib import Path

import pytest
from browser import chromium
from comparison.scans.drawn import Wear, blotted, draw, with_slips
from helpers import DECKS, ROOT, TABLE_6_9_CARDS

import reserve1620
from reserve1620.comparison import reread, source
from reserve1620.comparison.source import NamedFile

DOCS = ROOT / "docs"
# How many values need a second reading depends on the version of tesseract.
COUNTS = re.compile(r"\d+ identical, \d+ look-alikes?")


def only_once(function):
    """The function, but giving its first result again."""
    results = []

    def remembered(*arguments):
        results[:] = results or [function(*arguments)]
        return results[0]

    return remembered


def commands_of(name):
    """Each command of a page of the manual, and a pattern for what it prints."""
    manual = (DOCS / name).read_text("utf-8")
    for command, shown in re.findall(r"(?m)^\$ reserve1620 (.*)\n((?:(?!\$ |```).*\n)*)", manual):
        yield command, r"(?:.*\n)*".join(map(re.escape, COUNTS.sub("", shown).split("...\n")))


@pytest.mark.usefixtures("real_tesseract")
def test_the_commands_print_what_is_shown(cli, monkeypatch):
    # Five commands read one page.
    monkeypatch.setattr(source, "read_pages", only_once(source.read_pages))
    monkeypatch.setattr(reread, "read_again", only_once(reread.read_again))
    shutil.copytree(DECKS, "decks")
    Path("docs").mkdir()
    shutil.copy(DOCS / "worn-page.png", "docs")
    (errata,) = re.findall(r"(?s)```csv\n(.*?)```", (DOCS / "citing.md").read_text("utf-8"))
    for command, shown in (*commands_of("scans.md"), *commands_of("citing.md")):
        ran = cli(*command.split())
        assert re.fullmatch(shown, COUNTS.sub("", ran.out)), ran.out
        assert ran.status == (command.startswith("diff") and " --errata" not in command)
        if "--write-errata" in command:
            unmarked = re.sub(r"(?m),(slip|misreading)$", ",", errata)
            assert Path("errata.csv").read_text("utf-8").startswith(unmarked)
            Path("errata.csv").write_text(errata, "utf-8")
        if "report.html" in command:
            assert "<img" in Path("report.html").read_text("utf-8")
            Path("report.html").unlink()


def draw_the_pictures():
    cards = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[:20])
    wear = Wear(size=28, jitter=0.045, ink=0.7, patchy=0.5, grain=0, bars=True)
    page = blotted(draw(with_slips(cards, 3)[0], wear), wear, row=16, column=61)
    page.quantize(16).save(DOCS / "worn-page.png", optimize=True)
    scan = NamedFile((DOCS / "worn-page.png").read_bytes(), "docs/worn-page.png")
    with chromium() as browser:
        tab = browser.new_page(viewport={"width": 1000, "height": 100})
        computed = NamedFile(TABLE_6_9_CARDS, "computed.cards")
        tab.set_content(reserve1620.diff(computed, scan, a_lines="1-20").html())
        tab.screenshot(path=DOCS / "report.png", full_page=True)


if __name__ == "__main__":
    draw_the_pictures()
