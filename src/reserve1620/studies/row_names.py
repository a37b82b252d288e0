"""Names on cards that a table also gives to rows of its own, such as an AREA named "both"."""

from collections.abc import Collection, Iterable, Iterator

from reserve1620.errors import Notify
from reserve1620.studies.deck import Entry


def refuse_if_taken(entries: Iterable[Entry], own_rows: Collection[str], table: str) -> None:
    """Refuse a card whose `name` is that of one of the table's own rows."""
    for entry, problem in _taken(entries, own_rows, table):
        raise entry.error(problem, "name", "choose another name")


def warn_if_taken(
    entries: Iterable[Entry], own_rows: Collection[str], table: str, note: Notify
) -> None:
    """The same as a warning, for tables of release 1.1, whose decks must still run."""
    for entry, problem in _taken(entries, own_rows, table):
        note(f"warning: {entry.card.where}: {problem}; choose another name to tell them apart")


def _taken(
    entries: Iterable[Entry], own_rows: Collection[str], table: str
) -> Iterator[tuple[Entry, str]]:
    for entry in entries:
        if (name := entry.name.lower()) in own_rows:
            yield entry, f'the table {table} has a row of its own that is named "{name}"'
