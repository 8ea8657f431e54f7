"""`run --formulas`, and its workbook run again. `tests/office/` calculates its formulas."""

import re
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest

from scbproj.commands.run_projection import run, write_formulas
from scbproj.features.compute import compute
from scbproj.formats.book import open_book
from scbproj.formats.excel.draw_formulas import filled_right
from tests.cases import random_assumptions


def formula_warnings(path, **options):
    ((_, problems),) = run(path, **options).problems
    return [(p.code, str(p.place)) for p in problems if p.code.startswith("formulas.")]


@pytest.fixture
def small(tmp_path):
    """Five years of formulas, over grids that hold six."""
    given = random_assumptions(1, origins=1, open_age=70, years=6, last_year=2029, title="=1+1")
    write_formulas(compute(given), "en", tmp_path / "formulas.xlsx")
    return tmp_path / "formulas.xlsx"


def edited(path, sheet, cell, value):
    """As openpyxl saves it, with no stored values."""
    book = openpyxl.load_workbook(path)
    book[sheet][cell] = value
    book.save(copy := path.with_name("edited.xlsx"))
    return copy


def test_filling_right_moves_only_the_columns_without_a_dollar():
    formula = "Z$9*'A1 B2'!AZ$10*'x'!$B$7+IF(B5=\"C3 5%\",SUM($C1:D2),0)"
    moved = "AA$9*'A1 B2'!BA$10*'x'!$B$7+IF(C5=\"C3 5%\",SUM($C1:E2),0)"
    assert filled_right(formula, 2) == [formula, moved]


def test_a_towns_scenario_and_plan_are_worked_in_and_run_to_the_same_figures(cli):
    cli("example", "town.xlsx", "--kind", "municipality", "--lang", "en")
    given = run(Path("town.xlsx")).value.given
    chosen, region = given.scenarios.names[-1], given.regions.codes[0]
    options = "--scenario", chosen, "--region", region, "--formulas", "formulas.xlsx"
    assert cli("run", "town.xlsx", *options).code == 0

    again = cli("run", "formulas.xlsx")
    assert (again.code, again.err) == (0, "")
    whole = run(Path("town.xlsx"), scenario=chosen).value.outcome.population
    np.testing.assert_allclose(run(Path("formulas.xlsx")).value.outcome.population, whole)
    book = open_book(Path("formulas.xlsx"))
    assert book.names[0] == "Assumptions by year"
    note = book.grid(book.names[0]).cell(2, 0)
    assert f"the whole area and the scenario {chosen}" in note
    assert "the housing plan, the scenario rows" in note


def test_a_title_stays_text(small):
    book = open_book(small)
    first = book.grid(book.names[0])
    assert first.cell(0, 0) == "=1+1: Assumptions by year"
    assert (0, 0) not in first.markup.formulas


def test_an_edited_assumption_or_an_earlier_last_year_draws_no_warning(small):
    assert formula_warnings(small) == formula_warnings(small, last_year=2027) == []
    assert formula_warnings(edited(small, "Assumptions by year", "F5", 1.3)) == []


@pytest.mark.parametrize(
    ("sheet", "cell", "value"),
    [("3.1 Population", "E20", 7), ("Assumptions by year", "D6", 1.5), ("Factors", "B7", None)],
)
def test_a_formula_that_is_typed_over_or_removed_is_named(small, sheet, cell, value):
    found = formula_warnings(edited(small, sheet, cell, value))
    assert found == [("formulas.typed_over", f"{sheet}!{cell}")]


def test_a_formula_that_shows_another_figure_is_named(small):
    changed = small.with_name("changed.xlsx")
    with ZipFile(small) as source, ZipFile(changed, "w") as target:
        for name in source.namelist():
            xml = source.read(name)
            if name == "xl/worksheets/sheet5.xml":
                xml = re.sub(rb'(<c r="E20"[^>]*>).*?</c>', rb"\1<f>3+4</f><v>7</v></c>", xml)
            target.writestr(name, xml)
    assert formula_warnings(changed) == [("formulas.differs", "3.1 Population!E20")]


def test_a_run_beyond_the_formulas_says_so(small):
    found = formula_warnings(small, last_year=2030)
    assert found == [("formulas.ends_early", "Assumptions by year")]
