"""Output files: none is written over an input, and none is left half written."""

import errno
import glob
import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import IO

from reserve1620.errors import InputError, Notify
from reserve1620.text import read_bytes

_MOST_LINKS = 40
_PRIVATE, _USUAL = 0o600, 0o666
_ANY_WRITE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def expanded(names: Iterable[str]) -> list[str]:
    """The names, with * and ? expanded. A Windows shell leaves that to each program."""
    paths = []
    for name in names:
        is_pattern = ("*" in name or "?" in name) and not os.path.lexists(name)
        matches = glob.glob(name.replace("[", "[[]")) if is_pattern else []  # noqa: PTH207
        paths += sorted(matches) or [name]
    return paths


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
def replacing(path: str, like: Path | None = None) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block succeeds. Every file is written so.

    It has the permissions of the file that it replaces, or else those of `like`.
    """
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
            _refuse_if_protected(target, path)
            with _draft_of(target, like or target) as file:
                yield file
            return
        with opened:
            yield opened
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error) from None


def _unwritable(path: str, error: OSError) -> InputError:
    fix = ""
    if isinstance(error, PermissionError):  # Windows says no more than this of a file in use.
        fix = "if Excel or another program has it open, close it there; or write to another name"
    return InputError(f"cannot be written: {error.strerror}", where=path, fix=fix)


def keep_backup(path: str, new_text: str, reserved: str | None, note: Notify) -> None:
    """Copy a file that is about to be replaced to NAME.bak, or to the first free NAME.2.bak.

    `reserved` is a name that the command is still going to write, and so is not free.
    """
    old = Path(path)
    if path == "-" or not old.is_file() or (content := read_bytes(path)) == new_text.encode():
        return
    _refuse_if_protected(old, path)
    names = (f"{path}.bak" if number == 1 else f"{path}.{number}.bak" for number in count(1))
    backup = next(
        name
        for name in names
        if not os.path.lexists(name) and not (reserved and _is_same_file(name, reserved))
    )
    with replacing(backup, like=old) as file:
        file.write(content)
    note(f"{path} was already there; the old file is kept as {backup}")


def buffer_standard_output() -> None:
    """Give standard output the buffer that files have, where PYTHONUNBUFFERED has taken it away.

    The system may accept only a part of a write, as on a full disk. A buffer tries the rest and
    so meets the error, but without one Python drops the rest in silence.
    """
    raw = getattr(sys.stdout, "buffer", None)
    if isinstance(raw, io.FileIO):
        buffered = os.fdopen(raw.fileno(), "wb", closefd=False)
        sys.stdout = io.TextIOWrapper(buffered, "utf-8", line_buffering=True)


def _refuse_if_protected(file: Path, name: str) -> None:
    """A draft could be renamed over a write-protected file, which the shell's > would refuse."""
    if file.exists() and not (file.stat().st_mode & _ANY_WRITE and os.access(file, os.W_OK)):
        fix = "write to another name, or make the file writable"
        raise InputError("the file is write-protected", where=name, fix=fix)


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
def _draft_of(target: Path, like: Path) -> Iterator[IO[bytes]]:
    draft = target.with_name(f".reserve1620-{os.urandom(6).hex()}")
    # The draft of a file that is there stays private until it takes that file's mode.
    mode = _PRIVATE if like.exists() else _USUAL
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
        if like.exists():
            draft.chmod(stat.S_IMODE(like.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
