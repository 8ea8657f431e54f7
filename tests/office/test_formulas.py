"""The workbook of formulas, calculated by LibreOffice, against the engine."""

import re
from dataclasses import replace
from zipfile import ZipFile

import numpy as np
import pytest

from scbproj.commands.run_projection import run, write_formulas
from scbproj.features.compute import compute
from scbproj.features.formulas.formula_layout import BY_NAME
from scbproj.formats.book import open_book
from scbproj.formats.grid import address
from scbproj.model import indicators
from scbproj.storage.assumptions_workbook import read_assumptions
from scbproj.workbook.fixed_layout import slots
from tests.cases import random_assumptions

LEVELS, POPULATION = "Assumptions by year", "3.1 Population"
SMALL = {"open_age": 70, "years": 7, "cohort": 500}


def net_alone(seed):
    given = random_assumptions(seed, origins=1, earlier_years=1, net_migration=True, **SMALL)
    return replace(given, immigrants=0 * given.immigrants, emigration_risk=0 * given.immigrants)


CASES = {
    "one origin": lambda: random_assumptions(1, origins=1, open_row=False, **SMALL),
    "two origins": lambda: random_assumptions(
        2, earlier_years=3, domestic=True, emigration_factor=True, **SMALL
    ),
    "citizenship, gross and net": lambda: random_assumptions(
        3, citizenship=True, net_migration=True, **SMALL
    ),
    "net alone": lambda: net_alone(4),
}


@pytest.fixture(params=[*CASES, "Aargau"])
def results(request):
    if request.param in CASES:
        return compute(CASES[request.param]())
    data = request.getfixturevalue("shared_data")
    return compute(read_assumptions(data / "workbooks/aargau-2025-2055.xlsx", 2036))


def labelled(calc, sheet):
    """The first row with each label in column A: its number, and its cells."""
    rows = list(enumerate(calc.rows(sheet)))
    return {cells[0]: (number, cells) for number, cells in reversed(rows)}


def shown_population(calc, origins):
    """`(year, origin, sex, age)`, from the rows that have an age."""
    rows = [row[2:] for row in calc.rows(POPULATION)[4:] if re.match(r"\d", str(row[1]))]
    return np.moveaxis(np.reshape(rows, (origins, 2, -1, len(rows[0]))), -1, 0)


def edit_at_random(calc, origins, random):
    """Some cells and G2 of every grid, the share of boys, and levels with gaps between them."""
    for slot in (slot for slot in slots(origins) if slot.name.en in calc.sheets()):
        rows = calc.rows(slot.name.en)
        columns = [at for at, cell in enumerate(rows[3]) if at and cell != ""]
        for row in random.integers(4, len(rows), 4):
            column = random.choice(columns)
            value = rows[row][column] * random.uniform(0.7, 1)
            calc.enter(slot.name.en, address(row, column), value)
        calc.enter(slot.name.en, "G2", random.uniform(0.9, 1) if random.random() < 0.8 else "")
    settings = labelled(calc, "Pyramid")
    calc.enter("Pyramid", address(settings["Share of boys"][0], 1), random.uniform(0.5, 0.52))

    rows = calc.rows(LEVELS)
    typed = [at - 1 for at, row in enumerate(rows) if row[0] == rows[5][0]]
    for row in typed:
        columns = sorted(random.choice(range(3, 8), random.integers(1, 4), replace=False))
        for column in columns:
            calc.enter(
                LEVELS, address(row, column), rows[row + 1][column] * random.uniform(0.8, 1.2)
            )
        if random.random() < 0.5:
            calc.enter(LEVELS, address(row, 1), rows[3][columns[-1] + random.integers(2)])
    return len(typed)


def assert_stored_is_calculated(calc, workbook):
    book, count = open_book(workbook), 0
    for name in {LEVELS, "Pyramid", *(one.name.en for one in BY_NAME.values())} & {*book.names}:
        grid, rows = book.grid(name), calc.rows(name)
        cells = [(grid.cell(row, at), rows[row][at]) for row, at in grid.markup.formulas]
        assert all(now == "" for stored, now in cells if stored is None)
        numbers = np.array([pair for pair in cells if pair[0] is not None], float).reshape(-1, 2)
        np.testing.assert_allclose(*numbers.T, rtol=1e-9, atol=1e-9, err_msg=name)
        count += len(cells)
    assert count > 4000


def test_the_formulas_give_what_is_stored_and_after_random_edits_the_run(calc, results, tmp_path):
    random, origins = np.random.default_rng(7), results.given.origins
    before = results.outcome.population
    write_formulas(results, "en", workbook := tmp_path / "formulas.xlsx")
    calc.open(workbook)
    calc.recalculate()
    assert_stored_is_calculated(calc, workbook)

    assert edit_at_random(calc, origins, random) >= 2
    calc.recalculate()
    edited = workbook.with_name("edited.xlsx")
    calc.save_as(edited)

    answer = run(edited)
    outcome, effective = answer.value.outcome, answer.value.effective
    assert abs(outcome.population[-1].sum() / before[-1].sum() - 1) > 0.01
    np.testing.assert_allclose(shown_population(calc, origins), outcome.population, atol=1e-6)
    assert [p for _, found in answer.problems for p in found if "formulas" in p.code] == []

    shown = {label: cells[3:] for label, (_, cells) in labelled(calc, LEVELS).items()}
    np.testing.assert_allclose(shown["Deaths"], indicators.total(outcome.deaths), atol=1e-6)
    life = indicators.life_expectancy(outcome, effective.death_risk[effective.projected])
    women = [np.nan if cell == "" else cell for cell in shown["Life expectancy, women"]]
    np.testing.assert_allclose(women, life[:, 1, 0], atol=1e-6)
    (_, bars), _ = calc.charts("Pyramid")[0]
    np.testing.assert_allclose(bars, -outcome.population[-1, :, 0].sum(axis=0), atol=1e-6)
    ((_, total),) = calc.charts(LEVELS)[0]
    np.testing.assert_allclose(total, indicators.total(outcome.population), atol=1e-6)


def test_only_functions_of_excel_2016_are_used_and_none_is_volatile(tmp_path, format_errors):
    write_formulas(compute(CASES["two origins"]()), "sv", path := tmp_path / "formler.xlsx")
    with ZipFile(path) as package:
        xml = " ".join(package.read(n).decode() for n in package.namelist() if "worksheets/" in n)
    formulas = re.sub(r"'[^']*'|\"[^\"]*\"", "", " ".join(re.findall("<f>(.*?)</f>", xml)))
    allowed = "AND AVERAGE COUNT COUNTA IF INDEX ISNUMBER MATCH MIN OR SUM SUMPRODUCT"
    assert set(re.findall(r"([\w.]+)\(", formulas)) == set(allowed.split())
    assert xml.count("<conditionalFormatting ") == 3  # the held years of each level
    assert format_errors(path) == []


def test_what_a_run_would_not_take_is_said_and_a_formula_typed_over_is_found(calc, tmp_path):
    write_formulas(compute(CASES["one origin"]()), "en", tmp_path / "formulas.xlsx")
    calc.open(tmp_path / "formulas.xlsx")
    calc.enter(LEVELS, "F5", 1.5)
    calc.recalculate()
    below_results = labelled(calc, LEVELS)["Results"][0] + 1
    for sheet, cell, value, alert in [
        (LEVELS, "E5", "1,45", "a level is text"),
        (LEVELS, "B5", 2025, "stands after Until"),
        ("Mortality men", "G2", 900, "falls below 0"),
    ]:
        assert calc.rows(LEVELS)[below_results][0] == ""
        calc.enter(sheet, cell, value)
        assert alert in calc.rows(LEVELS)[below_results][0]
        calc.enter(sheet, cell, "")

    calc.enter("3.2 Deaths", "F20", 3)
    calc.save_as(tmp_path / "edited.ods", "calc8")  # LibreOffice's own format
    ((_, problems),) = run(tmp_path / "edited.ods").problems
    found = [(p.code, str(p.place)) for p in problems if "formulas" in p.code]
    assert found == [("formulas.typed_over", "3.2 Deaths!F20")]
