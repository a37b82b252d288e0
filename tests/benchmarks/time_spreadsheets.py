"""Keypunching hourly loads, against pandas."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import COMMAND, process, report, typical

HOURS = np.arange("2021-01-01T00", "2031-01-01T00", dtype="datetime64[h]").astype("datetime64[m]")
READ_CSV = "import pandas, sys; pandas.read_csv(sys.argv[1], parse_dates=['time'])"


def measure():
    load, forecast, wind = np.random.default_rng(0).uniform(1000, 3000, (3, len(HOURS))).round(1)
    plain = {"time": np.char.replace(HOURS.astype(str), "T", " "), "load": load}
    # The receipt gives a peak for each of these.
    wide = plain | {"forecast": forecast, "wind": wind, "holiday": (wind > 2900).astype(int)}
    with tempfile.TemporaryDirectory() as folder:
        fleet, series = Path(folder, "fleet.csv"), Path(folder, "loads.csv")
        fleet.write_text("name,count,MW,FOR\nA,40,100,.05\n", "utf-8")
        for what, columns in ("ten years of hourly loads", plain), ("with unused columns", wide):
            rows = (columns, *zip(*columns.values(), strict=True))
            series.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), "utf-8")
            ours = process(*COMMAND, "keypunch", fleet, "--load", series)
            peer = process(sys.executable, "-c", READ_CSV, series)
            report(f"keypunch / pandas.read_csv, {what}", *typical(7, ours, peer), "at most 2")
