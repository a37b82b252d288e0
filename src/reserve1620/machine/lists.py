"""Read and write a list of variables by a FORMAT. A fault gets a note, and the run goes on."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from reserve1620.errors import InputError, Notify
from reserve1620.machine import fields
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.machine.formats import Edit, Format
from reserve1620.machine.letters import read_a, write_a
from reserve1620.machine.number import USUAL_SIZES, ZERO, Number, WordSizes, plain
from reserve1620.text import from_commercial, printable, without_record_marks


class Target(NamedTuple):
    """A variable of an input list."""

    is_fixed: bool
    store: Callable[[Number], None]


def write_list(
    form: Format, values: Iterator[Number], width: int, note: Notify, sizes: WordSizes = USUAL_SIZES
) -> Iterator[str]:
    """The cards or lines that a list makes, without trailing blanks."""

    def finished(line: str) -> str:
        if len(line) > width:
            note(f"ER F9: the line is longer than {width} columns, and the rest is lost")
        return line[:width].rstrip()

    line = ""
    for edit, value in form.paired(values):
        if edit.kind == "/":
            yield finished(line)
            line = ""
        elif len(line) <= width:
            line += edit.text if value is None else _written(edit, value, note, sizes)
    yield finished(line)


def _written(edit: Edit, value: Number, note: Notify, sizes: WordSizes) -> str:
    if edit.kind == "A":
        text: str | None = write_a(value, edit.width, sizes)
    elif edit.kind == "I":
        text = fields.write_i(sizes.to_fixed(value), edit.width)
    else:
        write = fields.write_f if edit.kind == "F" else fields.write_e
        text = write(sizes.to_floating(value), edit.width, edit.decimals, sizes.mantissa)
    if text is None:
        note(f"ER F8: {plain(Decimal(value))} is too wide for {edit}, so the field is left blank")
    return text or " " * edit.width


def read_list(
    form: Format,
    targets: Iterator[Target],
    next_card: Callable[[], Card],
    note: Notify,
    sizes: WordSizes,
) -> None:
    """Read cards into a list. An invalid field is zero."""
    card, start = next_card(), 0
    for edit, target in form.paired(targets):
        if edit.kind == "/":
            card, start = next_card(), 0
            continue
        span, start = (start, start + edit.width), start + edit.width
        if start > COLUMNS:
            raise InputError(f"the FORMAT reads past column {COLUMNS} of a card")
        columns = card.columns(*span)
        if edit.kind == "H":
            edit.text = columns.upper()
        elif target is not None:
            value, remark = _read(edit, columns, target.is_fixed, sizes)
            if remark:
                note(f'{card.error(remark, span).where}: "{printable(columns)}" {remark}')
            target.store(sizes.to_fixed(value) if target.is_fixed else sizes.to_floating(value))


def _read(edit: Edit, columns: str, is_fixed: bool, sizes: WordSizes) -> tuple[Number, str]:
    """The field's value, and what there is to say of it."""

    def value_of(text: str) -> Number | None:
        if edit.kind == "A":
            return read_a(text, is_fixed, sizes)
        if edit.kind == "I":
            return fields.read_i(text, sizes.fixed)
        read = fields.read_f if edit.kind == "F" else fields.read_e
        return read(text, edit.decimals, sizes.mantissa)

    if (value := value_of(columns)) is not None:
        is_long = edit.kind == "E" and re.search(r"[\d.][Ee+-]+ *0*[1-9][\d ]{2}", columns)
        return (
            value,
            "has an exponent of which only the last two digits are read" if is_long else "",
        )
    plainer = from_commercial(without_record_marks(columns)).ljust(len(columns))
    if (value := value_of(plainer)) is not None:
        return value, f'is read as "{plainer}"'
    return ZERO, f"is invalid under {edit}, and is read as zero (ER F7)"
