"""Scenarios on the offices' own assumptions."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.evaluation.comparison import compare
from scbproj.features.compute import compute
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import WOMEN
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.scenarios.making import assert_same, row, run, totals


@pytest.fixture(scope="module", params=["aargau-2025-2055", "sweden-2025-2070-by-origin"])
def real(request, shared_data):
    return read_assumptions(shared_data / "workbooks" / f"{request.param}.xlsx")


def test_more_young_immigrants_equal_an_edit_and_get_all_of_the_difference(real):
    young = row("immigration", factor=1.2, first_year=2030, last_year=2040, ages=AgeGroup(20, 34))
    steered = run(real, replace(young, scenario="Young"), scenario="Young")
    immigrants = real.immigrants.copy()
    immigrants[real.projected][5:16, ..., 20:35] *= 1.2
    assert_same(steered.outcome, compute(replace(real, immigrants=immigrants)).outcome)
    parts = compare(compute(real), steered).parts
    assert [name for name, part in parts.items() if part.any()] == ["immigration"]


def test_targets_for_fertility_and_population_are_met_together(real):
    goal = round(1.1 * real.start.sum())
    rows = (
        row("fertility", target=1.5, full_year=2035),
        row("population", target=goal, full_year=2040, last_year=2040),
    )
    outcome = run(real, *rows).outcome
    line = np.linspace(real.start.sum(), goal, 17)
    np.testing.assert_allclose(totals(outcome.population)[:17], line, rtol=0, atol=1e-6)
    women = outcome.population[:, :, WOMEN].sum(axis=1)
    mean_women = (women[:-1, 9:59] + women[1:, 10:60]) / 2
    fertility = (outcome.births.sum(axis=(1, 2))[:, 10:60] / mean_women).sum(axis=1)
    np.testing.assert_allclose(fertility[10:], 1.5, rtol=0, atol=1e-6)
