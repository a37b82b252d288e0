"""Say why a statement is refused: it belongs to another FORTRAN, or it needs a device we lack."""

import re

from reserve1620.errors import InputError

# Every pattern here is matched against a statement from which the blanks have been taken.
_LOGICAL_IF = "the logical IF of a later FORTRAN"
_FOREIGN_FORMS = {
    r"IF \( SENSELIGHT [0-9]                   # IF (SENSE LIGHT 1) 2,3": "IF (SENSE LIGHT)",
    r"IF \( (OVERFLOW|EXPONENTCHECK) \)        # IF (OVERFLOW) 2,3": "IF (OVERFLOW)",
    r"CALLLINK \(                              # CALL LINK(NEXT)": "CALL LINK",
    r"IF \( .* \.(EQ|NE|LT|LE|GT|GE|AND|OR|NOT)\.  # IF (X .GT. Y) GO TO 2": _LOGICAL_IF,
    r"IF \( .* ([<>]|==)                       # IF (X > Y) GO TO 2": _LOGICAL_IF,
    r"IF \( .* \) [A-Z]                        # IF (DONE) STOP": _LOGICAL_IF,
    r".* \.(EQ|NE|LT|LE|GT|GE|AND|OR|NOT|TRUE|FALSE)\.  # DONE = .TRUE.": (
        "a logical expression of a later FORTRAN"
    ),
    r"READ \( [0-9*] ( [^=]*$ | .*\)[A-Z(] )   # READ (5,1) X, but not READ(5) = X": (
        "READ (unit, format) of a later FORTRAN"
    ),
    r"(READ|PRINT|PUNCH|TYPE) [*,]             # PRINT *, X": "input or output with no FORMAT",
    r"GOTO [A-Z][A-Z0-9]* (,|$)                # GO TO N, (1,2)": "the assigned GO TO",
    r"DO [A-Z][A-Z0-9]* = [^(]* ,              # DO I = 1,3": (
        "DO with no statement number, of a later FORTRAN,"
    ),
}
"""These would be misread as statements of FORTRAN II, so they are looked for first."""
_FOREIGN_WORDS = (
    # II-D had these, for its disk and its paper tape.
    *("CALL LINK", "DEFINE DISK", "FETCH", "FIND", "RECORD", "ACCEPT TAPE", "PUNCH TAPE"),
    # The FORTRAN II of IBM's larger machines had these.
    *("ASSIGN", "SENSE LIGHT", "IF ACCUMULATOR OVERFLOW", "IF QUOTIENT OVERFLOW"),
    *("IF DIVIDE CHECK", "END FILE", "REWIND", "BACKSPACE"),
    # These came later.
    *("WRITE", "DATA", "REAL", "INTEGER", "LOGICAL", "COMPLEX", "DOUBLE PRECISION", "CHARACTER"),
    *("IMPLICIT", "PARAMETER", "EXTERNAL", "PROGRAM", "BLOCK DATA", "ELSE", "END IF", "END DO"),
    *("DO WHILE", "OPEN", "CLOSE"),
    # Listings in some other dialects start with this card.
    "PARAM",
)
"""These only explain a statement that has already failed."""
_RIGHT_FORMS = {
    "IF": "IF(X)1,2,3",
    "GOTO": "GO TO 1",
    "DO": "DO 1 I=1,N",
    **{verb: f"{verb} 1,X,Y" for verb in ("READ", "PUNCH", "PRINT", "TYPE")},
}


def refuse_foreign_form(text: str) -> None:
    """Raise an error if the statement has a form that is not FORTRAN II's."""
    for pattern, construct in _FOREIGN_FORMS.items():
        if re.match(pattern, text, re.VERBOSE):
            raise _not_supported(construct)


def not_understood(text: str) -> InputError:
    """The error for a statement that is of no known kind."""
    for word in _FOREIGN_WORDS:
        if text.startswith(word.replace(" ", "")):
            return _not_supported(word)
    forms = [form for verb, form in _RIGHT_FORMS.items() if text.startswith(verb)]
    fix = f"the form is: {forms[0]}" if forms else ""
    return InputError("this is not a FORTRAN II statement", fix=fix)


def _not_supported(construct: str) -> InputError:
    fix = "branch with the arithmetic IF, as in IF(X-Y)1,2,3" if "logical" in construct else ""
    return InputError(f"{construct} is not supported by this FORTRAN II", fix=fix)
