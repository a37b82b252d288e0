"""Decide what the commas, dashes and blanks in a text's numbers mean.

One line cannot show whether 1,200 is one number or two, but the habits of the whole text can.
"""

import re

from reserve1620.reading.grammar import CARD_VALUE, DOUBTFUL_DASH, Habits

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
_DOUBTFUL_DASH = re.compile(rf"(?=[-—]){DOUBTFUL_DASH}", re.VERBOSE)
_MINUS = re.compile(r"(?<![\w.-])[-\u2212]\.?\d|\d-(?![\w.-])")  # -5 and 5-, but not 2-5 or E-05
_COMMA_GROUPS = re.compile(r"(?<![\d,.])\d*\.\d{3}(?:,\d{3})*,\d{1,3}(?![\d.])")  # 0.150,653,44
_OTHER_DIVIDER = re.compile(r'\d[^\d,\n]*[\s;|][^\d,\n]*\d|\d"')  # a gap, or quotes
_FEW_DASHES = 2  # One or two dashes are not a habit, however short the text is.


def habits_of(text: str, *, literally: bool = False) -> Habits:
    """How a text spells its numbers. With `literally`, a blank or a sign always ends a number."""
    if _has_comma_groups(text):
        point, group = ".", ","
    else:
        point = _decimal_mark(text)
        group = " " if not literally and _has_blank_groups(text, point) else ""
    return Habits(point, group, "" if literally else _old_power(text, point))


def _old_power(text: str, point: str) -> str:
    """How the text writes 1.5(-3) or 1.5-03, if it does.

    Footnotes are never negative, and the second number of a range has no leading zero. Short of
    those two proofs, most of the fractions must have such a power.
    """
    fraction = rf"[.{re.escape(point)}]\d+"
    if re.search(rf"{fraction} ?\(-\d{{1,3}}\)", text):
        return "("
    powers = re.findall(rf"{fraction}[-+](\d\d?)(?![\d.,/-])", text)
    if not powers:
        return ""
    has_leading_zero = any(len(power) == 2 and power[0] == "0" for power in powers)
    return "-" if has_leading_zero or 2 * len(powers) > len(re.findall(fraction, text)) + 1 else ""


def _has_comma_groups(text: str) -> bool:
    """Whether most long fractions are like 0.150,653,44, and something else divides the columns."""
    grouped = _COMMA_GROUPS.findall(text) if "," in text else []
    if len(grouped) < 2 or len(grouped) <= len(re.findall(r"\.\d{4}", text)):
        return False
    lines = [line for line in text.split("\n") if _COMMA_GROUPS.search(line)]
    return 2 * sum(bool(_OTHER_DIVIDER.search(line)) for line in lines) > len(lines)


def _decimal_mark(text: str) -> str:
    """The full stop, the comma or the raised point of older books, whichever is used most."""
    sure = _LIKE_THOUSANDS.sub("", text) if "," in text else text  # 1,200 and 1.200 prove nothing.
    patterns = {".": r"\.\d", ",": r",(?<=\d,)\d", "·": r"·\d"}
    return max(patterns, key=lambda mark: len(re.findall(patterns[mark], sure)))


def _has_blank_groups(text: str, point: str) -> bool:
    """Whether most long fractions have a blank after their third decimal, as 0.002 064 has.

    A column of counts could follow three decimals too, but it would have no leading zeros.
    """
    mark = re.escape(point)
    has_leading_zero = re.search(rf"{mark}\d{{3}} 0\d\d?(?![\d.,])", text)
    if not has_leading_zero:
        return False
    after_third = re.findall(rf"{mark}\d{{3}}( ?)\d", text)
    return 2 * after_third.count(" ") > len(after_third)


def without_dividers(text: str, *, keep_dashes: bool = False) -> str:
    """The text with a tab for each comma or dash that only divides two numbers.

    Every other character keeps its place.
    """
    parts = _QUOTED.split(text) if '"' in text else [text]
    if _commas_divide(" ".join(parts[::2])) and not _has_comma_groups(text):
        parts[::2] = [re.sub(r"(?<=\d),", "\t", unquoted) for unquoted in parts[::2]]
        text = "".join(parts)
    if not keep_dashes and (dashes := dividing_dashes(text)):
        text = _DOUBTFUL_DASH.sub(lambda dash: "\t" if dash.start() in dashes else dash[0], text)
    return text


def dividing_dashes(text: str) -> set[int]:
    """The places of the dashes like that of "10 - 0.0588", if most lines have one; or else none."""
    dashes = {dash.start() for dash in _DOUBTFUL_DASH.finditer(text)}
    if dashes:  # In "- 58808000E-01" the dash is what a scan has made of the point.
        dashes -= {value.start("point") for value in CARD_VALUE.finditer(text)}
    lines_with_fractions = len(re.findall(r"[.,].*", text))
    return dashes if len(dashes) > max(_FEW_DASHES, lines_with_fractions / 2) else set()


def may_have_negatives(text: str) -> bool:
    """Whether any number in the text has a minus, or a dash that may be one."""
    return bool(_MINUS.search(text) or _DOUBTFUL_DASH.search(text))


def _commas_divide(text: str) -> bool:
    """Whether at least half of the runs of digits with commas cannot be single numbers."""
    runs = _WITH_COMMAS.findall(text) if "," in text else []
    if not runs:
        return False
    several = sum(not _ONE_NUMBER.fullmatch(run) for run in runs) + len(_WHOLE_LINE.findall(text))
    return 2 * several >= len(runs)
