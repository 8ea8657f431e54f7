"""The engine against the paper's own listing."""

import numpy as np
import pytest

from scbproj.model import engine
from tests import plain_loop
from tests.cases import random_assumptions


def assert_same(found, wanted):
    np.testing.assert_allclose(found, wanted, rtol=1e-12, atol=0)
    np.testing.assert_allclose(found, wanted, rtol=0, atol=1e-9)


def by_sex_and_age(table, open_age):
    """A loop's `[year][age][sex]`, with any row above the open age added to it."""
    values = np.array(table).transpose(0, 2, 1)
    return np.add.reduceat(values, range(open_age + 1), axis=-1)


@pytest.mark.parametrize("open_row", [True, False], ids=["with a row above", "without"])
@pytest.mark.parametrize(("seed", "open_age"), list(enumerate([105, 105, 105, 100, 60, 125])))
def test_the_engine_agrees_with_the_listing(seed, open_age, open_row):
    assumptions = random_assumptions(
        seed,
        open_age=open_age,
        years=47,
        earlier_years=seed % 3,
        open_row=open_row,
        emigration_factor=seed % 2 == 0,
    )
    outcome = engine.project(assumptions)
    looped = plain_loop.project(*plain_loop.arguments(assumptions, open_row))
    for origin, tables in enumerate(looped):
        assert_same(outcome.population[:, origin], by_sex_and_age(tables.population, open_age))
        assert_same(outcome.deaths[:, origin], by_sex_and_age(tables.deaths, open_age))
        assert_same(outcome.emigration[:, origin], by_sex_and_age(tables.emigrants, open_age))
        assert_same(outcome.births[:, origin, 0], tables.births)
