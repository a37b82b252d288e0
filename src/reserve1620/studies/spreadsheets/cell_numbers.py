"""Numbers in cells: decimal commas, thousands separators, per cent signs and units."""

import re
from collections.abc import Sequence
from decimal import Decimal

from reserve1620.errors import InputError
from reserve1620.reading import numerals
from reserve1620.reading.cells import Broken, Stored
from reserve1620.text import printable

IN_MW = {"kw": Decimal("0.001"), "mw": Decimal(1), "gw": Decimal(1000)}
_SUFFIX = re.compile(r"(?i)\s*(%|[kmg]w|h)$")
# For each decimal mark, a number whose thousands are set apart by the other mark or by a gap.
_GROUPED = {
    mark: re.compile(
        rf"""[+-]? [1-9]\d{{0,2}}                   # 1
            (?: (?:[ '\u2019{other}]\d\d)*          # ,00 as India writes it
                [ '\u2019{other}]\d{{3}} )+         # ,000
            (?: [{mark}]\d* )?                      # .5""",
        re.VERBOSE,
    )
    for mark, other in (".,", ",.")
}
_NO_VALUE = re.compile(r"(?i)|-+|n[/.]?a\.?|nan|null|none|missing|#n/a")
_OTHER_MARK = {".": ",", ",": "."}


def is_missing(cell: str) -> bool:
    """Whether a cell is blank, or holds what programs write in place of a number."""
    return bool(_NO_VALUE.fullmatch(cell)) and not isinstance(cell, Broken)


def split_unit(cell: str) -> tuple[str, str]:
    """The number's text, and the % or the unit after it, in lower case."""
    if isinstance(cell, Stored) and " " in cell:
        number, unit = cell.lower().split()
        return number, unit
    suffix = _SUFFIX.search(cell)
    return (cell[: suffix.start()], suffix[1].lower()) if suffix else (str(cell), "")


def _with_mark(text: str, mark: str) -> Decimal | None:
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(rf"[ '\u2019{_OTHER_MARK[mark]}]", "", text)
    return None if _OTHER_MARK[mark] in text else numerals.number(text.replace(",", "."))


def readings(cell: str) -> dict[str, Decimal]:
    """The cell's value by each decimal mark under which it has one."""
    if isinstance(cell, Broken):
        return {}
    text = split_unit(cell)[0].removeprefix("'")
    if isinstance(cell, Stored):
        return dict.fromkeys(".,", Decimal(text))
    found = {mark: _with_mark(text, mark) for mark in ".," if len(text) < 60}
    return {mark: value for mark, value in found.items() if value is not None}


class NumberReader:
    """Reads the numbers of a sheet. The cells that leave no doubt settle those like 1,200."""

    def __init__(self, cells: Sequence[str], delimiter: str, chosen: str | None) -> None:
        self._cells, self._delimiter = cells, delimiter
        self._marks = None if chosen is None else {"." if chosen == "point" else ","}

    @property
    def takes_points_as_they_stand(self) -> bool:
        """Whether nothing suggests that a point may mark thousands."""
        if self._marks is not None:
            return self._marks == {"."}
        text = "\n".join(self._cells)
        return self._delimiter != ";" and "," not in text and not re.search(r"\.\d+\.", text)

    def value(self, cell: str) -> Decimal:
        if isinstance(cell, Broken):
            raise InputError(
                cell.problem, fix="mend it in a spreadsheet program, and save the file there"
            )
        found = readings(cell)
        if not found:
            problem = f'"{printable(cell)}" is not a number' if cell else "the cell is blank"
            raise InputError(problem)
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        if self._marks is None:
            self._marks = {
                mark for one in map(readings, self._cells) if len(one) == 1 for mark in one
            }
        marks = self._marks
        if not marks and (self._delimiter == "," or ("." in cell and self._delimiter != ";")):
            marks = {"."}
        if len(marks) != 1:
            problem = f'"{cell}" may be {found["."]} or {found[","]}'
            raise InputError(problem, fix="say which with --decimal point or --decimal comma")
        return found[next(iter(marks))]
