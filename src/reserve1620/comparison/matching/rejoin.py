"""Mend the numbers that a scan has split, or whose point it has spoilt, by the other printout.

As it stands, "- 86602540" is a negative whole number, and "12 34" is two numbers. They are taken
for .86602540 and 1234 only if the other printout has those, and this one lacks them.
"""

import re
from collections import Counter
from collections.abc import Iterator

from reserve1620.comparison.source import ScannedLine
from reserve1620.reading.grammar import POINTS
from reserve1620.reading.numerals import AS_DIGITS
from reserve1620.reading.scanner import Numeral, read

_MOST_PARTS = 3  # A scan seldom breaks one number in more than two places.
_WIDEST_BREAK = 3  # characters between two parts: a blank on each side of a spoilt point
_SHORTEST = 4  # characters. A shorter number could be put together by chance.
_LONG_FRACTION = 5  # So many digits with no point are more often a fraction than a count.
_MARKS = f"[{re.escape(POINTS)}©°]{{1,2}}"
_MARK_BEFORE = re.compile(rf"{_MARKS} ?$")
_SPLIT_NUMBER = re.compile(
    rf"""(?P<minus>-(?=\w*{_MARKS}))?
         (?P<whole>(?!0[ ]\w)[\w|]+(?:[ ]\w+)?(?:[ ](?=\.))?)?    # 12 34
         (?:{_MARKS}[ ]?(?P<fraction>[^\s.,]+(?:[ ][^\s.,]+)*))?  # 8. 99999 83   «31830989
    """,
    re.VERBOSE,
)
_SOUND_AS_IT_STANDS = re.compile(
    r"""[-+]\d{1,6}(?!\d)            # -5000 is a number, but no count is as long as -31830989.
      | (?<=[^\W\d_])[,:;][ ]?\d  # B,5000 and B: 5000 are a name and a number.
    """,
    re.VERBOSE,
)
_IN_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(?:[ ,]\d{3})+(?:\.\d+)?")  # 1 234 567


def rejoined(lines: list[ScannedLine], other: list[ScannedLine]) -> list[ScannedLine]:
    """The lines, with each number made whole again where the other printout shows how."""
    own, others = (
        Counter(numeral.number for line in side for numeral in line.numerals)
        for side in (lines, other)
    )
    # Only a number that the other printout lacks needs mending.
    spare, lacking = own - others, others - own
    if not spare:
        return lines
    texts = {numeral.text for line in other for numeral in line.numerals}
    usual = {
        line.text[edge : edge + 1]
        for line in other
        for numeral in line.numerals
        for edge in (numeral.start - 1, numeral.end)
    }
    shapes = set(map(_shape, texts))

    def is_meant(joined: Numeral, parts: list[Numeral]) -> bool:
        if joined.number in lacking or joined.reading in texts:
            return True
        # If it also has a slip, the other printout lacks it, but has numbers of the same shape.
        has_fraction = any(
            part.is_whole and len(part.text) >= _LONG_FRACTION and _shape(part.text) not in shapes
            for part in parts
        )
        return has_fraction and _shape(joined.reading) in shapes

    def mended(line: ScannedLine) -> Iterator[Numeral]:
        place = 0
        while place < len(line.numerals):
            numeral, size = line.numerals[place], 1
            for count in range(1, min(_MOST_PARTS, len(line.numerals) - place) + 1):
                parts = line.numerals[place : place + count]
                if count > 1 and parts[-1].start - parts[-2].end > _WIDEST_BREAK:
                    break
                if any(part.number in spare for part in parts):
                    for joined in _readings(line, place, parts, usual):
                        if is_meant(joined, parts):
                            numeral, size = joined, count
            yield numeral
            place += size

    shared = {line.text for line in other}  # A line that both have is sound as it stands.
    return [
        line if line.text in shared else line._replace(numerals=list(mended(line)))
        for line in lines
    ]


def _shape(text: str) -> str:
    """The text with a 9 for each digit: the shape of 3.14 is 9.99."""
    return re.sub(r"\d", "9", text)


def _readings(
    line: ScannedLine, place: int, parts: list[Numeral], usual: set[str]
) -> Iterator[Numeral]:
    """Each way to read the parts as one number.

    The number may also take in a mark before it as its point, or a look-alike of a digit at either
    end. `place` is that of the first part among the line's numerals. `usual` are the characters
    that the other printout has beside its numbers too, such as a $, and those are no look-alikes.
    """
    if any(part.is_card_value for part in parts) or sum("." in part.text for part in parts) > 1:
        return
    start, end = parts[0].start, parts[-1].end
    mark = _MARK_BEFORE.search(line.text, line.numerals[place - 1].end if place else 0, start)
    spans = [(start, end)] if parts[1:] or parts[0].text[0] in POINTS else []
    spans += [(mark.start(), end)] if mark else []
    spans = [s for s in spans if parts[1:] or not _SOUND_AS_IT_STANDS.match(line.text, s[0])]
    for edge, span in ((start - 1, (start - 1, end)), (end, (start, end + 1))):
        character = line.text[edge : edge + 1]
        if character.translate(AS_DIGITS).isdigit() and character not in usual:
            spans.append(span)
    for start, end in spans:
        text = line.text[start:end]
        for closed in _closed_up(text):
            is_sure = len(closed) >= _SHORTEST or (text[0] == "." and len(parts) == 1)
            if is_sure and (one := read(closed)) and one.number is not None:
                yield Numeral(
                    text,
                    one.number,
                    one.reading or closed,
                    line=line.number,
                    start=start,
                    end=end,
                    first_reading=_first_reading(parts),
                )


def _first_reading(parts: list[Numeral]) -> str:
    """What the parts were read as at first, if any comes from the second reading of a picture."""
    if not any(part.first_reading for part in parts):
        return ""
    return " ".join(part.first_reading or part.text for part in parts)


def _closed_up(text: str) -> Iterator[str]:
    """The text without its blanks, and with a point for the mark that stands in place of one."""
    if _IN_THOUSANDS.fullmatch(text):
        yield re.sub("[ ,]", "", text)
    if split := _SPLIT_NUMBER.fullmatch(text):
        minus, whole, fraction = split.groups("")
        closed = f"{minus}{whole}.{fraction}" if fraction else minus + whole
        yield closed.replace(" ", "").translate(AS_DIGITS)
