"""The aligner, against the longest common subsequence worked out by plain recursion."""

from functools import cache

from hypothesis import given
from hypothesis import strategies as st

from reserve1620.comparison.align import APART, Alignment


def aligned(a, b, *, anchored=False):
    alignment = Alignment(len(a), len(b))
    if anchored:
        alignment.anchor(a, b, lambda i, j: True)
    alignment.fill_gaps(lambda i, j: 0 if a[i] == b[j] else APART)
    return alignment.pairs()


@given(st.text("abc", max_size=12), st.text("abc", max_size=12))
def test_a_gap_is_filled_with_as_many_pairs_as_can_be(a, b):
    @cache
    def longest(x, y):
        if not (x and y):
            return 0
        return max(longest(x[1:], y), longest(x, y[1:]), longest(x[1:], y[1:]) + (x[0] == y[0]))

    pairs = aligned(a, b)
    assert len(pairs) == longest(a, b) and pairs == sorted(pairs)
    assert all(a[i] == b[j] for i, j in pairs)


def test_anchors_place_pages_with_what_is_not_unique_on_them():
    assert aligned("xABxCD", "xCDxAB", anchored=True) == list(
        zip([3, 4, 5, 0, 1, 2], range(6), strict=True)
    )


def test_the_work_grows_with_the_length_where_nothing_is_unique():
    def work(length):
        a = [n % 7 for n in range(length)]
        b = [item for n, item in enumerate(a) if n % 5]
        calls = []
        alignment = Alignment(len(a), len(b))
        alignment.fill_gaps(lambda i, j: calls.append(1) or (0 if a[i] == b[j] else 1.5))
        assert sum(a[i] == b[j] for i, j in alignment.pairs()) == len(b)
        return len(calls)

    assert work(12_000) < 2.1 * work(6_000)
