"""What the commas and dashes of a text mean. One line cannot tell, but the whole text can."""

import re

from reserve1620.reading.grammar import DASH_APART

_WITH_COMMAS = re.compile(r"[\d.]*\d(?:,[\d.]*\d)+")
_ONE_NUMBER = re.compile(
    r"""\d+,\d+                                     # 0,0588
      | [1-9]\d{0,2} (?:,\d{3})+ (?:\.\d+)?         # 1,200,000.5
      | [1-9]\d{0,2} (?:\.\d{3})+ ,\d+              # 1.200,5
    """,
    re.VERBOSE,
)
_QUOTED = re.compile(r'(?m)((?!^"[^"\n]*"$)"[^"\n]*")')  # a cell, but not a whole line
_WHOLE_LINE = re.compile(r"(?m)^(?!0,\d\d)\d+(?:,\d+)+$")  # 3,4 alone on a line, but not 0,0588
_LIKE_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?!\d)")
_DASH_APART = re.compile(DASH_APART)
_FEW_DASHES = 2  # So few are no habit of the text, however short it is.


def settled(text: str) -> tuple[str, str]:
    """The text with a tab for each comma or dash that only divides numbers, and its decimal mark.

    Every other character keeps its place.
    """
    parts = _QUOTED.split(text)
    if _commas_divide(" ".join(parts[::2])):
        parts[::2] = [re.sub(r"(?<=\d),", "\t", unquoted) for unquoted in parts[::2]]
        text = "".join(parts)
    lines_with_values = sum("." in line or "," in line for line in text.split("\n"))
    if len(_DASH_APART.findall(text)) > max(_FEW_DASHES, lines_with_values / 2):
        text = _DASH_APART.sub("\t", text)
    unambiguous = _LIKE_THOUSANDS.sub("", text) if "," in text else ""
    commas, points = (len(re.findall(mark, unambiguous)) for mark in (r"\d,\d", r"\.\d"))
    return text, "," if commas > points else "."


def _commas_divide(text: str) -> bool:
    """Whether at least half of the runs of digits with commas cannot be single numbers."""
    runs = _WITH_COMMAS.findall(text) if "," in text else []
    several = sum(not _ONE_NUMBER.fullmatch(run) for run in runs)
    return bool(runs) and 2 * (several + len(_WHOLE_LINE.findall(text))) >= len(runs)
