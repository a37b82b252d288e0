import json
import shlex
from pathlib import Path

import pytest
from studies.spreadsheets.sheets import LOADS


@pytest.fixture
def study(cli):
    """Gives keypunch's notes and the study's tables; or if it refuses, its message and None."""

    def run(fleet="fleet.csv", loads="load.csv", options=""):
        def path(name, content):
            if "\n" not in content:
                return LOADS / content if (LOADS / content).exists() else content
            Path(name).write_text(content, "utf-8")
            return name

        files = path("fleet", fleet), "--load", path("loads", loads)
        punched = cli("keypunch", *files, *shlex.split(options))
        if punched.status:
            assert (punched.status, punched.out) == (2, "")
            return punched.err, None
        (result,) = json.loads(cli("run", "-", "--format", "json", stdin=punched.out).out)
        return punched.err, {name: rows[0] for name, rows in result["tables"].items()}

    return run
