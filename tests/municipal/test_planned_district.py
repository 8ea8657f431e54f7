"""A district that nobody lives in yet, added to the example by hand."""

import openpyxl
import pytest

import scbproj
from scbproj.features.regions.sheets.regional_layout import START
from tests.municipal.test_round import add_rows


def test_it_needs_two_rows_and_outlives_a_rollover(cli):
    cli("example", "old.xlsx", "--kind", "municipality")
    cli("example", "history.xlsx", "--kind", "municipal-history")
    book = openpyxl.load_workbook("old.xlsx")
    add_rows(book["Områden"], {"Område": "16", "Namn": "Ön"})
    add_rows(book[START.name.sv], {"Område": "16", "Ålder": "0+", "Kön": "Alla", "Antal": 0})
    add_rows(
        book["Bostadsbyggande"],
        {"Område": "16", "År": 2027, "Bostadstyp": "Flerbostadshus", "Antal": 100, "Projekt": "Ön"},
    )
    book.save("old.xlsx")
    assert cli("check", "old.xlsx").err == ""
    assert "16" not in cli("rollover", "old.xlsx", "history.xlsx", "-o", "new.xlsx").err.split()

    with pytest.warns(UserWarning, match="står kvar|still"):  # last year's rows are still a plan
        population = scbproj.project(scbproj.read("new.xlsx")).population
    by_year = population.query("region == '16'").groupby("year").value.sum()
    # 1.5 in each flat, and half of them in the year of completion
    assert by_year[[2026, 2027, 2028]].tolist() == pytest.approx([0, 75, 150], abs=2)
