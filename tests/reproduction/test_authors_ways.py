"""Where a table is mostly errata, working as its author did gives his figures."""

import tomllib
from itertools import product
from math import comb
from statistics import NormalDist

import pytest
from helpers import GOLDEN

from reserve1620.reproduction.figures import printed_figures

# Section 3.2: by level, what the thesis read from its table of the normal curve, for 2 units out
# and on. It keeps no other terms.
LOOK_UPS = {
    75: [0.00283, 0.184],
    80: [0.00094, 0.1114],
    85: [0.000196, 0.0606, 0.421],
    90: [0.0000462, 0.031, 0.317],
}


def printed(name):
    table = tomllib.loads((GOLDEN / "published" / f"{name}.toml").read_text("utf-8"))["table"][-1]
    return {(row, column): float(value) for row, column, value in printed_figures(table)}


@pytest.mark.parametrize("level", LOOK_UPS)
def test_lyman_with_the_thesis_few_terms(level):
    terms = list(enumerate(LOOK_UPS[level], 2))
    total = sum(round(comb(11, n) * 0.02**n * 0.98 ** (11 - n), 6) * tail for n, tail in terms)
    assert total == pytest.approx(printed("lyman")[str(level), "lyman"], rel=1e-4)
    # The look-ups are Lyman's, to the two digits or so that his table allowed.
    for n, tail in terms:
        assert tail == pytest.approx(1 - NormalDist(20.36, 8.9 / n**0.5).cdf(level / n), rel=0.15)


def test_strandrud_from_7982_and_with_four_units_out_at_most():
    states = []
    for small, large in product(range(5), repeat=2):
        if (out := small + large) <= 4:
            chance = 0.7982 * comb(7, small) * comb(4, large) * (0.02 / 0.98) ** out
            net_repairs = chance * (out / 0.02 - (11 - out) / 0.98)
            states.append((round(14.14 * small + 31.25 * large, 2), chance, net_repairs))
    ours = {}
    for level, chance, _ in states:
        cumulative, frequency = (sum(s[part] for s in states if s[0] >= level) for part in (1, 2))
        row = {"exact": chance, "cumulative": cumulative, "frequency": frequency}
        row |= {"interval": 1 / frequency, "duration_years": cumulative / frequency}
        ours |= {(f"{level:g}", column): value for column, value in row.items()}
    figures = printed("strandrud")
    del figures["0", "cumulative"], figures["0", "frequency"]  # These are 1 and 0 by definition.
    slips = [value for key, value in figures.items() if ours[key] != pytest.approx(value, rel=0.01)]
    assert (len(figures), slips) == (71, [0.192586, 0.5196537, 0.0000426, 126.5])
