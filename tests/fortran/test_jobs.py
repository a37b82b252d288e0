"""Whole jobs, subprograms, word sizes and the console."""

from pathlib import Path

import pytest
from helpers import source

ECHO = source("1 READ 2,I", "PUNCH 2,I", "GO TO 1", "2 FORMAT(I3)")
TWICE = source("FUNCTION TWICE(X)", "TWICE=2.*X", "RETURN")
USES_TWICE = source("X=TWICE(1./3.)", "PUNCH 1,X", "1 FORMAT(F15.12)")


@pytest.fixture
def job(cli):
    return lambda text, *options: cli("fortran", "-", *options, stdin=text)


@pytest.mark.parametrize("marks", ["||", "ZZ", "‡‡", "zz"])
def test_jobs_run_in_turn_each_on_its_own_data(job, marks):
    text = f"@@JOB\n@@FORX\n{ECHO}  1\n@@@@\n"
    text += f"@@JOB 5\n@@FOR\n*LDISKECHO\n{ECHO}@@JOB\n@@XEQ ECHO\n  2\n  3\n@@@@\n"
    assert job(text.replace("@@", marks))[:2] == (0, "  1\n  2\n  3\n")


def test_what_is_passed_over_gets_a_note(job):
    ran = job(
        "||JOB\n||DUP\n*DELETWAYS\n||JOB\n||FORX\n"
        f"*LIST PRINTER\n*ARITHMETIC TRACE\n{USES_TWICE}{TWICE} 1\n||||\n"
    )
    assert ran.out == "      .66666666\n" and "LIST" not in ran.err
    assert all(
        said in ran.err for said in ("card 3: passed over", "ARITHMETIC TRACE", "1 card unread")
    )
    assert "only compiles" in job(f"ZZJOB\nZZFOR\n{ECHO}").err
    assert "no programme is stored" in job("ZZJOB\nZZXEQ OTHER\n 1\n").err


def test_data_that_looks_like_source_or_a_closing_card_is_data(fortran):
    ran = fortran(
        "2 READ 1,A,B,C",
        "PUNCH 1,A,B,C",
        "GO TO 2",
        "1 FORMAT(3A4)",
        data="      FUNCTION F(X)\nZZZZ\n",
    )
    assert ran.out == "      FUNCTI\nZZZZ\n"


def test_a_missing_routine_is_named_before_any_job_runs(job):
    plotter = source("CALL PLOT(1.)", "X=TANHF(1.)")
    ran = job(f"ZZJOB\nZZFORX\n{ECHO}  1\nZZJOB\nZZFORX\n{plotter}")
    assert (ran.status, ran.out) == (2, "") and "PLOT; also missing: TANHF" in ran.err


def test_word_sizes_must_agree_and_be_in_range(job):
    assert job(f"*FANDK1204\n{USES_TWICE}{TWICE}").out == "  .666666666666\n"
    assert "ERROR L 6" in job(f"ZZFOR\n*LDISK\n{TWICE}ZZFORX\n*FANDK1204\n{USES_TWICE}").err
    for card in ("0104", "2904", "0803", "0811", "8"):
        assert "OUTSIDE RANGE" in job(f"*FANDK{card}\n{ECHO}").err


def test_a_library_and_a_subprogram_that_comes_first(job):
    Path("library").write_text(TWICE + source("SUBROUTINE UNUSED", "CALL PLOT", "RETURN"), "utf-8")
    assert (
        job(USES_TWICE, "--library", "library").out
        == job(TWICE + USES_TWICE).out
        == "      .66666666\n"
    )
    assert "no main programme" in job(TWICE).err


@pytest.mark.parametrize(
    ("main", "subprogram", "reason"),
    [
        (["CALL S(1.)"], ["SUBROUTINE S(X)", "CALL S(X)", "RETURN"], "no recursion"),
        (["CALL S(1.)"], ["SUBROUTINE S(X,Y)", "RETURN"], "takes 2 arguments"),
        (["X=S(1.)"], ["SUBROUTINE S(X)", "RETURN"], "used as a FUNCTION"),
        (["CALL S(SINF)"], ["SUBROUTINE S(X)", "RETURN"], "cannot be an argument"),
        (["CALL S"], ["SUBROUTINE S", "X=1."], "no RETURN"),
        (["X=F(1.)+1."], ["FUNCTION F(X)", "RETURN"], "the value of F is used while it is unset"),
        (["CALL S(1)"], ["SUBROUTINE S(N)", "DIMENSION B(N)", "RETURN"], "constant sizes"),
        (
            ["DIMENSION A(2)", "CALL S(A)"],
            ["SUBROUTINE S(B)", "DIMENSION B(9)", "B(3)=0.", "RETURN"],
            "in S: B(3) is out",
        ),
        (
            ["COMMON X", "X=1.", "CALL S", "Y=X+1."],
            ["SUBROUTINE S", "COMMON I", "I=1", "RETURN"],
            "other mode",
        ),
        (["COMMON X,Y", "EQUIVALENCE (X,Y)"], ["SUBROUTINE S", "RETURN"], "both have their places"),
        (["COMMON A", "DIMENSION A(2)"], ["SUBROUTINE S", "RETURN"], "before its COMMON"),
        (
            ["CALL S"],
            ["SUBROUTINE S", "1 GO TO 1", "2 RETURN"],
            "in S: the run has passed the limit",
        ),
    ],
)
def test_what_is_refused(job, main, subprogram, reason):
    ran = job(source(*main) + source(*subprogram), "--max-statements", 100)
    assert ran.status == 2 and reason in ran.err


def test_a_constant_is_a_word_that_a_subroutine_can_change(job):
    main = source("CALL BUMP(5.)", "W=5.", "PUNCH 1,W", "1 FORMAT(F4.0)")
    ran = job(main + source("SUBROUTINE BUMP(P)", "P=P+10.", "RETURN"), "--trace")
    assert ran.out == " 15.\n" and "P=P+10.   (in BUMP)" in ran.err


def test_switches_and_typed_lines(cli):
    statements = ["IF(SENSE SWITCH 3)1,2", "1 ACCEPT 3,I", "PUNCH 3,I", "2 STOP", "3 FORMAT(I2)"]
    Path("asks.f").write_text(source(*statements), "utf-8")
    Path("typed").write_text(" 7\n", "utf-8")
    assert cli("fortran", "asks.f", "--switches", "1,2", stdin="42\n").out == ""
    assert cli("fortran", "asks.f", "--switches", "1,3", stdin="42\n").out == "42\n"
    assert cli("fortran", "asks.f", "--switches", "3", "--typed", "typed").out == " 7\n"
    assert "nothing more was typed" in cli("fortran", "asks.f", "--switches", "3").err


@pytest.mark.parametrize(
    "statements",
    [
        ["DO 2 I=0,3", "2 CONTINUE"],
        ["DO 2 I=3,2", "2 CONTINUE"],
        ["GO TO 2", "X=1.", "2 CONTINUE"],
        ["X=1E5"],
        ["PUNCH 1,"],
        ["2 FORMAT(I3,,I3)"],
        ["2 FORMAT(I3,)"],
        ["2 FORMAT(41I3)"],
        ["DIMENSION A(4800)"],
    ],
)
def test_what_ibm_refused_still_runs_with_a_note(fortran, statements):
    ran = fortran(*statements, "PUNCH 1", "1 FORMAT(2HOK)")
    assert ran.out.endswith("OK\n") and ran.err.count("IBM's compiler would not have taken") == 1
