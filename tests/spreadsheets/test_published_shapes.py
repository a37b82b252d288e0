"""Fleets and loads in the shapes that operators publish. The values are invented.

`fleet.csv` is two units of 100 MW at .1, so an hour at 150 MW has a LOLP of 1 - .9^2 = .19, and
an hour at 75 MW one of .1^2 = .01.
"""

import json
import shlex
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from helpers import DATA

LOADS = DATA / "loads"


@pytest.fixture
def study(cli):
    """Gives keypunch's notes and the study's tables; or if it refuses, its message and None."""

    def run(fleet="fleet.csv", loads="load.csv", options=""):
        def path(name, content):
            if "\n" not in content:
                return LOADS / content if (LOADS / content).exists() else content
            Path(name).write_text(content)
            return name

        files = path("fleet", fleet), "--load", path("loads", loads)
        punched = cli("keypunch", *files, *shlex.split(options))
        if punched.status:
            assert (punched.status, punched.out) == (2, "")
            return punched.err, None
        (result,) = json.loads(cli("run", "-", "--format", "json", stdin=punched.out).out)
        return punched.err, {name: rows[0] for name, rows in result["tables"].items()}

    return run


def assert_outcome(outcome, lole, said):
    notes, tables = outcome
    assert said in notes
    assert (tables and tables["risk"]["lole"]) == (lole and pytest.approx(lole)), notes


@pytest.mark.parametrize(
    ("name", "options", "lole", "said"),
    [
        *(
            (f"long-{shape}.csv", *rest)
            for shape in ("zones", "blocks")
            for rest in (
                ("", None, "--sum-zones"),
                ("--sum-zones", 0.57, "2 zones"),
                ("--load-where zone=upland", 0.03, "Coast"),
            )
        ),
        ("long-zones.csv", "--load-where zone=Uplnd", None, '"Upland", "Coast"'),
        ("half-hour-periods.csv", "", 9.12, "30 minutes"),
        ("day-matrix.csv", "", 9.12, "48 hourly"),
        ("date-and-time.xlsx", "", 4.515, "15 minutes"),
        ("spacing-changes.csv", "", 13.68, "60 and 15"),
        ("three-hourly.csv", "", 0.38, "taken as hourly"),
        ("three-hourly.csv", "--minutes 180", 1.14, ""),
        ("numbered-zones.csv", "", None, "--load-column all"),
        ("numbered-zones.csv", "--load-column all", 0.38, ""),
        ("numbered-zones.csv", "--load-column 1 --load-column 2", 0.38, "and not column 1"),
        ("numbered-total.csv", "", 0.38, 'from "Sum"'),
        ("numbered-total.csv", "--load-column all", 0.38, 'passed over "Sum"'),
        ("subregion.csv", "", 0.02, '"NATL" is larger'),
        ("subregion.csv", "--load-column NATL", 0.38, ""),
        ("clock-change.csv", "", 0.38, "clock change"),
        ("negative-net.csv", "", 0.19, ""),
        ("wind-column.csv", "", 0.38, 'passed over "wind"'),
        ("wind-column.csv", "--subtract-column wind", 0.2, "net load"),
        ("per-unit.csv", "", None, "--peak"),
        ("per-unit.csv", "--peak 150", 0.38, ""),
        ("hourly-with-daily.csv", "--daily", 0.38, "2 days"),
        ("two-years.csv", "", 138.7, "2031-01-01 to 2032-12-30"),
        ("load.csv", "--minutes 120", None, "60 minutes apart"),
        ("not-a-table.csv", "", None, "no table"),
        ("unworked-formula-loads.xlsx", "", None, "cell A7"),
    ],
)
def test_load_samples(study, name, options, lole, said):
    assert_outcome(study(loads=name, options=options), lole, said)


@pytest.mark.parametrize(
    ("name", "options", "lole", "said"),
    [
        *(
            (f"{name}.csv", "", 0.38, "2 units, 200 MW")
            for name in (
                "for-outage",
                "margin-notes",
                "failure-rates",
                "total-and-count",
                "enabled-flag",
            )
        ),
        ("for-outage.csv", "--blank-rate 0", 0.38, ""),
        ("status-code.csv", "", None, '"OA"'),
        ("status-code.csv", "--where Status=OP", 0.38, ""),
        ("wind-firm.csv", "", 0, "150 MW of wind"),
        ("wind-firm.csv", "--where type=Steam", 0.38, ""),
        ("derated.csv", "", 0.74, "lost, not left"),
        ("outage-rate-per-year.csv", "", 1.5, "failures a year"),
        ("sideways.csv", "", None, "sideways"),
        ("note-on-three-lines.csv", "", 2, "101 MW"),
        ("semicolons-in-notes.csv", "", 0.0018, "500 MW"),
        ("styled-far-column.xlsx", "", 2, "1 unit"),
        ("unclosed-quote.csv", "", None, "row 2: a quote"),
        ("ditto-marks.csv", "", None, "ditto"),
        ("unworked-formula-unit.xlsx", "", None, "cell B3"),
        ("error-cells.xlsx", "--blank-rate 0", None, "cell B3"),
        ("hidden-row.xlsx", "", 0.001976, "hidden"),
        ("name,MW,FOR\nA,100,.1\nBirch\nB,100,.1\n", "", None, '"Birch" has no numbers'),
        ("name,MW,FOR\nSeven Sisters Falls Generating Station,,\nB,100,.1\n", "", None, "row 2"),
        (
            "name,MW,FOR\nThermal units\nA,100,.1\nB,100,.1\nTotal thermal,200,.1\n",
            "",
            0.38,
            "totals",
        ),
        ("name,MW,Xq\nA,100,.1\nB,100,.1\n", "--blank-rate 0", None, '"Xq"'),
        ("name,MW,Xq\nA,100,.5\nB,100,.5\n", "--blank-rate .1 --rate-column none", 0.38, ""),
        ("Unit;Pmax;λ (1/yr);MTTR (h)\nA;100;10;97,3333333\nB;100;10;97,3333333\n", "", 0.38, ""),
        (
            "id,MW,FOR,Derated capacity,Derated prob\nA,100,.1,40,.2\nB,100,.1,,\n",
            "",
            0.74,
            "left, not",
        ),
        *(
            (f"Station,{heading},MW,FOR\nA,2,100,.1\n", "", 0.38, "2 units")
            for heading in ("Sets", "Number of generators", "No. of machines", "Existing units")
        ),
        ("Generators,MW,FOR\n1,100,.1\n2,100,.1\n", "", 0.38, "2 units"),
        ("MW,#,FOR\n100,2,.1\n", "", 2, "may count units"),
        ("MW,#,FOR\n100,2,.1\n", "--count-column '#'", 0.38, ""),
        ("Units,Unit size,Installed capacity,FOR\n2,100,200,.1\n", "", 0.38, '"Unit size",'),
        ("Units,Capacity,FOR,MTTR\n2,100,.1,50\n", "", 0.38, ""),
        ("Units,Installed capacity,FOR\n2,100,.1\n", "", 0.38, "that of each unit"),
        ("name,MW,FOR\nA,100,.1\nB,100,.1\nAll units,200,.1\n", "", 0.38, "totals"),
        ("name,MW,FOR\nA,100,.1\nB,100,.1\nold gas turbine,,\n", "", None, "has no numbers"),
        ("name,MW,FOR\nA,100,.1\nB,100,.1\nall figures in MW\n", "", 0.38, "remarks"),
        ("count,Capacity (kilowatts),FOR\n2,100000,.1\n", "", 0.38, "200 MW"),
        ("count,Capacity,Capacity unit,FOR\n2,.1,GW,.1\n", "", 0.38, "200 MW"),
        ("Sizes in kW\ncount,size,FOR\n2,100000,.1\n", "", 0.38, "kW from the title"),
        ("Sizes in kW\ncount,MW,FOR\n2,100,.1\n", "", 0.38, "200 MW"),
        ("A fleet of 0.2 GW\ncount,size,FOR\n2,100,.1\n", "", 0.38, "200 MW"),
        ("count,MW,MTTF (months),MTTR (min)\n2,100,9,43800\n", "", 0.38, ""),
        ("count,MW,Failures per 1000 h,MTTR\n2,100,1,111.111111\n", "", 0.38, ""),
        *(
            ("name,Season,MW,FOR\nA,S,90,.1\nA,W,100,.1\nB,S,90,.1\nB,W,100,.1\n", *rest)
            for rest in (("", None, '--where "Season='), ("--where Season=W", 0.38, "200 MW"))
        ),
        ("name,Year,MW,FOR\nA,1990,100,.1\nA,1995,100,.1\n", "", 0.38, ""),
        ("name~MW~FOR\nA~100~.1\nB~100~.1\n", "--delimiter ~", 0.38, ""),
    ],
)
def test_fleet_samples(study, name, options, lole, said):
    assert_outcome(study(fleet=name, options=options), lole, said)


def test_no_hint_leads_to_a_wrong_answer(study):
    assert "--status-column none" not in study("status-code.csv")[0]
    assert "--blank-rate" not in study("name,MW,Xq\nA,100,.1\n")[0]
    versions = "time,kind,MW\n2031-01-06 17:00,Actual,150\n2031-01-06 17:00,Forecast,90\n"
    assert "--sum-zones" not in study(loads=versions)[0]
    assert study(loads=versions, options="--sum-zones")[1] is None
    assert (
        "forecast"
        not in study(loads="hour,north load,south load,load forecast\n1,5,6,9\n")[0].split("\n")[-2]
    )


def table(header, row, count, minutes=60, start=datetime(2031, 1, 12)):
    times = (start + timedelta(minutes=minutes * n) for n in range(count))
    return (
        header + "\n" + "".join(f"{row(t) if callable(row) else t.strftime(row)}\n" for t in times)
    )


def hours(*clocks, day="2031-10-26"):
    return "time,load\n" + "".join(f"{day} {clock},150\n" for clock in clocks)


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
    Path("wind").write_text(f"time (UTC),wind\n{wind}")
    assert_outcome(study(loads=loads, options="--subtract wind"), 0.02, "")
    Path("wind").write_text(f"time,wind\n{wind}")
    assert_outcome(study(loads=loads, options="--subtract wind"), 0.2, "matched as written")


def test_a_country_s_code_is_no_part_of_the_time(study):
    loads = table("time,SE,NO,HR,SP", "%Y-%m-%d %H:%M,3,2,27,118", 2)
    assert_outcome(study(loads=loads, options="--load-column all"), 0.38, "peak 150 MW")


def test_zones_with_no_times_are_not_successive_hours(study):
    loads = "region,MW\nNorth,70\nNorth,70\nSouth,80\nSouth,80\n"
    assert_outcome(study(loads=loads), None, "--sum-zones")
    assert_outcome(study(loads=loads, options="--sum-zones"), 0.38, "2 zones")


@pytest.mark.parametrize(
    ("header", "values", "lole", "said"),
    [
        ("value,unit", "150000,kW", 0.38, 'the unit "kW"'),
        ("value,value-units", "75,megawatthours", 0.38, "is energy"),
        ("Demand (kilowatts)", "150000", 0.38, "peak 150 MW"),
        ("LoadkW", "150000", 0.38, "peak 150 MW"),
        ("Demand (GW)\nlocal,actual", ".15", 0.38, "GW from the title"),
        ("load,country", "150,KW", 0.38, "peak 150 MW"),
        ("load", "150000", 2, "if either is in kW"),
        ("LOAD_TYPE,MW", "0,150", 0.38, 'from "MW"'),
    ],
)
def test_the_unit_of_the_loads(study, header, values, lole, said):
    assert_outcome(
        study(loads=table(f"time,{header}", f"%Y-%m-%d %H:%M,{values}", 4, 30)), lole, said
    )


def test_a_code_for_a_missing_load_is_no_net_load(study):
    coded = "load\n150\n-9999\n150\n"
    assert_outcome(study(loads=coded), None, "row 3")
    assert_outcome(study(loads=coded, options="--skip-blanks"), 0.38, "1 blank load")
    assert study(loads="load\n150\n-999\n-5\n")[1]["risk"]["length"] == 3


def test_days_and_capacity_factors_are_not_added_as_megawatts(study):
    days = "hour,2031-01-06,2031-01-07\n1,150,150\n2,150,150\n"
    assert_outcome(study(loads=days, options="--load-column all"), None, "transpose")
    Path("wind").write_text("wind capacity factor\n.4\n.3\n")
    assert_outcome(study(options="--subtract wind"), None, "must be in MW")


def test_a_blank_on_the_night_of_a_clock_change_may_still_be_a_lost_load(study):
    half = hours("01:30", "02:00", "02:30", "03:00").replace("02:30,150", "02:30,")
    assert_outcome(study(loads=half), None, "--skip-blanks")
    in_utc = hours("01:00Z", "02:00Z", "03:00Z").replace("02:00Z,150", "02:00Z,")
    assert_outcome(study(loads=in_utc), None, "--skip-blanks")


def test_a_first_row_with_no_date_is_no_header(study):
    assert_outcome(study(loads="date,hour,load\n,1,150\n2031-01-06,2,150\n"), None, "row 2")
    assert_outcome(study(loads=",0\n0,150\n1,150\n"), 0.38, "")


def test_zones_in_one_column(study):
    def zones(*rows):
        return "hour,area,MW\n" + "".join(f"{h},{row}\n" for h in (1, 2) for row in rows)

    assert_outcome(study(loads=zones("1,70", "2,80"), options="--sum-zones"), 0.38, "2 zones")
    assert_outcome(
        study(loads=zones("A,70", "B,80", "GRID,150"), options="--sum-zones"), 0.38, "a total"
    )
    assert_outcome(
        study(loads=zones("A,70", "B,80") + "3,A,70\n", options="--sum-zones"), None, "row 6"
    )
    days = "hour,zone,MW\n" + "".join(f"{h % 24},{zone},75\n" for zone in "AB" for h in range(48))
    assert_outcome(study(loads=days), None, "times repeat")
    assert_outcome(study(loads=days, options="--sum-zones"), 9.12, "")


def test_what_is_subtracted_is_matched_by_time(study):
    Path("wind").write_text(
        "Year,Month,Day,Period,A,B,Total\n"
        + "".join(f"2031,1,6,{p},{'30,30,60' if p == 18 else '1,2,3'}\n" for p in range(24, 0, -1))
    )
    _, tables = study(options="--subtract wind")
    assert (tables["risk"]["peak"], tables["risk"]["lole"]) == (147, pytest.approx(0.2))
    Path("wind").write_text("time,wind\n2031-01-06 18:00,5\n2031-01-06 19:00,5\n")
    assert_outcome(study(options="--subtract wind"), None, "nothing at 2031-01-06 17:00")


def test_a_workbook_keeps_its_dates_and_times(study):
    book = openpyxl.Workbook()
    book.active.append(["Day", "Clock", "Load"])
    for clock in (time(22, 59, 59, 990_000), time(23, 30), timedelta(hours=24)):
        book.active.append([datetime(2031, 2, 1), clock, 150])
    book.save("times.xlsx")
    assert_outcome(study(loads="times.xlsx"), 0.285, "2031-02-01 22:30")


def test_a_year_s_figures(cli, study):
    assert study(loads="two-years.csv")[1]["yearly"] == {"days_a_year": pytest.approx(69.35)}
    peaky = table("time,load", lambda t: f"{t},{150 if t.hour == 18 else 75}", 48)
    expected = {"hours_a_year": 365 * 0.42, "days_a_year": 365 * 0.19, "eens_a_year": 365 * 27.75}
    assert study(loads=peaky)[1]["yearly"] == pytest.approx(expected)
    assert "yearly" not in study()[1] and "yearly" not in study(loads="half-hour-periods.csv")[1]
    deck = cli("keypunch", LOADS / "fleet.csv", "--load", LOADS / "two-years.csv").out
    assert "all 2 years" in cli("run", "-", stdin=deck + "TARGET              .1\n").err


@pytest.mark.parametrize("mark", [" ", "\xa0", "\u202f", "'"])
@pytest.mark.parametrize("delimiter", [";", "\t"])
def test_grouped_thousands_beside_a_decimal_comma(cli, mark, delimiter):
    rows = [
        ("time", "load"),
        ("2031-01-13 00:00", f"1{mark}000,0"),
        ("2031-01-13 01:00", f"1{mark}003,5"),
    ]
    loads = "".join(delimiter.join(row) + "\n" for row in rows)
    deck = cli("keypunch", "--units", "2x900@4%", "--load", "-", stdin=loads).out
    assert deck.splitlines()[-1].split() == ["LOADS", "1000", "1003.5"]
