"""Printed outage tables against their units. Right values are worked out in exact fractions."""

import json
import random
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from helpers import DATA, DECKS, GOLDEN, SCAN, TABLE_6_9, TABLE_6_9_CARDS, study

from reserve1620 import InputError, outage_table, run_studies, verify

TABLES = DATA / "tables"
FOUR = "2x30@5%,1x45@8%,1x20@4%"
THESIS = "3x25@2%,2x40@3%"
TEXTBOOK = (TABLES / "textbook.txt").read_text("utf-8")


def table_of(units):
    """For each level of a fleet such as "2x30@5%", all that a table may print."""
    exact, capacity = {0: Fraction(1)}, 0
    for group in units.split(","):
        count, size, rate = group.replace("x", "@").rstrip("%").split("@")
        for _ in range(int(count)):
            before, exact, out = exact, defaultdict(Fraction), Fraction(rate) / 100
            for level, chance in before.items():
                exact[level] += chance * (1 - out)
                exact[level + int(size)] += chance * out
            capacity += int(size)
    rows, less = [], Fraction(0)
    for n, (level, chance) in enumerate(sorted(exact.items())):
        keys = {"n": n + 1, "i": n, "out": level, "left": capacity - level, "kw": 1000 * level}
        chances = {"exact": chance, "or_more": 1 - less, "more": 1 - less - chance}
        chances |= {"less": less, "at_most": less + chance}
        rows.append(keys | {k: Decimal(p.numerator) / p.denominator for k, p in chances.items()})
        less += chance
    return rows


def printed(form, units=FOUR, rows=slice(None)):
    return "".join(form.format(**row) + "\n" for row in table_of(units)[rows])


def found(table, units=FOUR, **options):
    """The kind and level of each difference, and the columns of a changed row."""
    comparison = verify(table, units, **options)
    assert not comparison.matching.objections, str(comparison)
    return [
        " ".join(
            [item.kind, item.level, *(f.field[7:] for f in item.fields if item.kind == "changed")]
        )
        for item in comparison.differences
    ]


def checked(table, units=FOUR, **options):
    columns = json.loads(verify(table, units, **options).json())["columns"]
    return [column["column"] for column in columns if column["checked"]]


@pytest.mark.parametrize(
    ("name", "units", "columns"),
    [
        ("thesis-2-1", THESIS, [1, 2]),
        ("thesis-2-7", "3x15@3%,3x22@3%", [1, 4]),
        ("textbook", FOUR, [1, 2, 3, 4, 5]),
        ("per-cent", FOUR, [1, 2]),
        ("available", FOUR, [1, 2]),
        ("bracket-exponents", FOUR, [1, 2]),
        ("comma-groups", FOUR, [1, 2]),
        ("too-small-to-print", FOUR, [1, 2]),
        ("even-steps", FOUR, [1, 2]),
        ("units-out", "4x30@3%", [3, 4, 5]),
        ("two-rates", TABLES / "two-rates.deck", [1, 2, 3]),
    ],
)
def test_sound_tables_pass_with_all_their_rows(name, units, columns):
    table = TABLES / f"{name}.txt"
    comparison = verify(table, units)
    assert comparison.agrees and checked(table, units) == columns
    rows = {"thesis-2-7": 8, "even-steps": 6, "units-out": 5, "two-rates": 8}
    assert comparison.identical == rows.get(name, 12)


def test_the_slips_in_the_sources():
    table_2_4 = GOLDEN / "published" / "table-2-4.txt"
    assert found(table_2_4, THESIS) == ["changed 115 2", "changed 130 2"]
    units = "2x10@2%,2x12@2%,1x15@2%,2x20@2%,3x30@2%,1x35@2%"
    slips = ["changed 47 3", "missing 72", "changed 80 3", "changed 89 3"]
    assert found(TABLES / "thesis-2-5.txt", units, within="0.1%") == slips
    assert len(found(TABLES / "rahimtoola-lahore.txt", "6x14@2%")) == 4
    assert found(TABLES / "rahimtoola-lahore.txt", "6x14@2%", within="0.2%") == []


def test_a_difference_shows_both_values_and_how_far_apart_they_are(cli):
    ran = cli("verify", TABLES / "textbook-one-slip.txt", "--units", FOUR)
    assert ran.status == 1 and "right    0.069312" in ran.out
    assert "printed  0.062312  10% too low" in ran.out


def test_every_format_says_what_was_not_checked():
    comparison = verify(TABLES / "thesis-2-7.txt", "3x15@3%,3x22@3%")
    for report in (str(comparison), comparison.html(), comparison._repr_html_()):
        assert "column 5: not checked" in report and "covers 44 to 81 MW" in report


def test_the_machines_digits_and_the_exact_ones_are_both_right(cli):
    assert verify(TABLE_6_9_CARDS, TABLE_6_9).identical == 468
    assert verify(GOLDEN / "table-6-9-double.cards", TABLE_6_9).identical == 468
    assert verify(SCAN, TABLE_6_9).summary == "468 rows: 437 identical, 31 differences"


@pytest.mark.parametrize(
    "form",
    [
        "{out},{or_more:.6f},{exact:.3e}",
        "{exact:.6f};{left}",
        "<tr><td>{n}</td><td>{at_most:.7f}</td></tr>",
        "P(X > {out} MW) = {more:.6f}",
        "{kw:,} kW  {less:.4%}",
        "G1 and G2 | {out} | {exact:.6f} | {left} | 0.5",
    ],
)
def test_other_forms(form):
    assert verify(printed(form), FOUR).identical == 12


@pytest.mark.parametrize("spelling", ["{}({:d})", "{} ({:d})", "{}{:+03d}", "{}{:+d}"])
def test_old_powers_of_ten(spelling):
    parts = ((row["out"], *f"{row['or_more']:.3e}".split("e")) for row in table_of(FOUR))
    table = "".join(f"{x}  {spelling.format(digits, int(power))}\n" for x, digits, power in parts)
    assert found(table) == [] and found(table.replace("8.580", "8.380")) == ["changed 45 2"]


def test_tables_side_by_side_on_their_side_and_one_after_another():
    lines = printed("{out} {exact:.6f}").splitlines()
    two_up = "".join(f"{a}    {b}\n" for a, b in zip(lines[:7], [*lines[7:], "", ""], strict=True))
    on_side = "\n".join(map(" ".join, zip(*map(str.split, lines), strict=True)))
    both = printed("{out} {or_more:.6f}") + "\nExactly\n" + "\n".join(lines)
    for table, rows in ((two_up, 12), (on_side, 12), (both, 24)):
        assert verify(table, FOUR).identical == rows
        (slip,) = found(table.replace("0.000304", "0.000340"))
        assert slip.startswith("changed 95")


@pytest.mark.parametrize("mark", ["-", "—", "nil", "negligible", "<0.001", "< 0.001", "0"])
def test_a_mark_stands_only_for_a_probability_that_vanishes(mark):
    table = printed("{out}  {exact:.3f}").replace("0.000\n", f"{mark}\n")
    assert verify(table, FOUR).identical == 12
    assert found(table.replace("0.007", mark)) == ["changed 75 2"]


@pytest.mark.parametrize("mark", ["None", "No outage", "-", "—"])
def test_a_mark_stands_for_a_level_of_0(mark):
    table = mark + printed("{out}  {exact:.6f}")[1:]
    assert verify(table, FOUR).identical == 12
    assert found(table.replace("0.797088", "0.197088")) == ["changed 0 2"]


def test_a_bound_that_says_nothing_is_a_difference():
    assert found(printed("{out} {exact:.6f}").replace("0.000304", "<0.5")) == ["changed 95 2"]


@pytest.mark.parametrize("wrong", ["46", "450", "30", "0", "18", "125"])
@pytest.mark.parametrize("column", ["exact", "or_more"])
def test_a_slip_in_a_level_is_one_difference(wrong, column):
    table = printed(f"{{out}} {{{column}:.6f}}").replace("\n45 ", f"\n{wrong} ")
    assert found(table, within="10%") == ["changed 45 1"]


def test_missing_and_extra_rows():
    lines = printed("{out} {exact:.4f}").splitlines(keepends=True)
    assert found("".join(lines[:3] + lines[4:])) == ["missing 45"]
    assert found("".join(lines[:3] + lines[4:]), excerpt=True) == []
    assert found("".join(lines[:4] + lines[3:])) == ["extra 45"]
    assert found("".join([*lines, "140 0.0100\n"])) == ["extra 140"]
    assert found("".join([*lines, "0 0\n"])) == []
    coarse = printed("{out} {exact:.3f}").replace("80 0.000\n", "")
    assert "leaves out 1 row that would print as zero" in str(verify(coarse, FOUR))


@pytest.mark.parametrize("line", ["Total 1.000000", "- 71 -", "Table 2-7", "LOLP at 20 MW: .2029"])
def test_other_lines_are_named_and_are_no_rows(line):
    table = f"Fleet of 4 units, 125 MW\n{printed('{out} {or_more:.4f}', rows=slice(8))}{line}\n"
    comparison = verify(table, FOUR)
    assert comparison.agrees and "not taken for rows: lines 1, 10" in str(comparison)


@pytest.mark.parametrize(
    "row", ["Lahore 0 0.197088", "Lahore 1 0.797088", "0 0.197088 (or 0.797088)"]
)
def test_words_do_not_hide_a_slip_in_the_first_row(row):
    (slip,) = found(f"{row}\n" + printed("{out} {exact:.6f}", rows=slice(1, None)))
    assert slip.startswith("changed 0")


def test_even_steps_need_four_rows_and_a_cumulative_column():
    table = (TABLES / "even-steps.txt").read_text("utf-8")
    assert "sizes are checked only to that step" in str(verify(table, FOUR))
    assert found(table.replace(" 75 ", " 76 ")) == ["changed 75 1"]
    assert not verify("0 1\n25 0.169700\n50 0.016484\n", FOUR).agrees
    assert verify("0 1\n25 0.169700\n75 0.007892\n", FOUR, excerpt=True).agrees
    assert found(table.replace("125 ", "105 ").replace("0.000008", "0.000200")) != []
    assert not verify("0 .797088\n30 .083904\n60 .002208\n90 0\n", FOUR).agrees


def test_a_fleet_with_one_unit_too_many_does_not_pass_as_per_cent():
    tail = "".join(f"{row['out'] + 10} {row['exact']:.1e}\n" for row in table_of("3x10@1%")[3:])
    tail = "30 3.0e-04\n" + tail
    assert not verify(tail, "4x10@1%").agrees
    scaled = printed("{out} {or_more:.4%}", rows=slice(2, None)).replace("%", "")
    assert (
        "add --excerpt" in str(verify(scaled, FOUR)) and verify(scaled, FOUR, excerpt=True).agrees
    )


def test_many_slips_leave_a_column_checked():
    rows = TEXTBOOK.splitlines()
    spoilt = [f"{row[:-8]}0.9{n:02}123" if n > 3 else row for n, row in enumerate(rows)]
    assert len(found("\n".join(spoilt))) == 9


def test_a_wrong_rate_shows_in_the_finer_column_and_says_what_came_nearest():
    table = printed("{out} {or_more:.1f} {exact:.8f}", "2x30@5%,1x45@8%,1x20@4.2%")
    assert len(found(table)) == 12
    comparison = verify(TEXTBOOK, "2x30@25%,1x45@28%,1x20@24%")
    assert not comparison.agrees and "Nearest is column 5" in str(comparison)


def test_a_column_that_may_be_the_missing_case_or_the_sizes_does_not_pass(cli):
    deck = (TABLES / "two-rates.deck").read_text("utf-8")
    other = deck.replace(".92", ".70").replace(".08", ".30")
    assert "column 3 may be case 2" in str(verify(TABLES / "two-rates.txt", other))
    assert not verify(TABLES / "two-rates.txt", other).agrees
    assert verify(TABLES / "two-rates.txt", other, columns="1,2").agrees
    assert not verify(TABLES / "units-out.txt", "4x50@3%").agrees


def test_availabilities_are_asked_about():
    with pytest.raises(InputError, match="look like availabilities"):
        verify(TEXTBOOK, "2x30@95%,1x45@92%,1x20@96%")
    assert verify(printed("{out} {exact:.4f}", "2x5@70%"), "2x5@70%", high_rates=True).agrees


def test_the_columns_of_a_frequency_study():
    deck = study("FREQUENCY", "UNIT A 2 40 .1 _ 50")
    # Each unit is repaired 8760 / 50 times in a year of outage.
    table = f"0 1 0\n40 0.19 {0.18 * 175.2:.3f}\n80 0.01 {0.02 * 175.2:.3f}\n"
    assert verify(table, deck).agrees and checked(table, deck) == [1, 2, 3]
    assert found(table.replace("3.504", "3.604"), deck) == ["changed 80 3"]
    assert not verify(table, deck.replace("50", "20")).agrees


@pytest.mark.parametrize("form", ["table", "csv"])
@pytest.mark.parametrize(
    ("name", "table"), [("wapda-frequency", "frequency"), ("table-2-2", "prorated")]
)
def test_a_studys_own_tables(cli, name, table, form):
    deck = DECKS / f"{name}.deck"
    output = cli("run", deck, "--table", table, "--format", form).out
    result = run_studies(deck)[0].tables[table]
    comparison = verify(output, deck)
    assert comparison.agrees and comparison.identical == len(result.columns[0].values)
    assert len(checked(output, deck)) == len(result.columns)


def test_an_outage_table_and_a_sheet(cli):
    assert verify(TEXTBOOK, outage_table([30, 30, 45, 20], [0.05, 0.05, 0.08, 0.04])).agrees
    book = openpyxl.Workbook()
    book.active.append([60, 0.25])
    sheet = book.create_sheet("COPT")
    for row in table_of(FOUR):
        sheet.append([row["out"], float(row["exact"])])
    book.save("book.xlsx")
    assert cli("verify", "book.xlsx", "--units", FOUR).status == 1
    assert cli("verify", "book.xlsx", "--units", FOUR, "--sheet", "COPT").status == 0
    Path("typed").write_text(printed("{out} {exact}"), "utf-8")
    assert cli("diff", "typed", "book.xlsx", "--sheet", "COPT").status == 0


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([], "either --units or --deck"),
        (["--units", "3x25"], "is not a group of units"),
        (["--units", "999999x25@1%"], "100,000 units"),
        (["--deck", DECKS / "two-lines.deck"], "there is no fleet"),
        (["--units", FOUR, "--sheet", "A"], "--sheet picks"),
        (["--units", FOUR, "--lines", "1"], "no line has two numbers"),
    ],
)
def test_bad_input(cli, arguments, said):
    ran = cli("verify", TABLES / "textbook.txt", *arguments)
    assert ran.status == 2 and said in ran.err


def random_case(seed):
    """A fleet, a neighbouring one, and the cells of a table with a random choice of columns."""
    chance = random.Random(seed)
    groups = [
        [chance.randint(1, 3), size, chance.randint(1, 12)]
        for size in chance.sample(range(5, 90), chance.randint(2, 3))
    ]
    units = ",".join("{}x{}@{}%".format(*group) for group in groups)
    chance.choice(groups)[chance.randrange(3)] += 1
    neighbour = ",".join("{}x{}@{}%".format(*group) for group in groups)
    keys = [chance.choice(["out", "left", "kw"]), *chance.sample(["n", "i"], chance.randint(0, 1))]
    kinds = chance.sample(["exact", "or_more", "more", "less", "at_most"], chance.randint(1, 3))
    form, scale = chance.choice([(".6f", 1), (".9f", 1), (".5f", 100), (".6e", 1)])
    names = chance.sample(keys + kinds, len(keys + kinds))
    rows = [
        [
            f"{float(row[name] * scale):{form}}" if name in kinds else str(row[name])
            for name in names
        ]
        for row in table_of(units)
    ]
    chance.choice([list.reverse, chance.shuffle, len, len])(rows)
    return units, neighbour, rows, chance


def check_random_case(seed):
    units, neighbour, rows, chance = random_case(seed)
    gap = chance.choice([" ", "\t", ",", " | "])

    def text():
        return "".join(gap.join(row) + "\n" for row in rows)

    sound = verify(text(), units)
    assert sound.agrees and sound.identical == len(rows), str(sound)
    assert all(use.quantity for use in sound.matching.columns), str(sound)
    assert not verify(text(), neighbour).agrees
    line, column = chance.randrange(len(rows)), chance.randrange(len(rows[0]))
    cell = rows[line][column]
    # The last digit of a probability may be cut or rounded, so the slip is in an earlier one.
    digits = [n for n, c in enumerate(cell.partition("e")[0]) if c.isdigit()]
    at = chance.choice(digits[:-1] if "." in cell else digits)
    rows[line][column] = (
        cell[:at] + str((int(cell[at]) + chance.randint(1, 9)) % 10) + cell[at + 1 :]
    )
    slipped = verify(text(), units)
    where = [(item.kind, [f.field for f in item.fields]) for item in slipped.differences]
    assert where == [("changed", [f"column {column + 1}"])], str(slipped)


@pytest.mark.slow
def test_random_tables_pass_show_one_slip_alone_and_fail_a_neighbouring_fleet():
    for seed in range(40):
        check_random_case(seed)


def test_levels_may_be_rounded_too():
    table = "0 0.729\n33.3 0.243\n66.7 0.027\n100 0.001\n"
    assert found(table, "3x33.33333@10%") == []
    assert found(table.replace("66.7", "66.9"), "3x33.33333@10%") == ["changed 66.66666 1"]


def test_flags_of_which_units_are_out_are_no_probability():
    table = "0 0 0 0.9310\n1 0 10 0.0190\n0 1 20 0.0490\n1 1 30 0.0010\n"
    assert checked(table, "1x10@2%,1x20@5%") == [3, 4] and found(table, "1x10@2%,1x20@5%") == []
    assert not verify(table, "1x10@8%,1x20@5%").agrees


def test_a_column_that_shows_the_units_to_be_wrong_is_not_just_left_unchecked():
    both = printed("{out} {exact:.6f} {or_more:.6f}", "2x25@2%,1x50@2%")
    assert not verify(both, "2x30@2%,1x50@2%").agrees
    rows = list(zip(table_of(FOUR), table_of(FOUR.replace("5%", "9%")), strict=True))
    for form in ("{0[out]} {0[or_more]:.6f} {1[exact]:.6f}", "{0[out]} {0[exact]:.6f} {2}"):
        table = "".join(form.format(own, other, own["left"] + 10) + "\n" for own, other in rows)
        assert not verify(table, FOUR).agrees
    assert found("0 100 0.81\n51 50 0.18\n100 0 0.01\n", "2x50@10%") == ["changed 50 1"]


def test_columns_that_are_worked_out_from_the_table_are_only_named():
    table = "".join(
        f"{row['out']} {row['or_more']:.6f} {8760 * row['exact']:.2f} {max(row['out'] - 30, 0)}\n"
        for row in table_of(FOUR)
    )
    assert found(table) == [] and checked(table) == [1, 2]
    assert "sizes of the units are not checked" in str(verify(printed("{n} {exact:.6f}"), FOUR))


def test_a_wrong_level_in_a_short_row_at_either_end():
    table = "0 200 0.950990 - -\n40 160 0.048030 - -\n80 120 0.000970 41.7 0.040458\n"
    table += "120 80 0.000010 83.4 0.000817\n160 40 0.000000 100 0.000005\nTotal 1.000000\n"
    assert found(table, "5x40@1%") == [] and found(f"1{table}", "5x40@1%") == ["changed 0 1"]
    tail = "0 0.950990\n40 0.048030\n80 0.000970\n120 0.000010\n160 nil\n201 nil\n"
    assert found(tail, "5x40@1%") == found(tail.replace(" nil", ""), "5x40@1%") == ["changed 200 1"]


def test_cases_under_headings_and_blanks_in_thousands():
    form = "{out} {exact:.6f} {or_more:.6f}"
    cases = "".join(
        f"Case {case}, FOR 0.0{rate}\n" + printed(form, f"1x20@{rate}%,1x35@{rate}%,1x50@{rate}%")
        for case, rate in ((1, 5), (2, 8))
    )
    assert verify(cases, TABLES / "two-rates.deck").identical == 16
    large = printed("{out:>8,}   {exact:.6f}", "3x660@8%,2x500@6%").replace(",", " ")
    assert verify(large, "3x660@8%,2x500@6%").identical == 12


def test_rows_of_another_shape_and_a_repeated_case_do_not_pass():
    table = printed("{out} {exact:.6f} {or_more:.6f}") + "Energy\n\n\n3 .5\n7 .25\n9 .125\n"
    assert "add --lines 1-12" in str(verify(table, FOUR)) and not verify(table, FOUR).agrees
    twice = printed("{out} {or_more:.6f} {or_more:.6f}", "1x20@5%,1x35@5%,1x50@5%")
    assert not verify(twice, TABLES / "two-rates.deck").agrees


def test_a_column_of_small_whole_numbers_is_not_like_a_probability():
    """L is 1 on every card, which is within its own last digit of any probability."""
    first_page = "".join(TABLE_6_9_CARDS.splitlines(keepends=True)[:20])
    assert verify(first_page, units=TABLE_6_9).agrees
