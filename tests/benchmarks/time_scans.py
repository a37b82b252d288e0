"""How well, and how quickly, worn pages are read: the figures of docs/scans.md."""

import re
import sys
from functools import partial
from pathlib import Path

from timing import best_of, report

sys.path.append(str(Path(__file__).parents[1]))

from comparison.scans.drawn import WEAR, draw, saved, with_slips
from helpers import TABLE_6_9_CARDS

from reserve1620.comparison.diff import diff
from reserve1620.comparison.matching.compare_records import compare_records
from reserve1620.comparison.precision import Precision
from reserve1620.comparison.reread import best_reading
from reserve1620.comparison.scans import tesseract
from reserve1620.comparison.source import Side, open_sources
from reserve1620.errors import ignore

ROWS, SLIPS, WRONG_SIGNS = 50, 10, 3


def made_page(number, wear):
    """Some cards of Table 6-9, the rows in which the page has a slip, and the page."""
    cards = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[number * ROWS :][:ROWS])
    printed, rows = with_slips(cards, SLIPS, seed=number)
    lines, sound = printed.splitlines(keepends=True), cards.splitlines(keepends=True)
    for row in [row for row in rows if "E+00" not in sound[row]][:WRONG_SIGNS]:
        start, sign, power = re.split(r"([-+])(?=\d\d$)", sound[row])
        lines[row] = start + "-+"[sign == "-"] + power
    return cards, {row + 1 for row in rows}, saved([draw("".join(lines), wear, seed=number)])


def score(comparison, slips):
    """How many slips it reports, and how many other differences."""
    found = slips & {difference.a_line for difference in comparison.differences}
    return len(found), len(comparison.differences) - len(found)


def print_accuracy():
    print("| page | slips found | false differences: tesseract alone | with both readings |")
    for number, (name, wear) in enumerate(WEAR.items()):
        cards, slips, page = made_page(number, wear)
        (lines,) = tesseract.read(page)
        _, alone = score(diff(cards, "".join(f"{line.text}\n" for line in lines)), slips)
        found, false = score(diff(cards, page), slips)
        print(f"| {name} | {found} of {SLIPS} | {alone} | {false} |", flush=True)


def measure():
    cards, _, page = made_page(0, WEAR["uneven line"])
    (scan,) = open_sources({"page": page}, [], None, ignore)
    sides, match = (Side("cards", cards), scan), partial(compare_records, Precision())
    times = best_of(2, lambda: best_reading(*sides, match), lambda: tesseract.read(page))
    report("the second reading of a page / tesseract's reading", *times, "at most 1")


if __name__ == "__main__":
    print_accuracy()
