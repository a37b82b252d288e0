"""`reserve1620 keypunch`."""

import re
from argparse import Namespace
from collections.abc import Callable
from decimal import Decimal

from reserve1620.batch.keypunch import is_typed_deck, repunch_stack
from reserve1620.cli import files, streams
from reserve1620.errors import InputError
from reserve1620.job1966.keypunch import from_nothing
from reserve1620.machine.cards import cards_from
from reserve1620.reading import numerals
from reserve1620.reading.sheet import Choices, Sheet, read_sheets
from reserve1620.spreadsheets.fleet import is_fleet, read_fleet
from reserve1620.spreadsheets.keypunch import fleet_deck
from reserve1620.spreadsheets.loads import has_loads, read_loads
from reserve1620.text import WORKBOOK, decode, file_kind, printable, read_bytes, source_name


def command(options: Namespace) -> int:
    files.guard([options.file, options.load], options.output)
    given = tuple(option is not None for option in (options.file, options.sizes, options.rates))
    if given == (False, True, True) and not options.load:
        sizes, rates = _numbers(options.sizes, "--sizes"), _numbers(options.rates, "--rates")
        cards = from_nothing(sizes, rates, streams.note)
    elif given == (True, False, False):
        cards = _from_file(options)
    else:
        fix = "for example: reserve1620 keypunch --sizes 10,12,15 --rates .02,.03"
        raise InputError("give either a FILE, or both --sizes and --rates", fix=fix)
    streams.emit((f"{card}\n" for card in cards), options.output)
    return 0


def _from_file(options: Namespace) -> list[str]:
    data, source = read_bytes(options.file), source_name(options.file)
    columns = {
        name.removesuffix("_column"): value
        for name, value in vars(options).items()
        if name.endswith("_column") and value is not None
    }
    blank_rate, step = _number(options.blank_rate, "--blank-rate"), _number(options.step, "--step")
    choices = Choices(columns, options.percent, blank_rate, options.decimal, options.daily)
    if not options.load and (options.daily or "load" in columns or options.load_sheet):
        raise InputError("these options are for a file of loads", fix="name it with --load")
    if not (
        file_kind(data) == WORKBOOK or options.load or step is not None or choices != Choices()
    ):
        cards = cards_from(decode(data, source), source)
        if is_typed_deck(cards, lambda: read_sheets(data, source)[0]):
            return repunch_stack(cards, source, streams.note)

    sheet = _pick(read_sheets(data, source, options.sheet), is_fleet, source, "--sheet")
    units, series = read_fleet(sheet, choices, streams.note), None
    if options.load:
        name = source_name(options.load)
        sheets = read_sheets(read_bytes(options.load), name, options.load_sheet)
        series = read_loads(_pick(sheets, has_loads, name, "--load-sheet"), choices, streams.note)
    return fleet_deck(source, units, series, step, streams.note)


def _pick(sheets: list[Sheet], suits: Callable[[Sheet], bool], source: str, option: str) -> Sheet:
    filled = [sheet for sheet in sheets if sheet.rows] or sheets[:1]
    found = [sheet for sheet in filled if suits(sheet)] or filled
    if len(found) != 1:
        names = ", ".join(sheet.source.removeprefix(source).strip() for sheet in found)
        raise InputError(
            f"it is not clear which sheet to take: {names}", where=source, fix=f"give {option}"
        )
    return found[0]


def _number(text: str | None, option: str) -> Decimal | None:
    if text is None:
        return None
    value = numerals.number(text)
    if value is None or not (0 <= value <= 1 if option == "--blank-rate" else value > 0):
        wanted = "a fraction from 0 to 1" if option == "--blank-rate" else "a number above 0"
        raise InputError(f'"{printable(text)}" is not {wanted}', where=option)
    return value


def _numbers(text: str, option: str) -> list[Decimal]:
    values = []
    for item in re.split(r"\s*,\s*|\s+", text.strip().removesuffix(",")):
        value = numerals.number(item)
        if value is None:
            fix = "give numbers with decimal points, and commas between them"
            raise InputError(f'"{printable(item)}" is not a number', where=option, fix=fix)
        values.append(value)
    return values
