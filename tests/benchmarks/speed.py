"""Every speed figure in docs/speed.md: `python tests/benchmarks/speed.py [GROUP...]`.

Each is a ratio of two times from this one run. The two are timed in turn, over several
rounds. The groups are: start, table, studies, reading, spreadsheets, fortran.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from gen_adequacy import Generator, SingleNodeSystem

from reserve1620 import outage_table, run_studies, shipped
from reserve1620.batch.stack import read_file
from reserve1620.comparison.compare import compare
from reserve1620.comparison.read import Printout
from reserve1620.errors import ignore

COMMAND = [sys.executable, "-m", "reserve1620"]
RTS_DECK = shipped.deck("rts-79").read_text().split("STUDY")[1].splitlines()
RTS = [card.split()[1:] for card in RTS_DECK if card.startswith("UNIT")]
RTS_LOADS = np.array(
    [word for card in RTS_DECK if card[:5] == "LOADS" for word in card.split()[1:]], float
)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_of(rounds, *works):
    return np.min([[seconds(work) for work in works] for _ in range(rounds)], axis=0)


def typical(rounds, first, second):
    """The round with the median ratio, which a busy machine moves least."""
    pairs = sorted(
        ((seconds(first), seconds(second)) for _ in range(rounds)), key=lambda t: t[0] / t[1]
    )
    return pairs[rounds // 2]


def report(what, ours, other, target=""):
    print(f"{what:62}{ours:9.4f} s /{other:9.4f} s ={ours / other:8.2f}  {target}", flush=True)


def process(*arguments, cwd=None):
    # An installed package has its bytecode, so a checkout is allowed to keep its own.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    return lambda: subprocess.run(
        arguments, check=True, capture_output=True, cwd=cwd, env=environment
    )


def random_fleet(count):
    random = np.random.default_rng(count)
    return random.integers(10, 801, count).tolist(), random.uniform(0.01, 0.12, count).tolist()


def start():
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


def against_peer(sizes, rates, rounds):
    """The peer's time and ours, after checking that the two tables agree."""
    found = {}

    def peer():
        units = [Generator(size, 1 - rate, 1000) for size, rate in zip(sizes, rates, strict=True)]
        found["peer"] = SingleNodeSystem(units, np.ones(1)).generation_rv.probability_array[::-1]

    def ours():
        found["ours"] = outage_table(sizes, rates)

    times = best_of(rounds, peer, ours)[0], best_of(max(rounds, 5), ours)[0]
    is_large = found["ours"].exact > 1e-280
    levels = found["ours"].outage[is_large].astype(int)
    np.testing.assert_allclose(found["ours"].exact[is_large], found["peer"][levels], rtol=1e-9)
    return times


def table():
    units = [(int(mw), float(rate)) for _, count, mw, rate, *_ in RTS for _ in range(int(count))]
    sizes, rates = map(list, zip(*units, strict=True))
    report("gen-adequacy / ours, the RTS", *against_peer(sizes, rates, 100), "at least 3")
    peer, ours = against_peer(*random_fleet(1000), 1)
    report("gen-adequacy / ours, 1,000 units", peer, ours, "at least 120")
    largest = random_fleet(10_000)
    report(
        "ours, 10,000 units / gen-adequacy, 1,000",
        seconds(lambda: outage_table(*largest)),
        peer,
        "below 1",
    )
    script = (
        "import numpy, reserve1620; r = numpy.random.default_rng(10_000);"
        "reserve1620.outage_table(r.integers(10, 801, 10_000), r.uniform(.01, .12, 10_000));"
        "print(*(line for line in open('/proc/self/status') if 'VmHWM' in line))"
    )
    if sys.platform == "linux":
        kilobytes = int(process(sys.executable, "-c", script)().stdout.split()[1])
        print(f"{'peak memory, 10,000 units':62}{kilobytes // 1024:9} MB  below 500")
    small, large = outage_table(sizes, rates), outage_table(*random_fleet(1000))
    loads = np.random.default_rng(0).uniform(0.5, 1, 876_000)
    times = best_of(
        3, lambda: large.risk(loads * large.capacity), lambda: small.risk(loads * small.capacity)
    )
    report(f"876,000 loads: {len(large.outage):,} levels / {len(small.outage):,} levels", *times)


def card(*fields):
    return "".join(f"{field:<10}" for field in fields) + "\n"


def load_cards(loads):
    return "".join(
        card("LOADS", *(f"{x:.8g}" for x in loads[i : i + 7])) for i in range(0, len(loads), 7)
    )


def studies():
    for copies in (1, 10):
        units = "".join(
            card("UNIT", f"{name}-{copy}", *rest) for copy in range(copies) for name, *rest in RTS
        )
        hourly, line = (
            load_cards(RTS_LOADS * copies),
            card("LOAD-LINE", 2850 * copies, 965 * copies),
        )

        def tie(load, units=units, copies=copies):
            return card("TIE", 500 * copies, 0.01) + "".join(
                card("AREA", a) + units + load for a in "AB"
            )

        spinning = card("DELAY", 4) + card("FORECAST", 1, 49, 6) + card("TARGET", 1e-4)
        for kind, cards, load in (
            ("FREQUENCY", units + card("LOAD", 2850 * copies), line),
            ("SHORTCUT", units, line),
            ("TIE", tie(line), line),
            ("DEFICIT", units + line, line),
            ("FIRM", units, line),
            ("SPINNING", units + spinning, line),
            ("DEFICIT", units + hourly, hourly),
            ("TIE", tie(hourly), hourly),
        ):
            decks = card("STUDY", kind) + cards, card("STUDY", "RISK") + units + load
            is_by_the_hour = kind == "TIE" and load is hourly
            times = best_of(
                2 if is_by_the_hour else 7, *(lambda d=d: run_studies(d) for d in decks)
            )
            what = f"{kind} / RISK, {copies} x RTS, {'hourly' if load is hourly else 'load line'}"
            report(what, *times, "" if is_by_the_hour else "at most 10")


def reading():
    deck, fleet = (
        shipped.deck("table-6-9").read_text(),
        card("STUDY", "RISK") + card("UNIT", "A", 1, 9, 0.1),
    )
    unlabelled = (shipped.PUBLISHED / "hand-example.txt").read_text().partition("\n")[2]

    def diff_with_itself(text):
        slipped = text.replace("0.0396", "0.0397")
        compare(Printout(text, "", ignore), Printout(slipped, "", ignore), ignore)

    for what, head, part, read in (
        ("1966 decks", "", deck * 100, lambda text: read_file(text, "", ignore, as_punched=False)),
        (
            "load cards",
            fleet,
            load_cards(RTS_LOADS),
            lambda text: read_file(text, "", ignore, as_punched=False),
        ),
        ("copies of one table, to diff", "", unlabelled * 400, diff_with_itself),
    ):
        times = best_of(3, *(lambda text=head + part * n, read=read: read(text) for n in (10, 1)))
        report(f"reading ten times the {what} / reading them once", *times, "about 10")


def spreadsheets():
    hours = np.arange("2021-01-01T00", "2031-01-01T00", dtype="datetime64[h]").astype(
        "datetime64[m]"
    )
    loads = np.random.default_rng(0).uniform(1000, 3000, len(hours))
    with tempfile.TemporaryDirectory() as folder:
        fleet, series = Path(folder, "fleet.csv"), Path(folder, "loads.csv")
        fleet.write_text("name,count,MW,FOR\nA,40,100,.05\n")
        rows = (f"{hour},{load:.1f}\n" for hour, load in zip(hours, loads, strict=True))
        series.write_text("time,load\n" + "".join(rows).replace("T", " "))
        script = "import pandas, sys; pandas.read_csv(sys.argv[1], parse_dates=['time'])"
        ours, peer = (
            process(*COMMAND, "keypunch", fleet, "--load", series),
            process(sys.executable, "-c", script, series),
        )
        report(
            "keypunch / pandas.read_csv, ten years of hourly loads",
            *typical(7, ours, peer),
            "at most 2",
        )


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


def fortran():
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


if __name__ == "__main__":
    groups = {
        group.__name__: group for group in (start, table, studies, reading, spreadsheets, fortran)
    }
    for name in sys.argv[1:] or groups:
        groups[name]()
