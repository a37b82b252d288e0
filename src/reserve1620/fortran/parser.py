"""Turn statements into a programme, and check that its statement numbers and loops fit."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError
from reserve1620.fortran.expressions import Parser, check_name, fixed_constant
from reserve1620.fortran.source import Source
from reserve1620.fortran.syntax import (
    Action,
    Assign,
    Control,
    Do,
    Function,
    GoTo,
    If,
    Programme,
    Transfer,
)
from reserve1620.machine.formats import parse_format

_LABEL = "[0-9]{1,5}"
_LABELS = f"{_LABEL}(?:,{_LABEL})*"
_FORMAT = re.compile(" *".join(["", *"FORMAT", r"(?=\()"]))
_ARRAY = re.compile(r"([A-Z0-9]+)\(([0-9]+(?:,[0-9]+){0,2})\)(?:,|$)")
_LACKING_WORDS = (
    *("SUBROUTINE", "FUNCTION", "COMMON", "EQUIVALENCE", "RETURN", "CALL", "ACCEPT", "ASSIGN"),
    *("WRITE", "DATA", "REAL", "INTEGER", "LOGICAL", "COMPLEX", "DOUBLE PRECISION", "CHARACTER"),
    *("IMPLICIT", "PARAMETER", "EXTERNAL", "PROGRAM", "BLOCK DATA", "ELSE", "END IF", "END DO"),
    *("END FILE", "REWIND", "BACKSPACE", "DEFINE DISK", "FETCH", "FIND", "RECORD", "SENSE LIGHT"),
    *("DO WHILE", "OPEN", "CLOSE"),
)
_LACKING_FORMS = {
    r"IF\(SENSE(SWITCH|LIGHT)[0-9]": "IF (SENSE SWITCH)",
    r"IF\(.*(\.(EQ|NE|LT|LE|GT|GE|AND|OR|NOT)\.|[<>]|==)": "the logical IF of a later FORTRAN",
    r"IF\(.*\)[A-Z]": "the logical IF of a later FORTRAN",
    r".*\.(EQ|NE|LT|LE|GT|GE|AND|OR|NOT|TRUE|FALSE)\.": "a logical expression of a later FORTRAN",
    r"READ\([0-9*][^=]*$|READ\([0-9*].*\)[A-Z(]": "READ (unit, format) of a later FORTRAN",
    r"(READ|PRINT|PUNCH|TYPE)[*,]": "input or output with no FORMAT",
    r"GOTO[A-Z][A-Z0-9]*(,|$)": "the assigned GO TO",
    r"DO[A-Z][A-Z0-9]*=[^(]*,": "DO with no statement number, of a later FORTRAN,",
}


def parse(sources: Sequence[Source]) -> Programme:
    """The programme, or an error that gives the line, the statement and the reason."""
    programme = Programme([], {}, {}, {}, {})
    # Arrays first, so that A(I) is never taken for a function.
    declared = [_declare(source, programme) for source in sources]
    labelled: set[int] = set()
    for source, is_dimension in zip(sources, declared, strict=True):
        with _placed(source):
            if source.label in labelled:
                raise InputError(f"statement number {source.label} is used twice")
            if source.label is not None:
                labelled.add(source.label)
            if not is_dimension:
                _add(source, programme)
    _check_labels(programme, labelled)
    return programme


@contextmanager
def _placed(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise source.placed(error) from None


def _declare(source: Source, programme: Programme) -> bool:
    """Enter the arrays of a DIMENSION statement. False if this is another statement."""
    text = source.text.replace(" ", "")
    if not text.startswith("DIMENSION") or "=" in text:
        return False
    place = len("DIMENSION")
    with _placed(source):
        while place < len(text) or place == len("DIMENSION"):
            if not (array := _ARRAY.match(text, place)):
                raise InputError("a DIMENSION gives each array one to three constant sizes: A(9,2)")
            name, shape = check_name(array[1]), tuple(map(fixed_constant, array[2].split(",")))
            if name in programme.arrays or 0 in shape:
                raise InputError(f"the array {name} has a size of zero, or a second DIMENSION")
            programme.arrays[name], place = shape, array.end()
        if sum(map(math.prod, programme.arrays.values())) > limits.FORTRAN_CELLS:
            problem = f"the arrays pass the limit of {limits.FORTRAN_CELLS:,} cells"
            raise LimitError(problem, fix="make the dimensions smaller")
    return True


def _add(source: Source, programme: Programme) -> None:
    if head := _FORMAT.match(source.text):
        if source.label is None:
            raise InputError("a FORMAT has no statement number")
        programme.formats[source.label] = parse_format(source.text[head.end() :])
        return
    text = source.text.replace(" ", "")
    for pattern, construct in _LACKING_FORMS.items():
        if re.match(pattern, text):
            raise _lacking(construct)
    function = re.match(r"([A-Z][A-Z0-9]*)\(([A-Z][A-Z0-9]*(?:,[A-Z][A-Z0-9]*)*)\)=", text)
    if function and function[1] not in programme.arrays and not programme.statements:
        parser = Parser(text[function.end() :], programme.arrays, programme.functions)
        parameters = tuple(map(check_name, function[2].split(",")))
        body = parser.expression()
        parser.expect("")
        if function[1] in programme.functions:
            raise InputError(f"the function {function[1]} is defined twice")
        programme.functions[check_name(function[1])] = Function(parameters, body)
        return
    if source.label is not None:
        programme.places[source.label] = len(programme.statements)
    programme.statements.append((source, _action(text, programme)))


def _action(text: str, programme: Programme) -> Action:
    def parser_for(part: str) -> Parser:
        return Parser(part, programme.arrays, programme.functions)

    outside = _outside_parentheses(text)
    action: Action
    if "=" in outside and "," in outside and (loop := re.match(f"DO({_LABEL}),?", text)):
        parser = parser_for(text[loop.end() :])
        action = Do(int(loop[1]), parser.loop_range())
    elif "=" in outside:
        parser = parser_for(text)
        target = parser.variable()
        parser.expect("=")
        action = Assign(target, parser.expression())
    elif found := re.fullmatch(rf"IF(\(.*\))({_LABEL},{_LABEL},{_LABEL})", text):
        parser = parser_for(found[1])
        action = If(parser.expression(), _numbers(found[2]))
    elif found := re.fullmatch(rf"GOTO\(({_LABELS})\),?(.+)", text):
        parser = parser_for(found[2])
        action = GoTo(_numbers(found[1]), parser.plain_fixed("the index of a computed GO TO"))
    elif found := re.fullmatch(rf"(READ|PUNCH|PRINT|TYPE)({_LABEL})(?:,(.*))?", text):
        parser = parser_for(found[3] or "")
        action = Transfer(found[1], int(found[2]), parser.items() if found[3] else ())
    elif found := re.fullmatch(f"GOTO({_LABEL})", text):
        return GoTo(_numbers(found[1]))
    elif found := re.fullmatch("(CONTINUE|PAUSE)[0-9]*|STOP[0-9]*|CALLEXIT|END", text):
        return Control(found[1] or "STOP")
    else:
        raise _not_understood(text)
    parser.expect("")
    return action


def _outside_parentheses(text: str) -> set[str]:
    depth, outside = 0, set()
    for character in text:
        depth += (character == "(") - (character == ")")
        if depth <= 0:
            outside.add(character)
    return outside


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split(",")))


def _lacking(construct: str) -> InputError:
    fix = "branch with the arithmetic IF, as in IF(X-Y)1,2,3" if "logical" in construct else ""
    return InputError(f"{construct} is not supported by this FORTRAN II", fix=fix)


def _not_understood(text: str) -> InputError:
    for word in _LACKING_WORDS:
        if text.startswith(word.replace(" ", "")):
            return _lacking(word)
    forms = {"IF": "IF(X)1,2,3", "GOTO": "GO TO 1", "DO": "DO 1 I=1,N"}
    forms |= {verb: f"{verb} 1,X,Y" for verb in ("READ", "PUNCH", "PRINT", "TYPE")}
    fix = next(
        (f"the form is: {form}" for verb, form in forms.items() if text.startswith(verb)), ""
    )
    return InputError("this is not a FORTRAN II statement", fix=fix)


def _check_labels(programme: Programme, labelled: set[int]) -> None:
    open_loops: list[int] = []
    for place, (source, action) in enumerate(programme.statements):
        with _placed(source):
            if isinstance(action, Transfer) and action.format not in programme.formats:
                fault = "is not a FORMAT" if action.format in labelled else "is missing"
                raise InputError(f"statement number {action.format} {fault}")
            jumps = action.labels if isinstance(action, If | GoTo) else ()
            for label in (action.end,) if isinstance(action, Do) else jumps:
                if label not in programme.places:
                    fault = "is not a statement that runs" if label in labelled else "is missing"
                    raise InputError(f"statement number {label} {fault}")
            if isinstance(action, Do):
                end = programme.places[action.end]
                if end <= place:
                    raise InputError(
                        f"statement {action.end}, which ends the loop, comes before it"
                    )
                if open_loops and end > open_loops[-1]:
                    raise InputError("this loop ends after the loop that it starts in")
                if isinstance(programme.statements[end][1], If | GoTo | Do):
                    problem = f"the loop ends on statement {action.end}, an IF, GO TO or DO"
                    raise InputError(problem, fix="end it on a CONTINUE")
                open_loops.append(end)
        while open_loops and open_loops[-1] == place:
            open_loops.pop()
