"""The statements that say what a routine is and what its names are, and run nothing."""

import re
from collections.abc import Iterator

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError
from reserve1620.fortran.expressions import check_name, fixed_constant
from reserve1620.fortran.source import Source, heading_of
from reserve1620.fortran.syntax import Routine, is_fixed_name

_ARRAY = re.compile(
    r"""
    (?P<name> [A-Z0-9]+ )                               # A
    \( (?P<sizes> [0-9]+ (?: ,[0-9]+ ){0,2} ) \)        # (9,2)
    (?: , | $ )
    """,
    re.VERBOSE,
)
_MEMBER = r"([A-Z0-9]+) (?: \( ([0-9]+) \) )?"  # B(3), or B alone
_GROUP = re.compile(rf"\( {_MEMBER} (?: ,{_MEMBER} )+ \) (?: , | $ )  # (X,B(3))", re.VERBOSE)


def declare(source: Source, routine: Routine) -> bool:
    """Enter a declaration in the routine. The result is False for any other statement."""
    text = source.text.replace(" ", "")
    if heading := heading_of(source.text):
        kind, name = heading
        if source is not routine.head:
            problem = f"a {kind} starts before the last routine has ended"
            raise InputError(problem, fix="put END before it")
        _heading(text, kind, name, routine)
        return True
    word = re.match("DIMENSION|COMMON|EQUIVALENCE", text)
    if not word or "=" in text:
        return False
    rest = text[word.end() :]
    if word[0] == "DIMENSION":
        _dimension(rest, routine)
    elif word[0] == "COMMON":
        _common(rest, routine)
    else:
        _equivalence(rest, source, routine)
    return True


def _heading(text: str, kind: str, name: str, routine: Routine) -> None:
    rest = text[len(kind) + len(name) :]
    if not re.fullmatch(r"\(.+\)" if kind == "FUNCTION" else r"(\(.+\))?", rest):
        raise InputError(f"the form is: {kind} NAME(A,B)")
    parameters = tuple(map(check_name, rest[1:-1].split(","))) if rest else ()
    if len({name, *parameters}) <= len(parameters):
        raise InputError("a name stands twice in this statement")
    routine.kind, routine.name, routine.parameters = kind, check_name(name), parameters


def _listed(pattern: re.Pattern[str], text: str, refusal: InputError) -> Iterator[re.Match[str]]:
    """The items of a list. The whole text must be one or more matches of the pattern."""
    place = 0
    while found := pattern.match(text, place):
        yield found
        place = found.end()
    if place < len(text) or not text:
        raise refusal


def _dimension(text: str, routine: Routine) -> None:
    refusal = InputError(
        "a DIMENSION gives each array one to three constant sizes: A(9,2)",
        fix="in a subprogram, DIMENSION A(1) serves for an argument of any length",
    )
    for array in _listed(_ARRAY, text, refusal):
        name = check_name(array["name"])
        shape = tuple(fixed_constant(size, routine.sizes) for size in array["sizes"].split(","))
        if name in routine.arrays or 0 in shape:
            raise InputError(f"the array {name} has a size of zero, or a second DIMENSION")
        if name in routine.common:
            raise InputError(f"the DIMENSION of {name} must come before its COMMON")
        routine.arrays[name] = shape
    refuse_too_many_cells(sum(map(routine.cells, routine.arrays.keys() - routine.parameters)))


def refuse_too_many_cells(cells: int) -> None:
    """Raise an error if arrays of so many words pass our limit."""
    if cells > limits.FORTRAN_CELLS:
        problem = f"the arrays pass the limit of {limits.FORTRAN_CELLS:,} cells"
        raise LimitError(problem, fix="make the dimensions smaller")


def _common(text: str, routine: Routine) -> None:
    if "/" in text or "(" in text:
        fix = "list only names, and give each array's size in a DIMENSION before it"
        raise InputError("COMMON takes neither the name of a block nor sizes", fix=fix)
    for name in map(check_name, text.split(",")):
        if name in routine.common or name in (routine.name, *routine.parameters):
            raise InputError(f"{name} is in COMMON already, or is the routine's name or argument")
        routine.common.append(name)


def _equivalence(text: str, source: Source, routine: Routine) -> None:
    refusal = InputError(
        "the form is: EQUIVALENCE (A,B),(X,B(3))",
        fix="a subscript here is one number, counted through the whole array",
    )
    for group in _listed(_GROUP, text, refusal):
        members = [
            (check_name(name), fixed_constant(element or "1", routine.sizes) - 1)
            for name, element in re.findall(_MEMBER, group[0], re.VERBOSE)
        ]
        if any(name in routine.parameters or element < 0 for name, element in members):
            raise InputError("an argument, or an element 0, cannot be in an EQUIVALENCE")
        if len({routine.sizes.digits(is_fixed_name(name)) for name, _ in members}) > 1:
            raise InputError(
                "fixed point and floating point cannot share core: their words differ in length"
            )
        routine.equivalences.append((source, members))
