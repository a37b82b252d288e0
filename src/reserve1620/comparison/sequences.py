"""Line two sequences up, in time that grows with their length."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache

_NEAR = 40
_OFFSETS = sorted(
    ((i, j) for i in range(_NEAR) for j in range(_NEAR) if i or j),
    key=lambda offset: (max(offset), abs(offset[0] - offset[1])),
)


def stretches(
    a: Sequence[Hashable], b: Sequence[Hashable], same: Callable[[int, int], bool], run: int
) -> Iterator[tuple[range, range]]:
    """Both sequences in order, as single items that are the same and stretches that are not.

    After a difference they are taken to be in step again at the nearest place where `run` items
    are the same. Past `_NEAR` items, that place is looked up by the keys in `a` and `b`.
    """

    def in_step(i: int, j: int) -> bool:
        count = min(run, len(a) - i, len(b) - j)
        is_sure = count == run or (count >= 0 and len(a) - i == len(b) - j)
        return is_sure and all(same(i + n, j + n) for n in range(count))

    index = cache(lambda side: _places((a, b)[side], run + 2))

    def far(i: int, j: int) -> tuple[int, int]:
        found = []
        for step in range(_NEAR):
            if (there := _next(index(1), a[i + step : i + step + run + 2], j)) is not None:
                found.append((step, there - j))
            if (there := _next(index(0), b[j + step : j + step + run + 2], i)) is not None:
                found.append((there - i, step))
        return min((offset for offset in found if any(offset)), key=sum, default=(_NEAR, _NEAR))

    i = j = 0
    while i < len(a) and j < len(b):
        if same(i, j):
            down, across = 1, 1
        else:
            near = (offset for offset in _OFFSETS if in_step(i + offset[0], j + offset[1]))
            down, across = next(near, None) or far(i, j)
        yield range(i, min(i + down, len(a))), range(j, min(j + across, len(b)))
        i, j = i + down, j + across
    if i < len(a) or j < len(b):
        yield range(i, len(a)), range(j, len(b))


def _places(keys: Sequence[Hashable], length: int) -> dict[Hashable, list[int]]:
    places = defaultdict[Hashable, list[int]](list)
    for place in range(len(keys) - length + 1):
        places[tuple(keys[place : place + length])].append(place)
    return places


def _next(places: dict[Hashable, list[int]], keys: Sequence[Hashable], start: int) -> int | None:
    found = places.get(tuple(keys), [])
    later = bisect_left(found, start)
    return found[later] if later < len(found) else None
