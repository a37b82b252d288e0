"""`diff`: compare two printouts."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial

from reserve1620.comparison.differences import Difference, Matching, Noun
from reserve1620.comparison.errata import Erratum, read_errata, sort_by_errata
from reserve1620.comparison.layout.printout import as_records
from reserve1620.comparison.matching.compare_listings import compare_listings
from reserve1620.comparison.matching.compare_records import compare_records
from reserve1620.comparison.matching.folding import Match, folded
from reserve1620.comparison.origin import Log
from reserve1620.comparison.precision import Precision
from reserve1620.comparison.report import Comparison
from reserve1620.comparison.scans.remarks import remarks_on
from reserve1620.comparison.source import (
    NamedFile,
    Numbers,
    Printed,
    Side,
    open_sources,
    open_text,
    spans,
)
from reserve1620.errors import InputError, Notify, ignore
from reserve1620.reading import numerals
from reserve1620.text import File

MOST_DIGITS = 17  # A double has no more.


def diff(
    a: Printed,
    b: Printed,
    *,
    errata: File | NamedFile | None = None,
    digits: int | None = None,
    as_printed: bool = False,
    within: float | Decimal | str | None = None,
    exact_levels: bool = False,
    strict: bool = False,
    listing: bool = False,
    pages: Numbers = None,
    sheet: str | None = None,
    lines: Numbers = None,
    columns: Numbers = None,
    a_lines: Numbers = None,
    a_columns: Numbers = None,
    note: Notify = ignore,
) -> Comparison:
    """Compare two printouts. Each is the records of a run, a text, bytes or a `Path`.

    The options are those of `reserve1620 diff`. Pages, lines and columns are given as "3,5-9" or
    as the numbers themselves, and `within` as "1%" or 0.01. `note` is called with each remark
    that the command would print. Bad input raises `InputError`, which is a `ValueError`.
    """
    log = Log(note)
    if listing and exact_levels:
        raise InputError("a listing has no levels", fix="leave out --exact-levels or --listing")
    if digits is not None and (type(digits) is not int or not 1 <= digits <= MOST_DIGITS):
        raise InputError(f"--digits takes a whole number from 1 to {MOST_DIGITS}")
    precision = Precision(digits, as_printed, tolerance(within), exact_levels=exact_levels)
    parts = {
        name: spans(numbers, name.replace("_", "-"))
        for name, numbers in {
            "pages": pages,
            "lines": lines,
            "columns": columns,
            "a_lines": a_lines,
            "a_columns": a_columns,
        }.items()
    }
    of_errata = None if errata is None else open_text(errata, "errata")
    listed = errata_in(of_errata, "number" if listing else "record", log)
    x, y = open_sources({"a": a, "b": b}, parts["pages"], sheet, log)
    x = x._replace(lines=parts["a_lines"], columns=parts["a_columns"])
    y = y._replace(lines=parts["lines"], columns=parts["columns"])
    if not listing:
        x, y = as_records(x), as_records(y)
    match = partial(folded, partial(compare_listings if listing else compare_records, precision))
    comparison = compare(x, y, match, errata=listed, strict=strict, note=log)
    for remark in _advice(comparison):
        log(remark)
    comparison.origin = log.origin(
        "diff",
        {"a": x, "b": y, "errata": of_errata},
        digits=digits,
        as_printed=as_printed,
        within=None if within is None else str(within),
        exact_levels=exact_levels,
        strict=strict,
        listing=listing,
        sheet=sheet,
        **parts,
    )
    return comparison


def errata_in(file: Side | None, noun: Noun, note: Notify) -> list[Erratum]:
    return read_errata(file.text, file.name, noun, note) if file else []


def tolerance(within: object) -> Decimal | None:
    if within is None:
        return None
    share = numerals.fraction(str(within).replace(" ", "").replace(",", "."))
    if share is None or not 0 <= share < 1:
        fix = "give a share below 100%, such as 1% or .01"
        raise InputError(f"--within cannot be {str(within)!r}", fix=fix)
    return share


def compare(
    a: Side,
    b: Side,
    match: Match,
    *,
    errata: Sequence[Erratum] = (),
    strict: bool = False,
    note: Notify = ignore,
) -> Comparison:
    """Compare two sides that have been opened. With `strict`, a look-alike is a difference."""
    if any(side.scan and side.scan.has_pictures for side in (a, b)):
        from reserve1620.comparison.reread import best_reading  # It needs Pillow.

        a, b = best_reading(a, b, match)
    found = match(a, b, note)
    for side, values in ((a, (p.a for p in found.pairs)), (b, (p.b for p in found.pairs))):
        compared = side.scan.pages_with({value.line for value in values}) if side.scan else []
        for remark in remarks_on(compared, side.name):
            note(remark)
    items = found.differences if strict else list(map(_forgiving, found.differences))
    items = sorted(_on_paper(items, found, a, b), key=_rank)
    slips, misreadings, rest = sort_by_errata(items, errata, note)
    return Comparison(a, b, found, slips, rest, misreadings)


def _on_paper(items: list[Difference], found: Matching, a: Side, b: Side) -> Iterator[Difference]:
    """The differences, each with its place on the page of a scan."""
    before, last_a, last_b = dict[int, int](), 0, 0
    for pair in found.pairs if items else ():
        if not (pair.a.text and pair.b.text):
            before[id(pair)] = last_b if pair.a.text else last_a
        last_a, last_b = pair.a.line or last_a, pair.b.line or last_b
    pages_a, pages_b = (side.scan.places() if side.scan else {} for side in (a, b))
    for item in items:
        is_unpaired = item.kind in ("missing", "extra")
        after = before.get(id(item.fields[0].pair)) or None if is_unpaired else None
        a_page, a_line = pages_a.get(item.a_line or after or 0, (None, None))
        b_page, b_line = pages_b.get(item.b_line or after or 0, (None, None))
        yield item._replace(
            after_line=after, a_page=a_page, a_page_line=a_line, b_page=b_page, b_page_line=b_line
        )


def _forgiving(difference: Difference) -> Difference:
    """The difference without the fields that are look-alikes. If all are, that becomes its kind."""
    real = [field for field in difference.fields if not field.agrees]
    return difference._replace(fields=real) if real else difference._replace(kind="lookalike")


def _rank(difference: Difference) -> tuple[object, ...]:
    """Slips come first, then what cannot be read, and then whole blocks with no partner."""
    if difference.block:
        return 2, difference.kind, difference.block.start
    return (int(difference.unreadable),)


def _advice(comparison: Comparison) -> Iterator[str]:
    """A hint if `--as-printed` would settle most differences, or a warning if it hides too much."""
    precision, differences = comparison.matching.precision, comparison.differences
    pairs = [pair for pair in comparison.matching.pairs if pair.field in ("", "CP")]
    if precision.as_printed:
        numbers = [(pair.a.number, pair.b.number) for pair in pairs]
        turned = [(y, x) for x, y in numbers]
        for name, side in ((comparison.a.name, numbers), (comparison.b.name, turned)):
            short = [own for own, other in side if own is not None and other and abs(other) < 1]
            if 2 * short.count(Decimal(0)) > len(short):
                yield (
                    f"warning: most values of {name} show no significant digit, and a zero agrees "
                    "with anything small: ask for more digits, or compare with --within"
                )
    elif differences and precision.within is None:
        loosely = precision.as_printed_in([pair.a for pair in pairs], [pair.b for pair in pairs])
        settled = sum(
            item.kind == "changed"
            and all(not f.agrees and loosely.agree(f.pair.a, f.pair.b) for f in item.fields)
            for item in differences
        )
        if 2 * settled > len(differences):
            share = f"{settled:,} of the {len(differences):,} differences"
            yield f"{share} are only in digits that one side does not print: try --as-printed"
