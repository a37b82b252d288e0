"""Reproduce a printout of the 1966 job, digit for digit."""

from collections import Counter
from textwrap import wrap
from typing import Any

from reserve1620 import shipped
from reserve1620.batch.run import run_deck
from reserve1620.comparison import errata, report
from reserve1620.comparison.compare import Difference, compare
from reserve1620.comparison.read import Printout
from reserve1620.errors import ignore
from reserve1620.reproduction.outcome import Reproduction
from reserve1620.results import card_number

_ROWS_SHOWN = 8


def reproduce(name: str, published: dict[str, Any]) -> Reproduction:
    def text(key: str) -> str:
        return (shipped.PUBLISHED / str(published[key])).read_text("utf-8")

    records = run_deck(shipped.deck(name).read_text("utf-8"))
    ours = Printout.computed(records)
    printed = Printout(text("printout"), "printed", ignore)
    comparison = compare(ours, printed, ignore)
    if "errata" in published:
        comparison = errata.expect(comparison, errata.read_errata(text("errata"), "errata"))

    lines = [*wrap(f"{name}: {published['source']}", 80), ""]
    lines.append(f"{'':10}{'punched here':<35}{'printed':<26}".rstrip())
    lines.append(f" L  K   M {'CO':16}{'CP':19}{'CO':16}CP")
    for record, entry in zip(records[:_ROWS_SHOWN], printed.records, strict=False):
        is_same = (entry.level.key, entry.probability.key) == (record.CO, record.CP)
        lines.append(
            f"{record.L:2d} {record.K:2d} {record.M:3d} {card_number(record.CO).strip():16}"
            f"{card_number(record.CP).strip():16}{'=' if is_same else '*'}  "
            f"{entry.level.text:16}{entry.probability.text}"
        )
    if len(records) > _ROWS_SHOWN:
        lines.append(f"{'...':>9}")
    lines += ["", report.summary(comparison)]
    slips = Counter(map(_kind_of_slip, comparison.known))
    lines += [f"{count:5d}  {kind}" for kind, count in slips.most_common()]
    if slips:
        lines.append(f"The slips are listed in golden/published/{published['errata']}.")
    lines += report.difference_lines(comparison.differences)
    agrees = not comparison.differences
    return Reproduction("\n".join(lines) + "\n", report.summary(comparison), agrees)


def _kind_of_slip(slip: Difference) -> str:
    field = slip.fields[0]
    if field.name != "CP":
        return f"a wrong {field.name}"
    if field.unreadable:
        return "an unreadable digit of CP"
    return "a CP that breaks the table's order" if field.b_breaks_order else "other slips in CP"
