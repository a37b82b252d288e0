"""The time of each load, in the spellings that operators publish."""

import re
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from studies.spreadsheets.sheets import LOADS, assert_outcome, hours, table

SHAPES = {
    "us, am and pm": (table("Date,Load", "%m/%d/%Y %I:%M:%S %p,150", 96, 30), 48),
    "day first, over the 12th": (table("Datum;Last", "%d.%m.%y %H:%M;150,0", 48), 48),
    "either first": (table("t,MW", "%d/%m/%Y %H:%M,150", 48, start=datetime(2031, 2, 1)), 48),
    "month names": (table("When,Demand", "%a %d-%b-%Y %H:%M,150", 8, 15), 2),
    "packed": (table("datetime,load", "%Y%m%d%H%M,150", 8, 15), 2),
    "unix": (
        table(
            "timestamp,load",
            lambda t: f"{int((t - datetime(1970, 1, 1)).total_seconds())},150",
            8,
            30,
        ),
        4,
    ),
    **{
        spelling: (table("when,load", f"{spelling},150", 96, 30), 48)
        for spelling in (
            *("%Y%m%dT%H%M%SZ", "%Y%m%d%H%M", "%Y%m%d %H:%M", "%Y-%m-%d %H%M", "%d.%m.%Y %H.%M"),
            *("%d/%m/%Y %Hh%M", "%d%b%Y:%H:%M:%S", "%H:%M %d/%m/%Y", "%Y年%m月%d日 %H:%M"),
            "%a %b %d %H:%M:%S CET %Y",
        )
    },
    "whole hours": (table("period,value", "%Y-%m-%dT%H,150", 48), 48),
    "dotted clock": (table("Date;Hour;Load", "%d.%m.%Y;%H.%M;150", 96, 15), 24),
    "french clock": (table("Date;Heure;Charge", "%d/%m/%Y;%Hh%M;150", 48, 30), 24),
    "every third hour": (table("date,hour,load", "%Y-%m-%d,%H,150", 16, 180), 48),
    "periods of any name": (
        table(
            "Dzien,Okres,MW",
            lambda t: f"{t:%Y-%m-%d},P{2 * t.hour + t.minute // 30 + 1},150",
            96,
            30,
        ),
        48,
    ),
    **{
        heading: (f"{heading},load\n" + "".join(f"{n * step},150\n" for n in range(6)), 3)
        for heading, step in (("time (s)", 1800), ("Time [min]", 30), ("time_h", 0.5))
    },
    "utc": (table("utc_timestamp,DE_load_actual", "%Y-%m-%dT%H:%M:%SZ,150", 8, 15), 2),
    "intervals": (
        table(
            "Date,Interval,MW",
            lambda t: f"{t:%Y-%m-%d,%H:%M}-{t + timedelta(minutes=30):%H:%M},150",
            48,
            30,
        ),
        24,
    ),
    "hour ending": (
        table("Hour Ending,ERCOT", lambda t: f"{t:%m/%d/%Y} {t.hour + 1:02d}:00,150", 48),
        48,
    ),
    "settlement": (
        table(
            "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND",
            lambda t: f"{t:%d-%b-%Y},{2 * t.hour + t.minute // 30 + 1},150",
            96,
            30,
        ),
        48,
    ),
    "parts": (table("load,minute,hour,day,month,year", "150,%M,%H,%d,%m,%Y", 192, 15), 48),
    "hour and quarter": (
        table(
            "date,hour,interval,load",
            lambda t: f"{t:%Y-%m-%d},{t.hour + 1},{t.minute // 15 + 1},150",
            96,
            15,
        ),
        24,
    ),
    "periods alone": (
        table("period,load", lambda t: f"{4 * t.hour + t.minute // 15 + 1},150", 192, 15),
        48,
    ),
    "clock alone": (table("time,load", "%H:%M,150", 96, 30), 48),
    "date in a merged cell": (
        table(
            "date,time,load",
            lambda t: f"{t:%Y-%m-%d}"[: 10 * (t.hour == 0)] + f",{t:%H:%M},150",
            48,
        ),
        48,
    ),
    "newest first": (table("time,load", "%Y-%m-%d %H:%M,150", 8, -30), 4),
    "half-hours across": (
        table(
            "Date," + ",".join(f"{n // 2}:{n % 2 * 30:02d}" for n in range(48)),
            "%Y-%m-%d" + ",150" * 48,
            2,
            1440,
        ),
        48,
    ),
    "hours across, with a total": (
        table(
            "Date," + ",".join(f"HE{n:02d}" for n in range(1, 26)) + ",Total",
            "%Y-%m-%d" + ",150" * 24 + ",,3600",
            3,
            1440,
        ),
        72,
    ),
    "titles": (
        "Load report\nYear,2031\n" + table("time,load", "%Y-%m-%d %H:%M,150", 3) + "Source: us\n",
        3,
    ),
    "autumn": (hours("01:00", "02:00", "02:00", "03:00"), 4),
    "autumn, half-hours": (hours("01:30", "02:00", "02:30", "02:00", "02:30", "03:00"), 3),
    "autumn, offsets": (hours("01:00+02:00", "02:00+02:00", "02:00+01:00", "03:00+01:00"), 4),
    "spring": (hours("00:00", "01:00", "03:00", "04:00", day="2031-03-30"), 4),
    "fifty periods": (
        "date,period,load\n"
        + "".join(f"2031-10-{d},{p + 1},150\n" for d, n in ((26, 50), (27, 48)) for p in range(n)),
        49,
    ),
}


@pytest.mark.parametrize(("text", "length"), SHAPES.values(), ids=SHAPES)
def test_each_load_gets_its_length_and_a_repeated_row_is_refused(study, text, length):
    notes, tables = study(loads=text)
    assert tables and "warning" not in notes, notes
    assert (tables["risk"]["length"], tables["risk"]["lole"]) == (
        length,
        pytest.approx(0.19 * length),
    )
    lines = text.splitlines(keepends=True)
    assert study(loads="".join([*lines[:-2], *lines[-2:-1] * 3, lines[-1]]))[1] is None


def test_every_row_is_looked_at(study):
    lines = table("time,load", "%Y-%m-%d %H:%M,150", 2400).splitlines(keepends=True)
    notes, tables = study(loads="".join(lines[:2000] + lines[2024:]))
    assert "1 gap, of 24 hours" in notes and "shifts the days" in notes and "yearly" in tables
    assert "row 2001" in study(loads="".join([*lines[:2000], "2031-13-45 00:00,150\n"]))[0]
    assert "times repeat" in study(loads=hours("01:00", "02:00", "02:00", day="2031-01-05"))[0]
    blank = "".join([*lines[:30], lines[30].replace("150", ""), *lines[31:49]])
    assert study(loads=blank)[1] is None
    assert_outcome(study(loads=blank, options="--skip-blanks"), 47 * 0.19, "1 blank load")


@pytest.mark.parametrize(
    "loads",
    [
        table("when,load", "week %W day %w at %H%M,150", 4, 30),
        table("date,load", "%Y-%m-%d,150", 4, 30),
        "time,load\n0,150\n5,150\n10,150\n15,150\n",
    ],
)
def test_times_that_cannot_be_read_are_not_taken_for_hours(study, loads):
    assert_outcome(study(loads=loads), None, "--minutes")
    assert_outcome(study(loads=loads, options="--daily"), None, "--minutes")
    assert_outcome(study(loads=loads, options="--minutes 30"), 0.38, "30 minutes")


def test_a_date_that_can_be_read_in_two_ways_gets_a_note(study):
    notes, _ = study(loads="date,peak\n01/02/2031,150\n01/03/2031,150\n")
    assert '"01/02/2031" is taken as 2031-01-02' in notes
    assert "is taken as" not in study(loads="date,peak\n01/12/2031,150\n01/13/2031,150\n")[0]


def test_days_are_local_days(study):
    both = table("utc,local,load", lambda t: f"{t + timedelta(hours=5)},{t},150", 48)
    assert_outcome(study(loads=both, options="--daily"), 0.38, "2 days")


def test_a_heading_in_utc_matches_an_offset(study):
    loads = "time,load\n2031-01-06 17:00+01:00,150\n2031-01-06 18:00+01:00,150\n"
    wind = "".join(f"2031-01-06 {hour}:00,{mw}\n" for hour, mw in ((16, 60), (17, 60), (18, 0)))
    Path("wind").write_text(f"time (UTC),wind\n{wind}", "utf-8")
    assert_outcome(study(loads=loads, options="--subtract wind"), 0.02, "")
    Path("wind").write_text(f"time,wind\n{wind}", "utf-8")
    assert_outcome(study(loads=loads, options="--subtract wind"), 0.2, "matched as written")


def test_a_country_s_code_is_no_part_of_the_time(study):
    loads = table("time,SE,NO,HR,SP", "%Y-%m-%d %H:%M,3,2,27,118", 2)
    assert_outcome(study(loads=loads, options="--load-column all"), 0.38, "peak 150 MW")


def test_a_blank_on_the_night_of_a_clock_change_may_still_be_a_lost_load(study):
    half = hours("01:30", "02:00", "02:30", "03:00").replace("02:30,150", "02:30,")
    assert_outcome(study(loads=half), None, "--skip-blanks")
    in_utc = hours("01:00Z", "02:00Z", "03:00Z").replace("02:00Z,150", "02:00Z,")
    assert_outcome(study(loads=in_utc), None, "--skip-blanks")


def test_a_first_row_with_no_date_is_no_header(study):
    assert_outcome(study(loads="date,hour,load\n,1,150\n2031-01-06,2,150\n"), None, "row 2")
    assert_outcome(study(loads=",0\n0,150\n1,150\n"), 0.38, "")


def test_a_workbook_keeps_its_dates_and_times(study):
    book = openpyxl.Workbook()
    book.active.append(["Day", "Clock", "Load"])
    for clock in (time(22, 59, 59, 990_000), time(23, 30), timedelta(hours=24)):
        book.active.append([datetime(2031, 2, 1), clock, 150])
    book.save("times.xlsx")
    assert_outcome(study(loads="times.xlsx"), 0.285, "2031-02-01 22:30")


def across(names, value=150, first="date,", rows=("2031-01-06,", "2031-01-07,")):
    names = list(names)
    values = ",".join([str(value)] * len(names))
    return first + ",".join(names) + "\n" + "".join(f"{row}{values}\n" for row in rows)


@pytest.mark.parametrize("options", ["", "--load-column all"])
@pytest.mark.parametrize(
    "loads",
    [
        across(f"Load at hour {n}" for n in range(24)),
        across(f"{n:02d}00" for n in range(1, 25)),
        across(f"{n // 2:02d}{n % 2 * 30:02d}" for n in range(48)),
        across((f"{n} (kW)" for n in range(1, 25)), 150_000),
        across((f"kWh_{n}" for n in range(1, 49)), 75_000),
        across(sorted(f"H{n}" for n in range(1, 25))),
        across((f"Hour {n}" for n in range(1, 25)), first="", rows=("", "")),
    ],
)
def test_the_hours_of_a_day_under_any_heading(study, loads, options):
    assert_outcome(study(loads=loads, options=options), 48 * 0.19, "each row is a day")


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
    buses = across((f"bus{n}" for n in range(1, 25)), 6.25)
    assert_outcome(study(loads=buses), None, "--load-column all")
    assert_outcome(study(loads=buses, options="--load-column all"), 0.38, "2 daily peaks")
    bare = across(map(str, range(1, 25)), 6.25, first="id,", rows=("1,", "2,"))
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
