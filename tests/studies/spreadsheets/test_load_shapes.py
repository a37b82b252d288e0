"""Loads in the shapes that operators publish. The values are invented."""

import re
from pathlib import Path

import pytest
from studies.spreadsheets.sheets import LOADS, assert_outcome, table, varied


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
        ("subregion.csv", "", None, '--load-column "NATL"'),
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
        ("Load (ñúkW)", "15", None, "--multiplier"),  # 万kW, in a Japanese code page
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
    coded = "load\n150\n-9999\n140\n"
    assert_outcome(study(loads=coded), None, "row 3")
    assert_outcome(study(loads=coded, options="--skip-blanks"), 0.38, "1 blank load")
    assert study(loads="load\n150\n-999\n-5\n")[1]["risk"]["length"] == 3


def test_days_and_capacity_factors_are_not_added_as_megawatts(study):
    days = "hour,2031-01-06,2031-01-07\n1,@,@\n2,@,@\n"
    assert_outcome(study(loads=days, options="--load-column all"), None, "transpose")
    Path("wind").write_text("wind capacity factor\n.4\n.3\n", "utf-8")
    assert_outcome(study(options="--subtract wind"), None, "must be in MW")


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


@pytest.mark.parametrize("options", ["", "--skip-blanks"])
def test_a_misspelt_zone_makes_no_total_of_its_equal(study, options):
    loads = "hour,area,MW\n1,Upland,75\n1,Coast,75\n2,Upland.,75\n2,Coast,75\n"
    assert_outcome(study(loads=loads, options=f"--sum-zones {options}"), None, "3 zones")


def test_what_is_subtracted_is_matched_by_time(study):
    Path("wind").write_text(
        "Year,Month,Day,Period,A,B,Total\n"
        + "".join(f"2031,1,6,{p},{'30,30,60' if p == 18 else '1,2,3'}\n" for p in range(24, 0, -1)),
        "utf-8",
    )
    _, tables = study(options="--subtract wind")
    assert (tables["risk"]["peak"], tables["risk"]["lole"]) == (147, pytest.approx(0.2))
    Path("wind").write_text("time,wind\n2031-01-06 18:00,5\n2031-01-06 19:00,5\n", "utf-8")
    assert_outcome(study(options="--subtract wind"), None, "nothing at 2031-01-06 17:00")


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


@pytest.mark.parametrize(
    ("heading", "wanted", "other"),
    [
        ("series", "load", "wind"),
        ("item", "Demand", "Price"),
        ("Scenario", "low", "high"),
        ("climate_year", "1982", "1983"),
        ("kind", "load", "net load"),
    ],
)
def test_rows_that_are_no_zones_are_not_added(study, heading, wanted, other):
    rows = (f"{hour},{row}\n" for hour in (1, 2) for row in (f"{wanted},150", f"{other},20"))
    loads = f"hour,{heading},MW\n" + "".join(rows)
    assert "--sum-zones" not in study(loads=loads)[0]
    assert_outcome(study(loads=loads, options="--sum-zones"), None, f'--load-where "{heading}=')
    assert_outcome(study(loads=loads, options=f"--load-where '{heading}={wanted}'"), 0.38, "")


def test_rows_that_are_listed_are_added_whatever_their_names(study):
    loads = "hour,item,MW\n1,Demand,90\n1,Losses,60\n1,Price,9\n"
    options = "--sum-zones --load-where item=Demand,Losses"
    assert_outcome(study(loads=loads, options=options), 0.19, "peak 150 MW")


@pytest.mark.parametrize(
    ("heading", "value", "lole", "said"),
    [
        ("Imports", 90, 0.19, 'passed over "Imports"'),
        ("System", 153, 0.19, 'passed over "System"'),
        ("Total", 190, None, "do not make it up"),
        ("Net load", 90, None, "is a net load"),
        ("Kingdom", 153, 1, "near the sum"),
    ],
)
def test_all_adds_only_the_parts_of_a_load(study, heading, value, lole, said):
    loads = f"hour,North,South,{heading}\n1,70,80,{value}\n"
    assert_outcome(study(loads=loads, options="--load-column all"), lole, said)


def test_what_is_subtracted_twice_or_from_itself_gets_a_warning(study):
    Path("wind").write_text("wind\n30\n30\n", "utf-8")
    assert_outcome(study(options="--subtract wind --subtract wind"), 0.02, "more than once")
    assert_outcome(study(loads="load\n150\n", options="--subtract loads"), 0, "loads themselves")


@pytest.mark.parametrize("words", ["error", "no reading", "Meter fault", "not yet available"])
@pytest.mark.parametrize(
    ("shape", "option"),
    [("MW\n{}\n150\n140\n", "--load-column '{}'"), ("MW\n150\n140\n{}\n", "--load-where 'MW!={}'")],
)
def test_words_for_the_first_or_last_load_are_no_heading_or_footnote(study, shape, option, words):
    assert_outcome(study(loads=shape.format(words)), None, words)
    assert_outcome(study(loads=shape.format(words), options=option.format(words)), 0.38, words)


@pytest.mark.parametrize(
    ("count", "options", "is_read", "is_doubted"),
    [
        (23, "", False, True),
        (23, "--load-column 1", False, True),
        (23, "--load-column error", True, False),
        (24, "", True, False),
        (2, "", True, True),
    ],
)
def test_the_count_tells_a_heading_from_a_lost_load(study, count, options, is_read, is_doubted):
    notes, tables = study(loads="error\n" + "@\n" * count, options=options)
    assert (bool(tables), "may stand for the first load" in notes) == (is_read, is_doubted)


def test_a_row_of_statistics_is_not_offered_as_the_next_hour(study):
    notes, tables = study(loads="hour,load\n1,150\n2,140\nMax,150\n")
    assert tables is None and '"#row!=4"' in notes and "--in-order" not in notes


def test_a_constant_column_does_not_tell_the_hour(study):
    loads = "H,Date,Hour Ending,Load\nD,2031-01-06,1,150\nD,2031-01-06,2,140\n"
    assert_outcome(study(loads=loads), 0.38, "2 hourly loads")


def test_days_in_rows_need_no_header(study):
    notes, tables = study(loads=("@," * 23 + "@\n") * 2)
    assert tables["loads"] == varied(48) and "each row is a day" in notes


@pytest.mark.parametrize(
    ("loads", "lole", "said"),
    [
        ("Demand (MW)\nausgefallen\n150\n140\n", None, "ausgefallen"),
        ("MW\n150\n140\nkein Wert\n", None, "kein Wert"),
        ("Load report\nNorth\n150\n140\n", 0.38, '"North"'),
        ("Load\nkW\n150000\n140000\n", 0.38, "peak 150 MW"),
    ],
)
def test_a_word_or_two_among_the_loads_need_not_be_english(study, loads, lole, said):
    assert_outcome(study(loads=loads), lole, said)


@pytest.mark.parametrize(
    "remark", ["Provisional data", "# no reading", "Data provided by Acme", "Not for resale"]
)
def test_a_footnote_under_the_loads_is_left_out(study, remark):
    assert_outcome(study(loads=f"MW\n150\n140\n{remark}\n"), 0.38, "left out row 4")


@pytest.mark.parametrize(
    "name", ["day-matrix", "day-of-288", "half-hour-periods", "hourly-with-daily", "two-years"]
)
def test_a_sample_s_loads_are_punched_in_their_order(study, name):
    rows = (LOADS / f"{name}.csv").read_text("utf-8").splitlines()[1:]
    loads = [int(cell) for row in rows for cell in row.split(",") if re.fullmatch(r"1\d\d", cell)]
    assert len(set(loads)) > 20 and study(loads=f"{name}.csv")[1]["loads"] == loads
