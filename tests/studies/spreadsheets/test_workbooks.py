"""What a workbook holds besides its values: formats, escapes, formulas and hidden rows."""

import zipfile
from datetime import datetime

import openpyxl
import pytest
from studies.spreadsheets.sheets import LOADS, assert_outcome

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
        *((0.5, form, "0.5") for form in ("0.0_%", '0.0"%"', "0.0\\%", "0.0*%")),
        (datetime(1900, 1, 1), "h:mm", "24:00:00"),
        (datetime(2031, 2, 1, 17), "d/m/yy h:mm", "2031-02-01 17:00:00"),
    ],
)
def test_a_format_makes_a_per_cent_only_if_it_shows_one(tmp_path, value, form, text):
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
