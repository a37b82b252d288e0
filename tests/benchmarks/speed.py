"""Every speed figure in docs/speed.md: `python tests/benchmarks/speed.py [GROUP...]`.

Each is a ratio of two times from this one run. The two are timed in turn, over several
rounds. Each group is a file `time_GROUP.py` in this folder.
"""

import sys
from importlib import import_module
from pathlib import Path

GROUPS = sorted(file.stem.removeprefix("time_") for file in Path(__file__).parent.glob("time_*.py"))

if __name__ == "__main__":
    for group in sys.argv[1:] or GROUPS:
        import_module(f"time_{group}").measure()
