"""Core storage: where each name lies, and the words that are there.

An address counts digits, as the machine's did, and is that of a word's lowest. COMMON runs down
from address 0, and every other block lies above that.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from reserve1620.errors import InputError
from reserve1620.fortran.syntax import Routine, is_fixed_name
from reserve1620.machine.number import Number, WordSizes


class Place(NamedTuple):
    """A word's address, and the bounds of the block that it is part of."""

    address: int
    low: int
    high: int


class Core:
    def __init__(self, sizes: WordSizes) -> None:
        self.sizes = sizes
        self._words: dict[bool, dict[int, Any]] = {True: {}, False: {}}
        self._free = 0
        self.words_overlap = False
        """Set if one word may lie across another, as when routines disagree about COMMON."""

    def words(self, is_fixed: bool) -> dict[int, Any]:
        """The words of one mode that are set, by address."""
        return self._words[is_fixed]

    def storer(self, is_fixed: bool) -> Callable[[int, Number], None]:
        words, length = self._words[is_fixed], self.sizes.digits(is_fixed)
        if not self.words_overlap:
            return words.__setitem__

        def store(address: int, value: Number) -> None:
            """A word that this one lies across is spoilt, and so is unset."""
            for mode, others in self._words.items():
                for start in range(address - self.sizes.digits(mode) + 1, address + length):
                    others.pop(start, None)
            words[address] = value

        return store

    def allocate(self, digits: int) -> Place:
        self._free += digits
        return Place(self._free - digits, self._free - digits, self._free)

    def lay_out(self, routine: Routine, common_digits: int) -> dict[str, Place]:
        """The place of each name that is an array, or in COMMON or an EQUIVALENCE."""
        places = {
            name: Place(address, -common_digits, 0)
            for name, address in _common_addresses(routine).items()
        }
        for block in _blocks(routine):
            low = min(block.values())
            high = max(offset + length(routine, name) for name, offset in block.items())
            if anchor := next((name for name in block if name in routine.common), None):
                start = places[anchor].address - block[anchor]
                bounds = min(start + low, -common_digits), max(start + high, 0)
            else:
                allocated = self.allocate(high - low)
                start, bounds = allocated.address - low, (allocated.low, allocated.high)
            places |= {name: Place(start + offset, *bounds) for name, offset in block.items()}
        for name in routine.arrays.keys() - places.keys() - set(routine.parameters):
            places[name] = self.allocate(length(routine, name))
        return places

    def leave_room_above_common(self, routines: Iterable[Routine]) -> None:
        """An array that is joined to COMMON may overhang its top."""
        self.allocate(
            sum(length(r, name) for r in routines for block in _blocks(r) for name in block)
        )


def length(routine: Routine, name: str) -> int:
    """The digits that a variable or an array takes."""
    return math.prod(routine.arrays.get(name, ())) * routine.sizes.digits(is_fixed_name(name))


def _common_addresses(routine: Routine) -> dict[str, int]:
    """COMMON is laid out downward in the order of its names, but each array runs upward."""
    addresses, address = {}, 0
    for name in routine.common:
        addresses[name] = address = address - length(routine, name)
    return addresses


def common_length(routines: Iterable[Routine]) -> int:
    """The digits of the longest COMMON."""
    return max(sum(length(routine, name) for name in routine.common) for routine in routines)


def _blocks(routine: Routine) -> list[dict[str, int]]:
    """The sets of names that EQUIVALENCE joins, each with its offset in digits."""
    blocks: list[dict[str, int]] = []
    for source, members in routine.equivalences:
        joined: dict[str, int] = {}
        for name, element in members:
            offset = -element * routine.sizes.digits(is_fixed_name(name))
            if joined.get(name, offset) != offset:
                raise source.placed(InputError(f"this would put {name} in two places"))
            block = next((block for block in blocks if name in block), {name: 0})
            blocks = [other for other in blocks if other is not block]
            joined |= {other: at - block[name] + offset for other, at in block.items()}
        if len(in_common := [name for name in joined if name in routine.common]) > 1:
            raise source.placed(
                InputError(f"{' and '.join(in_common)} both have their places in COMMON")
            )
        blocks.append(joined)
    return blocks


def words_may_overlap(routines: list[Routine]) -> bool:
    """Whether any digits of core can be seen as two different words."""
    by_name = {routine.name: routine for routine in routines}
    for routine in routines:
        for _, call, _ in routine.references:
            pairs = zip(call.arguments, by_name[call.name].parameters, strict=True)
            if any(argument.is_fixed != is_fixed_name(name) for argument, name in pairs):
                return True
        if any(
            set(block) & set(routine.common) or len(set(map(is_fixed_name, block))) > 1
            for block in _blocks(routine)
        ):
            return True
    layouts = sorted(
        ([(is_fixed_name(n), a) for n, a in _common_addresses(r).items()] for r in routines),
        key=len,
    )
    is_one_mode = len({mode for layout in layouts for mode, _ in layout}) < 2
    return not is_one_mode and any(layout != layouts[-1][: len(layout)] for layout in layouts)
