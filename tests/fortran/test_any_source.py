"""Sources made at random are refused at a line or run to their end, and never give a traceback."""

from random import Random

import pytest
from helpers import source

from reserve1620 import InputError
from reserve1620.fortran.run import run_fortran

WORDS = [
    *("DO 1 I=", "IF(", "GO TO ", "READ 2,", "PUNCH 2,", "DIMENSION ", "3 FORMAT(", "X=", "I="),
    *("F(X)=", "CALL ", "S(", "G(", "COMMON ", "EQUIVALENCE (", "RETURN", "A(I)", "A", "X", "I"),
    *("1", "1.", "0.", "9.E98", "LOGF(", "EXPF(", "SINF(", "ABSF(", *"()+-*/,=.", "**", "²"),
]
SOUND = [
    *("CALL S(X,I)", "CALL S(A,2)", "CALL S(A(I),I)", "CALL S(I,X)", "X=G(X)+X", "X=G(G(1.))"),
    *("I=I+1", "X=A(I)", "COMMON X", "COMMON I,A", "EQUIVALENCE (X,A(2))", "ACCEPT 2,X"),
    *("IF(SENSE SWITCH 1)1,1", "IF(SENSE SWITCH 9)1,1"),
]
SUBPROGRAMS = source("SUBROUTINE S(B,N)", "DIMENSION B(1)", "COMMON C", "B(N)=1.", "RETURN")
SUBPROGRAMS += source("FUNCTION G(Y)", "G=Y*2.", "RETURN")


def random_statement(random):
    if random.random() < 0.5:
        return random.choice(SOUND)
    return "".join(random.choices(WORDS, k=random.randint(1, 8)))


def test_a_source_is_refused_at_a_line_or_runs_to_its_end():
    random, accepted = Random(1620), set()
    for _ in range(600):
        middle = [random_statement(random) for _ in range(random.randint(1, 3))]
        start = ["DIMENSION A(2)", "2 FORMAT(E15.8)", "X=2.", "I=1"]
        text = source(*start, *middle, "1 PUNCH 9", "9 FORMAT(3HEND)") + SUBPROGRAMS
        try:
            ran = run_fortran(text, "1.\n" * 9, typed="1.\n" * 9, max_statements=200)
        except InputError as error:
            assert ": line " in str(error), middle
        else:
            assert ran.cards.endswith("END\n"), middle
            accepted.add(tuple(middle))
    assert len(accepted) > 30


# W is a word of letters that starts with a blank, and B is all blanks.
ATOMS = ["0.", "(-0.)", "1.", ".5", "3.", "9.E98", "1.E-99", "(-2.)", "W", "B"]
FORMS = [
    *("({}+{})", "({}-{})", "({}*{})", "({}/{})", "({}**{})"),
    *("({}**0)", "({}**9999)", "({}**(-9999))"),
    *(f"{name}({{}})" for name in ("EXPF", "LOGF", "SQRTF", "SINF", "COSF", "ATANF", "ABSF")),
]


def random_expression(random, depth):
    if not depth:
        return random.choice(ATOMS)
    operands = (random_expression(random, random.randrange(depth)) for _ in range(2))
    return random.choice(FORMS).format(*operands)


@pytest.mark.parametrize("digits", [4, 8, 9, 28])
def test_no_arithmetic_gives_a_traceback(digits):
    random = Random(digits)
    for _ in range(80):
        statements = [f"X={random_expression(random, 3)}", "I=X", "PUNCH 1,X,X,X,I,X"]
        formats = ["1 FORMAT(E36.28,F9.2,E9.0,I5,A2)", "2 FORMAT(2A2)"]
        text = f"*FANDK{digits:02d}04\n" + source("READ 2,W,B", *statements, *formats)
        assert run_fortran(text, " A\n").cards[32] == "E", text
