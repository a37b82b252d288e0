"""Past each limit the refusal comes within a cap on memory and processor time."""

import random
import subprocess
import sys

import pytest
from helpers import deck_text, study

resource = pytest.importorskip("resource", reason="needs POSIX resource limits")
pytestmark = pytest.mark.slow
_random = random.Random(1620)
NO_COMMON_STEP = [f"{_random.uniform(10, 800):.5f}" for _ in range(40)]


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))  # only so that a hang fails


def source(*statements):
    return "".join(f"{line}\n" for line in (*statements, "      END"))


CASES = {
    "file": ("run", lambda: "*" * (64 * 2**20 + 1), "64 MB"),
    "lines": ("run", lambda: "\n" * 5_000_001, "5,000,000 lines"),
    "one long line": ("run", lambda: "1 " * 5_000_000, "three counts"),
    "rows": ("run", lambda: deck_text(NO_COMMON_STEP), "1,000,000 rows"),
    "levels": (
        "run",
        lambda: study(
            "OUTAGE", *(f"UNIT U{n} 1 {size} .1" for n, size in enumerate(NO_COMMON_STEP))
        ),
        "20,000,000 levels",
    ),
    "units": (
        "run",
        lambda: study("OUTAGE", "UNIT A 99999 1 .1", "UNIT B 2 1 .1"),
        "100,000 units",
    ),
    "buses": (
        "run",
        lambda: study(
            "COMPOSITE",
            *(f"LINE L{n} B{n + 1} B{n} 1 8" for n in range(20_000)),
            *(f"BUS B{n}" for n in range(20_001)),
        ),
        "limit of 12",
    ),
    "nesting": (
        "fortran",
        lambda: source("      I=", *["     1("] * 101, "     11", *["     1)"] * 101),
        "limit of 100",
    ),
    "cells": ("fortran", lambda: source("      DIMENSION A(1000,1000),B(1)"), "1,000,000 cells"),
    "cards": (
        "fortran",
        lambda: source("      DO 2 I=1,9999", "    2 PUNCH 1", "    1 FORMAT(99(//))"),
        "1,000,000 cards",
    ),
    "statements": ("fortran", lambda: source("    1 GO TO 1"), "10,000,000 statements"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
@pytest.mark.parametrize(("command", "text", "limit"), CASES.values(), ids=CASES)
def test_the_refusal_names_the_limit(tmp_path, command, text, limit):
    (tmp_path / "input").write_text(text(), "utf-8")
    arguments = [sys.executable, "-m", "reserve1620", command, "input", "-o", "output"]
    ran = subprocess.run(
        arguments, cwd=tmp_path, capture_output=True, encoding="utf-8", preexec_fn=cap
    )
    assert ran.returncode == 2 and limit in ran.stderr and len(ran.stderr) < 1000
    assert not (tmp_path / "output").exists()
