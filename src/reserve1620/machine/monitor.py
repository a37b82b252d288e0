"""Monitor cards, which start with two record marks and divide a stack into jobs."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from reserve1620.machine.cards import Card

_MONITOR_CARD = re.compile(
    r"(?i)(\|\||ZZ|‡‡|≠≠|\+\+|##) ?(JOB|FORX|FOR|XEQS|XEQ|DUP|SPSX|SPS|TYPE|PAUS)(?![A-Z]{2})"
)
_SURE_MARKS = ("||", "‡‡", "≠≠")
_COLD_START = re.compile(r"[0-9]{30}")


class MonitorJob(NamedTuple):
    """A monitor card, and the cards under it."""

    card: Card | None
    verb: str
    """Such as FORX. Empty in a file with no monitor cards, and END after a closing card."""
    cards: list[Card]

    @property
    def name(self) -> str:
        """The programme that XEQ runs."""
        return self.card.text[6:12].strip().upper() if self.card else ""


def monitor_jobs(cards: Sequence[Card]) -> list[MonitorJob]:
    """The stack by its monitor cards. The cold-start card, JOB, TYPE and PAUS ask nothing of us."""
    found = [_MONITOR_CARD.match(card.text) for card in cards]
    # ZZZZ may be data, so it closes a job only in a file whose monitor cards start with ZZ.
    marks = {
        *_SURE_MARKS,
        *(
            match[1].upper()
            for match in found
            if match and match[2].upper() in ("JOB", "FORX", "XEQ")
        ),
    }
    jobs = [MonitorJob(None, "", [])]
    for card, match, following in zip(cards, found, [*found[1:], None], strict=False):
        text = card.text.upper()
        if match and match[1].upper() in marks:
            if (verb := match[2].upper()) not in ("TYPE", "PAUS"):
                jobs.append(MonitorJob(card, verb, []))
        elif text[:2] in marks and text[2:4] == text[:2] and not text[4:5].isalnum():
            jobs.append(MonitorJob(card, "END", []))
        elif not (
            _COLD_START.match(text)
            and (text.startswith("3400032007") or (following and not jobs[-1].cards))
        ):
            jobs[-1].cards.append(card)
    if any(job.verb not in ("", "END") for job in jobs):
        jobs[0] = jobs[0]._replace(verb="END")  # What comes before the first is in no job.
    return jobs


def without_monitor_cards(cards: Sequence[Card]) -> tuple[list[Card], list[Card]]:
    """The data of a stack's first job, and that of the jobs after it."""
    jobs = [
        job.cards
        for job in monitor_jobs(cards)
        if job.cards and (job.verb != "END" or any(card.text for card in job.cards))
    ]
    return (jobs[0], [card for later in jobs[1:] for card in later]) if jobs else ([], [])
