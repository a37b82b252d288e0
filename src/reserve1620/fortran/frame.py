"""Where one routine's names lie in core, and the functions that fetch and store their words."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import product
from typing import Any, NoReturn

from reserve1620.errors import InputError
from reserve1620.fortran.core import Core, Place, Word
from reserve1620.fortran.syntax import Constant, Routine, Subscript, Variable, is_fixed_name

# The parser has matched the modes, so a value's type is known only to it.
Getter = Callable[[], Any]
Setter = Callable[[Word], None]
Watcher = Callable[[str, Word], None]
"""In a traced run, it is told the name and the value of each word that is stored."""


class Frame:
    """No routine calls itself, so each has one frame, which lasts for the whole run.

    Most methods are called once for each statement, before the run. They return a small function,
    which is called each time that the statement runs.
    """

    def __init__(self, routine: Routine, core: Core, watch: Watcher | None) -> None:
        self.routine = routine
        self.core = core
        self.watch = watch
        self.arguments: list[Place] = []
        """Where the caller's arguments are, during a call."""
        self._places = core.lay_out(routine)
        self._function_parameters: dict[str, Place] = {}
        self.constants: dict[Constant, Place] = {}
        """A constant that is passed to a subprogram is a word in core, which that may change."""
        for reference in routine.references:
            for argument in reference.call.arguments:
                if isinstance(argument, Constant) and argument not in self.constants:
                    self.constants[argument] = place = core.new_word(argument.is_fixed)
                    core.words(argument.is_fixed)[place.address] = argument.value

    @contextmanager
    def statement_function(self, parameters: Sequence[str]) -> Iterator[list[Setter]]:
        """Within this, each parameter hides the variable of its name. It gives their setters."""
        places = {name: self.core.new_word(is_fixed_name(name)) for name in parameters}
        self._function_parameters = places
        yield [
            partial(self.core.storer(is_fixed_name(name)), places[name].address)
            for name in parameters
        ]
        self._function_parameters = {}

    def _settled_place(self, name: str) -> Place | None:
        """Where a name is, unless it is an argument and so moves from call to call."""
        if name in self._function_parameters:
            return self._function_parameters[name]
        if name not in self._places and name not in self.routine.parameters:
            self._places[name] = self.core.new_word(is_fixed_name(name))
        return self._places.get(name)

    def _locator(self, name: str) -> Callable[[], Place]:
        if place := self._settled_place(name):
            return lambda: place
        position = self.routine.parameters.index(name)
        return lambda: self.arguments[position]

    def _address(self, variable: Variable) -> Callable[[], int]:
        """Subscripts are not checked one by one: the machine worked out only the address."""
        locate = self._locator(variable.name)
        settled = self._settled_place(variable.name)
        if not variable.subscripts:
            return lambda: (settled or locate()).address
        width = self.core.sizes.digits(variable.is_fixed)
        shape = self.routine.arrays[variable.name]
        offset, terms = 0, []
        for axis, subscript in enumerate(variable.subscripts):
            stride = width * math.prod(shape[:axis])
            offset += stride * (subscript.offset - 1)
            if subscript.variable:
                terms.append((stride * subscript.factor, self.getter(Variable(subscript.variable))))
        name = self._namer(variable)
        declared = f"{variable.name}({','.join(map(str, shape))})"
        array = "that was passed" if variable.name in self.routine.parameters else declared

        def address() -> int:
            found, low, high = settled or locate()
            found += offset
            for step, index in terms:
                found += step * index()
            if low <= found <= high - width:
                return found
            fix = "the machine did not check, and would have overwritten core"
            if low in self.core.copies:
                fix = (
                    "the FUNCTION was given only a copy of one element, as on the machine; "
                    "pass the whole array, with the subscript as another argument"
                )
            raise InputError(
                f"{name()} is out of range: it lies outside the array {array}", fix=fix
            )

        return address

    def _namer(self, variable: Variable) -> Callable[[], str]:
        """A function that gives `X`, or `A(2,3)` with the subscripts' present values."""
        if not variable.subscripts:
            return lambda: variable.name
        indices = [self._index(subscript) for subscript in variable.subscripts]
        return lambda: f"{variable.name}({','.join(str(index()) for index in indices)})"

    def _index(self, subscript: Subscript) -> Getter:
        if not subscript.variable:
            return lambda: subscript.offset
        value = self.getter(Variable(subscript.variable))
        return lambda: subscript.factor * value() + subscript.offset

    def elements(self, array: str) -> Iterator[Variable]:
        """Each element of an array, with the first subscript running fastest."""
        slowest_first = [range(1, size + 1) for size in reversed(self.routine.arrays[array])]
        for indices in product(*slowest_first):
            yield Variable(array, tuple(Subscript(1, None, index) for index in reversed(indices)))

    def as_argument(self, variable: Variable) -> Callable[[], Place]:
        """A function that gives the variable's address, with the bounds of its array."""
        locate, address = self._locator(variable.name), self._address(variable)
        return lambda: locate()._replace(address=address())

    def copier(self, variable: Variable) -> Callable[[], Word]:
        """A function that fetches the variable's word, set or not."""
        words, address = self.core.words(variable.is_fixed), self._address(variable)
        return lambda: words[address()]

    def getter(self, variable: Variable) -> Getter:
        """A function that fetches the variable's value, and stops the run if it is unset."""
        words = self.core.words(variable.is_fixed)
        if not variable.subscripts and (place := self._settled_place(variable.name)):
            at = place.address  # The commonest case by far, so it is made quick.
            return lambda: word if (word := words[at]) is not None else self.unset(variable.name)
        address, name = self._address(variable), self._namer(variable)
        return lambda: word if (word := words[address()]) is not None else self.unset(name())

    def getter_for_later(self, variable: Variable) -> Callable[[], Getter]:
        """A function that fixes the variable's address, and gives the means to fetch it later."""
        words = self.core.words(variable.is_fixed)
        address, name = self._address(variable), self._namer(variable)

        def fetch(at: int, named: str) -> Any:
            return words[at] if words[at] is not None else self.unset(named)

        return lambda: partial(fetch, address(), name())

    def setter(self, variable: Variable) -> Setter:
        """A function that stores a word in the variable."""
        store = self.core.storer(variable.is_fixed)
        place = None if variable.subscripts else self._settled_place(variable.name)
        if place and not self.watch:
            return partial(store, place.address)  # A loop's index is set often, so this is quick.
        address, name = self._address(variable), self._namer(variable)

        def store_and_show(word: Word) -> None:
            at = address()
            if self.watch:
                self.watch(name(), word)
            store(at, word)

        return store_and_show

    def assigner(self, variable: Variable, work_out: Callable[[], Word]) -> Callable[[], None]:
        """A function that fixes the variable's address, and only then works out what goes there.

        So F cannot move the target of A(N)=F(N) (golden/ibm/corners/subscript-first).
        """
        store, address = self.core.storer(variable.is_fixed), self._address(variable)
        if not (watch := self.watch):
            return lambda: store(address(), work_out())
        name = self._namer(variable)

        def assign_and_show() -> None:
            at, named = address(), name()
            word = work_out()
            store(at, word)
            watch(named, word)

        return assign_and_show

    def unset(self, name: str) -> NoReturn:
        """Stop the run, because the value of an unset word is needed."""
        fix = "set it first, or the word that it was copied from: the machine used stale core"
        if self.core.words_overlap:
            fix += "; a word of the other mode may lie there, through COMMON or an argument"
        raise InputError(f"{name} is used while it is unset", fix=fix)
