"""`reserve1620 keypunch`."""

import re
from argparse import Namespace
from decimal import Decimal

from reserve1620.cli import streams
from reserve1620.errors import InputError
from reserve1620.jobs import typed
from reserve1620.jobs.keypunch import repunch_stack
from reserve1620.jobs.unit_addition.keypunch import from_nothing
from reserve1620.machine.cards import cards_from
from reserve1620.text import decode, printable, read_bytes, source_name


def command(options: Namespace) -> int:
    streams.guard([options.file, options.load], options.output)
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
    return repunch_stack(cards_from(decode(data, source), source), source, streams.note)


def _numbers(text: str, option: str) -> list[Decimal]:
    values = []
    for item in re.split(r"\s*,\s*|\s+", text.strip().removesuffix(",")):
        value = typed.number(item)
        if value is None:
            fix = "give numbers with decimal points, and commas between them"
            raise InputError(f'"{printable(item)}" is not a number', where=option, fix=fix)
        values.append(value)
    return values
