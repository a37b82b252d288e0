"""Made-up spreadsheets, and what a study of them must give.

`fleet.csv` is two units of 100 MW at .1, so an hour between 100 and 200 MW has a LOLP of
1 - .9^2 = .19, and an hour at 75 MW one of .1^2 = .01. In a made-up file, each @ stands for the
next of the `varied` loads, so that a load that is lost, repeated or out of place shows.
"""

import re
from datetime import datetime, timedelta

import pytest
from helpers import DATA

LOADS = DATA / "loads"


def varied(count):
    """Loads from 101 to 197 MW, in no order."""
    return [101 + (49 + 37 * n) % 97 for n in range(count)]


def filled_in(text, scale=1):
    loads = iter(varied(text.count("@")))
    return re.sub("@", lambda _: f"{next(loads) * scale:g}", text)


def assert_outcome(outcome, lole, said):
    notes, tables = outcome
    assert said in notes, notes
    assert (tables and tables["risk"]["lole"]) == (lole and pytest.approx(lole)), notes


def table(header, row, count, minutes=60, start=datetime(2031, 1, 12)):
    times = (start + timedelta(minutes=minutes * n) for n in range(count))
    rows = (row(time) if callable(row) else _written(row, time) for time in times)
    return "".join(f"{line}\n" for line in (header, *rows))


def _written(form, time):
    """Each code is filled in alone, since `strftime` on Windows takes only the code page."""
    return re.sub("%.", lambda code: time.strftime(code[0]), form)


def hours(*clocks, day="2031-10-26"):
    return "time,load\n" + "".join(f"{day} {clock},@\n" for clock in clocks)
