"""A deck that is easy to misread gives the right result, or says how it was taken."""

import pytest
from exact import close
from helpers import study

from reserve1620 import run_studies


def run(kind, *cards):
    notes = []
    return run_studies(study(kind, *cards), note=notes.append)[0].tables, notes


def values(table):
    return [value for row in table.rows() for value in row.values() if value is not None]


def test_a_part_fails_independently_of_a_derated_state():
    tables, _ = run("OUTAGE", "UNIT U 1 100 0", "STATE U 40 .5", "PART U TRAFO .1")
    assert [row["exact"] for row in tables["outages"].rows()] == close([0.45, 0.45, 0.1])
    # The states may fill all the time that the part is in service.
    tables, _ = run("OUTAGE", "UNIT U 1 100", "STATE U 40 1", "PART U TRAFO .1")
    assert values(tables["outages"]) == close([40, 0.9, 1, 100, 0.1, 0.1])


def test_a_part_on_each_unit_is_a_bank_for_each_unit():
    as_parts = ["UNIT U 2 100 .05 _ 40", "STATE U 40 .2 25", "PART U TRAFO .1 _ 200"]
    unit = "UNIT {0} 1 100 .05 _ 40 T{0}", "STATE {0} 40 .2 25", "BANK T{0} .1 _ 200"
    as_banks = [card.format(name) for name in "UV" for card in unit]
    found, expected = (values(run("FREQUENCY", *x)[0]["frequency"]) for x in (as_parts, as_banks))
    assert found == close(expected)


def composite(first, second):
    plant = "UNIT G 2 50 .02"
    return run("COMPOSITE", "BUS A", plant, first, "BUS B", plant, second, "LINE 1 A B 0 1")


def test_two_series_in_a_network_are_said_to_peak_together():
    tables, (warning,) = composite("LOADS 120 30", "LOADS 30 120")
    assert warning.startswith("warning: deck: card 7: the series at A and B")
    assert "peak together" in tables["failure"].caption
    tables, notes = composite("LOADS 120 30", "LOAD 30")
    assert (tables["failure"].caption, notes) == ("at each load point", [])


@pytest.mark.parametrize(
    ("plant", "highest", "lowest", "is_doubted"),
    [
        (100, 1, 0.6, True),
        (100, 1000, 625, True),
        (100, 1000, 0, True),
        (4, 0.9, 0.2, True),
        (2000, 100, 40, True),
        (100, 120, 20, False),
        (100, 30, 5, False),
        (100, 0, 0, False),
        (0.8, 0.8, 0.1, False),
    ],
)
@pytest.mark.parametrize("period", [[], ["PERIOD MAY"]])
def test_a_curve_that_is_not_in_the_plants_scale(plant, highest, lowest, is_doubted, period):
    curve = f"CAP-CURVE H 0 {highest}", f"CAP-CURVE H 1 {lowest}"
    _, notes = run("OUTAGE", f"UNIT H 1 {plant} 0", f"HYDRO H {plant / 4}", *period, *curve)
    assert [note.startswith("warning: ") for note in notes] == ([True] if is_doubted else [])


@pytest.mark.parametrize(
    ("cards", "days"),
    [
        (["LOADS 60 60 60 60 60 90"] * 4, "1 day"),
        (["TIME DAYS", "LOADS 60 90"], "2 days"),
        (["TIME DAYS", *["LOADS 60 90 60 60 60"] * 146], "730 days"),
        (["TIME DAYS", *["LOADS 60 90 60 60 60 60 60"] * 52], None),
    ],
)
def test_a_year_that_was_scaled_says_from_how_many_days(cards, days):
    tables, notes = run("RISK", "UNIT A 3 50 .02", *cards)
    if days:
        assert tables["yearly"].caption == f"loss of load in a year, scaled from {days}"
        assert notes == [
            f"deck: the study covers {days}, so the table yearly is scaled to 365 days"
        ]
    else:
        assert (tables["yearly"].caption, notes) == ("loss of load in a year", [])


@pytest.mark.parametrize(
    ("own", "added", "wet"),
    [("STATE H 50 .4", "STATE H 50 .1", 0.5), ("PART H DAM .4", "PART H WEIR .1", 0.46)],
)
def test_a_periods_state_or_part_is_added_with_a_note(own, added, wet):
    tables, (note,) = run("OUTAGE", "UNIT H 1 100 0", own, "PERIOD USUAL", "PERIOD WET", added)
    assert [row["exact"] for row in tables["periods"].rows()] == close([0.6, 0.4, 1 - wet, wet])
    assert note.startswith("deck: card 6: in WET") and "does not replace" in note
    assert run("OUTAGE", "UNIT H 1 100 0", "PERIOD USUAL", own, "PERIOD WET", added)[1] == []


def test_cards_that_change_nothing_are_noted():
    running = "UNIT G 4 50 _ 2000", "DELAY 4", "LOAD 150", "LOAD-LINE 180 100"
    assert "no TARGET" in run("SPINNING", *running)[1][0]
    network = "BUS A", "UNIT G 1 9 .1", "BUS B", "LOAD 5", "LINE 1 A B 1 1", "PRIORITY A 1"
    assert "A has no load" in run("COMPOSITE", *network)[1][0]


def test_the_margin_counts_only_the_plant_of_the_season_of_the_peak():
    winter, summer = ("PERIOD W 100", "LOAD-LINE 120 60"), ("PERIOD S 100", "LOAD-LINE 100 60")
    fleet = "UNIT S 3 25 .02", "UNIT L 2 40 .03"
    tables, _ = run("RISK", *fleet, "TARGET .001", "ADD N", *winter, *summer, "UNIT N 1 50 .04")
    (carried,), (_, added) = tables["carried"].rows(), tables["additions"].rows()
    assert carried["reserve"] == pytest.approx(155 - carried["peak"])
    assert round(carried["margin"]) == round(added["margin"]) == 41
    assert "period with the peak" in tables["carried"].caption


@pytest.mark.parametrize(
    ("days", "time", "start_days", "said"),
    [
        (365, [], 73, "taken as hourly"),
        (365, ["TIME DAYS"], 73 / 6, None),
        (10, ["TIME HOURS"], 73, None),
        (10, [], 73 / 6, "warning: deck: card 5: the 240 loads are taken as daily peaks"),
    ],
)
def test_start_days_come_from_the_peak_of_each_day(days, time, start_days, said):
    """On every fifth day, four hours are above the 150 MW that can be carried."""
    hours = [160 if d % 5 == 0 and 8 <= h < 12 else 100 + h for d in range(days) for h in range(24)]
    loads = [f"LOADS {' '.join(map(str, hours[i : i + 7]))}" for i in range(0, len(hours), 7)]
    tables, notes = run("SPINNING", "UNIT H 4 50 _ 2000", "DELAY 4", "TARGET .001", *loads, *time)
    assert next(tables["carried"].rows())["start_days"] == pytest.approx(start_days)
    assert [said in note for note in notes] == [True] if said else not notes


@pytest.mark.parametrize("load", ["LOADS 100 160", "LOAD-LINE 160 100"])
def test_hours_that_make_no_days_are_refused(load):
    with pytest.raises(ValueError, match="peaks cannot be found"):
        run("SPINNING", "UNIT H 4 50 _ 2000", "DELAY 4", "TARGET .001", "TIME HOURS", load)


@pytest.mark.parametrize(
    ("card", "divided"),
    [
        ("UNIT      HYDROPLANT3         50        .04", "HYDROPLANT and 3"),
        ("LOADS     20.00000000000000001", "20.0000000 and 0000000001"),
        ("UNIT      HYDROPLANT 3        50        .04", None),
        ("LOADS     12.345678912.3456789", None),
    ],
)
def test_a_value_that_runs_into_the_next_field_gets_a_warning(card, divided):
    notes = []
    run_studies(study("RISK", "UNIT A 1 50 .1", "LOADS 40") + card, note=notes.append)
    assert [divided in note for note in notes] == [True] if divided else not notes


def test_a_scaled_series_says_that_subtracted_wind_is_scaled_too():
    tables, _ = run("RISK", "UNIT A 2 50 .1", "LOADS 40 70", "TARGET .05", "PEAKS 60 80 10")
    said = [name for name, table in tables.items() if "wind" in table.caption]
    assert said == ["carried", "sweep"]


def test_a_repair_too_quick_to_compute_with_is_refused():
    with pytest.raises(ValueError, match="too short"):
        run("FREQUENCY", "UNIT A 3 25 .02 _ 1e-30")
