"""Compare any two listings, number by number in reading order. Words and spacing do not count."""

import re
from collections.abc import Hashable
from decimal import Context
from itertools import groupby

from reserve1620.comparison.align import Alignment
from reserve1620.comparison.differences import ABSENT, Difference, Kind, Matching, Pair, judge
from reserve1620.comparison.precision import Precision
from reserve1620.comparison.rejoin import rejoined
from reserve1620.comparison.source import ScannedLine, Side, lines_option
from reserve1620.errors import InputError, Notify
from reserve1620.reading.scanner import Numeral

_CHANGED = 1.5  # the cost of pairing two numbers that differ: less than leaving both unpaired
_PAGE = 30  # numbers. A shorter run that stands elsewhere is a difference, not a misplaced page.
_ROUGHLY = Context(prec=3)  # A value and its rounded form mostly have these digits in common.
_WORD = re.compile(r"[^\W\d_]+")


def compare_listings(a: Side, b: Side, precision: Precision, note: Notify) -> Matching:
    """Every number of either listing that the other does not have in its place."""
    lines_a, lines_b = a.scanned(), b.scanned()
    lines_b = rejoined(lines_b, lines_a)
    lines_a = rejoined(lines_a, lines_b)
    x, y = _numbers(lines_a, lines_b), _numbers(lines_b, lines_a)
    if precision.as_printed:
        precision = precision.as_printed_in(x, y)
    alignment = Alignment(len(x), len(y))
    alignment.anchor(_keys(x), _keys(y), lambda i, j: precision.agree(x[i], y[j]))
    alignment.keep_runs(_PAGE)
    alignment.fill_gaps(lambda i, j: 0 if precision.agree(x[i], y[j]) else _CHANGED)
    if turns := alignment.turns():
        line = x[turns[0][1]].line
        note(f"{b.name}: pages stand in another order than in {a.name}, at line {line} of that")
    pairs = [
        pair
        for i, j in alignment.side_by_side()
        for pair in [Pair("", ABSENT if i is None else x[i], ABSENT if j is None else y[j])]
        if not (pair.a.text + pair.b.text).isalpha()  # A lone l or O is a word after all.
    ]
    if not pairs:
        raise InputError(f"neither {a.name} nor {b.name} has a number to compare")
    paired = [(x[i].line, y[j].line) for i, j in alignment.pairs()]
    blocks_a, option_a = _unpaired_blocks(x, {line for line, _ in paired})
    blocks_b, option_b = _unpaired_blocks(y, {line for _, line in paired})
    differences = []
    for pair in pairs:
        if field := judge(pair, precision, lambda value: value.reading or value.text):
            a_line, b_line = pair.a.line or None, pair.b.line or None
            kind: Kind = "extra" if not a_line else "missing" if not b_line else "changed"
            fields = [field._replace(unreadable=field.unreadable and kind == "changed")]
            block = blocks_a.get(pair.a.line) or blocks_b.get(pair.b.line)
            differences.append(Difference(kind, fields, a_line=a_line, b_line=b_line, block=block))
    return Matching("number", len(pairs), pairs, differences, precision, (option_a, option_b))


def _numbers(lines: list[ScannedLine], other: list[ScannedLine]) -> list[Numeral]:
    """The numerals that count. The other listing's words show whether X1 has one, or l is one."""
    words = {word for line in other for word in _WORD.findall(line.text.upper())}

    def counts(numeral: Numeral, text: str) -> bool:
        if numeral.text.isalpha():
            return numeral.text.upper() not in words
        if len(numeral.text) > 2 or not numeral.is_whole:
            return True
        before = re.search(r"[^\W\d_]*$", text[max(numeral.start - 20, 0) : numeral.start])
        after = _WORD.match(text, numeral.end)
        if before and before[0]:  # X1, or R00TS
            return not after and before[0].upper() in words
        return not after or numeral.text not in "01" or after[0].upper() in words  # 0UT, or 1MW

    return [numeral for line in lines for numeral in line.numerals if counts(numeral, line.text)]


def _keys(numerals: list[Numeral]) -> list[Hashable]:
    """Each number with its neighbours, since by itself a number is seldom unique."""
    rough = [None, *(n.number and _ROUGHLY.plus(n.number) for n in numerals), None]
    return list(zip(rough, rough[1:], rough[2:], strict=False))


def _unpaired_blocks(numerals: list[Numeral], paired: set[int]) -> tuple[dict[int, range], str]:
    """The block of each line in a run of lines with no partners; and `--lines` without those."""
    kept, left_out = list[range](), list[range]()
    for is_paired, group in groupby(sorted({n.line for n in numerals}), paired.__contains__):
        run = list(group)
        (kept if is_paired or len(run) == 1 else left_out).append(range(run[0], run[-1] + 1))
    return {line: block for block in left_out for line in block}, lines_option(kept, left_out)
