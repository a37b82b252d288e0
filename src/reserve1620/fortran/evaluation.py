"""Turn one routine's expressions into functions that work them out, in the machine's order."""

from collections.abc import Callable
from typing import Any, Protocol, TypeGuard

from reserve1620.fortran.core import Place, Word
from reserve1620.fortran.frame import Frame, Getter, Setter
from reserve1620.fortran.operations import Operations, negative
from reserve1620.fortran.syntax import (
    Call,
    Chain,
    Constant,
    Expression,
    Negative,
    Variable,
    is_fixed_name,
)

Copier = Callable[[], Word]


class Runner(Protocol):
    """What a statement needs of the run that it is part of."""

    operations: Operations

    def count(self, statements: int = 1) -> None: ...
    def note(self, text: str) -> None: ...
    def note_once(self, text: str) -> None: ...
    def call(self, name: str, arguments: list[Place]) -> Word: ...


class Evaluator:
    """The expressions of one routine.

    A *getter* gives a value, and stops the run at an unset word. A *copier* passes an unset word
    on, because a programme may copy what it never uses (golden/ibm/corners/unset-copy).
    """

    def __init__(self, frame: Frame, runner: Runner) -> None:
        self.frame = frame
        self.runner = runner
        self.operations = runner.operations
        self.copies_elements = False
        """True while an assignment or an IF is being turned into a function; see `_is_copied`."""
        self._functions: dict[str, tuple[list[Setter], Copier]] = {}
        for name, (parameters, body) in frame.routine.functions.items():
            with frame.statement_function(parameters) as setters:
                self._functions[name] = setters, self.assigned(body, name)

    def assigned(self, node: Expression, name: str) -> Copier:
        """The expression in the mode of `name`, as an assignment converts it."""
        if node.is_fixed == is_fixed_name(name):
            return self._copier(node)
        value = self.getter(node)
        convert = self.operations.sizes.to_floating if node.is_fixed else self.operations.to_fixed
        return lambda: convert(value())

    def _copier(self, node: Expression) -> Copier:
        if isinstance(node, Variable):
            return self.frame.copier(node)
        if isinstance(node, Call):
            return self.caller(node)
        return self.getter(node)

    def getter(self, node: Expression) -> Getter:
        """A function that works the expression out."""
        if isinstance(node, Variable):
            return self.frame.getter(node)
        if isinstance(node, Chain):
            return self._chain(node)
        if isinstance(node, Negative):
            operand = self.getter(node.operand)
            return lambda: negative(operand())
        if isinstance(node, Call):
            return self._checked(self.caller(node), f"the value of {node.name}")
        if place := self.frame.constants.get(node):
            words = self.frame.core.words(node.is_fixed)
            return self._checked(lambda: words[place.address], f"the constant {node.value}")
        return lambda: node.value

    def _checked(self, copy: Copier, name: str) -> Getter:
        return lambda: word if (word := copy()) is not None else self.frame.unset(name)

    def _chain(self, node: Chain) -> Getter:
        operators = self.operations.fixed if node.is_fixed else self.operations.floating
        (sign, second), *others = node.rest
        begin = self._first_operation(node.first, operators[sign], second)
        rest = [(operators[sign], self.getter(operand)) for sign, operand in others]

        def work_out() -> Any:
            value = begin()
            for operate, operand in rest:
                value = operate(value, operand())
            return value

        return work_out if rest else begin

    def _is_copied(self, node: Expression) -> TypeGuard[Variable]:
        """An assignment or an IF copies an element whose address has to be worked out.

        It does so as soon as it reaches the element, and from then on uses only the copy
        (golden/ibm/corners-2/element-first and function-copy).
        """
        if not (self.copies_elements and isinstance(node, Variable) and node.subscripts):
            return False
        is_argument = node.name in self.frame.routine.parameters
        return is_argument or any(subscript.variable for subscript in node.subscripts)

    def _first_operation(
        self, left: Expression, operate: Callable[[Any, Any], Any], right: Expression
    ) -> Getter:
        """In G+F(X), G is fetched after the call, which may have changed it."""
        second = self.getter(right)
        if (
            not isinstance(left, Variable | Constant)
            or self._is_copied(left)
            or not _has_call(right)
        ):
            first = self.getter(left)
            return lambda: operate(first(), second())
        fix_address = self._getter_for_later(left)

        def call_first() -> Any:
            fetch = fix_address()
            value = second()
            return operate(fetch(), value)

        return call_first

    def _getter_for_later(self, node: Variable | Constant) -> Callable[[], Getter]:
        if isinstance(node, Variable):
            return self.frame.getter_for_later(node)
        fetch = self.getter(node)
        return lambda: fetch

    def caller(self, node: Call) -> Copier:
        """A function that calls a statement function, a subprogram or the library."""
        if node.name in self._functions:
            return self._statement_function(node)
        if node.name in self.frame.routine.subprograms:
            return self._subprogram(node)
        function, argument = self.operations.function(node.name), self.getter(node.arguments[0])
        return lambda: function(argument())

    def _subprogram(self, node: Call) -> Copier:
        arguments = [self._argument(argument) for argument in node.arguments]
        copied = {n: each for n, each in enumerate(node.arguments) if self._is_copied(each)}
        if not copied:
            return lambda: self.runner.call(node.name, [place() for place in arguments])

        def call_and_watch_the_copies() -> Word:
            places = [place() for place in arguments]

            def copy(n: int) -> Word:
                return self.frame.core.words(copied[n].is_fixed)[places[n].address]

            before = {n: copy(n) for n in copied}
            value = self.runner.call(node.name, places)
            for n, element in copied.items():
                if copy(n) != before[n]:
                    self.runner.note_once(
                        f"{node.name} is given only a copy of the element of {element.name}, as on "
                        "the machine, so what it stores there is lost; pass a plain variable"
                    )
            return value

        return call_and_watch_the_copies

    def _statement_function(self, node: Call) -> Copier:
        setters, body = self._functions[node.name]
        arguments = [self._copier(argument) for argument in node.arguments]

        def call() -> Word:
            self.runner.count()
            # All are worked out before any is stored, because one may call this same function.
            words = [argument() for argument in arguments]
            for store, word in zip(setters, words, strict=True):
                store(word)
            return body()

        return call

    def _argument(self, node: Expression) -> Callable[[], Place]:
        """Arguments go by address. An expression's value, or a copy, gets a word of its own."""
        is_copied = self._is_copied(node)
        if isinstance(node, Variable) and not is_copied:
            return self.frame.as_argument(node)
        if isinstance(node, Constant):
            return lambda: self.frame.constants[node]
        core = self.frame.core
        place, store = core.new_word(node.is_fixed), core.storer(node.is_fixed)
        if is_copied:
            core.copies.add(place.address)
        word = self._copier(node)

        def temporary() -> Place:
            store(place.address, word())
            return place

        return temporary


def _has_call(node: Expression) -> bool:
    if isinstance(node, Chain):
        return _has_call(node.first) or any(_has_call(operand) for _, operand in node.rest)
    if isinstance(node, Negative):
        return _has_call(node.operand)
    return isinstance(node, Call)
