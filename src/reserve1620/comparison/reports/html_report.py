"""A comparison as one HTML page, which shows each difference on the paper itself."""

import re
from bisect import bisect, bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from html import escape
from importlib.resources import files
from itertools import chain, groupby, islice
from typing import TYPE_CHECKING, NamedTuple

from reserve1620.comparison.differences import ABSENT, Difference, FieldDifference
from reserve1620.comparison.markup import END_OF_PAGE, json_as_lines, plain_lines
from reserve1620.comparison.origin import Origin
from reserve1620.comparison.reports.text_report import difference_lines, place_of, runs
from reserve1620.comparison.source import Side
from reserve1620.reading.scanner import Numeral
from reserve1620.text import harmless, numbered_lines

if TYPE_CHECKING:
    from reserve1620.comparison.scans.excerpts import Excerpt

_LONGEST_LINE = 160
"""Of a longer line, only so many characters round the value are shown."""
_SLIPS = "Known slips, which the errata list"
_MOST_LINES = 3
"""Of a run of missing or extra rows, only the first are shown."""


class _Row(NamedTuple):
    """One line of a printout, ready to be shown."""

    label: str
    html: str
    """It may be broken between two numbers, so that a narrow screen need not shrink it."""
    width: float
    """In characters."""
    value_at: float
    """Where its value in question ends, in characters. The rows of an entry line up there."""


class _Lines:
    """The lines of one printout, and the strips of those that are on a picture."""

    def __init__(self, letter: str, side: Side, shown: Iterable[list[Difference]]) -> None:
        self.letter = letter
        text = json_as_lines(side.text, side.name)
        self.lines: dict[int, list[str]] = {}
        for number, line in plain_lines(text, side.name):
            if line.strip() not in ("", END_OF_PAGE):
                self.lines.setdefault(number, []).append(line)
        self._numbers = list(self.lines)
        # Tags are passed over when numbers are read. But unless they make the table, they are text.
        has_tags = "</" in text and not re.search(r"(?i)<t[rd]\b", text)
        self._with_tags = dict(numbered_lines(text, side.name)) if has_tags else {}
        self.pages = side.scan.places() if side.scan else {}
        self.excerpts: dict[int, Excerpt] = {}
        self.marked: dict[int, Excerpt] = {}
        if side.scan and side.scan.has_pictures:
            from reserve1620.comparison.scans.excerpts import excerpts  # It needs Pillow.

            wanted = {number for run in shown for number in self._values(run)}
            self.excerpts = excerpts(side.scan, wanted)
            self.marked = excerpts(side.scan, side.scan.marked_lines(), with_surroundings=True)

    def label(self, number: int) -> str:
        at = "page {}, line {}".format(*self.pages[number]) if self.pages else f"line {number}"
        return f"<b>{self.letter}</b> {at}"

    def _values(self, differences: list[Difference]) -> dict[int, list[tuple[Numeral, Numeral]]]:
        """By line, this side's values in question with their partners. A neighbour has none."""
        found = defaultdict[int, list[tuple[Numeral, Numeral]]](list)
        for _, a, b in (field.pair for item in differences for field in item.fields):
            own, other = (a, b) if self.letter == "A" else (b, a)
            if own.line:
                found[own.line].append((own, other))
        first = differences[0]
        if first.kind in ("missing", "extra") and (self.letter == "B" or self.pages):
            # Where a row is lost or doubled, the rows round it show what happened on the paper.
            after = bisect(self._numbers, max(found, default=first.after_line or 0))
            before = bisect_left(self._numbers, min(found)) if found else after
            for number in (*self._numbers[:before][-1:], *self._numbers[after : after + 1]):
                found[number] = []
        return dict(sorted(found.items()))

    def rows(self, differences: list[Difference]) -> Iterator[_Row]:
        for number, on_line in self._values(differences).items():
            marks = {place for own, other in on_line if own.end for place in _disputed(own, other)}
            first = on_line[0][0] if on_line else ABSENT
            label = self.label(number)
            if number in self.excerpts:
                yield _strip_row(label, self.excerpts[number], marks, first.end)
                continue
            texts = self.lines.get(number, [""])  # A form feed may put several under one number.
            text = next((t for t in texts if t.startswith(first.text, first.start)), texts[0])
            if tagged := self._with_tags.get(number):
                blocks = SequenceMatcher(None, text, tagged, autojunk=False).get_matching_blocks()
                moved = {i + n: j + n for i, j, size in blocks for n in range(size)}
                text, marks = tagged, {moved[place] for place in marks if place in moved}
            yield _text_row(label, text, marks, max(marks, default=-1) + 1 if tagged else first.end)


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
    words = []
    for is_blank, word in groupby(shown, lambda item: item[1] == " "):
        parts = []
        for is_marked, group in groupby(word, lambda item: item[0] in marks):
            part = escape("".join(character for _, character in group))
            parts.append(f"<mark>{part}</mark>" if is_marked else part)
        words.append("".join(parts) if is_blank else f"<span>{''.join(parts)}</span>")
    return _Row(label, f"<code>{''.join(words)}</code>", len(shown), max(0, value_end - start))


def _strip_row(label: str, excerpt: "Excerpt", marks: set[int], value_end: int) -> _Row:
    marked = groupby(range(len(excerpt.text)), marks.__contains__)
    boxes = [excerpt.extent(list(group)) for is_marked, group in marked if is_marked]
    pieces = []
    for start, end, address, text in excerpt.pieces:
        frames = "".join(
            f'<mark style="left:{max(left - start, 0):.2f}ch;'
            f'width:{min(right, end) - max(left, start):.2f}ch"></mark>'
            for left, right in boxes
            if left < end and start < right
        )
        picture = f'<img src="{address}" alt="On the page, read as: {escape(harmless(text))}">'
        pieces.append(f'<span style="width:{end - start:.2f}ch">{picture}{frames}</span>')
    value_at = excerpt.extent([value_end - 1])[1] if value_end else 0
    return _Row(label, "".join(pieces), excerpt.width, value_at)


def _entry(run: list[Difference], sides: list[_Lines]) -> str:
    first = run[0]
    if first.kind in ("changed", "lookalike"):
        title = place_of(first)
        findings = "".join(f"<p>{_finding(field, bool(first.level))}</p>" for field in first.fields)
    else:
        title, findings = next(difference_lines(run)), ""
    rows = [row for side in sides for row in side.rows(_shown(run))]
    if first.kind in ("missing", "extra"):
        rows = [row._replace(value_at=0) for row in rows]
    return _article(title, findings, rows)


def _article(title: str, findings: str, rows: list[_Row]) -> str:
    value_at = max((row.value_at for row in rows), default=0)
    indents = [value_at - row.value_at if row.value_at else 0 for row in rows]
    width = max((indent + row.width for indent, row in zip(indents, rows, strict=True)), default=0)
    shown = "".join(
        f'<div class="row"><span>{row.label}</span><div class="line">'
        f'<div style="--indent:{indent:.2f}ch">{row.html}</div></div></div>'
        for indent, row in zip(indents, rows, strict=True)
    )
    words = " ".join(f"<span>{escape(word)}</span>" for word in harmless(title).split())
    heading = f"<h3>{words}</h3>" if title else ""
    return f'<article style="--width:{width + 1:.0f}">{heading}{findings}{shown}</article>\n'


def _shown(run: list[Difference]) -> list[Difference]:
    by_line = groupby(run, lambda difference: (difference.a_line, difference.b_line))
    return [item for _, items in islice(by_line, _MOST_LINES) for item in items]


def _finding(field: FieldDifference, is_verified: bool) -> str:
    def quoted(text: str) -> str:
        return f"<code>{escape(harmless(text))}</code>" if text else "nothing"

    a, b = quoted(field.a_text), quoted(field.b_text)
    sentences = [f"Both have {a}." if a == b else f"A has {a} and B has {b}."]
    if is_verified:
        apart = f" That is {field.apart}." if field.apart else ""
        sentences = [f"The right value is {a}, and the table has {b}.{apart}"]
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


def _origin(origin: Origin) -> str:
    """How the report was made. The warnings stand at its head, and the other notes here."""
    made = f"reserve1620 {origin.version}, {origin.command} {origin.flags()}".strip()
    items = [
        f"<p>It was made by <code>{escape(harmless(made))}</code>.</p>",
        *(
            f"<p>{escape(harmless(name))} has the SHA-256<br><samp>{digest}</samp></p>"
            for _, name, digest in origin.files
        ),
        *(f"<p>Note: {escape(harmless(n))}</p>" for n in origin.notes if n not in origin.warnings),
    ]
    return "\n".join(["<h2>How this report was made</h2>", *items, ""]) if origin.version else ""


def html_report(
    summary: str,
    preface: list[str],
    origin: Origin,
    printouts: tuple[Side, Side],
    differences: list[Difference],
    lookalikes: list[Difference],
    known: list[Difference],
    misreadings: Sequence[Difference],
) -> str:
    """The report. It holds its own pictures and styles, has no script, and fetches nothing."""
    # The slips are what a historian cites, so they are open. The rest unfolds on paper.
    folded = {
        _SLIPS: runs(known),
        "Known misreadings of a sound page": runs(list(misreadings)),
        "Cleared by the second reading": runs([item for item in lookalikes if item.reread]),
        "Other look-alikes": runs([item for item in lookalikes if not item.reread]),
    }
    shown = [_shown(run) for run in chain(runs(differences), *folded.values())]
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
    parts += ["<ul>\n", *(f"<li>{escape(harmless(line))}</li>\n" for line in preface), "</ul>\n"]
    if differences:
        parts += ["<h2>Differences</h2>\n", *(_entry(run, sides) for run in runs(differences))]
    if marked := [
        _article("", "", [_strip_row(side.label(number), excerpt, set(), 0)])
        for side in sides
        for number, excerpt in side.marked.items()
    ]:
        parts += ["<h2>Ink that the type does not explain</h2>\n", *marked]
    for title, items in folded.items():
        if items:
            tag = "details open" if title == _SLIPS else "details"
            parts.append(f"<{tag}><summary><h2>{title} ({len(items):,})</h2></summary>\n")
            parts += [*(_entry(run, sides) for run in items), "</details>\n"]
    # With references for all but ASCII, it is right whatever encoding the output has.
    return (
        "".join([*parts, _origin(origin), "</main>\n</html>"])
        .encode("ascii", "xmlcharrefreplace")
        .decode()
    )
