"""Put the disputes of a first comparison to the pictures of the pages."""

from collections.abc import Iterator

from reserve1620.comparison.differences import Matching
from reserve1620.comparison.source import Side
from reserve1620.errors import Notify
from reserve1620.reading.scanner import Numeral


def with_second_reading(a: Side, b: Side, first: Matching, note: Notify) -> tuple[Side, Side]:
    """Both sides of a comparison, with each scan's text as its second reading gives it."""
    values = [(x, y, first.precision.agree(x, y)) for _, x, y in first.pairs]
    real = [item for item in first.differences if not all(f.agrees for f in item.fields)]
    return (
        _read_again(a, values, {item.a_line for item in real}, note),
        _read_again(b, [(y, x, agree) for x, y, agree in values], {i.b_line for i in real}, note),
    )


def _read_again(
    side: Side, values: list[tuple[Numeral, Numeral, bool]], lines: set[int | None], note: Notify
) -> Side:
    if not (side.scan and side.scan.has_pictures):
        return side
    from reserve1620.comparison.scans.second_reading import Claim, read_again  # It needs Pillow.

    def claims() -> Iterator[Claim]:
        # A label that differs is no value, so the line as a whole is put in doubt.
        yield from (Claim(line, 0, 0, "", is_disputed=True) for line in lines if line)
        for own, other, agrees in values:
            # The page may spell a value otherwise than the other side does.
            expected = (own.reading or own.text) if agrees else other.text
            if own.text:
                yield Claim(own.line, own.start, own.end, expected, not (agrees and own.is_intact))

    scan = read_again(side.scan, claims(), lambda remark: note(f"{side.name}: {remark}"))
    return side._replace(text=scan.text, scan=scan)
