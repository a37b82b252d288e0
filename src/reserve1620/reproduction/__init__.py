"""Run a shipped deck, and set its result beside the published table."""

import tomllib

from reserve1620 import shipped
from reserve1620.errors import InputError
from reserve1620.reproduction import cards, figures
from reserve1620.reproduction.outcome import Reproduction


def names() -> list[str]:
    """The shipped decks that have a published table."""
    return [name for name in shipped.examples() if (shipped.PUBLISHED / f"{name}.toml").exists()]


def reproduce(name: str) -> Reproduction:
    """Run the shipped deck of this name, and compare its result with the published table."""
    if name in shipped.examples() and name not in names():
        fix = f"to run it: reserve1620 example {name} | reserve1620 run -"
        raise InputError(f"the example {name} has no published table", fix=fix)
    shipped.require_name(name, names(), "published table")
    published = tomllib.loads((shipped.PUBLISHED / f"{name}.toml").read_text("utf-8"))
    method = cards.reproduce if "printout" in published else figures.reproduce
    return method(name, published)
