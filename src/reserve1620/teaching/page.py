"""The self-contained page. Its script only displays: every figure comes from the core."""

import json
import re
from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal
from html import escape
from importlib.resources import files
from itertools import groupby, islice
from pathlib import PurePath

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, Notify, ignore
from reserve1620.job1966.arithmetics import Doubles
from reserve1620.job1966.deck import CASE_NAMES, COUNT_NAMES, ROW_NAMES, Deck
from reserve1620.job1966.job import steps
from reserve1620.machine.cards import COLUMNS
from reserve1620.machine.holes import HOLES, ROWS
from reserve1620.printouts.compare import compare
from reserve1620.printouts.read import Printout
from reserve1620.reading.inspection import Field
from reserve1620.results import PunchedTable, card_number
from reserve1620.teaching.working import OldRow, Working, check_choice, workings, written

Json = dict[str, object]
_EXACT_DIGITS = 12
_ROLES = {
    COUNT_NAMES[0]: "how many rows, units and cases follow",
    ROW_NAMES[0]: "a row of the starting table",
    CASE_NAMES[0]: "a case: the rates of every added unit",
}


def page(
    deck: Deck,
    fields: Sequence[Field],
    case: int | None,
    unit: int | None,
    against: Printout | None,
    note: Notify,
) -> str:
    """The page for a deck, or for one case or unit of it."""
    check_choice(deck, case, unit)
    cases = _chosen_steps(deck, case, unit)
    printed = _printed([case[-1].table for case in cases], against, note) if against else {}
    name = PurePath(deck.source).name
    content = {
        "rows": ROWS,
        "holes": HOLES,
        "cards": _cards(fields),
        "against": against and PurePath(against.source).name,
        "cases": [_case(deck, case, printed) for case in cases],
    }
    parts = {
        "title": escape(name),
        # With no "<" in it, no text of the user's can end the script that holds it.
        "data": json.dumps(content, separators=(",", ":")).replace("<", "\\u003c"),
        "style": _asset("page.css"),
        "script": _asset("cards.js") + _asset("curve.js") + _asset("page.js"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda name: parts[name[1]], _asset("page.html"))


def _asset(name: str) -> str:
    return (files("reserve1620.teaching") / "assets" / name).read_text("utf-8")


def _chosen_steps(deck: Deck, case: int | None, unit: int | None) -> list[list[Working]]:
    cases: list[list[Working]] = []
    rows = 0
    for number in [case] if case else range(1, len(deck.cases) + 1):
        cases.append([])
        for working in workings(deck, number, unit):
            cases[-1].append(working)
            rows += working.length
            if rows > limits.PAGE_ROWS:
                too_long = working.length > limits.PAGE_ROWS
                raise LimitError(
                    f"these steps pass the limit of {limits.PAGE_ROWS:,} rows for a page",
                    where=deck.source,
                    fix="pick a part with --case L, or one step with --case L --unit K"
                    + f", where K is below {working.unit}" * too_long,
                )
    return cases


def _cards(fields: Sequence[Field]) -> list[Json]:
    return [
        {
            "number": card.number,
            "role": _ROLES.get(on_card[0].name, "unit sizes, in MW"),
            "text": card.text[:COLUMNS].upper(),
            "fields": [[*field.span, field.name, field.value] for field in on_card],
        }
        for card, on_card in (
            (c, list(f)) for c, f in groupby(fields, key=lambda field: field.card)
        )
    ]


def _case(deck: Deck, case: list[Working], printed: dict[tuple[int, int], Json]) -> Json:
    last = case[-1]
    final = [
        {
            "level": written(record.CO),
            "machine": card_number(record.CP).strip(),
            "exact": exact,
            "printed": printed.get((record.L, record.M)),
        }
        for record, exact in zip(last.table.records(), _exact(deck, last.table), strict=True)
    ]
    return {
        "number": last.case,
        "p": written(last.service_rate),
        "q": written(last.outage_rate),
        "steps": [_step(working) for working in case],
        "final": final,
    }


def _step(working: Working) -> Json:
    def old(row: OldRow) -> list[str]:
        return [written(row.level), written(row.chance), row.new_level_worked, row.product_worked]

    rows = zip(working.merged, working.table.records(), strict=True)
    return {
        "unit": working.unit,
        "size": written(working.size),
        "last": working.is_last,
        "inService": list(map(old, working.in_service)),
        "out": list(map(old, working.out)),
        "rows": [
            [
                *(row.move, row.in_service_row, row.out_row),
                "-" * (row.gap < 0) + written(row.gap.copy_abs()),
                *(written(row.level), written(row.chance), row.chance_worked, str(record)),
            ]
            for row, record in rows
        ],
    }


def _exact(deck: Deck, table: PunchedTable) -> list[str]:
    """For each of the machine's rows, the probability of its level or more, from doubles."""
    doubles = Doubles(deck)
    merged = next(islice(steps(deck, table.case, doubles), table.unit - 1, None)).merged
    levels = doubles.level_values(merged.levels[:-1])
    # The closing row stays: its 0 is the probability of a level past them all.
    chances = doubles.probability_values(merged.cumulative)
    return [_more_digits(chances[bisect_left(levels, level)]) for level in table.levels]


def _more_digits(value: Decimal) -> str:
    digits, power = f"{float(value):.{_EXACT_DIGITS - 1}e}".split("e")
    return f".{digits.replace('.', '')}E{int(power) + 1 if value else -99:+03d}"


def _printed(
    tables: list[PunchedTable], against: Printout, note: Notify
) -> dict[tuple[int, int], Json]:
    """By case and row: the printed CP, and which fields of the printed record differ."""
    if not against.records:
        raise InputError("there is no record here to set beside the table", where=against.source)
    cards = "\n".join(str(record) for table in tables for record in table.records())
    ours = Printout(cards, "computed", ignore)
    differences = compare(ours, against, note).differences
    slips = {(d.case, d.row): d.fields for d in differences if d.kind == "changed"}
    missing = {(d.case, d.row) for d in differences if d.kind == "missing"}
    printed: dict[tuple[int, int], Json] = {}
    for mine in ours.records:
        if (mine.case, mine.row) in missing:
            continue
        differing = {field.name: field.b for field in slips.get((mine.case, mine.row), ())}
        printed[mine.case, mine.row] = {
            "value": differing.get("CP", mine.probability.text),
            "differs": list(differing),
            "others": ", ".join(f"{name}={v}" for name, v in differing.items() if name != "CP"),
        }
    return printed
