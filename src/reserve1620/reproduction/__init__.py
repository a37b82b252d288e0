"""Run a shipped deck, and set its result beside the published table."""

import tomllib
from typing import Any, NamedTuple

from reserve1620 import shipped


class Reproduction(NamedTuple):
    """The outcome: a report, one line of counts, and whether the errata list every difference."""

    report: str
    summary: str
    agrees: bool


def names() -> list[str]:
    """The shipped decks that have a published table."""
    return [name for name in shipped.examples() if (shipped.PUBLISHED / f"{name}.toml").exists()]


def reproduce(name: str) -> Reproduction:
    shipped.require_name(name, names(), "published table")
    published: dict[str, Any] = tomllib.loads(
        (shipped.PUBLISHED / f"{name}.toml").read_text("utf-8")
    )
    if "printout" in published:
        from reserve1620.reproduction import cards

        return cards.reproduce(name, published)
    from reserve1620.reproduction import figures

    return figures.reproduce(name, published)
