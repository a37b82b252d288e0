"""Output files: none is written over an input, and none is left half written."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from reserve1620.errors import InputError

_MOST_LINKS = 40
_PRIVATE, _USUAL = 0o600, 0o666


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
    if other == "-" and sys.stdin is None:
        return False
    try:
        status = os.fstat(sys.stdin.fileno()) if other == "-" else Path(other).stat()
        return Path(output).is_file() and os.path.samestat(Path(output).stat(), status)
    except (OSError, ValueError):
        return other != "-" and os.path.realpath(output) == os.path.realpath(other)


@contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block succeeds."""
    if re.search(rf"(^|[/{re.escape(os.sep)}])\.{{0,2}}$", path) or os.path.isdir(path):  # noqa: PTH112
        raise InputError("this names a folder", where=path or '""', fix="give a file's name")
    try:
        target = _followed(Path(path))
        if isinstance(target, int):
            # A stream that the shell opened keeps its place, so ">> log" goes on appending.
            opened = os.fdopen(os.dup(target), "wb")
        elif target.exists() and not target.is_file():  # a device or a pipe
            opened = target.open("wb")
        else:
            with _draft_of(target) as file:
                yield file
            return
        with opened:
            yield opened
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", where=path) from None


def _followed(path: Path) -> Path | int:
    """The file at the end of any links, or the number of the open stream that they lead to."""
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(path.parent)
        is_own_stream = re.fullmatch(rf"/dev/fd|/proc/{os.getpid()}(/task/\d+)?/fd", folder)
        if is_own_stream and path.name.isdecimal():
            return int(path.name)
        path = Path(folder, path.name)
        if not path.is_symlink():
            return path
        path = Path(folder, path.readlink())
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


@contextmanager
def _draft_of(target: Path) -> Iterator[IO[bytes]]:
    draft = target.with_name(f".reserve1620-{os.urandom(6).hex()}")
    # The draft of a file that is there stays private until it takes that file's mode.
    mode = _PRIVATE if target.exists() else _USUAL
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
