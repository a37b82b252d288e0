"""A reproduction must fail when its deck's inputs are changed, one kind of field at a time."""

import re
from collections import defaultdict
from pathlib import Path

import pytest
from helpers import DECKS

from reserve1620 import reproduction, shipped
from reserve1620.studies import cards
from reserve1620.studies.deck import CardType

TYPES = {card.keyword: card for card in vars(cards).values() if isinstance(card, CardType)}
# The fields that the printed figures do not depend on, or too little to show.
IDLE = {
    "lyman": {"GROUPS mw"},
    "shared-transformers": {"PEAKS last", "TIME length"},
    "table-3-6": {"PEAKS last"},
    "line-capability": {"SENDING lowest"},
    "spinning-reserve": {"FORECAST span", "PEAKS first", "PEAKS last", "PEAKS step"},
    "wapda-firm": {"UNIT rate"},
    "wapda-reserve": {"LOAD mw", "TIME length", "UNIT rate"},
    "wapda-frequency": {"UNIT mw"},
    "rts-79": {"UNIT mttf", "UNIT mttr"},
}


def spoilt(text, field):
    value = float(text)
    if field.kind == "whole":
        return str(int(value) + 1)
    return f"{value * 0.8:.6g}"


def spoilt_decks(text):
    """By the name of each numeric field, the deck with that field changed on every card."""
    lines = text.splitlines()
    decks = defaultdict(lines.copy)
    for number, line in enumerate(lines):
        card = TYPES.get(line[:10].strip())
        for place, start in enumerate(range(10, len(line), 10) if card else ()):
            field, value = card.field_at(place), line[start : start + 10].strip()
            if field and field.kind != "name" and value and float(value):
                deck = decks[f"{card.keyword} {field.key}"]
                old = deck[number]
                deck[number] = f"{old[:start]}{spoilt(value, field):10}{old[start + 10 :]}"
    return {name: "\n".join(deck) for name, deck in decks.items()}


@pytest.mark.parametrize("name", reproduction.names())
def test_changed_inputs_fail(cli, monkeypatch, name):
    text = (DECKS / f"{name}.deck").read_text("utf-8")
    decks = spoilt_decks(text) or {
        "size": text.replace("15.", "16."),
        "rate": re.sub(r"\.98( +)\.02", r".97\1.03", text),
    }
    monkeypatch.setattr(shipped, "deck", lambda _: Path("spoilt"))
    statuses = {}
    for field, deck in decks.items():
        Path("spoilt").write_text(deck, "utf-8")
        statuses[field] = cli("reproduce", name).status
    assert 1 in statuses.values()
    assert {field for field, status in statuses.items() if status == 0} == IDLE.get(name, set())
