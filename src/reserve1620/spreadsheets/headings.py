"""Which column is which, by the names that data sets usually give them."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from reserve1620.reading.cell_numbers import IN_MW
from reserve1620.reading.cells import Row
from reserve1620.reliability.numbers import HOURS_A_YEAR

_HOURS: dict[str, int | Decimal] = {
    **dict.fromkeys(("min", "minute"), Decimal(1) / 60),
    **{"h": 1, "hr": 1, "hour": 1, "d": 24, "day": 24, "wk": 168, "week": 168},
    **{"month": HOURS_A_YEAR // 12, **dict.fromkeys(("y", "yr", "year"), HOURS_A_YEAR)},
}
_GREEK = {0x3BB: " lambda ", 0x3BC: " mu ", 0xB5: " mu "}
_WATTS = re.compile(r"(kilo|mega|giga) ?watts?( ?hours?)?")
_A_YEAR = r"(?:per|a|1|f|occ) (?:year|yr|y|a|day|d|hour|hr|h)"
_UNITS = r"%|pct|percent|per cent|pu|p u|fraction|[kmg]we?|h|hrs?|hours?|days?|years?|in"
_CAPACITY = (
    r"cap|capacity|capability|size|rating|\w*leistung|capacite|puissance|capacidade?|potencia"
)
_POWER = _CAPACITY + "|power|p|output|[kmg]we?"
_NOT_CAPACITY = (
    r"p?min|minimum|inj|pg|q\w*|mvar?|ramp|cost|price|factor|[kmg]wh|energy|heat|time|storage"
    r"|up|down|rate|outage|out|load|demand|%|fuel|reserve|derat\w*|partial|age"
)
_MACHINES = "units|generators|gens|machines|sets|turbines"
_ZONES = "zone|area|region|bus|node|country|substation|feeder|site|scenario"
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
        _lacks(_NOT_CAPACITY + "|total|pu")
        + f"(?:{_has('pmax|pnom|nameplate|maxcap|icap')}"
        + f"|{_has('max|maximum|rated|installed|nom|nominal')}{_has(_POWER)})",
        _lacks(f"{_NOT_CAPACITY}|{_PRESENT}|total") + _has(_CAPACITY),
        _lacks(f"{_NOT_CAPACITY}|{_PRESENT}|total") + _has("[kmg]we?|power"),
        _lacks(f"{_NOT_CAPACITY}|{_PRESENT}") + _has("total") + _has(_POWER),
    ),
    "rate": (
        _lacks(rf"planned|scheduled|maintenance|derat\w*|partial|{_A_YEAR}")
        + _has(r"outage (rate|prob\w*|factor)|forced outage$|unavailability|ausfallrate")
        + "|"
        + _is(r"(w?e?for ?d?|f o r?|fo)( (rate|outage|prob\w*))*|forced outage"),
        _is(r"q|p1|rate|outage|probability"),
    ),
    "availability": (_lacks("[kmg]w|capacity") + _has("availability|avail|verfugbarkeit"),),
    "mttf": (_has("mttf|time to fail(ure)?|mean up ?time"),),
    "mttr": (_has("mttr|time to repair|repair time|mean down ?time"),),
    "failures": (
        _has("failure rate|failures|lambda|outages"),
        _has("outage rate") + _has(_A_YEAR),
    ),
    "repairs": (_has("repair rate|repairs|mu"),),
    "derated": (_has(r"derat\w*|partial") + _lacks(r"d?for|rate|prob\w*|hours?|time|mtt[fr]"),),
    "derated-rate": (
        _has(r"dfor\d?|pfor\d?") + "|" + _has(r"derat\w*|partial") + _has(r"for|rate|prob\w*"),
    ),
    "retired": (_has(r"retire\w*|mothball\w*|decommission\w*|out of service|disabled|status"),),
    "owner": (_has("owner|operator|company|utility"),),
    "count": (
        _is(rf"count|qty|quantity|anzahl|((number|num|no|n|nb) )?(of )?({_MACHINES})"),
        _is(rf"(existing|installed|total) ({_MACHINES})|({_MACHINES}) installed|n gen|ngen|nunits"),
    ),
    "measure": (_has("units?|uom|einheit|unite|unidad"),),
    "version": (_is("season|scenario|case|year|month"),),
    "status": (
        _is(
            r"(operating )?status|in ?service( flag)?|online|active|available|in operation"
            r"|enabled|included?|in use"
        ),
    ),
    "name": (_has("name"), _is("unit|generator|gen|uid|id"), _has("station|plant|units?")),
    "load": (
        _lacks("factor|%|hour|time|date|mvar")
        + _has("load|demand|last|charge|consumption|peak|demanda"),
        _lacks("factor|%") + _has("load|demand|[kmg]wh?|value"),
    ),
    "duration": (_has(r"hours|duration|weight|probability|of time"),),
}

_SECONDS = {"s|secs?|seconds?": 1, "mins?|minutes?": 60, "h|hrs?|hours?": 3600}
_TIME_ROLES = {
    "year": "year|yr|yyyy|jahr|annee|ano",
    "month": "month|mon|mm|monat|mois|mes",
    "week": "week|wk",
    "day": "day|dd|doy|day (month|year|week)|weekday|tag|jour|dia",
    "date": "date|datum|fecha|dt|data",
    "hour": "hours?|hr|he|hb|h|hh|hour (day|year)|stunde|heure|hora",
    "minute": "minutes?|min",
    "period": "periods?|interval|half hour|quarter( hour)?|sp|slot|block|isp|mtu",
    "time": r"(time( day)?|t|(date ?)?time ?(stamp|step)?|step|snapshot|zeit|uhrzeit)"
    + f"( (in )?({'|'.join(_SECONDS)}))?",
    "index": "index|no|nr|row|id",
}
_BESIDE_A_TIME = (
    r"\b(of|the|local|utc|gmt|[cemp][eds]s?t|[cemp]pt|start(ing)?|begin(ning)?|end(ing)?|from|to|number"
    r"|no$|id$|index$|settlement|trading|operating|opr?|delivery|market|calendar)\b"
)
_KINDS = {
    "forecast": _has(r"forecasts?|fcst|predicted|projected|day ahead|prognose|prevision"),
    "generation": _has("wind|solar|pv|rtpv|hydro|generation|renewables?|(im|ex)ports?|interchange")
    + _lacks("load|demand"),
    "net": _has("net|residual") + _has("load|demand"),
    "load": _has("load|demand"),
    "other quantity": _has(
        r"temp\w*|celsius|fahrenheit|deg\w*|price\w*|lmp|rrp|cost|eur|usd|gbp|humidity|speed|mvar|hz"
        r"|frequency|flag|dst|holiday|capacity|heat|ramp|efficiency|factor|planned|maint\w*"
        r"|type|code|quality|status|version"
    ),
}


@lru_cache(maxsize=1024)
def words(heading: str) -> str:
    """A heading as lower-case words: "PMax_MW (%)" is "pmax mw %"."""
    plain = (
        unicodedata.normalize("NFKD", heading[:200].translate(_GREEK))
        .encode("ascii", "ignore")
        .decode()
    )
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", re.sub(r"(?=kWh?$)", " ", plain)).lower()
    return _WATTS.sub(_symbol, " ".join(re.findall(r"[a-z0-9]+|%", spaced)))


def _symbol(unit: re.Match[str]) -> str:
    return f"{unit[1][0]}w{'h' if unit[2] else ''}"


def has_word(text: str, choices: str) -> bool:
    return bool(re.match(_has(choices), text))


def best(header: Row, role: str) -> list[int]:
    """The columns that are equally good for a role."""
    headings = [words(cell) for cell in header.cells]
    matches = ([i for i, h in enumerate(headings) if re.match(p, h)] for p in _PATTERNS[role])
    return next(filter(None, matches), [])


def suits(heading: str, role: str) -> bool:
    return any(re.match(pattern, words(heading)) for pattern in _PATTERNS[role])


def named(header: Row, name: str) -> list[int]:
    """The columns that have this heading."""
    for same in (str.strip, words):
        if found := [i for i, cell in enumerate(header.cells) if same(cell) == same(name) != ""]:
            return found
    return []


def time_role(heading: str) -> str | None:
    """Which part of the time a heading names, if that is all that it names."""
    full = re.sub(
        r"(?<=[a-z])(date|period|hour)$", r" \1", words(re.sub(r"\(.*\)", "", heading) or heading)
    )
    short = " ".join(re.sub(_BESIDE_A_TIME, "", full).split())
    return next(
        (role for role, names in _TIME_ROLES.items() if re.fullmatch(names, short or full)), None
    )


def is_ending(heading: str) -> bool:
    """Whether a column gives the time at which each load ends."""
    return has_word(words(heading), "end|ending|he")


def is_utc(heading: str) -> bool:
    """Whether a column's times are in UTC itself, and not in UTC+1."""
    return has_word(words(heading), "utc|gmt") and not re.search(r"[-+] ?\d", heading)


def seconds_in_unit(heading: str) -> int | None:
    """For a column of elapsed time, the seconds in the unit that ends its heading."""
    last = words(heading).rpartition(" ")[2]
    return next((length for names, length in _SECONDS.items() if re.fullmatch(names, last)), None)


def is_zone(heading: str) -> bool:
    """Whether a column's values are the names or the numbers of zones."""
    return bool(
        re.fullmatch(
            rf"((load|bidding) )?({_ZONES}) ?(id|no|number|code|name)?|ptid", words(heading)
        )
    )


def is_version(heading: str) -> bool:
    """Whether a column's values tell apart other accounts of one load, and not its parts."""
    versions = "scenario|case|(climat(e|ic)|weather) year|sample|member|percentile|quantile"
    label = f"({versions}|variable|parameter|metric)( (id|no|number|name))?"
    return bool(re.fullmatch(label, words(heading)))


def is_numbered_part(heading: str) -> bool:
    """Whether a heading such as "bus 7" numbers places or plant, and not the hours of a day."""
    parts = f"{_ZONES}|{_MACHINES}|unit|gen(erator)?|turbine|plant|farm|meter|customer|z|b|g"
    return has_word(re.sub(r"\d+", " ", words(heading)), parts)


def is_kind(heading: str, kind: str) -> bool:
    """Whether a column is of one of `_KINDS`, such as a "forecast"."""
    return bool(re.match(_KINDS[kind], words(heading)))


def is_what_is_left(heading: str) -> bool:
    """Whether the MW of a derated state are those that the unit still gives."""
    return has_word(words(heading), "capacity|available|left|remaining|output")


def with_units(header: Row, under: Row) -> Row | None:
    """The header joined to the row under it, if that row holds only units such as MW."""
    if len(header.cells) < len(under.filled) or not all(
        re.fullmatch(r"(%|[kmg]wh?|h|hours?|p ?u)?", words(c)) for c in under.cells
    ):
        return None
    width = max(len(header.cells), len(under.cells))
    return header._replace(
        cells=[f"{header.cell(i)} {under.cell(i)}".strip() for i in range(width)]
    )


def is_in_hours(heading: str) -> bool:
    return has_word(words(heading), "h|hrs?|hours?|days?")


def is_per_cent(heading: str) -> bool:
    return has_word(words(heading), "%|pct|percent|percentage|per cent|prozent")


def is_relative(heading: str) -> bool:
    """Whether a column is in per cent or per unit, and names no MW."""
    is_per_unit = has_word(words(heading), "pu|p u|per unit|normali[sz]ed|fraction|factor")
    return (is_per_cent(heading) or is_per_unit) and not re.search(r"[kmg]w", words(heading))


def is_unit_of_load(cell: str) -> bool:
    return bool(re.fullmatch("[kmg]w[he]?", words(cell)))


def units_named(title: str) -> set[str]:
    """The units that a title gives its table: "in GW", "(kW)", "Unit: MWh"."""
    found = re.findall(r"(?i)(?:^|\bin |[(\[]|units?\W+)([kmg]wh?|[a-z]{4}watts)\b(?!/)", title)
    return set(filter(is_unit_of_load, map(words, found)))


def units_in(heading: str) -> list[str]:
    """The words of a heading that say what its loads are measured in."""
    return re.findall(r"\b[kmg]wh (?:per )?h\b|\b[kmg]w[he]?\b|\bp ?u\b|%", words(heading))


def names_a_unit(heading: str) -> bool:
    return any(map(is_unit_of_load, words(heading).split()))


def is_energy(heading: str) -> bool:
    """Whether a column is in MWh or the like. MWh/h is power."""
    return bool(re.search(r"\b[kmg]wh\b(?! (per )?h)", words(heading)))


def to_mw(heading: str) -> Decimal:
    """What a column's values are multiplied by to give MW."""
    unit = re.search(r"\b([kmg]w)[he]?\b", words(heading))
    return IN_MW[unit[1] if unit else "mw"]


def to_hours(heading: str, unless_named: int = 1) -> Decimal:
    """The hours in the unit of time that a heading names, such as "days" or "per 1000 h"."""
    unit = re.search(rf"(?:\bper (1 ?0+) ?|\b)({'|'.join(_HOURS)})s?\b", words(heading))
    if not unit:
        return Decimal(unless_named)
    return int((unit[1] or "1").replace(" ", "")) * Decimal(_HOURS[unit[2]])


def is_the_whole(text: str) -> bool:
    """Whether a name suits a row or a column that adds up the others."""
    whole = "all( units| plants| zones)?|(whole )?(system|fleet)|overall|national"
    return bool(re.fullmatch(f"({whole})( load| demand)?( [kmg]wh?)?", words(text)))


def is_total(text: str, *, loosely: bool = False) -> bool:
    """Whether a cell labels a row of totals. `loosely` is for a row that lacks a unit's values."""
    label = r"(grand |sub ?)?totals?|sum|summe|gesamt|average|mean"
    also = r"( (capacity|installed|fleet|system|units|all|mw))*"
    return bool(
        re.match(_has(label) if loosely else rf"((fleet|system) )?({label}){also}$", words(text))
    )
