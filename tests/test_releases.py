"""What releases 1.0 and 1.1 read still opens, and what they wrote is still written.

Keys, flags and parameters may be added.
"""

import inspect
import json
import re
from importlib import import_module

import pytest
from helpers import DATA

FIRST, SECOND = DATA / "release-1.0", DATA / "release-1.1"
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


@pytest.mark.parametrize(
    "deck", sorted(DATA.glob("release-*/*.deck")), ids=lambda d: f"{d.parent.name}/{d.stem}"
)
def test_old_decks_give_the_old_keys_and_values(cli, deck):
    now = json.loads(cli("run", deck, "--format", "json").out)
    assert_holds(now, json.loads(deck.with_suffix(".json").read_text("utf-8")))


@pytest.mark.parametrize("printout", sorted(FIRST.glob("printout.*")), ids=lambda file: file.name)
def test_1_0_printouts_open_whole(cli, printout):
    cards = cli("run", FIRST / "hand-example.deck", "--every-step").out
    assert (
        cli("diff", "-", printout, stdin=cards).out == "12 records: 12 identical, 0 differences\n"
    )


def test_1_0_errata_and_json_differences(cli):
    cards = cli("run", FIRST / "hand-example.deck").out
    options = "--errata", FIRST / "errata.csv", "--format", "json"
    ran = cli("diff", "-", FIRST / "slips.txt", *options, stdin=cards)
    assert ran.status == 1
    assert_holds(json.loads(ran.out), json.loads((FIRST / "slips.diff").read_text("utf-8")))


@pytest.mark.parametrize(("module", "names"), PUBLIC.items())
def test_1_0_names_are_public(module, names):
    assert set(names.split()) <= set(import_module(f"reserve1620{module}").__all__)


def stored(name):
    return json.loads((SECOND / name).read_text("utf-8"))


@pytest.mark.parametrize("printout", sorted(SECOND.glob("printout.*")), ids=lambda file: file.name)
def test_1_1_printouts_open_whole(cli, printout):
    ran = cli("diff", SECOND / "sizes-and-rates.json", printout)
    assert ran.out == "8 records: 8 identical, 0 differences\n"


@pytest.mark.parametrize(
    ("options", "result"),
    [(["--errata", SECOND / "errata.csv"], "slips.diff"), (["--listing"], "listing.diff")],
)
def test_1_1_json_differences(cli, options, result):
    files = SECOND / "printout.cards", SECOND / "slips.txt"
    ran = cli("diff", *files, *options, "--format", "json")
    assert ran.status == 1
    assert_holds(json.loads(ran.out), stored(result))


@pytest.mark.parametrize(("command", "flags"), stored("flags.json").items())
def test_1_1_flags_are_still_offered(cli, command, flags):
    assert set(flags) <= set(re.findall(r"-[\w-]+", cli(command, "--help").out))


@pytest.mark.parametrize(("path", "old"), stored("python-names.json").items())
def test_1_1_functions_and_types_take_the_same_arguments(path, old):
    module, _, name = path.rpartition(".")
    assert name in import_module(module).__all__
    public = getattr(import_module(module), name)
    assert [member for member in old["members"] if not hasattr(public, member)] == []
    if count := len(old["parameters"]):
        parameters = list(inspect.signature(public).parameters.values())
        assert [parameter.name for parameter in parameters[:count]] == old["parameters"]
        assert all(added.default is not added.empty for added in parameters[count:])
