"""The clocks and the sample fleets that the benchmarks share."""

import os
import subprocess
import sys
import time

import numpy as np

from reserve1620 import shipped

COMMAND = [sys.executable, "-m", "reserve1620"]
RTS_DECK = shipped.deck("rts-79").read_text("utf-8").split("STUDY")[1].splitlines()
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


def card(*fields):
    return "".join(f"{field:<10}" for field in fields) + "\n"


def load_cards(loads):
    return "".join(
        card("LOADS", *(f"{x:.8g}" for x in loads[i : i + 7])) for i in range(0, len(loads), 7)
    )
