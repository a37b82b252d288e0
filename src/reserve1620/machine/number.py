"""The 1620's numbers, one at a time: eight decimal digits that are cut and never rounded.

A number is a `Decimal` of the form +-.dddddddd x 10^e, with e from -99 to 99.
golden/ibm/fortran/arithmetic shows each rule.
"""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_DOWN, Context, Decimal

from reserve1620.errors import counted

DIGITS = 8
MAX_EXPONENT = 99
FIXED_MODULUS = 10_000
ZERO = Decimal(0)
LARGEST = Decimal(".99999999E99")

EXACT = Context(prec=500, Emin=MIN_EMIN, Emax=MAX_EMAX)
"""Wide enough that sums and products of the machine's numbers lose nothing."""

_CUT = Context(prec=DIGITS, rounding=ROUND_DOWN, Emin=MIN_EMIN, Emax=MAX_EMAX)
_ROUND = Context(prec=DIGITS, Emin=MIN_EMIN, Emax=MAX_EMAX)
_LAST_PLACE = {e: Decimal(f"1E{e - DIGITS}") for e in range(-MAX_EXPONENT, MAX_EXPONENT + 1)}


def cut(value: Decimal) -> Decimal:
    """The first eight digits."""
    return _CUT.plus(value)


def rounded(value: Decimal) -> Decimal:
    """The nearest eight digits: for values from outside the machine, which never rounds."""
    return _ROUND.plus(value) if value else value


def exponent(value: Decimal) -> int:
    """The e of .dddddddd x 10^e. Zero has -99."""
    return value.adjusted() + 1 if value else -MAX_EXPONENT


def mantissa(value: Decimal) -> int:
    """The first eight digits as a whole number, without the sign."""
    return abs(int(value.scaleb(DIGITS - exponent(value), EXACT)))


def in_range(value: Decimal) -> bool:
    """Whether two digits can hold the exponent."""
    return abs(exponent(value)) <= MAX_EXPONENT


def fixed(value: int) -> int:
    """A fixed-point result: its sign and its last four digits, so 9999 + 2 is 1."""
    return value % FIXED_MODULUS if value >= 0 else -(-value % FIXED_MODULUS)


def plain(value: Decimal) -> str:
    """Every digit of a value as people write it: 12, 0.0396, 2.048e-19."""
    value = value.normalize(EXACT)
    return f"{value:f}" if -7 < value.adjusted() < 16 else f"{value:e}"


class Indicators:
    """Counts the results that left the exponent's range. The machine carried on after each."""

    def __init__(self) -> None:
        self.overflows = 0
        self.underflows = 0

    def summary(self) -> str:
        """One note on all of them, or nothing."""
        events = (
            (self.underflows, "underflow", "a result below .1E-99 became zero"),
            (self.overflows, "overflow", "a result too large, or x/0, became .99999999E+99"),
        )
        return "; ".join(f"{counted(n, name)} ({effect})" for n, name, effect in events if n)


class Processor(Indicators):
    """Floating-point arithmetic on single numbers."""

    def fit(self, value: Decimal) -> Decimal:
        """The machine's number for a true value."""
        if not value:
            return ZERO
        power = value.adjusted() + 1
        if power > MAX_EXPONENT:
            self.overflows += 1
            return LARGEST.copy_sign(value)
        if power < -MAX_EXPONENT:
            self.underflows += 1
            return ZERO.copy_sign(value)
        return _CUT.plus(value)

    def add(self, x: Decimal, y: Decimal) -> Decimal:
        """With no guard digit: the smaller operand loses its last digits before the addition."""
        if not (x and y):
            return x or y or ZERO
        if x.adjusted() < y.adjusted():
            x, y = y, x
        return self.fit(_CUT.add(x, _CUT.quantize(y, _LAST_PLACE[x.adjusted() + 1])))

    def subtract(self, x: Decimal, y: Decimal) -> Decimal:
        return self.add(x, y.copy_negate())

    def multiply(self, x: Decimal, y: Decimal) -> Decimal:
        return self.fit(_CUT.multiply(x, y))

    def divide(self, x: Decimal, y: Decimal) -> Decimal:
        if not y:
            self.overflows += 1
            return LARGEST.copy_sign(x or ZERO)
        return self.fit(_CUT.divide(x, y))
