"""Where a command's text goes: results, notes and the progress bar."""

import os
import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from reserve1620.cli.files import replacing
from reserve1620.errors import InputError
from reserve1620.progress import Watcher
from reserve1620.text import harmless

_QUIET_SECONDS, _BRIEF_SECONDS = 2, 0.5


def say(text: str) -> None:
    """Write a line to standard error, if that is open."""
    if sys.stderr is not None:
        print(harmless(text), file=sys.stderr)


def note(text: str) -> None:
    say(text if text.startswith("warning:") else f"note: {text}")


def are_one() -> bool:
    """Whether standard output and standard error go to the same place."""
    try:
        return os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (AttributeError, OSError, ValueError):
        return False


def show(text: str) -> None:
    """Write to standard output."""
    if sys.stdout is None:
        raise InputError("it is closed", where="standard output", fix="name a file with -o")
    sys.stdout.write(harmless(text))


@contextmanager
def output(path: str | None) -> Iterator[Callable[[str], object]]:
    """A function that writes to the file, or to standard output if there is none."""
    if path is None or path == "-":
        yield show
    else:
        with replacing(path) as file:
            yield lambda text: file.write(harmless(text).encode())


def emit(pieces: Iterable[str], path: str | None) -> None:
    with output(path) as write:
        for piece in pieces:
            write(piece)


def progress_bars() -> Watcher:
    """Once a run has passed two seconds, each loop that lasts shows a bar on a terminal."""
    quiet_until = time.monotonic() + _QUIET_SECONDS

    def watch(items: Collection[Any], unit: str) -> Iterator[Any]:
        due = max(quiet_until, time.monotonic() + _BRIEF_SECONDS)
        rest = iter(items)
        for done, item in enumerate(rest, 1):
            yield item
            if done < len(items) and time.monotonic() > due:
                from tqdm import tqdm

                yield from tqdm(rest, total=len(items), initial=done, unit=unit, leave=False)

    return watch if sys.stderr and sys.stderr.isatty() else lambda items, _: items
