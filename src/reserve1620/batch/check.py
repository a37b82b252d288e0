"""The listing of `check`: each card under a ruler, with its fields, and then every mistake."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reserve1620.batch.stack import data_cards, read_stack
from reserve1620.errors import InputError, Notify, counted
from reserve1620.machine.cards import Card
from reserve1620.reading.archive import as_archived
from reserve1620.reading.inspection import CardField, Inspection
from reserve1620.text import printable

RULER = "".join(f"....+....{tens}" for tens in range(1, 9))


class _MistakesError(InputError):
    """Carries a whole inspection out of a reading that failed."""

    def __init__(self, inspection: Inspection) -> None:
        super().__init__("", line=min(mistake.line for mistake in inspection.mistakes))
        self.inspection = inspection


def inspect(cards: Sequence[Card], source: str, note: Notify) -> Inspection:
    """Read a file as a run would, but go on past each mistake."""

    def read(found: Sequence[Card], say: Notify) -> Inspection:
        read_stack(found, source, inspection := Inspection(say, thorough=True))
        if inspection.mistakes:
            raise _MistakesError(inspection)
        return inspection

    try:
        return as_archived(data_cards(cards, note), read, note)
    except _MistakesError as error:
        return error.inspection


def listing(cards: Sequence[Card], inspection: Inspection) -> Iterator[str]:
    fields = defaultdict[int, list[CardField]](list)
    for field in inspection.fields:
        fields[field.card.number].append(field)
    for card in cards:
        if card.number in fields:
            yield from (f"card {card.number}", RULER, printable(card.text))
            for _, (start, stop), name, value in fields[card.number]:
                yield f"  {f'{start + 1}-{stop}':>5}  {name} = {value}"
            yield ""
        elif card.text:
            yield from (f"card {card.number}, not read as data", printable(card.text), "")
    for mistake in sorted(inspection.mistakes, key=lambda mistake: mistake.line):
        yield from (str(mistake), "")
    yield counted(len(inspection.mistakes), "mistake") if inspection.mistakes else "no mistakes"
