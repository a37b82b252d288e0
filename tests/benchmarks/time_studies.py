"""Each study, against a RISK study of the same fleet."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import COMMAND, RTS, RTS_LOADS, best_of, card, load_cards, process, report, typical

from reserve1620 import run_studies


def measure():
    each_study()
    hourly_ties()
    plots()


def each_study():
    for copies in (1, 10):
        units = "".join(
            card("UNIT", f"{name}-{copy}", *rest) for copy in range(copies) for name, *rest in RTS
        )
        hourly = load_cards(RTS_LOADS * copies)
        line = card("LOAD-LINE", 2850 * copies, 965 * copies)
        tie = card("TIE", 500 * copies, 0.01)
        spinning = card("DELAY", 4) + card("FORECAST", 1, 49, 6) + card("TARGET", 1e-4)
        for kind, cards, load in (
            ("FREQUENCY", units + card("LOAD", 2850 * copies), line),
            ("SHORTCUT", units, line),
            ("TIE", tie + as_areas([units + line] * 2), line),
            ("DEFICIT", units + line, line),
            ("FIRM", units, line),
            ("SPINNING", units + spinning, line),
            ("DEFICIT", units + hourly, hourly),
            ("TIE", tie + as_areas([units + hourly] * 2), hourly),
        ):
            decks = card("STUDY", kind) + cards, card("STUDY", "RISK") + units + load
            times = best_of(7, *(lambda deck=deck: run_studies(deck) for deck in decks))
            what = f"{kind} / RISK, {copies} x RTS, {'hourly' if load is hourly else 'load line'}"
            report(what, *times, "at most 10")


def as_areas(areas, tie=""):
    """With `tie`, that card follows each area but the first."""
    return "".join(
        card("AREA", f"A{place}") + cards + (tie if place else "")
        for place, cards in enumerate(areas)
    )


def random_area(seed, units, largest, places):
    """A fleet whose sizes have so many decimal places, and a year of loads with one."""
    random = np.random.default_rng(seed)
    sizes = random.uniform(10, largest, units).round(places)
    fleet = "".join(card("UNIT", f"U{n}", 1, f"{size:g}", 0.05) for n, size in enumerate(sizes))
    return fleet + load_cards((random.uniform(0.5, 0.85, 8736) * sizes.sum()).round(1))


def hourly_ties():
    """Whole processes, on a year of hourly loads, against a RISK study of the first area."""
    small = [random_area(seed, 30, 400, 0) for seed in range(3)]
    large = [random_area(seed, 100, 800, 1) for seed in range(2)]
    tenths = [random_area(seed, 30, 400, 1) for seed in range(3)]
    fine = [random_area(seed, 30, 400, 2) for seed in range(2)]
    tie, target = card("TIE", 300, 0.01), card("TARGET", "", 2.4)
    for what, cards, first, goal in (
        ("2 x 100 units in tenths of a MW", card("TIE", 500) + as_areas(large), large[0], 15),
        ("2 x 30 units, with a TARGET", tie + target + as_areas(small[:2]), small[0], 15),
        ("the same in hundredths of a MW", tie + target + as_areas(fine), fine[0], 20),
        ("the same with STEP 1", card("STEP", 1) + tie + target + as_areas(fine), fine[0], 15),
        ("3 x 30 units, with a TARGET", target + as_areas(small, tie), small[0], None),
        ("3 x 30 units in tenths of a MW", as_areas(tenths, tie), tenths[0], 20),
    ):
        with tempfile.TemporaryDirectory() as folder:
            for kind, text in (("TIE", cards), ("RISK", first)):
                Path(folder, kind).write_text(card("STUDY", kind) + text, "utf-8")
            runs = (process(*COMMAND, "run", kind, cwd=folder) for kind in ("TIE", "RISK"))
            report(f"TIE / RISK, {what}", *typical(3, *runs), f"at most {goal}" if goal else "")


def plots():
    """A whole run with a plot, against the run without one and matplotlib's start together."""
    fine = random_area(0, 150, 500, 2).partition("LOADS")[0] + card("LOAD", 35000)
    for what, cards in (
        ("150 units in hundredths of a MW", fine),
        ("300 units and hourly loads", random_area(0, 300, 800, 0)),
    ):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "deck").write_text(card("STUDY", "RISK") + cards, "utf-8")
            plotted = process(*COMMAND, "run", "deck", "--plot", "a.png", cwd=folder)
            plain = process(*COMMAND, "run", "deck", cwd=folder)
            start = process(sys.executable, "-c", "import matplotlib.figure")
            times = typical(5, plotted, lambda plain=plain, start=start: (plain(), start()))
            report(f"--plot / (RISK + matplotlib), {what}", *times, "at most 2")
