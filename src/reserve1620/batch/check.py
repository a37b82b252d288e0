"""The listing of `check`: each card under a ruler, with its fields, and then every mistake."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reserve1620.errors import counted
from reserve1620.machine.cards import Card
from reserve1620.reading.inspection import Field, Inspection
from reserve1620.text import printable

RULER = "".join(f"....+....{tens}" for tens in range(1, 9))


def listing(cards: Sequence[Card], inspection: Inspection) -> Iterator[str]:
    fields = defaultdict[int, list[Field]](list)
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
