"""Results as text, in each output format. Text is made as results arrive, a table at a time."""

from collections.abc import Iterable, Iterator

from reserve1620.machine.number import plain
from reserve1620.results import PunchedTable, StudyResult, card_number

Result = PunchedTable | StudyResult
_TABLE_HEADING = f"{'Capacity Outage':>40}{'Cumulative Probability':>26}\n"


def write(results: Iterable[Result], output_format: str | None) -> Iterator[str]:
    """Pieces of the output. With no format, a 1966 deck gives cards and a study gives tables."""
    previous = None
    for result in results:
        is_first_of_kind = type(result) is not type(previous)
        if output_format == "json":
            for item in _json_items(result):
                yield ",\n" if previous else "[\n"
                yield from item
                previous = result
            continue
        if previous and (is_first_of_kind or isinstance(result, StudyResult)):
            yield "\n"
        if isinstance(result, StudyResult):
            from reserve1620.output import study_formats

            yield from study_formats.WRITERS[output_format or "table"](result)
        elif output_format == "csv":
            if is_first_of_kind:
                yield "L,K,M,CO,CP\n"
            yield "".join(
                f"{r.L},{r.K},{r.M},{plain(r.CO)},{plain(r.CP)}\n" for r in result.records()
            )
        elif output_format == "table":
            if is_first_of_kind:
                yield _TABLE_HEADING
            yield "\n" + _as_printed(result)
        else:
            yield "".join(f"{record}\n" for record in result.records())
        previous = result
    if output_format == "json":
        yield "\n]\n" if previous else "[]\n"


def _as_printed(table: PunchedTable) -> str:
    """Like Table 6-9, which gives L and K on the first row of each case."""
    lines = []
    for record in table.records():
        label = f"L={table.case:2d}  K={table.unit:2d}" if record.M == 1 else ""
        values = f"{card_number(record.CO):>20}{card_number(record.CP):>22}"
        lines.append(f"{label:12}  M={record.M:3d}{values}\n")
    return "".join(lines)


def _json_items(result: Result) -> Iterable[Iterable[str]]:
    """The items of the list, each in pieces."""
    if isinstance(result, StudyResult):
        from reserve1620.output import study_formats

        return [study_formats.as_json(result)]
    # Written by hand because `json` would pass the machine's digits through a binary float.
    return (
        [f'{{"L": {r.L}, "K": {r.K}, "M": {r.M}, "CO": {plain(r.CO)}, "CP": {plain(r.CP)}}}']
        for r in result.records()
    )
