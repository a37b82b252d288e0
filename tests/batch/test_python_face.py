"""`run_deck`, `run_studies`, and what can be done with their results."""

import pickle
import sys

import pytest
from helpers import DECKS, TABLE_6_9, THREE_UNITS, study

import reserve1620
from reserve1620 import InputError, outage_table, run_deck, run_studies, to_frame

FIVE = DECKS / "five-units.deck"
STUDIES = [deck for deck in sorted(DECKS.glob("*.deck")) if "STUDY" in deck.read_text("utf-8")]


def test_text_bytes_and_a_path_are_the_same_deck(tmp_path):
    path = tmp_path / "windows.deck"
    path.write_bytes(THREE_UNITS.encode("utf-16"))
    assert run_deck(path) == run_deck(path.read_bytes()) == run_deck(THREE_UNITS)
    found = [run_studies(deck)[0] for deck in (FIVE, FIVE.read_bytes(), FIVE.read_text("utf-8"))]
    assert [round(next(r.tables["risk"].rows())["lole"], 4) for r in found] == [63.7265] * 3


@pytest.mark.parametrize("run", [run_deck, run_studies])
def test_what_is_no_deck(run, tmp_path):
    for deck, cause in (
        (None, "text, bytes or a Path"),
        (["a"], "text, bytes or a Path"),
        (tmp_path / "lost.deck", "lost.deck: cannot be read"),
        (str(FIVE), "give Path"),
    ):
        with pytest.raises(InputError, match=cause):
            run(deck)
    with pytest.raises(InputError, match="note"):
        run(THREE_UNITS, note=None)


@pytest.mark.parametrize("deck", STUDIES, ids=lambda deck: deck.stem)
def test_results_are_pickled_and_shown_briefly(deck):
    for result in run_studies(deck)[:2]:
        again = pickle.loads(pickle.dumps(result))
        assert [chart.title for chart in again.charts()] == [c.title for c in result.charts()]
        for name, table in result.tables.items():
            assert list(again.tables[name].rows()) == list(table.rows())
            assert len(repr(table)) < 200 and table._repr_html_().count("<tr>") <= 22
            assert list(to_frame(table)) == [column.key for column in table.columns]
            numbers = to_frame(table)[[column.key for column in table.columns if column.unit]]
            assert all(kind.kind in "if" for kind in numbers.dtypes)
        assert len(repr(result)) < 200


def test_records_tables_and_errors_are_pickled_and_shown_briefly():
    records, table = run_deck(TABLE_6_9), outage_table(range(1, 200), 0.1)
    assert pickle.loads(pickle.dumps(records)) == list(records)
    assert pickle.loads(pickle.dumps(table)).risk(19_000) == table.risk(19_000)
    assert repr(records) == "<468 records of L, K, M, CO and CP>"
    assert repr(table) == "<OutageTable of 19900 MW: 19,901 levels>"
    assert ".19926862E+00" in records._repr_html_() and "19,901 rows" in table._repr_html_()
    error = pickle.loads(pickle.dumps(InputError("wrong", where="card 1", fix="mend it")))
    assert (str(error), error.where) == ("card 1: wrong\n  mend it", "card 1")


def test_a_name_stays_text_in_a_notebook():
    (result,) = run_studies(study("RATES", "RECORD <script> 1 100 5"))
    assert "&lt;script&gt;" in result._repr_html_() and "<script>" not in result._repr_html_()


def test_frames_hold_plain_numbers(monkeypatch):
    frame = to_frame(run_deck(THREE_UNITS))
    assert frame.iloc[1].tolist() == [1, 2, 2, 10, 0.058808]
    assert [kind.kind for kind in frame.dtypes] == list("iiiff")
    assert to_frame(outage_table([10], 0.25))["exact"].tolist() == [0.75, 0.25]
    for wrong in (None, "text", [1], run_studies(FIVE)[0]):
        with pytest.raises(InputError):
            to_frame(wrong)
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(InputError, match="pip install pandas"):
        to_frame([])


def test_the_package_knows_its_version_and_its_names(cli):
    assert cli("--version").out == f"reserve1620 {reserve1620.__version__}\n"
    assert all(getattr(reserve1620, name).__doc__ for name in reserve1620.__all__)
