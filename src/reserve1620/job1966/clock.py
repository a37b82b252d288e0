"""Estimate how long a deck would have run on a 1620 Model 1. docs/machine.md has the method."""

from collections.abc import Iterable
from typing import NamedTuple

from reserve1620.errors import counted
from reserve1620.job1966.arithmetics import Machine
from reserve1620.job1966.deck import Counts, Deck
from reserve1620.job1966.job import tables
from reserve1620.job1966.walk import cards_wanted
from reserve1620.progress import tracked

SECONDS_A_ROW = 0.2  # Fitted to a simulator's count of instruction times, on 20 decks.
SECONDS_A_CARD_PUNCHED = 60 / 125  # The punch did 125 cards a minute,
SECONDS_A_CARD_READ = 60 / 250  # and the reader did 250.
SECONDS_TO_COMPILE = 179.0  # The same count, for compiling and loading legacy/unit_addition.f.

_UNITS = (("day", 86_400), ("hour", 3_600), ("minute", 60))
_FEWEST_OF_A_UNIT = 2
"""A time is told in a unit only if it is this many of them, since "1 minute" is too coarse."""


class RunningTime(NamedTuple):
    """An estimate of a job's time on a 1620 Model 1, in seconds. `str` gives it in words."""

    computing: float
    punching: float
    reading: float
    compiling: float = SECONDS_TO_COMPILE

    @property
    def seconds(self) -> float:
        """The time of the run itself, which came after the compiling."""
        return self.computing + self.punching + self.reading

    def __str__(self) -> str:
        run, compiling = _in_words(self.seconds), _in_words(self.compiling)
        if run.endswith(" minutes"):
            compiling = compiling.removesuffix(" minutes")
        return (
            f"on a 1620 Model 1 this job would have run for about {run}, after about {compiling} "
            f"for compiling; of the run, an estimated {self.computing / self.seconds:.0%} is "
            f"computing and {self.punching / self.seconds:.0%} is punching"
        )


def estimate(decks: Iterable[Deck], every_step: bool = False) -> RunningTime:
    """The time of some decks, from the rows that the machine makes and the cards it handles."""
    rows = punched = read = 0
    for deck in decks:
        if deck.stop:
            raise deck.stop
        counts = Counts(len(deck.rows), len(deck.sizes), len(deck.cases))
        read += 1 + len(list(cards_wanted(counts)))
        numbers = Machine(deck)
        for case in tracked(range(1, counts.cases + 1), "case"):
            # A table's closing row is not counted.
            lengths = [len(table.levels) - 1 for table in tables(deck, case, numbers)]
            rows += sum(lengths)
            punched += sum(lengths) if every_step else lengths[-1]
    return RunningTime(
        rows * SECONDS_A_ROW, punched * SECONDS_A_CARD_PUNCHED, read * SECONDS_A_CARD_READ
    )


def _in_words(seconds: float) -> str:
    for unit, length in _UNITS:
        if seconds >= _FEWEST_OF_A_UNIT * length:
            return counted(round(seconds / length), unit)
    return counted(round(seconds), "second")
