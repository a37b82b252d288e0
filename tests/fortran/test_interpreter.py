from pathlib import Path

import pytest
from helpers import IBM_FORTRAN, SAVED_AS


def numbered(text):
    return "".join(f"{line:72}FMT{n:05d}\n" for n, line in enumerate(text.splitlines()))


def tabbed(text):
    return "".join(f"{line[:5].strip()}\t{line[6:]}\n" for line in text.splitlines())


SAVES = SAVED_AS | {"lower case": str.lower, "numbered": numbered, "tabs": tabbed}


@pytest.mark.parametrize("save", SAVES.values(), ids=SAVES)
def test_source_as_people_save_it(cli, save):
    text = save((IBM_FORTRAN / "formats.f").read_text("utf-8"))
    ran = cli("fortran", "-", IBM_FORTRAN / "formats.deck", stdin=text)
    assert ran.out == (IBM_FORTRAN / "formats.cards").read_text("utf-8")


@pytest.mark.parametrize(
    ("statements", "data", "out"),
    [
        (["DO30I=1.5", "PUNCH 1,DO30I", "1 FORMAT(F4.1)"], "", " 1.5"),
        (["I F = 3", "READ1=2.", "PUNCH 1,IF,READ1", "1 FORMAT(I2,F3.0)"], "", " 3 2."),
        (["X=-2.**2", "I=2**3-(0-7)/2", "PUNCH 1,X,I", "1 FORMAT(F4.0,I3)"], "", " -4. 11"),
        (
            [
                "F(X,Y)=X-Y",
                "NF(X)=X",
                "X=9.",
                "I=NF(F(F(X,1.),F(3.,.5)))",
                "PUNCH 1,I,X",
                "1 FORMAT(I2,F3.0)",
            ],
            "",
            " 5 9.",
        ),
        (["X=SQRT(9.)+LOG(1.)+ABS(-1.)", "PUNCH 1,X", "1 FORMAT(F3.0)"], "", " 4."),
        (
            ["DIMENSION K(2,2,2)", "READ 1,K", "PUNCH 1,K(2,1,1),K(1,1,2)", "1 FORMAT(8I1)"],
            "12345678",
            "25",
        ),
        (
            [
                "DIMENSION K(9)",
                "READ 1,N,(K(I),I=1,N)",
                "PUNCH 1,(K(I),I=1,N,2),I",
                "1 FORMAT(3I1)",
            ],
            "378\n9",
            "795",
        ),
        (["READ 1", "PUNCH 1", "1 FORMAT(5H     )"], "TITLE", "TITLE"),
        (["READ 1,I,J", "PUNCH 2,I,J", "1 FORMAT(1X,I1//I1)", "2 FORMAT(2I2)"], "12\n3\n4", " 2 4"),
        (["PRINT 1", "TYPE 1", "1 FORMAT(2H A/2H0B/2H1C)"], "", "A\n\nB\n\fC\n A\n0B\n1C"),
        (
            [
                "DO 2 I=1,9",
                "IF(I-3)2,3,3",
                "2 CONTINUE",
                "3 PUNCH 1,I",
                "1 FORMAT(I1)",
                "CALL EXIT",
                "PUNCH 1,I",
            ],
            "",
            "3",
        ),
        (
            ["PAUSE", "PUNCH 1", "1 FORMAT(70H" + "A B(" * 17 + "Z))", "STOP 7"],
            "",
            "A B(" * 17 + "Z)",
        ),
        (
            ["I=" + "(" * 100 + "1" + ")" * 100 + "+1" * 2000, "PUNCH 1,I", "1 FORMAT(I4)"],
            "",
            "2001",
        ),
    ],
)
def test_the_language(fortran, statements, data, out):
    assert fortran(*statements, data=data)[:2] == (0, out + "\n")


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("X=X+1", "mixed mode"),
        ("X=2*X", "mixed mode"),
        ("X=SQRTF(I)", "mixed mode"),
        ("X=A(I+J)", "subscript"),
        ("X=A(1+I)", "subscript"),
        ("X=A(I*2)", "subscript"),
        ("X=A(X)", "subscript"),
        ("X=A(1,1)", "1 subscript"),
        ("X=A", "1 subscript"),
        ("B(1)=1.", "not an array"),
        ("X=TANF(X)", "not an array or a function"),
        ("GO TO 7", "statement number 7 is missing"),
        ("PUNCH 7,X", "statement number 7 is missing"),
        ("PUNCH 2,X", "not a FORMAT"),
        ("DO 7 I=1,2", "statement number 7 is missing"),
        ("DO 2 I=1,J+1", "plain fixed-point"),
        ("DO 2 X=1,2", "plain fixed-point"),
        ("1 CONTINUE", "used twice"),
        ("FORMAT(I2)", "no statement number"),
        ("OUTAGES=1.", "too long"),
        ("I=12345", "four digits"),
        ("X=X*-1.", "two operators"),
        ("X=(1.", "balance"),
        ("PUNCH 1,X+1.", "only variables"),
        ("IF(X.GT.1.)GO TO 2", "logical IF"),
        ("IF(X)I=1", "logical IF"),
        ("SUBROUTINE S(X)", "END before it"),
        ("COMMON /B/X", "only names"),
        ("COMMON B(3)", "only names"),
        ("CALL PLOT(X)", "no SUBROUTINE PLOT"),
        ("CALL LINK(NEXT)", "CALL LINK is not supported"),
        ("CALL S(3HABC)", "Hollerith"),
        ("RETURN", "nowhere to RETURN"),
        ("EQUIVALENCE (X,I)", "cannot share core"),
        ("EQUIVALENCE (X,A(1,1))", "one number"),
        ("EQUIVALENCE (X,A(1)),(X,A(2))", "two places"),
        ("IF(SENSE SWITCH 5)2,2", "1 to 4"),
        ("X=ABSF(I)+1.", "mixed mode"),
        ("X=X**-2", "two operators"),
        ("IF(OVERFLOW)2,2", "IF (OVERFLOW) is not supported"),
        ("IF ACCUMULATOR OVERFLOW 2,2", "OVERFLOW is not supported"),
        ("SENSE LIGHT 1", "SENSE LIGHT is not supported"),
        ("ASSIGN 2 TO I", "ASSIGN is not supported"),
        ("DATA X/1./", "DATA is not supported"),
        ("DEFINE DISK(10,100)", "DEFINE DISK is not supported"),
        ("RECORD(I)(A(J),J=1,3)", "RECORD is not supported"),
        ("PUNCH TAPE 1,I", "PUNCH TAPE is not supported"),
        ("END FILE 2", "END FILE is not supported"),
        ("PARAM 10,4", "PARAM is not supported"),
        ("END IF", "END IF is not supported"),
        ("DO I=1,3", "DO with no statement number"),
        ("PRINT *,X", "with no FORMAT"),
        ("GO TO I,(2)", "assigned GO TO"),
        ("X=.TRUE.", "logical expression"),
        ("PUNCH 1,SQRTF(X)", "not an array"),
        ("3 FORMAT(0I2)", "count in the FORMAT is zero"),
        ("3 FORMAT(I2,2())", "empty"),
        ("WRITE(6,1)X", "WRITE is not supported"),
        ("READ(5,1)X", "later FORTRAN"),
        ("3 FORMAT(G9.2)", "G field"),
        ("3 FORMAT(9HAB)", "last parenthesis"),
        ("X=__IMPORT__(1)", "name"),
        ("X=-Y", "Y is used while it is unset"),
        ("I=A(2)", "A(2) is used while it is unset"),
        ("A(I+3)=1.", "A(4) is out of range"),
        ("A(I-1)=1.", "A(0) is out of range"),
        ("GO TO (2),J", "computed GO TO is 2"),
        ("3 GO TO 3", "--max-statements"),
    ],
)
def test_a_fault_gives_the_line_the_statement_and_the_reason(fortran, statement, reason):
    before = ["DIMENSION A(3)", "1 FORMAT(I2)", "X=1.", "I=1", "J=2"]
    ran = fortran(*before, statement, "2 CONTINUE", options=["--max-statements", 500])
    assert (ran.status, ran.out) == (2, "")
    assert ran.err.startswith("standard input: line 6: ")
    assert reason in ran.err.splitlines()[0] + ran.err.splitlines()[-1]
    assert statement in ran.err


def test_loops_must_nest(fortran):
    assert "ends after" in fortran("DO 1 I=1,2", "DO 2 J=1,2", "1 CONTINUE", "2 CONTINUE").err


def test_a_source_needs_end_and_its_columns(cli):
    assert "no END" in cli("fortran", "-", stdin="      X=1.\n").err
    assert "column 7" in cli("fortran", "-", stdin="X=1.\nEND\n").err
    assert "no FORTRAN statements" in cli("fortran", "-").err


def test_a_missing_end_is_named_before_the_faults_that_it_leads_to(fortran):
    assert "put END before it" in fortran("1 CONTINUE", "SUBROUTINE S", "1 RETURN").err


def test_running_out_of_cards_keeps_what_was_punched(fortran):
    loop = ["1 FORMAT(I2)", "2 READ 1,I", "PUNCH 1,I", "TYPE 1,I", "GO TO 2"]
    ran = fortran(*loop, data=" 1\n X\n", options=["-o", "cards"])
    assert (ran.status, ran.out, Path("cards").read_text("utf-8")) == (0, " 1\n 0\n", " 1\n 0\n")
    assert "ran out of cards" in ran.err and '" X" is invalid' in ran.err


def test_a_value_too_wide_leaves_its_field_blank(fortran):
    ran = fortran("I=123", "PUNCH 1,I,I", "1 FORMAT(I2,I3)")
    assert ran.out == "  123\n"
    assert "ER F8: 123" in ran.err and "PUNCH 1,I,I" in ran.err


def test_trace(fortran):
    ran = fortran("DIMENSION A(2)", "DO 1 I=2,2", "1 A(I)=.5", options=["--trace"])
    assert [" ".join(line.split()) for line in ran.err.splitlines()] == [
        *("2 DO 1 I=2,2", "-> I = 2"),
        *("3 1 A(I)=.5", "-> A(2) = .50000000E+00", "-> I = 3"),
        "4 END",
    ]


def test_functions_that_multiply_their_calls_meet_the_statement_limit(fortran):
    chain = ["F0(X)=X", *(f"F{n + 1}(X)=F{n}(X)+F{n}(X)" for n in range(60)), "Y=F60(1.)"]
    assert "limit of 1,000 statements" in fortran(*chain, options=["--max-statements", 1000]).err
