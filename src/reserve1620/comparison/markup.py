"""Turn a printout into plain lines, without its HTML, LaTeX, JSON or carriage control."""

import html
import json
import re
from collections.abc import Sequence
from itertools import pairwise

from reserve1620.errors import InputError
from reserve1620.results import Record
from reserve1620.text import numbered_lines

END_OF_PAGE = "¶"
_CARD_WIDTH, _SEQUENCE_START = 80, 72  # The last eight columns of a card may hold its number.
_HTML_ROW = re.compile(r"(?is)<tr\b.*?(?:</tr>|(?=<tr\b)|\Z)")
_HTML_TAG = re.compile(r"</?[A-Za-z!][^<>]*>")
_HTML_HIDDEN = re.compile(r"(?is)<(style|script|title)\b.*?(?:</\1>|\Z)|<!--.*?(?:-->|\Z)")
_LATEX = re.compile(
    r"""\\(?:begin|end|multicolumn|c[a-z]*(?:line|rule)) (?:\{[^\n{}]*\}){1,2}  # \cline{1-2}
      | \\\\(?:\[\w+\])?                # the end of a row: \\[2pt]
      | \\[A-Za-z]+ | \\, | [${}]       # \hline and the like
      | (?<!\\)%.*                      # a comment
    """,
    re.VERBOSE,
)


def plain_lines(text: str, source: str) -> list[tuple[int, str]]:
    """The lines, with their numbers in the file. A line of `END_OF_PAGE` ends each page.

    In a text with no markup, every character keeps its column.
    """
    text = text.replace("\f", f"\f{END_OF_PAGE}\f")
    if "</" in text:
        text = _without_html(text)
    text = re.sub(r"\s?\\(?:times|cdot)\s?10\s?\^\s?\{?([-+]?\d+)\}?", r"x10^\1", text)
    if re.search(r"\\begin\{|&.*\\\\", text):
        text = _LATEX.sub("", text).replace("&", "\t").replace("\\%", "%")
    if _is_one_unpadded_line(text):
        text += "\n\f"  # `numbered_lines` cuts a text into cards only if it is a single line.
    return _without_carriage_control(numbered_lines(text, source))


def _is_one_unpadded_line(text: str) -> bool:
    """Whether the text is one line, and cutting it into cards would cut through what is printed."""
    line = text.rstrip("\r\n\x1a")
    if "\n" in line or "\r" in line:
        return False
    cards = (line[end - _CARD_WIDTH : end] for end in range(_CARD_WIDTH, len(line), _CARD_WIDTH))
    return not all(card.endswith("  ") or _last_columns(card) for card in cards)


def _without_html(text: str) -> str:
    """Each row of a table ends up on its first line, with tabs between its cells."""

    def line_ends(match: re.Match[str]) -> str:
        return "\n" * match[0].count("\n")

    def one_line(row: re.Match[str]) -> str:
        cells = re.split(r"(?i)<t[dh]\b[^<>]*>", row[0])[1:]
        shown = (" ".join(_HTML_TAG.sub("", cell).split()) for cell in cells)
        return "\t".join(shown) + "\f" + line_ends(row)

    text = re.sub("(?i)<sup>", "^", _HTML_HIDDEN.sub(line_ends, text))
    text = re.sub(r"(?i)<br ?/?>|</p>", "\f", _HTML_ROW.sub(one_line, text))
    return html.unescape(_HTML_TAG.sub(line_ends, text.replace("><", "> <")))


def _last_columns(line: str) -> str:
    """What stands apart in the last eight columns of a card, if that could be its number."""
    if len(line) != _CARD_WIDTH or not line[:_SEQUENCE_START].endswith("   "):
        return ""
    return "" if "." in line[_SEQUENCE_START:] else line[_SEQUENCE_START:]


def card_numbers(lines: Sequence[tuple[int, str]]) -> list[str]:
    """The sequence numbers of a deck of cards, if most lines have one and they rise on each."""
    ends = [end for _, line in lines if (end := _last_columns(line))]
    numbers = [int(re.sub(r"\D", "", end) or -1) for end in ends]
    names = [end.rstrip("0123456789 ") for end in ends]
    # A new name, as in SUB00010 after MAIN0990, may start its count again.
    rises = all(
        b > a or (other and other != name)
        for (name, a), (other, b) in pairwise(zip(names, numbers, strict=True))
    )
    is_habit = len(ends) > 1 and 2 * len(ends) >= sum(bool(line) for _, line in lines)
    return ends if rises and is_habit else []


def without_card_numbers(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    return [(n, line[:_SEQUENCE_START] if _last_columns(line) else line) for n, line in lines]


def _without_carriage_control(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The lines without the 0, 1 or + in column 1 that told a printer how far to feed the paper.

    Such a digit could be a level too. So it goes only if no line has anything else in column 1,
    and its own line has another count of items than the lines that start with a blank.
    """
    widths = {len(line.split()) for _, line in lines if line[:1] == " "}
    if not widths or not all(line[:1] in f" 01+{END_OF_PAGE}" for _, line in lines):
        return lines
    return [
        (number, f" {line[1:]}" if line[1:2] == " " and len(line.split()) not in widths else line)
        for number, line in lines
    ]


def json_as_lines(text: str, source: str) -> str:
    """A JSON list of records, with each record on a line. Any other text is left as it is."""
    if not re.match(r'\ufeff?\s*(?:\[\s*[{\]]|\{\s*")', text):
        return text
    try:
        content = json.loads(text.strip("\ufeff\x1a \r\n"), parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        if str(error).startswith("Extra data"):  # Each line is a piece of JSON by itself.
            return text
        raise InputError(f"the JSON cannot be read: {error}", where=source) from None
    records = content.get("records") if isinstance(content, dict) else content
    if not isinstance(records, list) or not all(isinstance(item, dict) for item in records):
        return text
    return "\n".join(map(_record_line, records))


def _record_line(record: dict[str, object]) -> str:
    """The record as a card if it has the keys CO and CP, and otherwise as a row of cells."""
    fields = {name.upper(): repr(value).strip("'") for name, value in record.items()}
    if "CO" in fields and "CP" in fields:
        return "  ".join(f"{name}= {fields[name]}" for name in Record._fields if name in fields)
    return "\t".join(fields.values())
