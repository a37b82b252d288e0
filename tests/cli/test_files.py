"""Output files, closed streams, and text that could steer a terminal."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import pytest
from helpers import DECKS, THREE_UNITS, THREE_UNITS_CARDS, deck_text, study

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev and signals")
HAND = DECKS / "hand-example.deck"


def shell(line, folder, before=""):
    command = f'{before} "{sys.executable}" -m reserve1620 {line}'
    return subprocess.run(
        ["bash", "-c", command], cwd=folder, capture_output=True, encoding="utf-8"
    )


@pytest.mark.parametrize("stream", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
def test_a_stream_that_appends_keeps_its_log(tmp_path, stream):
    (tmp_path / "log").write_text("kept\n", "utf-8")
    (tmp_path / "link").symlink_to("/dev/stdout")
    assert shell(f'run "{HAND}" -o {stream} >> log', tmp_path).returncode == 0
    assert (tmp_path / "log").read_text("utf-8") == "kept\n" + THREE_UNITS_CARDS


@pytest.mark.parametrize("name", ["new/", "new/.", ".", ""])
def test_a_folder_is_no_file(cli, name):
    ran = cli("run", HAND, "-o", name)
    assert (ran.status, list(Path().iterdir())) == (2, []) and "folder" in ran.err


def test_a_link_is_followed_and_a_loop_refused(cli):
    Path("link").symlink_to("target")
    assert cli("run", HAND, "-o", "link").status == 0
    assert Path("link").is_symlink() and Path("target").read_text("utf-8") == THREE_UNITS_CARDS
    Path("loop").symlink_to("loop")
    for arguments in (
        ["run", HAND, "-o", "loop"],
        ["run", "loop", "-o", "out"],
        ["example", "--copy", "loop"],
    ):
        assert cli(*arguments).status == 2


def test_sigterm_leaves_no_draft_and_the_draft_is_private(tmp_path):
    (tmp_path / "deck").write_text(
        deck_text([f"{2**n}." for n in range(17)], [(".9", ".1")] * 99), "utf-8"
    )
    (tmp_path / "out").write_text("kept", "utf-8")
    (tmp_path / "out").chmod(0o600)
    command = [sys.executable, "-m", "reserve1620", "run", "deck", "-o", "out"]
    with subprocess.Popen(command, cwd=tmp_path) as run:
        while not (drafts := list(tmp_path.glob(".reserve*"))) and run.poll() is None:
            time.sleep(0.01)
        mode = drafts[0].stat().st_mode & 0o777
        run.send_signal(signal.SIGTERM)
    assert (mode, run.returncode) == (0o600, 143)
    assert sorted(os.listdir(tmp_path)) == ["deck", "out"]  # noqa: PTH208
    assert (tmp_path / "out").read_text("utf-8") == "kept"


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("run - <&-", 2, "standard input: it is closed"),
        ("run - -o out <&-", 2, "standard input: it is closed"),
        (f'run "{HAND}" >&-', 2, "standard output: it is closed"),
        (f'run "{HAND}" -o out >&- <&-', 0, ""),
        (f'run "{HAND}" > /dev/full', 2, "the output: No space left on device"),
        ("run missing 2>&-", 2, ""),
    ],
)
def test_closed_streams(tmp_path, line, status, message):
    ran = shell(line, tmp_path)
    assert (ran.returncode, ran.stdout, ran.stderr.split("\n")[0]) == (status, "", message)
    assert "Exception" not in ran.stderr


def test_odd_names_reach_neither_the_terminal_nor_the_picture(cli):
    def area(name):
        return f"AREA {name}", "UNIT A 2 50 .1", "LOAD 60"

    deck = study("TIE", "TIE 10", *area("\x1b[31mX"), *area("+south")).replace("+south", "_south")
    with matplotlib.rc_context({"text.usetex": True}):
        ran = cli("run", "-", "--plot", "a.svg", stdin=deck)
    assert ran.status == 0 and "?[31mX" in ran.out
    assert {"?[31mX", "_south"} <= {text.text for text in ElementTree.parse("a.svg").iter()}
    assert "\x1b" not in cli("run", "\x1b[2J.deck").err


def test_a_latin_1_file_name_is_plotted(cli):
    name = os.fsdecode(b"caf\xe9.deck")
    Path(name).write_text(THREE_UNITS, "utf-8")
    assert cli("run", name, "--plot", "a.svg").status == 0
    assert ">caf?.deck" in Path("a.svg").read_text("utf-8")


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_disk_that_fills_in_the_last_write_is_an_error(tmp_path, unbuffered):
    before = f"ulimit -f 30; PYTHONUNBUFFERED={unbuffered}"
    ran = shell(f'run "{DECKS}/table-6-9.deck" > out', tmp_path, before)
    assert (ran.returncode, ran.stderr) == (2, "the output: File too large\n")


def test_a_copy_that_fills_the_disk_names_its_file_and_can_be_tried_again(tmp_path):
    ran = shell("example --copy here", tmp_path, "ulimit -f 8;")
    blamed = ran.stderr.partition(": cannot be written")[0]
    assert ran.returncode == 2 and blamed.startswith("here/") and not (tmp_path / blamed).exists()
    assert shell("example --copy here", tmp_path).returncode == 0
    assert (tmp_path / blamed).read_bytes() == (DECKS.parent / blamed[len("here/") :]).read_bytes()


def test_a_backup_does_not_take_the_name_of_the_output(cli):
    Path("e.csv").write_text("mine", "utf-8")
    Path("e.csv").chmod(0o600)
    ran = cli("recover", "-", "--errata", "e.csv", "-o", "e.csv.bak", stdin=THREE_UNITS_CARDS)
    assert "kept as e.csv.2.bak" in ran.err and Path("e.csv.2.bak").read_text("utf-8") == "mine"
    assert Path("e.csv.2.bak").stat().st_mode & 0o777 == 0o600
    assert cli("run", "e.csv.bak").out == THREE_UNITS_CARDS
