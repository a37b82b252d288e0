"""`--help` describes every argument, and its examples run."""

import re
import shlex
from pathlib import Path

import pytest

from reserve1620.cli.arguments import parser

(COMMANDS,) = (action.choices for action in parser()._actions if action.dest == "command")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_argument_is_described(name):
    assert [action.dest for action in COMMANDS[name]._actions if not action.help] == []


@pytest.mark.parametrize("name", [None, *COMMANDS])
def test_the_examples_run(cli, monkeypatch, name):
    monkeypatch.setattr("webbrowser.open", lambda address: True)
    cli("example", "--copy", ".")
    text = cli(*filter(None, [name, "--help"])).out
    examples = re.findall(r"(?m)^ +reserve1620 (\S+(?: \S+)*)", text.rpartition("\n\nexamples:")[2])
    assert len(examples) in ((2, 3) if name else (4,))
    for example in examples:
        ran = cli(*shlex.split(example))
        finds_the_slips = name == "verify" or (name == "diff" and example.endswith(".txt"))
        assert ran.status == (1 if finds_the_slips else 0), (example, ran.err)
        assert ran.out or ran.err or Path(example.split()[-1]).stat().st_size
