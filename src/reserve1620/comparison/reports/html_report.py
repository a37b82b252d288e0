"""A comparison as one HTML page, which shows each difference on the paper itself."""

import re
from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files
from itertools import chain, groupby, islice
from typing import TYPE_CHECKING, NamedTuple

from reserve1620.comparison.differences import Difference, FieldDifference
from reserve1620.comparison.markup import END_OF_PAGE, json_as_lines, plain_lines
from reserve1620.comparison.reports.text_report import difference_lines, place_of, runs
from reserve1620.comparison.source import Side
from reserve1620.reading.scanner import Numeral
from reserve1620.text import harmless

if TYPE_CHECKING:
    from reserve1620.comparison.scans.excerpts import Excerpt

_LONGEST_LINE = 160
"""Of a longer line, only so many characters round the value are shown."""
_MOST_LINES = 3
"""Of a run of missing or extra rows, only the first are shown."""


class _Row(NamedTuple):
    """One line of a printout, ready to be shown."""

    label: str
    html: str
    width: float
    """In characters."""
    value_at: float
    """Where its value in question ends, in characters. The rows of an entry line up there."""


class _Lines:
    """The lines of one printout, and the strips of those that are on a picture."""

    def __init__(self, letter: str, side: Side, shown: Iterable[Difference]) -> None:
        self.letter = letter
        lines = plain_lines(json_as_lines(side.text, side.name), side.name)
        self.lines: dict[int, list[str]] = {}
        for number, text in lines:
            if text != END_OF_PAGE:
                self.lines.setdefault(number, []).append(text)
        self.pages: dict[int, int] = {}
        self.excerpts: dict[int, Excerpt] = {}
        if scan := side.scan:
            self.pages = {n: page.number for page, on_page in scan.numbered() for n in on_page}
            if scan.has_pictures:
                from reserve1620.comparison.scans.excerpts import excerpts  # It needs Pillow.

                wanted = {own.line for item in shown for own, _ in self._values(item)}
                self.excerpts = excerpts(scan, wanted)

    def _values(self, difference: Difference) -> list[tuple[Numeral, Numeral]]:
        """This side's values in question, each with its partner."""
        pairs = [(field.pair.a, field.pair.b) for field in difference.fields]
        values = pairs if self.letter == "A" else [(b, a) for a, b in pairs]
        return [(own, other) for own, other in values if own.line]

    def rows(self, differences: list[Difference]) -> Iterator[_Row]:
        values = [value for item in differences for value in self._values(item)]
        for number, group in groupby(values, lambda value: value[0].line):
            on_line = list(group)
            first = on_line[0][0]
            marks = {place for own, other in on_line if own.end for place in _disputed(own, other)}
            page = f"page {self.pages[number]}, " if number in self.pages else ""
            label = f"<b>{self.letter}</b> {page}line {number}"
            if number in self.excerpts:
                yield _strip_row(label, self.excerpts[number], marks, first.end)
            else:  # A form feed or markup may have put several lines under one number.
                texts = self.lines.get(number, [""])
                text = next((t for t in texts if t.startswith(first.text, first.start)), texts[0])
                yield _text_row(label, text, marks, first.end)


def _disputed(own: Numeral, other: Numeral) -> list[int]:
    """The places in its line of the characters that are in question."""
    rival = own.first_reading if own.first_reading and own.number == other.number else other.text
    mine, theirs = dict(enumerate(own.text)), list(rival)
    if re.sub(r"[\d?]", "0", own.text) != re.sub(r"[\d?]", "0", rival):
        x, y = own.number, other.number
        if x and y and x != y and x.adjusted() == y.adjusted():
            # They are spelt in two ways, so their significant digits are set side by side.
            mine, theirs = _significant(own.text), list(_significant(other.text).values())
        elif len(own.text) != len(rival):
            mine = {}
    places = [place for place, its in zip(mine, theirs, strict=False) if mine[place] != its]
    return [own.start + place for place in places or range(len(own.text))]


def _significant(text: str) -> dict[int, str]:
    """The significant digits of a number, by their places in it."""
    found = re.search(r"[1-9][\d.,]*", text)
    characters = enumerate(found[0], found.start()) if found else ()
    return {place: character for place, character in characters if character.isdigit()}


def _text_row(label: str, text: str, marks: set[int], value_end: int) -> _Row:
    start = max(len(text) - len(text.lstrip()), value_end - _LONGEST_LINE * 3 // 4)
    shown = list(enumerate(harmless(text).replace("\t", " ")))[start : start + _LONGEST_LINE]
    parts = []
    for is_marked, group in groupby(shown, lambda item: item[0] in marks):
        part = escape("".join(character for _, character in group))
        parts.append(f"<mark>{part}</mark>" if is_marked else part)
    return _Row(label, f"<code>{''.join(parts)}</code>", len(shown), max(0, value_end - start))


def _strip_row(label: str, excerpt: "Excerpt", marks: set[int], value_end: int) -> _Row:
    boxes = []
    for is_marked, group in groupby(range(len(excerpt.text)), marks.__contains__):
        if is_marked:
            left, right = excerpt.extent(list(group))
            boxes.append(f'<mark style="left:{left:.2f}ch;width:{right - left:.2f}ch"></mark>')
    picture = (
        f'<img style="width:{excerpt.width:.2f}ch" src="{excerpt.address}" '
        f'alt="The line on the page, read as: {escape(harmless(excerpt.text))}">'
    )
    value_at = excerpt.extent([value_end - 1])[1] if value_end else 0
    return _Row(label, picture + "".join(boxes), excerpt.width, value_at)


def _entry(run: list[Difference], sides: list[_Lines]) -> str:
    first = run[0]
    if first.kind in ("changed", "lookalike"):
        title = place_of(first)
        findings = "".join(f"<p>{_finding(field)}</p>" for field in first.fields)
    else:
        title, findings = next(difference_lines(run)), ""
    rows = [row for side in sides for row in side.rows(_shown(run))]
    value_at = max((row.value_at for row in rows), default=0)
    width = max((value_at - row.value_at + row.width for row in rows), default=0)
    shown = "".join(
        f'<div class="row"><span>{row.label}</span><div class="line">'
        f'<div style="margin-left:{value_at - row.value_at:.2f}ch">{row.html}</div></div></div>'
        for row in rows
    )
    return (
        f'<article style="--width:{width + 1:.0f}"><h3>{escape(harmless(title))}</h3>'
        f"{findings}{shown}</article>\n"
    )


def _shown(run: list[Difference]) -> list[Difference]:
    by_line = groupby(run, lambda difference: (difference.a_line, difference.b_line))
    return [item for _, items in islice(by_line, _MOST_LINES) for item in items]


def _finding(field: FieldDifference) -> str:
    def quoted(text: str) -> str:
        return f"<code>{escape(harmless(text))}</code>" if text else "nothing"

    a, b = quoted(field.a_text), quoted(field.b_text)
    sentences = [f"Both have {a}." if a == b else f"A has {a} and B has {b}."]
    for letter, value, breaks_order in (
        ("A", field.pair.a, field.a_breaks_order),
        ("B", field.pair.b, field.b_breaks_order),
    ):
        if value.first_reading:
            sentences.append(f"{letter} was read at first as {quoted(value.first_reading)}.")
        if breaks_order:
            sentences.append(f"{letter} breaks the order of the column.")
    if field.unreadable:
        sentences.append("<strong>It cannot be read with certainty.</strong>")
    return (f"{field.field}: " if field.field else "") + " ".join(sentences)


def html_report(
    summary: str,
    preface: list[str],
    printouts: tuple[Side, Side],
    differences: list[Difference],
    lookalikes: list[Difference],
    known: list[Difference],
) -> str:
    """The report. It holds its own pictures and styles, has no script, and fetches nothing."""
    folded = {
        "Cleared by the second reading": runs([item for item in lookalikes if item.reread]),
        "Other look-alikes": runs([item for item in lookalikes if not item.reread]),
        "Known slips, which the errata list": runs(known),
    }
    shown = [item for run in chain(runs(differences), *folded.values()) for item in _shown(run)]
    sides = [_Lines(letter, side, shown) for letter, side in zip("AB", printouts, strict=True)]
    a, b = (escape(harmless(side.name)) for side in printouts)
    style = files(__package__).joinpath("report.css").read_text("utf-8")
    parts = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
        f"<title>{a} compared with {b}</title>\n<style>\n{style}</style>\n<main>\n"
        f"<h1>{summary}</h1>\n<p><b>A</b> is {a}<br><b>B</b> is {b}</p>\n"
    ]
    parts += [f"<p>{escape(harmless(line))}</p>\n" for line in preface]
    if differences:
        parts += ["<h2>Differences</h2>\n", *(_entry(run, sides) for run in runs(differences))]
    for title, items in folded.items():
        if items:
            parts.append(f"<details><summary><h2>{title} ({len(items):,})</h2></summary>\n")
            parts += [*(_entry(run, sides) for run in items), "</details>\n"]
    # With references for all but ASCII, it is right whatever encoding the output has.
    return "".join([*parts, "</main>\n</html>"]).encode("ascii", "xmlcharrefreplace").decode()
