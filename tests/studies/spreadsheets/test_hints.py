"""Following a refusal's hint ends in the right answer or in another question, never in a circle."""

import re
import shlex
import subprocess
import sys

import pytest
from helpers import DATA
from studies.spreadsheets.sheets import LOADS

from reserve1620.studies.spreadsheets.columns import quoted

OFFER = re.compile(
    r"""--in-order\ --minutes\ \w+
      | --(?:sum-zones|skip-blanks|percent|daily)\b
      | --[a-z-]+\ (?: "[^"]*" | '[^']*' | (?:all|none|comma|\d+|Q|N|MW)\b )""",
    re.VERBOSE,
)
KNOWN_TO_THE_USER = {"Q": ".1", "N": "60", "MW": "150"}

# The LOLE of each sample that is refused with no options; or None if only an edit can mend it.
FLEETS = {
    "availabilities-as-rates.csv": 0.38,
    "blank-capacity.csv": 0.38,
    "no-rates.csv": 0.38,
    "station-and-units.csv": 0.38,
    "status-code.csv": 0.38,
    "../fleets/refuse-blank-rate.csv": 2,
    "../fleets/refuse-rate-over-one.csv": 2,
    **dict.fromkeys(["ditto-marks.csv", "sideways.csv", "unclosed-quote.csv", "password.xlsx"]),
    "report.csv": None,
    **dict.fromkeys(["error-cells.xlsx", "unworked-formula-unit.xlsx", "fullcalc.xlsx"]),
}
SERIES = {
    "long-blocks.csv": 0.57,
    "long-zones.csv": 0.57,
    "numbered-zone-rows.csv": 0.19,
    "numbered-zones.csv": 0.38,
    "off-the-grid.csv": 0.19 / 3,
    "one-time-twice.csv": 0.95,
    "part-of-load.csv": 0.19,
    "per-unit.csv": 0.38,
    "sparse-columns.csv": 0.76,
    "subregion.csv": 0.38,
    "wrong-date.csv": 4.94,
    **dict.fromkeys(["not-a-table.csv", "unworked-formula-loads.xlsx"]),
}


def answers(run, options="", asked=()):
    """The LOLE at the end of each chain of hints, and whether the user had a choice on the way."""
    notes, tables = run(options)
    if tables:
        yield tables["risk"]["lole"], False
        return
    hint = notes.splitlines()[-1]
    assert hint not in asked, f"a circle, with {options}"
    offers = [
        re.sub(r" (Q|N|MW)$", lambda m: f" {KNOWN_TO_THE_USER[m[1]]}", o)
        for o in OFFER.findall(hint)
    ]
    if named := re.search(r'if one of (".*?")', hint):
        offers += [f"{option} {named[1]}" for option in re.findall(r"--\w+-column(?=,| or)", hint)]
    for offer in offers:
        for lole, had_choice in answers(run, f"{options} {offer}", (*asked, hint)):
            yield lole, had_choice or len(offers) > 1


@pytest.mark.parametrize(
    ("role", "name", "right"),
    [*(("fleet", *case) for case in FLEETS.items()), *(("loads", *c) for c in SERIES.items())],
)
def test_each_hint_leads_on(study, role, name, right):
    def run(options):
        return study(**{role: name}, options=options)

    assert run("")[1] is None
    found = list(answers(run))
    assert any(lole == pytest.approx(right) for lole, _ in found) if right else not found
    assert all(had_choice or lole == pytest.approx(right) for lole, had_choice in found)


def test_every_sample_that_is_refused_is_followed(cli):
    for path in (*LOADS.iterdir(), *(DATA / "fleets").iterdir()):
        if not any(name.endswith(path.name) for name in (*FLEETS, *SERIES)):
            ways = (path, "--load", "150"), ("--units", "2x100@.1", "--load", path)
            assert any(cli("keypunch", *way).status == 0 for way in ways), path.name


@pytest.mark.parametrize("heading", ["Cap `A`", "Cap! A", 'Cap "A"', "Cap\nA", "-Cap A", "Cap B"])
def test_any_heading_can_be_pasted(study, heading):
    cell = heading.replace('"', '""')
    fleet = f'"{cell}",Cap B,FOR\n100,1,.1\n100,2,.1\n'
    first = shlex.join(shlex.split(study(fleet)[0].splitlines()[-1])[2:4])
    assert study(fleet, options=first)[1]["risk"]["lole"] == pytest.approx(0.38)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
def test_bash_gives_back_what_was_quoted():
    texts = ["UNIT_NO!=0", "#row!=4", "a!=b!c", "$/MWh", "it's $5", "`x` \\", 'say "A"']
    script = "set -o history -H\n" + "".join(f"printf '%s\\n' {quoted(text)}\n" for text in texts)
    shown = subprocess.run(["bash"], input=script, capture_output=True, encoding="utf-8").stdout
    assert shown.splitlines() == texts
