"""A link that was made with release 1.1 opens the same view."""

import json
from fractions import Fraction
from hashlib import sha256
from urllib.parse import unquote

from helpers import DATA

LINKS = json.loads((DATA / "release-1.1" / "links.json").read_text("utf-8"))["links"]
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
})"""


def corrected(cli, link, shown):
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


def test_each_link_shows_what_it_showed(cli, survey):
    views = survey((each["link"][1:] for each in LINKS), VIEW)
    changed = 0
    for each, view in zip(LINKS, views, strict=True):
        view["cards"] = sha256(view["cards"].encode()).hexdigest()
        assert view == corrected(cli, each["link"], each["shows"]), each["link"]
        changed += view != each["shows"]
    assert changed == 2
