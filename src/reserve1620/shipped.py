"""The decks, golden files and FORTRAN that come with the package."""

import tomllib
from collections.abc import Collection
from difflib import get_close_matches
from pathlib import Path

from reserve1620.errors import InputError

_PACKAGE = Path(__file__).parent
# A wheel carries the three folders inside the package; a checkout has them at its top.
ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1]
PUBLISHED = ROOT / "golden" / "published"
_FOLDERS = ("decks", "golden", "legacy")


def examples() -> dict[str, str]:
    """The name and a one-line description of each shipped deck."""
    return tomllib.loads((ROOT / "decks" / "index.toml").read_text("utf-8"))


def deck(name: str) -> Path:
    """The file of a shipped deck."""
    name = name.removesuffix(".deck")
    require_name(name, examples(), "example")
    return ROOT / "decks" / f"{name}.deck"


def require_name(name: str, names: Collection[str], kind: str) -> None:
    """Refuse a name that is not shipped, and offer those that are."""
    if name not in names:
        close = get_close_matches(name, names, 1)
        fix = f"did you mean {close[0]}?" if close else f"the names are: {', '.join(names)}"
        raise InputError(f'there is no {kind} named "{name}"', fix=fix)


def copies(folder: Path, name: str | None = None) -> dict[Path, Path]:
    """Where one deck, or every shipped file, is to be copied in a folder."""
    if name:
        targets = {deck(name): folder / deck(name).name}
    else:
        files = (file for top in _FOLDERS for file in (ROOT / top).rglob("*") if file.is_file())
        targets = {file: folder / file.relative_to(ROOT) for file in sorted(files)}
    for file, target in targets.items():
        if target.exists() and target.read_bytes() != file.read_bytes():
            raise InputError(
                "this file differs from the shipped one, so nothing was copied",
                where=str(target),
                fix="move it away, or copy into another folder",
            )
    return targets
