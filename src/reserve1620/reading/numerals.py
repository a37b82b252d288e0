"""Numbers as people type them, and the characters that get mistaken for digits."""

import re
from decimal import Decimal

LOOKALIKES = {
    "0": "OoQD@©®°Øøθ\u041e\u043e\u039f\u03bf",
    "1": "lIiL|![]\u0131",
    "2": "Zz",
    "4": "A",
    "5": "Ss$§",
    "6": "Gbé€",
    "7": "T/",
    "8": "B&",
    "9": "gq",
}
"""What a scan shows in place of each digit. A digit is never a look-alike of another digit."""
AS_DIGITS = {ord(shown): digit for digit, group in LOOKALIKES.items() for shown in group}
TYPED_FOR_DIGITS = "OolI"
"""The look-alikes that typists use too. They are sure enough to be taken anywhere."""

_NUMBER = re.compile(
    r"""[+-]?
        (?: [0-9]{1,99} (?:\.[0-9]{0,99})?  # 12  12.  12.5
          | \.[0-9]{1,99} )                 # .02
        (?: [EeDd][+-]?0*\d\d? )?           # e-2  D+02
    """,
    re.VERBOSE,
)
_TYPED_AS_DIGITS = {ord(letter): AS_DIGITS[ord(letter)] for letter in TYPED_FOR_DIGITS}
_D_AS_E = str.maketrans("Dd", "Ee")


def number(text: str) -> Decimal | None:
    """The value of `12`, `12.`, `.02` or `2e-2`, or None for anything else."""
    if not (text.isascii() and _NUMBER.fullmatch(text)):
        return None
    return Decimal(text.translate(_D_AS_E)) or Decimal(0)


def with_digits(text: str) -> str:
    """The text with the letters O, o, l and I changed to the digits that they resemble."""
    return text.translate(_TYPED_AS_DIGITS)


def meant(text: str) -> Decimal | None:
    """The value that a typist meant, through a decimal comma or a letter for a digit."""
    return number(with_digits(text).replace(",", "."))


def fraction(text: str) -> Decimal | None:
    """The value of `.02`, or of `2%`."""
    value = number(text.removesuffix("%"))
    return value.scaleb(-2) if value is not None and text.endswith("%") else value
