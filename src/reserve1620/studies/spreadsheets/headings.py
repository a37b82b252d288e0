"""What a heading or a label suggests. Words are weak evidence, so the callers check the values.

A list of terms is a string with commas between the terms. A term is one or more whole words in
lower case, and a star stands for the rest of a word: "derat*" finds "Derated" and "derating".
A term that ends in a full stop must end the heading, as the name of what it measures does.
"""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from reserve1620.reading.cells import Row
from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR


class _Rule(NamedTuple):
    """A way to recognise a heading. Each field is a list of terms."""

    has: str
    also: str = ""
    unless: str = ""
    only: str | None = None
    """If this is given, the heading has no other words but these and a unit."""


_WATTS = "kw, mw, gw, kwe, mwe, gwe"
_WATT_HOURS = "kwh, mwh, gwh"
MEGAWATTS = f"{_WATTS}, {_WATT_HOURS}"
PER_CENT = "%, pct, percent, percentage, per cent, prozent"
HOURS = "h, hr, hrs, hour, hours, day, days"
UNITS = f"{MEGAWATTS}, {PER_CENT}, {HOURS}, per, cent, pu, p, u, fraction, year, years, in"
_PER_TIME = "per year, per yr, per y, per a, per day, per hour, per h, a year, 1 y*, f y*, occ y*"
_CAPACITY = "cap, capacit*, capacidad*, capability, size, rating, *leistung, puissance, potencia"
_PMAX = "pmax, pnom, nameplate, maxcap, icap"
_HIGHEST = f"{_PMAX}, max, maximum, rated, installed, nom, nominal"
_POWER = f"{_PMAX}, {_CAPACITY}, {_WATTS}, power, p, output"
_NO_CAPACITY = (
    f"{_WATT_HOURS}, min, pmin, minimum, inj, pg, q*, mva, mvar, ramp, cost, price, factor, "
    "energy, heat, time, storage, up, down, rate, outage, out, load, demand, %, fuel, reserve, "
    "derat*, partial, age"
)
_DISPATCH = "present, current, actual, dispatch*, generation, output, setpoint, initial, scheduled"
_MACHINES = "units, generators, gens, machines, sets, turbines"
_ZONES = "zone, area, region, bus, node, country, substation, feeder, site, scenario, ptid"
_LOAD = "load, demand, demanda, last, charge, consumption, peak"
_TOTAL = "total, totals, subtotal, subtotals, sum, summe, gesamt, average, mean"
_WHOLE = "all, system, fleet, overall, national"

# For each kind of heading, the rules that find it, from the surest to the weakest.
_KINDS = {
    # The columns of a fleet
    "name": (
        _Rule("name"),
        _Rule("unit, generator, gen, uid, id", only=""),
        _Rule("station, plant, unit, units"),
    ),
    "capacity": (
        _Rule(_HIGHEST, also=_POWER, unless=f"{_NO_CAPACITY}, total, pu"),
        _Rule(_CAPACITY, unless=f"{_NO_CAPACITY}, {_DISPATCH}"),
        _Rule(f"{_WATTS}, power", unless=f"{_NO_CAPACITY}, {_DISPATCH}"),
    ),
    "plain capacity": (_Rule(_POWER, only=f"{_HIGHEST}, net, gross, generat*, electric*, 20*"),),
    "count": (
        _Rule(f"count, qty, quantity, anzahl, {_MACHINES}", only="number, num, no, n, nb, of"),
        _Rule(f"{_MACHINES}, n gen, ngen, nunits", only="existing, installed, total, n"),
    ),
    "rate": (
        _Rule(
            "for, ford, efor, eford, wefor, weford, f o r, fo, forced outage",
            only="f, o, r, d, equivalent, forced, outage, rate, prob*",
            unless=_PER_TIME,
        ),
        _Rule(
            "outage rate, outage prob*, outage factor, forced outage., unavailability, ausfallrate",
            unless=f"planned, scheduled, maintenance, derat*, partial, {_PER_TIME}",
        ),
        _Rule("q, p1, rate, outage, probability", only="", unless=_PER_TIME),
    ),
    "availability": (_Rule("availability, avail, verfugbarkeit", unless=f"{_WATTS}, capacity"),),
    "mttf": (_Rule("mttf, time to fail*, mean up time, mean uptime"),),
    "mttr": (_Rule("mttr, time to repair, repair time, mean down time, mean downtime"),),
    "failures": (
        _Rule("failure rate, failures, lambda, outages"),
        _Rule("outage rate", also=_PER_TIME),
    ),
    "repairs": (_Rule("repair rate, repairs, mu"),),
    "derated": (_Rule("derat*, partial", unless="for, dfor, rate, prob*, hour*, time, mtt*"),),
    "derated rate": (_Rule("dfor*, pfor*, derat*, partial", also="*for*, rate, prob*"),),
    "status": (
        _Rule(
            "status, in service, inservice, online, active, available, in operation, enabled, "
            "include, included, in use",
            only="operating, operation, service, use, flag",
        ),
    ),
    "version": (
        _Rule(
            "season, scenario, case, year, month, sample, member, percentile, quantile, variable, "
            "parameter, metric",
            only="climat*, weather, id, no, number, name",
        ),
    ),
    "measure": (_Rule("unit, units, uom, einheit, unite, unidad"),),
    # The columns of a file of loads
    "load": (
        _Rule(_LOAD, unless="factor, %, hour, time, date, mvar"),
        _Rule(f"load, demand, {MEGAWATTS}, value"),
    ),
    "plain load": (
        _Rule(_LOAD, only=f"{_WHOLE}, total, actual, gross, hourly, daily, electric*"),
        _Rule(f"{MEGAWATTS}, value", only=""),
    ),
    "net load": (_Rule("net, residual", also=_LOAD),),
    "forecast": (_Rule("forecast*, fcst, predicted, projected, day ahead, prognose, prevision"),),
    "generation": (
        _Rule(
            "wind, solar, pv, rtpv, hydro, generation, renewable*, import*, export*, interchange",
            unless="load, demand",
        ),
    ),
    "other quantity": (
        _Rule(
            "temp*, celsius, fahrenheit, deg*, price*, lmp, rrp, cost, eur, usd, gbp, humidity, "
            "speed, mvar, hz, frequency, flag, dst, holiday, capacity, heat, ramp, efficiency, "
            "factor, planned, maint*, type, code, quality, status, version"
        ),
    ),
    "zone": (
        _Rule(_ZONES, only="bidding, id, no, number, code, name", unless=MEGAWATTS),
        _Rule("load zone, load area", only="load, zone, area, id, name", unless=MEGAWATTS),
    ),
    "place": (
        _Rule(f"{_ZONES}, {_MACHINES}, unit, gen*, turbine, plant, farm, meter, customer, z, b, g"),
    ),
    "share": (
        _Rule(f"{PER_CENT}, pu, p u, per unit, normali*, fraction, factor", unless=MEGAWATTS),
    ),
    "energy": (_Rule(_WATT_HOURS, unless="*wh h, *wh per h"),),
    # The labels of rows, columns and zones that add up the others
    "total": (
        _Rule(_TOTAL),
        _Rule(_WHOLE, only="whole, units, plants, zones, load, demand"),
    ),
    "plain total": (_Rule(_TOTAL, only=f"{_WHOLE}, grand, sub, capacity, installed, units"),),
}

_COMMENT_LABELS = (
    "source, sources, note, notes, remarks, comments, copyright, data, updated, exported, table, "
    "quelle, stand, http*, end of, in mw, units, plants, stations, generators, fleet, resources"
)

_HOURS_IN: dict[str, int | Decimal] = {
    "s, sec, secs, second, seconds": Decimal(1) / 3600,
    "min, mins, minute, minutes": Decimal(1) / 60,
    "h, hr, hrs, hour, hours": 1,
    "d, day, days": 24,
    "wk, wks, week, weeks": 168,
    "month, months": HOURS_A_YEAR // 12,
    "y, yr, yrs, year, years": HOURS_A_YEAR,
}
_POWERS_OF_TEN = {"thousand": 3, "million": 6, "billion": 9}
_PER_MANY = re.compile(
    r"""(?:\bper|/) \ ?
        (?: (?: 10\^ | 1e\+? | 10(?=[³⁶⁹]) ) (?P<power>[\d³⁶⁹])    # per 10^6 h
          | (?P<digits> [1-9]\d{0,9} (?:[ ,.]000){0,3} )           # per 1,000 h
          | (?P<word> thousand|million|billion ) )                 # per million h
        (?! \ thousand | \ [mb]illion )
        (?= [ a-z-]* (?<![a-z]) (?:h|hr|hour|d|day|week|month|y|yr|year)s? \b )""",
    re.VERBOSE | re.IGNORECASE,
)
_MULTIPLIER = re.compile(
    r"""  (?<![a-z\d]) [x\u00d7*/] \ ? 1(?:[ ,]?0)+ \b (?![\^³⁶])                  # x 1000
        | \b (?: 10\^-?\d | 10\u207b?[²³⁴⁶] | 1e[-+]?\d )                          # 10^3
        | (?<![\d,.]) (?<!\d\ ) 000s? (?= \ ?[kmg]w | [)\]] )                      # '000 kW
        | (?:hundred|thousand|million|mille)s? (?= (?:\ of)?\ ?[kmg]w | [)\]] )    # thousand kW
        | (?<=[(\[\uff08]) (?: 1(?:[ ,]?0)+ | [^\0-\x7f]{1,2} ) (?=\ ?[kmg]w[he]?\W)  # (10 MW)
        | [十百千万萬億亿]+ (?=\ ?[kmg]w) | ‰                                        # 万kW
        | (?: \bper(?:\ \w+){1,2} | \b10(?:[ ,]?0)+ ) (?=\ (?:h|hours|years)\b)    # per lakh h""",
    re.VERBOSE | re.IGNORECASE,
)
_BEFORE_A_UNIT = re.compile(r"(?i)(?<=[(\[])[^()\[\]:]+?(?= ?[kmg]w[he]?[)\]])")  # (Tsd. kW)
_SIGNS = {0x3BB: " lambda ", 0x3BC: " mu ", 0xB5: " mu ", ord("$"): " cost "}


@lru_cache(maxsize=4096)
def words(heading: str) -> str:
    """A heading as lower-case words: "PMax_MW (%)" is "pmax mw %", and "kilowatts" is "kw"."""
    unaccented = unicodedata.normalize("NFKD", heading[:200].translate(_SIGNS))
    text = unaccented.encode("ascii", "ignore").decode().replace("'s", "")
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", re.sub(r"(?=kWh?\b)", " ", text))
    text = " ".join(re.findall(r"[a-z0-9]+|%", text.lower()))
    return re.sub(r"([kmg])(?:ilo|ega|iga) ?watts?(?: ?(h)ours?)?", r"\1w\2", text)


@cache
def _fragments(terms: str) -> list[str]:
    """What to search for in words that have a blank on each side, and a full stop after that."""
    spaced = (f" {term} ".replace(". ", " .") for term in terms.split(", ") if term)
    return [term.replace("* ", "").replace(" *", "") for term in spaced]


def has(text: str, terms: str) -> bool:
    spaced = f" {words(text)} ."
    return any(fragment in spaced for fragment in _fragments(terms))


@lru_cache(maxsize=16_384)
def _fits(heading: str, rule: _Rule) -> bool:
    if not has(heading, rule.has) or has(heading, rule.unless):
        return False
    if rule.only is not None:
        allowed = f"{rule.has}, {rule.only}, {UNITS}, unit, gen, generator"
        return all(has(word, allowed) for word in words(heading).split())
    return not rule.also or has(heading, rule.also)


def is_a(kind: str, heading: str) -> bool:
    """Whether a heading is of one of `_KINDS`, such as a "forecast"."""
    return any(_fits(heading, rule) for rule in _KINDS[kind])


def is_legible(heading: str) -> bool:
    """Whether `words` keeps every letter of a heading. It drops those of other alphabets."""
    letters = unicodedata.normalize("NFKD", heading.translate(_SIGNS))
    return all(letter.isascii() for letter in letters if letter.isalpha())


def best(kind: str, header: Row, among: Iterable[int] | None = None) -> list[int]:
    """The columns that the surest rule of a kind finds."""
    columns = list(range(len(header.cells)) if among is None else among)
    found = ([c for c in columns if _fits(header.cell(c), rule)] for rule in _KINDS[kind])
    return next(filter(None, found), [])


def named(header: Row, name: str) -> list[int]:
    """The columns that have this heading, exactly or else in the same words."""
    for same in (str.strip, words if is_legible(name) else lambda text: "".join(text.split())):
        if found := [i for i, cell in enumerate(header.cells) if same(cell) == same(name) != ""]:
            return found
    return []


def is_comment(text: str, small_words: int) -> bool:
    """Whether a text starts with a mark, has a label such as "Source", or is a sentence.

    A sentence starts with a capital, and has at least `small_words` in lower case.
    """
    is_marked = (text[0] in "#*(©=_-" and text != "-") or text.endswith(":")
    is_sentence = not text[0].islower() and sum(map(str.islower, text.split())) >= small_words
    return is_marked or is_sentence or has(text.partition(":")[0], _COMMENT_LABELS)


def with_units(header: Row, under: Row) -> Row | None:
    """The header joined to the row under it, if that row holds only units such as MW."""
    if len(header.cells) < len(under.filled) or not all(
        has(word, UNITS) for cell in under.filled for word in words(cell).split()
    ):
        return None
    width = max(len(header.cells), len(under.cells))
    cells = [f"{header.cell(i)} {under.own.cell(i)}".strip() for i in range(width)]
    return header._replace(cells=cells)


def unit_in(text: str) -> str:
    """The first unit of power or energy that a text names, such as "kwh"; or nothing."""
    return next((word for word in words(text).split() if has(word, MEGAWATTS)), "")


def units_of_title(title: str, heading: str, *, is_power: bool) -> set[str]:
    """The units that a title gives its table: "in GW", "(kW)", "Unit: MWh".

    Of several, a column has the one that follows its heading. A power has no unit of energy.
    """
    found = re.findall(r"(?im)(?:^|\bin |[(\[]|units?\W+)([a-z]+)\b(?!/)", title)
    units = set(filter(None, map(unit_in, found)))
    beside = re.findall(rf"(?i)\b{re.escape(heading)}\W+(?:in )?([a-z]+)", title)
    powers = {unit for unit in units if is_power and not is_a("energy", unit)}
    return units & set(map(unit_in, beside)) or powers or units


def multiplier_in(heading: str) -> tuple[str, bool]:
    """The text in a heading that may multiply its values, and whether it surely does."""
    if found := _MULTIPLIER.search(_PER_MANY.sub("", heading[:200])):
        # "Alder (100 MW)" gives a plant's size, where "Load (100 MW)" gives a unit.
        may_be_size = re.search(rf"\b(?=1){re.escape(found[0])} ?.W", heading)
        is_unit = not may_be_size or has(heading, f"{_LOAD}, {_CAPACITY}, {_PMAX}")
        is_restated = "%" in heading or len(re.findall("[kMG]W", heading)) > 1  # MW (1000 kW)
        return found[0], is_unit and not is_restated
    texts, known = _BEFORE_A_UNIT.findall(heading[:200]), f"{UNITS}, {_HIGHEST}, net, gross"
    return next((text for text in texts if not has(text, known)), ""), False


def to_hours(heading: str, unless_named: int = 1) -> Decimal:
    """The hours in the unit of time that a heading names, such as "days" or "per 1000 h"."""
    times, text = 1, heading.replace("_", " ")
    if many := _PER_MANY.search(text):
        power = _POWERS_OF_TEN.get(many["word"].lower()) if many["word"] else None
        times = int(re.sub(r"\D", "", many["digits"] or "1"))
        times *= 10 ** (power or unicodedata.digit(many["power"] or "0"))
    for word in words(text[many.end() :] if many else text).split():
        for terms, hours in _HOURS_IN.items():
            if has(word, terms):
                return Decimal(hours) * times
    return Decimal(unless_named)
