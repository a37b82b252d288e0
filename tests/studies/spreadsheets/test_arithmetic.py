"""Rows and columns that are the sum or the product of others. The values are invented."""

import random

import pytest
from studies.spreadsheets.sheets import assert_outcome

HOUR = "one-hour.csv"
STATIONS = "Plant,Unit,MW,FOR\n"


@pytest.mark.parametrize(
    ("fleet", "option"),
    [
        ("station-and-units.csv", '--where "UNIT_NO!=0"'),
        # The units carry the station's name, with or without a blank after it.
        ("name,MW,FOR\nAlder,200,.1\nAlder1,100,.1\nAlder B2,100,.1\n", '--where "name!=Alder"'),
        (STATIONS + "Alder,1,100,.1\nAlder,2,100,.1\nAlder,,200.4,.1\n", '--where "Unit!="'),
        (STATIONS + "Alder,,200,.1\n,G1,100,.1\n,G2,100,.1\n", '--where "Plant!=Alder"'),
        # A station of one unit proves nothing alone, but goes with the others.
        (
            STATIONS + "A,0,100,.1\nA,1,99,.1\nA,2,1,.1\nB,0,100,.1\nB,1,100,.1\n",
            '--where "Unit!=0"',
        ),
        # Here unit 0 is also a plant that has no other row, so only row numbers will do.
        (STATIONS + "A,0,100,.1\nA,1,99,.1\nA,2,1,.1\nB,0,100,.1\nC,0,0,.1\n", '--where "#row!=2"'),
    ],
)
def test_a_station_beside_its_own_units_is_a_question(study, fleet, option):
    assert_outcome(study(fleet, HOUR), None, option)
    assert_outcome(study(fleet, HOUR, option), 0.19, "units, 200 MW")


def test_a_unit_may_happen_to_equal_the_rest_of_its_station(study):
    chance = STATIONS + "Alder,CT1,50,.1\nAlder,CT2,50,.1\nAlder,ST,100,.1\n"
    assert_outcome(study(chance, HOUR), None, "--name-column none")
    assert "3 units, 200 MW" in study(chance, HOUR, "--name-column none")[0]
    others = "".join(f"{name},{unit},10,.1\n" for name in "BCD" for unit in "123")
    notes, tables = study(chance + others, HOUR)
    assert tables and "100 MW may be counted twice" in notes


def test_a_total_in_another_language_is_not_given_the_blank_rate(study):
    fleet = "Nazwa,MW\nA,100\nB,99\nC,1\nRazem,200\n"
    assert_outcome(study(fleet, HOUR, "--blank-rate .1"), None, '--where "Nazwa!=Razem"')


@pytest.mark.parametrize(
    ("rows", "sums"),
    [
        ("North,110 A,70 B,40 South,90 C,40 D,30 E,20", "North,South"),
        ("A,70 B,40 Nord,110 C,40 D,30 E,20 Sud,90", "Nord,Sud"),
        ("North,100 A,70 B,30 Isle,40 C,40 South,60 D,35 E,25", "North,Isle,South"),
    ],
)
def test_regions_that_add_up_their_rows_are_not_given_the_blank_rate(study, rows, sums):
    fleet, option = "\n".join(["name,MW", *rows.split()]), f'--where "name!={sums}"'
    assert_outcome(study(fleet, HOUR, "--blank-rate .1"), None, option)
    assert "5 units, 200 MW" in study(fleet, HOUR, f"--blank-rate .1 {option}")[0]


@pytest.mark.parametrize("sizes", ["50 50 50 50", "200 100 100 50 50", "100 60 40 70"])
def test_a_sum_by_chance_is_no_region(study, sizes):
    fleet = "name,MW\n" + "".join(f"U{n},{mw}\n" for n, mw in enumerate(sizes.split()))
    notes, tables = study(fleet, HOUR, "--blank-rate .1")
    assert tables and "twice" not in notes


def test_the_hint_leaves_out_the_row_of_a_station_of_one_unit_too(study):
    fleet = "name,MW,FOR\nAlder,100,.1\nAlder 1,99,.1\nAlder 2,1,.1\nElm,100,.1\nElm 1,100,.1\n"
    assert_outcome(study(fleet, HOUR), None, '--where "name!=Alder,Elm"')


@pytest.mark.parametrize(
    ("fleet", "options", "is_settled"),
    [
        ("count-headed-no.csv", "", True),
        ("count-headed-no.csv", "--capacity-column 'Total (MW)'", True),
        ("name,tnum,t_cap kW,p_cap MW,FOR\nA,2,100000,200,.1\n", "", True),
        ("name,Nr,Size,Capacity,FOR\nA,2,100,200,.1\nTotal,2,999,200,\n", "", True),
        ("count-and-plant-capacity.csv", "--capacity-of all", True),
        ("Units,Total MW,FOR\n2,100,.1\n", "--capacity-of each", True),
        ("Units,Total MW,FOR\n2,200,.1\n", "", True),
        ("Units,MW per unit,FOR\n2,100,.1\n", "", True),
        ("name,Units,MW,FOR\nA,2,100,.1\nTotal,2,200,\n", "", True),
        ("name,Units,MW,FOR\nA,2,100,.1\n", "", False),
    ],
)
def test_what_a_capacity_beside_a_count_is_of(study, fleet, options, is_settled):
    outcome = study(fleet, HOUR, options)
    assert_outcome(outcome, 0.19, "2 units, 200 MW")
    assert ("warning" not in outcome[0]) == is_settled


def test_an_unsettled_count_shows_its_product(study):
    notes, _ = study("count-and-plant-capacity.csv", HOUR)
    assert "2 x 200 MW = 400 MW" in notes and "--capacity-of all (200 MW)" in notes


def test_a_copy_of_a_column_is_no_sum(study):
    rows = "".join(f"U{n},10,10,{int(n == 0)},.1\n" for n in range(20))
    assert "20 units, 200 MW" in study("name,Summer MW,Nameplate,Uprate MW,FOR\n" + rows)[0]


def test_a_factor_is_no_count(study):
    fleet = "name,Pmax,Overload,Emergency MW,FOR\nA,100,1.1,110,.1\nB,100,1.2,120,.1\n"
    assert_outcome(study(fleet, HOUR), 0.19, "2 units, 200 MW")


@pytest.mark.parametrize(
    ("fleet", "lole", "said"),
    [
        ("part-of-capacity.csv", 0.19, 'capacity from "Maximum total MW"'),
        ("name,Gas MW,Oil MW,Site MW,FOR\nA,100,,100,.1\nB,30,70,100,.1\n", 0.19, '"Site MW"'),
        ("name,Condensing maximum MW,CHP MW,FOR\nA,100,0,.1\nB,0,100,.1\n", None, "say which"),
        ("name,Max Capacity,Firm MW,FOR\nA,100,70,.1\nB,100,80,.1\n", 0.19, '"Max Capacity"'),
        ("name,Capacity,Boost MW,Site MW,FOR\nA,90,10,100,.1\nB,80,20,100,.1\n", None, "say which"),
    ],
)
def test_a_word_does_not_pick_the_capacity(study, fleet, lole, said):
    assert_outcome(study(fleet, HOUR), lole, said)


def zones(hours=24):
    """For each hour, four loads that differ and add up to 150 MW."""
    draw = random.Random(0)
    for hour in range(1, hours + 1):
        a, b, c = (draw.randint(10, 45) for _ in range(3))
        yield hour, a, b, c, 150 - a - b - c


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("A,B,Hills,C,D", lambda a, b, c, d: (a, b, a + b, c, d), "--load-column all"),
        ("A,B,C,D,Up,Down,Grid", lambda a, b, c, d: (a, b, c, d, a + c, b + d, 150), ""),
        ("Grid,A demand,B demand", lambda a, *_: (150, a, 150 - a), ""),
        ("Total load A,Total load B", lambda a, *_: (a, 150 - a), "--load-column all"),
        # These are shares of one shape, so it means nothing that two of them make up a third.
        ("A,B,C,D", lambda *_: (15, 30, 45, 60), "--load-column all"),
        ("A,B,C,D", lambda *_: (20, 20, 40, 70), "--load-column all"),
    ],
)
def test_a_subtotal_is_not_added_to_its_parts(study, header, row, options):
    rows = (",".join(map(str, (hour, *row(*parts)))) for hour, *parts in zones())
    loads = f"hour,{header}\n" + "\n".join(rows)
    assert_outcome(study(loads=loads, options=options), 24 * 0.19, "peak 150 MW")


def test_a_subtotal_among_zones_in_rows(study):
    loads = "hour,zone,MW\n" + "".join(
        f"{hour},A,{a}\n{hour},B,{b}\n{hour},Hills,{a + b}\n{hour},C,{c + d}\n"
        for hour, a, b, c, d in zones()
    )
    assert_outcome(study(loads=loads, options="--sum-zones"), 24 * 0.19, '"Hills": it is a total')


@pytest.mark.parametrize(
    ("columns", "values", "lole"),
    [
        ("ND,NORTH_DEMAND", "150,90", None),
        ("NORTH_DEMAND,SOUTH", "90,60", None),
        ("Manual load reduction,Thermal", "90,150", None),
        ("Market Demand,Ontario Demand", "170,150", None),
        ("System Load (MW),Losses", "150,90", 0.19),
        ("Charge,NSW demand", "5,150", None),
        ("Zone Load,Price", "150,90", 0.19),
        ("DE_load_actual,DE_wind", "150,90", 0.19),
        ("PJM load,weekend", "150,1", 0.19),
    ],
)
def test_a_word_does_not_pick_the_load(study, columns, values, lole):
    outcome = study(loads=f"hour,{columns}\n1,{values}\n")
    assert_outcome(outcome, lole, "peak 150 MW" if lole else "say which")
    assert "--load-column all" not in outcome[0]
