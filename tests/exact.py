"""Outage probabilities in exact fractions, written apart from the package."""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import prod

import pytest


def two_state(capacity, rate):
    """A unit as its (MW out, probability) states. Numbers are taken as they are written."""
    return [(Fraction(0), 1 - Fraction(str(rate))), (Fraction(str(capacity)), Fraction(str(rate)))]


def enumerate_outages(units):
    """The probability of each level, by listing every combination of states."""
    table = defaultdict(Fraction)
    for states in product(*units):
        table[sum(out for out, _ in states)] += prod(chance for _, chance in states)
    return {level: table[level] for level in sorted(table) if table[level]}


def multiply_out(units):
    """The same as a product of polynomials, for fleets too large to list."""
    table = {Fraction(0): Fraction(1)}
    for unit in units:
        states = [(level + out, a * b) for level, a in table.items() for out, b in unit]
        table = defaultdict(Fraction)
        for level, chance in states:
            table[level] += chance
    return {level: table[level] for level in sorted(table) if table[level]}


def or_more(table, level):
    return sum(chance for out, chance in table.items() if out >= level)


def close(expected, tolerance=1e-12):
    """Compares equal to doubles that are each within a relative tolerance, however small."""
    return pytest.approx([float(value) for value in expected], rel=tolerance, abs=0)


def solve(matrix, right):
    """Gauss-Jordan elimination in fractions."""
    rows = [
        [*map(Fraction, row), Fraction(value)] for row, value in zip(matrix, right, strict=True)
    ]
    for column in range(len(rows)):
        pivot = next(row for row in range(column, len(rows)) if rows[row][column])
        rows[column], rows[pivot] = rows[pivot], rows[column]
        lead = rows[column] = [value / rows[column][column] for value in rows[column]]
        for index, row in enumerate(rows):
            if index != column and row[column]:
                rows[index] = [a - row[column] * b for a, b in zip(row, lead, strict=True)]
    return [row[-1] for row in rows]


def steady_state(states, moves):
    """The limiting probabilities of a Markov chain. `moves(state)` gives (next state, rate)."""
    place = {state: index for index, state in enumerate(states)}
    balance = [[0] * len(states) for _ in states]
    for state in states:
        for following, rate in moves(state):
            balance[place[following]][place[state]] += rate
            balance[place[state]][place[state]] -= rate
    balance[0] = [1] * len(states)
    return dict(zip(states, solve(balance, [1] + [0] * (len(states) - 1)), strict=True))


def supplies(fleet):
    """(MW available, probability) for a fleet of (size, outage rate), by enumeration."""
    capacity = sum(Fraction(str(size)) for size, _ in fleet)
    table = enumerate_outages([two_state(*unit) for unit in fleet])
    return [(capacity - out, chance) for out, chance in table.items()]
