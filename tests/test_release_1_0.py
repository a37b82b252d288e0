"""What release 1.0 read still opens, and what it wrote is still written. Keys may be added."""

import json
from importlib import import_module

import pytest
from helpers import DATA

OLD = DATA / "release-1.0"
PUBLIC = {
    "": "InputError OutageTable Record Risk outage_table run_deck run_studies",
    ".reliability.units": "two_state many_state behind_transformer Unit",
    ".reliability.outage": "outage_table fleet_table",
    ".reliability.loads": "series duration_curve straight_line Normal Scaled forecast_steps Curve",
    ".reliability.risk": "Period total_risk index_of_reliability at_peak carried_peak shares",
    ".reliability.frequency": "frequency_table",
    ".reliability.shortcuts": "lyman average_units grouped Group",
    ".reliability.tie": "Area tie_risk",
    ".reliability.deficit": "deficit_above deficit_indices",
    ".reliability.firm": "Station firm_capacity",
    ".reliability.spinning": "operating_table spinning_risk spinning_load",
    ".reliability.rates": "OutageRecord",
    ".reliability.network": "Line",
    ".reliability.supply": "minimal_cut_sets continuity",
    ".reliability.weather": "Weather state_probabilities interruptions",
    ".reliability.line": "Constants long_line load_at_voltage",
    ".reliability.composite": "Network load_point_failures",
}


def assert_holds(new, old):
    if isinstance(old, dict):
        assert [key for key in new if key in old] == list(old)
        for key, value in old.items():
            assert_holds(new[key], value)
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair)
    else:
        assert new == (pytest.approx(old, rel=1e-9, abs=0) if isinstance(old, float) else old)


@pytest.mark.parametrize("deck", sorted(OLD.glob("*.deck")), ids=lambda deck: deck.stem)
def test_its_decks_give_its_keys_and_values(cli, deck):
    now = json.loads(cli("run", deck, "--format", "json").out)
    assert_holds(now, json.loads(deck.with_suffix(".json").read_text("utf-8")))


@pytest.mark.parametrize("printout", sorted(OLD.glob("printout.*")), ids=lambda file: file.name)
def test_its_printouts_open_whole(cli, printout):
    cards = cli("run", OLD / "hand-example.deck", "--every-step").out
    assert (
        cli("diff", "-", printout, stdin=cards).out == "12 records: 12 identical, 0 differences\n"
    )


def test_its_errata_and_its_json_differences(cli):
    cards = cli("run", OLD / "hand-example.deck").out
    options = "--errata", OLD / "errata.csv", "--format", "json"
    ran = cli("diff", "-", OLD / "slips.txt", *options, stdin=cards)
    assert ran.status == 1
    assert_holds(json.loads(ran.out), json.loads((OLD / "slips.diff").read_text("utf-8")))


@pytest.mark.parametrize(("module", "names"), PUBLIC.items())
def test_its_names_are_public(module, names):
    assert set(names.split()) <= set(import_module(f"reserve1620{module}").__all__)
