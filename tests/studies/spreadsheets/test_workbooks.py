"""What a workbook holds besides its values: formats, escapes, formulas and hidden rows."""

import zipfile
from datetime import datetime, time

import openpyxl
import pytest
from studies.spreadsheets.sheets import LOADS, assert_outcome, varied

from reserve1620.reading.sheet import read_sheets


@pytest.mark.parametrize(
    "name", ["padded-format.xlsx", "line-break-in-heading.xlsx", "strict.xlsx"]
)
def test_samples(study, name):
    assert_outcome(study(name, "load\n150\n"), 1 - 0.96 * 0.98, "2 units, 150 MW")


def test_what_cannot_be_read_gets_its_true_cause(cli):
    assert "password" in cli("keypunch", LOADS / "password.xlsx").err
    assert "several tables, or none" in cli("keypunch", LOADS / "report.csv").err


def test_a_question_about_sheets_gives_their_options(study):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Old units")):
        for row in (["MW", "FOR"], [100, 0.1], [100, 0.1]):
            sheet.append(row)
    book.save("book.xlsx")
    assert_outcome(study("book.xlsx"), None, '--sheet "Sheet" or --sheet "Old units"')
    assert_outcome(study("book.xlsx", options='--sheet "Old units"'), 0.38, "[Old units]")


def cells_of(path):
    return [row.cells for row in read_sheets(path.read_bytes(), "book")[0].rows]


@pytest.mark.parametrize(
    ("value", "form", "text"),
    [
        (0.5, "0.0%", "50%"),
        (0.5, "0.0%_);[Red](0.0%)", "50%"),
        *((0.5, form, "0.5") for form in ("0.0_%", "0.0*%", '0.0" sets"', "[$€]0.0")),
        *((0.5, form, "0.5%") for form in ('0.0"%"', "0.0\\%")),
        *((500, form, "500 kW") for form in ('0" kW"', r"0\ \k\W", '0" kW";[Red]-0" kW"')),
        (500_000, '#,##0," MW"', "500 MW"),
        (500_000, "#,##0,", "500000"),
        (datetime(1900, 1, 1), "h:mm", "24:00:00"),
        (datetime(2031, 2, 1, 17), "d/m/yy h:mm", "2031-02-01 17:00:00"),
    ],
)
def test_a_cell_has_the_unit_that_its_format_shows(tmp_path, value, form, text):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, value).number_format = form
    book.save(tmp_path / "book.xlsx")
    assert cells_of(tmp_path / "book.xlsx") == [[text]]


def test_formulas_give_their_stored_values_whatever_size_the_sheet_states(tmp_path):
    cells = '<c r="A4"><f>1+1</f><v>2</v></c><c r="B4" t="str"><f>""</f><v></v></c>'
    with (
        zipfile.ZipFile(LOADS / "padded-format.xlsx") as old,
        zipfile.ZipFile(tmp_path / "book.xlsx", "w") as new,
    ):
        for name in old.namelist():
            xml = old.read(name).decode()
            new.writestr(name, xml.replace("</sheetData>", f'<row r="4">{cells}</row></sheetData>'))
    assert cells_of(tmp_path / "book.xlsx")[-1] == ["2"]


def test_a_change_in_openpyxl_is_not_blamed_on_the_file(monkeypatch):
    monkeypatch.delattr("openpyxl.worksheet._read_only.ReadOnlyWorksheet.reset_dimensions")
    with pytest.raises(ValueError, match=r"openpyxl .* failed"):
        cells_of(LOADS / "padded-format.xlsx")


def save(rows, merged=(), formats=None, **settings):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for column, form in (formats or {}).items():
        for cell in book.active[column]:
            cell.number_format = form
    for name, value in settings.items():
        setattr(book, name, value)
    book.save("book.xlsx")
    return "book.xlsx"


def test_a_merged_cell_holds_for_each_of_its_rows(study):
    rows = [
        ["Our fleet, by fuel"],
        ["Fuel", "name", "Capacity", "FOR"],
        [None, None, "kW"],
        ["Coal", "C1", 100_000, 0.05],
        [None, "C2", 110_000],
        [None, None, 210_000],
        ["Gas", "G1", 50_000, 0.04],
    ]
    book = save(rows, merged=["A1:D1", "A2:A3", "B2:B3", "D2:D3", "A4:A6", "D4:D5"])
    units = study(book, options="--where Fuel=Coal --where #row!=6")[1]["units"]
    assert units == [["C1", "1", "100", ".05"], ["C2", "1", "110", ".05"]]


def test_merged_megawatts_are_not_given_to_each_row(study):
    book = save([["name", "MW", "FOR"], ["A1", 200, 0.1], ["A2", None, 0.1]], merged=["B2:B3"])
    assert_outcome(study(book), None, "under a merged cell")


def test_the_units_of_formats_reach_the_cards(study):
    rows = [["name", "capacity", "MTTF", "MTTR"], ["A", 500, 1000, 2]]
    book = save(rows, formats={"B": '0" kW"', "C": '0" h"', "D": '0" days"'})
    assert study(book)[1]["units"] == [["A", "1", ".5", "1000", "48"]]
    rows = [["time (min)", "load"], [0, 60_000], [30, 70_000]]
    book = save(rows, formats={"A": '0" min"', "B": '0" kWh"'})
    assert study(loads=book)[1]["loads"] == [120, 140]


def test_midnight_in_a_workbook_that_counts_from_1904(study):
    clocks = [time(22), time(23), datetime(1904, 1, 2)]
    rows = [[datetime(2031, 1, 6), *pair] for pair in zip(clocks, varied(3), strict=True)]
    book = save(
        [["date", "time", "load"], *rows], formats={"B": "hh:mm"}, epoch=datetime(1904, 1, 1)
    )
    assert study(loads=book)[1]["loads"] == varied(3)


def test_formulas_that_are_stored_as_0_are_refused(study):
    assert_outcome(study("fullcalc.xlsx"), None, "never worked out")
