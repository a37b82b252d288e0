"""Fleets in the shapes that operators publish. The values are invented."""

import pytest
from studies.spreadsheets.sheets import assert_outcome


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
        ("Generators,Number,MW,FOR\n1,3,50,.1\n2,1,50,.1\n", "", None, '"Number" may count'),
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
        ("Plant,Unit,MW,FOR\nA,1,100,.1\nA,2,100,.1\nA,Total,200,.1\n", "", 0.38, "totals"),
        ("name,Owner,MW,FOR\nA,Acme,100,.1\nB,Total,100,.1\n", "", 0.38, "2 units"),
        ("name,MW,FOR\n#1,100,.1\n# 2,100,.1\n# old,100,.1\n", "", 0.38, 'row 4 ("# old"): comm'),
        ("name,MW,FOR,State\nA,100,.1,ok\nB,100,.1,Retired\n", "", 0.38, "100 MW are counted"),
        ("name,MW,FOR,Retirement date\nA,100,.1,\nB,100,.1,2019\n", "", 0.38, "is counted"),
        ("name,MW,FOR,Plant Status Code\nA,100,.1,OP\nB,100,.1,RE\n", "", 0.38, "is counted"),
        ("id,MW,FOR,Derating factor,DFOR\nA,100,.1,.6,.2\nB,100,.1,,\n", "", 0.74, "lost, not"),
        ("name,MW,FOR\nA,100,10%\nB,100,.1\n", "", 0.38, 'took ".1" as a fraction'),
        ("name,Prime mover,MW,FOR\nA,ST,100,.1\nB,WT,100,.1\n", "", 0.38, "100 MW of wind"),
        ("name,MW,Forced outage hours\nA,100,50\n", "", None, "not its length"),
        ("name,p_nom,p_max_pu,FOR\nA,100,1,.1\nB,100,1,.1\n", "", 0.38, "200 MW"),
        ("name~MW~FOR\nA~100~.1\nB~100~.1\n", "--delimiter ~", 0.38, ""),
    ],
)
def test_fleet_samples(study, name, options, lole, said):
    assert_outcome(study(fleet=name, options=options), lole, said)


@pytest.mark.parametrize(
    ("rows", "lole", "said"),
    [
        ("A,100,.1\nB,100,.1\nAuthor: X\n", 0.38, 'warning: fleet: left out row 4 ("Author: X")'),
        ("FOR: a fraction\nA,100,.1\nB,100,.1\n", 0.38, "left out row 2"),
        ("Region: North,,\nA,100,.1\nRegion: South,,\nB,100,.1\n", 0.38, "left out rows 2, 4"),
        ("Region: North,,\nA,100,.1\nCedar: tbc,,\nB,100,.1\n", None, "row 4"),
        ("Thermal resources,,\nA,100,.1\nHydro fleet,,\nB,100,.1\n", 0.38, "left out rows 2, 4"),
        ("A,100,.1\nB,100,.1\nCedar,,\n", None, "row 4"),
    ],
)
def test_a_label_above_or_under_the_units_marks_a_remark(study, rows, lole, said):
    assert_outcome(study(fleet=f"name,MW,FOR\n{rows}"), lole, said)


@pytest.mark.parametrize(
    ("heading", "lole"),
    [("Summer forced outage", 0.38), ("Forced outage duration", None), ("Planned outage", None)],
)
def test_the_end_of_a_heading_says_what_it_measures(study, heading, lole):
    assert_outcome(study(fleet=f"name,MW,{heading}\nA,100,.1\nB,100,.1\n"), lole, "outage")


@pytest.mark.parametrize(
    ("heading", "numbers", "is_doubtful"),
    [("No.", "12", False), ("No.", "23", True), ("No.", "21", True), ("Generators", "23", True)],
)
def test_labels_that_may_be_counts_get_a_warning(study, heading, numbers, is_doubtful):
    notes, _ = study(fleet=f"{heading},MW,FOR\n" + "".join(f"{n},100,.1\n" for n in numbers))
    assert "2 units, 200 MW" in notes
    assert (f'--count-column "{heading}"' in notes) == is_doubtful


def test_a_hint_keeps_no_blank_status(study):
    fleet = "name,MW,FOR,In service\nThermal units\nA,100,.1,1990\n"
    assert_outcome(study(fleet=fleet), None, '--where "In service=1990"')


def test_notes_in_the_margin_of_a_file_of_tabs(study):
    fleet = "name\tMW\tFOR\t\nAlder\t100\t0.1\tchecked in spring\nBirch\t100\t0.1\t\n"
    assert_outcome(study(fleet=fleet), 0.38, "2 units, 200 MW")
    assert_outcome(study(fleet=fleet.replace("Birch", "Birch\t2")), None, "row 3")


@pytest.mark.parametrize(
    ("text", "lole"),
    [
        *(
            (name, None)
            for name in ("Cedar: tbc", "GT: 2", "Isle of Oak: tbc", "Unit 3: awaiting data")
        ),
        *((remark, 0.38) for remark in ("Hydro:", "Last updated: May", "FOR: a fraction")),
    ],
)
def test_a_colon_alone_does_not_make_a_title_of_a_unit(study, text, lole):
    fleet = f"name,MW,FOR\nAlder,100,.1\n{text},,\nBirch,100,.1\n"
    assert_outcome(study(fleet=fleet), lole, text)


@pytest.mark.parametrize(
    ("fleet", "said"),
    [
        ("name,MW,MTTF,MTTR\nA,100,0,50\n", "the mean time to failure is 0"),
        ("name,MW,failure rate (1/yr),repair rate (1/yr)\nA,100,4,0\n", "the repair rate is 0"),
    ],
)
def test_a_unit_that_would_never_run_is_refused(study, fleet, said):
    assert_outcome(study(fleet), None, said)
