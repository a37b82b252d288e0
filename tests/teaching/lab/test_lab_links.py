"""A link that was made with release 1.1 or 1.2 opens the same view."""

import json
from fractions import Fraction
from hashlib import sha256
from urllib.parse import unquote

import pytest
from helpers import DATA

VIEW = """text => ({
    plant: [...byId("groups").rows]
        .map((row) => [...row.querySelectorAll("input")].map(({ value }) => value).join(" "))
        .join(", "),
    load: text("#position") && byId("load").value,
    case: text("#position") && byId("case").value,
    step: text("#position")?.split(":")[0] ?? null,
    row: text("#row-count"),
    level: text("#new-table [aria-current=true] td"),
    probability: text("#new-table [aria-current=true] td + td"),
    risk: text("#worked"),
    cards: byId("cards").textContent,
    question: text("#asked"),
    refused: text("#problem") !== null,
    title: document.querySelector("#worksheet h2")?.textContent ?? null,
    worksheet: [...document.querySelectorAll("#worksheet :is(p, h3)")]
        .map((part) => part.textContent)
        .join("\\n"),
})"""


def stored(release):
    return json.loads((DATA / f"release-{release}" / "links.json").read_text("utf-8"))["links"]


def corrected_1_1(cli, link, shown):
    """What release 1.1 showed, but for the two things that it showed wrongly."""
    if link.startswith("#deck="):
        deck = unquote(link.removeprefix("#deck=").split("&")[0])
        if cli("check", "-", stdin=deck).status == 2:  # It gave a risk for a faulty deck.
            return dict.fromkeys(shown) | {"plant": "", "cards": shown["cards"]}
    if "@.123456789" in link:  # It cut a typed rate to the machine's eight digits everywhere.
        q = Fraction(".123456789")
        one, two = (f"{float(p):.8g}"[1:] for p in (1 - (1 - q) ** 3, 3 * q**2 - 2 * q**3))
        return shown | {"probability": one, "risk": f"{shown['risk'].rsplit(' ', 1)[0]} {two}."}
    return shown


def corrected_1_2(cli, link, shown):
    """What release 1.2 showed, but for the things that it showed wrongly."""
    if link in ("#sheet=17&load=60", "#sheet=17&units=2x10@.1") or link.endswith("&load=90"):
        return shown | {"title": "Worksheet"}  # It put a student's number on another exercise.
    if link.endswith("9" * 80 + "%0A"):  # It refused a closing card of nines, but not a remark.
        return next(each["shows"] for each in stored("1.2") if each["link"].endswith("May%0A"))
    if "x12.5%20MW" in link:  # Its worksheet said "12.5 MW MW".
        return {key: value for key, value in shown.items() if key != "worksheet"}
    return shown


@pytest.mark.parametrize(
    ("release", "corrected", "wrong_views"), [("1.1", corrected_1_1, 2), ("1.2", corrected_1_2, 5)]
)
def test_each_link_shows_what_it_showed(cli, survey, release, corrected, wrong_views):
    links = stored(release)
    views = survey((each["link"][1:] for each in links), VIEW)
    changed = 0
    for each, view in zip(links, views, strict=True):
        for key in ("cards", "worksheet"):
            view[key] = sha256(view[key].encode()).hexdigest()
        expected = corrected(cli, each["link"], each["shows"])
        assert {key: view[key] for key in expected} == expected, each["link"]
        changed += any(view[key] != shown for key, shown in each["shows"].items())
    assert changed == wrong_views
