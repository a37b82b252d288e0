"""Turn statements into a routine, and check that its statement numbers and loops fit."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from reserve1620.errors import InputError, LimitError
from reserve1620.fortran.declarations import declare
from reserve1620.fortran.dialects import not_understood, refuse_foreign_form
from reserve1620.fortran.expressions import NAME, Parser, check_name
from reserve1620.fortran.source import Source, SourceDeck
from reserve1620.fortran.syntax import (
    CONSOLE_SWITCHES,
    LAST_CARD_SWITCH,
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

_FORMAT = re.compile(r" *F *O *R *M *A *T *(?=\()")
"""Only a FORMAT keeps its blanks. The other patterns see a statement without them."""
_MOST_CONTINUATION_CARDS = 4  # golden/ibm/corners-2/refused-23
_LABEL = "[0-9]{1,5}"
_STATEMENT_FUNCTION = re.compile(
    rf"(?P<name> {NAME} ) \( (?P<parameters> {NAME} (,{NAME})* ) \) =  # F(X,Y) =", re.VERBOSE
)
_DO = re.compile(rf"DO (?P<end> {_LABEL} ) ,? (?P<range> .* )  # DO 1 I=1,N", re.VERBOSE)
_IF_SWITCH = re.compile(
    rf"""
    IF \( SENSESWITCH (?P<switch> [0-9]{{1,2}} ) \) ,?    # IF (SENSE SWITCH 1)
    (?P<labels> {_LABEL},{_LABEL} )                       # 10,20
    """,
    re.VERBOSE,
)
_IF = re.compile(
    rf"IF (?P<test> \(.*\) ) (?P<labels> {_LABEL},{_LABEL},{_LABEL} )  # IF (X) 1,2,3", re.VERBOSE
)
_GO_TO = re.compile(rf"GOTO(?P<labels>{_LABEL})")
_COMPUTED_GO_TO = re.compile(
    rf"GOTO \( (?P<labels> {_LABEL} (,{_LABEL})* ) \) ,? (?P<index> .+ )  # GO TO (1,2),K",
    re.VERBOSE,
)
_TRANSFER = re.compile(
    rf"""
    (?P<verb> READ | ACCEPT | PUNCH | PRINT | TYPE )
    (?P<format> {_LABEL} )      # 10
    ( , (?P<items> .* ) )?      # ,X,(A(I),I=1,N)
    """,
    re.VERBOSE,
)
_CONTROL = re.compile(r"(?P<verb> CONTINUE | PAUSE | STOP ) [0-9]*  # STOP 77", re.VERBOSE)


def parse(deck: SourceDeck, sizes: WordSizes, subprograms: frozenset[str]) -> Routine:
    """The routine, or an error that gives the line, the statement and the reason."""
    routine = Routine(deck.statements[0], sizes, subprograms)
    *body, end = deck.statements
    others = []
    for source in body:  # Declarations go first, so that A(I) is never taken for a function.
        if source.continuation_cards > _MOST_CONTINUATION_CARDS:
            routine.liberties.append((source, "a fifth continuation card (error 23)"))
        with _placed(source):
            if not declare(source, routine):
                others.append(source)
    labels = _statement_numbers(deck)
    for source in others:
        with _placed(source):
            _add(source, routine)
    for (_, action), (source, _) in pairwise(routine.statements):
        if isinstance(action, GoTo) and source.label is None:
            liberty = "a statement with no number after a GO TO (error 52)"
            routine.liberties.append((source, liberty))
    routine.add(end, Control("STOP"))
    _check_references(routine, labels)
    _check_loops(routine)
    if routine.kind and Control("RETURN") not in (action for _, action in routine.statements):
        error = InputError(f"the {routine.kind} has no RETURN", fix="add one before END")
        raise routine.head.placed(error)
    return routine


@contextmanager
def _placed(source: Source) -> Iterator[None]:
    """An error that is raised within this is placed at the statement."""
    try:
        yield
    except InputError as error:
        raise source.placed(error) from None
    except RecursionError:
        raise source.placed(LimitError("the expression nests too deeply", fix="split it")) from None


def _statement_numbers(deck: SourceDeck) -> set[int]:
    labels = set[int]()
    for source in deck.statements:
        if source.label in labels:
            raise source.placed(InputError(f"statement number {source.label} is used twice"))
        if source.label is not None:
            labels.add(source.label)
    return labels


def _add(source: Source, routine: Routine) -> None:
    """Enter a FORMAT, a statement function or a statement that runs."""
    if head := _FORMAT.match(source.text):
        if source.label is None:
            raise InputError("a FORMAT has no statement number")
        routine.formats[source.label] = form = parse_format(source.text[head.end() :])
        routine.liberties += ((source, liberty) for liberty in form.liberties)
        routine.surprises += ((source, surprise) for surprise in form.surprises)
        return
    text = source.text.replace(" ", "")
    refuse_foreign_form(text)
    function = _STATEMENT_FUNCTION.match(text)
    if function and function["name"] not in routine.arrays and not routine.statements:
        parser = Parser(text[function.end() :], source, routine)
        parameters = tuple(map(check_name, function["parameters"].split(",")))
        body = parser.expression()
        parser.expect_end()
        if any(name in routine.arrays and after == "(" for name, after in pairwise(parser.tokens)):
            parser.allow("a subscripted variable in a statement function (error 22)")
        if function["name"] in routine.functions:
            raise InputError(f"the function {function['name']} is defined twice")
        routine.functions[check_name(function["name"])] = Function(parameters, body)
    else:
        routine.add(source, _simple_action(text, routine) or _action(text, source, routine))


def _simple_action(text: str, routine: Routine) -> Action | None:
    """The statement, if it is of a kind that holds no variable or expression."""
    if found := _GO_TO.fullmatch(text):
        return GoTo(_labels(found))
    if found := _IF_SWITCH.fullmatch(text):
        if int(found["switch"]) not in (*CONSOLE_SWITCHES, LAST_CARD_SWITCH):
            raise InputError("the sense switches are 1 to 4, and 9 for the last card")
        return IfSwitch(int(found["switch"]), _labels(found))
    if found := _CONTROL.fullmatch(text):
        return Control(found["verb"])
    if text == "RETURN":
        if not routine.kind:
            raise InputError("a main programme has nowhere to RETURN to", fix="use STOP")
        return Control("RETURN")
    return Control("STOP") if text == "CALLEXIT" else None


def _action(text: str, source: Source, routine: Routine) -> Action:
    """A statement of any other kind. Only a comma tells DO 1 I=1,5 from DO1I=1.5."""
    outside = _outside_parentheses(text)
    action: Action
    if {"=", ","} <= outside and (found := _DO.fullmatch(text)):
        parser = Parser(found["range"], source, routine)
        action = Do(int(found["end"]), parser.loop_range())
    elif "=" in outside:
        parser = Parser(text, source, routine)
        target = parser.variable()
        parser.expect("=")
        action = Assign(target, parser.expression())
    elif found := _IF.fullmatch(text):
        parser = Parser(found["test"], source, routine)
        action = If(parser.expression(), _labels(found))
    elif found := _COMPUTED_GO_TO.fullmatch(text):
        parser = Parser(found["index"], source, routine)
        action = GoTo(_labels(found), parser.plain_fixed("the index of a computed GO TO"))
    elif found := _TRANSFER.fullmatch(text):
        parser = Parser(found["items"] or "", source, routine)
        items = parser.items() if found["items"] else ()
        action = Transfer(found["verb"], int(found["format"]), items)
        if found["items"] == "":
            parser.allow("a comma with no list after it (error 28)")
    elif text.startswith("CALL"):
        parser = Parser(text.removeprefix("CALL"), source, routine)
        name = check_name(parser.take())
        if name in routine.functions:
            raise InputError(f"{name} is a statement function, and not a SUBROUTINE")
        action = parser.subprogram_call(name, "SUBROUTINE")
    else:
        raise not_understood(text)
    parser.expect_end()
    return action


def _outside_parentheses(text: str) -> set[str]:
    """The characters that stand outside all parentheses."""
    depth, outside = 0, set()
    for character in text:
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
        elif depth <= 0:
            outside.add(character)
    return outside


def _labels(found: re.Match[str]) -> tuple[int, ...]:
    return tuple(map(int, found["labels"].split(",")))


def _check_references(routine: Routine, labels: set[int]) -> None:
    """Each statement number that is referred to must be there, on a statement of the right kind."""
    for source, action in routine.statements:
        if isinstance(action, Transfer):
            wrong, kind = {action.format} - routine.formats.keys(), "a FORMAT"
        elif isinstance(action, Do | Jump):
            wanted = {action.end} if isinstance(action, Do) else set(action.labels)
            wrong, kind = wanted - routine.places.keys(), "a statement that runs"
        else:
            continue
        if wrong:
            fault = f"is not {kind}" if min(wrong) in labels else "is missing"
            raise source.placed(InputError(f"statement number {min(wrong)} {fault}"))


def _check_loops(routine: Routine) -> None:
    open_loops: list[int] = []  # the places at which they end, with the innermost last
    for place, (source, action) in enumerate(routine.statements):
        if isinstance(action, Do):
            end = routine.places[action.end]
            with _placed(source):
                if end <= place:
                    raise InputError(f"the loop's last statement, {action.end}, comes before it")
                if open_loops and end > open_loops[-1]:
                    raise InputError("this loop ends after the loop that it starts in")
                if isinstance(routine.statements[end][1], Jump | Do):
                    problem = f"the loop ends on statement {action.end}, an IF, GO TO or DO"
                    raise InputError(problem, fix="end it on a CONTINUE")
            open_loops.append(end)
        while open_loops and open_loops[-1] == place:
            open_loops.pop()
