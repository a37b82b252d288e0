"""The card code of the IBM 026 keypunch, with FORTRAN characters."""

ROWS = (12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)
"""The rows of a card, from the top."""

HOLES: dict[str, tuple[int, ...]] = {
    **{str(digit): (digit,) for digit in range(10)},
    **{letter: (12, digit) for digit, letter in enumerate("ABCDEFGHI", 1)},
    **{letter: (11, digit) for digit, letter in enumerate("JKLMNOPQR", 1)},
    **{letter: (0, digit) for digit, letter in enumerate("/STUVWXYZ", 1)},
    "+": (12,),
    "-": (11,),
    "=": (3, 8),
    "@": (4, 8),
    ".": (12, 3, 8),
    "$": (11, 3, 8),
    ",": (0, 3, 8),
    ")": (12, 4, 8),
    "*": (11, 4, 8),
    "(": (0, 4, 8),
}
"""The rows that are punched for each character."""
