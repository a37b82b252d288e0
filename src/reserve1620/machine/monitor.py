"""Monitor cards, which start with two record marks and divide a stack into jobs."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from reserve1620.machine.cards import Card

_MONITOR_CARD = re.compile(
    r"""
    (?P<marks> \|\| | ZZ | ‡‡ | ≠≠ | \+\+ | \#\# )    # two record marks, as people type them
    [ ]?
    (?P<verb> JOB | FORX | FOR | XEQS | XEQ | DUP | SPSX | SPS | TYPE | PAUS )
    (?![A-Z]{2})                                      # ZZFORX5 is one, and ZZFORMULA is not
    """,
    re.VERBOSE | re.IGNORECASE,
)
_SURE_MARKS = ("||", "‡‡", "≠≠")
"""No keypunch has these characters, so they can only stand for record marks."""
_COLD_START = re.compile(r"[0-9]{30}")
_MONITOR_LOADER = "3400032007"
"""How the usual cold-start card begins."""


class MonitorJob(NamedTuple):
    """A monitor card, and the cards under it."""

    card: Card | None
    verb: str
    """Such as FORX. It is empty in a file with no monitor cards, and END after a closing card."""
    cards: list[Card]

    @property
    def name(self) -> str:
        """The programme that XEQ runs."""
        return self.card.text[6:12].strip().upper() if self.card else ""


def monitor_jobs(cards: Sequence[Card]) -> list[MonitorJob]:
    """Divide a stack at its monitor cards. A cold-start card, TYPE and PAUS are left out."""
    matches = [_MONITOR_CARD.match(card.text) for card in cards]
    # ZZZZ may be data, so it closes a job only in a file whose monitor cards start with ZZ.
    marks = set(_SURE_MARKS)
    for found in filter(None, matches):
        if found["verb"].upper() in ("JOB", "FORX", "XEQ"):
            marks.add(found["marks"].upper())
    jobs = [MonitorJob(None, "", [])]
    for card, match, next_match in zip(cards, matches, [*matches[1:], None], strict=False):
        if match and match["marks"].upper() in marks:
            if (verb := match["verb"].upper()) not in ("TYPE", "PAUS"):
                jobs.append(MonitorJob(card, verb, []))
        elif _is_closing(card, marks):
            jobs.append(MonitorJob(card, "END", []))
        elif not _is_cold_start(card, stands_alone=bool(next_match) and not jobs[-1].cards):
            jobs[-1].cards.append(card)
    if any(job.verb not in ("", "END") for job in jobs):
        jobs[0] = jobs[0]._replace(verb="END")  # What comes before the first is in no job.
    return jobs


def _is_closing(card: Card, marks: set[str]) -> bool:
    """Whether the card starts with four record marks."""
    text = card.text.upper()
    return text[:2] in marks and text[2:4] == text[:2] and not text[4:5].isalnum()


def _is_cold_start(card: Card, *, stands_alone: bool) -> bool:
    """A card of digits is data, unless it is the usual loader or alone before a monitor card."""
    if not _COLD_START.match(card.text):
        return False
    return stands_alone or card.text.startswith(_MONITOR_LOADER)
