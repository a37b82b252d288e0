"""A 1966 deck worked in text: the two copies of the old table, and their merge row by row."""

from collections.abc import Iterator
from decimal import Decimal
from textwrap import wrap

from reserve1620.errors import counted
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.programme import MergedRow, merge
from reserve1620.machine.number import EXACT, Processor
from reserve1620.teaching.working import (
    WIDTH,
    UnitAddition,
    additions,
    check_choice,
    underlined,
    written,
)

_DEFAULT_ROWS = 40
"""With no step picked, steps are shown until their merged tables pass this many rows."""
_LONGEST_WHOLE_TABLE, _HEAD, _TAIL = 600, 20, 5
"""Of a longer table, only the first and the last rows are shown."""

_INTRODUCTION = (
    "A row of the table is a level in MW, and the probability that so much or more is out. A new "
    "unit is either in service or out, so the old table is written both ways, and cursors I and J "
    "merge the two. Each new row adds the probabilities under the cursors and takes the lower "
    "level, which the programme's IF finds from the sign of (old level at I - old level at J - "
    "size). The machine keeps eight digits and never rounds. The digits that it drops are shown "
    "in [brackets]."
)


def explain(deck: Deck, case: int | None, unit: int | None, *, everything: bool) -> Iterator[str]:
    """The lines of the explanation: of the chosen steps, or of as many as read easily."""
    check_choice(deck, case, unit)
    yield from wrap(_INTRODUCTION, WIDTH)
    cases = [case] if case else range(1, len(deck.cases) + 1)
    steps = (step for number in cases for step in additions(deck, number, unit))
    row_count = 0
    for shown, step in enumerate(steps):
        merged = list(merge(step.old, step.old, step.size, step.service_rate, step.outage_rate))
        row_count += len(merged)
        if shown and row_count > _DEFAULT_ROWS and not everything:
            total = len(cases) * (1 if unit else len(deck.sizes))
            yield ""
            yield f"That was {shown} of {counted(total, 'step')}. To see the rest, add one of:"
            yield f"    {f'--case {step.case} --unit {step.unit}':22}the next step"
            yield f"    {'--all':22}every step"
            yield f"    {'--html FILE':22}the lab, opened on this deck"
            return
        for line in _StepText(step, merged).lines(everything):
            yield from wrap(line, WIDTH, subsequent_indent=" " * 12, break_on_hyphens=False) or [""]


class _StepText:
    """The three tables of one step: the unit in service, the unit out, and the two merged."""

    def __init__(self, step: UnitAddition, merged: list[MergedRow]) -> None:
        self.step, self.merged, self.machine = step, merged, Processor()
        self.p, self.q, self.size = map(written, (step.service_rate, step.outage_rate, step.size))
        levels = [row.level for row in merged[-_LONGEST_WHOLE_TABLE:]] or [step.size]
        self.level_width = max(len(written(level)) for level in levels)
        self.number_width = len(str(len(merged)))

    def lines(self, everything: bool) -> Iterator[str]:
        step, size = self.step, self.size
        yield from underlined(
            f"Case L={step.case}, unit K={step.unit}: {size} MW, in service {self.p}, out {self.q}"
        )
        old_rows = len(step.old) - 1
        for heading, length, row_lines in (
            ("With the unit in service, the levels stay:", old_rows, self._in_service_row),
            (f"With the unit out, each level rises by {size} MW:", old_rows, self._out_row),
            ("Merged, one row at a time:", len(self.merged), self._merged_row),
        ):
            yield from ("", heading)
            is_cut = length > _LONGEST_WHOLE_TABLE and not everything
            shown = [*range(_HEAD), *range(length - _TAIL, length)] if is_cut else range(length)
            for index in shown:
                if is_cut and index == length - _TAIL:
                    yield f"    ... {length - _HEAD - _TAIL:,} rows left out; --all shows them"
                yield from row_lines(index)

    def _label(self, letter: str, index: int, level: Decimal) -> str:
        return f"    {letter}={index + 1:<{self.number_width}} {written(level):>{self.level_width}}"

    def _product(self, rate: Decimal, cumulative: Decimal) -> str:
        return written(self.machine.multiply(rate, cumulative), EXACT.multiply(rate, cumulative))

    def _in_service_row(self, i: int) -> Iterator[str]:
        level, cumulative = self.step.old[i]
        product = self._product(self.step.service_rate, cumulative)
        yield f"{self._label('I', i, level)} MW   {self.p} x {written(cumulative)} = {product}"

    def _out_row(self, j: int) -> Iterator[str]:
        (level, cumulative), size = self.step.old[j], self.step.size
        raised = written(self.machine.add(level, size), EXACT.add(level, size))
        product = self._product(self.step.outage_rate, cumulative)
        yield (
            f"{self._label('J', j, level)} + {self.size} = {raised:>{self.level_width}} MW   "
            f"{self.q} x {written(cumulative)} = {product}"
        )

    def _merged_row(self, index: int) -> Iterator[str]:
        step, row = self.step, self.merged[index]
        terms = [(step.outage_rate, step.old[row.j].cumulative)]
        if row.tested is not None:
            terms.insert(0, (step.service_rate, step.old[row.i].cumulative))
        label = f"{self._label('M', index, row.level)} MW   "
        factors = " + ".join(f"{written(rate)} x {written(old)}" for rate, old in terms)
        yield f"{label}{factors} = {written(row.cumulative)}"

        worked = " + ".join(self._product(*term) for term in terms)
        if row.tested is not None:
            true_sum = EXACT.add(*(self.machine.multiply(*term) for term in terms))
            worked += f" = {written(row.cumulative, true_sum)}"
        if "[" in worked:
            yield f"        dropped: {worked}"
        yield f"        {self._decision(row)}"

    def _decision(self, row: MergedRow) -> str:
        """Where the cursors stand, and which way the programme's IF goes."""
        cursors = f"I={row.i + 1}, J={row.j + 1}"
        if row.tested is None:
            has_ended = row.i == len(self.step.old) - 1
            reason = "I is past the last row" if has_ended else "the product at I is zero"
            return f"{cursors}: {reason}, so J moves on"
        at_i, at_j = (written(self.step.old[cursor].level) for cursor in (row.i, row.j))
        if row.tested < 0:
            way = "negative, so I moves on"
        elif row.tested == 0:
            way = "zero, so I and J move on"
        else:
            way = "positive, so J moves on"
        return f"{cursors}: IF ({at_i} - {at_j} - {self.size}) is {way}"
