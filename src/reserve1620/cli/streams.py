"""Where a command's text goes: results, notes and the progress bar."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from reserve1620.errors import InputError

_QUIET_SECONDS = 2


def note(text: str) -> None:
    print(text if text.startswith("warning:") else f"note: {text}", file=sys.stderr)


def guard(inputs: Iterable[str | None], *outputs: str | None) -> None:
    """Refuse, before any work, to read standard input twice or to write over another file."""
    paths = [path for path in inputs if path]
    if paths.count("-") > 1:
        raise InputError("standard input can be read only once", fix="name a file in place of a -")
    for output in outputs:
        if output and output != "-":
            if any(_is_same_file(output, path) for path in paths):
                problem = "this command already reads or writes that file"
                raise InputError(problem, where=output, fix="write to another name")
            paths.append(output)


def _is_same_file(output: str, other: str) -> bool:
    try:
        status = os.fstat(sys.stdin.fileno()) if other == "-" else Path(other).stat()
        return Path(output).is_file() and os.path.samestat(Path(output).stat(), status)
    except (OSError, ValueError):
        return other != "-" and Path(output).resolve() == Path(other).resolve()


@contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block succeeds."""
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe
            with Path(path).open("wb") as file:
                yield file
            return
        target = Path(path).resolve()
        draft = target.with_name(f".reserve1620-{os.urandom(6).hex()}")
        try:
            with draft.open("xb") as file:
                yield file
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", where=path) from None


@contextmanager
def output(path: str | None) -> Iterator[Callable[[str], object]]:
    """A function that writes to the file, or to standard output if there is none."""
    if path is None or path == "-":
        yield sys.stdout.write
    else:
        with replacing(path) as file:
            yield lambda text: file.write(text.encode("utf-8", "backslashreplace"))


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
        elif time.monotonic() - start > _QUIET_SECONDS and sys.stderr.isatty():
            from tqdm import tqdm

            bar = tqdm(total=total, initial=done, unit="step", leave=False)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
