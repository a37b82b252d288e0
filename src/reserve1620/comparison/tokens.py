"""The labels, values and words of one line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from reserve1620.comparison.card_values import MARK
from reserve1620.comparison.values import Value, plain_value, whole

Labels = dict[str, int | None]
"""By letter. None is a label that is there, and whose number cannot be read."""

_APART = rf'\s{MARK}=#;|"'
_TOKEN = re.compile(
    rf"(?P<field>(?:[C€©][^{_APART}]{{1,2}}|[^{_APART}]{{1,2}}[OP])\s*[=#])"
    rf"|(?P<letter>[^{_APART}]{{0,3}})\s*[=#][\s;|\"]*(?P<number>\w{{1,9}}(?:\.0*)?(?![\w.]))?"
    rf"|{MARK}|[^{_APART}]+",
    re.IGNORECASE,
)
_SPLIT_EXPONENT = re.compile(r"(?<=\d) ?([EeDd]) ?([+-]?) ?(?=\d\d\b)")
# A label has too few digits to show a wrong guess, so only the surest look-alikes are taken.
_SURE_DIGITS = str.maketrans("OoIlL", "00111")


@dataclass
class Phrase:
    """A run of labels, and what follows it up to the next."""

    tags: list[tuple[str, str]] = field(default_factory=list)
    """The letter and the number of each label, as they are printed."""
    values: list[Value] = field(default_factory=list)
    field: str = ""
    """CO or CP, if a value is labelled so."""
    words_before: int = 0
    words_after: int = 0

    def labels(self) -> Labels:
        """Name each label by its letter, or where the letter is garbled by its place."""
        labels: Labels = {}
        letters = [next((c for c in "KLM" if c in tag[-2:]), tag[-1:]) for tag, _ in self.tags]
        for place, (letter, (_, digits)) in enumerate(zip(letters, self.tags, strict=True)):
            following = letters[place + 1 : place + 2]
            if len(letters) == 3 and len(set(letters)) > 1:
                letter = "LKM"[place]
            elif letter not in ("L", "K", "M"):
                if not following and (self.values or letter == "N"):
                    letter = "M"
                elif following == ["K"] or letter in ("I", "1"):
                    letter = "L"
            if letter in ("L", "K", "M"):
                labels[letter] = whole(digits.translate(_SURE_DIGITS))
        return labels


def phrases(line: str, card_values: Iterator[Value]) -> list[Phrase]:
    """The phrases of a line, in which `MARK` stands for each of `card_values`."""
    line = _SPLIT_EXPONENT.sub(lambda match: match[1] + (match[2] or "+"), line)
    has_points = "." in line or MARK in line
    decimal_comma = ";" in line or (not has_points and bool(re.search(r"\S\s+\S*,\d", line)))
    found = [Phrase()]
    for token in _TOKEN.finditer(line if decimal_comma else line.replace(",", " ")):
        phrase, text = found[-1], token[0]
        if token["field"]:
            phrase.field = "CP" if "P" in text.upper() else "CO"
        elif token["letter"] or token["number"]:
            if any(whole(value.text) is None for value in phrase.values) or phrase.field:
                found.append(phrase := Phrase())
            phrase.values.clear()  # Digits before a label are carriage control, or a speck.
            phrase.tags.append((token["letter"].upper(), token["number"] or ""))
        elif text == MARK:
            phrase.values.append(next(card_values))
        elif value := plain_value(text, decimal_comma=decimal_comma):
            phrase.values.append(value)
        elif re.search(r"[^\W\d_]{3}", text) and not phrase.field:
            phrase.words_after += bool(phrase.values)
            phrase.words_before += not phrase.values
        elif (phrase.field or phrase.tags) and len(text) > 2 and any(map(str.isdigit, text)):
            phrase.values.append(Value(text, None))
    return found
