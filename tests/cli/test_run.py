import csv
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import (
    DECKS,
    ROOT,
    TABLE_6_9_CARDS,
    THREE_UNITS,
    THREE_UNITS_CARDS,
    deck_text,
    with_card,
)

HAND, TABLE = DECKS / "hand-example.deck", DECKS / "table-6-9.deck"
COMMAND = [sys.executable, "-m", "reserve1620"]
POWERS_OF_TWO = [f"{2**n}." for n in range(15)]


def test_files_and_stacked_decks_run_one_after_another(cli):
    ran = cli("run", TABLE, "-", stdin=THREE_UNITS * 2)
    assert ran == (0, TABLE_6_9_CARDS + THREE_UNITS_CARDS * 2, "")


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("table-6-9.cards", [TABLE]),
        ("table-6-9.txt", [TABLE, "--format", "table"]),
        ("table-6-9-double.cards", [TABLE, "--arithmetic", "double"]),
        ("hand-example-every-step.cards", [HAND, "--every-step"]),
        ("hand-example.csv", [HAND, "--format", "csv"]),
        ("hand-example.json", [HAND, "--format", "json"]),
    ],
)
def test_golden_files(cli, golden, name, arguments):
    golden(name, cli("run", *arguments).out)


def test_csv_and_json_hold_the_cards_values(cli):
    from_json = json.loads(cli("run", HAND, HAND, "--format", "json").out)
    from_csv = list(csv.DictReader(cli("run", HAND, HAND, "--format", "csv").out.splitlines()))
    assert from_json[9] == {"L": 1, "K": 2, "M": 2, "CO": 10, "CP": 0.058808}
    assert [{key: float(value) for key, value in row.items()} for row in from_csv] == from_json


def test_a_deck_past_the_1966_dimensions_runs_with_a_note(cli):
    assert cli("run", "-", stdin=deck_text(POWERS_OF_TWO[:9])).err == ""
    ran = cli("run", "-", stdin=deck_text(POWERS_OF_TWO[:10]))
    assert "dimensions would not have held" in ran.err
    assert [card[:26] for card in ran.out.splitlines()[998:1000]] == [
        "L= 1     K=10     M=999   ",
        "L= 1     K=10     M=1000  ",
    ]
    assert "21 units" in cli("run", "-", stdin=deck_text(["1."] * 21)).err


def test_a_failed_run_leaves_the_output_file_as_it_was(cli):
    Path("out").write_text("kept", "utf-8")
    assert cli("run", "--as-punched", "-", "-o", "out", stdin=with_card(1, " 3 2 2")).status == 2
    assert [(path.name, path.read_text("utf-8")) for path in Path().iterdir()] == [("out", "kept")]
    assert cli("run", HAND, "-o", "out") == (0, "", "")
    assert Path("out").read_text("utf-8") == THREE_UNITS_CARDS


@pytest.mark.parametrize(
    "command", [["run"], ["check"], ["keypunch"], ["explain"], ["diff", HAND], ["fortran"]], ids=str
)
def test_output_never_overwrites_an_input(cli, command):
    Path("my.deck").write_text(THREE_UNITS, "utf-8")
    os.link("my.deck", "alias")
    assert [cli(*command, "my.deck", "-o", name).status for name in ("./my.deck", "alias")] == [
        2,
        2,
    ]
    assert Path("my.deck").read_text("utf-8") == THREE_UNITS


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", "missing.deck"], "missing.deck: cannot be read"),
        (["run", "."], "cannot be read"),
        (["run", HAND, "-o", "no/folder/out"], "cannot be written"),
        (["run", "-", "-"], "only once"),
        (["run", HAND, "--table", "risk"], "--format table"),
        (["example", "table-69"], "did you mean table-6-9?"),
        (["reproduce", "underflow"], "no published table"),
        (["diff", HAND, HAND, "--digits", "0"], "from 1 to 17"),
        ([], "usage"),
    ],
)
def test_bad_usage(cli, arguments, cause):
    ran = cli(*arguments)
    assert (ran.status, ran.out) == (2, "")
    assert cause in ran.err


def test_example_lists_prints_and_copies(cli):
    names = [line.split()[0] for line in cli("example").out.splitlines()]
    assert names[:3] == ["table-6-9", "hand-example", "empty-start"]
    assert sorted(names) == sorted(deck.stem for deck in DECKS.glob("*.deck"))
    assert cli("example", "hand-example").out == THREE_UNITS
    assert cli("example", "--copy", "lab").status == 0
    for name in ("legacy/unit_addition.f", "golden/ibm/decks/table-6-9.cards", "decks/rts-79.deck"):
        assert Path("lab", name).read_bytes() == (ROOT / name).read_bytes()
    Path("lab/decks/table-6-9.deck").write_text("my changes", "utf-8")
    assert cli("example", "--copy", "lab").status == 2
    assert Path("lab/decks/table-6-9.deck").read_text("utf-8") == "my changes"


def test_a_1966_run_imports_no_study_and_no_scipy():
    script = "import sys; from reserve1620.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    ran = subprocess.run(
        [sys.executable, "-c", script, "run", HAND], capture_output=True, encoding="utf-8"
    )
    modules = ran.stdout.splitlines()[-1].split()
    assert "reserve1620.job1966.unit_addition" in modules
    unwanted = ("scipy", "matplotlib", "tqdm", "stud", "fortran", "reliability.outage")
    assert [name for name in modules if any(word in name for word in unwanted)] == []


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX pipes and signals")
@pytest.mark.parametrize("ending", ["closed pipe", "ctrl-c"])
def test_a_closed_pipe_and_ctrl_c_end_quietly(tmp_path, ending):
    deck = tmp_path / "long.deck"
    deck.write_text(deck_text(POWERS_OF_TWO, [(".9", ".1")] * 99), "utf-8")
    with subprocess.Popen(
        [*COMMAND, "run", deck],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A shell that starts the tests in the background makes its children ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        run.stdout.readline()
        if ending == "ctrl-c":
            run.send_signal(signal.SIGINT)
            run.stdout.read()
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 130 if ending == "ctrl-c" else 141)


def test_a_deck_that_just_fills_the_1966_dimensions_gets_no_note(cli):
    assert cli("run", "-", stdin=deck_text(["1."] * 20)).err == ""
    rows = [(f"{level}.",) * 2 + ("1.",) * 2 for level in range(20)]
    for count, has_note in ((19, False), (20, True)):
        deck = deck_text(["1."], rows=[*rows[:count], ("0.",) * 4])
        assert ("starting rows" in cli("run", "-", stdin=deck).err) == has_note
