"""The time of each load, in the spellings that operators publish."""

import re
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from studies.spreadsheets.sheets import LOADS, assert_outcome, filled_in, hours, table, varied

SHAPES = {
    "us, am and pm": (table("Date,Load", "%m/%d/%Y %I:%M:%S %p,@", 96, 30), 48),
    "day first, over the 12th": (table("Datum;Last", "%d.%m.%y %H:%M;@,0", 48), 48),
    "either first": (table("t,MW", "%d/%m/%Y %H:%M,@", 48, start=datetime(2031, 2, 1)), 48),
    "month names": (table("When,Demand", "%a %d-%b-%Y %H:%M,@", 8, 15), 2),
    "packed": (table("datetime,load", "%Y%m%d%H%M,@", 8, 15), 2),
    "unix": (
        table(
            "timestamp,load",
            lambda t: f"{int((t - datetime(1970, 1, 1)).total_seconds())},@",
            8,
            30,
        ),
        4,
    ),
    **{
        spelling: (table("when,load", f"{spelling},@", 96, 30), 48)
        for spelling in (
            *("%Y%m%dT%H%M%SZ", "%Y%m%d%H%M", "%Y%m%d %H:%M", "%Y-%m-%d %H%M", "%d.%m.%Y %H.%M"),
            *("%d/%m/%Y %Hh%M", "%d%b%Y:%H:%M:%S", "%H:%M %d/%m/%Y", "%Y年%m月%d日 %H:%M"),
            "%a %b %d %H:%M:%S CET %Y",
        )
    },
    "whole hours": (table("period,value", "%Y-%m-%dT%H,@", 48), 48),
    "dotted clock": (table("Date;Hour;Load", "%d.%m.%Y;%H.%M;@", 96, 15), 24),
    "french clock": (table("Date;Heure;Charge", "%d/%m/%Y;%Hh%M;@", 48, 30), 24),
    "every third hour": (table("date,hour,load", "%Y-%m-%d,%H,@", 16, 180), 48),
    "periods of any name": (
        table(
            "Dzien,Okres,MW",
            lambda t: f"{t:%Y-%m-%d},P{2 * t.hour + t.minute // 30 + 1},@",
            96,
            30,
        ),
        48,
    ),
    **{
        heading: (f"{heading},load\n" + "".join(f"{n * step},@\n" for n in range(6)), 3)
        for heading, step in (("time (s)", 1800), ("Time [min]", 30), ("time_h", 0.5))
    },
    "utc": (table("utc_timestamp,DE_load_actual", "%Y-%m-%dT%H:%M:%SZ,@", 8, 15), 2),
    "intervals": (
        table(
            "Date,Interval,MW",
            lambda t: f"{t:%Y-%m-%d,%H:%M}-{t + timedelta(minutes=30):%H:%M},@",
            48,
            30,
        ),
        24,
    ),
    "hour ending": (
        table("Hour Ending,ERCOT", lambda t: f"{t:%m/%d/%Y} {t.hour + 1:02d}:00,@", 48),
        48,
    ),
    "settlement": (
        table(
            "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND",
            lambda t: f"{t:%d-%b-%Y},{2 * t.hour + t.minute // 30 + 1},@",
            96,
            30,
        ),
        48,
    ),
    "parts": (table("load,minute,hour,day,month,year", "@,%M,%H,%d,%m,%Y", 192, 15), 48),
    "hour and quarter": (
        table(
            "date,hour,interval,load",
            lambda t: f"{t:%Y-%m-%d},{t.hour + 1},{t.minute // 15 + 1},@",
            96,
            15,
        ),
        24,
    ),
    "periods alone": (
        table("period,load", lambda t: f"{4 * t.hour + t.minute // 15 + 1},@", 192, 15),
        48,
    ),
    "clock alone": (table("time,load", "%H:%M,@", 96, 30), 48),
    "date in a merged cell": (
        table(
            "date,time,load",
            lambda t: f"{t:%Y-%m-%d}"[: 10 * (t.hour == 0)] + f",{t:%H:%M},@",
            48,
        ),
        48,
    ),
    "newest first": (table("time,load", "%Y-%m-%d %H:%M,@", 8, -30), 4),
    "half-hours across": (
        table(
            "Date," + ",".join(f"{n // 2}:{n % 2 * 30:02d}" for n in range(48)),
            "%Y-%m-%d" + ",@" * 48,
            2,
            1440,
        ),
        48,
    ),
    "hours across, with a total": (
        table(
            "Date," + ",".join(f"HE{n:02d}" for n in range(1, 26)) + ",Total",
            "%Y-%m-%d" + ",@" * 24 + ",,3600",
            3,
            1440,
        ),
        72,
    ),
    "titles": (
        "Load report\nYear,2031\n" + table("time,load", "%Y-%m-%d %H:%M,@", 3) + "Source: us\n",
        3,
    ),
    "autumn": (hours("01:00", "02:00", "02:00", "03:00"), 4),
    "autumn, half-hours": (hours("01:30", "02:00", "02:30", "02:00", "02:30", "03:00"), 3),
    "autumn, offsets": (hours("01:00+02:00", "02:00+02:00", "02:00+01:00", "03:00+01:00"), 4),
    "spring": (hours("00:00", "01:00", "03:00", "04:00", day="2031-03-30"), 4),
    "fifty periods": (
        "date,period,load\n"
        + "".join(f"2031-10-{d},{p + 1},@\n" for d, n in ((26, 50), (27, 48)) for p in range(n)),
        49,
    ),
}
WITHOUT_FULL_STAMPS = {
    *("time (s)", "Time [min]", "time_h", "periods alone", "clock alone"),
    *("autumn", "autumn, half-hours", "spring"),  # In the night of a clock change, none is sure.
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_load_gets_its_place_and_its_length(study, shape):
    text, length = SHAPES[shape]
    notes, tables = study(loads=text)
    assert tables and "warning" not in notes, notes
    loads = varied(text.count("@"))[:: -1 if shape == "newest first" else 1]
    assert (tables["risk"]["length"], tables["loads"]) == (length, loads)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_row_that_is_repeated_is_never_counted(study, shape):
    """A copy is dropped if it has a full timestamp. Other values at that time are refused."""
    *rest, row, last = SHAPES[shape][0].splitlines(keepends=True)
    assert study(loads="".join([*rest, row, row, row, last]))[1] is None
    *rest, row, last = filled_in(SHAPES[shape][0]).splitlines(keepends=True)
    notes, tables = study(loads="".join([*rest, row, row, row, last]))
    if shape in WITHOUT_FULL_STAMPS:
        assert tables is None
    else:
        assert "as copies" in notes and tables["risk"]["length"] == SHAPES[shape][1]


def test_every_row_is_looked_at(study):
    lines = table("time,load", "%Y-%m-%d %H:%M,@", 2400).splitlines(keepends=True)
    notes, tables = study(loads="".join(lines[:2000] + lines[2024:]))
    assert "1 gap, of 24 hours" in notes and "shifts the days" in notes and "yearly" in tables
    assert "row 2001" in study(loads="".join([*lines[:2000], "2031-13-45 00:00,@\n"]))[0]
    assert "times repeat" in study(loads=hours("01:00", "02:00", "02:00", day="2031-01-05"))[0]
    blank = "".join([*lines[:30], lines[30].replace("@", ""), *lines[31:49]])
    assert study(loads=blank)[1] is None
    assert_outcome(study(loads=blank, options="--skip-blanks"), 47 * 0.19, "1 blank load")


@pytest.mark.parametrize(
    "loads",
    [
        table("when,load", "week %W day %w at %H%M,@", 4, 30),
        table("date,load", "%Y-%m-%d,@", 4, 30),
        "time,load\n0,@\n5,@\n10,@\n15,@\n",
    ],
)
def test_times_that_cannot_be_read_are_not_taken_for_hours(study, loads):
    assert_outcome(study(loads=loads), None, "--minutes")
    assert_outcome(study(loads=loads, options="--daily"), None, "--minutes")
    assert_outcome(study(loads=loads, options="--minutes 30"), 0.38, "30 minutes")


def test_a_date_that_can_be_read_in_two_ways_gets_a_note(study):
    notes, _ = study(loads="date,peak\n01/02/2031,@\n01/03/2031,@\n")
    assert '"01/02/2031" is taken as 2031-01-02' in notes
    assert "is taken as" not in study(loads="date,peak\n01/12/2031,@\n01/13/2031,@\n")[0]


def test_days_are_local_days(study):
    both = table("utc,local,load", lambda t: f"{t + timedelta(hours=5)},{t},@", 48)
    assert_outcome(study(loads=both, options="--daily"), 0.38, "2 days")


def test_a_heading_in_utc_matches_an_offset(study):
    loads = "time,load\n2031-01-06 17:00+01:00,150\n2031-01-06 18:00+01:00,140\n"
    wind = "".join(f"2031-01-06 {hour}:00,{mw}\n" for hour, mw in ((16, 60), (17, 60), (18, 0)))
    Path("wind").write_text(f"time (UTC),wind\n{wind}", "utf-8")
    assert_outcome(study(loads=loads, options="--subtract wind"), 0.02, "")
    Path("wind").write_text(f"time,wind\n{wind}", "utf-8")
    assert_outcome(study(loads=loads, options="--subtract wind"), 0.2, "matched as written")


def test_a_country_s_code_is_no_part_of_the_time(study):
    loads = table("time,SE,NO,HR,SP", "%Y-%m-%d %H:%M,3,2,27,118", 2)
    assert_outcome(study(loads=loads, options="--load-column all"), 0.38, "peak 150 MW")


def test_a_blank_on_the_night_of_a_clock_change_may_still_be_a_lost_load(study):
    half = hours("01:30", "02:00", "02:30", "03:00").replace("02:30,@", "02:30,")
    assert_outcome(study(loads=half), None, "--skip-blanks")
    in_utc = hours("01:00Z", "02:00Z", "03:00Z").replace("02:00Z,@", "02:00Z,")
    assert_outcome(study(loads=in_utc), None, "--skip-blanks")


def test_a_first_row_with_no_date_is_no_header(study):
    assert_outcome(study(loads="date,hour,load\n,1,@\n2031-01-06,2,@\n"), None, "row 2")
    assert_outcome(study(loads=",0\n0,@\n1,@\n"), 0.38, "")


def test_a_workbook_keeps_its_dates_and_times(study):
    book = openpyxl.Workbook()
    book.active.append(["Day", "Clock", "Load"])
    for clock in (time(22, 59, 59, 990_000), time(23, 30), timedelta(hours=24)):
        book.active.append([datetime(2031, 2, 1), clock, 150 + book.active.max_row])
    book.save("times.xlsx")
    assert_outcome(study(loads="times.xlsx"), 0.285, "2031-02-01 22:30")


def across(names, scale=1, first="date,", rows=("2031-01-06,", "2031-01-07,")):
    names = list(names)
    values = ",".join("@" * len(names))
    return filled_in(
        first + ",".join(names) + "\n" + "".join(f"{r}{values}\n" for r in rows), scale
    )


@pytest.mark.parametrize("options", ["", "--load-column all"])
@pytest.mark.parametrize(
    "loads",
    [
        across(f"Load at hour {n}" for n in range(24)),
        across(f"{n:02d}00" for n in range(1, 25)),
        across(f"{n // 2:02d}{n % 2 * 30:02d}" for n in range(48)),
        across((f"{n} (kW)" for n in range(1, 25)), 1000),
        across((f"kWh_{n}" for n in range(1, 49)), 500),
        across((f"Hour {n}" for n in range(1, 25)), first="", rows=("", "")),
    ],
)
def test_the_hours_of_a_day_under_any_heading(study, loads, options):
    outcome = study(loads=loads, options=options)
    assert_outcome(outcome, 48 * 0.19, "each row is a day")
    assert outcome[1]["loads"] == varied(len(outcome[1]["loads"]))


def test_the_hours_of_a_day_are_put_in_turn(study):
    names, loads = sorted(f"H{n}" for n in range(1, 25)), varied(24)
    in_turn = [loads[names.index(f"H{n}")] for n in range(1, 25)]
    assert study(loads=across(names))[1]["loads"][:24] == in_turn


@pytest.mark.parametrize("options", ["", "--load-column all"])
@pytest.mark.parametrize(
    "loads",
    [
        across(["l", *map(str, range(2, 25))]),
        across(f"HE{n}" for n in range(1, 24)),
        across(["1", "2A", "2B", *map(str, range(3, 25))]),
        across(f"{n // 2:02d}:{n % 2 * 30:02d}" for n in range(47)),
    ],
)
def test_a_day_with_a_spoilt_heading_is_not_added_up(study, loads, options):
    assert_outcome(study(loads=loads, options=options), None, "look like the times of a day")


def test_twenty_four_buses_are_no_day(study):
    buses = across((f"bus{n}" for n in range(1, 25)), 1 / 24)
    assert_outcome(study(loads=buses), None, "--load-column all")
    assert_outcome(study(loads=buses, options="--load-column all"), 0.38, "2 daily peaks")
    bare = across(map(str, range(1, 25)), 1 / 24, first="id,", rows=("1,", "2,"))
    assert_outcome(study(loads=bare), 0.48, "if they are zones")
    assert_outcome(study(loads=bare, options="--load-column all"), 0.38, "2 hourly")


def test_seconds_are_not_taken_for_zones(study):
    notes, tables = study(loads=hours("12:00:00", "12:00:10", "12:00:20"))
    assert tables is None and "to the minute" in notes and "--sum-zones" not in notes


def test_daily_takes_the_peak_of_each_day_wherever_it_falls(study):
    peaks = {(12, 18): 150, (13, 7): 75, (14, 23): 210}
    loads = table("time,load", lambda t: f"{t},{peaks.get((t.day, t.hour), t.hour)}", 72)
    assert_outcome(study(loads=loads, options="--daily"), 0.19 + 0.01 + 1, "3 days")


@pytest.mark.parametrize(("summer", "winter"), [("-04:00", "-05:00"), ("+02:00", "+01:00")])
def test_the_sign_of_an_offset_orders_the_hours_of_a_clock_change(cli, summer, winter):
    times = f"00:00{summer}", f"01:00{summer}", f"01:00{winter}", f"02:00{winter}"
    rows = [f"2031-11-02 {time},{101 + n}\n" for n, time in enumerate(times)]
    ran = cli("keypunch", LOADS / "fleet.csv", "--load", "-", stdin="time,load\n" + "".join(rows))
    assert re.search(r"101 +102 +103 +104", ran.out), ran.err


@pytest.mark.parametrize("form", ["%Y-%m-%dT%H:%M", "%m/%d/%Y %H:%M"])
def test_an_offset_is_no_interval(study, form):
    """The wind blows from 09:00 to 10:00 on the west coast, which is noon on the east coast."""
    wind = table("time,wind", lambda t: f"{t:{form}}-08:00,{60 * (t.hour == 9)}", 24)
    Path("wind").write_text(wind, "utf-8")
    loads = table("time,load", f"{form}-05:00,@", 3, start=datetime(2031, 1, 12, 11))
    first, noon, last = varied(3)
    assert study(loads=loads, options="--subtract wind")[1]["loads"] == [first, noon - 60, last]


def test_intervals_of_the_early_morning_are_no_offsets(study):
    _, tables = study(loads=hours("00:00-00:30", "00:30-01:00", day="2031-01-06"))
    assert (tables["loads"], tables["risk"]["length"]) == (varied(2), 1)


@pytest.mark.parametrize(
    ("header", "form"), [("time", "%m/%d/%y %H:%M"), ("year,month,day,hour", "%y,%m,%d,%H")]
)
def test_99_comes_before_00(study, header, form):
    loads = table(f"{header},load", f"{form},@", 96, start=datetime(1999, 12, 30))
    notes, tables = study(loads=loads)
    assert tables["loads"] == varied(96) and "from 1999-12-30" in notes and "gap" not in notes
