"""Join a main programme to the subprograms that it needs, or say why that cannot be done."""

import math
from collections.abc import Mapping

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, Notify, counted
from reserve1620.fortran.core import common_length, length
from reserve1620.fortran.declarations import refuse_too_many_cells
from reserve1620.fortran.operations import LIBRARY
from reserve1620.fortran.parser import parse
from reserve1620.fortran.source import SourceDeck
from reserve1620.fortran.syntax import Reference, Routine, Variable
from reserve1620.machine.number import USUAL_SIZES

_DIGITS_THAT_FITTED, _DIGITS_THAT_DID_NOT = 40_000, 48_000


def link(main: SourceDeck, subprograms: Mapping[str, SourceDeck], note: Notify) -> list[Routine]:
    """The main programme, and then each subprogram that it can reach."""
    sizes, names = main.sizes or USUAL_SIZES, frozenset(subprograms)
    routines = {"": parse(main, sizes, names)}
    missing: dict[str, Reference] = {}

    def visit(routine: Routine, callers: tuple[str, ...]) -> None:
        for reference in routine.references:
            name = reference.call.name
            if name not in subprograms:
                missing.setdefault(name, reference)
                continue
            if name in callers:
                circle = " calls ".join([*callers[callers.index(name) :], name])
                problem = f"{circle}, and FORTRAN II has no recursion"
                raise reference.source.placed(InputError(problem, fix="use a loop"))
            if len(callers) >= limits.FORTRAN_NESTING:
                problem = f"calls nest past the limit of {limits.FORTRAN_NESTING}"
                raise reference.source.placed(LimitError(problem, fix="join some subprograms"))
            if name not in routines:
                deck = subprograms[name]
                if deck.sizes not in (None, sizes):
                    problem = f"ERROR L 6: {name} was compiled for other word sizes"
                    raise deck.statements[0].placed(
                        InputError(problem, fix=f"give each the card {sizes}")
                    )
                routines[name] = parse(deck, sizes, names)
                visit(routines[name], (*callers, name))
            _check_call(reference, routine, routines[name])

    visit(routines[""], ())
    if missing:
        raise _not_there(missing)
    _note_liberties(list(routines.values()), note)
    return list(routines.values())


def _check_call(reference: Reference, caller: Routine, routine: Routine) -> None:
    source, call, kind = reference
    if kind != routine.kind:
        raise source.placed(InputError(f"{call.name} is a {routine.kind}, and is used as a {kind}"))
    if len(call.arguments) != len(routine.parameters):
        raise source.placed(
            InputError(f"{call.name} takes {counted(len(routine.parameters), 'argument')}")
        )
    own = {caller.name, *caller.parameters, *caller.arrays, *caller.common}
    called = {other.call.name for other in caller.references}
    functions = {*called, *caller.functions, *(name for name in LIBRARY if name.endswith("F"))}
    for argument in call.arguments:
        if isinstance(argument, Variable) and argument.name in functions - own:
            raise source.placed(InputError(f"the function {argument.name} cannot be an argument"))


def _not_there(missing: dict[str, Reference]) -> InputError:
    (name, first), *others = missing.items()
    problem = f"there is no SUBROUTINE {name}"
    fix = "add it after the programme, or give its file with --library"
    if first.kind == "FUNCTION":
        problem = f"{name} is not an array or a function"
        library = ", ".join(known for known in LIBRARY if known.endswith("F"))
        fix = f"give it a DIMENSION, or {fix}; IBM's library has only {library}"
    if others:
        problem += f"; also missing: {', '.join(other for other, _ in others)}"
    return first.source.placed(InputError(problem, fix=fix))


def _note_liberties(routines: list[Routine], note: Notify) -> None:
    refused = "IBM's compiler would not have taken"
    for source, liberty in (pair for routine in routines for pair in routine.liberties):
        note(f"{source.where}: {refused} {liberty}\n{source.shown}")
    own = [
        (r, name) for r in routines for name in r.arrays if name not in (*r.parameters, *r.common)
    ]
    common_cells = max(
        sum(math.prod(r.arrays.get(name, ())) for name in r.common) for r in routines
    )
    try:
        refuse_too_many_cells(common_cells + sum(math.prod(r.arrays[name]) for r, name in own))
    except InputError as error:
        raise error.at(routines[0].head.card.source) from None
    shared = {
        (id(r), name) for r in routines for _, group in r.equivalences for name, _ in group[1:]
    }
    digits = sum(length(r, name) for r, name in own if (id(r), name) not in shared)
    digits += common_length(routines)
    if digits > _DIGITS_THAT_FITTED:
        verdict = (
            refused if digits >= _DIGITS_THAT_DID_NOT else "IBM's compiler might not have taken"
        )
        note(f"{routines[0].head.card.source}: {verdict} arrays of {digits:,} digits of core")
