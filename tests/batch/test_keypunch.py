import pytest
from helpers import (
    DATA,
    IBM_DECKS,
    ROOT,
    TABLE_6_9,
    THREE_UNITS,
    THREE_UNITS_CARDS,
    deck_text,
    fields,
    ibm,
    with_card,
)

TYPED = DATA / "typed-decks"
MENDED = ["refuse-free-form", "refuse-letter-o", "refuse-no-point"]


@pytest.mark.parametrize(
    "deck",
    [*TYPED.glob("same-*"), *(TYPED / f"{name}.deck" for name in MENDED)],
    ids=lambda d: d.stem,
)
def test_sample_decks_come_out_exact(cli, deck):
    assert cli("keypunch", deck)[:2] == (0, THREE_UNITS)


@pytest.mark.parametrize(
    "text",
    [
        "3,2,1\n0,0,1,1\n10,10,.02,.02\n0,0,0,0\n12,15\n.98,.02\n",
        "3;2;1;\n0;0;1;1\n10;10;0,02;0,02\n0;0;0;0\n12;15;;\n0,98;0,02;;\n",
        "3\t2\t1\n0\t0\t1\t1\n10\t10\t0,02\t0,02\n0\t0\t0\t0\n12\t15\n0,98\t0,02\n",
        "Three units\n\n3 2 1\n0 0 1 1\n10 10 2e-2 2e-2\n\n12\n15\n.98 .02  first case\n",
        '"3","2","1"\n"0","0","1","1"\n"10","10",".02",".02"\n0,0,0,0\n12,15\n.98,.02\n',
    ],
)
def test_separators_and_decimal_commas(cli, text):
    assert cli("keypunch", "-", stdin=text * 2)[:2] == (0, THREE_UNITS * 2)


def test_sizes_on_one_line_are_dealt_seven_to_a_card(cli):
    lines = [" ".join(line.split()) for line in TABLE_6_9.splitlines()]
    loose = "\n".join(["3 10 4", *lines[1:4], f"{lines[4]} {lines[5]}", *lines[6:]])
    assert cli("keypunch", "-", stdin=loose).out == TABLE_6_9


@pytest.mark.parametrize("deck", IBM_DECKS, ids=lambda deck: deck.stem)
def test_an_exact_deck_keeps_its_values(cli, deck):
    punched = cli("keypunch", deck).out
    assert cli("run", "--as-punched", "-", stdin=punched).out == deck.with_suffix(
        ".cards"
    ).read_text("utf-8")


def test_a_deck_from_nothing(cli):
    sizes = "10,10,30,30,30,12,12,20,20,35,15"
    assert cli("keypunch", "--sizes", sizes, "--rates", ".02,.03,.04,.05")[:2] == (
        0,
        ibm("empty-start")[0],
    )


@pytest.mark.parametrize(
    ("size", "report", "field"),
    [
        ("33.3333333333", "cannot hold 33.3333333333", "33.333333"),
        ("1.23456789", "reads 1.2345678", "1.23456789"),
        ("1e12", "only with an exponent", "1.E+12"),
    ],
)
def test_a_value_that_does_not_fit_is_reported(cli, size, report, field):
    for arguments in (["--sizes", size, "--rates", ".02"], ["-"]):
        made = cli("keypunch", *arguments, stdin=f"2 1 1\n0 0 1 1\n0 0 0 0\n{size}\n.98 .02\n")
        assert made.out == deck_text([field])
        assert report in made.err


@pytest.mark.parametrize(
    ("arguments", "stdin", "cause"),
    [
        (["--sizes", "10"], "", "--sizes and --rates"),
        (["--sizes", "10,x", "--rates", ".02"], "", '"x" is not a number'),
        (["--sizes", "10", "--rates", "2"], "", "per cent"),
        (["--sizes", ",".join("1" * 100), "--rates", ".1"], "", "99"),
        (["-"], "", "empty"),
        (["-"], with_card(6, fields(".98", ".20")), "card 6"),
        (["-"], with_card(5, "12 1x5"), "cannot be read as numbers"),
        (["-"], with_card(5, fields("1,200", "15.")), "thousands"),
        (["-"], "3 3 1\n0 0 1 1\n10 10 .02 .02\n0 0 0 0\n12 15\n.98 .02\n", "2 sizes"),
    ],
)
def test_what_keypunch_refuses(cli, arguments, stdin, cause):
    made = cli("keypunch", *arguments, stdin=stdin)
    assert (made.status, made.out) == (2, "")
    assert cause in made.err


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ((ROOT / "legacy" / "unit_addition.f").read_text("utf-8"), "reserve1620 fortran - DECK"),
        (THREE_UNITS_CARDS, "reserve1620 diff - OTHER"),
    ],
    ids=["source", "printout"],
)
def test_another_kind_of_file_is_pointed_to_its_command(cli, text, command):
    punched = cli("keypunch", "-", stdin=text)
    assert punched.status == 2 and command in punched.err


def test_a_loosely_typed_deck_may_start_with_a_title_that_is_like_a_heading(cli):
    typed = "Three units, Roorkee\n3,2,1\n0,0,1,1\n10,10,.02,.02\n0,0,0,0\n12,15\n.98,.02\n"
    assert cli("run", "-", stdin=cli("keypunch", "-", stdin=typed).out).out == THREE_UNITS_CARDS
