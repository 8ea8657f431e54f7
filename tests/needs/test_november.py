"""The population on 1 November: the area's pattern, its sheet, and what is shown."""

from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

from scbproj.features.compute import compute
from scbproj.features.november.november_pattern import (
    NovemberRow,
    carried_november,
    projected_november,
    with_november,
)
from scbproj.model.history import History, Observed
from scbproj.model.past import Past
from scbproj.problems import InputError
from scbproj.report.budget_tables import on_november_1
from scbproj.report.result_tables import tidy_tables
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from tests.cases import flat
from tests.needs.test_places import text, town


def history(counts, first_year, month=10, ages=None):
    """From `(year, age)`."""
    values = np.array(counts, dtype=float)[:, None, None, None]
    years = tuple(range(first_year, first_year + len(values)))
    counted = Observed(values=values, years=years, ages=ages or tuple(range(values.shape[-1])))
    return History(measures={}, monthly={month: counted})


def with_past(counts, first_year):
    """Assumptions that follow on year-end populations by `(year, age)`."""
    population = np.repeat(np.array(counts)[:, None, None] / 2, 2, axis=2)
    years = range(first_year, first_year + len(population))
    base = flat(open_age=population.shape[-1] - 1, start=population[-1])
    return replace(base, first_year=years.stop, last_year=years.stop, past=Past(years, population))


STEADY = np.append(np.full(60, 120.0), 0)
"""With an even change, 100 are born by 1 November, and 20 of the oldest are left."""


def test_the_pattern_is_that_of_the_last_five_years_and_the_count_is_kept():
    october = np.tile([100, *[120] * 59, 20], (7, 1))
    october[:, 20] = [240, 240, 126, 138, 132, 132, 132]
    made, [told] = with_november(with_past([STEADY] * 8, 2017), history(october, 2018))
    assert {row.ages: row.addition for row in made.november if row.addition} == {(20, 20): 0.1}
    assert "2020–2024" in told.message("en")
    shown = on_november_1(compute(made))
    assert shown[0].tolist() == october[-1].tolist()
    assert shown[1, 19:22].tolist() == [120, 132, 120]
    assert "On 1 November 2024 it was 7,212." in text(compute(made), "forecast")


@pytest.mark.parametrize(
    ("monthly", "code"),
    [
        (history([STEADY], 2024, month=9), "november.no_october"),
        (history([STEADY], 2025), "november.no_years"),
        (history([STEADY * 2], 2024), "november.other_area"),
    ],
)
def test_months_that_cannot_be_used_are_said_to_be(monthly, code):
    made, problems = with_november(with_past([STEADY] * 2, 2023), monthly)
    assert (made.november, [problem.code for problem in problems]) == (None, [code])


def test_the_table_is_like_the_populations_and_even_without_the_sheet():
    even = tidy_tables(compute(town()))
    assert list(even["population_1_november"]) == list(even["population"])
    patterned = replace(town(), november=(NovemberRow((8, None), 0.1),))
    for assumptions, expected in ((town(), 400 + 40 * 10 / 12), (patterned, 440 + 40 * 10 / 12)):
        table = tidy_tables(compute(assumptions))["population_1_november"]
        assert table["value"][np.asarray(table["year"]) == 2025].sum() == pytest.approx(expected)


def test_the_sheet_reads_back_and_its_faults_are_placed(tmp_path):
    rows = NovemberRow((0, 19), 0.02, 0.01, 2024, 390.0), NovemberRow((20, None), 0, 0, 2024, 0.0)
    path = tmp_path / "in.xlsx"
    write_pages(path, assumption_sheets(replace(town(), november=rows), "en"), "en")
    read = read_assumptions(path)
    assert (read.november, read.provenance.problems) == (rows, ())

    def edited(cell, value):
        book = openpyxl.load_workbook(path)
        book["1 November"][cell] = value
        book.save(tmp_path / "edited.xlsx")
        return read_assumptions(tmp_path / "edited.xlsx")

    stale = edited("D6", 2023)
    assert [problem.code for problem in stale.provenance.problems] == ["november.count"]
    assert np.isnan(on_november_1(compute(stale))[0]).all()
    assert [problem.code for problem in edited("B5", 0.5).provenance.problems] == ["november.large"]
    for cell, value in (("A6", "19+"), ("A6", "20-80"), ("B5", 2)):
        with pytest.raises(InputError) as refused:
            edited(cell, value)
        assert [problem.place.cells for problem in refused.value.problems] == [cell]


def test_the_next_round_keeps_the_pattern_or_tells_what_was_typed_over():
    old = replace(town(), november=(NovemberRow((20, 20), 0.2, 0.1, 2024, 5),))
    new = replace(flat(), first_year=2026, last_year=2026)
    assert carried_november(old, new, []) == (NovemberRow((20, 20), 0.2, 0.1),)
    new = replace(new, november=(NovemberRow((20, 20), 0.12, 0.12),))
    assert carried_november(old, new, problems := []) == new.november
    assert [problem.code for problem in problems] == ["november.typed_over"]


def test_linkopings_own_pattern_more_than_halves_the_error(shared_data):
    rows = pd.read_csv(shared_data / "panels/linkoping_and_sweden_monthly.csv.gz")
    counts = rows[rows.area == 580].groupby(["month", "year", "age"]).population.sum()
    october, december = counts[10].unstack(), counts[12].unstack()
    even, patterned = [], []
    for year in range(2006, 2026):
        known = history(october.loc[: year - 1], 2000)
        made, _ = with_november(with_past(december.loc[: year - 1].values, 2000), known)
        ends = december.loc[year - 1 : year].values.astype(float)
        for errors, pattern in ((even, ()), (patterned, made.november)):
            errors.append(projected_november(ends, pattern).sum() - october.loc[year].sum())
    assert np.mean(even) == pytest.approx(-185, abs=0.5)
    assert np.abs(patterned).mean() == pytest.approx(81, abs=0.5)
