"""The FORTRAN interpreter."""

from decimal import ROUND_DOWN, Decimal, localcontext

from timing import report, typical

from reserve1620.fortran.run import run_fortran

MATRIX_PRODUCT = """\
      DIMENSION A(30,30),B(30,30),C(30,30)
      DO 1 I=1,30
      DO 1 J=1,30
      A(I,J)=I+J
    1 B(I,J)=I-J
      DO 2 I=1,30
      DO 2 J=1,30
      C(I,J)=0.
      DO 2 K=1,30
    2 C(I,J)=C(I,J)+A(I,K)*B(K,J)/7.
      PUNCH 3,C(1,1),C(30,30)
    3 FORMAT(2E16.8)
      END
"""


def in_fortran():
    return [Decimal(field) for field in run_fortran(MATRIX_PRODUCT).cards.split()]


def in_python():
    """The same loops in plain Python, on the standard library's decimals cut to eight digits."""
    indices, seven = range(1, 31), Decimal(7)
    a = {(i, j): Decimal(i + j) for i in indices for j in indices}
    b = {(i, j): Decimal(i - j) for i in indices for j in indices}
    c = {}
    with localcontext(prec=8, rounding=ROUND_DOWN):
        for i in indices:
            for j in indices:
                c[i, j] = Decimal(0)
                for k in indices:
                    c[i, j] = c[i, j] + a[i, k] * b[k, j] / seven
    return [c[1, 1], c[30, 30]]


def measure():
    # The 1620 has no guard digit, so its last digits may differ from those of `decimal`.
    for ours, other in zip(in_fortran(), in_python(), strict=True):
        assert abs(ours / other - 1) < 1e-5
    report(
        "a 30 by 30 matrix product / the same loops in Python's decimal",
        *typical(9, in_fortran, in_python),
        "at most 12",
    )
