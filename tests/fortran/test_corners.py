"""Further cases of each rule that golden/ibm/corners and corners-2 show, worked out from it."""

import pytest
from helpers import source

from reserve1620 import InputError
from reserve1620.fortran.run import run_fortran

TAKE = source("FUNCTION TAKE(K)", "K=K+1", "TAKE=5.", "RETURN")
COUNTS_CARDS = source(
    *("N=0", "1 READ 2,I", "N=N+1", "IF(SENSE SWITCH 9)3,1", "3 PUNCH 2,N", "2 FORMAT(I2)")
)


def punched(*statements, after="", deck=None):
    return run_fortran(source(*statements) + after, deck).cards.splitlines()


def test_names_that_start_with_blanks_sort_in_the_machines_order():
    sort = ["DO 3 I=1,5", "DO 3 J=I,6", "IF(A(I)-A(J))3,3,2", "2 T=A(I)", "A(I)=A(J)", "A(J)=T"]
    names = ["WIRE", " NUT", "", "  12", ".5", " CAP"]
    start, end = ["DIMENSION A(6)", "READ 1,A"], ["3 CONTINUE", "PUNCH 1,A", "1 FORMAT(A4)"]
    cards = punched(*start, *sort, *end, deck="\n".join(names))
    assert cards == ["", "  12", " CAP", " NUT", ".5", "WIRE"]


@pytest.mark.parametrize(
    ("value", "form", "card"),
    [
        ("W", "E14.8", " .00556463E-99"),
        ("W", "E12.4", " 00.5564E-99"),
        ("W", "F10.8", " .00556463"),
        ("-W", "A4", " NUT"),
        ("ABSF(-W)", "A4", " NUT"),
        ("W+0.", "E14.8", " .55646300E-02"),
        ("W*2.", "E14.8", " .11129260E-01"),
        ("W**2", "E14.8", " .30965107E-04"),
        ("SQRTF(W)", "E14.8", " .74596447E-01"),
        # Blanks have the exponent 0, so the other operand is shifted.
        ("BLANKS+.00012345678", "E14.8", " .12345000E-03"),
    ],
)
def test_a_word_that_is_not_normalised(value, form, card):
    statements = ["READ 1,W,BLANKS", f"X={value}", "PUNCH 2,X", "1 FORMAT(2A4)"]
    assert punched(*statements, f"2 FORMAT({form})", deck=" NUT") == [card]


@pytest.mark.parametrize(
    ("value", "sign"),
    [("SINF(Z)", "-"), ("Z**2", "-"), ("Z**3", "-"), ("Z**2.", " "), ("SQRTF(Z)", " ")],
)
def test_the_sign_of_a_negative_zero(value, sign):
    cards = punched("Z=-0.", f"X={value}", "PUNCH 1,X", "1 FORMAT(E14.8)")
    assert cards == [f"{sign}.00000000E-99"]


@pytest.mark.parametrize("trace", [False, True])
def test_an_address_is_fixed_before_a_call_to_its_right(trace):
    statements = ["DIMENSION A(2)", "A(1)=10.", "A(2)=20.", "N=1", "A(N)=A(N)+TAKE(N)"]
    ran = run_fortran(source(*statements, "PUNCH 1,A", "1 FORMAT(2F4.0)") + TAKE, trace=trace)
    assert ran.cards == " 15. 20.\n"
    assert ("-> A(1) = .15000000E+02" in ran.trace) == trace


@pytest.mark.parametrize(("loop", "card"), [("J=K,6", "23456"), ("J=K,6,1", "246")])
def test_only_a_step_that_is_written_is_the_constant_1(loop, card):
    statements = ["X=TAKE(1)", "K=1", f"PUNCH 2,(J,{loop})", "2 FORMAT(9I1)"]
    assert punched(*statements, after=TAKE) == [card]


def test_absf_of_fixed_point_is_fixed_point():
    statements = ["I=-7", "X=ABSF(I)/2", "Y=2.**ABS(I+4)", "PUNCH 1,X,Y", "1 FORMAT(2F11.8)"]
    assert punched(*statements) == [" 3.00000000 8.00000000"]


@pytest.mark.parametrize("end", ["END MAIN", "END (1,0)", "E N D 7", "END OF RUN, N=5", "END DOT"])
def test_anything_may_follow_the_end_of_any_routine(end):
    main = source("READ 1,N", "X=TAKE(N)", "PUNCH 1,N", "1 FORMAT(I2)")
    for text in (main + TAKE, TAKE + main):
        assert run_fortran(text.replace("END", end) + " 3\n").cards == " 4\n"


def test_end_file_is_end_when_no_statements_follow():
    assert run_fortran(COUNTS_CARDS.replace("END", "END FILE 2") + " 7\n").cards == " 1\n"


def test_a_name_may_start_with_end():
    statements = ["DIMENSION ENDS(2)", "END=1.", "ENDS(2)=END", "ENDIF=ENDS(2)", "PUNCH 1,ENDIF"]
    assert punched(*statements, "1 FORMAT(F3.0)") == [" 1."]
    over_two_cards = source("ENDV".ljust(66) + "=2.", "PUNCH 1,ENDV", "1 FORMAT(F3.0)")
    assert run_fortran(over_two_cards).cards == " 2.\n"


@pytest.mark.parametrize("copy", ["X=U", "X=(U)", "X=SAME(U)", "X=FIRST(U,1.)", "CALL MOVE(U,X)"])
def test_an_unset_word_may_be_copied_but_not_used(copy):
    others = source("FUNCTION SAME(A)", "SAME=A", "RETURN")
    others += source("SUBROUTINE MOVE(A,B)", "B=A", "RETURN")
    start = ["FIRST(A,B)=A", "1 FORMAT(2HOK,F3.0)", "X=1.", copy]
    assert punched(*start, "PUNCH 1", after=others) == ["OK"]
    for use in ("PUNCH 1,X", "Y=X+1.", "Y=-X", "I=X", "Y=ABSF(X)", "IF(X)2,2,2"):
        with pytest.raises(InputError, match="line 5: X is used while it is unset"):
            punched(*start, use, "2 CONTINUE", after=others)


def test_the_trace_shows_an_unset_copy():
    assert "-> X is unset" in run_fortran(source("X=Y"), trace=True).trace


@pytest.mark.parametrize(
    ("text", "deck", "cards"),
    [
        (COUNTS_CARDS + " 1\n 2\n", None, " 2\n"),
        (COUNTS_CARDS, " 1\n 2\n\n", " 3\n"),
        (f"ZZJOB\nZZFORX\n{COUNTS_CARDS} 1\n 2\n", None, " 2\n"),
        (f"ZZJOB\nZZFORX\n{COUNTS_CARDS}ZZZZ\n", " 1\n", " 1\n"),
        (f"ZZJOB\nZZFORX\n{COUNTS_CARDS} 1\n 2\nZZZZ\n", None, ""),
        (f"ZZJOB\nZZFORX\n{COUNTS_CARDS} 1\n 2\nZZJOB\nZZFORX\n{COUNTS_CARDS} 1\n", None, " 1\n"),
        (COUNTS_CARDS, " 1\n||||\n", ""),
    ],
)
def test_switch_9_is_on_only_after_the_last_card_of_the_whole_stack(text, deck, cards):
    notes = []
    assert run_fortran(text, deck, note=notes.append).cards == cards
    stayed_off = any("switch 9 stays off" in note for note in notes)
    assert stayed_off == any("ran out of cards" in note for note in notes)


def test_a_blank_line_that_was_taken_for_the_last_card_gets_a_note():
    notes = []
    run_fortran(COUNTS_CARDS, " 1\n", note=notes.append)
    assert notes == []
    run_fortran(COUNTS_CARDS, " 1\n\n", note=notes.append)
    assert "ends with a blank line" in notes[0]


def test_testing_switch_9_turns_it_off():
    statements = ["READ 4,I", "1 IF(SENSE SWITCH 9)2,3", "2 PUNCH 4,I", "GO TO 1", "3 STOP"]
    assert punched(*statements, "4 FORMAT(I2)", deck=" 7") == [" 7"]


def test_a_field_past_column_80_is_not_read():
    notes = []
    text = source("J=9", "READ 1,I,J,K", "PUNCH 2,I,J,K", "1 FORMAT(I1,78X,I2/I1)", "2 FORMAT(3I1)")
    assert run_fortran(text, "1" * 80 + "\n2\n", note=notes.append).cards == "192\n"
    assert len(notes) == 1 and "ER F9" in notes[0] and "columns 80-81" in notes[0]


@pytest.mark.parametrize(
    ("columns", "noted"), [("1.5E - 2", True), ("1.5E+102", True), ("1.5E+002", False)]
)
def test_an_exponent_that_is_not_read_as_it_looks_gets_a_note(columns, noted):
    notes = []
    text = source("READ 1,X", "PUNCH 2,X", "1 FORMAT(E8.0)", "2 FORMAT(F5.0)")
    assert run_fortran(text, columns, note=notes.append).cards == " 150.\n"
    assert any(f'"{columns}" is read as 150' in note for note in notes) == noted


def with_notes(*statements, after="", **options):
    notes = []
    return run_fortran(source(*statements) + after, note=notes.append, **options), notes


BUMP = source("FUNCTION BUMP(X)", "X=X+1.", "BUMP=100.", "RETURN")
SPOIL = source("FUNCTION SPOIL(X)", "DIMENSION X(2)", "X(2)=50.", "SPOIL=100.", "RETURN")
MOVE = source("SUBROUTINE MOVE(X,Y)", "Y=X", "RETURN")
INNER = source("FUNCTION OWN(D)", "DIMENSION D(2)", "OWN=D(2)+SPOIL(D)", "RETURN")
INNER += source("FUNCTION PASS(D)", "DIMENSION D(2)", "PASS=BUMP(D(2))", "RETURN")


@pytest.mark.parametrize(
    ("statement", "card", "is_lost"),
    [
        ("Y=BUMP(A(2))", " 100.   8.", False),
        ("Y=BUMP(A(N))", " 100.   7.", True),
        ("IF(BUMP(A(N)))2,2,2", "   0.   7.", True),
        ("Y=PASS(A)", " 100.   7.", True),
        ("CALL MOVE(BUMP(A(N)),Y)", " 100.   8.", False),
        ("Y=A(2)+SPOIL(A)", " 150.  50.", False),
        ("Y=A(N)+SPOIL(A)", " 107.  50.", False),
        ("Y=SPOIL(A)+A(N)", " 150.  50.", False),
        ("Y=OWN(A)", " 107.  50.", False),
        ("CALL MOVE(A(N)+SPOIL(A),Y)", " 150.  50.", False),
    ],
)
def test_only_an_assignment_or_an_if_copies_a_computed_element(statement, card, is_lost):
    start = ["DIMENSION A(2)", "A(2)=7.", "N=2", "Y=0."]
    end = ["2 PUNCH 1,Y,A(2)", "1 FORMAT(2F5.0)"]
    ran, notes = with_notes(*start, statement, *end, after=BUMP + SPOIL + MOVE + INNER)
    assert ran.cards == f"{card}\n"
    assert ["what it stores there is lost" in note for note in notes] == ([True] if is_lost else [])


def test_a_function_that_only_reads_its_copy_gets_no_note():
    half = source("FUNCTION HALF(X)", "HALF=X/2.", "RETURN")
    loop = ["DIMENSION A(2)", "DO 1 N=1,2", "A(N)=N", "Y=HALF(A(N))", "1 PUNCH 2,Y"]
    ran, notes = with_notes(*loop, "2 FORMAT(F4.1)", after=half)
    assert (ran.cards, notes) == ("  .5\n 1.0\n", [])


def test_a_copy_cannot_start_an_array():
    with pytest.raises(InputError, match=r"(?s)X\(2\) is out of range.*only a copy of one element"):
        punched("DIMENSION A(3)", "N=2", "Y=SPOIL(A(N))", after=SPOIL)


@pytest.mark.parametrize(
    ("loop", "card"),
    [("I=1,8000,6000", "    1 6001 2001 8001"), ("I=9000,10,1020", " 9000   20")],
)
def test_an_index_that_comes_round_is_tested_as_usual(loop, card):
    cards = punched(f"PUNCH 1,(I,{loop}),I", "1 FORMAT(9I5)")
    assert cards == [card]


def test_accept_reads_87_columns():
    statements = ["K=9", "ACCEPT 1,X,J,K", "PUNCH 2,X,J,K", "1 FORMAT(80X,F4.0,I3,I1)"]
    ran, notes = with_notes(*statements, "2 FORMAT(F4.1,2I4)", typed=" " * 83 + "-4567")
    assert ran.cards == " -.4 456   9\n"
    assert len(notes) == 2 and "columns 88-88 end past column 87" in notes[1]


@pytest.mark.parametrize(
    ("verb", "count", "noted"),
    [("TYPE", 86, 0), ("TYPE", 87, 1), ("PRINT", 120, 0), ("PRINT", 121, 1), ("PRINT", 300, 1)],
)
def test_a_wide_line_is_whole_and_is_noted_once(verb, count, noted):
    ran, notes = with_notes("DO 1 I=1,3", f"1 {verb} 2,I", f"2 FORMAT({count}X,I1)")
    assert ran.printed.split() == ["1", "2", "3"]
    assert sum("ER F9" in note for note in notes) == noted


def test_even_a_whole_line_ends():
    ran, notes = with_notes("TYPE 1", "1 FORMAT(1HA,99(9999X),1HB)")
    assert ran.printed == "A\n" and "are dropped" in notes[-1]


def test_what_comes_near_ibms_refusals_gets_no_note():
    four_continuations = "Y=" + "+".join(["1.E-09"] * 47)
    statements = ["DIMENSION A(1)", "F(X)=SIN(X)", "A(1)=0.", "EXPO=F(A(1))", four_continuations]
    assert source(four_continuations).count("\n") == 6
    assert with_notes(*statements)[1] == []
