"""The ten-column fields of a card: where they lie, and how a value is fitted into one."""

import re
from decimal import Context, Decimal

from reserve1620.machine.cards import SEQUENCE_START, Card
from reserve1620.machine.number import DIGITS, EXACT
from reserve1620.reading.numerals import meant
from reserve1620.text import argument

WIDTH = 10


def span(index: int) -> tuple[int, int]:
    """The columns of a card's field, counted from 0."""
    return index * WIDTH, (index + 1) * WIDTH


def straddler(text: str, boundary: int) -> tuple[int, int] | None:
    """The columns of a number that lies across the boundary between two fields, if one does.

    A value that fills the field on the right may touch its neighbour.
    """
    left, right = text[boundary - WIDTH : boundary], text[boundary : boundary + WIDTH]
    if len(left) < WIDTH or left[-1] == " " or right[:1] in " ":
        return None
    if len(right) == WIDTH and " " not in right and None not in (meant(left.strip()), meant(right)):
        return None
    before, after = left.split(" ")[-1], right.split(" ")[0]
    if meant(before + after) is None:
        return None
    return boundary - len(before), boundary + len(after)


def field_text(value: Decimal, *, point: bool = True) -> str:
    """A value in ten columns: exactly if that can be done, and else as nearly as it can.

    With `point` the field is for the 1620, which needs a decimal point and keeps eight digits.
    """
    for digits in (EXACT.prec, *range(DIGITS if point else WIDTH, 0, -1)):
        near = value.normalize(Context(prec=digits))
        fixed = re.sub(r"^(-?)0\.", r"\1.", f"{near:f}")
        scaled = f"{near:E}"
        if point:
            fixed = fixed if "." in fixed else f"{fixed}."
            scaled = scaled if "." in scaled else scaled.replace("E", ".E")
        for text in (fixed, scaled):
            if len(text) <= WIDTH:
                return text
    raise AssertionError("one digit and an exponent always fit")


def float_text(value: float) -> str:
    """`field_text` for a study's double. It is much the quicker, for the many loads of a series."""
    text = f"{value + 0.0:.{WIDTH}g}"
    if len(text) > WIDTH and 1 <= abs(value) < 1e7:
        text = f"{value:.{WIDTH - 1 - text.index('.')}f}".rstrip("0").rstrip(".")
    elif "e" in text or abs(value) < 1:
        text = field_text(Decimal(f"{value + 0.0:.12g}"), point=False)
    return text


def without_sequence(card: Card) -> str:
    """The card's text before columns 73-80, if those hold something apart from it."""
    text = card.text
    is_apart = not text[SEQUENCE_START - 2 : SEQUENCE_START].strip() and len(text) <= 80
    return text[:SEQUENCE_START].rstrip() if is_apart else text


def keypunch_command(card: Card) -> str:
    """The command that lays the card's file out in columns."""
    return f"reserve1620 keypunch {argument(card.source)}"
