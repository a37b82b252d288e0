"""Output files, streams and advice that must work on Windows as well as on Linux."""

import errno
import io
import os
import shlex
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import DECKS, TABLE_6_9_CARDS, THREE_UNITS, THREE_UNITS_CARDS, with_card

from reserve1620 import errors
from reserve1620.cli import files, main

HAND = DECKS / "hand-example.deck"
COMMAND = [sys.executable, "-m", "reserve1620"]


def test_a_write_protected_file_is_left_alone(cli):
    Path("out").write_text("kept", "utf-8")
    Path("out").chmod(stat.S_IREAD)
    ran = cli("run", HAND, "-o", "out")
    assert ran.status == 2 and "out: the file is write-protected" in ran.err
    assert [(file.name, file.read_text("utf-8")) for file in Path().iterdir()] == [("out", "kept")]


def test_two_outputs_may_not_name_one_file(cli):
    ran = cli("run", HAND, "-o", "both.svg", "--plot", "./both.svg")
    assert ran.status == 2 and "already reads or writes" in ran.err
    assert list(Path().iterdir()) == []


def test_no_backup_is_written_over_another(tmp_path):
    file, notes = tmp_path / "errata.csv", []
    for old in ("first", "second", "new"):
        file.write_text(old, "utf-8")
        files.keep_backup(str(file), "new", None, notes.append)
    backups = {each.name: each.read_text("utf-8") for each in tmp_path.glob("*.bak")}
    assert backups == {"errata.csv.bak": "first", "errata.csv.2.bak": "second"}
    assert len(notes) == 2 and notes[1].endswith("errata.csv.2.bak")


def test_a_file_that_is_in_use_gets_advice(cli, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access denied")

    monkeypatch.setattr(Path, "replace", refuse)
    ran = cli("run", HAND, "-o", "out.csv")
    assert ran.status == 2 and "Excel or another program has it open" in ran.err
    assert list(Path().iterdir()) == []


def test_wildcards_that_the_shell_left_are_expanded(cli):
    Path("lab [1]").mkdir()
    Path("lab [1]/t2.deck").write_text(THREE_UNITS, "utf-8")
    Path("lab [1]/t1.deck").write_bytes((DECKS / "table-6-9.deck").read_bytes())
    assert cli("run", "lab [1]/t*.deck") == (0, TABLE_6_9_CARDS + THREE_UNITS_CARDS, "")
    assert cli("run", "lab [1]/t?.deck", "-o", "lab [1]/t2.deck").status == 2
    assert "none*.deck: cannot be read" in cli("run", "none*.deck").err


def test_a_closed_pipe_as_windows_reports_it_ends_quietly(monkeypatch, capsys):
    class ClosedPipe(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stdout", ClosedPipe())
        assert main(["example"]) == 141
    assert capsys.readouterr().err == ""


def test_messages_are_utf_8_whatever_the_code_page():
    ran = subprocess.run(
        [*COMMAND, "run", "-"],
        input=with_card(5, "12.\t15.").encode(),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert "12.→15." in ran.stderr.decode("utf-8")


@pytest.mark.parametrize("mark", ["\x1b", "\u2067", "\u2069", "\u061c", "\u200f", "\u2028"])
def test_no_argument_steers_the_terminal(cli, mark):
    for arguments in (
        ["run", HAND, f"--x{mark}y"],
        ["check", HAND, f"x{mark}y"],
        ["run", f"x{mark}y"],
    ):
        ran = cli(*arguments)
        assert ran.status == 2 and "x?y" in ran.err and mark not in ran.err


def test_a_plot_needs_no_backend(tmp_path):
    ran = subprocess.run(
        [*COMMAND, "run", HAND, "--plot", tmp_path / "a.svg"],
        capture_output=True,
        env=os.environ | {"MPLBACKEND": "module_that_jupyter_would_name"},
    )
    assert ran.returncode == 0 and b"<svg" in (tmp_path / "a.svg").read_bytes()


def test_the_advice_on_an_extra_names_the_python_that_is_running(monkeypatch, tmp_path):
    python = (tmp_path / "my tools" / "python").as_posix()
    monkeypatch.setattr(sys, "executable", python)
    monkeypatch.setattr(sys, "prefix", str(tmp_path))

    def advice():
        return shlex.split(errors.install_command("pandas").removeprefix("& "))

    monkeypatch.setattr(errors, "find_spec", lambda name: object())
    assert advice() == [python, "-m", "pip", "install", "pandas"]
    monkeypatch.setattr(errors, "find_spec", lambda name: None)
    assert advice() == ["uv", "pip", "install", "--python", python, "pandas"]
    (tmp_path / "pipx_metadata.json").touch()
    assert advice() == ["pipx", "inject", tmp_path.name, "pandas"]
