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
_COUNT = FieldType("count", "the number of units", "whole", 1, limits.UNITS, default=1)
_RATE_OR_TIMES = (
    _fraction("rate", "forced outage rate; if blank, mttr / (mttf + mttr)", optional=True),
    _positive("mttf", "mean time to failure, hours", optional=True),
    _positive("mttr", "mean time to repair, hours", optional=True),
)

STUDY = CardType(
    "STUDY",
    "This card opens a study. Any text after the kind is the study's title.",
    (FieldType("kind", "the kind of study", "name", choices=STUDY_KINDS),),
)

# Units

UNIT = CardType(
    "UNIT",
    "This card gives one generating unit, or several that are alike.",
    (
        _name("name", "a name for the units"),
        _COUNT,
        _positive("mw", "capacity of each, MW"),
        *_RATE_OR_TIMES,
        _name("bank", "the name on the BANK card of their transformer, if any", optional=True),
    ),
    "by name",
)
STATE = CardType(
    "STATE",
    "This card gives a unit a derated state, in which only some of its capacity is out. The rate "
    "on the UNIT card is that of a full outage, and full service has the probability that is left.",
    (
        _UNIT,
        _positive("out", "the capacity that is out in this state, MW"),
        _fraction("chance", "the probability of the state"),
        _positive("hours", "mean stay in the state, hours; FREQUENCY needs it", optional=True),
    ),
    "yes",
)
PART = CardType(
    "PART",
    "This card gives a part that a unit cannot run without, such as its boiler. The part fails "
    "independently of the unit's other parts, of its states, and of any rate on its UNIT card.",
    (_UNIT, _name("part", "a name for the part"), *_RATE_OR_TIMES),
    "yes",
)
HYDRO = CardType(
    "HYDRO",
    "This card makes a unit's states from its CAP-CURVE cards. The rate on the UNIT card is then "
    "that of a forced outage of the whole plant.",
    (_UNIT, _positive("step", "each capability counts as the nearest multiple of this, MW")),
    "by name",
)
CAP_CURVE = CardType(
    "CAP-CURVE",
    "This card gives one point of a hydro plant's capability curve, which shows the MW that the "
    "river allows. The points run from time 0 to time 1, and the MW may rise as well as fall.",
    (_UNIT, _fraction("time", "a share of the time"), FieldType("mw", "the capability, MW")),
    "yes",
)
BANK = CardType(
    "BANK",
    "This card gives a transformer bank. When it is out, so is every unit that names it.",
    (_name("name", "a name for the bank"), *_RATE_OR_TIMES),
    "by name",
)
STEP = CardType(
    "STEP",
    "This card shortens the outage table, by sharing each level between the two nearest multiples "
    "of a step.",
    (_positive("mw", "the step, MW"),),
)
MAINTAIN = CardType(
    "MAINTAIN", "This card takes units out for maintenance.", (_UNIT, _COUNT), "by name"
)
COLD = CardType(
    "COLD",
    "This card puts units in cold reserve, where they do not count as available.",
    (_UNIT, _COUNT),
    "by name",
)
CAPABILITY = CardType(
    "CAPABILITY",
    "This card gives the output that the season allows, in place of the MW on the UNIT card.",
    (_UNIT, FieldType("mw", "output of each unit, MW")),
    "by name",
)
DERATE = CardType(
    "DERATE",
    "This card takes a lasting loss off the output of some units.",
    (_UNIT, FieldType("mw", "loss of each unit, MW")),
    "by name",
)

# Loads

LOAD = CardType("LOAD", "This card gives a constant load.", (_load("mw", "the load, MW"),))
LOADS = _list(
    "LOADS",
    "This card gives a series of loads in the order of time, with one for each hour or each day.",
    _load("mw", "a load, MW"),
)
LOAD_LINE = CardType(
    "LOAD-LINE",
    "This card gives a load whose duration curve is a straight line from the peak to the lowest.",
    (_positive("peak", "the peak, MW"), _load("lowest", "the lowest load, MW")),
)
LOAD_CURVE = CardType(
    "LOAD-CURVE",
    "This card gives one point of a load duration curve. The points run from time 0 to time 1, "
    "and are joined by straight lines.",
    (
        _fraction("time", "the share of the time for which the load is exceeded"),
        _load("mw", "the load, MW"),
    ),
    "yes",
)
LOAD_NORM = CardType(
    "LOAD-NORM",
    "This card gives a load that is normally distributed.",
    (_positive("mean", "the mean, MW"), _positive("deviation", "the standard deviation, MW")),
)
TIME = CardType(
    "TIME",
    "This card says whether the loads are hourly loads or daily peaks, and how many hours or days "
    "the study covers.",
    (
        FieldType("unit", "the unit of time", "name", default="HOURS", choices=("HOURS", "DAYS")),
        _positive(
            "length",
            "the hours or days; if blank, those of the series or the periods, or else a year",
            optional=True,
        ),
    ),
)
FORECAST = CardType(
    "FORECAST",
    "This card makes the load uncertain. The error of its forecast is normally distributed, and "
    "is taken in even steps.",
    (
        FieldType("deviation", "the standard deviation, per cent of the load", high=100),
        FieldType("steps", "the number of steps", "whole", 2, 199, default=7),
        FieldType(
            "span",
            "the standard deviations that the steps cover on each side",
            high=10,
            open_ends="low",
            default=3,
        ),
    ),
)
CURVE_CARDS = (LOAD, LOADS, LOAD_LINE, LOAD_CURVE)
LOAD_CARDS = (*CURVE_CARDS, LOAD_NORM)

# Sections

PERIOD = CardType(
    "PERIOD",
    "This card opens a part of the year. The cards that follow give its own units, maintenance "
    "or load.",
    (
        _name("name", "a name for the period"),
        _positive("length", "its length in hours or days; RISK needs it", optional=True),
    ),
    "by name",
)
AREA = CardType(
    "AREA",
    "This card opens an area. The cards that follow give its units and its load.",
    (_name("name", "a name for the area"),),
    "by name",
)
BUS = CardType(
    "BUS",
    "This card gives a bus, which is a point of the network. In COMPOSITE, the cards that follow "
    "give the units and the load at that bus.",
    (_name("name", "a name for the bus"),),
    "by name",
)

# Questions

PEAKS = CardType(
    "PEAKS",
    "This card asks for the risk at each of a range of peak loads. Every load is scaled alike.",
    (
        _positive("first", "the first peak, MW"),
        _positive("last", "the last peak, MW"),
        _positive("step", "the step between peaks, MW"),
    ),
)
TARGET = CardType(
    "TARGET",
    "This card asks for the highest load that can be carried within a risk. Fill just one field.",
    (
        FieldType("lolp", "a loss-of-load probability", high=1, open_ends="both", optional=True),
        _positive("lole", "hours or days of lost load; not for SPINNING", optional=True),
    ),
)
ADD = CardType(
    "ADD",
    "This card asks how much each of some units adds to the peak that is carried within the "
    "TARGET, which is the unit's ELCC. The units are put back one at a time, in the cards' order.",
    (_UNIT,),
    "yes",
)
SHARES = CardType("SHARES", "This card asks for each outage level's share of the risk.")
LEVELS = _list(
    "LEVELS",
    "This card gives the outages at which the short cuts are compared.",
    FieldType("mw", "an outage, MW"),
)
GROUPS = _list(
    "GROUPS",
    "This card says where each group of unit sizes ends.",
    _positive("mw", "the largest size of a group, MW"),
)
BOUNDS = _list(
    "BOUNDS",
    "This card gives the deficits at which the distribution is wanted.",
    FieldType("mw", "a deficit, MW", low=-1e9),
)
RESERVE = CardType(
    "RESERVE",
    "This card sets the rule for the spinning reserve. The reserve is this share of the available "
    "capacity, or the largest unit if that is more.",
    (FieldType("percent", "the share, per cent", high=100, default=10),),
)
DELAY = CardType(
    "DELAY",
    "This card gives the time that it takes to start more plant.",
    (_positive("hours", "the delay, hours"),),
)

# Outage records

RECORD = CardType(
    "RECORD",
    "This card gives a unit's outage record. If the unit has LOG cards, leave the failures and "
    "the hours down blank.",
    (
        _name("unit", "the unit's name"),
        FieldType("failures", "the number of forced outages", "whole", optional=True),
        _positive("up", "the hours in service", optional=True),
        FieldType("down", "the hours on forced outage", optional=True),
        _positive("years", "the years observed, in place of the hours up", optional=True),
    ),
    "by name",
)
_LOGGED = _name("unit", "the name on a RECORD card")
LOG = _list(
    "LOG",
    "This card lists a unit's forced outages.",
    _LOGGED,
    FieldType("hours", "the length of one outage, hours"),
)
LOG_HM = _list(
    "LOG-HM",
    "This card lists a unit's forced outages in hours and minutes.",
    _LOGGED,
    FieldType("hours", "the length of one outage; 2.48 is 2 hours 48 minutes"),
)
POOL = _list(
    "POOL",
    "This card names like units whose records are to be added up.",
    _name("name", "a name for the pool"),
    _LOGGED,
)
CONFIDENCE = _list(
    "CONFIDENCE",
    "This card asks for upper bounds on the failure rates.",
    FieldType("percent", "a confidence level, per cent", low=1, high=100, open_ends="both"),
)
AFTER = _list(
    "AFTER",
    "This card asks for the chances of having failed after some times.",
    FieldType("hours", "a time, hours"),
)

# Lines

TIE = CardType(
    "TIE",
    "This card gives the tie line between two areas. With three areas or more, one follows each "
    "AREA but the first, and joins that area to the first.",
    (
        FieldType("mw", "the tie's capacity, MW"),
        FieldType("rate", "the tie's forced outage rate", high=1, default=0),
    ),
)
TIE_SIZES = _list(
    "TIE-SIZES",
    "This card gives other capacities at which to try the tie between two areas.",
    FieldType("mw", "a capacity, MW"),
)
LINE = CardType(
    "LINE",
    "This card gives a transmission line.",
    (
        _name("name", "a name for the line"),
        _name("from", "the BUS at one end"),
        _name("to", "the BUS at the other end"),
        FieldType("failures", "the failures a year, over all weather"),
        _positive("repair", "mean time to repair, hours"),
        FieldType("mw", "its capacity in COMPOSITE, MW; if blank, unlimited", optional=True),
    ),
    "by name",
)
_BUS = _name("bus", "the name on a BUS card")
SOURCE = CardType("SOURCE", "This card names a bus that always has power.", (_BUS,), "by name")
WEATHER = CardType(
    "WEATHER",
    "This card says how long the spells of normal and of stormy weather last.",
    (
        _positive("normal", "mean spell of normal weather, hours"),
        _positive("storm", "mean length of a storm, hours"),
    ),
)
STORMS = _list(
    "STORMS",
    "This card gives the share of the lines' failures that occur in storms. The study is run once "
    "for each share.",
    FieldType("percent", "a share of the failures, per cent", high=100),
)
REPAIRS = CardType(
    "REPAIRS",
    "This card says how fast lines are repaired during a storm. Without it, they are repaired as "
    "fast as in normal weather.",
    (FieldType("share", "the speed, as a fraction of the normal speed; at 0, repairs stop"),),
)
REGION = _list(
    "REGION",
    "This card gives some lines their own weather, independent of that of the other lines. Lines "
    "in the region NONE are sheltered, and keep their yearly rates in all weather.",
    _name("name", "a name for the region, or NONE"),
    _name("line", "the name on a LINE card"),
)
PRIORITY = CardType(
    "PRIORITY",
    "This card says how early a bus's load is served when there is too little for all. Lower "
    "numbers are served first, and a bus without this card comes last.",
    (_BUS, FieldType("priority", "its place in the order", "whole", 1)),
    "by name",
)
MOST_OUT = CardType(
    "MOST-OUT",
    "This card leaves out the states in which more than so many lines are out.",
    (FieldType("lines", "the most lines that are out at once", "whole"),),
)
ABCD = CardType(
    "ABCD",
    "This card gives a line's constants A and B. C and D do not affect the sending voltage.",
    (
        _positive("a", "the magnitude of A"),
        FieldType("a-angle", "the angle of A, degrees", low=-180, high=180),
        _positive("b", "the magnitude of B, ohms"),
        FieldType("b-angle", "the angle of B, degrees", low=-180, high=180),
    ),
)
PER_MILE = CardType(
    "PER-MILE",
    "This card gives a line's length and its constants for each phase, in place of an ABCD card.",
    (
        _positive("miles", "the length, miles"),
        FieldType("r", "the resistance, ohms a mile"),
        _positive("x", "the reactance, ohms a mile"),
        FieldType("b", "the shunt susceptance, micromhos a mile", default=0),
    ),
)
SENDING = CardType(
    "SENDING",
    "This card gives the limits of the voltage between phases at a line's sending end.",
    (
        _positive("highest", "the highest voltage, kV"),
        _positive("lowest", "the lowest voltage, kV", optional=True),
    ),
)
RECEIVING = _list(
    "RECEIVING",
    "This card gives the voltages to hold at the load. The study is run once for each.",
    _positive("kv", "a voltage between phases, kV"),
)
FACTOR = CardType(
    "FACTOR",
    "This card gives the load's power factor.",
    (
        FieldType("factor", "the power factor", high=1, open_ends="low", default=1),
        FieldType(
            "sense",
            "whether the current lags or leads",
            "name",
            default="LAG",
            choices=("LAG", "LEAD"),
        ),
    ),
)
SHUNT = CardType(
    "SHUNT",
    "This card gives the shunt compensation at the load.",
    (FieldType("mvar", "the Mvar of capacitors; negative for a reactor", low=-1e9, default=0),),
)
