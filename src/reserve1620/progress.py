"""Lets a caller watch the long loops of a run, without an argument for that in every function.

A loop passes its items through `tracked`. The command line draws the progress bar.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

_Item = TypeVar("_Item")
Watcher = Callable[[Collection[Any], str], Iterable[Any]]
"""A function that takes a loop's items and the word for one, and gives the items back."""
_watcher = ContextVar[Watcher | None]("watcher", default=None)


def tracked(items: Collection[_Item], unit: str) -> Iterable[_Item]:
    """The items of a loop that may take long. `unit` is the word for one of them."""
    watcher = _watcher.get()
    return watcher(items, unit) if watcher and len(items) > 1 else items


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Within this context, every tracked loop passes through the watcher."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
