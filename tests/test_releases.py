"""What earlier releases read still opens, and what they wrote is still written.

Keys, flags and parameters may be added.
"""

import inspect
import json
import pickle
import re
from importlib import import_module

import pytest
from helpers import DATA, THREE_UNITS_CARDS

FIRST, SECOND, THIRD = (DATA / f"release-{number}" for number in ("1.0", "1.1", "1.2"))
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


def stored(name, release=SECOND):
    return json.loads((release / name).read_text("utf-8"))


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


@pytest.mark.parametrize(
    ("command", "flags"), [*stored("flags.json").items(), *stored("flags.json", THIRD).items()]
)
def test_old_flags_are_still_offered(cli, command, flags):
    assert set(flags) <= set(re.findall(r"-[\w-]+", cli(command, "--help").out))


@pytest.mark.parametrize("release", [SECOND, THIRD], ids=lambda folder: folder.name)
def test_old_functions_and_types_take_the_same_arguments(release):
    for path, old in stored("python-names.json", release).items():
        module, _, name = path.rpartition(".")
        assert name in import_module(module).__all__
        public = getattr(import_module(module), name)
        assert [member for member in old["members"] if not hasattr(public, member)] == []
        now = inspect.signature(public).parameters.values() if old["parameters"] else []
        assert [p.name for p in now if p.name in old["parameters"]] == old["parameters"], path
        in_order = [p.name for p in now if p.kind != p.KEYWORD_ONLY][: len(old["parameters"])]
        assert in_order == old["parameters"][: len(in_order)], path
        assert all(p.default is not p.empty for p in now if p.name not in old["parameters"]), path


@pytest.mark.parametrize("printout", sorted(THIRD.glob("printout.*")), ids=lambda file: file.name)
def test_1_2_printouts_open_whole_and_its_errata_still_excuse_their_slips(cli, printout):
    ran = cli("diff", THIRD / "sizes-and-rates.json", printout)
    assert ran.out == "16 records: 16 identical, 0 differences\n"
    ran = cli("diff", printout, THIRD / "slips.txt", "--errata", THIRD / "errata.csv")
    assert ran.out == "16 records: 14 identical, 2 known slips, 0 other differences\n"


def unpickled(name):
    return pickle.loads((THIRD / f"{name}.pickle").read_bytes())


def test_1_2_pickled_records_and_fortran_results():
    assert unpickled("records").text() == unpickled("fortran").cards == THREE_UNITS_CARDS


def test_1_2_pickled_table_and_risk():
    table = unpickled("table")
    assert table.exact[0] == pytest.approx(0.98**3 * 0.97**2)
    assert table.risk([110, 120, 130]).lole == pytest.approx(unpickled("risk").lole)


def test_1_2_pickled_study():
    study = unpickled("study")
    assert round(next(study.tables["risk"].rows())["lole"], 4) == 63.7265
    assert study.charts()[0].curves


@pytest.mark.parametrize("name", ["comparison", "listing", "pdf"])
def test_1_2_pickled_comparisons_still_give_their_reports(name):
    comparison = unpickled(name)
    assert str(comparison).endswith((THIRD / f"{name}.report").read_text("utf-8").splitlines()[-1])
    old = json.loads((THIRD / f"{name}.diff").read_text("utf-8"))
    assert_holds(json.loads(comparison.json()), old)
    assert comparison.differences[0].fields[0].b_text in comparison.html()


def test_1_2_pickled_recovery(cli):
    found = unpickled("recovery")
    assert cli("run", "-", stdin=found.deck).out == THREE_UNITS_CARDS
    assert ".58803000E-01,.58808000E-01" in found.errata
