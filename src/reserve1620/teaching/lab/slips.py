"""Where a printout differs from a deck's cards, in the form that the lab shows."""

from pathlib import PurePath

from reserve1620 import shipped
from reserve1620.comparison.diff import diff
from reserve1620.comparison.source import NamedFile
from reserve1620.errors import InputError, Notify, ignore
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import punch
from reserve1620.results import card_number
from reserve1620.text import read_bytes, source_name

Print = dict[str, object]


def slips_of_1966(deck: Deck) -> Print:
    """Where the thesis's Table 6-9 differs from the deck's cards."""
    scan = (shipped.PUBLISHED / "table-6-9.txt").read_text("utf-8")
    return _print(deck, NamedFile(scan, "the 1966 print"), ignore)


def slips_in_file(deck: Deck, path: str, note: Notify) -> Print:
    """Where the printout in a file differs from the deck's cards."""
    return _print(deck, NamedFile(read_bytes(path), source_name(path)), note)


def _print(deck: Deck, against: NamedFile, note: Notify) -> Print:
    """For each row that differs: None if it is not printed, or else its CP and its other slips."""
    records = [record for table in punch(deck, "1620", ignore) for record in table.records()]
    comparison = diff(records, against, note=note)
    if not any(pair.b.text for pair in comparison.matching.pairs):
        raise InputError("there is no record here to set beside the table", where=against.name)
    chances = {f"{record.L} {record.M}": record.CP for record in records}
    slips: dict[str, list[str] | None] = {}
    for difference in comparison.differences:
        row = f"{difference.L} {difference.M}"
        if difference.kind == "missing":
            slips[row] = None
        elif difference.kind == "changed":
            printed = {field.field: field.b_text for field in difference.fields}
            chance = printed.pop("CP", card_number(chances[row]).strip())
            slips[row] = [chance, *(f"{name}={text}" for name, text in printed.items())]
    return {"name": PurePath(against.name).name, "slips": slips}
