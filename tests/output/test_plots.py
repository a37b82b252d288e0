from pathlib import Path

import pytest
from helpers import DATA, DECKS, TABLE_6_9_CARDS, deck_text, study
from matplotlib.figure import Figure

from reserve1620 import run_studies
from reserve1620.output import plots

TABLE = DECKS / "table-6-9.deck"


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_each_format_and_the_cards_still_come(cli, name, start):
    assert cli("run", TABLE, "--plot", name).out == TABLE_6_9_CARDS
    assert Path(name).read_bytes().startswith(start)


def test_one_labelled_curve_for_each_case_of_each_deck(cli):
    cli("run", TABLE, TABLE, "--every-step", "--plot", "a.svg")
    picture = Path("a.svg").read_text("utf-8")
    labels = [
        "Capacity outage (MW)",
        "Probability of that",
        *(f"L={n}: outage rate 0.0{n + 1}" for n in range(1, 5)),
    ]
    assert [picture.count(f">{label}") for label in labels] == [2] * 6


@pytest.mark.parametrize(
    ("deck", "label"),
    [
        ("table-2-2", "Capacity outage (MW)"),
        ("five-units", "Peak load (MW)"),
        ("strandrud", "Frequency of that outage"),
        ("lyman", "strandrud"),
        ("two-areas", "Tie capacity (MW)"),
        ("deficit", "Demand less supply (MW)"),
        ("spinning-reserve", "Forecast load (MW)"),
        ("wapda-logs", "Confidence (%)"),
        ("two-lines", "Failure rate (a year)"),
        ("line-capability", "Receiving voltage (kV)"),
        ("composite", "System peak (MW)"),
    ],
)
def test_studies_draw_their_curves(cli, deck, label):
    assert cli("run", DECKS / f"{deck}.deck", "--plot", "a.svg").status == 0
    assert f">{label}" in Path("a.svg").read_text("utf-8")


def test_a_table_with_zeros_and_a_name_with_dollars(cli):
    Path("$x^$.deck").write_text(deck_text(["5."], [("1.", "0."), ("0.", "1.")]), "utf-8")
    assert cli("run", "$x^$.deck", "--plot", "a.svg").status == 0
    assert ">$x^$.deck" in Path("a.svg").read_text("utf-8")


def test_what_cannot_be_plotted(cli, monkeypatch):
    assert ".png, .svg or .pdf" in cli("run", TABLE, "--plot", "a.gif").err
    assert "no curve" in cli("run", DECKS / "wapda-firm.deck", "--plot", "a.png").err
    monkeypatch.setattr(plots, "find_spec", lambda _: None)
    assert "pip install matplotlib" in cli("run", TABLE, "--plot", "a.png").err
    assert list(Path().iterdir()) == []


def test_about_ten_decades_are_shown_and_a_step_is_a_step(cli):
    deck = cli(
        "keypunch", DATA / "loads" / "plot-fleet.csv", "--load", DATA / "loads" / "plot-load.csv"
    ).out
    drawn = []
    for chart in run_studies(deck)[0].charts():
        plots.draw_chart(axes := Figure().subplots(), chart)
        low, high = axes.get_ylim()
        assert high / low < 1e12 and axes.lines[0].get_drawstyle() == "steps-pre"
        drawn += [text.get_text() for text in axes.texts]
    assert drawn == ["reserve, 2720 MW", "peak, 21000 MW"]


def test_the_risk_of_a_constant_load_jumps_at_each_capacity():
    (trace,) = (
        run_studies(study("RISK", "UNIT A 2 100 .1", "LOAD 100", "TIME HOURS 1"))[0]
        .charts()[1]
        .curves
    )
    assert (trace.x, trace.y) == ([70, 100, 120], pytest.approx([0.01, 0.01, 0.19]))
