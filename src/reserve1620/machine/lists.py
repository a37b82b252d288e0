"""Read and write a list of variables by a FORMAT. A fault gets a note, and the run goes on."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from reserve1620.errors import Notify
from reserve1620.machine import fields
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.machine.formats import Field, Format
from reserve1620.machine.letters import read_a, write_a
from reserve1620.machine.number import USUAL_SIZES, ZERO, Number, WordSizes, plain
from reserve1620.text import from_commercial, printable, without_record_marks

_LONGEST_LINE = 10_000
"""Even a line that is written whole must end, since counts can ask for millions of columns."""


class Target(NamedTuple):
    """A variable of an input list."""

    is_fixed: bool
    store: Callable[[Number], None]


def write_list(
    form: Format,
    values: Iterator[Number],
    width: int,
    note: Notify,
    sizes: WordSizes = USUAL_SIZES,
    overhang: Notify | None = None,
) -> Iterator[str]:
    """The cards or lines that a list makes, without trailing blanks.

    A field that ends past column `width` is dropped whole (golden/ibm/corners/card-overflow).
    If `overhang` is given, the field is kept, and `overhang` gets a note of it.
    """
    room = _LONGEST_LINE if overhang else width
    line, end = "", 0
    for field, value in form.paired(values):
        start, end = end, end + field.width
        if overhang and start <= width < end:
            overhang(
                f"ER F9: the line is longer than {width} columns; it is written whole here, "
                f"but the machine dropped its fields from column {start + 1} on"
            )
        if field.kind == "/":
            yield line.rstrip()
            line, end = "", 0
        elif end <= room:
            line += field.text if value is None else _written(field, value, note, sizes)
        elif start <= room:
            note(
                f"ER F9: the line is longer than {room} columns, "
                f"so its fields from column {start + 1} on are dropped"
            )
    yield line.rstrip()


def _written(field: Field, value: Number, note: Notify, sizes: WordSizes) -> str:
    if field.kind == "A":
        return write_a(value, field.width, sizes)
    if field.kind == "I":
        text = fields.write_i(sizes.to_fixed(value), field.width)
    else:
        write = fields.write_f if field.kind == "F" else fields.write_e
        text = write(sizes.to_floating(value), field.width, field.decimals, sizes.mantissa)
    if text is None:
        note(f"ER F8: {plain(Decimal(value))} is too wide for {field}, so the field is left blank")
        return " " * field.width
    return text


def read_list(
    form: Format,
    targets: Iterator[Target],
    next_card: Callable[[], Card],
    note: Notify,
    sizes: WordSizes,
    width: int = COLUMNS,
) -> None:
    """Read cards into a list. An invalid field is zero, and one past column `width` is not read."""
    card, end = next_card(), 0
    for field, target in form.paired(targets):
        start, end = end, end + field.width
        if field.kind == "/":
            card, end = next_card(), 0
        elif field.kind == "X":
            continue
        elif end > width:
            note(f"ER F9: columns {start + 1}-{end} end past column {width}, and are not read")
        elif target is None:
            field.text = card.columns(start, end).upper()
        else:
            columns = card.columns(start, end)
            next_column = card.next_column(end, width)
            value, remark = _read(field, columns, next_column, target.is_fixed, sizes)
            if remark:
                note(f'{card.where}, columns {start + 1}-{end}: "{printable(columns)}" {remark}')
            target.store(sizes.to_fixed(value) if target.is_fixed else sizes.to_floating(value))


def _read(
    field: Field, columns: str, next_column: str, is_fixed: bool, sizes: WordSizes
) -> tuple[Number, str]:
    """The field's value, and a remark if that is not what the columns seem to say."""

    def value_of(text: str) -> Number | None:
        if field.kind == "A":
            return read_a(text, is_fixed, sizes)
        if field.kind == "I":
            return fields.read_i(text, sizes.fixed)
        read = fields.read_f if field.kind == "F" else fields.read_e
        return read(text, field.decimals, sizes.mantissa, next_column)

    if (value := value_of(columns)) is not None:
        if field.kind != "A" and (reason := fields.surprise(field.kind, columns, next_column)):
            return value, f"is read as {plain(Decimal(value))}, because {reason}"
        return value, ""
    translated = from_commercial(without_record_marks(columns)).ljust(len(columns))
    if (value := value_of(translated)) is not None:
        return value, f'is read as "{translated}"'
    return ZERO, f"is invalid under {field}, and is read as zero (ER F7)"
