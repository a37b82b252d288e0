"""The load that a line carries within its voltage limits (Billinton, 5.3)."""

import cmath
import math
from dataclasses import dataclass
from numbers import Complex

from reserve1620.reliability.helpers.checks import LARGEST, instance, number, positive, require

__all__ = ["Constants", "load_at_voltage", "long_line"]

_MOST_NEPERS = 100  # No power would cross such a line, and far past it cosh would overflow.


@dataclass(frozen=True)
class Constants:
    """A line's A and B: sending voltage = a x receiving voltage + b x receiving current.

    Both are complex numbers, and b is in ohms.
    """

    a: complex
    b: complex

    def __post_init__(self) -> None:
        for name, value in (("a", self.a), ("b", self.b)):
            is_sound = isinstance(value, Complex) and cmath.isfinite(value)
            require(is_sound, f"the constant {name} must be a finite complex number")


def long_line(miles: float, resistance: float, reactance: float, micromhos: float) -> Constants:
    """A line's constants, from its ohms and its shunt micromhos for each mile.

    With Z and Y for the whole line and g = sqrt(Z Y), a = cosh(g) and b = Z sinh(g) / g.
    """
    positive(miles=miles, reactance=reactance)
    miles, resistance = float(miles), number(resistance, "resistance")
    micromhos = number(micromhos, "micromhos", low=-LARGEST)
    impedance = complex(resistance, reactance) * miles
    angle = cmath.sqrt(impedance * 1j * micromhos * 1e-6 * miles)
    require(angle.real < _MOST_NEPERS, "the line is too long for these constants")
    return Constants(cmath.cosh(angle), impedance * (cmath.sinh(angle) / angle if angle else 1))


def load_at_voltage(
    line: Constants,
    sending_kv: float,
    receiving_kv: float,
    power_factor: float = 1,
    shunt_mvar: float = 0,
) -> float | None:
    """The highest MW at which the sending end needs `sending_kv`, or None if no load does.

    It solves |a Vr + b (P - jQ) / Vr| = Vs, with Q = P tan(phi) less the shunt capacitors' Mvar.
    A negative power factor is leading, and a negative shunt is a reactor.
    """
    instance(line, Constants, "line")
    power_factor = number(power_factor, "power_factor", low=-LARGEST)
    shunt_mvar = number(shunt_mvar, "shunt_mvar", low=-LARGEST)
    positive(sending_kv=sending_kv, receiving_kv=receiving_kv, b=abs(line.b))
    require(0 < abs(power_factor) <= 1, "the size of a power factor must be above 0, and 1 at most")
    mvar_per_mw = math.sqrt(1 - power_factor**2) / power_factor
    at_no_load = line.a * receiving_kv + line.b * 1j * shunt_mvar / receiving_kv
    per_mw = line.b * complex(1, -mvar_per_mw) / receiving_kv
    centre = -at_no_load / per_mw  # In MW, the limit is a circle about this point.
    reach_squared = (sending_kv / abs(per_mw)) ** 2 - centre.imag**2
    if reach_squared < 0 or (load := centre.real + math.sqrt(reach_squared)) < 0:
        return None
    return load
