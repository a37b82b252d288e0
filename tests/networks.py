"""Random networks of lines, and a search of them that is written apart from the package."""

import math
from itertools import combinations

from hypothesis import strategies as st

from reserve1620.reliability.network import Line


@st.composite
def networks(draw, most_lines):
    """Connected networks on the buses 0, 1, 2, ..."""
    buses = draw(st.integers(2, min(most_lines, 4) + 1))
    ends = [(draw(st.integers(0, bus - 1)), bus) for bus in range(1, buses)]
    more = st.sampled_from(list(combinations(range(buses), 2)))
    ends += draw(st.lists(more, max_size=most_lines - len(ends)))
    values = st.integers(1, 30), st.integers(1, 100), st.sampled_from([10, 25, 60, math.inf])
    return [Line(str(n), (str(a), str(b)), *map(draw, values)) for n, (a, b) in enumerate(ends)]


def reached(starts, lines):
    found = set(starts)
    for line in lines * len(lines):
        found |= set(line.ends) if found & set(line.ends) else set()
    return found


def subsets(items):
    return [set(some) for size in range(len(items) + 1) for some in combinations(items, size)]
