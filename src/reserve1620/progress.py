"""Lets a caller watch the long loops of a run, with no word of it in the methods' signatures."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

_Item = TypeVar("_Item")
Watcher = Callable[[Collection[Any], str], Iterable[Any]]
"""Takes a loop's items and the name of one, and gives the items back."""
_watcher = ContextVar[Watcher | None]("watcher", default=None)


def tracked(items: Collection[_Item], unit: str) -> Iterable[_Item]:
    """The items, for a loop that may take long."""
    watcher = _watcher.get()
    return watcher(items, unit) if watcher and len(items) > 1 else items


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
