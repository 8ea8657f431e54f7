"""The sliders' alternative, and the copy of the workbook that keeps it."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from scbproj.commands import what_if
from scbproj.commands.run_projection import run
from scbproj.features.compute import compute
from scbproj.model.indicators import total
from scbproj.problems import InputError
from scbproj.storage.assumptions_workbook import read_assumptions

NAME = '=Fler <barn> & "färre"'
ROWS = what_if.scenario_rows(NAME, {"fertility": 20, "mortality": 0, "moves_in": -5}, 2027, 2030)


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


def with_empty_sheet(book):
    without_sheet(book)
    book.create_sheet("Scenarier")


@pytest.mark.parametrize("change", [None, without_sheet, with_two_columns, with_empty_sheet])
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
