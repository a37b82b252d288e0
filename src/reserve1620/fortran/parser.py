"""Turn statements into a routine, and check that its statement numbers and loops fit."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from reserve1620.errors import InputError, LimitError
from reserve1620.fortran.declarations import declare
from reserve1620.fortran.expressions import Parser, check_name
from reserve1620.fortran.source import Source, SourceDeck
from reserve1620.fortran.syntax import (
    Action,
    Assign,
    Control,
    Do,
    Function,
    GoTo,
    If,
    IfSwitch,
    Jump,
    Routine,
    Transfer,
)
from reserve1620.machine.formats import parse_format
from reserve1620.machine.number import WordSizes

_LABEL = "[0-9]{1,5}"
_LABELS = f"{_LABEL}(?:,{_LABEL})*"
_FORMAT = re.compile(" *".join(["", *"FORMAT", r"(?=\()"]))
_LACKING_WORDS = (
    *("CALL LINK", "DEFINE DISK", "FETCH", "FIND", "RECORD", "ACCEPT TAPE", "PUNCH TAPE"),
    *(
        "ASSIGN",
        "SENSE LIGHT",
        "IF ACCUMULATOR OVERFLOW",
        "IF QUOTIENT OVERFLOW",
        "IF DIVIDE CHECK",
    ),
    *("WRITE", "DATA", "REAL", "INTEGER", "LOGICAL", "COMPLEX", "DOUBLE PRECISION", "CHARACTER"),
    *("IMPLICIT", "PARAMETER", "EXTERNAL", "PROGRAM", "BLOCK DATA", "ELSE", "END IF", "END DO"),
    *("END FILE", "REWIND", "BACKSPACE", "DO WHILE", "OPEN", "CLOSE"),
)
_LACKING_FORMS = {
    r"IF\(SENSELIGHT[0-9]": "IF (SENSE LIGHT)",
    r"IF\((OVERFLOW|EXPONENTCHECK)\)": "IF (OVERFLOW)",
    r"CALLLINK\(": "CALL LINK",
    r"IF\(.*(\.(EQ|NE|LT|LE|GT|GE|AND|OR|NOT)\.|[<>]|==)": "the logical IF of a later FORTRAN",
    r"IF\(.*\)[A-Z]": "the logical IF of a later FORTRAN",
    r".*\.(EQ|NE|LT|LE|GT|GE|AND|OR|NOT|TRUE|FALSE)\.": "a logical expression of a later FORTRAN",
    r"READ\([0-9*][^=]*$|READ\([0-9*].*\)[A-Z(]": "READ (unit, format) of a later FORTRAN",
    r"(READ|PRINT|PUNCH|TYPE)[*,]": "input or output with no FORMAT",
    r"GOTO[A-Z][A-Z0-9]*(,|$)": "the assigned GO TO",
    r"DO[A-Z][A-Z0-9]*=[^(]*,": "DO with no statement number, of a later FORTRAN,",
}


def parse(deck: SourceDeck, sizes: WordSizes, subprograms: frozenset[str]) -> Routine:
    """The routine, or an error that gives the line, the statement and the reason."""
    routine = Routine(deck.statements[0], sizes, subprograms)
    others, labelled = [], set[int]()
    for source in deck.statements:  # Declarations go first, so A(I) is never taken for a function.
        with _placed(source):
            if source.label in labelled:
                raise InputError(f"statement number {source.label} is used twice")
            if source.label is not None:
                labelled.add(source.label)
            if not declare(source, routine):
                others.append(source)
    for source in others:
        with _placed(source):
            _add(source, routine)
    _check_labels(routine, labelled)
    if routine.kind and Control("RETURN") not in (action for _, action in routine.statements):
        raise routine.head.placed(
            InputError(f"the {routine.kind} has no RETURN", fix="add one before END")
        )
    for (_, action), (source, _) in pairwise(routine.statements[:-1]):
        if isinstance(action, GoTo) and source.label is None:
            routine.liberties.append(
                (source, "a statement with no number after a GO TO (error 52)")
            )
    return routine


@contextmanager
def _placed(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise source.placed(error) from None
    except RecursionError:
        raise source.placed(LimitError("the expression nests too deeply", fix="split it")) from None


def _add(source: Source, routine: Routine) -> None:
    if head := _FORMAT.match(source.text):
        if source.label is None:
            raise InputError("a FORMAT has no statement number")
        routine.formats[source.label] = form = parse_format(source.text[head.end() :])
        routine.liberties += ((source, liberty) for liberty in dict.fromkeys(form.liberties))
        return
    text = source.text.replace(" ", "")
    for pattern, construct in _LACKING_FORMS.items():
        if re.match(pattern, text):
            raise _lacking(construct)
    function = re.match(r"([A-Z][A-Z0-9]*)\(([A-Z][A-Z0-9]*(?:,[A-Z][A-Z0-9]*)*)\)=", text)
    if function and function[1] not in routine.arrays and not routine.statements:
        parser = Parser(text[function.end() :], source, routine)
        parameters = tuple(map(check_name, function[2].split(",")))
        body = parser.expression()
        parser.expect("")
        if function[1] in routine.functions:
            raise InputError(f"the function {function[1]} is defined twice")
        routine.functions[check_name(function[1])] = Function(parameters, body)
        return
    if source.label is not None:
        routine.places[source.label] = len(routine.statements)
    routine.statements.append((source, _action(text, source, routine)))


def _action(text: str, source: Source, routine: Routine) -> Action:
    def parser_for(part: str) -> Parser:
        return Parser(part, source, routine)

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
    elif found := re.fullmatch(rf"IF\(SENSESWITCH([0-9]{{1,2}})\),?({_LABEL},{_LABEL})", text):
        if not 1 <= int(found[1]) <= 4:
            raise InputError("the console has the sense switches 1 to 4")
        return IfSwitch(int(found[1]), _numbers(found[2]))
    elif found := re.fullmatch(rf"IF(\(.*\))({_LABEL},{_LABEL},{_LABEL})", text):
        parser = parser_for(found[1])
        action = If(parser.expression(), _numbers(found[2]))
    elif found := re.fullmatch(rf"GOTO\(({_LABELS})\),?(.+)", text):
        parser = parser_for(found[2])
        action = GoTo(_numbers(found[1]), parser.plain_fixed("the index of a computed GO TO"))
    elif found := re.fullmatch(rf"(READ|ACCEPT|PUNCH|PRINT|TYPE)({_LABEL})(?:,(.*))?", text):
        parser = parser_for(found[3] or "")
        action = Transfer(found[1], int(found[2]), parser.items() if found[3] else ())
        if found[3] == "":
            routine.liberties.append((source, "a comma with no list after it (error 28)"))
    elif found := re.fullmatch(f"GOTO({_LABEL})", text):
        return GoTo(_numbers(found[1]))
    elif found := re.fullmatch("(CONTINUE|PAUSE|RETURN$)[0-9]*|STOP[0-9]*|CALLEXIT|END", text):
        if found[1] == "RETURN" and not routine.kind:
            raise InputError("a main programme has nowhere to RETURN to", fix="use STOP")
        return Control(found[1] or "STOP")
    elif text.startswith("CALL"):
        parser = parser_for(text.removeprefix("CALL"))
        name = check_name(parser.take())
        if name in routine.functions:
            raise InputError(f"{name} is a statement function, and no SUBROUTINE")
        action = parser.subprogram_call(name, "SUBROUTINE")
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


def _check_labels(routine: Routine, labelled: set[int]) -> None:
    open_loops: list[int] = []
    for place, (source, action) in enumerate(routine.statements):
        with _placed(source):
            if isinstance(action, Transfer) and action.format not in routine.formats:
                fault = "is not a FORMAT" if action.format in labelled else "is missing"
                raise InputError(f"statement number {action.format} {fault}")
            jumps = action.labels if isinstance(action, Jump) else ()
            for label in (action.end,) if isinstance(action, Do) else jumps:
                if label not in routine.places:
                    fault = "is not a statement that runs" if label in labelled else "is missing"
                    raise InputError(f"statement number {label} {fault}")
            if isinstance(action, Do):
                end = routine.places[action.end]
                if end <= place:
                    raise InputError(
                        f"statement {action.end}, which ends the loop, comes before it"
                    )
                if open_loops and end > open_loops[-1]:
                    raise InputError("this loop ends after the loop that it starts in")
                if isinstance(routine.statements[end][1], Jump | Do):
                    problem = f"the loop ends on statement {action.end}, an IF, GO TO or DO"
                    raise InputError(problem, fix="end it on a CONTINUE")
                open_loops.append(end)
        while open_loops and open_loops[-1] == place:
            open_loops.pop()
