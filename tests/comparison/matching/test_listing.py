import json
from pathlib import Path

import pytest
from helpers import IBM_FORTRAN, TABLE_6_9_CARDS

import reserve1620

OURS = (
    "ROOTS OF X1\n  1   1.0000   .31415926E+01\n  2  -1.4142  12.3456E-01\nTOTAL=  1234   .0500\n"
)


@pytest.fixture
def listing(cli):
    def run(b, *options, a=OURS):
        Path("a").write_text(a, "utf-8")
        ran = cli("diff", "a", "-", "--listing", "--format", "json", *options, stdin=b)
        found = json.loads(ran.out)
        assert ran.status == bool(found["differences"])
        return [(d["kind"], d["a_line"], d["b_line"], d["b_text"]) for d in found["differences"]]

    return run


@pytest.mark.parametrize(
    "book",
    [
        "Roots\n1 1 3.1415926 2 -1.4142 1.23456 sum: 1234, 0.05",
        "R00TS OF Xl\n l l.OOOO -31415926£+01\n 2 -1.4142 12.3456E -01\nT0TAL= 12 34 . 0500",
        "X1\n1 1,0000 .3141 5926E 01\n2-1.4142 12.3456D-01 1,234 .O5OO",
    ],
)
def test_words_spacing_and_lookalikes_do_not_count(listing, book):
    assert listing(book) == []


def test_each_difference_has_its_lines(cli, listing):
    assert listing("\n" + OURS.replace("-1.4142", "1.4142")) == [("changed", 3, 4, "1.4142")]
    assert listing(OURS.replace("1234", "")) == [("missing", 4, None, None)]
    assert listing(OURS + "7\n") == [("extra", None, 5, "7")]
    assert listing(OURS.replace("X1", "X2")) == [("changed", 1, 1, "2")]
    assert listing(OURS.replace(".0500", ".O5OO"), "--strict") == [("changed", 4, 4, ".O5OO")]
    assert (
        "line 4 of A, 4 of B  A  1234\n"
        in cli("diff", "a", "-", "--listing", stdin=OURS.replace("34 ", "35 ")).out
    )


def test_a_minus_may_stand_apart_from_its_number(listing):
    assert listing(OURS.replace(" -1.4142", "- 1.4142")) == []
    assert listing(OURS.replace("  1.0000", "- 1.0000")) == [("changed", 2, 2, "-1.0000")]


@pytest.mark.parametrize("divider", ';,:|("')
def test_a_minus_may_stand_apart_after_a_divider(listing, divider):
    assert listing(f"X{divider}- 7.25", a="X 7.25") == [("changed", 1, 1, "-7.25")]


def test_every_digit_counts(listing):
    assert len(listing("4417250013 .12345678902", a="4417250031 .12345678901")) == 2


def test_a_minus_may_follow_its_number(listing):
    assert listing("37.25-  8120-", a="-37.25 -8120") == []
    assert len(listing("37.25-  8120-", a="37.25 8120")) == 2


@pytest.mark.parametrize("point", ["«", "» ", "+ ", "~ ", "- ", "-", ", ", "© "])
def test_the_other_listing_shows_what_stands_for_a_point(listing, point):
    ours = "1 .31830989 .57721566"
    assert listing(f"1 {point}31830989 .57721566", a=ours) == []
    assert listing(f"1 {point}31830988 .57721566", a=ours) == [
        ("changed", 1, 1, f"{point}31830988")
    ]


def test_numbers_are_not_joined_to_hide_one(listing):
    assert listing("1.5 0", a="1.5") == [("extra", None, 1, "0")]
    assert listing("1 -5", a="1 .5") == [("changed", 1, 1, "-5")]


def test_a_page_that_stands_elsewhere_is_a_difference_and_the_hint_works(cli):
    cards = TABLE_6_9_CARDS.splitlines(keepends=True)[:90]
    Path("a").write_text("".join(cards), "utf-8")
    Path("b").write_text("".join(cards[60:] + cards[:60]), "utf-8")
    ran = cli("diff", "a", "b", "--listing")
    assert ran.status == 1
    assert "lines 1-30 of B  extra in B: 150 numbers" in ran.out
    assert "lines 61-90 of A  missing from B: 150 numbers" in ran.out
    hint = ran.err.partition("add ")[2].split()
    assert cli("diff", "a", "b", "--listing", *hint).status == 0


def test_two_lines_that_are_swapped_are_a_difference(listing):
    cards = TABLE_6_9_CARDS.splitlines(keepends=True)[:90]
    assert listing("".join([*cards[:40], cards[41], cards[40], *cards[42:]]), a="".join(cards))


@pytest.mark.parametrize("line", ["{}8120", "5 {}8120", "X ={}8120", "SUM{}12.50"])
@pytest.mark.parametrize("copies", [1, 5])
def test_a_minus_counts_wherever_it_stands(listing, line, copies):
    minus = "-" if line.startswith("SUM") else "- "
    plus, joined, apart = (f"{line.format(sign)}\n" * copies for sign in (" ", " -", minus))
    assert listing(apart, a=joined) == []
    assert len(listing(apart, a=f"-1\n{plus}")) == copies + 1
    if copies == 1 or not line.startswith("5"):
        assert len(listing(apart, a=plus)) == copies


def test_dashes_divide_the_columns_only_beside_a_listing_with_no_minus(cli, listing):
    book = "1 - 0.5\n2 - 0.6\n3 - 0.7\n"
    assert listing(book, a=book.replace("- ", "")) == []
    assert "not taken for a minus" in cli("diff", "a", "-", "--listing", stdin=book).err
    assert listing(book, a=book.replace("- 0.6", "0.6")) == [("changed", 2, 2, "-0.6")]


def test_a_blank_may_follow_a_point_but_does_not_group_digits(listing):
    assert listing("X . 25", a="X .25") == []
    assert listing("1.500 001\n2.500 002", a="1.5 1 2.5 2") == []


def test_digits_and_as_printed(listing):
    book = "X1 1 1.0 3.142 2 -1.41 1.2346 1234 .05"
    assert len(listing(book)) == 3
    assert listing(book, "--as-printed") == listing(book, "--digits", 3) == []


@pytest.mark.parametrize("lost", [1, 100])
def test_lost_lines_upset_no_others(listing, lost):
    cards = TABLE_6_9_CARDS.splitlines(keepends=True)
    found = listing("".join(cards[:9] + cards[9 + lost :]), a=TABLE_6_9_CARDS)
    assert [kind for kind, *_ in found] == ["missing"] * 5 * lost


@pytest.mark.parametrize("name", ["formats", "binomial", "control", "library"])
def test_a_change_to_any_digit_of_a_listing_is_found(listing, name):
    cards = (IBM_FORTRAN / f"{name}.cards").read_text("utf-8")
    places = [
        n
        for n, c in enumerate(cards)
        if c in "123456789" and cards[n - 3 : n + 1].count("E-9") == 0
    ]
    for place in places[:: len(places) // 25 + 1]:
        changed = cards[:place] + str(int(cards[place]) % 9 + 1) + cards[place + 1 :]
        assert [found[1] for found in listing(changed, a=cards)] == [
            cards.count("\n", 0, place) + 1
        ]


@pytest.mark.parametrize("spelling", ["34.3%", "34.3 % of peak", "34.3   % of peak"])
def test_a_per_cent_sign_is_a_word(listing, spelling):
    assert listing(f"reserve {spelling}\n", a="reserve (%)\n34.3\n") == []
    assert listing(f"reserve {spelling}\n", a="reserve (%)\n34.4\n") == [("changed", 2, 1, "34.3")]


@pytest.mark.parametrize(
    ("short", "agrees"), [("-0.123", True), ("0.123", False), ("0.000", False)]
)
def test_a_value_that_is_cut_keeps_its_sign(short, agrees):
    found = reserve1620.diff(
        "X -0.12345678\nY 0.25000001\n", f"X {short}\nY 0.250\n", listing=True, as_printed=True
    )
    assert found.agrees == agrees
