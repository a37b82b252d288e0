"""Parse expressions, subscripts and lists, and refuse the forms that IBM's compiler refused."""

import re
from collections.abc import Callable
from decimal import Decimal

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, counted
from reserve1620.fortran.operations import LIBRARY
from reserve1620.fortran.source import Source
from reserve1620.fortran.syntax import (
    Call,
    Chain,
    Constant,
    Expression,
    ImpliedLoop,
    Negative,
    Range,
    Reference,
    Routine,
    Subscript,
    Variable,
    is_fixed_name,
)
from reserve1620.machine.number import WordSizes, cut, in_range
from reserve1620.text import printable

_LONGEST_NAME = 6
_TOKEN = re.compile(
    r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[+-]?[0-9]+)?|[A-Z][A-Z0-9]*|\*\*|.", re.DOTALL
)
_SUBSCRIPT = re.compile(r"(?:(?:([0-9]+)\*)?([I-N][A-Z0-9]*)(?:([+-])([0-9]+))?|([0-9]+))")


def check_name(name: str) -> str:
    if not re.fullmatch("[A-Z][A-Z0-9]*", name):
        raise InputError(f'a name should stand where "{printable(name) or "the end"}" is')
    if len(name) > _LONGEST_NAME:
        raise InputError(
            f"the name {printable(name)} is too long", fix="use six characters at most"
        )
    return name


def fixed_constant(digits: str, sizes: WordSizes) -> int:
    if len(digits.lstrip("0")) > sizes.fixed:
        most = "four" if sizes.fixed == 4 else sizes.fixed
        problem = f"the fixed-point constant {printable(digits)} has more than {most} digits"
        raise InputError(
            problem, fix=f"stay within {sizes.largest_fixed}, or give it a decimal point"
        )
    return int(digits[-sizes.fixed :])


class Parser:
    """Reads the tokens of part of a statement, from which the blanks have been taken."""

    def __init__(self, text: str, source: Source, routine: Routine) -> None:
        if re.search(r"[(,=][0-9]+H", text):
            raise InputError(
                "a Hollerith constant is not part of FORTRAN II",
                fix="read the letters with an A field",
            )
        self.tokens: list[str] = _TOKEN.findall(text)
        self.place = 0
        self.source, self.routine = source, routine
        self.arrays, self.functions = routine.arrays, routine.functions
        depth = 0
        for token in self.tokens:
            depth += (token == "(") - (token == ")")
            if depth > limits.FORTRAN_NESTING:
                problem = f"parentheses nest past the limit of {limits.FORTRAN_NESTING}"
                raise LimitError(problem, fix="split the expression over several statements")
        if depth:
            raise InputError("the parentheses do not balance")

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.place + ahead] if self.place + ahead < len(self.tokens) else ""

    def take(self) -> str:
        self.place += 1
        return self.peek(-1)

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        self.place += found
        return found

    def expect(self, token: str) -> None:
        """Take the token, or with "" make sure that the statement ends here."""
        if not self.accept(token):
            found = f'"{printable(self.peek())}"' if self.peek() else "the end"
            wanted = f'"{token}"' if token else "the end of the statement"
            raise InputError(f"{found} stands where {wanted} should")

    def expression(self) -> Expression:
        sign = self.take() if self.peek() in ("+", "-") else "+"
        first = self._power()
        if sign == "-":  # The sign goes with the first factor: -0.*2. is +0.
            first = Negative(first, first.is_fixed)
        return self._chain(self._chain(first, ("*", "/"), self._power), ("+", "-"), self._term)

    def _term(self) -> Expression:
        return self._chain(self._power(), ("*", "/"), self._power)

    def _chain(
        self, first: Expression, operators: tuple[str, str], operand: Callable[[], Expression]
    ) -> Expression:
        rest = []
        while self.peek() in operators:
            rest.append((self.take(), operand()))
            if rest[-1][1].is_fixed != first.is_fixed:
                raise _mixed_mode(f'fixed point and floating point meet at "{rest[-1][0]}"')
        return Chain(first, tuple(rest), first.is_fixed) if rest else first

    def _power(self) -> Expression:
        base = self._primary()
        if not self.accept("**"):
            return base
        power = self._power()  # A**B**C is worked from the right.
        if base.is_fixed and not power.is_fixed:
            raise _mixed_mode("a fixed-point number is raised to a floating-point power")
        return Chain(base, (("**", power),), base.is_fixed)

    def _primary(self) -> Expression:
        token = self.peek()
        if self.accept("("):
            inner = self.expression()
            self.expect(")")
            return inner
        if re.match(r"\.?[0-9]", token):
            return self._constant()
        if token in ("+", "-"):
            raise InputError("two operators stand together", fix="use parentheses, as in A*(-B)")
        if self.peek(1) == "(" and token not in self.arrays:
            return self._call()
        return self.variable()

    def _call(self) -> Call:
        name = check_name(self.take())
        if name in self.functions:
            modes = [is_fixed_name(parameter) for parameter in self.functions[name].parameters]
        elif name in LIBRARY and name not in self.routine.subprograms:
            modes = [False]
        else:
            return self.subprogram_call(name, "FUNCTION")
        arguments = self._arguments(self.expression)
        if len(arguments) != len(modes):
            raise InputError(f"{name} takes {counted(len(modes), 'argument')}")
        if [argument.is_fixed for argument in arguments] != modes:
            raise _mixed_mode(f"an argument of {name} is in the wrong mode")
        return Call(name, arguments, name in self.functions and is_fixed_name(name))

    def subprogram_call(self, name: str, kind: str) -> Call:
        """The loader finds the subprogram, and checks the arguments against it."""
        arguments = self._arguments(self._argument) if self.peek() == "(" else ()
        call = Call(name, arguments, is_fixed_name(name))
        self.routine.references.append(Reference(self.source, call, kind))
        return call

    def _arguments(self, argument: Callable[[], Expression]) -> tuple[Expression, ...]:
        self.expect("(")
        arguments = [argument()]
        while self.accept(","):
            arguments.append(argument())
        self.expect(")")
        return tuple(arguments)

    def _argument(self) -> Expression:
        is_whole_array = self.peek() in self.arrays and self.peek(1) in (",", ")")
        return self.variable(whole_array=True) if is_whole_array else self.expression()

    def _constant(self) -> Constant:
        token, sizes = self.take(), self.routine.sizes
        if token.isdigit():
            return Constant(fixed_constant(token, sizes), is_fixed=True)
        if len(token.partition("E")[2]) > 6 or not in_range(Decimal(token)):
            raise InputError(f"the constant {printable(token)} is outside the machine's range")
        if "." not in token:
            self.routine.liberties.append((self.source, f"{token}, with no point (error 38)"))
        return Constant(cut(Decimal(token), sizes.mantissa), is_fixed=False)

    def variable(self, *, whole_array: bool = False) -> Variable:
        name = check_name(self.take())
        subscripts = []
        if self.peek() == "(" and name not in self.arrays:
            fix = "give it a DIMENSION; a statement function goes before any statement that runs"
            raise InputError(f"{name} has a subscript, but is not an array", fix=fix)
        if self.accept("("):
            subscripts.append(self._subscript())
            while self.accept(","):
                subscripts.append(self._subscript())
            self.expect(")")
        rank = len(self.arrays.get(name, ()))
        if len(subscripts) != rank and (subscripts or not whole_array):
            raise InputError(f"the array {name} takes {counted(rank, 'subscript')}")
        return Variable(name, tuple(subscripts))

    def _subscript(self) -> Subscript:
        start = self.place
        while self.peek() not in (",", ")", ""):
            self.take()
        text = "".join(self.tokens[start : self.place])
        form = _SUBSCRIPT.fullmatch(text)
        if not form or form[2] in self.arrays:
            raise InputError(
                f'the subscript "{printable(text)}" is not of a form that FORTRAN II allows',
                fix="use c*v+k, c*v-k or a part of that, with v a fixed-point variable",
            )
        factor, name, sign, offset, alone = form.groups()
        times, shift = (
            fixed_constant(n, self.routine.sizes) for n in (factor or "1", offset or alone or "0")
        )
        return Subscript(times, name and check_name(name), -shift if sign == "-" else shift)

    def plain_fixed(self, role: str) -> Expression:
        """A fixed-point variable or constant, with nothing more to it."""
        is_alone = self.peek(1) in (",", ")", "=", "")
        if is_alone and re.fullmatch("[0-9]+", self.peek()):
            return self._constant()
        if is_alone and re.match("[I-N]", self.peek()):
            return self.variable()
        fix = "work the value out in a statement of its own, into a name from I to N"
        raise InputError(f"{role} must be a plain fixed-point variable or constant", fix=fix)

    def loop_range(self) -> Range:
        index = self.plain_fixed("the index of a DO loop")
        if not isinstance(index, Variable):
            raise InputError("the index of a DO loop must be a variable")
        self.expect("=")
        first = self.plain_fixed("a DO limit")
        self.expect(",")
        last = self.plain_fixed("a DO limit")
        step = self.plain_fixed("a DO step") if self.accept(",") else Constant(1, is_fixed=True)
        if isinstance(first, Constant) and (
            not first.value or (isinstance(last, Constant) and first.value > last.value)
        ):
            self.routine.liberties.append(
                (self.source, "a loop that starts at 0 or past its limit (error 25)")
            )
        return Range(index, first, last, step)

    def items(self) -> tuple[Variable | ImpliedLoop, ...]:
        """An input or output list, up to its end or the range of its implied loop."""
        items: list[Variable | ImpliedLoop] = []
        while not items or (self.peek(2) != "=" and self.accept(",")):
            if self.accept("("):
                inner = self.items()
                items += [ImpliedLoop(inner, self.loop_range())] if self.accept(",") else inner
                self.expect(")")
            elif re.match("[A-Z]", self.peek()) and self.peek(1) not in ("+", "-", "*", "/", "**"):
                items.append(self.variable(whole_array=True))
            else:
                raise InputError("a list may hold only variables, arrays and implied loops")
        return tuple(items)


def _mixed_mode(what: str) -> InputError:
    fix = "write 2. for 2, or convert by an assignment such as X=I; names from I to N are fixed"
    return InputError(f"mixed mode: {what}", fix=fix)
