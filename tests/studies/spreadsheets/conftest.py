import json
import shlex
from pathlib import Path

import pytest
from studies.spreadsheets.sheets import LOADS, filled_in


@pytest.fixture
def study(cli):
    """Gives keypunch's notes and the study's tables; or if it refuses, its message and None.

    Beside the tables stand the deck's "loads", and its "units" as lists of fields.
    """

    def run(fleet="fleet.csv", loads="load.csv", options=""):
        def path(name, content):
            if "\n" not in content:
                return LOADS / content if (LOADS / content).exists() else content
            Path(name).write_text(filled_in(content), "utf-8")
            return name

        files = path("fleet", fleet), "--load", path("loads", loads)
        punched = cli("keypunch", *files, *shlex.split(options))
        if punched.status:
            assert (punched.status, punched.out) == (2, "")
            return punched.err, None
        (result,) = json.loads(cli("run", "-", "--format", "json", stdin=punched.out).out)
        cards = [card.split() for card in punched.out.splitlines()]
        return punched.err, {
            "loads": [float(load) for card in cards if card[0] == "LOADS" for load in card[1:]],
            "units": [card[1:] for card in cards if card[0] == "UNIT"],
            **{name: rows[0] for name, rows in result["tables"].items()},
        }

    return run
