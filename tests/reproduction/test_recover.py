"""From a printout alone, back to its deck."""

import random
import re
from pathlib import Path

import pytest
from comparison.scans.drawn import Wear, draw, lines_read_as, saved
from helpers import ERRATA, SCAN, TABLE_6_9_CARDS, THREE_UNITS, THREE_UNITS_CARDS, deck_text, ibm

from reserve1620 import diff, recover, run_deck


def random_deck(seed):
    """6 to 12 units, with or without a starting unit, in one to four cases."""
    chance = random.Random(seed)
    pool = chance.choice([range(5, 61), range(10, 101, 5), [10, 12, 12.5, 15, 20, 30, 35, 50]])
    sizes = [f"{chance.choice(pool):.1f}" for _ in range(chance.randint(6, 12))]
    first, *rates = (n / 1000 for n in chance.sample([*range(10, 101, 10), 15, 25, 48, 125], 5))
    first = chance.choice([first, rates[0]])
    cases = [(f"{1 - rate:.3f}", f"{rate:.3f}") for rate in rates[: chance.randint(1, 4)]]
    if chance.random() < 0.3:
        return deck_text(sizes, cases)
    rows = [("0.", "0.", "1.", "1."), (sizes[0], sizes[0], first, first), ("0.",) * 4]
    return deck_text(sizes[1:], cases, rows)


def with_slips(cards, seed):
    """One row in twenty has a wrong digit, in its CP or sometimes its CO."""
    chance, lines = random.Random(seed), cards.splitlines()
    for row in chance.sample(range(len(lines)), len(lines) // 20):
        line = lines[row]
        place = line.index(".", line.index(chance.choice(["CP"] * 4 + ["CO"]))) + chance.randint(
            1, 8
        )
        digit = chance.choice([d for d in "123456789" if d != line[place]])
        lines[row] = line[:place] + digit + line[place + 1 :]
    return "\n".join(lines) + "\n"


def test_the_scan_of_table_6_9_gives_a_deck_that_punches_ibms_cards(cli):
    ran = cli("recover", SCAN, "--errata", "slips.csv")
    assert ran.status == 0 and "437 of 468 records" in ran.err and "31 rows" in ran.err
    assert cli("run", "-", stdin=ran.out).out == TABLE_6_9_CARDS
    assert cli("diff", "-", SCAN, "--errata", "slips.csv", stdin=TABLE_6_9_CARDS).status == 0
    ours, listed = (
        re.findall(r"(?m)^\d,10,\d+,\w+", f.read_text("utf-8")) for f in (Path("slips.csv"), ERRATA)
    )
    assert sorted(ours) == sorted(listed)


@pytest.mark.slow
def test_random_fleets_with_slips(cli):
    found = 0
    for seed in range(20):
        cards = cli("run", "-", stdin=random_deck(seed)).out
        deck = cli("recover", "-", stdin=with_slips(cards, seed)).out
        found += cli("run", "-", stdin=deck).out == cards
    assert found >= 19


@pytest.mark.parametrize(
    "options",
    [
        ["--format", "table"],
        ["--format", "csv"],
        pytest.param(["--every-step"], marks=pytest.mark.slow),
    ],
)
def test_other_forms_of_a_printout(cli, options):
    printout = cli("run", "-", *options, stdin=random_deck(3)).out
    assert cli("run", "-", *options, stdin=cli("recover", "-", stdin=printout).out).out == printout


def test_two_bare_columns_and_a_small_table(cli):
    bare = re.sub(r"L=.*CO=|CP=", "", THREE_UNITS_CARDS)
    cards = cli("run", "-", stdin=cli("recover", "-", stdin=bare).out).out
    assert re.sub(r"L=.*CO=|CP=", "", cards) == bare


@pytest.mark.parametrize("rows", [[1], [116], [1, 115], [2], [3], [2, 3]])
def test_slips_in_the_rows_that_give_the_rates(cli, rows):
    case = [
        card.replace("L= 4", "L= 1") for card in TABLE_6_9_CARDS.splitlines(keepends=True)[351:]
    ]
    spoilt = [card[:-12] + "777" + card[-9:] if n in rows else card for n, card in enumerate(case)]
    assert cli("run", "-", stdin=cli("recover", "-", stdin="".join(spoilt)).out).out == "".join(
        case
    )


def test_a_case_that_is_not_printed_gets_a_warning(cli):
    ran = cli("recover", "-", stdin=re.sub(r"L= 2.*\n", "", ibm("empty-start")[1]))
    assert "351 of 351" in ran.err and "warning: case 2" in ran.err


def test_a_table_that_no_deck_explains_gets_no_deck(cli):
    chances = [1, *(0.9**n / 3 + n % 3 / 1e4 for n in range(1, 30))]
    chances[12] *= 2
    rows = "".join(f"{7 * n + n % 2} {chance:.8f}\n" for n, chance in enumerate(chances))
    ran = cli("recover", "-", "-o", "deck", "--errata", "slips", stdin=rows)
    assert ran.status == 1 and not list(Path().iterdir())
    assert re.findall("out of order, (.*?):", ran.err) == ["L=1 M=12 to M=13"]


def test_a_table_from_another_arithmetic_gets_no_deck(cli):
    cards = cli("run", "-", "--arithmetic", "double", stdin=ibm("table-6-9")[0]).out
    ran = cli("recover", "-", stdin="".join(cards.splitlines(keepends=True)[:117]))
    assert (ran.status, ran.out) == (1, "") and "another machine" in ran.err
    assert "12, 12, 15, 20, 20, 30, 30" in ran.err


def test_a_file_with_no_records_is_refused(cli):
    assert cli("recover", "-", stdin="Table 6-9\n").status == 2


def test_a_table_past_the_limit_is_not_searched(cli, monkeypatch):
    monkeypatch.setattr("reserve1620.limits.RECOVERED_ROWS", 1000)
    ran = cli("recover", SCAN)
    assert ran.status == 1 and "limit" in ran.err and "L=1 M=43 to M=44" in ran.err


def test_a_table_with_no_labels_and_an_illegible_first_row(cli):
    rows = re.sub(r"L=.*CO=|CP=", "", TABLE_6_9_CARDS).splitlines(keepends=True)
    rows[351] = "  .??000000E-99       .?0000000E+01\n"
    assert (
        cli("run", "-", stdin=cli("recover", "-", stdin="".join(rows)).out).out == TABLE_6_9_CARDS
    )


def test_a_case_from_another_deck_gets_a_warning(cli):
    other = cli("run", "-", stdin=deck_text(["1.", "2."])).out.replace("L= 1", "L= 2")
    ours = run_deck(deck_text(["10.", "12.", "15.", "20."])).text()
    ran = cli("recover", "-", stdin=ours + other)
    assert "16 of 20" in ran.err and "another deck" in ran.err


@pytest.mark.parametrize("form", ["cards", "csv"])
def test_other_tables_of_a_report_are_left_out(cli, form):
    table = "".join(cli("run", "-", "--format", form, stdin=THREE_UNITS).out.splitlines(True)[-8:])
    if form == "csv":
        table = re.sub(r"(?m)^1,2,\d,", "", table)
    report = f"Loads\n60 0.25\n70 0.10\nOutages\n{table}Costs\n10 1.75\n20 3.10\n"
    for options in ([], ["--lines", "5-12"]):
        ran = cli("recover", "-", *options, stdin=report)
        assert "8 of 8 records" in ran.err and ("lines 5-12" in ran.err) != bool(options)


def test_alone_the_columns_are_those_that_rise_and_fall():
    records = run_deck(THREE_UNITS)
    below = [*(record.CP for record in records[1:]), 0]
    rows = "".join(
        f"{r.M - 1} {r.CO:f} {37 - r.CO:f} {r.CP - less:f} {r.CP:f}\n"
        for r, less in zip(records, below, strict=True)
    )
    for columns in (None, [2, 5]):
        deck = recover(rows, columns=columns).deck
        assert [record[3:] for record in run_deck(deck)] == [record[3:] for record in records]


@pytest.mark.slow
def test_a_failure_names_the_rows_that_are_missing():
    records = run_deck(ibm("table-6-9")[0])[:117]
    assert "the first rows are missing" in str(recover(records[111:]))
    assert "the last rows are missing" in str(recover(records[:6]))


def test_a_cause_that_was_not_checked_is_not_given_as_the_cause(cli):
    ran = cli("recover", SCAN.with_name("table-2-4.txt"))  # Its units have two rates.
    assert ran.status == 1 and "round" not in ran.err and "reserve1620 verify" in ran.err
    assert "the cause is not known. Not checked: units with several outage rates" in ran.err


def test_cards_of_two_starting_units_are_not_called_rounded():
    rows = [(0, 1), (10, ".069"), (20, ".05"), (30, ".001"), (0, 0)]
    start = [(f"{x}.", f"{x}.", f"{float(p)}", f"{float(p)}") for x, p in rows]
    found = recover(run_deck(deck_text(["12.", "15.", "35."], [(".97", ".03")], start)))
    assert found.deck is None and "more than one unit" in str(found) and "round" not in str(found)


def test_errata_hold_no_formula_and_replace_no_file(cli):
    Path("slips").write_text("mine", "utf-8")
    Path("print").write_text(THREE_UNITS_CARDS.replace(".79200000E-03", "@SUM(1)"), "utf-8")
    assert cli("recover", "print", "--errata", "slips").status == 0
    assert ",'@SUM(1)," in Path("slips").read_text("utf-8")
    assert Path("slips.bak").read_text("utf-8") == "mine"
    assert cli("diff", "-", "print", "--errata", "slips", stdin=THREE_UNITS_CARDS).status == 0


def changed(text, row, by):
    """The text with a number added to the digits of one row's CP. Rows count from 1."""
    lines = text.splitlines(keepends=True)
    *_, digits = re.finditer(r"(?<=\.)\d+", line := lines[row - 1])
    wrong = f"{int(digits[0]) + by:0{len(digits[0])}}"
    lines[row - 1] = line[: digits.start()] + wrong + line[digits.end() :]
    return "".join(lines)


@pytest.mark.parametrize(
    ("form", "arithmetic", "rounding"),
    [
        (".6e", "1620", "7 significant digits"),
        (".5e", "double", "6 significant digits"),
        (".10f", "1620", "10 places"),  # Most rows have eight digits, but not the last ones.
    ],
)
def test_rounding_is_no_slip(form, arithmetic, rounding):
    sizes = ["2.5", "7.25", "12.5", "10.", "31."]
    records = run_deck(deck_text(sizes, [(".873", ".127")]), arithmetic=arithmetic)
    table = "".join(f"{record.CO:f} {record.CP:{form}}\n" for record in records)
    found = recover(changed(table, 9, 4000))
    assert found.deck and not found.is_order_found and f"rounded to {rounding}" in str(found)
    assert [slip.M for slip in found.slips] == [9]


def test_a_lost_last_digit_on_a_card_is_no_rounding():
    deck, slips, remarks = recover(THREE_UNITS_CARDS.replace(".58808000E-01", ".588E-01"))
    assert deck and len(slips) == 1 and "round" not in str(remarks)


FOURTEEN_UNITS = deck_text(
    [f"{size}." for size in (45, 10, 85, 30, 65, 20, 95, 15, 55, 40, 75, 25, 60, 35)],
    [(".97", ".03")],
)


def test_the_order_of_a_large_fleet_is_found_with_little_work(monkeypatch):
    monkeypatch.setattr("reserve1620.reproduction.recovery.order._ROWS_IN_ALL", 5_000_000)
    records = run_deck(FOURTEEN_UNITS)
    found = recover(records)
    assert found.is_order_found and run_deck(found.deck) == records


@pytest.mark.parametrize("slips", [{}, {7: 300, 40: -5000, 90: 20_000}])
def test_an_order_that_is_not_found_is_not_blamed_on_the_printer(cli, monkeypatch, slips):
    monkeypatch.setattr("reserve1620.reproduction.recovery.order._ROWS_IN_ALL", 10_000)
    cards = run_deck(FOURTEEN_UNITS).text()
    for row, by in slips.items():
        cards = changed(cards, row, by)
    ran = cli("recover", "-", "--errata", "slips", stdin=cards)
    assert ran.status == 1 and "the order of the units was not found" in ran.err
    assert diff(run_deck(ran.out), run_deck(FOURTEEN_UNITS), digits=5).agrees
    # So few records are identical that the deck is kept only for the sake of its near misses.
    same, printed = map(int, re.search(r"(\d+) of (\d+) records", ran.err).groups())
    assert 2 * same < printed
    listed = re.findall(r"(?m)^1,14,(\d+),", Path("slips").read_text("utf-8"))
    assert list(map(int, listed)) == list(slips)


def test_a_few_slips_in_the_last_digit_are_still_slips():
    cards = changed(changed(run_deck(random_deck(3)).text(), 11, 1), 23, -2)
    found = recover(cards)
    assert found.is_order_found and [slip.M for slip in found.slips] == [11, 23]


@pytest.mark.slow
@pytest.mark.parametrize("slip", [0, 3000])
def test_a_picture_has_the_slips_that_diff_finds(monkeypatch, slip):
    cards, wear = run_deck(deck_text(["10.", "12.", "15.", "20."])).text(), Wear(size=24)
    page = changed(cards, 9, slip)
    lines = lines_read_as(changed(changed(page, 5, 200), 12, 50_000), page, wear)
    monkeypatch.setattr("reserve1620.comparison.scans.tesseract.read", lambda _: [lines])
    picture, ours, of_diff = saved([draw(page, wear)], "PPM"), [], []
    found = recover(picture, note=ours.append)
    assert [item.M for item in found.slips] == ([9] if slip else [])
    assert diff(cards, picture, errata=found.errata, note=of_diff.append).agrees
    assert [note.removeprefix("printout") for note in ours] == [n[1:] for n in of_diff]


@pytest.mark.parametrize("rows", [8, 3], ids=["a deck", "no deck"])
def test_a_note_on_the_reading_comes_once(cli, rows):
    cards = THREE_UNITS_CARDS.splitlines(keepends=True)[-rows:]
    ran = cli("recover", "-", stdin="".join(cards) + "Table 7\n")
    assert ran.err.count("skipped: Table 7") == 1 and bool(ran.out) == (rows == 8)
