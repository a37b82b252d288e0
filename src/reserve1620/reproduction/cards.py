"""Reproduce a printout of the 1966 job, digit for digit."""

from collections import Counter
from textwrap import wrap
from typing import Any

from reserve1620 import shipped
from reserve1620.batch.run import run_deck
from reserve1620.comparison.diff import diff
from reserve1620.comparison.differences import Difference
from reserve1620.comparison.reports.text_report import difference_lines
from reserve1620.reproduction.outcome import Reproduction
from reserve1620.results import card_number

_ROWS_SHOWN = 8


def reproduce(name: str, published: dict[str, Any]) -> Reproduction:
    """Run a shipped deck, and set its cards beside the published print."""
    records = run_deck(shipped.deck(name).read_text("utf-8"))
    printout = (shipped.PUBLISHED / published["printout"]).read_text("utf-8")
    errata = published.get("errata") and (shipped.PUBLISHED / published["errata"]).read_text(
        "utf-8"
    )
    comparison = diff(records, printout, errata=errata)
    printed = [pair.b for pair in comparison.matching.pairs if pair.a.text]

    lines = [*wrap(f"{name}: {published['source']}", 80), ""]
    lines.append(f"{'':10}{'punched here':<35}{'printed':<26}".rstrip())
    lines.append(f" L  K   M {'CO':16}{'CP':19}{'CO':16}CP")
    for record, level, chance in zip(
        records[:_ROWS_SHOWN], printed[::2], printed[1::2], strict=False
    ):
        is_same = (level.number, chance.number) == (record.CO, record.CP)
        lines.append(
            f"{record.L:2d} {record.K:2d} {record.M:3d} {card_number(record.CO).strip():16}"
            f"{card_number(record.CP).strip():16}{'=' if is_same else '*'}  "
            f"{level.text:16}{chance.text}"
        )
    if len(records) > _ROWS_SHOWN:
        lines.append(f"{'...':>9}")
    lines += ["", comparison.summary]
    slips = Counter(map(_kind_of_slip, comparison.known))
    lines += [f"{count:5d}  {kind}" for kind, count in slips.most_common()]
    if slips:
        lines.append(f"The slips are listed in golden/published/{published['errata']}.")
    lines += difference_lines(comparison.differences)
    return Reproduction("\n".join(lines) + "\n", comparison.summary, comparison.agrees)


def _kind_of_slip(slip: Difference) -> str:
    field = slip.fields[0]
    if field.field != "CP":
        return f"a wrong {field.field}"
    if field.unreadable:
        return "an unreadable digit of CP"
    return "a CP that breaks the table's order" if field.b_breaks_order else "other slips in CP"
