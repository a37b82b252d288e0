"""The library at the lengths for which golden/ibm has no cards."""

import math
from decimal import Decimal, localcontext

import pytest
from helpers import GOLDEN, source

from reserve1620.fortran.run import run_fortran


def values(digits, x, *expressions):
    lines = [line for each in expressions for line in (f"Y={each}", "PUNCH 1,Y")]
    text = f"*FANDK{digits:02d}04\n" + source(f"X={x}", *lines, "1 FORMAT(E36.28)")
    return [Decimal(card) for card in run_fortran(text).cards.split()]


@pytest.mark.parametrize("digits", range(2, 29))
def test_the_library_is_near_the_true_value_at_every_length(digits):
    calls = [f"{name}F(X)" for name in ("SQRT", "EXP", "LOG", "SIN", "COS", "ATAN")]
    functions = (math.sqrt, math.exp, math.log, math.sin, math.cos, math.atan)
    two_last_places = max(2 * 10.0 ** (1 - digits), 1e-15)  # or what a double can show
    for x in (0.35, 2.1):
        true = [function(x) for function in functions] + [x**-3]
        ours = list(map(float, values(digits, x, *calls, "X**(-3)")))
        assert ours == pytest.approx(true, rel=two_last_places, abs=two_last_places / 10)


@pytest.mark.parametrize(
    ("digits", "function", "small", "larger"),
    [
        (9, "SINF", ".0000999999999", ".000100000001"),
        (9, "ATANF", ".00000999999999", ".0000100000001"),
        (12, "SINF", "9.99999999999E-7", "1.00000000001E-6"),
        (12, "ATANF", "9.99999999999E-7", "1.00000000001E-6"),
    ],
)
def test_only_a_small_argument_is_its_own_sine_or_arctangent(digits, function, small, larger):
    assert values(digits, small, f"{function}(X)") == [Decimal(small)]
    assert values(digits, larger, f"{function}(X)") != [Decimal(larger)]


def test_an_angle_is_too_large_once_it_has_more_whole_digits_than_the_mantissa():
    assert values(12, "1.E12", "SINF(X)", "COSF(X)") == [0, 0]
    assert 0 not in values(12, "1.E11", "SINF(X)", "COSF(X)")


def test_the_callers_decimal_context_changes_nothing():
    programme = GOLDEN / "ibm" / "corners" / "library28.f"
    with localcontext(prec=3):
        ran = run_fortran(programme, programme.with_suffix(".deck"))
    assert ran.cards == programme.with_suffix(".cards").read_text("utf-8")
