"""The outage table, against gen-adequacy."""

import sys

import numpy as np
from gen_adequacy import Generator, SingleNodeSystem
from timing import RTS, best_of, process, random_fleet, report, seconds

from reserve1620 import outage_table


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


def measure():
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
        "print(*(line for line in open('/proc/self/status', encoding='utf-8')"
        " if 'VmHWM' in line))"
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
