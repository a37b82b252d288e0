"""Decks as archives keep them. All but two of the files hold the hand example."""

import pytest
from helpers import DATA, ROOT, THREE_UNITS, THREE_UNITS_CARDS, study, with_card

ARCHIVE, LEGACY = DATA / "archive-decks", ROOT / "legacy" / "unit_addition.f"
READABLE = [
    "xeq.card",
    "fixed80.deck",
    "ebcdic-fixed80.deck",
    "rm-after-each.card",
    "nines-tail.deck",
]


def records(text, encoding="ascii"):
    return "".join(line.ljust(80) for line in text.splitlines()).encode(encoding)


@pytest.mark.parametrize("name", READABLE)
def test_every_command_reads_them(cli, name):
    file = ARCHIVE / name
    assert cli("run", file).out == cli("fortran", LEGACY, file).out == THREE_UNITS_CARDS
    assert (cli("check", file).status, cli("keypunch", file).out) == (0, THREE_UNITS)


@pytest.mark.parametrize("name", ["chm.crd", "jones.h80", "simh-raw.deck"])
def test_an_image_of_the_holes_is_named(cli, name):
    for command in ("run", "check", "keypunch", "fortran"):
        ran = cli(command, ARCHIVE / name)
        assert ran.status == 2 and "card image" in ran.err


def test_source_and_studies_too(cli):
    text, deck = LEGACY.read_text("utf-8"), ARCHIVE / "xeq.card"
    commercial = text.translate(str.maketrans("=()+", "#%<&"))
    for source in (records(text), records(commercial, "cp037"), text.encode("cp500")):
        assert cli("fortran", "-", deck, stdin=source).out == THREE_UNITS_CARDS
    outages = study("OUTAGE", "UNIT A 2 50 .1")
    for saved in (records(outages, "cp037"), outages.replace("\n", "‡\n")):
        assert cli("run", "-", stdin=saved).out == cli("run", "-", stdin=outages).out != ""


def test_characters_are_translated_only_where_nothing_else_reads(cli):
    ran = cli("fortran", ARCHIVE / "commercial.f")
    assert ran.out == "        3.\n" and "commercial" in ran.err
    assert cli("fortran", "-", stdin="      PUNCH 1\n    1 FORMAT(4H5% #)\n      END\n") == (
        0,
        "5% #\n",
        "",
    )
    assert "A&B #1" in cli("keypunch", "-", stdin="name|MW|FOR %|\nA&B #1|5|2|\n").out


def test_unread_cards_and_a_dropped_deck(cli):
    ran = cli("fortran", LEGACY, ARCHIVE / "two-decks.deck")
    assert ran.out == THREE_UNITS_CARDS and "6 cards unread" in ran.err
    for command in (["run"], ["check"], ["keypunch"], ["fortran", LEGACY]):
        assert "card 7 (RES00060) follows card 6" in cli(*command, ARCHIVE / "dropped.deck").err
    numbered = "".join(f"{card:72}{n + 1:8d}\n" for n, card in enumerate(THREE_UNITS.splitlines()))
    assert cli("run", "-", stdin=numbered * 2).err == ""


def test_of_two_readings_that_fail_the_one_that_got_further_is_reported(cli):
    marked = "".join(f"{card}‡\n" for card in with_card(6, "       .98       .20").splitlines())
    assert "card 6, columns 11-20 (P1, out)" in cli("run", "-", stdin=marked).err
    # Here the translation spoils an earlier card, and the fault of the file as it stands is shown.
    deck = study("OUTAGE", "UNIT A& 1 50 .1", "UNIT A+ 1 50 .1", "UNIT B 1 fifty .1")
    assert '"fifty" is not a number' in cli("run", "-", stdin=deck).err
