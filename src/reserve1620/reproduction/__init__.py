"""Run a shipped deck, and set its result beside the published table."""

import tomllib

from reserve1620 import shipped
from reserve1620.reproduction import cards, figures
from reserve1620.reproduction.outcome import Reproduction


def names() -> list[str]:
    """The shipped decks that have a published table."""
    return [name for name in shipped.examples() if (shipped.PUBLISHED / f"{name}.toml").exists()]


def reproduce(name: str) -> Reproduction:
    shipped.require_name(name, names(), "published table")
    published = tomllib.loads((shipped.PUBLISHED / f"{name}.toml").read_text("utf-8"))
    method = cards.reproduce if "printout" in published else figures.reproduce
    return method(name, published)
