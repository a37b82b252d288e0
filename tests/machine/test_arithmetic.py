from decimal import Decimal, localcontext
from fractions import Fraction
from random import Random

import integer_model as model
import pytest
from helpers import IBM_FORTRAN

from reserve1620.machine.columns import ColumnProcessor, to_decimals, to_words
from reserve1620.machine.fields import read_e, write_e
from reserve1620.machine.number import Processor, fixed

OPERATIONS = ("add", "subtract", "multiply", "divide")


def ibm_sums():
    operands = (IBM_FORTRAN / "arithmetic.deck").read_text("utf-8").splitlines()[1:]
    results = (IBM_FORTRAN / "arithmetic.cards").read_text("utf-8").splitlines()
    xs, ys = ([read_e(card[start : start + 15], 8) for card in operands] for start in (0, 15))
    return (
        xs,
        ys,
        {n: [card[16 * i : 16 * i + 16] for card in results] for i, n in enumerate(OPERATIONS)},
    )


def test_single_numbers_give_all_2400_of_ibms_results():
    xs, ys, expected = ibm_sums()
    ours = {
        n: [write_e(v, 16, 8) for v in map(getattr(Processor(), n), xs, ys)] for n in OPERATIONS
    }
    assert ours == expected
    assert sum(map(len, ours.values())) == 2400


@pytest.mark.parametrize("name", OPERATIONS[:3])
def test_columns_give_ibms_results(name):
    xs, ys, expected = ibm_sums()
    words = getattr(ColumnProcessor(), name)(to_words(xs), to_words(ys))
    assert words.dtype.kind == "i"
    assert [write_e(value, 16, 8) for value in to_decimals(words)] == expected[name]


def random_number(random):
    """A mantissa and an exponent, often at the edges of their ranges."""
    if random.random() < 0.1:
        return model.ZERO
    edge = random.choice([10**7, 10**7 + 1, 10**8 - 1])
    mantissa = random.choice([random.randrange(10**7, 10**8), edge])
    exponents = [random.randint(-3, 9), random.randint(-99, 99), random.choice([-99, -50, 50, 99])]
    return mantissa * random.choice([1, -1]), random.choice(exponents)


def decimal(x):
    return Decimal(f"{x[0]}E{x[1] - 8}")


@pytest.mark.parametrize(("columns", "rows"), [(300, 2), (1, 3000)])
def test_arithmetic_agrees_with_the_integer_model(columns, rows):
    """Short columns too, because the arithmetic skips the steps that no row of a column needs."""
    random = Random(rows)
    for _ in range(columns):
        check_pairs([(random_number(random), random_number(random)) for _ in range(rows)])


def check_pairs(pairs):
    xs, ys = ([decimal(x) for x in side] for side in zip(*pairs, strict=True))
    for name in OPERATIONS:
        expected = [model.value(getattr(model, name)(x, y)) for x, y in pairs]
        single, columns = Processor(), ColumnProcessor()
        assert [Fraction(v) for v in map(getattr(single, name), xs, ys)] == expected
        if name != "divide":
            words = getattr(columns, name)(to_words(xs), to_words(ys))
            assert [Fraction(v) for v in to_decimals(words)] == expected
            assert columns.summary() == single.summary()


def test_the_callers_decimal_context_changes_nothing():
    with localcontext(prec=3):
        assert Processor().subtract(Decimal(1), Decimal(".99999999")) == Decimal("1e-7")
        assert write_e(Processor().divide(Decimal(2), Decimal(3)), 15, 8) == "  .66666666E+00"


def test_zero_over_zero_overflows_and_is_counted():
    processor = Processor()
    assert processor.divide(Decimal(0), Decimal(0)) == Decimal(".99999999E99")
    assert processor.summary().startswith("1 overflow ")


def test_fixed_point_keeps_four_digits_and_the_sign():
    assert [fixed(9999 + 2), fixed(-9999 - 2), fixed(10_000)] == [1, -1, 0]
