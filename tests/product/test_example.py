"""The template, the example for Sweden, and the files that are made from them."""

import openpyxl
import pytest

import scbproj
from scbproj.workbook.fixed_layout import slots
from tests.formats.workbooks import sound_book
from tools.refresh import ROOT, WORKBOOKS, refresh


def cells(path):
    book = openpyxl.load_workbook(path)
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    }


@pytest.mark.filterwarnings("error")
def test_the_example_is_fitted_to_the_figures_that_the_paper_prints():
    """Its schedules were fitted to these, so this checks the example, and not the model."""
    projection = scbproj.project(scbproj.read(ROOT / "workbooks/sweden-2004-2050.xlsx"))

    def infants(table, year):
        rows = table.query(f"year == {year} and age == 0").sort_values(["origin", "sex"])
        return rows.value.tolist()  # foreign men and women, and then native

    assert infants(projection.population, 2003) == [271, 225, 50_867, 47_867]
    assert infants(projection.immigration, 2004) == [352, 329, 77, 69]
    assert infants(projection.deaths, 2004) == pytest.approx([0, 0, 159, 113], abs=1)
    assert infants(projection.emigration, 2004) == pytest.approx([0, 0, 116, 112], abs=1)
    life = projection.life_expectancy.query("year == 2004 and sex == 'men' and origin == 'native'")
    assert life.value[:4].tolist() == pytest.approx([78.10, 77.36, 76.39, 75.41], abs=0.05)


def test_the_example_says_that_it_is_modelled():
    texts = cells(ROOT / "workbooks/sweden-2004-2050.xlsx")
    labelled = {sheet for (sheet, _), text in texts.items() if "modelled" in str(text).lower()}
    assert {"Read me", "Pyramid"} <= labelled


@pytest.mark.parametrize("language", ["sv", "en"])
def test_a_template_is_refused_until_it_is_filled_in(cli, tmp_path, language):
    years = ("--first-year", 2025, "--last-year", 2027)
    assert cli("template", "t.xlsx", *years, "--open-age", 60, "--lang", language).code == 0
    with pytest.raises(scbproj.InputError) as caught:
        scbproj.read("t.xlsx")
    book, figures = openpyxl.load_workbook("t.xlsx"), sound_book()
    grids = [slot.name for slot in slots(2) if slot.name[language] in book]
    assert sorted(p.place.sheet for p in caught.value.problems) == sorted(
        name[language] for name in grids
    )
    assert len(grids) == 16

    for name in grids:
        for row in figures[name.sv].iter_rows(min_row=5, min_col=2):
            for cell in row:
                book[name[language]][cell.coordinate] = cell.value
    book.save("t.xlsx")
    figures.save("plain.xlsx")
    assert cli("check", "t.xlsx").err == ""
    filled, plain = (scbproj.project(scbproj.read(name)) for name in ("t.xlsx", "plain.xlsx"))
    assert filled.names == plain.names
    assert filled.population.equals(plain.population)


def test_generated_files_are_current(tmp_path):
    """If this fails, run `python -m tools.refresh`."""
    refresh(tmp_path)
    assert (ROOT / "docs/sheets.md").read_text("utf-8") == (tmp_path / "docs/sheets.md").read_text(
        "utf-8"
    )
    for name in WORKBOOKS:
        stored, made = cells(ROOT / name), cells(tmp_path / name)
        assert stored.keys() == made.keys(), name
        for cell, value in made.items():
            expected = pytest.approx(value) if isinstance(value, float) else value
            assert stored[cell] == expected, (name, cell)
