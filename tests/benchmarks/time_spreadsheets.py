"""Keypunching hourly loads, against pandas."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import COMMAND, process, report, typical


def measure():
    hours = np.arange("2021-01-01T00", "2031-01-01T00", dtype="datetime64[h]").astype(
        "datetime64[m]"
    )
    loads = np.random.default_rng(0).uniform(1000, 3000, len(hours))
    with tempfile.TemporaryDirectory() as folder:
        fleet, series = Path(folder, "fleet.csv"), Path(folder, "loads.csv")
        fleet.write_text("name,count,MW,FOR\nA,40,100,.05\n", "utf-8")
        rows = (f"{hour},{load:.1f}\n" for hour, load in zip(hours, loads, strict=True))
        series.write_text("time,load\n" + "".join(rows).replace("T", " "), "utf-8")
        script = "import pandas, sys; pandas.read_csv(sys.argv[1], parse_dates=['time'])"
        ours, peer = (
            process(*COMMAND, "keypunch", fleet, "--load", series),
            process(sys.executable, "-c", script, series),
        )
        report(
            "keypunch / pandas.read_csv, ten years of hourly loads",
            *typical(7, ours, peer),
            "at most 2",
        )
