"""Outage probabilities in exact fractions, written apart from the package."""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import prod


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
