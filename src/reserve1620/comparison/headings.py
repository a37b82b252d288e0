"""Which column of a printed table holds which field, by its heading."""

import csv
import re
from typing import NamedTuple

_NAMES = {
    "L": r"L|CASE( L)?",
    "K": r"K|UNITS?( ADDED)?|STEP",
    "M": r"M|ROW",
    "CO": r"CO|X( MW)?|MW( OUT)?|((CAPACITY|CAP) )?(OUT|(ON )?OUTAGE|LEVEL)"
    r"( LEVEL| OF SERVICE)?( IN)?( X)?( MW)?( OR MORE)?",
    "CP": r"CP|.*\bCUM.*|.*\bOR MORE\b.*|P X X",
}
_WEAKER_NAMES = {"CO": r"CAPACITY( MW)?", "CP": r"P|PROB\w*( .*)?"}
# Where single blanks divide both the words and the headings, these phrases tell them apart.
_PHRASE = re.compile(
    r"(?i)(?:cap\S*|mw) (?:in(?: service)?|available|out of service|out\w*)(?: \(?mw\)?)?"
    r"|(?:individual|exact|state|cum\S*)(?: prob\S*)?|\S+(?: \(mw\))?"
)
_LONGEST_LINE = 2_000


class Header(NamedTuple):
    """The headings of a table, and the place of each field among them."""

    delimiter: str
    names: list[str]
    places: dict[str, int]

    @property
    def is_usual(self) -> bool:
        """Whether a line with no headings would be read in the same way."""
        return self.places == {"CO": 0, "CP": 1} and len(self.names) == 2

    def side_by_side(self) -> list[dict[str, int]]:
        """The places in each of the tables, if the same headings stand twice or more."""
        width = len(self.names)
        for step in range(2, width // 2 + 1):
            if width % step == 0 and self.names == self.names[:step] * (width // step):
                starts = range(0, width, step)
                return [{name: start + at for name, at in self.places.items()} for start in starts]
        return [self.places]


def cells(text: str, delimiter: str) -> list[str]:
    """The cells of a line. With blanks for the delimiter, they are headings."""
    text = text[:_LONGEST_LINE]
    if delimiter == " ":
        return re.split(r"\s{2,}", text.strip())
    found = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in found]


def column_places(names: list[str]) -> dict[str, int]:
    """The place of each field among column names, by the names that programs give them."""
    words = [" ".join(re.findall(r"[A-Z]+", name.upper())) for name in names]
    places: dict[str, int] = {}
    for field, pattern in (*_NAMES.items(), *_WEAKER_NAMES.items()):
        for place, name in enumerate(words):
            if field not in places and place not in places.values() and re.fullmatch(pattern, name):
                places[field] = place
    return places


def header(text: str, above: str = "") -> Header | None:
    """The line as a header that names CO and CP. A heading may have begun on the line above."""
    if not re.search(r"(?i)cp|cum|prob|more|\bp\b", above + text):
        return None
    splits = [
        (delimiter, cells(text, delimiter), cells(above, delimiter)) for delimiter in ";\t|, "
    ]
    splits.append((" ", _PHRASE.findall(text[:_LONGEST_LINE]), []))
    for delimiter, names, upper in splits:
        joined = [f"{a} {b}" for a, b in zip(upper, names, strict=False)]
        for candidate in (joined, names) if len(upper) == len(names) else (names,):
            places = column_places(candidate)
            if {"CO", "CP"} <= places.keys():
                return Header(delimiter, candidate, places)
    return None
