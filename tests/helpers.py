"""Paths and small decks that many tests share."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
DECKS = ROOT / "decks"
GOLDEN = ROOT / "golden"
IBM_FORTRAN = GOLDEN / "ibm" / "fortran"
IBM_DECKS = sorted((GOLDEN / "ibm" / "decks").glob("*.deck"))
SCAN = GOLDEN / "published" / "table-6-9.txt"
ERRATA = GOLDEN / "published" / "table-6-9-errata.csv"


def ibm(name):
    """A reference deck and the cards that IBM's compiler punched for it."""
    deck = GOLDEN / "ibm" / "decks" / f"{name}.deck"
    return deck.read_text("utf-8"), deck.with_suffix(".cards").read_text("utf-8")


THREE_UNITS, THREE_UNITS_CARDS = ibm("three-units")
TABLE_6_9, TABLE_6_9_CARDS = ibm("table-6-9")
EMPTY_START = [("0.", "0.", "1.", "1."), ("0.", "0.", "0.", "0.")]


def fields(*values):
    return "".join(f"{value:>10}" for value in values)


def deck_text(sizes, cases=((".98", ".02"),), rows=EMPTY_START):
    lines = [f"{len(rows):2d}{len(sizes):2d}{len(cases):2d}", *(fields(*row) for row in rows)]
    lines += [fields(*sizes[start : start + 7]) for start in range(0, len(sizes), 7)]
    return "\n".join([*lines, *(fields(*case) for case in cases)]) + "\n"


def with_card(number, text, deck=THREE_UNITS):
    """The deck with one card replaced, or taken out if `text` is None."""
    lines = deck.splitlines()
    lines[number - 1 : number] = [] if text is None else [text]
    return "\n".join(lines) + "\n"


def study(kind, *cards):
    """A study deck from cards written as words. A word of _ is a blank field."""
    rows = [["STUDY", kind], *(card.split() for card in cards)]
    return "".join("".join(f"{word.strip('_'):10}" for word in row).rstrip() + "\n" for row in rows)


# How editors and spreadsheets save the same text.
SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace(" ", "\xa0").replace("\n", "\r\n").encode("cp1252"),
    "CR CR LF": lambda text: text.replace("\n", "\r\r\n").encode(),
    "old mac": lambda text: text.replace(" ", "\xa0").replace("\n", "\r").encode("mac_roman"),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "full-width": lambda text: text.translate({c: c + 0xFEE0 for c in b"0123456789."}).encode(),
    "form feeds": lambda text: ("\f" + text.replace("\n", "\n\f", 2) + "\f\n").encode(),
    "ctrl-z": lambda text: (text + "\x1a").encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "padded": lambda text: "".join(f"{line:80}\n" for line in text.splitlines()).encode(),
}


def source(*statements):
    """Cards from statements, each with its number in front if it has one."""
    cards = []
    for statement in (*statements, "END"):
        label, _, rest = statement.partition(" ")
        label, rest = (label, rest) if label.isdigit() else ("", statement)
        for start in range(0, len(rest), 66):
            cards.append((f"{label:>5} " if start == 0 else "     1") + rest[start : start + 66])
    return "\n".join(cards) + "\n"
