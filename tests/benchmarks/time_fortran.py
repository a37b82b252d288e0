"""The FORTRAN interpreter."""

import subprocess
import tempfile
from pathlib import Path

from timing import COMMAND, process, report, typical

from reserve1620 import shipped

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


def measure():
    """Against release 1.0, which is taken from git."""
    archived = subprocess.run(
        ["git", "archive", "9390bc5", "src"], cwd=shipped.ROOT, capture_output=True
    )
    if archived.returncode:
        print("release 1.0 is not in this clone, so the matrix product is not timed")
        return
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "x"], input=archived.stdout, cwd=folder, check=True)
        Path(folder, "product.f").write_text(MATRIX_PRODUCT)
        command = [*COMMAND, "fortran", Path(folder, "product.f")]
        now, then = process(*command), process(*command, cwd=Path(folder, "src"))
        assert now().stdout == then().stdout
        report(
            "a 30 by 30 matrix product / the same in release 1.0",
            *typical(9, now, then),
            "at most 1",
        )
