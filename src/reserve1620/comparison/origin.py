"""How a report was made, so that it can be cited and made again. It holds no date."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from reserve1620.comparison.source import Side
from reserve1620.errors import Notify, check_notify
from reserve1620.version import __version__

# These add to what is checked, or say what it is checked against. All others loosen the check.
_NOT_LOOSENING = ("units", "strict", "listing", "exact_levels", "high_rates")


class FileUsed(NamedTuple):
    role: str
    name: str
    sha256: str


class Origin(NamedTuple):
    """A comparison that an earlier release pickled has none of this."""

    version: str = ""
    command: str = ""
    options: Mapping[str, object] = MappingProxyType({})
    """Those that were given, by their names in Python."""
    files: Sequence[FileUsed] = ()
    notes: Sequence[str] = ()
    """Every note and warning."""

    @property
    def warnings(self) -> list[str]:
        return [note for note in self.notes if note.startswith("warning:")]

    def flags(self, *, only_loosening: bool = False) -> str:
        """The options as they are typed."""
        return " ".join(
            f"--{name.replace('_', '-')}" + ("" if value is True else f" {value}")
            for name, value in self.options.items()
            if not (only_loosening and name in _NOT_LOOSENING)
        )


class Log:
    """Called with each note, it hands the note on and keeps it for the report."""

    def __init__(self, note: Notify) -> None:
        check_notify(note)
        self._note, self._notes = note, list[str]()

    def __call__(self, note: str) -> None:
        self._notes.append(note)
        self._note(note)

    def origin(self, command: str, files: Mapping[str, Side | None], **options: object) -> Origin:
        """The origin of a report on these files. A list of ranges is written as it is typed."""
        given = {
            name: _typed(value) if isinstance(value, list) else value
            for name, value in options.items()
            if value not in (None, False, [])
        }
        used = [FileUsed(role, f.name, f.sha256) for role, f in files.items() if f and f.sha256]
        return Origin(__version__, command, given, used, self._notes)


def _typed(spans: Iterable[range]) -> str:
    return ",".join(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)
