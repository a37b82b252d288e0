import json
import sys
from datetime import datetime, timedelta
from pathlib import Path

import exact
import openpyxl
import pytest
from helpers import DATA, SAVED_AS
from hypothesis import given, settings
from hypothesis import strategies as st

FLEETS = DATA / "fleets"
PLAIN = (FLEETS / "plain.csv").read_text("utf-8")
FIVE = exact.enumerate_outages([exact.two_state(25, ".02")] * 3 + [exact.two_state(40, ".03")] * 2)
LOADS = [1000, 1150.5, 1300, 900]
BIG_FLEET = "name,count,mw,for\na,3,250,.02\nb,2,400,.03\n"


@pytest.fixture
def piped(cli):
    """keypunch | run: the result's first table, and keypunch's notes."""

    def run(*arguments, stdin=b""):
        punched = cli("keypunch", *arguments, stdin=stdin)
        assert punched.status == 0, punched.err
        (result,) = json.loads(cli("run", "-", "--format", "json", stdin=punched.out).out)
        return next(iter(result["tables"].values())), punched.err

    return run


def assert_five_units(table):
    assert [row["outage"] for row in table] == list(FIVE)
    assert [row["exact"] for row in table] == exact.close(FIVE.values())


@pytest.mark.parametrize(
    "file", [f for f in sorted(FLEETS.iterdir()) if "refuse" not in f.name], ids=lambda f: f.name
)
def test_each_sample_is_the_same_fleet(piped, file):
    table, notes = piped(file)
    assert_five_units(table)
    assert "capacity from" in notes


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_encodings(piped, save):
    assert_five_units(piped("-", stdin=save(PLAIN.replace("North", "Mühlbach")))[0])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            'Qty,Rated capacity (kW),Current output (kW),Unavailability\n3,"25,000",9,.02\n'
            '2,"40,000",9,.03\n',
            [],
        ),
        (
            "Plant;No. of units;Size (kW);EFORd [%]\nA;3;25.000;2\nB;2;40.000,0;3\n"
            "Total;5;155.000;2,4\n",
            [],
        ),
        ("sep=;\nunit;n units;capacity;availability\n;;MW;%\na;3;25;98\nb;2;40;97\n", []),
        (
            "Our fleet, 2026\n\nid,count,MW,FOR,MTTF,MTTR\n1,3,25 MW,2%,9,9\n"
            "2,2,40 MW,3%,9,9\nSource: annual report\n",
            [],
        ),
        (
            "name  count  mw  mttf (days)  mttr (h)\nOld Mill  3  25  49  24\n"
            "New Mill  2  40  97  72\n",
            [],
        ),
        (
            "station,units,total capacity,outage rate,planned outage rate\na,3,75,.02,.1\n"
            "b,2,80,.03,.1\n,,155,,\n",
            [],
        ),
        (
            "name,count,cap,for,In service\nTotal Oil,3,25,.02,Yes\nb,2,40,.03,TRUE\n"
            "c,1,9,,no\nd,0,9,.1,y\n",
            [],
        ),
        ("name,count,mw,for\na very long name,3,25,.02\na very long name,2,40,.03\n", []),
        ('name,count,mw,for\n"=A1, * é\tx",3,25,.02\n,2,40,.03\nname,count,mw,for\n', []),
        ("name,count,mw,for\na,3,25,2\nb,2,40,3\n", ["--percent"]),
        ("name,count,mw,for\na,3,25,.02\nb,2,40,n/a\n", ["--blank-rate", ".03"]),
        (
            "x,y,z\n3,25,.02\n2,40,.03\n",
            ["--count-column", "x", "--capacity-column", "2", "--rate-column", "Z"],
        ),
        (
            "count,summer MW,winter MW,for\n3,20,25,.02\n2,30,40,.03\n",
            ["--capacity-column", "winter MW"],
        ),
        ("count,mw,for,mttf,mttr\n3,25,.5,98,2\n2,40,.5,97,3\n", ["--mttf-column", "mttf"]),
        ("count\tkw\tfor (%)\n3\t25,000\t2\n2\t40,000\t3\n", ["--decimal", "point"]),
    ],
)
def test_other_forms_of_the_fleet(piped, text, options):
    assert_five_units(piped("-", *options, stdin=text)[0])


@pytest.mark.parametrize("name", ["", "Unit,", "Acme Power,"])
def test_a_fleet_with_no_header_keeps_its_first_unit(piped, name):
    text = f"{name}25,.02\n" * 3 + f"{name}40,.03\n" * 2
    options = "--capacity-column", 1 + bool(name), "--rate-column", 2 + bool(name)
    assert_five_units(piped("-", *options, stdin=text)[0])


def test_weekly_peaks_get_a_warning(piped):
    Path("loads").write_text("week,peak\n1,100\n2,120\n", "utf-8")
    assert "if a row is a week" in piped("-", "--load", "loads", stdin=PLAIN)[1]


def test_a_long_name_is_kept_in_a_comment(cli):
    assert (
        "* Seven Sisters Falls\n"
        in cli("keypunch", "-", stdin="name,mw,for\nSeven Sisters Falls,25,.02\n").out
    )


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    fleet, loads = book.create_sheet("Fleet"), book.create_sheet("Loads")
    for row in (
        ["Fleet 2026"],
        [],
        ["Name", "Units", "Capacity (MW)", "FOR (%)"],
        ["a", 3, 25, 0.02],
        ["b", 2, 40.0, 3],
    ):
        fleet.append(row)
    fleet["D4"].number_format = "0.0%"
    loads.append(["Date", "Demand"])
    for day, load in enumerate([100, 115.125, 130]):
        loads.append([datetime(2026, 1, 1) + timedelta(days=day), load])
    book.save("book.xlsx")


def test_a_workbook_with_a_fleet_and_its_loads(piped):
    workbook()
    assert_five_units(piped("book.xlsx")[0])
    (risk,), notes = piped("book.xlsx", "--load", "book.xlsx")
    assert risk["lole"] == pytest.approx(float(sum(exact.or_more(FIVE, x) for x in (56, 40, 26))))
    assert "3 daily peaks" in notes


def test_a_damaged_workbook_and_a_missing_extra(cli, monkeypatch):
    workbook()
    assert (
        "not a sound xlsx" in cli("keypunch", "-", stdin=Path("book.xlsx").read_bytes()[:900]).err
    )
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "pip install openpyxl" in cli("keypunch", "book.xlsx").err


def series(header, line):
    return header + "".join(line(hour, load) + "\n" for hour, load in enumerate(LOADS))


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        (series("", lambda _, x: f"{x}"), 1),
        (series("", lambda _, x: f"load\n{x}"), 1),
        (series("", lambda h, x: f"{h + 1},{x}"), 1),
        (series("load\n", lambda _, x: f"{x}".replace(".", ",")), 1),
        (series("load\n", lambda _, x: f"{x:,}"), 1),
        (series("hour,load_mw\n", lambda h, x: f'{h},"{x:,}"') + "Total,4350.5\n", 1),
        (series("Year,2026\nYear,Month,Day,Period,Zone 1\n", lambda h, x: f"2026,1,1,{h},{x}"), 1),
        (
            series(
                "Zeit;Last [GW];Temp\n",
                lambda h, x: (
                    f"01.01.2026 {h:02d}:00;{x / 1000};5".replace("1.1", "1,1")
                    .replace(";1.", ";1,")
                    .replace(";0.", ";0,")
                ),
            ),
            1,
        ),
        (
            series(
                "Hourly loads\n\ntimestamp,value\n",
                lambda h, x: f"2026-01-01T{h:02d}:00:00+01:00,{x}",
            ),
            1,
        ),
        (series("hour,load,wind\n,GW,GW\n", lambda h, x: f"{h},{x / 1000},2"), 1),
        (series("load\n------\n", lambda _, x: f"{x}"), 1),
        (series("Exported 2026-01-01 10:00\n", lambda _, x: f"{x}"), 1),
        (series("load\n", lambda _, x: f"{x}") + "Exported on 2026-01-01\n", 1),
        (series("time,MWh\n", lambda h, x: f"2026-01-01 0:{15 * h:02d},{x / 4}"), 0.25),
        (series("time,MWh/h\n", lambda h, x: f"2026-01-01 0:{15 * h:02d},{x}"), 0.25),
        (series("hours,load\n", lambda h, x: f"{h},{x}"), 1),
        (series("2026_load\n", lambda _, x: f"{x}"), 1),
        (series("time\tdemand\n", lambda h, x: f"1/1/2026 0:{15 * h:02d}\t{x}"), 0.25),
    ],
)
def test_forms_of_the_loads(piped, text, hours):
    Path("loads").write_text(text, "utf-8")
    (risk,), _ = piped("-", "--load", "loads", stdin=BIG_FLEET)
    gaps = [(load - 1550 + 10 * out, p) for out, p in FIVE.items() for load in LOADS]
    assert risk["lole"] == pytest.approx(hours * float(sum(p for gap, p in gaps if gap > 0)))
    assert risk["eens"] == pytest.approx(hours * float(sum(gap * p for gap, p in gaps if gap > 0)))


@pytest.mark.parametrize(
    ("fleet", "loads", "cause"),
    [
        ((FLEETS / "refuse-blank-rate.csv").read_text("utf-8"), None, "--blank-rate"),
        ((FLEETS / "refuse-rate-over-one.csv").read_text("utf-8"), None, "--percent"),
        (
            "name,Summer capacity,Winter capacity,FOR\na,1,2,.1\n",
            None,
            '--capacity-column "Summer capacity"',
        ),
        ("name,Min capacity,FOR\na,1,.1\n", None, "--capacity-column"),
        ("name,mw,heat rate\na,1,.1\n", None, "--rate-column"),
        ("name,number,mw,for\na,3,25,.02\nb,2,40,.03\n", None, "--count-column none"),
        ("name,mw,for,status\na,1,.1,maybe\n", None, "--status-column none"),
        ("name,mw,for\na,1,200,.1\n", None, "quotes"),
        ("name,mw,for\na,-5,.1\n", None, 'row 2, column "mw": -5 is negative'),
        ("name,mw,for\na,big,.1\n", None, '"big" is not a number'),
        ("name,mw,for\na,,.1\nb,5,.1\n", None, "blank"),
        ("name,mw,for\na,5e20,.1\n", None, "row 2: UNIT mw"),
        ("name,mw,for\n", None, "no unit"),
        ("name;mw;for (%)\na;1.200;2\n", None, "--decimal"),
        (PLAIN, "hour,north load,south load\n1,5,5\n", "--load-column"),
        (PLAIN, "hour,load\n1,5\n2,\n3,5\n", "row 3"),
        (PLAIN, "load\n5\nNaN\n5\n", "not a number"),
        (PLAIN, "load\n", "no loads"),
        *((PLAIN, f"load\n{bad}\n5\n6\n", "row 2") for bad in ("NaN", "-", "1O0", "#REF!")),
        (PLAIN, "time,load\n1 Jan 0:00,5\n1 Jan 1:00,lost\n", "row 3"),
        (PLAIN, "hour,load (% of peak)\n1,50\n2,60\n", "shares of a peak"),
        (PLAIN, "hour,load_pu\n1,.5\n2,.6\n", "shares of a peak"),
        (PLAIN, "load\n50%\n60%\n", "shares of a peak"),
        (PLAIN, "day,demand (MWh)\n1,2400\n2,2500\n", "a day's energy"),
        (PLAIN, "load,hours\n100,10\n80,4000\n60,4750\n", "LOAD-CURVE"),
        ("25,.02\n40,.03\n", None, "--capacity-column"),
        (PLAIN, "n/a\n5\n6\n", "row 1"),
        (PLAIN, "time,load\n2026-01-01 00:00,\n2026-01-01 01:00,5\n", "row 2"),
        (PLAIN, "time,load\n1 Jan 0:00,lost\n1 Jan 1:00,lost\n1 Jan 2:00,5\n", "row 2"),
        (PLAIN, "hour,load,celsius\n1,NaN,20\n2,5,21\n", 'row 2, column "load"'),
    ],
)
def test_what_cannot_be_told_gets_a_message(cli, fleet, loads, cause):
    Path("loads").write_text(loads or "", "utf-8")
    punched = cli("keypunch", "-", *["--load", "loads"] * bool(loads), stdin=fleet)
    assert (punched.status, punched.out) == (2, "")
    assert cause in punched.err


@settings(max_examples=200)
@given(
    st.integers(0, 110), st.integers(0, 30), st.text(' \n\t.,;"%-09eTx', max_size=5), st.booleans()
)
def test_whatever_keypunch_accepts_runs(cli, start, length, noise, in_loads):
    texts = [PLAIN, series("time,load\n", lambda h, x: f"2026-01-01 {h}:00,{x}")]
    texts[in_loads] = texts[in_loads][:start] + noise + texts[in_loads][start + length :]
    Path("loads").write_text(texts[1], "utf-8")
    punched = cli("keypunch", "-", "--load", "loads", stdin=texts[0])
    assert punched.status == 2 or cli("run", "-", stdin=punched.out).status == 0
