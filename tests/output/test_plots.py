from pathlib import Path

import matplotlib
import numpy as np
import pytest
from helpers import DATA, DECKS, TABLE_6_9_CARDS, deck_text, study
from matplotlib.figure import Figure

from reserve1620 import Chart, InputError, Trace, outage_table, run_deck, run_studies
from reserve1620.output import plots
from reserve1620.output.plots import to_figure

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
        ("strandrud", "Frequency of that outage"),
        ("lyman", "strandrud"),
        ("small-tie", "Tie capacity (MW)"),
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


def test_each_panel_has_its_title_and_the_ticks_are_plain_whatever_the_settings(cli):
    with matplotlib.rc_context({"axes.formatter.use_mathtext": True}):
        cli("run", DECKS / "local-storms.deck", "--plot", "a.svg")
    picture = Path("a.svg").read_text("utf-8")
    assert ">NO REPAIRS IN A STORM<" in picture and ">A THIRD LINE BY ANOTHER ROUTE<" in picture
    assert ">20<" in picture and "mathdefault" not in picture


@pytest.mark.parametrize(("count", "names"), [(13, 13), (40, 40), (70, 60)])
def test_a_long_legend_stays_and_no_two_curves_look_alike(count, names):
    curves = [Trace(f"_{n}", [0, 1], [1, n + 2]) for n in range(count)]
    (axes,) = to_figure(Chart("", "", "", curves)).axes
    texts = [text.get_text() for text in axes.get_legend().get_texts()]
    assert (len(texts), texts[0], texts[-1]) == (names, "_0", f"_{count - 1}")
    assert len({(line.get_color(), line.get_linestyle()) for line in axes.lines}) == count


def test_a_figure_from_records_has_the_last_table_of_each_case_of_each_deck():
    text = TABLE.read_text("utf-8")
    first, second = to_figure(run_deck(text + deck_text(["5.", "7."]), every_step=True)).axes
    last = [float(record.CP) for record in run_deck(text) if record.L == 4]
    assert len(first.lines) == 4 and list(first.lines[3].get_ydata()[:50]) == last[:50]
    assert list(second.lines[0].get_xdata()) == [0, 5, 7, 12]


def test_a_figure_from_a_study_or_one_of_its_charts():
    (result,) = results = run_studies(DECKS / "composite.deck")
    (axes,) = to_figure(result).axes
    assert axes.get_title() == "ONE PLANT\nFailure at each load point"
    assert to_figure(result.charts()[0]).axes[0].lines[0].get_linestyle() == "None"
    for wrong, said in ((results, "pick one"), ("text", "takes records"), ([], "no curve")):
        with pytest.raises(InputError, match=said):
            to_figure(wrong)


def test_a_long_table_is_drawn_with_few_points_and_looks_the_same():
    table = outage_table(np.random.default_rng(1).uniform(10, 90, 40).round(2), 0.2)
    x, y = to_figure(table).axes[0].lines[0].get_data()
    levels = table.outage[table.outage <= x[-1]]
    assert len(x) < len(levels) / 5
    assert np.allclose(y[x.searchsorted(levels)], table.or_more(levels), rtol=0.003, atol=0)
