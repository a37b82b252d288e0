"""Compare any two listings, number by number in reading order. Words and spacing do not count."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Hashable
from decimal import Context
from itertools import groupby

from reserve1620.comparison.align import Alignment, Run
from reserve1620.comparison.differences import ABSENT, Difference, Kind, Matching, Pair, judge
from reserve1620.comparison.markup import card_numbers, plain_lines
from reserve1620.comparison.matching.rejoin import rejoined
from reserve1620.comparison.precision import Precision, with_column_digits
from reserve1620.comparison.source import ScannedLine, Side, lines_option
from reserve1620.errors import InputError, Notify
from reserve1620.machine.number import EXACT
from reserve1620.reading.punctuation import dividing_dashes, may_have_negatives
from reserve1620.reading.scanner import Numeral

_CHANGED = 1.5  # the cost of pairing two numbers that differ: less than leaving both unpaired
_SURE_RUN = 30  # So many numbers in a row do not agree by chance. Shorter runs are no anchors.
_ROUGHLY = Context(prec=3)  # A value and its rounded form mostly have these digits in common.
_WORD = re.compile(r"[^\W\d_]+")
_WORD_AT_END = re.compile(r"[^\W\d_]*$")
_LONGEST_WORD = 20  # letters. Looking back no further keeps the time linear on a very long line.


def compare_listings(precision: Precision, a: Side, b: Side, note: Notify) -> Matching:
    """Every number of either listing that the other does not have in its place."""
    if _share_card_numbers(a, b):
        a, b = a._replace(keeps_card_numbers=True), b._replace(keeps_card_numbers=True)
    lines_a, lines_b = _scanned(a, b, note), _scanned(b, a, note)
    lines_b = rejoined(lines_b, lines_a)
    lines_a = rejoined(lines_a, lines_b)
    x = list(map(_without_per_cent, _numbers(lines_a, lines_b)))
    y = list(map(_without_per_cent, _numbers(lines_b, lines_a)))
    if precision.as_printed:
        x, y = _in_column_digits(x), _in_column_digits(y)
        precision = precision.as_printed_in(x, y)
    alignment = Alignment(len(x), len(y))
    alignment.anchor(_keys(x), _keys(y), lambda i, j: precision.agree(x[i], y[j]))
    moved = _keep_reading_order(alignment)
    alignment.fill_gaps(lambda i, j: 0 if precision.agree(x[i], y[j]) else _CHANGED)
    if moved:
        (i, j), (last_i, last_j) = moved[0], moved[-1]
        here, there = f"{x[i].line}-{x[last_i].line}", f"{y[j].line}-{y[last_j].line}"
        note(
            f"{b.name}: lines {there} stand elsewhere in {a.name}; "
            f"to compare them by themselves, add --a-lines {here} --lines {there}"
        )
    pairs = [
        pair
        for i, j in alignment.side_by_side()
        for pair in [Pair("", ABSENT if i is None else x[i], ABSENT if j is None else y[j])]
        # A lone l or O is a word after all, but inf and nan are not.
        if not (pair.a.text + pair.b.text).isalpha()
        or _is_no_number(pair.a)
        or _is_no_number(pair.b)
    ]
    if not pairs:
        raise InputError(f"neither {a.name} nor {b.name} has a number to compare")
    paired = [(x[i].line, y[j].line) for i, j in alignment.pairs()]
    blocks_a, option_a = unpaired_blocks(x, {line for line, _ in paired})
    blocks_b, option_b = unpaired_blocks(y, {line for _, line in paired})
    differences = []
    for pair in pairs:
        if field := judge(pair, precision, lambda value: value.reading or value.text):
            a_line, b_line = pair.a.line or None, pair.b.line or None
            kind: Kind = "extra" if not a_line else "missing" if not b_line else "changed"
            fields = [field._replace(unreadable=field.unreadable and kind == "changed")]
            block = blocks_a.get(pair.a.line) or blocks_b.get(pair.b.line)
            differences.append(Difference(kind, fields, a_line=a_line, b_line=b_line, block=block))
    return Matching("number", len(pairs), pairs, differences, precision, (option_a, option_b))


def _share_card_numbers(a: Side, b: Side) -> bool:
    """Whether columns 73-80 mostly agree. Then they may be data that happens to rise."""
    x, y = (card_numbers(side.unfolded or plain_lines(side.text, side.name)) for side in (a, b))
    return len(x) == len(y) and 2 * sum(map(str.__eq__, x, y)) > len(x)


def _is_no_number(numeral: Numeral) -> bool:
    return numeral.text.isalpha() and numeral.number is None


def _in_column_digits(numerals: list[Numeral]) -> list[Numeral]:
    """A column is the numbers that have the same place in lines of as many numbers."""
    lines = [list(line) for _, line in groupby(numerals, lambda numeral: numeral.line)]
    columns = defaultdict[tuple[int, int], list[Numeral]](list)
    for line in lines:
        for place, numeral in enumerate(line):
            columns[len(line), place].append(numeral)
    widened = {name: iter(with_column_digits(column)) for name, column in columns.items()}
    return [next(widened[len(line), place]) for line in lines for place in range(len(line))]


def _scanned(side: Side, other: Side, note: Notify) -> list[ScannedLine]:
    """A dash that stands apart from its number is a minus, unless it only divides the columns."""
    dashes = dividing_dashes(side.text)
    after_numbers = {dash.end() for dash in re.finditer(r"\d[ \t]+(?=[-—])", side.text)}
    if not dashes or not dashes <= after_numbers or may_have_negatives(other.text):
        return side.scanned(note, literally=True)
    why = f"since most lines have one and {other.name} has no negative number"
    note(f"{side.name}: a dash between two numbers is not taken for a minus, {why}")
    return side.scanned(note)


def _without_per_cent(numeral: Numeral) -> Numeral:
    """In a listing, % is a unit like any other word: the other side may have it in a heading."""
    if numeral.number is None or not numeral.text.endswith("%"):
        return numeral
    text = numeral.text.rstrip("% ")
    end = numeral.end - len(numeral.text) + len(text)
    return numeral._replace(text=text, number=numeral.number.scaleb(2, EXACT), end=end)


def _keep_reading_order(alignment: Alignment) -> Run:
    """Keep only the long runs that stand in one order in both listings, the longest first.

    A listing has no labels, so only its place says what a number is. A page that stands elsewhere
    is therefore a difference. The longest such run is returned, or an empty one.
    """
    kept: list[tuple[int, int]] = []  # the first pair of each run that is kept, in order
    moved: Run = []
    for run in sorted(alignment.runs(), key=len, reverse=True):
        place = bisect(kept, run[0])
        near = [*kept[:place][-1:], run[0], *kept[place : place + 1]]
        is_in_order = near == sorted(near, key=lambda pair: pair[1])
        if len(run) >= _SURE_RUN and is_in_order:
            kept.insert(place, run[0])
            continue
        alignment.unpair(run)
        if len(run) >= _SURE_RUN and not moved:
            moved = run
    return moved


def _numbers(lines: list[ScannedLine], other: list[ScannedLine]) -> list[Numeral]:
    """The numerals that are numbers, and not parts of words.

    A scan shows ROOTS as R00TS, and 1 as l. The other listing's words settle which it is: the 1 of
    X1 is a number if the other has the word X, and an l is one unless the other has that word too.
    """
    words = {word for line in other for word in _WORD.findall(line.text.upper())}

    def counts(numeral: Numeral, text: str) -> bool:
        if _is_no_number(numeral):  # In a line of words alone, it may be a name.
            return bool(re.search(r"\d", text)) or len(_WORD.findall(text)) <= 2
        if numeral.text.isalpha():
            return numeral.text.upper() not in words
        if len(numeral.text) > 2 or not numeral.is_whole:
            return True  # A word seldom has more than two letters together that look like digits.
        start, after = numeral.start, _WORD.match(text, numeral.end)
        if text[start - 1 : start].isalpha():
            before = _WORD_AT_END.findall(text[max(start - _LONGEST_WORD, 0) : start])[0]
            return not after and before.upper() in words  # X1, but not R00TS
        return not after or numeral.text not in "01" or after[0].upper() in words  # 1MW, not 0UT

    return [numeral for line in lines for numeral in line.numerals if counts(numeral, line.text)]


def _keys(numerals: list[Numeral]) -> list[Hashable]:
    """Each number with its neighbours, since by itself a number is seldom unique."""
    rough = [None, *(n.number and _ROUGHLY.plus(n.number) for n in numerals), None]
    return list(zip(rough, rough[1:], rough[2:], strict=False))


def unpaired_blocks(numerals: list[Numeral], paired: set[int]) -> tuple[dict[int, range], str]:
    """The block that each line is in, and what `--lines` takes to leave all the blocks out.

    A block is two or more lines together in which no number has a partner.
    """
    kept, left_out = list[range](), list[range]()
    for is_paired, group in groupby(sorted({n.line for n in numerals}), paired.__contains__):
        run = list(group)
        (kept if is_paired or len(run) == 1 else left_out).append(range(run[0], run[-1] + 1))
    return {line: block for block in left_out for line in block}, lines_option(kept, left_out)
