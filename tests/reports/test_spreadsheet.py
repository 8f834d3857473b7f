"""Reports as workbooks."""

import io

import pytest
from openpyxl import load_workbook

from proctor_local.reports.catalogue import REPORTS
from proctor_local.reports.model import Column, Report, Table
from proctor_local.reports.spreadsheet import report_xlsx
from tests.reports.example import renamed


@pytest.mark.parametrize("key", REPORTS)
def test_a_spreadsheet_holds_no_formula(key):
    staffed = renamed("=1+1")
    book = load_workbook(io.BytesIO(report_xlsx(key, REPORTS[key].report(staffed))))
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} <= {*"snd"}


def test_tables_whose_headings_end_alike_each_keep_their_sheet():
    tables = [
        Table("Gym: Monday", [Column("Room")], [("North",)]),
        Table("Standby: Monday", [Column("Name")], [("Ann",)]),
    ]
    book = load_workbook(io.BytesIO(report_xlsx("Day pack", Report(tables, ""))))
    assert {sheet.title: sheet["A2"].value for sheet in book} == {
        "Monday": "North",
        "Monday (2)": "Ann",
    }


def test_a_spreadsheets_figures_are_numbers():
    sheet = load_workbook(
        io.BytesIO(report_xlsx("Pay", REPORTS["payroll"].report(renamed("=A1"))))
    ).active
    assert [cell.value for cell in sheet[2]] == ["=A1", "ANN", "Regular", 2, 6, 17.2, 103.2, None]
