"""Numbers as people type them."""

import re
from decimal import Decimal

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:[EeDd][+-]?0*\d\d?)?")
_LOOKALIKES = str.maketrans("OolI", "0011")
_D_AS_E = str.maketrans("Dd", "Ee")


def number(text: str) -> Decimal | None:
    """The value of `12`, `12.`, `.02` or `2e-2`, or None for anything else."""
    if not (text.isascii() and _NUMBER.fullmatch(text)):
        return None
    return Decimal(text.translate(_D_AS_E)) or Decimal(0)


def with_digits(text: str) -> str:
    """The text with the letters O, o, l and I changed to the digits that they resemble."""
    return text.translate(_LOOKALIKES)


def meant(text: str) -> Decimal | None:
    """The value that a typist meant, through a decimal comma or a letter for a digit."""
    return number(with_digits(text).replace(",", "."))


def fraction(text: str) -> Decimal | None:
    """The value of `.02`, or of `2%`."""
    value = number(text.removesuffix("%"))
    return value.scaleb(-2) if value is not None and text.endswith("%") else value
