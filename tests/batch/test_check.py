from helpers import DATA, THREE_UNITS, fields, with_card


def test_a_sound_deck(cli, golden):
    checked = cli("check", "-", stdin="A title\n" + THREE_UNITS)
    assert checked.status == 0
    golden("check-hand-example.txt", checked.out)


def test_every_mistake_is_listed(cli):
    deck = with_card(3, fields("1O.", "10.", ".02", ".03"))
    deck = with_card(6, fields("98.", "2."), with_card(5, "12        15", deck))
    checked = cli("check", "-", stdin=deck)
    places = [
        line.split(": ")[1] for line in checked.out.splitlines() if line.startswith("standard")
    ]
    assert places == [
        "card 3, columns 1-10 (level)",
        "card 3, columns 31-40 (probability again)",
        "card 5, columns 1-10 (unit size 1)",
        "card 5, columns 11-20 (unit size 2)",
        "card 6, columns 1-10 (PO, in service)",
    ]
    assert checked.status == 2 and "unit size 1 = 1200000000" in checked.out


def test_each_sample_mistake_is_one_mistake(cli):
    for name in ("card-missing", "letter-o", "no-closing-row", "rates-do-not-add-up"):
        assert cli("check", DATA / "typed-decks" / f"refuse-{name}.deck").out.endswith(
            "\n1 mistake\n"
        )
