"""One routine's names in core, and its expressions turned into functions that read them."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import product
from typing import Any, Protocol

from reserve1620.errors import InputError
from reserve1620.fortran.core import Core, Place
from reserve1620.fortran.operations import Operations
from reserve1620.fortran.syntax import (
    Call,
    Chain,
    Constant,
    Expression,
    Negative,
    Routine,
    Subscript,
    Variable,
    is_fixed_name,
)
from reserve1620.machine.number import Number

# The parser has matched the modes, so a value's type is known only to it.
Getter = Callable[[], Any]
Setter = Callable[[Any], None]


class Runner(Protocol):
    """What a frame needs of the run that it is part of."""

    core: Core
    operations: Operations
    watch: Callable[[str, Number], None] | None
    """If the run is traced, it is told of each value that is stored."""

    def count(self, statements: int = 1) -> None: ...
    def call(self, name: str, arguments: list[Place]) -> Any: ...


class Frame:
    """No routine calls itself, so each has one frame, which lasts for the whole run."""

    def __init__(self, routine: Routine, runner: Runner, common_digits: int) -> None:
        self.routine, self.runner, self.core = routine, runner, runner.core
        self.places = self.core.lay_out(routine, common_digits)
        self.arguments: list[Place] = []
        """Where the caller's arguments are, during a call."""
        # A constant that is passed to a subprogram is a word in core, which that may change.
        self._constants: dict[Constant, Place] = {}
        for _, call, _ in routine.references:
            for constant in call.arguments:
                if isinstance(constant, Constant) and constant not in self._constants:
                    self._constants[constant] = place = self._new_word(constant.is_fixed)
                    self.core.words(constant.is_fixed)[place.address] = constant.value
        self._own: Mapping[str, Place] = {}
        self._functions: dict[str, tuple[list[Setter], Getter]] = {}
        for name, (parameters, body) in routine.functions.items():
            self._own = {each: self._new_word(is_fixed_name(each)) for each in parameters}
            setters = [self.setter(Variable(each), is_watched=False) for each in parameters]
            self._functions[name] = setters, self.converted(body, name)
        self._own = {}

    def _new_word(self, is_fixed: bool) -> Place:
        return self.core.allocate(self.core.sizes.digits(is_fixed))

    def _fixed_place(self, name: str) -> Place | None:
        """Where a name is, unless it is an argument and so moves from call to call."""
        if name in self._own:
            return self._own[name]
        if name not in self.places and name not in self.routine.parameters:
            self.places[name] = self._new_word(is_fixed_name(name))
        return self.places.get(name)

    def _locator(self, name: str) -> Callable[[], Place]:
        if place := self._fixed_place(name):
            return lambda: place
        position = self.routine.parameters.index(name)
        return lambda: self.arguments[position]

    def _address(self, variable: Variable) -> Callable[[], int]:
        """Subscripts are not checked one by one: the machine worked out only the address."""
        locate = self._locator(variable.name)
        if not variable.subscripts:
            return lambda: locate().address
        shape, width = self.routine.arrays[variable.name], self.core.sizes.digits(variable.is_fixed)
        strides = [width * math.prod(shape[:axis]) for axis in range(len(shape))]
        pairs = list(zip(strides, variable.subscripts, strict=True))
        start = sum(stride * (subscript.offset - 1) for stride, subscript in pairs)
        terms = [
            (stride * factor, self.getter(Variable(name)))
            for stride, (factor, name, _) in pairs
            if name
        ]
        named = self._namer(variable)

        def address() -> int:
            found, low, high = locate()
            found += start
            for stride, index in terms:
                found += stride * index()
            if low <= found <= high - width:
                return found
            extent = (
                "that was passed"
                if variable.name in self.routine.parameters
                else f"{variable.name}({','.join(map(str, shape))})"
            )
            raise InputError(
                f"{named()} is out of range: it lies outside the array {extent}",
                fix="the machine did not check, and would have overwritten core",
            )

        return address

    def _namer(self, variable: Variable) -> Callable[[], str]:
        """A function that gives `X`, or `A(2,3)`."""
        if not variable.subscripts:
            return lambda: variable.name
        terms = [(c, self.getter(Variable(v)) if v else int, k) for c, v, k in variable.subscripts]
        return lambda: f"{variable.name}({','.join(str(c * v() + k) for c, v, k in terms)})"

    def elements(self, array: str) -> Iterator[Variable]:
        """Each element of an array, with the first subscript fastest."""
        for indices in product(
            *(range(1, size + 1) for size in reversed(self.routine.arrays[array]))
        ):
            yield Variable(array, tuple(Subscript(1, None, i) for i in reversed(indices)))

    def setter(self, variable: Variable, *, is_watched: bool = True) -> Setter:
        store, address = self.core.storer(variable.is_fixed), self._address(variable)
        if is_watched and (watch := self.runner.watch):
            named = self._namer(variable)

            def store_and_show(value: Number) -> None:
                name = named()
                store(address(), value)
                watch(name, value)

            return store_and_show
        if not variable.subscripts and (place := self._fixed_place(variable.name)):
            return partial(store, place.address)
        return lambda value: store(address(), value)

    def converted(self, node: Expression, name: str) -> Getter:
        """The expression in the mode of `name`, as assignment converts it."""
        value, operations = self.getter(node), self.runner.operations
        if node.is_fixed == is_fixed_name(name):
            return value
        convert = operations.sizes.to_floating if node.is_fixed else operations.to_fixed
        return lambda: convert(value())

    def getter(self, node: Expression) -> Getter:
        """A function that works the expression out."""
        if isinstance(node, Variable):
            return self._fetcher(node)
        if isinstance(node, Chain):
            return self._chain(node)
        if isinstance(node, Call):
            return self.caller(node)
        if isinstance(node, Negative):
            operand = self.getter(node.operand)
            negate: Callable[[Any], Number] = operator.neg if node.is_fixed else Decimal.copy_negate
            return lambda: negate(operand())
        if place := self._constants.get(node):
            words = self.core.words(node.is_fixed)
            return lambda: (
                words[place.address]
                if place.address in words
                else self._unset(f"the constant {node.value}")
            )
        return lambda: node.value

    def _fetcher(self, variable: Variable) -> Getter:
        words, named = self.core.words(variable.is_fixed), self._namer(variable)
        if not variable.subscripts and (place := self._fixed_place(variable.name)):
            at = place.address
            return lambda: words[at] if at in words else self._unset(variable.name)
        address = self._address(variable)
        return lambda: words[at] if (at := address()) in words else self._unset(named())

    def _unset(self, name: str) -> None:
        fix = "set it first: the machine would have used whatever was left in core"
        if self.core.words_overlap:
            fix += "; a word of the other mode may lie there, through COMMON or an argument"
        raise InputError(f"{name} is used while it is unset", fix=fix)

    def _chain(self, node: Chain) -> Getter:
        table = self.runner.operations.fixed if node.is_fixed else self.runner.operations.floating
        first = self.getter(node.first)
        (operate, second), *rest = [
            (table[sign], self.getter(operand)) for sign, operand in node.rest
        ]

        def in_order() -> Any:
            return operate(first(), second())

        def second_first() -> Any:
            """A bare variable is fetched after the call that it is combined with."""
            value = second()
            return operate(first(), value)

        is_bare = isinstance(node.first, Variable | Constant)
        begin = second_first if is_bare and self.routine.references else in_order

        def work_out() -> Any:
            value = begin()
            for operation, operand in rest:
                value = operation(value, operand())
            return value

        return work_out if rest else begin

    def caller(self, node: Call) -> Getter:
        runner = self.runner
        if node.name in self._functions:
            return self._statement_function(node)
        if node.name not in self.routine.subprograms:
            function, argument = (
                runner.operations.function(node.name),
                self.getter(node.arguments[0]),
            )
            return lambda: function(argument())
        arguments = list(map(self._argument, node.arguments))
        return lambda: runner.call(node.name, [place() for place in arguments])

    def _statement_function(self, node: Call) -> Getter:
        setters, body = self._functions[node.name]
        arguments: Sequence[Getter] = list(map(self.getter, node.arguments))

        def call() -> Any:
            self.runner.count()
            for store, value in zip(setters, [argument() for argument in arguments], strict=True):
                store(value)
            return body()

        return call

    def _argument(self, node: Expression) -> Callable[[], Place]:
        """Arguments go by address. An expression's value is put in a word of its own."""
        if isinstance(node, Variable):
            locate, address = self._locator(node.name), self._address(node)
            return lambda: locate()._replace(address=address())
        if isinstance(node, Constant):
            return lambda: self._constants[node]
        place, value = self._new_word(node.is_fixed), self.getter(node)
        store = self.core.storer(node.is_fixed)

        def temporary() -> Place:
            store(place.address, value())
            return place

        return temporary
