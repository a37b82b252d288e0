"""Find the values of the form .ddddddddE+dd in a whole text, however a scan has spoilt them.

Each is found by its exponent, and then read leftwards to its point.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate

from reserve1620.comparison.values import AS_DIGITS, Value
from reserve1620.machine.number import DIGITS

MARK = "\x00"
_DIGIT = f"[0-9{re.escape(''.join(map(chr, AS_DIGITS)))}]"
_MINUS = "-—~=_"
# An OCR's PDF may put the exponent on a line of its own.
_EXPONENT = re.compile(
    rf"(?P<e>(?:[EeDd£€FÉ\u0415\u0395]|[B6&8](?=[-+]))[E£F]?)(?P<gap>\s{{0,3}})"
    rf"(?P<sign>[{_MINUS}+&#t*]{{0,2}})(?P<after> ?)(?P<power>{_DIGIT} ?{_DIGIT})(?![\d]|\.\d)"
)
_INTACT = re.compile(r"(?<![\w.+—-])[+-]?(?:0?\.|0,)\d{8}[EeDd][-+ ]\d\d(?!\d)", re.ASCII)
_POINTS = ".,·•-—+:;*«»'`_~\u201a\u2018\u2019"
_START = re.compile(rf"(?:(?:[-—][Oo]?|\.)?[{re.escape(_POINTS)}] {{0,2}}|\.\n+)\Z")
# A dash alone stands for the point. Before another mark, it is a minus.
_NEGATIVE = re.compile(r"[-—][^-—\s]")
_ENDS = _POINTS + '=#"\t'
_LONGEST = DIGITS + 3
_LABEL_BEFORE = re.compile(r"[MN] ?= *\d+$")


def marked_lines(lines: list[str]) -> Iterator[tuple[str, list[Value]]]:
    """Each line with a `MARK` in place of each such value, and those values."""
    text = "\n".join(lines)
    found = _card_values(text)
    waiting, done = next(found, None), 0
    for line, end in zip(lines, accumulate(len(line) + 1 for line in lines), strict=True):
        parts, values = [], []
        done = max(done, end - len(line) - 1)
        while waiting and waiting[0] < end:
            parts.append(text[done : waiting[0]])
            values.append(waiting[2])
            done = waiting[1]
            waiting = next(found, None)
        yield MARK.join([*parts, text[done : end - 1]]), values


def _card_values(text: str) -> Iterator[tuple[int, int, Value]]:
    """The start, the end and the value of each."""
    done = 0
    for intact in _INTACT.finditer(text):
        if intact.start() - done > DIGITS:
            yield from _spoilt_values(text, done, intact.start())
        number = Decimal(f"{intact[0][:-4].replace(',', '.')}E{intact[0][-3:].strip()}")
        yield intact.start(), intact.end(), Value(intact[0], number, in_card_form=True)
        done = intact.end()
    yield from _spoilt_values(text, done, len(text))


def _spoilt_values(text: str, done: int, stop: int) -> Iterator[tuple[int, int, Value]]:
    place = done
    while power := _EXPONENT.search(text, place, stop):
        place = power.start() + 1
        first, mantissa = _walk_left(text, done, power.start())
        start = _point_before(text, done, first)
        if _is_card_value(text, start, first, mantissa, power):
            yield (
                start,
                power.end(),
                _value(text[start : power.end()], first - start, mantissa, power),
            )
            done = place = power.end()


def _walk_left(text: str, limit: int, end: int) -> tuple[int, str]:
    """Where the digits start, and the digits with any blanks among them."""
    first, place, count = end, end, 0
    while place > limit and count <= _LONGEST and text[place - 1] not in _ENDS:
        place -= 1
        if not text[place].isspace():
            first, count = place, count + 1
        elif count >= DIGITS or first - place > 2:
            break
    return first, text[first:end]


def _point_before(text: str, limit: int, first: int) -> int:
    """Where the value starts: at its point or what stands for it, if that is still there."""
    point = _START.search(text[max(limit, first - 4) : first])
    return first - len(point[0]) if point else first


def _is_card_value(text: str, start: int, first: int, mantissa: str, power: re.Match[str]) -> bool:
    characters = "".join(mantissa.split())
    like_digits = sum(c in "0123456789" for c in characters.translate(AS_DIGITS))
    if not DIGITS - 1 <= len(characters) <= _LONGEST or like_digits < len(characters) - 2:
        return False
    parts = mantissa.split()
    if len(parts) > (1 if start == first else 3):
        return False
    if "\n" in mantissa and (len(parts), len(characters), len(parts[-1]) > 1) != (2, DIGITS, True):
        return False  # These are the numbers of two lines.
    if not any(map(str.isdigit, characters + power["power"])):
        return False
    if not power["sign"] and (start == first or "\n" in power["gap"]):
        return False
    if power["e"][0].isdigit() and len(characters) != DIGITS:
        return False
    before = text[max(start - 8, 0) : start]
    if before[-1:].isdigit() and not _LABEL_BEFORE.search(before):
        return False  # Another program's 5.8808000e-02 is no card's.
    # Nor is a sound number with more digits or fewer, such as .1234567E+02.
    is_sound = re.fullmatch(r"-?\.\d+[EeDd][-+]\d\d", text[start : power.end()], re.ASCII)
    return not is_sound or len(characters) <= DIGITS + 1


def _value(text: str, first: int, mantissa: str, power: re.Match[str]) -> Value:
    sign = "-" if _NEGATIVE.match(text[:first]) else ""
    power_sign = "-" if set(power["sign"]) & set(_MINUS) else "+"
    mark = "?" if power["e"][0].isdigit() else "E"  # A digit is no look-alike, even of E.
    characters = (
        f"{sign}.{_without_strays(mantissa)}{mark}{power_sign}{power['power'].replace(' ', '')}"
    )
    reading = re.sub(r"[^-+.E0-9]|E(?![-+]\w\w$)", "?", characters.translate(AS_DIGITS))
    guessed = [place for place, c in enumerate(reading) if c != characters[place] or c == "?"]
    if power["sign"] not in ("+", "-"):
        guessed.append(len(reading) - 3)
    number = None if "?" in reading else Decimal(reading)
    is_as_printed = reading == text.upper().replace("D", "E")
    return Value(
        " ".join(text.split("\n")), number, "" if is_as_printed else reading, tuple(guessed), True
    )


def _without_strays(mantissa: str) -> str:
    """The eight characters that are the digits, if it can be told which those are."""
    if len(mantissa) == DIGITS and mantissa == mantissa.strip():
        return re.sub(r"\s", "?", mantissa)  # A blank in place of a digit is a digit lost.
    characters = list("".join(mantissa.split()))

    def strayness(place: int) -> int:
        """A scan may add a speck, or read one character twice, as in 0Q for 0."""
        folded = [c.translate(AS_DIGITS) for c in characters[max(place - 1, 0) : place + 2]]
        own = characters[place].translate(AS_DIGITS)
        if characters[place].isdigit():
            return 0
        return 3 if not own.isdigit() else 2 if folded.count(own) > 1 else 1

    while len(characters) > DIGITS:
        stray = max(range(len(characters)), key=strayness)
        if not strayness(stray):
            break
        del characters[stray]
    return "".join(characters)
