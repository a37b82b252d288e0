"""Core storage: where each name lies, and the words that are there.

An address counts digits, as the machine's did, and is that of a word's lowest digit. COMMON runs
down from address 0, and everything else lies above that.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from reserve1620.errors import InputError
from reserve1620.fortran.syntax import Routine, is_fixed_name
from reserve1620.machine.number import Number

Word = Number | None
"""What an address holds. None is a word that was never set, or a copy of one."""
_Offsets = dict[str, int]
"""Some names, each with the distance in digits of its first word from a point that they share."""


class Place(NamedTuple):
    """A word's address, and the bounds of the block that it is part of."""

    address: int
    low: int
    high: int


class Core:
    """The storage of one run, which all of its routines share."""

    def __init__(self, routines: Sequence[Routine]) -> None:
        self.sizes = routines[0].sizes
        self.words_overlap = _words_may_overlap(routines)
        """Whether one word may lie across another, as when routines disagree about COMMON."""
        self.copies = set[int]()
        """The addresses of the words in which a FUNCTION is given the copy of an element."""
        self._words: dict[bool, dict[int, Word]] = {
            is_fixed: defaultdict(lambda: None) for is_fixed in (True, False)
        }
        self._common_digits = common_digits(routines)
        # An array that EQUIVALENCE joins to COMMON may overhang its top, so room is left there.
        self._free = sum(
            routine.digits(name)
            for routine in routines
            for block in _blocks(routine)
            for name in block
        )

    def words(self, is_fixed: bool) -> dict[int, Word]:
        """The words of one mode, by address."""
        return self._words[is_fixed]

    def storer(self, is_fixed: bool) -> Callable[[int, Word], None]:
        """A function that stores a word of one mode at an address."""
        words, length = self._words[is_fixed], self.sizes.digits(is_fixed)
        if not self.words_overlap:
            return words.__setitem__

        def store(address: int, word: Word) -> None:
            """A word that this one lies across is spoilt, and so becomes unset."""
            for mode, others in self._words.items():
                for start in range(address - self.sizes.digits(mode) + 1, address + length):
                    others.pop(start, None)
            words[address] = word

        return store

    def new_word(self, is_fixed: bool) -> Place:
        """Room for one variable, constant or temporary value."""
        return self._allocate(self.sizes.digits(is_fixed))

    def _allocate(self, digits: int) -> Place:
        start = self._free
        self._free += digits
        return Place(start, start, self._free)

    def lay_out(self, routine: Routine) -> dict[str, Place]:
        """The place of each name that is an array, or is in COMMON or an EQUIVALENCE."""
        common = _common_addresses(routine)
        places = {name: Place(address, -self._common_digits, 0) for name, address in common.items()}
        for block in _blocks(routine):
            first = min(block.values())
            last = max(offset + routine.digits(name) for name, offset in block.items())
            if anchor := next((name for name in block if name in common), None):
                origin = common[anchor] - block[anchor]
                low, high = min(origin + first, -self._common_digits), max(origin + last, 0)
            else:
                _, low, high = self._allocate(last - first)
                origin = low - first
            places |= {name: Place(origin + offset, low, high) for name, offset in block.items()}
        for name in routine.arrays:
            if name not in places and name not in routine.parameters:
                places[name] = self._allocate(routine.digits(name))
        return places


def common_digits(routines: Sequence[Routine]) -> int:
    """The length of the longest COMMON."""
    return max(sum(map(routine.digits, routine.common)) for routine in routines)


def _common_addresses(routine: Routine) -> _Offsets:
    """COMMON is laid out downward in the order of its names, but each array runs upward."""
    addresses, address = {}, 0
    for name in routine.common:
        address -= routine.digits(name)
        addresses[name] = address
    return addresses


def _blocks(routine: Routine) -> list[_Offsets]:
    """The sets of names that EQUIVALENCE joins. Groups that share a name make one block."""
    blocks: list[_Offsets] = []
    for source, members in routine.equivalences:
        joined: _Offsets = {}
        for name, element in members:
            offset = -element * routine.sizes.digits(is_fixed_name(name))
            if joined.get(name, offset) != offset:
                raise source.placed(InputError(f"this would put {name} in two places"))
            block = next((block for block in blocks if name in block), {name: 0})
            blocks = [other for other in blocks if other is not block]
            joined |= {other: at - block[name] + offset for other, at in block.items()}
        in_common = [name for name in joined if name in routine.common]
        if len(in_common) > 1:
            problem = f"{' and '.join(in_common)} both have their places in COMMON"
            raise source.placed(InputError(problem))
        blocks.append(joined)
    return blocks


def _words_may_overlap(routines: Sequence[Routine]) -> bool:
    """Whether any digits of core can be seen as two different words. If not, storing is quicker."""
    return (
        _modes_differ_in_a_call(routines)
        or _layouts_of_common_differ(routines)
        or any(map(_equivalence_may_overlap, routines))
    )


def _modes_differ_in_a_call(routines: Sequence[Routine]) -> bool:
    parameters = {routine.name: routine.parameters for routine in routines}
    return any(
        argument.is_fixed != is_fixed_name(parameter)
        for routine in routines
        for _, call, _ in routine.references
        for argument, parameter in zip(call.arguments, parameters[call.name], strict=True)
    )


def _layouts_of_common_differ(routines: Sequence[Routine]) -> bool:
    """Words of one mode always line up, and so do those of a COMMON that only stops earlier."""
    layouts = [
        [(is_fixed_name(name), address) for name, address in _common_addresses(routine).items()]
        for routine in routines
    ]
    longest = max(layouts, key=len)
    modes = {is_fixed for layout in layouts for is_fixed, _ in layout}
    return len(modes) > 1 and any(layout != longest[: len(layout)] for layout in layouts)


def _equivalence_may_overlap(routine: Routine) -> bool:
    return any(
        not block.keys().isdisjoint(routine.common) or len(set(map(is_fixed_name, block))) > 1
        for block in _blocks(routine)
    )
