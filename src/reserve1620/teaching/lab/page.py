"""The lab: one page that needs no network. It computes for itself, from what its address says."""

import json
import posixpath
import re
from collections.abc import Iterator
from importlib.resources import files
from urllib.parse import quote

from reserve1620 import limits, shipped
from reserve1620.errors import LimitError, Notify, ignore
from reserve1620.job1966 import clock
from reserve1620.job1966.arithmetics import Machine
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import tables
from reserve1620.job1966.keypunch import punch_deck
from reserve1620.job1966.reader import read_decks
from reserve1620.machine.cards import cards_from
from reserve1620.machine.holes import HOLES, ROWS
from reserve1620.reading.inspection import Inspection
from reserve1620.teaching.lab.slips import Print, slips_in_file, slips_of_1966
from reserve1620.teaching.working import check_choice

_IMPORT = re.compile(
    r"""
    ^import\ \{ [^}]* \}         # import { byId, fill }
    \ from\ "([\w./-]+\.js)";\n  # from "../views/dom.js";
    """,
    re.MULTILINE | re.VERBOSE,
)
_STYLES = ("base", "plant", "merge", "programme", "risk", "cards", "worksheet")
_ROWS_A_CARD = 10  # A punched card costs the page about as much as ten rows do.


def lab(address: str = "", printed: Print | None = None) -> str:
    """The page. It opens at `address`, or else on the hand example."""
    decks = {name: _shipped_deck(name) for name in ("hand-example", "table-6-9")}
    of_1966 = {**slips_of_1966(decks["table-6-9"]), "deck": _text(decks["table-6-9"])}
    content = {
        "rows": ROWS,
        "holes": HOLES,
        "loop": _loop(),
        "rowsPerCard": _ROWS_A_CARD,
        "mostRows": {"table": limits.PAGE_ROWS, "all": limits.PAGE_ROWS_IN_ALL},
        "seconds": {
            "row": clock.SECONDS_A_ROW,
            "punch": clock.SECONDS_A_CARD_PUNCHED,
            "read": clock.SECONDS_A_CARD_READ,
            "compile": clock.SECONDS_TO_COMPILE,
        },
        "decks": {name: _text(deck) for name, deck in decks.items()},
        "prints": [printed, of_1966] if printed else [of_1966],
        "address": address or f"deck={quote(_text(decks['hand-example']))}&load=25",
    }
    parts = {
        # With no "<" in it, no text of the user's can end the script that holds it.
        "data": json.dumps(content, separators=(",", ":")).replace("<", "\\u003c"),
        "style": "".join(_asset(f"styles/{name}.css") for name in _STYLES),
        "chart": _asset("views/flow-chart.svg"),
        "script": "".join(_modules("lab.js", set())),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda name: parts[name[1]], _asset("lab.html"))


def lab_of_deck(
    deck: Deck, case: int | None, unit: int | None, against: str | None, note: Notify
) -> str:
    """The page, opened on a deck, and on one case and unit of it."""
    check_choice(deck, case, unit)
    text = _text(deck)
    if "E" in text:
        problem = "a value needs an exponent, which the 1620 read as 0, so the page shows no risk"
        note(f"warning: {deck.source}: {problem}")
    address = f"deck={quote(text)}&case={case or 1}&step={unit or 1}"
    if _first_too_large(deck):
        part = deck._replace(sizes=deck.sizes[:unit], cases=[deck.cases[(case or 1) - 1]])
        if (too_large := _first_too_large(part)) or not (case or unit):
            below = f", where K is below {too_large}" if too_large else ""
            raise LimitError(
                f"these steps pass the limit of {limits.PAGE_ROWS:,} rows a table for a page, "
                f"or of {limits.PAGE_ROWS_IN_ALL:,} in all",
                where=deck.source,
                fix=f"pick a part with --case L, or with --case L --unit K{below}",
            )
        address += f"&only={len(part.sizes)}"
        deck = deck._replace(sizes=part.sizes)
    return lab(address, {**slips_in_file(deck, against, note), "deck": text} if against else None)


def _first_too_large(deck: Deck) -> int | None:
    """The unit at which the page would refuse the deck, if it would."""
    rows = 0
    for case in range(1, len(deck.cases) + 1):
        for unit, table in enumerate(tables(deck, case, Machine(deck)), 1):
            rows += (length := len(table.levels) - 1)
            if length > limits.PAGE_ROWS or rows > limits.PAGE_ROWS_IN_ALL:
                return unit
        rows += _ROWS_A_CARD * (length + 1)
    return None


def _loop() -> list[str]:
    """The FORTRAN statements that add one unit: from the DO over the units to statement 500."""
    lines = (shipped.ROOT / "legacy" / "unit_addition.f").read_text("utf-8").splitlines()
    statements = [line for line in lines if not line.startswith("C")]
    start = next(place for place, line in enumerate(statements) if "DO 700" in line)
    stop = next(place for place, line in enumerate(statements) if line[:5].strip() == "500")
    return statements[start + 1 : stop]


def _text(deck: Deck) -> str:
    return "".join(f"{card}\n" for card in punch_deck(deck))


def _shipped_deck(name: str) -> Deck:
    cards = cards_from(shipped.deck(name).read_text("utf-8"), name)
    return next(read_decks(cards, Inspection(ignore)))


def _asset(name: str) -> str:
    return (files("reserve1620.teaching.lab") / name).read_text("utf-8")


def _modules(name: str, seen: set[str]) -> Iterator[str]:
    """A script after those that it imports, as one: a page on a disk can load no modules."""
    seen.add(name)
    text = _asset(name)
    for path in _IMPORT.findall(text):
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(name), path))
        if imported not in seen:
            yield from _modules(imported, seen)
    yield re.sub("^export ", "", _IMPORT.sub("", text), flags=re.MULTILINE) + "\n"
