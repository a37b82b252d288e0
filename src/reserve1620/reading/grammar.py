"""The patterns by which the scanner knows a number."""

import re
from functools import cache
from typing import NamedTuple

from reserve1620.reading.numerals import LOOKALIKES, TYPED_FOR_DIGITS

POINTS = ".,·•-—+:;*«»'`_~\u201a\u2018\u2019"
"""What a scan shows in place of a decimal point."""
MINUSES = "-—~=_"
"""What a scan shows in place of an exponent's minus."""
DOUBTFUL_DASH = r"""(?:
      (?<![^\s=;,:|("]) [-—] (?=[ ]{1,2}[\dOo]*[.,]\d)  # - 0.5
    | (?<![^\s=;,:|("]) - (?=[ ]{1,2}\d+(?!\d|[ ]?-))   # - 8120, but not the page number - 70 -
    | (?<=[^\W\d_]) - (?=\d*\.\d)                       # SUM-12.50, but not A-5
)"""
"""A dash that is a minus, unless the text divides its columns with such dashes."""

_LETTER = r"[^\W\d_]"
_LIKE_DIGIT = f"[0-9?{re.escape(''.join(LOOKALIKES.values()))}]"
_DIGIT = rf"""(?: [0-9?]                                          # A ? is an illegible digit.
                | (?<!{_LETTER})[{TYPED_FOR_DIGITS}]+(?!{_LETTER}) )  # l2 and 1OO, but not Oil
"""
_MINUS_BEFORE = rf"""(?P<minus>
      (?<!{_LETTER})(?<!-)- | (?<![\w—])—  # -5 and 2-5, but not A-5
    | {DOUBTFUL_DASH}[ ]* )
"""
_MINUS_AFTER = r"""(?P<minus_after>-
    (?! [\w.-] | [ ][\w.]*\d[Ee] ) )  # 37.25-, unless the dash starts the next number
"""
_DECIMALS = rf"""(?: {_DIGIT}
    | (?![EeDdx]){_LETTER}(?=[\dO])                                  # .16X5 is unreadable.
    | (?<=\d{{3}})(?![EeDd])(?={_LIKE_DIGIT}){_LETTER}(?!{_LETTER})  # .165S, but not 1.5s
)*"""
_DIGIT_GROUPS = r"(?: \d{3}[%s](?=\d{1,3}(?!\.?\d)) )*"  # all but the last group of .058 808 12
_E_AND_POWER = rf"""
    (?P<e> [EeDd] | [ ]?[EeDd£€](?=[ ]?[-+—~&]) )                     # e5  D+02  £-02
    (?P<sign> [ ]?[-+—~&][ ]? | [ ](?=\d\d(?!\.?\d)) | )              # E - 02  E 02
    (?P<power> (?: [0-9?] | [{TYPED_FOR_DIGITS}](?![a-km-np-z]) ){{1,3}} ) (?!\d)  # E-Ol
"""
_TIMES_TEN = r"""
    [ ]? (?: [xX\u00d7*·][ ]?10 | \*(?=\^) )
    (?: [ ]?(?:\^|\*\*)[ ]?[({]?    # x 10^-2  *10**(-2)  *^-2
      | [ ]?(?=[-+⁻⁺⁰¹²³⁴-⁹])       # x 10-2  x 10⁻²
      | (?<=[.\d]\d{3}[ ].[ ]10) )  # 1.000 x 100, but not 3 x 100 MW
    (?P<tens> [-+⁻⁺]?[0-9⁰¹²³⁴-⁹]{1,3} ) (?!\.?\d)
"""
_POWER_ALONE = r"(?<=\d{4}) (?P<hundreds>[-+]\d{3}) (?![\d.])"  # FORTRAN's .1234-100
_OLD_POWERS = {
    "": r"(?!) (?P<old_power>)",
    "(": r"[ ]?\( (?P<old_power>[-+ ]?\d{1,3}) \)",  # 1.5(-3)
    "-": r"(?P<old_power>[-+]\d\d?) (?![\d.])",  # 1.5-03
}


class Habits(NamedTuple):
    """How a text spells its numbers, where one number alone could be read in two ways."""

    point: str = "."
    group: str = ""
    """The blank or the comma that follows every third decimal."""
    old_power: str = ""
    """The first character of a power of ten that is written with no letter."""


@cache
def any_number(habits: Habits) -> re.Pattern[str]:
    """The pattern of a number, in a text that has these habits.

    A full stop is a decimal mark in any text, unless it divides the thousands of 1.200,5.
    """
    point = habits.point
    thousands = "[.'\u2019]" if point == "," else "[,'\u2019]"
    dot = "[.·]" if point == "·" else r"\."
    return re.compile(
        rf"""(?= [-—.·0-9?{TYPED_FOR_DIGITS}inN] )  # This only saves time on other characters.
        (?: {_MINUS_BEFORE}?
        (?= {dot}?{_DIGIT} | \.{_LETTER}\d ) (?!(?<=[a-z])\.)           # No.5 is not .5
        (?: (?P<grouped> [1-9]\d{{0,2}} (?:{thousands}\d{{3}})+ )(?!\d)  # 1,200
          | (?P<whole> {_DIGIT}* ) )
        (?P<fraction>
            (?: (?<!\.){dot}(?!\.) | (?<=\d){re.escape(point)}(?=\d) )   # but not a row of dots
            {_DIGIT_GROUPS % habits.group if habits.group else ""} {_DECIMALS} )?
        (?<=[\w?.]) (?<![^\w?]\.)                                        # There was a digit.
        (?: {_E_AND_POWER} | {_TIMES_TEN}
          | (?(fraction)|(?!)) (?: {_POWER_ALONE} | {_OLD_POWERS[habits.old_power]} ) )?
        (?P<percent> [ ]?% )?
        (?(minus)|{_MINUS_AFTER}?)
        | (?<![\w-]) (?P<no_number> -?(?i:nan|inf) ) \b )
        """,
        re.VERBOSE,
    )


_IN_MANTISSA = rf'[^\s=\#"{re.escape(POINTS)}]'
CARD_VALUE = re.compile(
    rf"""
    (?: [MN][ ]?=[ ]*\d+(?=\.)            # M=5.58808000E-01 has a card's value,
      | (?<![\dlI.]) (?<![Ee](?=[-+])) )  # but 5.88080000e-02 has none.
    (?P<value>
        (?: (?P<minus> [-—](?![-—]) (?:[ ]{{1,2}}(?=[0Oo]?[.,]\d))? )?       # before the point
            (?: (?<!\w)[0Oo](?=[.,]\S{{8}}[EeDd]) )?                         # 0.58808000E-01
            (?P<point> [-.]?[{re.escape(POINTS)}] ) (?:[ ]{{0,2}}|(?<=\.)\n+)  # .  ,  -  .-
          | (?<![\w,+-]) (?=\S{{7}}) )                                       # or the point is lost
        (?P<digits> {_IN_MANTISSA}
            (?: (?:[ \n]{{1,2}}(?!\S{{8}}E))? {_IN_MANTISSA} ){{6,10}} )     # 588O8 0|00
        (?P<e> [EeDd£€FÉ\u0415\u0395] | [B6&8?](?=[-+]) )
        (?P<sign> \s{{0,3}}[{MINUSES}+&\#t*?]{{1,2}}[ ]? | [ ]? )            # perhaps on a new line
        (?P<power> {_LIKE_DIGIT}[ ]?{_LIKE_DIGIT} ) (?!\.?\d)
        {_MINUS_AFTER}?
    )""",
    re.VERBOSE,
)
"""A card's value, .ddddddddE+dd, however a scan has spoilt it."""
AS_PUNCHED = re.compile(r"-?\.[0-9]{8}E[-+][0-9]{2}")
"""A card's value with nothing spoilt."""
CARD_FORM = re.compile(r"-?0?\.[\d?]{7,9}[E?][-+][\d?]{2}")
"""The reading of a card's value, which may have lost or gained a digit."""
