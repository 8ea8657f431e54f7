"""The sliders' alternative, and the copy of the workbook that keeps it."""

import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
import xlsxwriter

from scbproj.commands import what_if
from scbproj.commands.run_projection import run
from scbproj.features.compute import compute
from scbproj.formats.book import open_book
from scbproj.model.age_groups import AgeGroup
from scbproj.model.indicators import total
from scbproj.problems import InputError
from scbproj.report.timeline import EVERYONE, Timeline
from scbproj.storage.assumptions_workbook import read_assumptions
from scbproj.storage.scenario_copy import write_with_rows

NAME = '=Fler <barn> & "färre"'
ROWS = what_if.scenario_rows(NAME, {"fertility": 20, "mortality": 0, "moves_in": -5}, 2027, 2030)
ODS = """<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"><office:body><office:spreadsheet>
<table:table table:name="Eget"/></office:spreadsheet></office:body></office:document-content>"""


@pytest.fixture(scope="module")
def main(town):
    return run(town).value


def test_a_fifth_more_fertility_gives_a_fifth_more_births_in_its_first_year(main):
    rows = what_if.scenario_rows("A", {"fertility": 20}, 2027, 2027)
    births = what_if.project_alternative(main, rows).outcome.births
    ratios = births.reshape(15, -1).sum(axis=1) / main.outcome.births.reshape(15, -1).sum(axis=1)
    assert ratios[:3] == pytest.approx([1, 1, 1.2])


def test_only_the_components_that_a_workbook_has_are_offered(main):
    assert {"fertility", "moves_in", "building"} <= set(what_if.components(main.given))
    closed = replace(main.given, movers_in=None, move_out_risk=None, regions=None, housing=None)
    assert what_if.components(closed) == ["fertility", "mortality", "immigration", "emigration"]


def test_less_building_gives_fewer_persons_and_is_kept(main, town, tmp_path):
    rows = what_if.scenario_rows("A", {"building": -30, "fertility": 5}, 2025, 2025)
    shown = what_if.project_alternative(main, rows).outcome.population
    assert total(shown)[-1] < total(main.outcome.population)[-1]
    what_if.keep_scenario(town, rows, tmp_path / "copy.xlsx")
    kept = run(tmp_path / "copy.xlsx", scenario="A").value
    np.testing.assert_allclose(kept.outcome.population, shown, rtol=1e-9)


def without_sheet(book):
    del book["Scenarier"]


def with_two_columns(book):
    without_sheet(book)
    sheet = book.create_sheet("Scenarier")
    for row in (["Egna rader"], [], ["Mål", "Komponent"], [1.6, "Fruktsamhet"]):
        sheet.append(row)


def with_hidden_sheet(book):
    book["Scenarier"].sheet_state = "hidden"


def with_empty_sheet(book):
    without_sheet(book)
    book.create_sheet("Scenarier")


@pytest.mark.parametrize(
    "change", [None, without_sheet, with_two_columns, with_hidden_sheet, with_empty_sheet]
)
def test_the_kept_scenario_runs_to_what_the_sliders_showed(town, tmp_path, change):
    original, copy = town, tmp_path / "copy.xlsx"
    if change:
        book, original = openpyxl.load_workbook(town), tmp_path / "changed.xlsx"
        change(book)
        book.create_sheet("Eget")["A1"] = "=1+2"
        book.save(original)
    before = run(original).value
    what_if.keep_scenario(original, ROWS, copy)

    kept = read_assumptions(copy)
    assert [problem for problem in kept.provenance.problems if problem.severity != "note"] == []
    assert kept.scenarios.of(NAME) == tuple(ROWS)
    shown = what_if.project_alternative(before, ROWS).outcome.population
    np.testing.assert_allclose(compute(kept, NAME).outcome.population, shown, rtol=1e-9)
    np.testing.assert_array_equal(compute(kept).outcome.population, before.outcome.population)
    if change:
        book = openpyxl.load_workbook(copy)
        assert book["Eget"]["A1"].value == "=1+2"
        assert book["Scenarier"].sheet_state == "visible"
        cells = [cell for row in book["Scenarier"].iter_rows() for cell in row]
        assert {cell.data_type for cell in cells if cell.value == NAME} == {"s"}


def test_the_regions_alternatives_sum_to_the_whole_areas(main):
    parts = [what_if.run_alternative(main.given, ROWS, code) for code in main.given.regions.codes]
    summed = sum(total(part.outcome.population) for part in parts)
    whole = what_if.project_alternative(main, ROWS).outcome.population
    np.testing.assert_allclose(summed, total(whole))


@pytest.mark.parametrize("name", ["ny  FABRIK", "Huvudalternativ", ""])
def test_a_name_that_is_taken_is_refused(town, tmp_path, name):
    rows = what_if.scenario_rows(name, {"fertility": 5}, 2025, 2025)
    with pytest.raises(InputError) as refused:
        what_if.keep_scenario(town, rows, tmp_path / "copy.xlsx")
    assert [problem.code for problem in refused.value.problems] == ["page.name_taken"]
    assert list(tmp_path.iterdir()) == []


def test_the_sliders_show_the_whole_numbers_of_the_kept_scenario(ask, town):
    settings = {"percents": {"building": -20}, "delay": 2, "first_year": 2026, "full_year": 2028}
    shown = ask("what_if", projection={"file": town}, settings=settings, group="1–5").value
    [copy] = ask("keep_what_if", file=town, scenarios=[settings | {"name": "Sent"}]).files
    kept = run(copy, scenario="Sent").value
    assert [(row.factor, row.delay) for row in kept.given.scenarios.of("Sent")] == [
        (0.8, None),
        (None, 2),
    ]
    timeline = Timeline.of(kept)
    in_table = shown["table"]["columns"][2]["values"]
    assert in_table[0] == timeline.persons(EVERYONE)[-1] < shown["table"]["columns"][1]["values"][0]
    in_chart = shown["chart"]["series"][-1]["column"]["values"][-15:]
    assert in_chart == list(timeline.persons(AgeGroup(1, 5))[-15:])
    assert in_chart[-1] == in_table[shown["table"]["bold_rows"][0]]


def test_formulas_that_show_nothing_are_not_written_over(tmp_path):
    original, copy = tmp_path / "formulas.xlsx", tmp_path / "copy.xlsx"
    with xlsxwriter.Workbook(original) as book:
        sheet = book.add_worksheet("Scenarier")
        sheet.write_row(0, 0, ["Scenario", "Komponent", "Faktor"])
        sheet.write_row(1, 0, ["A", "Fruktsamhet", 1.1])
        for cell in ("C3", "C5", "D2"):
            sheet.write_formula(cell, '=IF(1=1,"",2)', None, "x")
    with (
        zipfile.ZipFile(original) as read,
        zipfile.ZipFile(tmp_path / "empty.xlsx", "w") as changed,
    ):
        for name in read.namelist():  # as Excel saves an empty result
            changed.writestr(name, read.read(name).replace(b"<v>x</v>", b"<v></v>"))
    assert write_with_rows(open_book(tmp_path / "empty.xlsx"), copy, ROWS) == []
    sheet = openpyxl.load_workbook(copy)["Scenarier"]
    assert {sheet[cell].value for cell in ("C3", "C5", "D2")} == {'=IF(1=1,"",2)'}
    assert [sheet[cell].value for cell in ("C6", "C7", "D1")] == [1.2, 0.95, None]


def test_a_copy_with_values_only_says_so(tmp_path):
    with zipfile.ZipFile(tmp_path / "mine.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("content.xml", ODS)
    [problem] = write_with_rows(open_book(tmp_path / "mine.ods"), tmp_path / "copy.xlsx", ROWS)
    assert "only the values of mine.ods" in problem.message()


def test_a_scenario_that_was_kept_earlier_is_added_once(town, tmp_path):
    first, second = (what_if.scenario_rows(name, {"fertility": 5}, 2025, 2025) for name in "AB")
    what_if.keep_scenario(town, first, tmp_path / "first.xlsx")
    for original in (town, tmp_path / "first.xlsx"):
        what_if.keep_scenario(original, second, tmp_path / "second.xlsx", earlier=first)
        scenarios = read_assumptions(tmp_path / "second.xlsx").scenarios
        assert [*scenarios.of("A"), *scenarios.of("B")] == [*first, *second]
