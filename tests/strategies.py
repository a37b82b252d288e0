"""Random parts of 1966 decks, as the text of their fields."""

from hypothesis import strategies as st


def _decimal(whole, fraction, places):
    """Built from integers, which Hypothesis draws much faster than it draws from a pattern."""
    return f"{whole}.{fraction % 10**places:0{places}d}"


_AWKWARD = [
    "0.",
    "33.333333",
    "66.666667",
    ".33333333",
    "99.666667",
    "100.",
    "9.9999999",
    ".00000001",
]
SIZES = (
    st.integers(1, 12).map("{}.".format)
    | st.sampled_from(_AWKWARD)
    | st.builds(_decimal, st.integers(0, 999), st.integers(0, 99_999), st.integers(1, 5))
)
_CHANCES = st.sampled_from([".5", ".02", ".000000001", ".12345678", ".999"])
CASES = st.sampled_from(
    [
        (".98", ".02"),
        (".87654322", ".12345678"),
        ("1.", "0."),
        ("0.", "1."),
        (".99999999", ".00000001"),
    ]
)
_CLOSING = ("0.",) * 4


@st.composite
def sound_rows(draw):
    levels = sorted(draw(st.lists(SIZES.filter(float), max_size=3, unique_by=float)), key=float)
    chances = sorted((draw(_CHANCES) for _ in levels), key=float, reverse=True)
    rows = zip(["0.", *levels], ["1.", *chances], strict=True)
    return [*((level, level, chance, chance) for level, chance in rows), _CLOSING]


@st.composite
def mispunched_rows(draw):
    """Unequal copies, rows out of order, negative values, or no closing row."""
    rows = [list(row) for row in draw(sound_rows())]
    for _ in range(draw(st.integers(1, 3))):
        field = draw(SIZES | _CHANCES | st.sampled_from(["-5.", "-.5"]))
        draw(st.sampled_from(rows))[draw(st.integers(0, 3))] = field
    return rows
