"""Whole runs of the 1966 job, against the import of numpy."""

import sys
import tempfile
from pathlib import Path

from timing import COMMAND, process, random_fleet, report, typical

from reserve1620 import shipped


def measure():
    import_numpy = process(sys.executable, "-c", "import numpy")
    table, legacy = shipped.deck("table-6-9"), shipped.ROOT / "legacy" / "unit_addition.f"
    with tempfile.TemporaryDirectory() as folder:
        large, sizes = Path(folder, "large.deck"), ",".join(map(str, random_fleet(99)[0]))
        process(*COMMAND, "keypunch", "--sizes", sizes, "--rates", ".1", "-o", large)()
        for what, arguments, target in (
            ("run Table 6-9", ["run", table], 1.5),
            ("run 99 units", ["run", large], 10),
            ("interpret Table 6-9", ["fortran", legacy, table], 5),
            ("recover Table 6-9", ["recover", shipped.PUBLISHED / "table-6-9.txt"], 30),
        ):
            times = typical(21, process(*COMMAND, *arguments), import_numpy)
            report(f"{what} / import numpy", *times, f"at most {target}")
