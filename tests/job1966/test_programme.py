"""The merge that a student reads gives IBM's cards, and the rows of the fast core."""

import inspect
import re
from decimal import Decimal

import pytest
from helpers import IBM_DECKS, ROOT, deck_text
from hypothesis import given
from hypothesis import strategies as st
from strategies import CASES, SIZES, sound_rows

from reserve1620 import Record, Records, run_deck
from reserve1620.batch.stack import read_1966
from reserve1620.errors import ignore
from reserve1620.job1966.programme import OutageRow, merge
from reserve1620.machine.number import cut

CLOSING = OutageRow(Decimal(0), Decimal(0))


def by_the_merge_alone(text):
    (deck,) = read_1966(text, "deck", ignore)
    records = Records()
    for case, (p, q) in enumerate(deck.cases, 1):
        table = [OutageRow(cut(row.level), cut(row.probability)) for row in deck.rows]
        for size in deck.sizes:
            rows = merge(table, table, cut(size), cut(p), cut(q))
            table = [*(OutageRow(row.level, row.cumulative) for row in rows), CLOSING]
        records += (Record(case, len(deck.sizes), m, *row) for m, row in enumerate(table[:-1], 1))
    return records


@pytest.mark.parametrize("deck", IBM_DECKS, ids=lambda deck: deck.stem)
def test_it_gives_ibms_cards(deck):
    cards = by_the_merge_alone(deck.read_text("utf-8")).text()
    assert cards.encode() == deck.with_suffix(".cards").read_bytes()


@given(sound_rows(), st.lists(SIZES, min_size=1, max_size=6), CASES)
def test_it_gives_the_rows_of_the_core(rows, sizes, case):
    deck = deck_text(sizes, [case], rows)
    assert by_the_merge_alone(deck) == run_deck(deck)


def test_its_tags_are_statements_of_the_fortran():
    fortran = (ROOT / "legacy" / "unit_addition.f").read_text("utf-8")
    source = inspect.getsource(merge)
    numbers = set(re.findall(r"# (\d+)", source))
    assert {"300", "310", "320", "330", "340", "400", "410"} <= numbers
    assert numbers <= set(re.findall(r"(?m)^ +(\d{3}) ", fortran))
    quoted = re.findall(r"# \d+  ([A-Z]\S+)$", source, re.MULTILINE)
    assert quoted and [statement for statement in quoted if statement not in fortran] == []
