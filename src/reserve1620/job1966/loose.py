"""What a loosely typed line was meant to be: a remark, or which numbers.

A run never computes with these guesses. It uses them to pass over a line that is not a valid
card, and to word its messages. `keypunch` uses them to retype a deck.
"""

import re
from decimal import Decimal

from reserve1620.job1966.deck import Counts, is_counts_card
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.reading import card_fields, numerals

_COMMENT_MARK = re.compile(
    r"""\s* (?: [*\#!%] | // )  # * note, or // note
      | [Cc] (?: \s | $ )       # C note, as in FORTRAN
    """,
    re.VERBOSE,
)
_WORD = re.compile(
    r"""[^\W\d_]{2}                 # two letters together: MW
      | \d+ [-/.] \d+ [-/.] \d+     # a date: 21/12/1966
      | ^ [*\#!(]                   # the start of a remark: (spare)
    """,
    re.VERBOSE,
)
_SPOILT_VALUE = re.compile(
    r"""[+-]? (?: nan | inf         # a missing number, as a program writes it
                | [\d.]+ [KMG]W )   # a number with its unit: 12.5MW
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LIKE_DATA = re.compile(
    r"""^ [\s0.,;]* [1-9]  # it starts with a number other than zero: 20 MW more
      | \. \d* [1-9]       # it has a decimal fraction: PO=.97
    """,
    re.VERBOSE,
)
_TOKEN = re.compile(r"[^\s,;]+")
_LONGEST_LINE = 2_000  # Only so much of a line is looked at, which keeps a huge one quick.


def is_marked_comment(card: Card) -> bool:
    """Whether the line starts with a mark of a comment, such as *."""
    return bool(_COMMENT_MARK.match(card.text))


def looks_like_data(remark: str) -> bool:
    """Whether a remark that has no mark of a comment may have been meant as values."""
    return not _COMMENT_MARK.match(remark) and bool(_LIKE_DATA.search(remark[:_LONGEST_LINE]))


def is_blank(card: Card) -> bool:
    """Blank but for a sequence number, or a spreadsheet's empty cells."""
    return not card_fields.without_sequence(card).strip(" \t,;")


def _is_word(token: str) -> bool:
    return bool(_WORD.search(token)) and not token.strip("\"'").isdigit() and not _is_value(token)


def _is_value(token: str) -> bool:
    """A number, even with a unit stuck to it, or one of the spellings of a missing number."""
    return numerals.meant(token) is not None or bool(_SPOILT_VALUE.fullmatch(token))


def is_remark(card: Card, *, within_deck: bool) -> bool:
    """Whether the line is a title or a comment. A card with a letter in a number is not."""
    text = card_fields.without_sequence(card)[:_LONGEST_LINE]
    if is_counts_card(card):
        return False
    if is_marked_comment(card) or not any(character.isalnum() for character in text):
        return True
    tokens = _TOKEN.findall(text)
    if not any(map(_is_word, tokens)):
        return False
    if not within_deck:
        return not (len(tokens) > 3 and all(token.isdigit() for token in tokens[:3]))
    first = card.columns(*card_fields.span(0))
    if numerals.number(first.strip()) is not None and ("." in first or first[-1] != " "):
        return False
    fields = [
        text[start : start + card_fields.WIDTH].strip() for start in range(0, 70, card_fields.WIDTH)
    ]
    in_columns = text.startswith(" ") and not any(" " in field for field in fields)
    has_value = any("." in field and numerals.number(field) is not None for field in fields)
    has_values_first = len(tokens) > 2 and all(map(_is_value, tokens[:2]))
    return not ((in_columns and has_value) or has_values_first)


def before_remark(card: Card) -> str:
    """The card's text up to its sequence number or its first word."""
    text = card_fields.without_sequence(card)[:_LONGEST_LINE]
    tokens = _TOKEN.finditer(text, _end_of_numbers(text))
    word = next((token for token in tokens if _is_word(token[0])), None)
    return text[: word.start()].rstrip() if word else text


def _end_of_numbers(text: str) -> int:
    """The column up to which each field holds a number. No word is sought among those."""
    end = 0
    while numerals.number(text[end : end + card_fields.WIDTH].strip()) is not None:
        end += card_fields.WIDTH
    return end


def by_columns(text: str) -> list[Decimal] | None:
    """The numbers, if each lies in a field of its own. A blank field is zero."""
    boundaries = range(card_fields.WIDTH, len(text), card_fields.WIDTH)
    if (
        "\t" in text
        or len(text) > COLUMNS
        or any(card_fields.straddler(text, b) for b in boundaries)
    ):
        return None
    starts = range(0, len(text), card_fields.WIDTH)
    return _all_meant([text[start : start + card_fields.WIDTH].strip() or "0" for start in starts])


def by_separators(text: str, *, decimal_comma: bool) -> list[Decimal] | None:
    """The numbers between blanks, tabs, semicolons and, unless they are decimal, commas."""
    separators = r"[\s;\"]+|,(?:\s|$)" if decimal_comma else r"[\s;,\"]+"
    return _all_meant([token for token in re.split(separators, text) if token])


def _all_meant(tokens: list[str]) -> list[Decimal] | None:
    values = [value for token in tokens if (value := numerals.meant(token)) is not None]
    return values if len(values) == len(tokens) else None


def values(card: Card, count: int) -> list[Decimal] | None:
    """The likeliest numbers on a card that should have `count` of them."""
    text = before_remark(card)
    readings = [
        reading
        for reading in (
            by_columns(text),
            by_separators(text, decimal_comma=False),
            by_separators(text, decimal_comma=True),
        )
        if reading is not None
    ]
    return next((r for r in readings if len(r) == count), readings[0] if readings else None)


def is_zero_row(card: Card) -> bool:
    """Whether the card holds nothing but zeros, as a closing row does."""
    numbers = values(card, 4)
    return numbers is not None and not any(numbers)


def counts(card: Card) -> Counts | None:
    """The three counts that the card holds, or was meant to hold."""
    has_remark = is_counts_card(card) and not re.match(r" [0-9]", card.text[6:])
    text = card.text[:6] if has_remark else numerals.with_digits(before_remark(card))
    tokens = [token.strip('"').removesuffix(".") for token in _TOKEN.findall(text)]
    if len(tokens) == 3 and all(re.fullmatch("[0-9]{1,9}", token) for token in tokens):
        return Counts(*map(int, tokens))
    shifted = text.strip().rjust(6)
    if len(shifted) == 6 and is_counts_card(card._replace(text=shifted)):
        return Counts(*(int(shifted[start : start + 2]) for start in (0, 2, 4)))
    return None
