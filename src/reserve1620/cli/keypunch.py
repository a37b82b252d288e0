"""`reserve1620 keypunch`."""

import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

from reserve1620.batch.keypunch import is_typed_deck, repunch_stack
from reserve1620.cli import files, streams
from reserve1620.cli.arguments.keypunch import FLEET_ROLES
from reserve1620.errors import InputError, counted
from reserve1620.job1966.keypunch import from_nothing
from reserve1620.machine.cards import cards_from
from reserve1620.reading import numerals
from reserve1620.studies.spreadsheets.choices import Choices
from reserve1620.studies.spreadsheets.files import SheetFile
from reserve1620.studies.spreadsheets.fleet import read_fleet
from reserve1620.studies.spreadsheets.fleet_columns import is_fleet
from reserve1620.studies.spreadsheets.keypunch import fleet_deck
from reserve1620.studies.spreadsheets.load_rows import has_loads
from reserve1620.studies.spreadsheets.loads import Series, read_loads
from reserve1620.studies.spreadsheets.receipt import Receipt
from reserve1620.studies.spreadsheets.units import SheetUnit, typed_units
from reserve1620.text import WORKBOOK, decode, file_kind, printable, read_bytes, source_name

_FOR_LOADS = (
    *("daily", "load_column", "load_sheet", "load_where", "sum_zones", "subtract"),
    *("subtract_column", "minutes", "peak", "in_order"),
)


class _Notes:
    """Prints the notes, and keeps count of what must be checked before the deck is written."""

    def __init__(self) -> None:
        self.warnings, self.multiplied = 0, set[str]()

    def __call__(self, text: str) -> None:
        self.warnings += sum(line.startswith("warning:") for line in text.splitlines())
        streams.note(text)

    @contextmanager
    def receipt(self, source: str) -> Iterator[Receipt]:
        receipt = Receipt(source)
        try:
            yield receipt
        except InputError:
            if receipt.notes:  # They may help to explain the refusal.
                self(str(receipt))
            raise
        self(str(receipt))
        self.multiplied |= receipt.multiplied


def command(options: Namespace) -> int:
    files.guard([options.file, options.load, *options.subtract], options.output)
    given = [
        name for name in ("file", "units", "sizes", "rates") if getattr(options, name) is not None
    ]
    has_series = options.load and _constant_load(options.load) is None
    if not has_series and (idle := [name for name in _FOR_LOADS if getattr(options, name)]):
        option = f"--{idle[0].replace('_', '-')}"
        raise InputError(f"{option} is for a file of loads", fix="name the file with --load")
    if options.in_order and not options.minutes:
        problem = "--in-order passes over the times, so nothing says how long each load lasts"
        raise InputError(problem, fix="give --minutes too, such as --minutes 60")
    note = _Notes()
    if given == ["sizes", "rates"] and not options.load:
        sizes, rates = _numbers(options.sizes, "--sizes"), _numbers(options.rates, "--rates")
        cards = from_nothing(sizes, rates, note)
    elif given == ["units"]:
        cards = _study(options, "--units", typed_units(options.units), note)
    elif given == ["file"]:
        cards = _from_file(options, note)
    elif given == ["sizes"]:
        raise InputError("--sizes and --rates go together", fix="for example, add: --rates 2%")
    else:
        fix = "for example: reserve1620 keypunch --units 2x50@4%,3x30@2% --load 140"
        raise InputError(
            "give one of a FILE, --units, or --sizes and --rates; that pair takes no --load",
            fix=fix,
        )
    for text, _ in map(_multiplier, options.multiplier):
        if text not in note.multiplied:
            problem = f'no heading of a column that is read has "{printable(text)}"'
            raise InputError(problem, where="--multiplier")
    if options.strict and note.warnings:
        problem = f"no deck is made, because of the {counted(note.warnings, 'warning')} above"
        raise InputError(problem, where="--strict", fix="settle each one, or leave --strict out")
    streams.emit((f"{card}\n" for card in cards), options.output)
    return 0


def _opened(path: str, options: Namespace) -> SheetFile:
    return SheetFile(read_bytes(path), source_name(path), options.delimiter)


def _from_file(options: Namespace, note: _Notes) -> list[str]:
    file, choices = _opened(options.file, options), _choices(options)
    is_sheet = file_kind(file.data) == WORKBOOK or options.load or options.delimiter or options.step
    if not is_sheet and choices == Choices():
        cards = cards_from(decode(file.data, file.source), file.source)
        if is_typed_deck(cards, lambda: file.sheet(None, is_fleet)):
            return repunch_stack(cards, file.source, note)
    sheet = file.sheet(options.sheet, is_fleet, "--sheet")
    with note.receipt(sheet.source) as receipt:
        units = read_fleet(sheet, choices, receipt)
    return _study(options, file.source, units, note)


def _study(options: Namespace, source: str, units: list[SheetUnit], note: _Notes) -> list[str]:
    load: Series | Decimal | None = _constant_load(options.load) if options.load else None
    if options.load and load is None:
        sheet = _opened(options.load, options).sheet(options.load_sheet, has_loads, "--load-sheet")
        others = [_opened(path, options).sheet(None, bool) for path in options.subtract]
        with note.receipt(sheet.source) as receipt:
            load = read_loads(sheet, others, _choices(options), receipt)
    return fleet_deck(source, units, load, _number(options.step, "--step"), note)


def _constant_load(text: str) -> Decimal | None:
    """A number is the load itself, unless a file has that name."""
    value = numerals.number(re.sub(r"(?i) ?MW$", "", text))
    return None if value is None or Path(text).is_file() else value


def _choices(options: Namespace) -> Choices:
    columns = {role: getattr(options, f"{role}_column") for role in FLEET_ROLES}
    return Choices(
        columns={role: name for role, name in columns.items() if name is not None},
        where=tuple(options.where),
        percent=options.percent,
        blank_rates=_blank_rates(options.blank_rate),
        multipliers=tuple(map(_multiplier, options.multiplier)),
        capacity_of=options.capacity_of,
        decimal=options.decimal,
        load_columns=tuple(options.load_column),
        load_where=tuple(options.load_where),
        subtract_columns=tuple(options.subtract_column),
        sum_zones=options.sum_zones,
        skip_blanks=options.skip_blanks,
        in_order=options.in_order,
        daily=options.daily,
        minutes=options.minutes,
        peak=_number(options.peak, "--peak"),
    )


def _blank_rates(arguments: list[str]) -> tuple[tuple[str, Decimal], ...]:
    """Those that have a condition, in their order, and then the last that has none."""
    rates = []
    for argument in arguments:
        condition, _, text = argument.rpartition(":")
        if (rate := numerals.fraction(text.strip())) is None or not 0 <= rate <= 1:
            problem = f'"{printable(text)}" is not a fraction from 0 to 1'
            raise InputError(problem, where="--blank-rate", fix='give .05, or "Fuel=Coal:.08"')
        rates.append((condition, rate))
    return (*(pair for pair in rates if pair[0]), *[pair for pair in rates if not pair[0]][-1:])


def _multiplier(argument: str) -> tuple[str, Decimal]:
    text, _, number = argument.rpartition("=")
    if not (text and (factor := _number(number, "--multiplier"))):
        raise InputError(f'"{printable(argument)}" is not TEXT=N', where="--multiplier")
    return text, factor


def _number(text: str | None, option: str) -> Decimal | None:
    if text is None:
        return None
    if (value := numerals.number(text)) is None or value <= 0:
        raise InputError(f'"{printable(text)}" is not a number above 0', where=option)
    return value


def _numbers(text: str, option: str) -> list[Decimal]:
    values = []
    for item in re.split(r"\s*,\s*|\s+", text.strip().removesuffix(",")):
        value = numerals.fraction(item) if option == "--rates" else numerals.number(item)
        if value is None:
            fix = "give numbers with decimal points, and commas between them"
            raise InputError(f'"{printable(item)}" is not a number', where=option, fix=fix)
        values.append(value)
    return values
