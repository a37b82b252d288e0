"""The one family of errors that bad input raises, and the notes that go beside results."""

import sys
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

Notify = Callable[[str], None]
"""Takes a remark that does not stop the run. The command line prints it on standard error."""
_RUNS_NAMED = 12  # So many runs of numbers fit on a line.


class InputError(ValueError):
    """Input that cannot be run: where the fault is, what was read, and how to mend it."""

    def __init__(
        self,
        problem: str,
        *,
        where: str = "",
        excerpt: str = "",
        fix: str = "",
        line: int = 0,
        field: str = "",
    ) -> None:
        self.problem = problem
        self.where = where
        self.fix = fix
        self.line = line
        self.field = field
        parts = [f"{where}: {problem}" if where else problem, excerpt, fix and f"  {fix}"]
        super().__init__("\n".join(part for part in parts if part))

    def at(self, where: str) -> "InputError":
        """The same error, placed by a caller that knows which input led to it."""
        return self if self.where else type(self)(self.problem, where=where, fix=self.fix)


class LimitError(InputError):
    """Input that is sound, but past one of the stated limits."""


def ignore(note: str) -> None:
    """A `Notify` that drops the note."""


def check_notify(note: object) -> None:
    """Refuse a caller's `note=` that cannot be called."""
    if not callable(note):
        raise InputError("note must be a function that takes a remark, such as print")


def counted(count: int, noun: str) -> str:
    """`counted(2, "card")` is "2 cards"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def numbered(noun: str, numbers: Iterable[int]) -> str:
    """Such as "lines 3, 5-9". Only the first few runs of a long list are named."""
    rising = sorted(set(numbers))
    runs = [[n for _, n in run] for _, run in groupby(enumerate(rising), lambda i: i[1] - i[0])]
    named = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs[:_RUNS_NAMED]]
    rest = sum(map(len, runs[_RUNS_NAMED:]))
    more = f" and {rest:,} more" if rest else ""
    return f"{noun}{'s' if rising[1:] else ''} {', '.join(named)}{more}"


def with_article(word: str) -> str:
    """`with_article("OUTAGE")` is "an OUTAGE". The U of UNIT is no vowel."""
    return f"{'an' if word[:1] in 'AEIO' else 'a'} {word}"


def missing_extra(package: str, extra: str) -> InputError:
    """The message for an optional dependency that is not installed."""
    return InputError(
        f'this needs {package}, which is not installed; it belongs to the extra "{extra}"',
        fix=f"run: {install_command(package)}",
    )


def install_command(package: str) -> str:
    """The command that adds a package to the very Python that is running us, from any folder."""
    home = Path(sys.prefix)
    if (home / "pipx_metadata.json").is_file():
        return f"pipx inject {home.name} {package}"
    has_blank = " " in sys.executable
    python = f'"{sys.executable}"' if has_blank else sys.executable
    if find_spec("pip") is None:  # uv makes its environments without pip.
        return f"uv pip install --python {python} {package}"
    # PowerShell runs a quoted name only after an ampersand.
    call = "& " if has_blank and sys.platform == "win32" else ""
    return f"{call}{python} -m pip install {package}"
