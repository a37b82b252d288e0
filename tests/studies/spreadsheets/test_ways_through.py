"""The options that get a faulty file read, and the limits on what they throw away."""

import re
from pathlib import Path

import pytest
from studies.spreadsheets.sheets import assert_outcome, filled_in, table, varied

HOUR = "one-hour.csv"
SUM_AND_SKIP = "--sum-zones --skip-blanks"
MIXED = "name,fuel,MW,FOR\nA,gas,100,.1\nB,coal,100,.1\nC,Wind,50,0\nD,,50,0\n"


@pytest.mark.parametrize(
    ("fleet", "options", "lole", "said"),
    [
        (MIXED, "--where fuel!=wind --where fuel!=", 0.19, "2 units"),
        (MIXED, "--where 'name != C,D'", 0.19, "2 units"),
        (MIXED, "--where #row!=4,5", 0.19, "2 units"),
        (MIXED, "--where fuel!=wnid", None, 'no row has "wnid"'),
        (MIXED, "--where name!=A,B,C,D", None, "no row meets"),
        ("status-code.csv", "--where Status!=OA", 0.19, '("Cedar"): not in service'),
        ("blank-capacity.csv", "", None, "--skip-blanks"),
        ("blank-capacity.csv", "--skip-blanks", 0.19, 'row 4 ("C"): the capacity is blank'),
        ("name,MW,FOR\nA,100,.1\nBirch\nB,100,.1\n", "", None, '--where "#row!=3"'),
        ("name,MW,FOR\nA,100,.1\nBirch\nB,100,.1\n", "--where #row!=3", 0.19, ""),
        ("name,MW,FOR\nA,100,.1\nC,tbd,.1\nB,100,.1\n", "", None, '--where "MW!=tbd"'),
        ("name,MW,FOR\nA,100,.1\nC,tbd,.1\nB,100,.1\n", "--where MW!=tbd", 0.19, ""),
        ("no-rates.csv", "--rate-column none", None, "--blank-rate"),
        ("report.csv", "", None, "several tables, or none"),
        ("empty-sep-line.csv", "", 1, "1 unit, 100 MW"),
    ],
)
def test_rows_of_a_fleet(study, fleet, options, lole, said):
    assert_outcome(study(fleet, HOUR, options), lole, said)


@pytest.mark.parametrize(
    ("fleet", "options", "warning"),
    [
        ("battery.csv", "", "50 MW of storage"),
        ("name,type,MW,FOR\nA,Pumped hydro,200,.1\n", "", "200 MW of storage"),
        ("availabilities-as-rates.csv", "--rate-column forate", '--availability-column "forate"'),
        ("name,MW,Availability\nA,200,.1\n", "", '--rate-column "Availability"'),
        ("name,MW,FOR,MTTF,MTTR\nA,200,.2,950,50\n", "", 'rate of 0.05, but "FOR" gives 0.2'),
        ("name,MW,FOR,MTTF (days),MTTR\nA,200,.05,40,50\n", "", None),
        ("name,MW,FOR\nA,100,.9\nB,100,.1\nC,100,.1\n", "", None),
        ("float-noise.csv", "", None),
    ],
)
def test_warnings_on_a_fleet(study, fleet, options, warning):
    notes, tables = study(fleet, HOUR, options)
    assert tables and "rounded" not in notes
    assert warning in notes if warning else "warning" not in notes


@pytest.mark.parametrize(
    ("loads", "options", "lole", "said"),
    [
        ("sparse-columns.csv", "--load-column all --skip-blanks", 0.76, 'blank: "Voll"'),
        ("sparse-columns.csv", "--load-column Voll --skip-blanks", None, "only 1 of 4 times"),
        ("one-time-twice.csv", "--sum-zones --skip-blanks", None, "--in-order --minutes 60"),
        ("one-time-twice.csv", "--sum-zones --in-order --minutes 60", 0.95, ""),
        ("hour,zone,MW\n1,A,9\n1,B,9\n2,A,9\n2,B,\n3,A,9\n3,B,\n", SUM_AND_SKIP, None, "1 of 3"),
        ("hour,zone,MW\n1,A,70\n1,B,80\n2,A,9\n", SUM_AND_SKIP, 0.19, "1 blank load, in row 4"),
        ("time,load\n17:00,150\n17:00,\n18:00,150\n", "--skip-blanks", 0.38, "in row 3"),
        ("time,load\n17:00,150\n17:00,\n18:00,150\n", "", None, "row 3"),
        ("hour,load\n1,@\n2,\n3,\n4,@\n", "--skip-blanks", 0.38, "2 blank loads"),
        ("hour,load,forecast\n1,150,9\n2,,9\n3,,9\n", "--skip-blanks", None, "only 1 of 3"),
        ("one-time-twice.csv", "--in-order --minutes 60", 0.95, "5 hourly loads"),
        ("wrong-date.csv", "--in-order --minutes 60", 4.94, "26 hourly loads"),
        ("wrong-date.csv", "--in-order", None, "give --minutes too"),
        ("long-blocks.csv", "--sum-zones --in-order --minutes 30", 0.285, "2 zones"),
        ("time,load\n2031-01-06 17:00,150\nsoon,140\n", "--in-order --minutes 60", 0.38, ""),
        ("long-zones.csv", "--load-where zone!=Coast", 0.03, ""),
        ("numbered-zone-rows.csv", "", None, "--sum-zones"),
        ("numbered-zone-rows.csv", "--sum-zones", 0.19, '2 zones of "id_dem"'),
        ("report.csv", "", None, "several tables or none"),
        ("day-of-288.csv", "", 9.12, "576 loads 5 minutes apart"),
        ("day-of-288.csv", "--load-column all", 9.12, "576 loads 5 minutes apart"),
        ("off-the-grid.csv", "", None, "--minutes 5"),
        ("off-the-grid.csv", "--minutes 5", 0.19 / 3, "4 loads 5 minutes apart"),
        ("long-zones.csv", "--minutes 120", None, "--sum-zones"),
    ],
)
def test_rows_of_loads(study, loads, options, lole, said):
    assert_outcome(study(loads=loads, options=options), lole, said)


@pytest.mark.parametrize(
    ("heading", "readings", "minutes", "loads"),
    [
        ("load", "00:00=100 00:05=110 00:09:45=130 00:10=140", 5, [100, 120, 140]),
        ("load", "00:00=100 00:45=120 01:00=130 01:45=150", 60, [110, 140]),
        ("load", "00:30=100 01:00=120 01:30=130 02:00=150", 60, [110, 140]),  # each is an end
        ("load", "00:01=100 00:58=110 02:02=120", 60, [100, 110, 120]),  # one for each hour
        ("MWh", "00:00=50 00:30=60 01:00=70 01:30=80", 60, [110, 150]),
    ],
)
def test_readings_are_averaged_into_periods(cli, heading, readings, minutes, loads):
    rows = (f"2031-01-06 {reading.replace('=', ',')}\n" for reading in readings.split())
    options = "--units", "2x100@.1", "--load", "-", "--minutes", minutes
    punched = cli("keypunch", *options, stdin=f"time,{heading}\n{''.join(rows)}")
    assert punched.out.splitlines()[-1].split() == ["LOADS", *map(str, loads)]
    assert "averaged" in punched.err and "warning" not in punched.err


def test_each_zone_is_averaged_before_the_zones_are_added(study):
    rows = "00:00,A,70", "00:00,B,80", "00:40,A,70", "01:00,A,70", "01:00,B,80"
    loads = "time,zone,MW\n" + "".join(f"2031-01-06 {row}\n" for row in rows)
    assert_outcome(study(loads=loads, options="--sum-zones --minutes 60"), 0.38, "peak 150 MW")


def test_a_day_s_mean_is_not_taken_for_its_peak(study):
    assert study(loads="hourly-with-daily.csv", options="--minutes 1440")[1] is None


def test_exports_that_overlap_lose_their_copies(study):
    header, *rows = filled_in(table("time,load", "%Y-%m-%d %H:%M,@", 48)).splitlines()
    again = [f"{row}.0" for row in rows[24:36]]
    notes, tables = study(loads="\n".join([header, *rows[:36], *again, *rows[36:]]))
    assert tables["loads"] == varied(48) and "dropped 12 loads" in notes and "warning" not in notes


def test_daily_peaks_that_are_pasted_twice(study):
    loads = "date,peak\n" + "2031-01-06,110\n2031-01-07,120\n" * 2
    assert study(loads=loads)[1]["loads"] == [110, 120]


@pytest.mark.parametrize(
    ("rows", "options", "loads"),
    [
        # The clocks go back on 26 October, so only the row of the 27th is a copy.
        (
            "26 02:00,110 26 02:00,110 26 03:00,120 27 09:00,130 27 09:00,130",
            "",
            [110, 110, 120, 130],
        ),
        ("27 01:00,70 27 01:00,70 27 02:00,60 27 02:00,80", "--sum-zones", [140, 140]),
        ("27 01:00,110 27 01:00,110", "--in-order --minutes 60", [110, 110]),
        # This row stands in a gap of its own size, so its time may be mistyped.
        ("27 01:00,110 27 02:00,120 27 01:00,110 27 04:00,130", "", None),
    ],
)
def test_equal_rows_that_are_no_copies(study, rows, options, loads):
    text = "time,load\n" + re.sub(r"(\S+ \S+) ?", r"2031-10-\1\n", rows)
    tables = study(loads=text, options=options)[1]
    assert (tables and tables["loads"]) == loads


@pytest.mark.parametrize("columns", [2, 8, 12, 30, 144, 300, 1440])
def test_a_day_may_have_any_number_of_columns_that_divides_it(study, columns):
    blanks = 12 if columns == 300 else 0  # room for the 25th hour
    header = "date," + ",".join(str(n + 1) for n in range(columns))
    loads = table(header, "%Y-%m-%d" + ",@" * (columns - blanks) + "," * blanks, 2, 1440)
    option = f"--minutes {1440 // columns}" if columns < 12 else ""
    outcome = study(loads=loads, options=option)
    assert_outcome(outcome, 48 * 0.19, "each row is a day")
    assert outcome[1]["loads"] == varied(loads.count("@"))
    if option:
        assert_outcome(study(loads=loads), None, option)
        assert "2 daily peaks" in study(loads=loads, options="--load-column all")[0]


def test_the_months_of_a_year_are_no_day(study):
    loads = "year," + ",".join(str(month + 1) for month in range(12)) + "\n2031" + ",@" * 12
    assert_outcome(study(loads=loads), None, "say which")


def test_columns_that_are_named_are_added_though_one_looks_like_a_total(study):
    options = "--load-column A --load-column B --load-column C"
    assert_outcome(study(loads="hour,A,B,C\n1,30,45,75\n", options=options), 0.19, "peak 150 MW")


def test_a_file_that_is_subtracted_is_offered_no_option_that_it_lacks(study):
    for cell in ("", "calm"):
        Path("wind").write_text(f"hour,wind\n1,5\n2,{cell}\n3,5\n", "utf-8")
        notes, tables = study(loads="load\n@\n@\n@\n", options="--subtract wind --skip-blanks")
        assert tables is None and "--" not in notes.splitlines()[-1]
