"""Join a main programme to the subprograms that it needs, or say why that cannot be done."""

from collections.abc import Mapping, Sequence

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, Notify, counted
from reserve1620.fortran.core import common_digits
from reserve1620.fortran.declarations import refuse_too_many_cells
from reserve1620.fortran.parser import parse
from reserve1620.fortran.source import SourceDeck
from reserve1620.fortran.syntax import LIBRARY, Reference, Routine, Variable
from reserve1620.machine.number import USUAL_SIZES, WordSizes

# On IBM's compiler, arrays of 4,000 floating-point words fitted core, and those of 4,800 did not.
_DIGITS_THAT_FITTED = 40_000
_DIGITS_THAT_DID_NOT = 48_000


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
            _check_depth(reference, callers)
            if name not in routines:
                _check_sizes(subprograms[name], sizes)
                routines[name] = parse(subprograms[name], sizes, names)
                visit(routines[name], (*callers, name))
            _check_call(reference, routine, routines[name])

    visit(routines[""], ())
    if missing:
        raise _not_there(list(missing.values()))
    linked = list(routines.values())
    for routine in linked:
        for source, liberty in dict.fromkeys(routine.liberties):
            note(source.remark(f"IBM's compiler would not have taken {liberty}"))
        for source, surprise in dict.fromkeys(routine.surprises):
            note(source.remark(surprise))
    _check_storage(linked, note)
    return linked


def _check_depth(reference: Reference, callers: tuple[str, ...]) -> None:
    name = reference.call.name
    if name in callers:
        circle = " calls ".join([*callers[callers.index(name) :], name])
        problem = f"{circle}, and FORTRAN II has no recursion"
        raise reference.source.placed(InputError(problem, fix="use a loop"))
    if len(callers) >= limits.FORTRAN_NESTING:
        problem = f"calls nest past the limit of {limits.FORTRAN_NESTING}"
        raise reference.source.placed(LimitError(problem, fix="join some subprograms"))


def _check_sizes(deck: SourceDeck, sizes: WordSizes) -> None:
    if deck.sizes not in (None, sizes):
        problem = f"ERROR L 6: {deck.name} was compiled for other word sizes"
        raise deck.statements[0].placed(InputError(problem, fix=f"give each the card {sizes}"))


def _check_call(reference: Reference, caller: Routine, called: Routine) -> None:
    source, call, kind = reference
    if kind != called.kind:
        raise source.placed(InputError(f"{call.name} is a {called.kind}, and is used as a {kind}"))
    if len(call.arguments) != len(called.parameters):
        problem = f"{call.name} takes {counted(len(called.parameters), 'argument')}"
        raise source.placed(InputError(problem))
    variables = {caller.name, *caller.parameters, *caller.arrays, *caller.common}
    functions = {*LIBRARY, *caller.functions, *(other.call.name for other in caller.references)}
    for argument in call.arguments:
        if isinstance(argument, Variable) and argument.name in functions - variables:
            raise source.placed(InputError(f"the function {argument.name} cannot be an argument"))


def _not_there(missing: list[Reference]) -> InputError:
    (source, call, kind), *others = missing
    problem = f"there is no SUBROUTINE {call.name}"
    fix = "add it after the programme, or give its file with --library"
    if kind == "FUNCTION":
        problem = f"{call.name} is not an array or a function"
        fix = f"give it a DIMENSION, or {fix}; IBM's library has only {', '.join(LIBRARY)}"
    if others:
        problem += f"; also missing: {', '.join(other.call.name for other in others)}"
    return source.placed(InputError(problem, fix=fix))


def _check_storage(routines: Sequence[Routine], note: Notify) -> None:
    """Refuse arrays that pass our limit, and note those that the machine's core could not hold."""
    file = routines[0].head.card.source
    cells = max(sum(map(routine.cells, routine.common)) for routine in routines)
    digits = common_digits(routines)
    for routine in routines:
        own = routine.arrays.keys() - {*routine.parameters, *routine.common}
        overlaid = {name for _, group in routine.equivalences for name, _ in group[1:]}
        cells += sum(map(routine.cells, own))
        digits += sum(map(routine.digits, own - overlaid))
    try:
        refuse_too_many_cells(cells)
    except InputError as error:
        raise error.at(file) from None
    if digits > _DIGITS_THAT_FITTED:
        verb = "would" if digits >= _DIGITS_THAT_DID_NOT else "might"
        note(f"{file}: IBM's compiler {verb} not have taken arrays of {digits:,} digits of core")
