"""Tell the labels of a line, such as M= 12, from its values.

A *tag* is any short name before an equals sign. It is either a label, or the name of the field CO
or CP. A scan may garble the name, and may show the equals sign as #.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from reserve1620.comparison.source import ScannedLine
from reserve1620.reading import numerals
from reserve1620.reading.scanner import Numeral

Labels = dict[str, int | None]
"""The numbers of L, K and M, by letter. None means that the number cannot be read."""

_TAG = re.compile(
    r"""(?<![^\W\d_])
        (?: (?P<field> [C€©][^\s=\#,;|"]{1,2} ) [ ]*[=\#]  # CO=  CoO=  CP#
            [\s,;|"]* (?= (?P<value>(?!C.=)[^\s,;|"]+)? )
          | (?P<letter>[^\s=\#,;|".]{0,3}) [ ]*[=\#]                               # M=  kK=  N=
            [\s,;|"]* (?P<number> \w{1,9}(?=\.\d{8}E) | \w{1,9}(?:\.0*)?(?![\w.]) )?
        )""",
    re.VERBOSE | re.IGNORECASE,
)
# A speck or a digit of carriage control may stand before the letter, and a scan may double it.
_SOUND_LETTER = re.compile(r"\W?\d?([KLM])\1?")
_CARD_TAGS = re.compile(r" *L= *(\d+) +K= *(\d+) +M= *(\d+) +CO= *(\S+) +CP= *(\S+)")
_DATE_OR_TIME = re.compile(r"(?<![\d.])\d{1,4}([-/.:])\d\d?\1\d{1,4}(?![\d.])")
_LARGEST_LABEL = 10**9  # No table is so long, and 1e999 must not be turned into an integer.
LONGEST_SPECK = 2  # characters. Dirt on a page is seldom read as more.


@dataclass(eq=False, slots=True)
class Phrase:
    """A run of labels, and the values that follow it on its line up to the next label."""

    line: ScannedLine
    labels: Labels
    values: list[Numeral]
    fields: list[str]
    """The names CO and CP, as often as the line has them before an equals sign."""

    @property
    def is_bare_data(self) -> bool:
        """Whether it has several numbers, one with a point, and no word, as no title has."""
        has_fraction = not all(value.is_whole for value in self.values)
        has_word = re.search(r"[^\W\d_]{2}", self.line.text)
        return len(self.values) > 1 and has_fraction and not has_word

    @property
    def labels_rows_below(self) -> bool:
        """Whether its labels may be those of later rows.

        An M with a point on its line is a row of its own, whose digits were never typed.
        """
        return bool(self.labels) and ("M" not in self.labels or "." not in self.line.text)


@lru_cache(maxsize=10_000)
def whole(text: str) -> int | None:
    """A label's number, which another program may have written as 3.0 or 3.0e+00."""
    number = numerals.meant(text.strip())
    if number is None or not 0 <= number < _LARGEST_LABEL or number != int(number):
        return None
    return int(number)


def phrases(line: ScannedLine) -> list[Phrase]:
    """The phrases of a line. A line with no labels is one phrase."""
    card = _CARD_TAGS.fullmatch(line.text)
    if card and card.groups() == tuple(numeral.text for numeral in line.numerals):
        # Most lines are cards with nothing spoilt, and these need no search for their tags.
        numbers = {letter: whole(card[place]) for place, letter in enumerate("LKM", 1)}
        return [Phrase(line, numbers, line.numerals[-2:], ["CO", "CP"])]
    tags = list(_TAG.finditer(line.text)) if "=" in line.text or "#" in line.text else []
    labels = _labels(tags, line)
    values = _values(line, labels, [tag for tag in tags if tag["field"]])
    fields = ["CP" if "P" in tag["field"].upper() else "CO" for tag in tags if tag["field"]]
    items: list[re.Match[str] | Numeral] = [*labels, *values]
    found = []
    run: list[re.Match[str]] = []
    after_run: list[Numeral] = []
    for item in sorted(items, key=_start) if labels else items:
        if isinstance(item, Numeral):
            after_run.append(item)
            continue
        # Bare digits before a label are carriage control or a speck, and end no phrase.
        if not all(value.is_whole for value in after_run):
            found.append(Phrase(line, _by_letter(run), after_run, fields))
            run = []
        run.append(item)
        after_run = []
    return [*found, Phrase(line, _by_letter(run), after_run, fields)]


def plain_values(line: ScannedLine) -> list[Numeral]:
    """The numerals of a line that are no part of a date, or of a name such as G1."""
    return _values(line, [], [])


def _start(item: re.Match[str] | Numeral) -> int:
    return item.start if isinstance(item, Numeral) else item.start()


def _labels(tags: list[re.Match[str]], line: ScannedLine) -> list[re.Match[str]]:
    """The tags that are labels. N= 12 is taken for a garbled one only if the line is a card."""
    tags = [tag for tag in tags if tag["letter"]]
    is_sound = [bool(_SOUND_LETTER.fullmatch(tag["letter"].upper())) for tag in tags]
    is_of_card = any(is_sound) or any(numeral.is_card_value for numeral in line.numerals)
    return [
        t for t, sound in zip(tags, is_sound, strict=True) if sound or (is_of_card and t["number"])
    ]


def _values(
    line: ScannedLine, labels: list[re.Match[str]], fields: list[re.Match[str]]
) -> list[Numeral]:
    """The numerals that are no part of a label, a date or a name such as G1."""
    others = *labels, *_DATE_OR_TIME.finditer(line.text)
    taken = {column for match in others for column in range(*match.span())}
    unreadable, starts = [], {numeral.start for numeral in line.numerals}
    for tag in fields:  # What follows CO= or CP= is its value, even if it is no number.
        start, end = tag.span("value")
        is_no_number = starts.isdisjoint(range(start, end)) or line.text[start] in "@=#"
        if labels and end - start > LONGEST_SPECK and is_no_number:
            unreadable.append(Numeral(tag["value"], None, line=line.number, start=start, end=end))
            taken.update(range(start, end))
    values = [
        numeral
        for numeral in line.numerals
        if numeral.start not in taken and not _is_of_word(numeral, line.text)
    ]
    return sorted(values + unreadable, key=_start) if unreadable else values


def _is_of_word(numeral: Numeral, text: str) -> bool:
    """Whether it is the 1 of G1, or a letter of A.I.E.E. that looks like a digit."""
    before, after = text[numeral.start - 1 : numeral.start], text[numeral.end : numeral.end + 1]
    if numeral.reading and not re.search(r"\d", numeral.text):
        return bool((before + after).strip(" \t,;|"))
    return before.isalpha() and numeral.is_whole


def _by_letter(run: list[re.Match[str]]) -> Labels:
    """Name each label by its letter, or by its place where the letter is garbled."""
    letters = [next((c for c in "KLM" if c in tag["letter"].upper()), "") for tag in run]
    if len(letters) == 3 and len(set(letters)) > 1:
        letters = list("LKM")
    labels: Labels = {}
    # A garbled letter is L if a K follows it, and M if it is the last.
    for tag, (letter, following) in zip(run, pairwise([*letters, None]), strict=True):
        if letter := letter or {"K": "L", None: "M"}.get(following, ""):
            labels[letter] = whole(tag["number"] or "")
    return labels
