"""The estimate of the 1966 running time, against the simulator's counter."""

import csv

import pytest
from helpers import DECKS, GOLDEN, TABLE_6_9, THREE_UNITS, THREE_UNITS_CARDS, ibm, study, with_card

from reserve1620 import InputError
from reserve1620.batch.run import running_time
from reserve1620.job1966.clock import RunningTime

MEASURED = list(csv.reader((GOLDEN / "ibm" / "times.csv").read_text("utf-8").splitlines()))[1:]
STUDY = study("OUTAGE", "UNIT G 2 50 .04")


@pytest.mark.parametrize(("name", "seconds"), MEASURED)
def test_the_counter_is_within_six_per_cent_of_the_estimate(name, seconds):
    assert float(seconds) == pytest.approx(running_time(ibm(name)[0]).seconds, rel=0.06)


def test_a_deck_counted_by_hand():
    # Six cards make tables of 4 and 8 rows.
    assert running_time(THREE_UNITS) == pytest.approx((12 * 0.2, 8 * 0.48, 6 * 0.24, 179))
    assert running_time(THREE_UNITS, every_step=True).punching == pytest.approx(12 * 0.48)
    assert running_time(THREE_UNITS * 3).seconds == pytest.approx(3 * 7.68)


@pytest.mark.parametrize(
    ("seconds", "words"),
    [
        (89, "about 89 seconds, after about 3 minutes for"),
        (541, "about 9 minutes, after about 3 for"),
        (20_000, "about 6 hours, after about 3 minutes for"),
        (400_000, "about 5 days, after"),
    ],
)
def test_in_words(seconds, words):
    text = str(RunningTime(0.6 * seconds, 0.3 * seconds, 0.1 * seconds))
    assert words in text and "60% is computing and 30% is punching" in text


def test_each_1966_deck_gets_a_note_and_the_cards_are_the_same(cli):
    stack = THREE_UNITS + STUDY + TABLE_6_9
    ran = cli("run", "--time", "-", stdin=stack)
    assert (ran.status, ran.out) == (0, cli("run", "-", stdin=stack).out)
    first, second = ran.err.splitlines()
    assert "about 8 seconds" in first and "about 9 minutes, after about 3 for compiling" in second


def test_the_time_is_the_machines_whatever_the_arithmetic(cli):
    ran = cli("run", "--time", "--arithmetic", "double", DECKS / "underflow.deck")
    assert "about 59 seconds" in ran.err


def test_a_job_that_never_ends_has_no_time(cli):
    deck = with_card(1, " 3 2 2")
    ran = cli("run", "--time", "--as-punched", "-", stdin=deck)
    assert (ran.status, ran.out) == (2, THREE_UNITS_CARDS) and "Model 1" not in ran.err
    with pytest.raises(InputError, match="runs out of cards"):
        running_time(deck, as_punched=True)


def test_a_study_has_no_time(cli):
    ran = cli("run", "--time", "-", stdin=STUDY)
    assert (ran.status, ran.out) == (2, "") and "--time is for the 1966 deck" in ran.err
    with pytest.raises(InputError, match="not a 1966 deck"):
        running_time(STUDY)
