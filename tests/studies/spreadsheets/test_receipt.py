"""The receipt shows what else a file could have meant, in any language."""

import random
import re
import shlex
from pathlib import Path

import pytest
from studies.spreadsheets.sheets import assert_outcome, table, varied

STATUS = "name,pt_mw,stat,FOR\nA,200,1,.05\nB,900,0,.05\nC,150,0,.05\nD,100,1,.05\n"
PLANTS = "name_p,capacity_p,capacity_g,FOR\nA,300,100,.1\nB,150,70,.1\nA,300,200,.1\nB,150,80,.1\n"
OWNERS = "plant_id,generator_id,owner,MW,FOR\n7,1,Ash,500,.1\n7,1,Elm,500,.1\n9,1,Ash,500,.1\n"
HOURLY = "%Y-%m-%d %H:%M,"


@pytest.fixture
def punch(cli):
    def run(text, options=""):
        return cli("keypunch", "-", *shlex.split(options), stdin=text)

    return run


def options_in(text):
    return re.findall(r'--[a-z-]+ "[^"]*"', text)


def test_a_clean_file_gets_one_line(punch, study):
    punched = punch("name,MW,FOR\nA,100,.1\nB,60,.2\nC,20,.1\n", "--strict")
    assert (punched.status, punched.err.count("\n")) == (0, 1)
    assert study(loads=table("date,hour,load", "%Y-%m-%d,%H,@", 48))[0].count("\n") == 2


@pytest.mark.parametrize(
    ("fleet", "totals"),
    [
        (STATUS, ["1,050 MW", "300 MW"]),
        ("name,MW,FOR,상태\nA,100,.1,운전\nB,60,.1,폐지\nC,30,.1,운전\n", ["130 MW", "60 MW"]),
        ("name,MW,FOR,x\nA,100,.1,On\nB,60,.1,off\nC,30,.1,ON\n", ["130 MW", "60 MW"]),
        (
            "name,MW,FOR,Ende\n"
            + "".join(f"U{n},{n},.1,{f'1.{n}.2019' * (n > 6)}\n" for n in range(1, 21)),
            ["189 MW", "21 MW"],
        ),
        ("name,Capacity,FOR,정격\nA,100,.1,90\nB,60,.1,55\n", ["145 MW"]),
        ("name,Capacity,Winter kW,FOR\nA,100,110000,.1\nB,60,65000,.1\n", ["175 MW"]),
        (PLANTS, ["450 MW"]),
    ],
)
def test_each_option_gives_the_total_that_stands_beside_it(punch, fleet, totals):
    line = punch(fleet).err.splitlines()[1]
    assert re.findall(r"[\d,]+ MW", line) == totals
    for option, total in zip(options_in(line), totals, strict=True):
        again = punch(fleet, option).err
        assert f", {total}; took" in again and "warning" not in again


def test_loads_show_their_rivals_and_their_divisions(study):
    rows = "1,A,70,60,1\n1,B,80,70,1\n2,A,60,95,0\n2,B,50,85,0\n"
    notes, _ = study(loads=f"hour,zone,load,수요,휴일\n{rows}", options="--sum-zones")
    assert '"수요", with a peak of 180 MW' in notes and '"1" 150 MW, "0" 110 MW' in notes


@pytest.mark.parametrize(
    ("fleet", "warning"),
    [
        (PLANTS, '"capacity_p" is the sum of "capacity_g"'),
        ("name,Capacity,Firm MW,FOR\nA,300,100,.1\nB,300,190,.1\n", None),
        (OWNERS, "500 MW may be listed twice, as rows 2 and 3"),
        (OWNERS.replace("7,1,Elm", "7,2,Elm"), None),
        ("이름,MW,FOR\n가,50,.1\n나,50,.1\n가,50,.1\n", "rows 2 and 4"),
        ("MW,FOR\n50,.1\n50,.1\n", None),
        (STATUS.replace("900", "9999"), "row 3: 9,999 MW is 50 times"),
        (STATUS, None),
        ("name,Capacity_Reduction,정격,FOR\nA,15,100,.1\nB,12,60,.1\n", "a part of its heading"),
        ("name,type,MW,FOR\nA,coal,300,.1\nB,PV,100,.1\n", "100 MW of wind and solar"),
        ("name,carrier,MW,FOR,control\nA,coal,300,.1,Slack\nB,gas,100,.1,PV\n", None),
        ("name,MW,FOR,control\nA,300,.1,PV\nB,100,.1,PV\n", None),
        ("Sizes in kW or (MW)\nname,rating,FOR\nA,100,.1\n", "the title leaves the unit"),
        ('name,MW,FOR,note\nA,100,.1,"was\nA,90,.1,before"\n', "lines that look like rows"),
    ],
)
def test_strict_refuses_just_what_gets_a_warning(punch, fleet, warning):
    punched, strict = punch(fleet), punch(fleet, "--strict")
    assert warning in punched.err if warning else "warning" not in punched.err
    assert (strict.status, strict.out) == ((2, "") if warning else (0, punched.out))


def test_units_are_never_dropped_as_copies(punch):
    assert "3 units, 300 MW" in punch("name,MW,FOR\n" + "A,100,.1\n" * 3).err


def test_strict_leaves_the_output_as_it_was(cli):
    Path("old.deck").write_text("old", "utf-8")
    ran = cli("keypunch", "--units", "2x100@.1", "--load", 150_000, "--strict", "-o", "old.deck")
    assert ran.status == 2 and "kW or GW" in ran.err
    assert Path("old.deck").read_text("utf-8") == "old"


@pytest.mark.parametrize(
    ("loads", "warning", "left"),
    [
        ("120 11800 169 140", "11,800 MW is 70 times", [120, 169, 140]),
        ("120 0 0 140", "2 loads are 0, with a run from row 3", [120, 140]),
    ],
)
def test_odd_loads_get_a_hint_that_leaves_them_out(study, loads, warning, left):
    values = iter(loads.split())
    text = table("time,load", lambda t: f"{t},{next(values)}", 4)
    notes, _ = study(loads=text)
    assert warning in notes
    assert study(loads=text, options=options_in(notes)[0])[1]["loads"] == left


@pytest.mark.parametrize(
    ("header", "values", "peak", "is_warned"),
    [
        ("Load_Reduction,Thermal_Generation", "5,150", 5, True),
        ("供給力(MW),最大需要", "170,150", 170, True),
        ("供給力(MW),最大需要(MW),予備力(MW)", "170,150,20", None, False),
        ("合計(MW),東(MW),西(MW)", "150,80,70", 150, False),
        ("Demand (MW),Thermal_Generation", "150,90", 150, False),
    ],
)
def test_a_part_of_a_heading_is_weak_evidence(study, header, values, peak, is_warned):
    notes, tables = study(loads=f"hour,{header}\n1,{values}\n")
    assert (tables and tables["risk"]["peak"]) == peak
    assert ("a part of its heading" in notes) == is_warned


def test_a_name_in_another_alphabet_must_match(study):
    outcome = study(loads="hour,供給(MW),需要\n1,170,150\n", options="--load-column 需要(MW)")
    assert_outcome(outcome, None, "no columns are headed")


@pytest.mark.parametrize(
    ("columns", "minutes", "is_warned"), [(12, 1440, True), (11, 1440, False), (12, 60, False)]
)
def test_many_numbered_columns_on_days_may_be_periods(study, columns, minutes, is_warned):
    header = "time," + ",".join(f"z{n}" for n in range(columns))
    loads = table(header, HOURLY + ",".join("@" * columns), 2, minutes)
    notes, _ = study(loads=loads, options="--load-column all")
    assert (f"are periods, the peak is {max(varied(2 * columns))} MW" in notes) == is_warned


def test_sixty_columns_get_a_dozen_lines_with_the_largest_effects_first(punch):
    draw = random.Random(0)
    header = ["name", "capacity", "FOR", *(f"c{n}" for n in range(56)), "stat"]
    rows = [
        [f"Generating unit {n}", 100 + n, 0.05]
        + [int(n == flag) for flag in range(28)]
        + [round(draw.uniform(0, 500), 1) for _ in range(28)]
        + [n % 3 > 0]
        for n in range(40)
    ]
    lines = punch(
        "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])
    ).err.splitlines()
    assert len(lines) <= 12 and '"stat"' in lines[1] and '"c27"' in lines[2] and '"c26"' in lines[3]


KINDS = "name,Fuel,MW,FOR\nA,Coal,100,\nB,Lignite,90,\nC,Gas,50,\nD,Coal,40,.2\nE,Oil,10,\n"


@pytest.mark.parametrize(
    ("rates", "found", "said"),
    [
        (
            "Fuel=Coal,Lignite:.08 .05",
            ".08 .08 .05 .2 .05",
            "0.08 for 190 MW, a rate of 0.05 for 60 MW",
        ),
        (".5 name=A:1% fuel=coal,gas:.03 .05", ".01 .05 .03 .2 .05", "0.01 for 100 MW"),
        ("Fuel!=Oil:.1 Fuel=Oil:0", ".1 .1 .1 .2 0", "0 for 10 MW"),
        ("Fuel=Coal:.08", None, "row 3"),
        ("Fuel=Cole:.08 .05", None, 'no row has "Cole"'),
        ("Fuel=Coal", None, "is not a fraction"),
        ("Coal:.08", None, "is not COLUMN=A,B"),
    ],
)
def test_rates_by_kind_of_plant(study, rates, found, said):
    notes, tables = study(KINDS, options="".join(f" --blank-rate {r}" for r in rates.split()))
    assert (tables and " ".join(unit[-1] for unit in tables["units"])) == found and said in notes


@pytest.mark.parametrize(
    ("unit", "value", "factor"),
    [
        *((unit, 15, 10_000) for unit in ("万kW", "만kW", "10^4 kW", "kW x 10000")),
        *((unit, 150, 1000) for unit in ("'000 kW", "thousand kW")),
        ("10 MW", 15, 10),
    ],
)
def test_a_multiplier_is_a_question(study, unit, value, factor):
    for role, header in ("fleet", "Size ({}),FOR"), ("loads", "Load ({}),price"):
        file = {role: f"{header.format(unit)}\n{value},.1\n"}
        notes, tables = study(**file)
        assert tables is None
        risk = study(**file, options=options_in(notes)[-1].replace("=N", f"={factor}"))[1]["risk"]
        assert risk["capacity" if role == "fleet" else "peak"] == 150


@pytest.mark.parametrize("heading", ["Alder (100 MW)", "Load (mean MW)", "Load MW (1000 kW)"])
def test_what_need_be_no_multiplier_gets_a_warning(study, heading):
    assert_outcome(study(loads=f"hour,{heading}\n1,150\n"), 0.19, "may multiply")


@pytest.mark.parametrize("unit", ["per million hours", "per 1,000,000 h", "/10^6 h", "per 1e6 h"])
def test_failures_in_many_hours(study, unit):
    fleet = f'name,MW,"Failure rate ({unit})",MTTR (h)\nA,100,500,50\n'
    assert study(fleet)[1]["units"] == [["A", "1", "100", "2000", "50"]]


def test_a_rate_a_year_is_no_probability(study):
    fleet = "name,MW,Outage rate (occurrences/year),Duration (h)\nA,100,0.3,20\n"
    notes, tables = study(fleet)
    assert tables is None
    units = study(fleet, options=" ".join(options_in(notes.splitlines()[-1])[:2]))[1]["units"]
    assert units == [["A", "1", "100", "29200", "20"]]


@pytest.mark.parametrize(
    "title", ["rating (kW) and output (MWh)", "sizes (kW), output (MWh)", "peak (MW), rating in kW"]
)
def test_a_title_with_two_units(punch, title):
    fleet = f'"{title}"\nPlant,Rating,FOR\nAlder,120000,.1\nBirch,45000,.1\n'
    assert "2 units, 165 MW" in punch(fleet).err


@pytest.mark.parametrize(
    "cell", ["Mill House\nMill Lane, Upton, Northshire, ZZ2\nEngland", 'a;b\nc;d\n\n""e"";f\ng;h']
)
def test_a_quoted_cell_may_have_several_lines(punch, cell):
    punched = punch(f'name,MW,FOR,address\nA,100,.05,"{cell}"\nB,60,.04,Quay\n', "--strict")
    assert punched.status == 0 and "2 units, 160 MW" in punched.err


STATIONS = "Alder,0,200 Alder,1,100 Alder,2,100 Birch,0,90 Birch,1,40 Birch,2,50 "
ELM = "Elm,0,500 Elm,1,120 Elm,2,130 West_Elm,3,250"


@pytest.mark.parametrize(
    ("rows", "option", "megawatts", "said"),
    [
        (STATIONS + ELM, "unit no!=0", 790, "790 MW may be"),
        (STATIONS + "Damson,0,60 " + ELM, "unit no!=0", 790, "row 8, or you lose 60 MW"),
        (
            re.sub(r",(\d),", r"_\1,,", STATIONS + ELM).replace("_0", ""),
            "name!=Alder,Birch,Elm",
            790,
            "",
        ),
    ],
)
def test_a_hint_finds_the_stations_whose_units_have_other_names(
    punch, rows, option, megawatts, said
):
    fleet = "\n".join(["name,unit no,MW", *rows.split()])
    asked = punch(fleet, "--blank-rate .05")
    assert options_in(asked.err) == [f'--where "{option}"'] and said in asked.err
    assert f"7 units, {megawatts} MW" in punch(fleet, f'--blank-rate .05 --where "{option}"').err


def test_no_hint_lists_rows_or_many_names(punch):
    rows = (
        f"{name},{2 * mw + 1}\n{name} 1,{mw}\n{name} 2,{mw + 1}\n"
        for mw, name in enumerate("ABCDEFGH", 20)
    )
    asked = punch("name,MW\n" + "".join(rows), "--blank-rate .05")
    assert asked.status == 2 and "out of the file" in asked.err and "--where" not in asked.err


def test_a_multiplier_that_fits_no_heading_is_refused(study):
    assert_outcome(study(options="--multiplier 万=10000"), None, "no heading")


def test_a_status_is_shown_though_another_column_divides_the_rows_alike(punch):
    assert 'by "상태"' in punch("호기,MW,FOR,상태\n1,500,.1,운전\n2,400,.1,폐지\n").err
