"""Ten times the input should take ten times as long to read."""

from timing import RTS_LOADS, best_of, card, load_cards, report

from reserve1620 import outage_table, shipped, verify
from reserve1620.batch.stack import read_file
from reserve1620.comparison.diff import diff
from reserve1620.errors import ignore


def measure():
    deck, fleet = (
        shipped.deck("table-6-9").read_text("utf-8"),
        card("STUDY", "RISK") + card("UNIT", "A", 1, 9, 0.1),
    )
    unlabelled = (shipped.PUBLISHED / "hand-example.txt").read_text("utf-8").partition("\n")[2]

    def diff_with_itself(text):
        diff(text, text.replace("0.0396", "0.0397"))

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

    units = [2**power for power in range(13)]
    table = outage_table(units, 0.3)
    rows = zip(table.outage[:5_000], table.cumulative, strict=False)
    printed = "".join(f"{level:g} {chance:.7e}\n" for level, chance in rows)
    tabbed = printed.replace(" ", "\t")  # Lines that are just the same would not be scanned.
    assert verify(printed, table).identical == 5_000
    times = best_of(3, lambda: verify(printed, table), lambda: diff(tabbed, printed))
    report("verify / diff, on a table of 5,000 rows", *times, "about 1")
