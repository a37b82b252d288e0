"""The LINE study: the load that one line carries within its voltage limits."""

import cmath
import math
from functools import partial

import numpy as np

from reserve1620.errors import Notify
from reserve1620.reliability.line import Constants, load_at_voltage, long_line
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Findings, Section, Study, Work

_POINTS_DRAWN = 201
_CAPABILITY = {"receiving": "kV", "most": "MW", "least": "MW"}
_CONSTANTS = {"a": "per unit", "a_angle": "degrees", "b": "ohms", "b_angle": "degrees"}


def _prepare(common: Section, _: list[Section], note: Notify) -> Work:
    line, sending = _constants(common), common.need(cards.SENDING)
    if (sending["lowest"] or 0) > sending["highest"]:
        raise sending.error(
            "the lowest voltage is above the highest", "lowest", "give the highest first"
        )
    common.need(cards.RECEIVING)
    voltages = demand.sweep_of(common, cards.RECEIVING)
    sign = -1 if common.value(cards.FACTOR, "sense") == "LEAD" else 1
    load = partial(
        load_at_voltage,
        line,
        power_factor=sign * common.value(cards.FACTOR, "factor"),
        shunt_mvar=common.value(cards.SHUNT, "mvar"),
    )

    def work() -> Findings:
        rows = []
        for kv in voltages:
            most = load(sending["highest"], kv)
            least = sending["lowest"] and load(sending["lowest"], kv)
            rows.append((kv, most, None if most is None else least or 0.0))
            if most is None:
                note(f"{sending.card.source}: no load can be held at {kv:g} kV")
        polar = [part for z in (line.a, line.b) for part in (abs(z), math.degrees(cmath.phase(z)))]
        tables = [
            Table.of_rows("capability", "the loads within the sending limits", _CAPABILITY, rows),
            Table.of_rows("constants", "A and B", _CONSTANTS, [polar]),
        ]
        return Findings(tables, charts)

    def charts() -> list[Chart]:
        x = np.union1d(voltages, np.linspace(min(voltages), max(voltages), _POINTS_DRAWN)).tolist()
        curves = [Trace("", x, [load(sending["highest"], kv) for kv in x])]
        labels = "Line capability", "Receiving voltage (kV)", "Highest load (MW)"
        return [Chart(*labels, curves, log=False)]

    return work


def _constants(common: Section) -> Constants:
    if per_mile := common.one(cards.PER_MILE):
        if abcd := common.one(cards.ABCD):
            raise abcd.error(f"card {per_mile.card.number} gives the line already", fix="keep one")
        return long_line(*(per_mile[key] for key in ("miles", "r", "x", "b")))
    abcd = common.need(cards.ABCD)
    return Constants(*(cmath.rect(abcd[key], math.radians(abcd[f"{key}-angle"])) for key in "ab"))


STUDY = Study(
    (cards.ABCD, cards.PER_MILE, cards.SENDING, cards.RECEIVING, cards.FACTOR, cards.SHUNT),
    _prepare,
)
