"""The advice on marking in docs/teaching.md passes honest work, and fails the usual mistakes."""

import re
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from pathlib import Path

import pytest
from helpers import ROOT

ADVICE = (ROOT / "docs" / "teaching.md").read_text("utf-8")
(OPTIONS,) = set(re.findall(r"\$ reserve1620 diff \S+ \S+ (.*)", ADVICE))
ROUNDED, CUT = (Context(prec=3, rounding=way).plus for way in (ROUND_HALF_UP, ROUND_DOWN))

# Each takes p, q and the old probabilities at I and at J, and gives the two terms to add.
WRONG_TERMS = {
    "the term for the unit out is left out": lambda p, q, at_i, at_j: (p * at_i, 0),
    "the term for the unit running is left out": lambda p, q, at_i, at_j: (0, q * at_j),
    "p and q are swapped": lambda p, q, at_i, at_j: (q * at_i, p * at_j),
    "one old row serves for both": lambda p, q, at_i, at_j: (p * at_i, q * at_i),
    "p is forgotten": lambda p, q, at_i, at_j: (at_i, q * at_j),
}


def right_terms(p, q, at_i, at_j):
    return p * at_i, q * at_j


def by_hand(sizes, q, shorten=ROUNDED, last_terms=right_terms):
    """The table of a student who keeps three digits of every product and every sum."""
    table = {0: Decimal(1)}
    for step, size in enumerate(sizes, 1):
        terms = last_terms if step == len(sizes) else right_terms
        old, table = table, {}
        for level in sorted({*old, *(level + size for level in old)}):
            at_i, at_j = (
                next((old[x] for x in old if x >= wanted), 0) for wanted in (level, level - size)
            )
            table[level] = shorten(sum(map(shorten, terms(1 - q, q, at_i, at_j))))
    return table


def wrong_tables(sizes, q):
    right = by_hand(sizes, q)
    levels, chances = list(right), list(right.values())
    below = [*chances[1:], 0]
    return {name: by_hand(sizes, q, last_terms=terms) for name, terms in WRONG_TERMS.items()} | {
        "zeros": dict.fromkeys(levels, Decimal("0.000")),
        "zeros after the first row": dict.fromkeys(levels, 0) | {0: 1},
        "exact probabilities": {x: a - b for x, a, b in zip(levels, chances, below, strict=True)},
        "each probability is a row too high": dict(zip(levels, below, strict=True)),
        "the last unit is left out": by_hand(sizes[:-1], q),
        "a level is missing": {x: right[x] for x in levels if x != levels[3]},
        "a level is 5 MW out": {x + 5 if x == levels[2] else x: right[x] for x in levels},
        "the last row has a zero too many": right | {levels[-1]: chances[-1] / 10},
    }


def thirty_plants(page, maker="plantOfSheet"):
    """The sizes, the rate and the saved cards of students 1 to 30."""
    found = page.evaluate(
        """maker => Array.from({ length: 30 }, (_, n) => workOut(window[maker](n + 1))).map(
            ({ cases: [units], cards }) => [units, textOfCards(cards)],
        )""",
        maker,
    )
    return [
        ([unit["size"] for unit in units], Decimal(str(units[0]["q"])), cards)
        for units, cards in found
    ]


def mark(cli, cards, table):
    Path("key.cards").write_text(cards, "utf-8")
    typed = "".join(f"{level} {Decimal(chance):f}\n" for level, chance in table.items())
    return cli("diff", "key.cards", "-", *OPTIONS.split(), stdin=typed).status


@pytest.mark.parametrize("maker", ["plantOfSheet", "plantOfStudent"])
def test_honest_work_passes_whether_it_is_rounded_or_cut(cli, visit, maker):
    for sizes, q, cards in thirty_plants(visit(), maker):
        for shorten in (ROUNDED, CUT):
            assert mark(cli, cards, by_hand(sizes, q, shorten)) == 0, (sizes, q)


def test_each_usual_mistake_fails(cli, visit):
    for sizes, q, cards in thirty_plants(visit()):
        for name, table in wrong_tables(sizes, q).items():
            assert mark(cli, cards, table) == 1, (name, sizes, q)


def test_the_docs_commands_give_the_cards_that_the_lab_saves(cli, visit):
    options = re.search(r"\$ reserve1620 keypunch (.*) -o 17.deck", ADVICE)[1].replace('"', "")
    _, _, saved = thirty_plants(visit())[16]
    assert cli("run", "-", stdin=cli("keypunch", *options.split()).out).out == saved
