"""Where a command's text goes: results, notes and the progress bar."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from reserve1620.cli.files import replacing
from reserve1620.errors import InputError
from reserve1620.text import harmless

_QUIET_SECONDS = 2


def say(text: str) -> None:
    """Write a line to standard error, if that is open."""
    if sys.stderr is not None:
        print(harmless(text), file=sys.stderr)


def note(text: str) -> None:
    say(text if text.startswith("warning:") else f"note: {text}")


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


@contextmanager
def progress(total: int) -> Iterator[Callable[[], None]]:
    """A function to call after each step. A bar appears on a terminal if the run is long."""
    start, done = time.monotonic(), 0
    bar: Any = None

    def advance() -> None:
        nonlocal bar, done
        done += 1
        if bar is not None:
            bar.update()
        elif time.monotonic() - start > _QUIET_SECONDS and sys.stderr and sys.stderr.isatty():
            from tqdm import tqdm

            bar = tqdm(total=total, initial=done, unit="step", leave=False)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
