"""The 1620's arithmetic and the 1966 method, written apart from the package and with no numpy.

A number is a pair of plain integers (m, e), worth m x 10^(e - 8).
"""

from fractions import Fraction

ZERO = (0, -99)
LARGEST = 99_999_999


def _cut(whole, places):
    """Drop digits from the end, toward zero."""
    return abs(whole) // 10**places * (1 if whole > 0 else -1)


def _normal(m, e):
    if m == 0:
        return ZERO
    extra = len(str(abs(m))) - 8
    m, e = (_cut(m, extra) if extra > 0 else m * 10**-extra), e + extra
    if e > 99:
        return LARGEST if m > 0 else -LARGEST, 99
    return ZERO if e < -99 else (m, e)


def number(text):
    return _normal(int(Fraction(text) * 10**120), -112)


def value(x):
    return x[0] * Fraction(10) ** (x[1] - 8)


def add(x, y):
    e = max(x[1], y[1])
    return _normal(_cut(x[0], e - x[1]) + _cut(y[0], e - y[1]), e)


def subtract(x, y):
    return add(x, (-y[0], y[1]))


def multiply(x, y):
    return _normal(x[0] * y[0], x[1] + y[1] - 8)


def divide(x, y):
    if y[0] == 0:
        return LARGEST if x[0] >= 0 else -LARGEST, 99
    quotient = abs(x[0]) * 10**12 // abs(y[0])
    return _normal(quotient if (x[0] < 0) == (y[0] < 0) else -quotient, x[1] - y[1] - 4)


def walk(rows, sizes, p, q):
    """The table after each unit, a row at a time. IndexError if a cursor passes the end."""
    rows = [[number(field) for field in row] for row in rows]
    up, down = [(r[0], r[2]) for r in rows], [(r[1], r[3]) for r in rows]
    p, q = number(p), number(q)
    for size in map(number, sizes):
        new, i, j = [], 0, 0
        while multiply(p, up[i][1])[0] != 0:
            chance = add(multiply(p, up[i][1]), multiply(q, down[j][1]))
            sign = subtract(subtract(up[i][0], down[j][0]), size)[0]
            new.append((up[i][0] if sign <= 0 else add(down[j][0], size), chance))
            i, j = i + (sign <= 0), j + (sign >= 0)
        while down[j][1][0] > 0:
            new.append((add(down[j][0], size), multiply(q, down[j][1])))
            j += 1
        yield [(value(level), value(chance)) for level, chance in new]
        up = down = [*new, (ZERO, ZERO)]
