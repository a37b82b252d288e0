"""Every card of the study deck, declared once."""

from reserve1620 import limits
from reserve1620.studies.deck import CardType, FieldType

STUDY_KINDS = (
    *("OUTAGE", "RISK", "FREQUENCY", "SHORTCUT", "TIE", "DEFICIT", "FIRM", "SPINNING"),
    *("RATES", "SUPPLY", "WEATHER", "LINE", "COMPOSITE"),
)


def _name(key: str, meaning: str, *, optional: bool = False) -> FieldType:
    return FieldType(key, meaning, "name", optional=optional)


def _positive(key: str, meaning: str, *, optional: bool = False) -> FieldType:
    return FieldType(key, meaning, open_ends="low", optional=optional)


def _fraction(key: str, meaning: str, *, optional: bool = False) -> FieldType:
    return FieldType(key, meaning, high=1, optional=optional)


def _load(key: str, meaning: str) -> FieldType:
    return FieldType(key, meaning, low=-1e9)  # A net load may be negative.


def _list(keyword: str, purpose: str, *fields: FieldType) -> CardType:
    return CardType(keyword, purpose, fields, "yes", is_list=True)


_UNIT = _name("unit", "the name on a UNIT card")
_COUNT = FieldType("count", "how many units", "whole", 1, limits.UNITS, default=1)
_RATE_OR_TIMES = (
    _fraction("rate", "forced outage rate; if blank, mttr / (mttf + mttr)", optional=True),
    _positive("mttf", "mean time to failure, hours", optional=True),
    _positive("mttr", "mean time to repair, hours", optional=True),
)

STUDY = CardType(
    "STUDY",
    "Opens a study. Any text after the kind is its title.",
    (FieldType("kind", "the kind of study", "name", choices=STUDY_KINDS),),
)

# Units

UNIT = CardType(
    "UNIT",
    "Generating units that are alike.",
    (
        _name("name", "their name"),
        _COUNT,
        _positive("mw", "capacity of each, MW"),
        *_RATE_OR_TIMES,
        _name("bank", "the BANK that they share, if any", optional=True),
    ),
    "by name",
)
STATE = CardType(
    "STATE",
    "A derated state. The UNIT's rate is that of full outage, and the rest is full service.",
    (
        _UNIT,
        _positive("out", "MW that are out in this state"),
        _fraction("chance", "probability of the state"),
        _positive("hours", "mean stay in the state, hours; FREQUENCY needs it", optional=True),
    ),
    "yes",
)
PART = CardType(
    "PART",
    "A part that a unit cannot run without, such as its boiler. A rate on the UNIT is one more.",
    (_UNIT, _name("part", "the part's name"), *_RATE_OR_TIMES),
    "yes",
)
HYDRO = CardType(
    "HYDRO",
    "Makes a unit's states from its CAP-CURVE. The UNIT's rate is that of forced outage.",
    (_UNIT, _positive("step", "each capability counts as the nearest multiple of this, MW")),
    "by name",
)
CAP_CURVE = CardType(
    "CAP-CURVE",
    "A point of a hydro plant's capability duration curve, which runs from time 0 to time 1.",
    (
        _UNIT,
        _fraction("time", "share of the time that the capability is exceeded"),
        FieldType("mw", "the capability, MW"),
    ),
    "yes",
)
BANK = CardType(
    "BANK",
    "A transformer bank. When it is out, so is every unit that names it.",
    (_name("name", "its name"), *_RATE_OR_TIMES),
    "by name",
)
STEP = CardType("STEP", "Prorates the outage table.", (_positive("mw", "the step, MW"),))
MAINTAIN = CardType("MAINTAIN", "Takes units out for maintenance.", (_UNIT, _COUNT), "by name")
COLD = CardType("COLD", "Puts units in cold reserve.", (_UNIT, _COUNT), "by name")
CAPABILITY = CardType(
    "CAPABILITY",
    "What the season lets units give, in place of their nameplate.",
    (_UNIT, FieldType("mw", "output of each, MW")),
    "by name",
)
DERATE = CardType(
    "DERATE", "A lasting loss of output.", (_UNIT, FieldType("mw", "loss of each, MW")), "by name"
)

# Loads

LOAD = CardType("LOAD", "A constant load.", (_load("mw", "the load, MW"),))
LOADS = _list("LOADS", "A series: one load for each hour, or day.", _load("mw", "a load, MW"))
LOAD_LINE = CardType(
    "LOAD-LINE",
    "A duration curve that is a straight line.",
    (_positive("peak", "the peak, MW"), _load("lowest", "the lowest load, MW")),
)
LOAD_CURVE = CardType(
    "LOAD-CURVE",
    "A point of a duration curve. The points run from time 0 to time 1, joined by straight lines.",
    (
        _fraction("time", "share of the time that the load is exceeded"),
        _load("mw", "the load, MW"),
    ),
    "yes",
)
LOAD_NORM = CardType(
    "LOAD-NORM",
    "A normally distributed load.",
    (_positive("mean", "the mean, MW"), _positive("deviation", "the standard deviation, MW")),
)
TIME = CardType(
    "TIME",
    "Whether the loads are of hours or of daily peaks, and how many the study covers.",
    (
        FieldType("unit", "the unit of time", "name", default="HOURS", choices=("HOURS", "DAYS")),
        _positive("length", "if blank: the series or the periods, or else a year", optional=True),
    ),
)
FORECAST = CardType(
    "FORECAST",
    "Uncertainty in the load forecast: a normal error, in even steps.",
    (
        FieldType("deviation", "standard deviation, per cent of the load", high=100),
        FieldType("steps", "how many steps", "whole", 2, 199, default=7),
        FieldType(
            "span", "deviations each side that they cover", high=10, open_ends="low", default=3
        ),
    ),
)
CURVE_CARDS = (LOAD, LOADS, LOAD_LINE, LOAD_CURVE)
LOAD_CARDS = (*CURVE_CARDS, LOAD_NORM)

# Sections

PERIOD = CardType(
    "PERIOD",
    "Opens a part of the year, with its own units, maintenance or load.",
    (
        _name("name", "its name"),
        _positive("length", "in hours or days; RISK needs it", optional=True),
    ),
    "by name",
)
AREA = CardType(
    "AREA",
    "Opens one of two areas: its units and load follow.",
    (_name("name", "its name"),),
    "by name",
)
BUS = CardType(
    "BUS",
    "A bus. In COMPOSITE, its units and load follow.",
    (_name("name", "its name"),),
    "by name",
)

# Questions

PEAKS = CardType(
    "PEAKS",
    "Sweeps the peak load. Every load is scaled alike.",
    (_positive("first", "MW"), _positive("last", "MW"), _positive("step", "MW")),
)
TARGET = CardType(
    "TARGET",
    "Asks for the load that can be carried at a risk. Fill one field.",
    (
        FieldType("lolp", "a probability", high=1, open_ends="both", optional=True),
        _positive("lole", "hours or days; not for SPINNING", optional=True),
    ),
)
SHARES = CardType("SHARES", "Asks for each outage level's share of the risk.")
LEVELS = _list(
    "LEVELS", "The outages at which to compare the methods.", FieldType("mw", "an outage, MW")
)
GROUPS = _list("GROUPS", "Where one group of sizes ends.", _positive("mw", "its largest size, MW"))
BOUNDS = _list(
    "BOUNDS", "Deficits to give the distribution at.", FieldType("mw", "a deficit, MW", low=-1e9)
)
RESERVE = CardType(
    "RESERVE",
    "The rule of thumb: the spinning reserve is this, or the largest unit if that is more.",
    (FieldType("percent", "per cent of the available capacity", high=100, default=10),),
)
DELAY = CardType("DELAY", "The time to start more plant.", (_positive("hours", "hours"),))

# Outage records

RECORD = CardType(
    "RECORD",
    "A unit's outage record. With a LOG, leave the failures and the hours down blank.",
    (
        _name("unit", "the unit's name"),
        FieldType("failures", "forced outages", "whole", optional=True),
        _positive("up", "hours in service", optional=True),
        FieldType("down", "hours on forced outage", optional=True),
        _positive("years", "years observed, in place of the hours up", optional=True),
    ),
    "by name",
)
_LOGGED = _name("unit", "the name on a RECORD card")
LOG = _list("LOG", "A unit's forced outages.", _LOGGED, FieldType("hours", "length of one, hours"))
LOG_HM = _list(
    "LOG-HM",
    "The same in hours.minutes.",
    _LOGGED,
    FieldType("hours", "2.48 is 2 hours 48 minutes"),
)
POOL = _list("POOL", "Like units, whose records are added up.", _name("name", "its name"), _LOGGED)
CONFIDENCE = _list(
    "CONFIDENCE",
    "Asks for upper bounds on the failure rates.",
    FieldType("percent", "a confidence level, per cent", low=1, high=100, open_ends="both"),
)
AFTER = _list(
    "AFTER", "Times to give transition probabilities at.", FieldType("hours", "a time, hours")
)

# Lines

TIE = CardType(
    "TIE",
    "The tie line between the areas.",
    (
        FieldType("mw", "its capacity, MW"),
        FieldType("rate", "its forced outage rate", high=1, default=0),
    ),
)
TIE_SIZES = _list("TIE-SIZES", "Capacities of tie to sweep.", FieldType("mw", "a capacity, MW"))
LINE = CardType(
    "LINE",
    "A transmission line.",
    (
        _name("name", "its name"),
        _name("from", "a BUS"),
        _name("to", "another BUS"),
        FieldType("failures", "failures a year, in all weather"),
        _positive("repair", "mean time to repair, hours"),
        FieldType("mw", "its capacity in COMPOSITE, MW; if blank, unlimited", optional=True),
    ),
    "by name",
)
SOURCE = CardType("SOURCE", "A bus that always has power.", (_name("bus", "a BUS"),), "by name")
WEATHER = CardType(
    "WEATHER",
    "Normal and stormy weather, the same over every line.",
    (
        _positive("normal", "mean spell of normal weather, hours"),
        _positive("storm", "mean storm, hours"),
    ),
)
STORMS = _list(
    "STORMS",
    "The shares of failures that occur in storms.",
    FieldType("percent", "per cent", high=100),
)
MOST_OUT = CardType(
    "MOST-OUT",
    "Leaves out the states with more lines out.",
    (FieldType("lines", "how many", "whole"),),
)
ABCD = CardType(
    "ABCD",
    "A line's constants. C and D do not bear on the sending voltage.",
    (
        _positive("a", "magnitude of A"),
        FieldType("a-angle", "degrees", low=-180, high=180),
        _positive("b", "magnitude of B, ohms"),
        FieldType("b-angle", "degrees", low=-180, high=180),
    ),
)
PER_MILE = CardType(
    "PER-MILE",
    "A line's length and its constants per phase, in place of ABCD.",
    (
        _positive("miles", "length, miles"),
        FieldType("r", "resistance, ohms a mile"),
        _positive("x", "reactance, ohms a mile"),
        FieldType("b", "shunt susceptance, micromhos a mile", default=0),
    ),
)
SENDING = CardType(
    "SENDING",
    "The limits of the sending voltage, between phases.",
    (_positive("highest", "kV"), _positive("lowest", "kV", optional=True)),
)
RECEIVING = _list(
    "RECEIVING", "Voltages to hold at the load.", _positive("kv", "between phases, kV")
)
FACTOR = CardType(
    "FACTOR",
    "The load's power factor.",
    (
        FieldType("factor", "the power factor", high=1, open_ends="low", default=1),
        FieldType("sense", "of the current", "name", default="LAG", choices=("LAG", "LEAD")),
    ),
)
SHUNT = CardType(
    "SHUNT",
    "Shunt compensation at the load.",
    (FieldType("mvar", "Mvar of capacitors; negative for a reactor", low=-1e9, default=0),),
)
