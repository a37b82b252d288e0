"""A table as other programs, books and students set it down, and slips planted in such tables."""

import json
import random
import re
from decimal import Decimal

import pytest
from helpers import THREE_UNITS, THREE_UNITS_CARDS, deck_text

from reserve1620 import diff, run_deck

HAND = [(float(record.CO), float(record.CP)) for record in run_deck(THREE_UNITS)]
TYPED = "".join(f"{level:g} {chance:g}\n" for level, chance in HAND)
CSV = "L,K,M,CO,CP\n" + "".join(f"1,2,{m},{x:g},{p:g}\n" for m, (x, p) in enumerate(HAND, 1))


def lines(template, head="", foot=""):
    def layout(rows):
        below = [chance for _, chance in rows[1:]]
        cells = (
            {"i": i, "n": i + 1, "x": x, "p": p, "left": 37 - x, "exact": p - q, "often": 3 * p}
            for i, ((x, p), q) in enumerate(zip(rows, [*below, 0], strict=True))
        )
        return head + "".join(template.format(**cell) + "\n" for cell in cells) + foot

    return layout


def with_each(texts, template):
    return lambda rows: "".join(
        template.format(texts[n % len(texts)], *row) + "\n" for n, row in enumerate(rows)
    )


LAYOUTS = {
    "a data frame": lines("{i} {x} {p}", "    0    1\n", "\n[8 rows x 2 columns]\n"),
    "its CSV": lines("{i},{x},{p}", ",0,1\n"),
    "a matrix of R": lines("[{n},] {x:g} {p}", "  [,1] [,2]\n"),
    "numpy": lines(" [{x:.4e} {p:.7e}]"),
    "tuples": lines("({x:g}, {p})"),
    "a dictionary": lambda rows: str(dict(rows)),
    "two lists": lambda rows: "{}\n{}".format(*zip(*rows, strict=True)),
    "JSON, other keys": lambda rows: json.dumps([{"MW": x, "P": p} for x, p in rows], indent=1),
    "JSON, a cell a line": lambda rows: json.dumps(rows, indent=1),
    "JSON lines": lines('{{"CO": {x}, "CP": {p}}}'),
    "a book": lines("{n} {x:g} {left:g} {exact:.6f} {p}", "(1) (2) (3) (4) (5)\n", "1.000000\n"),
    "a misleading heading": lines("{x:g} {p} {often:.4f}", "Out  Chance  Cumulative frequency\n"),
    "sentences": lines("P(X >= {x:g} MW) = {p}"),
    "named values": lines("MW = {x:g}, P = {p}"),
    "CP first": lines("{p}\t{x:g}"),
    "a grid": lines("|{x:g}|{p}|\n+--+--+"),
    "dated": lines("2020-01-06,{x:g},{p}", "# Exported: 2020-01-06\n"),
    "titles": lines("{x:g} {p}", "3 units at .02\nq = .02\n\n", "\nLOLP at 25 MW: .000792\n"),
    "numpy's repr": lambda rows: "array([" + lines("       [{x:.4e}, {p:.7e}],")(rows)[7:],
    "raised points": lambda rows: lines("{x:g} {p:.6f}")(rows).replace(".", "·"),
    "digits in threes": lambda rows: re.sub(r"(\.\d{3})", r"\1 ", lines("{x:g} {p:.6f}")(rows)),
    "a list": lines("- {x:g} {p}"),
    "hyphens": lines("{x:g} MW-{p:.6f}"),
    "upside down": lambda rows: lines("{x:g} {p}")(rows[::-1]),
    "names": with_each(["all in", "A out", "B out", "both"], "{:8} {:g} {}"),
    "remarks": with_each(["", "checked 3 times", "(see p. 71)", "# was 0.5"], "{1:g} {2} {0}"),
}


def found(text, **options):
    return [(item.kind, item.M) for item in diff(THREE_UNITS_CARDS, text, **options).differences]


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_right_table_agrees_and_a_wrong_or_extra_row_does_not(layout):
    assert diff(THREE_UNITS_CARDS, layout(HAND)).identical == 8
    assert diff(layout(HAND), THREE_UNITS_CARDS).identical == 8
    assert found(layout([*HAND[:3], (15.0, 0.0265), *HAND[4:]])) == [("changed", 4)]
    for extended in ([*HAND, (42.0, 0.000004)], [*HAND[:5], (23.5, 0.001), *HAND[5:]]):
        assert [kind for kind, _ in found(layout(extended))] == ["extra"]


@pytest.mark.parametrize(
    "row", ["42 .000001 (see note 3)", "about 42 MW .5", "42 n/a", "42 2", "42 -0.3", "\n\n42 5%"]
)
def test_an_odd_row_at_the_end_is_not_passed_over(row):
    assert found(f"{TYPED}{row}\n") == [("extra", 9)]


def test_a_row_with_words_before_it_is_a_row_even_out_of_order():
    assert found(f"{TYPED}added: 11 0.05\n") == [("extra", 9)]
    assert found(f"{TYPED}Mean 0.74 0.06\n") == []


@pytest.mark.parametrize("name", ["numpy's repr", "a data frame"])
def test_a_slip_in_the_first_row_is_one_changed_record(name):
    assert found(LAYOUTS[name]([(0.0, 0.7), *HAND[1:]])) == [("changed", 1)]


def test_the_index_of_a_frame_that_was_cut_from_a_longer_one_is_not_m():
    assert found("".join(f"{n} {x} {p}\n" for n, (x, p) in enumerate(HAND, 16))) == []


@pytest.mark.parametrize("name", ["raised points", "digits in threes"])
def test_as_printed_takes_in_the_last_digits(name):
    wrong = LAYOUTS[name]([*HAND[:3], (15.0, 0.020892), *HAND[4:]])
    assert found(wrong, as_printed=True) == [("changed", 4)]
    assert found(f"{wrong}\nLOLP = 0.0012\n", as_printed=True) == [("changed", 4)]


@pytest.mark.parametrize("row", ["15 0.020 892", "15 0.020392(-2)", "- 15 0.020392"])
def test_nothing_that_belongs_to_a_value_is_dropped(row):
    assert found(TYPED.replace("15 0.020392", row), as_printed=True) == [("changed", 4)]


@pytest.mark.parametrize("rows", [range(1, 2), range(3, 6), range(6, 8)])
def test_probabilities_that_are_swapped_between_cases_are_changed(rows):
    records = run_deck(deck_text(["10.", "12.", "15."], [(".98", ".02"), (".95", ".05")]))
    typed = [f"{record.CO} {record.CP}\n" for record in records]
    count = len(typed) // 2
    for row in rows:
        typed[row], typed[row + count] = typed[row + count], typed[row]
    kinds = [item.kind for item in diff(records, "".join(typed)).differences]
    assert kinds == ["changed"] * 2 * len(rows)


@pytest.mark.parametrize("between", ["", " ", "  "])
@pytest.mark.parametrize("listing", [False, True])
def test_cards_may_run_together_on_one_line(between, listing):
    line = between.join(THREE_UNITS_CARDS.splitlines())
    assert diff(THREE_UNITS_CARDS, line, listing=listing).agrees
    wrong = line.replace(".22000000E+02", ".23000000E+02")
    assert len(diff(THREE_UNITS_CARDS, wrong, listing=listing).differences) == 1


@pytest.mark.parametrize("heading", ["71", "- 71 -", "1966 71", "\fTABLE 6.9 PAGE 1"])
def test_the_heading_of_a_page_is_no_row(heading):
    assert found(TYPED.replace("22 ", f"{heading}\n22 ")) == []


@pytest.mark.parametrize("cell", ["0.0397 (should be 0.0396)", "0.0396-", "NaN", ""])
def test_nothing_beside_a_wrong_value_excuses_it(cell):
    assert found(CSV.replace("0.0396", cell)) == [("changed", 3)]


def test_columns_of_labels_are_compared_with_or_without_their_header():
    wrong = CSV.replace("1,2,5,", "1,2,6,").replace("1,2,7,", "1,3,7,")
    assert found(wrong) == found(wrong.partition("\n")[2]) == [("changed", 5), ("changed", 7)]


def test_a_note_names_the_columns_or_says_that_none_agree():
    notes = []
    diff(THREE_UNITS_CARDS, LAYOUTS["a book"](HAND), note=notes.append)
    assert "CO is column 2 and CP is column 5" in notes[0]
    diff(THREE_UNITS_CARDS, lines("{x:g} {often}")(HAND), note=notes.append)
    assert "no columns of b agree" in notes[-1] and "--columns" in notes[-1]


def test_a_right_column_of_exact_probabilities_does_not_excuse_a_wrong_cumulative_one():
    right, wrong = (lines(f"{{x:g}} {{exact:.6f}} {{{last}}}")(HAND) for last in ("p", "often"))
    assert not diff(right, wrong).agrees and not diff(wrong, right).agrees
    notes = []
    diff(THREE_UNITS_CARDS, lines("{x:g} {exact:.6f}")(HAND), note=notes.append)
    assert "has the exact probability" in notes[-1] and "verify" in notes[-1]


def test_a_table_beside_the_right_one_is_extra():
    beside = "".join(f"{x:g} {p}   {x + 40:g} {p / 1e6:g}\n" for x, p in HAND)
    assert [kind for kind, _ in found(beside)] == ["extra"] * 8


def test_a_plain_number_that_a_scan_has_split_is_a_lookalike():
    spoilt = TYPED.replace("0.058808", "0. 058808").replace("0.0396", "0,0396")
    comparison = diff(THREE_UNITS_CARDS, spoilt)
    assert comparison.agrees and [item.M for item in comparison.lookalikes] == [2, 3]


def test_two_slips_in_neighbouring_rows_are_two_changed_records():
    slipped = TYPED.replace("22 0.001184", "25 0.001184").replace("0.000792", "0.000729")
    assert found(slipped) == [("changed", 5), ("changed", 6)]


PRINTS = {
    "rows": lambda rows: "".join(f"{x} {p}\n" for x, p in rows),
    "plain rows": lambda rows: "".join(f"{float(x):.8g} {float(p):.8g}\n" for x, p in rows),
    "cells": lambda rows: "".join(f"{x}\n{p}\n" for x, p in rows),
    "columns": lambda rows: "\n".join(
        row[side] for n in range(0, len(rows), 30) for side in (0, 1) for row in rows[n : n + 30]
    ),
    "side by side": lambda rows: "\n".join(
        " ".join(" ".join(row) for row in rows[n :: len(rows) // 2]) for n in range(len(rows) // 2)
    ),
}


@pytest.mark.parametrize("printed", PRINTS.values(), ids=PRINTS)
def test_planted_slips_are_changed_records_with_their_printed_values(printed):
    reported = 0
    for seed in range(10):
        chance = random.Random(seed)
        sizes = [f"{size}." for size in chance.sample(range(5, 60), 5)]
        records = run_deck(deck_text(sizes, [(".98", ".02"), (".95", ".05")]))
        rows = [str(record).replace("CP=", "").split()[-2:] for record in records]
        planted = {}
        for place in chance.sample([n for n, record in enumerate(records) if record.CO], 10):
            side, at = chance.randrange(2), chance.choice([*range(1, 9), 12])
            value = rows[place][side]
            digit = chance.choice([d for d in "123456789" if d != value[at]])
            rows[place][side] = value[:at] + digit + value[at + 1 :]
            planted[records[place].L, records[place].M] = Decimal(rows[place][side])
        reported += sum(
            item.kind == "changed" and item.fields[0].pair.b.number == planted.get((item.L, item.M))
            for item in diff(records, printed(rows)).differences
        )
    assert reported >= 95


def test_carriage_control_is_no_level():
    fed = "".join(
        f"{control}  {line}\n" for control, line in zip("1 0 0 0 ", TYPED.splitlines(), strict=True)
    )
    assert diff(TYPED, fed, listing=True).summary == "16 numbers: 16 identical, 0 differences"


def test_our_own_header_names_labels_that_stand_after_the_values():
    turned = lines("{x:g},{p},{n},2,1", "CO,CP,M,K,L\n")(HAND)
    assert found(turned) == [] and found(turned.replace(",5,2,1", ",5,3,1")) == [("changed", 5)]
