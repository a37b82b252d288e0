"""Where a printout differs from a deck's cards, in the form that the lab shows."""

from pathlib import PurePath

from reserve1620 import shipped
from reserve1620.comparison.compare import compare
from reserve1620.comparison.read import Printout
from reserve1620.errors import InputError, Notify, ignore
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import punch
from reserve1620.scans.pages import text_of
from reserve1620.text import read_bytes, source_name

Print = dict[str, object]


def slips_of_1966(deck: Deck) -> Print:
    """Where the thesis's Table 6-9 differs from the deck's cards."""
    scan = (shipped.PUBLISHED / "table-6-9.txt").read_text("utf-8")
    return _print(deck, Printout(scan, "the 1966 print", ignore), ignore)


def slips_in_file(deck: Deck, path: str, note: Notify) -> Print:
    """Where the printout in a file differs from the deck's cards."""
    name = source_name(path)
    return _print(deck, Printout(text_of(read_bytes(path), name, None, note), name, note), note)


def _print(deck: Deck, against: Printout, note: Notify) -> Print:
    """Where a printout differs from a deck's cards: its CP, and then its other slips."""
    if not against.records:
        raise InputError("there is no record here to set beside the table", where=against.source)
    tables = punch(deck, "1620", ignore)
    ours = Printout.computed(record for table in tables for record in table.records())
    chances = {(record.case, record.row): record.probability.text for record in ours.records}
    slips: dict[str, list[str] | None] = {}
    for kind, case, _, row, fields in compare(ours, against, note).differences:
        if kind == "missing":
            slips[f"{case} {row}"] = None
        elif kind == "changed":
            printed = {field.name: field.b_text for field in fields}
            chance = printed.pop("CP", chances.get((case, row), ""))
            slips[f"{case} {row}"] = [chance, *(f"{name}={text}" for name, text in printed.items())]
    return {"name": PurePath(against.source).name, "slips": slips}
