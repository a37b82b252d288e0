"""A printout's lines without what is no part of its table: HTML, LaTeX and carriage control."""

import html
import re

from reserve1620.comparison.card_values import MARK
from reserve1620.text import numbered_lines

END_OF_PAGE = "¶"
_HTML_ROW = re.compile(r"(?is)<tr\b.*?(?:</tr>|(?=<tr\b)|\Z)")
_NOT_SHOWN = re.compile(r"(?is)<(style|script|title)\b.*?(?:</\1>|\Z)|<!--.*?(?:-->|\Z)")
_TAG = re.compile(r"</?[A-Za-z!][^<>]*>")
_TIMES_TEN = re.compile(
    r"(?<=\d) ?(?:\\times|\\cdot|[\u00d7x*·]) ?10 ?(?:\^ ?\{? ?([-+]?\d+) ?\}?|([⁻⁺]?[⁰¹²³⁴-⁹]+))"
)
_DASH_APART = re.compile(r"(?<![^\s=;,:|(\"])([-\u2013\u2014\u2212]) {1,2}(?=[\dOo]*[.,]\d)")
_RAISED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")


def plain_lines(text: str, source: str) -> list[tuple[int, str]]:
    """The lines, with their numbers in the file. A line of `END_OF_PAGE` ends each page."""
    paged = text.replace("\f", f"\f{END_OF_PAGE}\f")
    lines = numbered_lines(_without_markup(paged).replace(MARK, " "), source)
    lines = _without_carriage_control([(n, _without_sequence_number(line)) for n, line in lines])
    return _with_signs_joined(lines)


def _with_signs_joined(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The dash in "- .5" is a minus, unless most lines have one, as a bullet or a divider."""
    dashed = sum(bool(_DASH_APART.search(line)) for _, line in lines)
    if not dashed or dashed > max(2, sum("." in line or "," in line for _, line in lines) / 2):
        return lines
    return [(number, _DASH_APART.sub(r"\1", line)) for number, line in lines]


def _without_sequence_number(line: str) -> str:
    is_numbered = len(line) == 80 and line[69:72] == "   " and "." not in line[72:]
    return line[:72] if is_numbered else line


def _without_carriage_control(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Column 1 is carriage control if it gives a line one item more than its fellows have."""
    widths = {len(line.split()) for _, line in lines if line[:1] == " "}
    if not widths or not all(line[:1] in f" 01+{END_OF_PAGE}" for _, line in lines):
        return lines
    return [
        (number, line[1:] if line[1:2] == " " and len(line.split()) not in widths else line)
        for number, line in lines
    ]


def _without_markup(text: str) -> str:
    """Cells end up between tabs, and a power of ten becomes an exponent."""
    if "</" in text:
        text = _NOT_SHOWN.sub(lambda hidden: "\n" * hidden[0].count("\n"), text)
        text = _HTML_ROW.sub(_html_row, re.sub("(?i)<sup>", "^", text))
        text = re.sub(r"(?i)<br ?/?>|</p>", "\f", text)
        text = html.unescape(_TAG.sub(lambda tag: "\n" * tag[0].count("\n"), text))
    text = _TIMES_TEN.sub(lambda power: f"E{power[1] or power[2].translate(_RAISED)}", text)
    if re.search(r"\\begin\{|&.*\\\\", text):
        text = re.sub(
            r"\\(?:begin|end|multicolumn|c[a-z]*(?:line|rule))(?:\{[^\n{}]*\}){1,2}", "", text
        )
        text = re.sub(r"\\\\(?:\[\w+\])?|\\[A-Za-z]+|\\,|[${}]|(?<!\\)%.*", "", text)
        text = text.replace("&", "\t").replace("\\%", "%")
    return text


def _html_row(row: re.Match[str]) -> str:
    cells = re.split(r"(?i)<t[dh]\b[^<>]*>", row[0])[1:]
    line = "\t".join(" ".join(_TAG.sub("", cell).split()) for cell in cells)
    return f"{line}\f" + "\n" * row[0].count("\n")
