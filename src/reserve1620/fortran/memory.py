"""Variables and arrays, and expressions turned into functions that read them."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from itertools import product
from typing import Any

from reserve1620.errors import InputError
from reserve1620.fortran import library
from reserve1620.fortran.syntax import (
    Call,
    Chain,
    Constant,
    Expression,
    Programme,
    Subscript,
    Variable,
    is_fixed_name,
)
from reserve1620.machine.formats import Number
from reserve1620.machine.number import Processor, fixed

# The parser has matched the modes, so a value's type is known only to it.
Getter = Callable[[], Any]
Setter = Callable[[Any], None]
Key = str | tuple[str, tuple[int, ...]]


def key_name(key: Key) -> str:
    """`X`, or `A(2,3)`."""
    return key if isinstance(key, str) else f"{key[0]}({','.join(map(str, key[1]))})"


class _Cells(dict[Key, Number]):
    def __missing__(self, key: Key) -> Number:
        fix = "set it first: the machine would have used whatever was left in core"
        raise InputError(f"{key_name(key)} is used while it is unset", fix=fix)


class Memory:
    """The values of one run. `watch` sees each one stored, and `work` counts function calls."""

    def __init__(
        self,
        programme: Programme,
        work: Callable[[], None],
        watch: Callable[[Key, Number], None] | None,
    ) -> None:
        self.processor = processor = Processor()
        self._arrays, self._work, self._watch = programme.arrays, work, watch
        self._cells = _Cells()
        self._floating: dict[str, Callable[[Any, Any], Number]] = {
            "+": processor.add,
            "-": processor.subtract,
            "*": processor.multiply,
            "/": processor.divide,
            "**": lambda x, y: processor.fit(library.floating_power(x, y)),
        }
        self._functions: dict[str, tuple[list[str], Getter]] = {}
        for name, (parameters, body) in programme.functions.items():
            own = {parameter: f"{name}.{parameter}" for parameter in parameters}
            self._functions[name] = list(own.values()), self.converted(body, name, own)

    def elements(self, array: str) -> Iterator[Variable]:
        """Each element of an array, with the first subscript fastest."""
        for indices in product(*(range(1, size + 1) for size in reversed(self._arrays[array]))):
            yield Variable(array, tuple(Subscript(1, None, i) for i in reversed(indices)))

    def setter(self, variable: Variable) -> Setter:
        cells, key, watch = self._cells, self._key(variable, {}), self._watch

        def store(value: Number) -> None:
            cells[place := key()] = value
            if watch:
                watch(place, value)

        return store

    def converted(
        self, node: Expression, name: str, own: Mapping[str, str] | None = None
    ) -> Getter:
        """The expression in the mode of `name`, as assignment converts it."""
        value = self.getter(node, own)
        if node.is_fixed == is_fixed_name(name):
            return value
        return (lambda: Decimal(value())) if node.is_fixed else (lambda: fixed(int(value())))

    def getter(self, node: Expression, own: Mapping[str, str] | None = None) -> Getter:
        """A function that works the expression out. `own` renames a function's parameters."""
        own, cells = own or {}, self._cells
        if isinstance(node, Constant):
            constant = node.value
            return lambda: constant
        if isinstance(node, Chain):
            return self._chain(node, own)
        if isinstance(node, Call):
            return self._call(node, own)
        if not node.subscripts:
            name = own.get(node.name, node.name)
            return lambda: cells[name]
        key = self._key(node, own)
        return lambda: cells[key()]

    def _chain(self, node: Chain, own: Mapping[str, str]) -> Getter:
        operations = _FIXED if node.is_fixed else self._floating
        first = self.getter(node.first, own)
        rest = [(operations[sign], self.getter(operand, own)) for sign, operand in node.rest]

        def work_out() -> Any:
            value = first()
            for operation, operand in rest:
                value = operation(value, operand())
            return value

        return work_out

    def _call(self, node: Call, own: Mapping[str, str]) -> Getter:
        arguments = [self.getter(argument, own) for argument in node.arguments]
        if node.name not in self._functions:
            function, fit = library.LIBRARY[node.name], self.processor.fit
            return lambda: fit(function(arguments[0]()))
        parameters, body = self._functions[node.name]

        def call() -> Any:
            self._work()
            self._cells.update(zip(parameters, [value() for value in arguments], strict=True))
            return body()

        return call

    def _key(self, variable: Variable, own: Mapping[str, str]) -> Callable[[], Key]:
        name = variable.name
        if not variable.subscripts:
            return lambda: name
        cells: Mapping[Key, Any] = self._cells
        shape = self._arrays[name]
        terms = [(c, v and own.get(v, v), k) for c, v, k in variable.subscripts]

        def key() -> Key:
            indices = tuple([c * cells[v] + k if v else k for c, v, k in terms])
            if min(indices) < 1 or any(map(int.__gt__, indices, shape)):
                raise InputError(
                    f"the subscript of {key_name((name, indices))} is out of range: "
                    f"the DIMENSION is {key_name((name, shape))}",
                    fix="the machine did not check, and would have overwritten core",
                )
            return name, indices

        return key


_FIXED: dict[str, Callable[[Any, Any], Number]] = {
    "+": lambda x, y: fixed(x + y),
    "-": lambda x, y: fixed(x - y),
    "*": lambda x, y: fixed(x * y),
    "/": library.fixed_quotient,
    "**": library.fixed_power,
}
