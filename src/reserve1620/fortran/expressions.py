"""Parse expressions, subscripts and lists, and refuse the forms that IBM's compiler refused."""

import re
from collections.abc import Callable
from decimal import Decimal

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, counted
from reserve1620.fortran.source import Source
from reserve1620.fortran.syntax import (
    LIBRARY,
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

NAME = "[A-Z][A-Z0-9]*"
_LONGEST_NAME = 6
_LONGEST_EXPONENT = 6
"""A constant with more characters after its E is out of range, and too much for `Decimal`."""
_RESERVED_NAMES = ("EXP", "SIN", "COS")
"""IBM's compiler refused these as variables (golden/ibm/corners-2/refused-34)."""
_TOKEN = re.compile(
    rf"""
      (?: [0-9]+ \.? [0-9]* | \.[0-9]+ )    # 12, 1.5 or .5
      (?: E [+-]? [0-9]+ )?                 #     and its E-3
    | {NAME}                                # X2
    | \*\*
    | .
    """,
    re.VERBOSE | re.DOTALL,
)
_SUBSCRIPT = re.compile(
    r"""
      (?: (?P<factor> [0-9]+ ) \* )?                # 2*
      (?P<variable> [I-N][A-Z0-9]* )                # I
      (?: (?P<sign> [+-] ) (?P<offset> [0-9]+ ) )?  # -1
    | (?P<constant> [0-9]+ )                        # or a constant alone
    """,
    re.VERBOSE,
)
_HOLLERITH_CONSTANT = re.compile(r"[(,=][0-9]+H")


def check_name(name: str) -> str:
    """The name, if FORTRAN II allows it."""
    if not re.fullmatch(NAME, name):
        raise InputError(f'a name should stand where "{printable(name) or "the end"}" is')
    if len(name) > _LONGEST_NAME:
        raise InputError(
            f"the name {printable(name)} is too long", fix="use six characters at most"
        )
    return name


def fixed_constant(digits: str, sizes: WordSizes) -> int:
    """The value of a fixed-point constant, if it fits a word."""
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
        if _HOLLERITH_CONSTANT.search(text):
            raise InputError(
                "a Hollerith constant is not part of FORTRAN II",
                fix="read the letters with an A field",
            )
        self.tokens: list[str] = _TOKEN.findall(text)
        self.place = 0
        self.source = source
        self.routine = routine
        self.arrays = routine.arrays
        _check_parentheses(self.tokens)

    def peek(self, ahead: int = 0) -> str:
        """The next token, or one further on. Past the end it is empty."""
        return self.tokens[self.place + ahead] if self.place + ahead < len(self.tokens) else ""

    def take(self) -> str:
        self.place += 1
        return self.peek(-1)

    def accept(self, token: str) -> bool:
        """Take the token if it comes next, and say whether it did."""
        if self.peek() != token:
            return False
        self.place += 1
        return True

    def expect(self, token: str) -> None:
        if not self.accept(token):
            found = f'"{printable(self.peek())}"' if self.peek() else "the end"
            raise InputError(f'{found} stands where "{token}" should')

    def expect_end(self) -> None:
        if self.peek():
            found = printable(self.peek())
            raise InputError(f'"{found}" stands where the end of the statement should')

    def allow(self, liberty: str) -> None:
        """Record something that runs here, though IBM's compiler refused it."""
        self.routine.liberties.append((self.source, liberty))

    def expression(self) -> Expression:
        sign = self.take() if self.peek() in ("+", "-") else "+"
        first = self._power()
        if sign == "-":  # The sign goes with the first factor: -0.*2. is +0.
            first = Negative(first, first.is_fixed)
        first_term = self._chain(first, ("*", "/"), self._power)
        return self._chain(first_term, ("+", "-"), self._term)

    def _term(self) -> Expression:
        return self._chain(self._power(), ("*", "/"), self._power)

    def _chain(
        self, first: Expression, operators: tuple[str, str], operand: Callable[[], Expression]
    ) -> Expression:
        rest = []
        while self.peek() in operators:
            operator, following = self.take(), operand()
            if following.is_fixed != first.is_fixed:
                raise _mixed_mode(f'fixed point and floating point meet at "{operator}"')
            rest.append((operator, following))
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
        if function := self.routine.functions.get(name):
            arguments = self._arguments(self.expression)
            _check_arguments(name, arguments, list(map(is_fixed_name, function.parameters)))
            return Call(name, arguments, is_fixed_name(name))
        full_name = f"{name.removesuffix('F')}F"
        if name in self.routine.subprograms or full_name not in LIBRARY:
            return self.subprogram_call(name, "FUNCTION")
        arguments = self._arguments(self.expression)
        # Only ABSF takes a fixed-point argument, and its value is then fixed point too.
        is_fixed = full_name == "ABSF" and arguments[0].is_fixed
        _check_arguments(name, arguments, [is_fixed])
        return Call(name, arguments, is_fixed)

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
        if len(token.partition("E")[2]) > _LONGEST_EXPONENT or not in_range(Decimal(token)):
            raise InputError(f"the constant {printable(token)} is outside the machine's range")
        if "." not in token:
            self.allow(f"{token}, with no point (error 38)")
        elif re.search("E[+-]?[0-9]{3}", token):
            self.allow(f"{token}, with three digits in its exponent (error 38)")
        return Constant(cut(Decimal(token), sizes.mantissa), is_fixed=False)

    def variable(self, *, whole_array: bool = False) -> Variable:
        """A variable or an element. With `whole_array`, an array may also stand alone."""
        name = check_name(self.take())
        if name in _RESERVED_NAMES and name != self.routine.name:
            self.allow(f"{name} as the name of a variable (error 34)")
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
        if not form or form["variable"] in self.arrays:
            raise InputError(
                f'the subscript "{printable(text)}" is not of a form that FORTRAN II allows',
                fix="use c*v+k, c*v-k or a part of that, with v a fixed-point variable",
            )
        factor = fixed_constant(form["factor"] or "1", self.routine.sizes)
        offset = fixed_constant(form["offset"] or form["constant"] or "0", self.routine.sizes)
        variable = check_name(form["variable"]) if form["variable"] else None
        return Subscript(factor, variable, -offset if form["sign"] == "-" else offset)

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
        """The I=1,N,2 of a DO or of an implied loop."""
        index = self.plain_fixed("the index of a DO loop")
        if not isinstance(index, Variable):
            raise InputError("the index of a DO loop must be a variable")
        self.expect("=")
        first = self.plain_fixed("a DO limit")
        self.expect(",")
        last = self.plain_fixed("a DO limit")
        step = self.plain_fixed("a DO step") if self.accept(",") else None
        if isinstance(first, Constant):
            is_past = isinstance(last, Constant) and first.value > last.value
            if is_past or first.value == 0:
                self.allow("a loop that starts at 0 or past its limit (error 25)")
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


def _check_parentheses(tokens: list[str]) -> None:
    depth = 0
    for token in tokens:
        if token == "(":
            depth += 1
        elif token == ")":
            depth -= 1
        if depth > limits.FORTRAN_NESTING:
            problem = f"parentheses nest past the limit of {limits.FORTRAN_NESTING}"
            raise LimitError(problem, fix="split the expression over several statements")
    if depth:
        raise InputError("the parentheses do not balance")


def _check_arguments(name: str, arguments: tuple[Expression, ...], modes: list[bool]) -> None:
    """`modes` says for each parameter whether it is fixed point."""
    if len(arguments) != len(modes):
        raise InputError(f"{name} takes {counted(len(modes), 'argument')}")
    if [argument.is_fixed for argument in arguments] != modes:
        raise _mixed_mode(f"an argument of {name} is in the wrong mode")


def _mixed_mode(what: str) -> InputError:
    fix = "write 2. for 2, or convert by an assignment such as X=I; names from I to N are fixed"
    return InputError(f"mixed mode: {what}", fix=fix)
