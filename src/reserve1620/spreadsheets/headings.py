"""Which column is which, by the names that data sets usually give them."""

import re
import unicodedata
from decimal import Decimal

from reserve1620.reading.cell_numbers import IN_MW
from reserve1620.reading.sheet import Choices, Row, Sheet
from reserve1620.text import printable

_UNITS = r"%|pct|percent|per cent|pu|p u|fraction|[kmg]we?|h|hrs?|hours?|days?|years?|in"
_CAPACITY = (
    r"cap|capacity|capability|size|rating|\w*leistung|capacite|puissance|capacidade?|potencia"
)
_POWER = _CAPACITY + "|power|p|output|[kmg]we?"
_NOT_CAPACITY = (
    r"p?min|minimum|inj|pg|q\w*|mvar?|ramp|cost|price|factor|[kmg]wh|energy|heat|time|storage"
    r"|up|down|rate|outage|out|load|demand|%|fuel|reserve|derat\w*|age"
)
_PRESENT = r"present|current|actual|dispatch\w*|generation|output|setpoint|initial|scheduled"


def _has(words: str) -> str:
    return rf"(?=.*(?<!\S)(?:{words})(?!\S))"


def _lacks(words: str) -> str:
    return rf"(?!.*(?<!\S)(?:{words})(?!\S))"


def _is(names: str) -> str:
    """The whole heading, but for its unit."""
    return rf"(?:(?:unit|gen|generator) )?(?:{names})(?: (?:{_UNITS}))*$"


# For each role, patterns on a heading's words, from the best to the weakest.
_PATTERNS = {
    "capacity": (
        _lacks(_NOT_CAPACITY + "|total")
        + f"(?:{_has('pmax|pnom|nameplate|maxcap|icap')}"
        + f"|{_has('max|maximum|rated|installed|nom|nominal')}{_has(_POWER)})",
        _lacks(f"{_NOT_CAPACITY}|{_PRESENT}|total") + _has(_CAPACITY),
        _lacks(f"{_NOT_CAPACITY}|{_PRESENT}|total") + _has("[kmg]we?|power"),
        _lacks(f"{_NOT_CAPACITY}|{_PRESENT}") + _has("total") + _has(_POWER),
    ),
    "rate": (
        _lacks("planned|scheduled|maintenance")
        + _has(r"outage (rate|prob\w*|factor)|forced outage$|unavailability|ausfallrate")
        + "|"
        + _is(r"w?e?for ?d?( rate)?|f o r|forced outage"),
        _is(r"q|p1|rate|outage|probability"),
    ),
    "availability": (_lacks("[kmg]w|capacity") + _has("availability|avail|verfugbarkeit"),),
    "mttf": (_has("mttf|time to fail(ure)?|mean up ?time"),),
    "mttr": (_has("mttr|time to repair|repair time|mean down ?time"),),
    "count": (_is(r"count|units|((number|num|no|n|nb) )?(of )?units|qty|quantity|anzahl"),),
    "status": (
        _is(r"(operating )?status|in ?service( flag)?|online|active|available|in operation"),
    ),
    "name": (_has("name"), _is("unit|generator|gen|uid|id"), _has("station|plant|units?")),
    "load": (
        _lacks("factor|%|hour|time|date|mvar")
        + _has("load|demand|last|charge|consumption|peak|demanda"),
        _lacks("factor|%") + _has("load|demand|[kmg]wh?|value"),
    ),
    "duration": (_has(r"hours|duration|weight|probability|of time"),),
    "time": (
        _has(
            r"hours?|hr|he|h|t|days?|weeks?|months?|years?|periods?"
            r"|index|id|no|step|\w*time\w*|date"
        ),
    ),
}


def words(heading: str) -> str:
    """A heading as lower-case words: "PMax_MW (%)" is "pmax mw %"."""
    plain = unicodedata.normalize("NFKD", heading[:200]).encode("ascii", "ignore").decode()
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain).lower()
    return " ".join(re.findall(r"[a-z0-9]+|%", spaced))


def best(header: Row, role: str) -> list[int]:
    """The columns that are equally good for a role."""
    headings = [words(cell) for cell in header.cells]
    matches = ([i for i, h in enumerate(headings) if re.match(p, h)] for p in _PATTERNS[role])
    return next(filter(None, matches), [])


def named(header: Row, name: str) -> list[int]:
    """The columns that an option names, by heading or by number."""
    for same in (str.strip, words):
        if found := [i for i, cell in enumerate(header.cells) if same(cell) == same(name) != ""]:
            return found
    return (
        [int(name) - 1]
        if re.fullmatch("[1-9][0-9]{0,3}", name) and int(name) <= len(header.cells)
        else []
    )


def column(sheet: Sheet, header: Row, role: str, choices: Choices) -> int | None:
    """The column for a role, if there is one. Two that are equally good get a message."""
    option, name = f"--{role}-column", choices.columns.get(role)
    if name == "none":
        return None
    found = best(header, role) if name is None else named(header, name)
    if name is not None and not found:
        raise sheet.error(
            header, f'there is no column "{printable(name)}"', f"give {option} one of these"
        )
    if len(found) > 1 and role != "name":
        names = " and ".join(f'"{printable(header.cells[i])}"' for i in found)
        fix = f'pick one, by its name or its number: {option} "{printable(header.cells[found[0]])}"'
        raise sheet.error(header, f"{names} are equally good for the {role}", fix)
    return found[0] if found else None


def with_units(header: Row, under: Row) -> Row | None:
    """The header joined to the row under it, if that row holds only units such as MW."""
    if not all(re.fullmatch(r"(%|[kmg]wh?|h|hours?|p ?u)?", words(c)) for c in under.cells):
        return None
    width = max(len(header.cells), len(under.cells))
    return header._replace(
        cells=[f"{header.cell(i)} {under.cell(i)}".strip() for i in range(width)]
    )


def is_per_cent(heading: str) -> bool:
    return bool(re.match(_has("%|pct|percent|percentage|per cent|prozent"), words(heading)))


def is_relative(heading: str) -> bool:
    """Whether a column is in per cent or per unit, and names no MW."""
    is_per_unit = re.match(_has("pu|p u|per unit|normali[sz]ed|fraction"), words(heading))
    return bool(is_per_cent(heading) or is_per_unit) and not re.search(r"[kmg]w", words(heading))


def is_energy(heading: str) -> bool:
    """Whether a column is in MWh or the like. MWh/h is power."""
    return bool(re.search(r"\b[kmg]wh\b(?! (per )?h)", words(heading)))


def to_mw(heading: str) -> Decimal:
    """What a column's values are multiplied by to give MW."""
    unit = re.search(r"\b([kmg]w)[he]?\b", words(heading))
    return IN_MW[unit[1] if unit else "mw"]


def to_hours(heading: str) -> int:
    unit = re.search(r"\b(d|day|week|y|yr|year)s?\b", words(heading))
    return {"d": 24, "w": 168, "y": 8760}[unit[1][0]] if unit else 1


def is_total(text: str, *, loosely: bool = False) -> bool:
    """Whether a cell labels a row of totals. `loosely` is for a row that lacks a unit's values."""
    label = r"(grand |sub ?)?totals?|sum|summe|gesamt|average|mean"
    also = r"( (capacity|installed|fleet|system|units|all|mw))*"
    return bool(
        re.match(_has(label) if loosely else rf"((fleet|system) )?({label}){also}$", words(text))
    )
