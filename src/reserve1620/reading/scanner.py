"""Find the numbers in lines of text, whatever stands round them and however a scan spoilt them.

A card's value, .ddddddddE+dd, has so rigid a form that it can be found through heavy damage. Those
are found first. The text between them is read by the ordinary grammar of numbers.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from reserve1620.machine.number import DIGITS
from reserve1620.reading import grammar
from reserve1620.reading.numerals import AS_DIGITS
from reserve1620.reading.punctuation import habits_of, without_dividers

_MOST_ILLEGIBLE = 2  # With more characters that are unlike any digit, it may well be a word.
_MOST_PIECES = 3  # A scan seldom puts more than two blanks among the eight digits of a value.
_RAISED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")


class Numeral(NamedTuple):
    """A number as it is printed, and where it stands."""

    text: str
    """The file's own characters."""
    number: Decimal | None
    """Its value, with every digit that is printed; or None if a character cannot be read."""
    reading: str = ""
    """If the text is not a number as it stands: what it is taken for, with ? where illegible."""
    guessed: tuple[int, ...] = ()
    """The places in `reading` of the digits and signs that stand for other characters."""
    is_card_value: bool = False
    """Whether it has the form .ddddddddE+dd, in which the 1620 punched every CO and CP."""
    line: int = 0
    start: int = 0
    end: int = 0
    first_reading: str = ""
    """What was read here at first, if `text` comes from a second reading of a picture."""

    @property
    def is_intact(self) -> bool:
        """Whether it is a number as it stands, with no look-alike or illegible character."""
        return self.number is not None and not self.reading

    @property
    def is_whole(self) -> bool:
        """Whether it is printed as a count is, with neither a point nor an exponent."""
        return (self.reading or self.text).strip("-").isdigit()


def scan(lines: Sequence[tuple[int, str]], *, literally: bool = False) -> list[list[Numeral]]:
    """The numerals of each of these numbered lines.

    If most lines are like "10 - 0.058 808", the dash divides the columns and the blank only groups
    the digits. With `literally`, such a line is three numbers, and the second is negative.
    """
    text = without_dividers("\n".join(line for _, line in lines), keep_dashes=literally)
    starts = [0, *accumulate(len(line) + 1 for _, line in lines)]
    found: list[list[Numeral]] = [[] for _ in lines]
    for start, end, numeral in _numerals(text, literally=literally):
        index = bisect_right(starts, start) - 1
        place = lines[index][0], start - starts[index], end - starts[index]
        found[index].append(Numeral(*numeral[:5], *place))
    return found


def read(text: str) -> Numeral | None:
    """The numeral that a text is from end to end, if it is one."""
    found = next(_numerals(without_dividers(text)), None)
    return found[2] if found and found[:2] == (0, len(text)) else None


def _numerals(text: str, *, literally: bool = False) -> Iterator[tuple[int, int, Numeral]]:
    """Each numeral of a text, after the places at which it starts and ends."""
    any_number = grammar.any_number(habits_of(text, literally=literally))

    def ordinary(start: int, end: int) -> Iterator[tuple[int, int, Numeral]]:
        for match in any_number.finditer(text, start, end):
            if match[0].strip("-—?.· "):
                yield match.start(), match.end(), _ordinary(match)

    done = 0
    for match in filter(_is_card_value, grammar.CARD_VALUE.finditer(text)):
        yield from ordinary(done, match.start("value"))
        yield *match.span("value"), _card_value(match)
        done = match.end()
    yield from ordinary(done, len(text))


def _ordinary(match: re.Match[str]) -> Numeral:
    if match[0] == match["whole"] and match[0].isdigit():  # Most numerals are bare digits.
        return Numeral(match[0], Decimal(match[0]))
    if match["no_number"]:
        return Numeral(match[0], None, match[0].upper())
    whole = re.sub(r"\D", "", match["grouped"]) if match["grouped"] else match["whole"]
    decimals = (match["fraction"] or "")[1:].replace(" ", "").replace(",", "")
    mantissa = f"{whole}.{decimals}" if match["fraction"] else whole
    power = match["tens"] or match["hundreds"] or match["old_power"] or ""
    exponent = power.strip().translate(_RAISED)
    is_sound = True
    if match["e"]:
        exponent = _sign(match["sign"]) + match["power"]
        is_sound = match["e"][-1] in "EeDd" and match["sign"].strip() in ("", "+", "-")
    text = re.sub(r"^([-—]) +", r"\1", match[0]) if match["minus"] else match[0]
    numeral = _numeral(text, match, mantissa, f"E{exponent}" if exponent else "", is_sound)
    if match["percent"] and numeral.number is not None:
        sign, digits, power = numeral.number.as_tuple()
        return numeral._replace(number=Decimal((sign, digits, int(power) - 2)))
    return numeral


def _is_card_value(match: re.Match[str]) -> bool:
    """Whether a match of the loose pattern is a card's value, and not a word or two numbers."""
    if grammar.AS_PUNCHED.fullmatch(match["value"]):
        return True
    pieces = match["digits"].split()
    digits, has_sign = "".join(pieces), bool(match["sign"].strip())
    if match["e"] in "ed" and not match["digits"].isalnum():
        return False  # These are two numbers of a modern program: .058808 8e-06.
    illegible = len(re.sub(r"[0-9?]", "", digits.translate(AS_DIGITS)))
    has_a_digit = re.search("[0-9]", digits + match["power"])
    if illegible > (_MOST_ILLEGIBLE if has_sign else 0) or not has_a_digit:
        return False
    if not match["point"]:  # With the point lost, all the rest must be in its place.
        return len(pieces) == 1 and len(digits) >= DIGITS and has_sign
    if "\n" in match["digits"]:
        # A value may be broken over two lines, but only if the two pieces make just eight digits.
        # A single digit that starts the second line is more likely to be a number of its own.
        return len(pieces) == 2 and len(digits) == DIGITS and len(pieces[1]) > 1
    # A scan may show the E as a 6 or an 8. Only its place, after eight digits, can prove that.
    return len(pieces) <= _MOST_PIECES and (len(digits) == DIGITS or not match["e"].isdigit())


def _card_value(match: re.Match[str]) -> Numeral:
    if grammar.AS_PUNCHED.fullmatch(match["value"]):
        return Numeral(match["value"], Decimal(match["value"]), is_card_value=True)
    digits, sign = match["digits"], match["sign"]
    letter = "?" if match["e"] in "68?" else "E"  # A digit is no look-alike, even of E.
    exponent = letter + _sign(sign) + match["power"].replace(" ", "")
    is_sound = (
        match["point"] == "."
        and match.end("point") == match.start("digits")
        and digits.isdigit()
        and match["e"] in "EeDd"
        and sign in ("+", "-", " ")
        and len(match["power"]) == 2
    )
    text = match["value"].replace("\n", " ")
    numeral = _numeral(text, match, f".{_without_strays(digits)}", exponent, is_sound)
    if numeral.reading and sign.strip() not in ("+", "-"):
        place_of_sign = len(numeral.reading) - len("+00")
        numeral = numeral._replace(guessed=(*numeral.guessed, place_of_sign))
    return numeral._replace(is_card_value=True)


def _sign(printed: str) -> str:
    """The sign of an exponent: minus for anything like a dash, and otherwise plus."""
    if "?" in printed:
        return "?"
    return "-" if any(character in grammar.MINUSES for character in printed) else "+"


def _numeral(
    text: str, match: re.Match[str], mantissa: str, exponent: str, is_sound: bool
) -> Numeral:
    """Put the parts together, and take each look-alike in them for its digit.

    `is_sound` says that the point, the E and its sign are all printed as they should be.
    """
    printed = ("-" if match["minus"] or match["minus_after"] else "") + mantissa + exponent
    reading = re.sub(r"[^-+.0-9E]|E(?![-+]?[\d?]+$)", "?", printed.translate(AS_DIGITS))
    number = None if "?" in reading else Decimal(reading)
    is_card_value = bool(exponent and grammar.CARD_FORM.fullmatch(reading))
    if is_sound and number is not None and reading == printed:
        return Numeral(text, number, is_card_value=is_card_value)
    guessed = tuple(n for n, taken in enumerate(reading) if taken != printed[n] or taken == "?")
    return Numeral(text, number, reading, guessed, is_card_value)


def _without_strays(digits: str) -> str:
    """The eight characters of a card's value that are its digits, if it can be told which."""
    if len(digits) == DIGITS:
        return re.sub(r"\s", "?", digits)  # Then a blank stands where a digit was lost.
    characters = list("".join(digits.split()))

    def strayness(place: int) -> tuple[bool, bool, bool]:
        """Specks are dropped first, then a character that was read twice, as in 0Q for 0."""
        near = "".join(characters[max(place - 1, 0) : place + 2]).translate(AS_DIGITS)
        own = characters[place].translate(AS_DIGITS)
        return not characters[place].isdigit(), not own.isdigit(), near.count(own) > 1

    while len(characters) > DIGITS and not "".join(characters).isdigit():
        del characters[max(range(len(characters)), key=strayness)]
    return "".join(characters)
