"""Chance in the events. Means are held to four standard errors, and variances to 6%."""

import numpy as np
import pytest

from scbproj.features.uncertainty.chance import Chance
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.paths import simulate
from scbproj.features.uncertainty.variation import Variation
from scbproj.model.axes import FOREIGN, MEN, NATIVE, PERSONS, WOMEN
from scbproj.model.engine import step
from scbproj.model.rates import yearly_rates
from tests.cases import flat

PATHS = 10_000


def one_year(**fields):
    assumptions = flat(open_age=60, **fields)
    rates = Chance(np.random.default_rng(1)).applied(next(yearly_rates(assumptions)), PATHS)
    return step(np.broadcast_to(assumptions.start, (PATHS, *assumptions.start.shape)), rates)


def assert_moments(counts, mean, variance):
    counts = counts.reshape(PATHS, -1).sum(axis=1)
    assert counts.mean() == pytest.approx(mean, abs=4 * (variance / PATHS) ** 0.5)
    assert counts.var() == pytest.approx(variance, rel=0.06)


def test_one_years_deaths_have_the_binomials_mean_and_variance():
    assumptions = flat(open_age=60, start={(0, MEN, 50): 1000}, death_risk=0.3)
    totals = simulate(assumptions, Variation({}, chance=True), Measures([], 60), PATHS, seed=1)
    assert_moments(1000 - totals[1, 0], 1000 * 0.3, 1000 * 0.3 * 0.7)


def test_exits_one_after_another_are_multinomial():
    risks = {"death_risk": 0.1, "emigration_risk": 0.2, "naturalisation_risk": 0.3}
    year = one_year(origins=2, start={(FOREIGN, MEN, 50): 100}, **risks)
    assert_moments(year.exits.deaths, 10, 9)
    assert_moments(year.exits.emigrants, 20, 16)
    assert_moments(year.population[:, NATIVE], 30, 21)
    assert_moments(year.population[:, FOREIGN], 40, 24)
    accounted = year.population.sum(PERSONS) + sum(e.sum(PERSONS) for e in year.exits[:2])
    assert set(accounted) == {100}


def test_risks_that_sum_to_one_leave_nobody():
    year = one_year(start={50: 2.5}, death_risk=0.7, emigration_risk=0.3)
    assert not year.population.any()


def test_a_cohort_is_rounded_at_random():
    year = one_year(start={(0, MEN, 50): 2.3})
    assert set(year.population.sum(PERSONS)) == {2, 3}
    assert_moments(year.population, 2.3, 0.3 * 0.7)


def test_births_and_arrivals_are_poisson():
    year = one_year(
        start={(0, WOMEN, 29): 200}, fertility=0.1, immigrants={55: 2}, movers_in={56: 3.5}
    )
    assert_moments(year.births, 20, 20)
    assert_moments(year.population[..., 55], 4, 4)
    assert_moments(year.population[..., 56], 7, 7)
    assert year.population[..., 0].mean(axis=0) == pytest.approx(
        np.array([[20 * 0.5145, 20 * 0.4855]]), abs=0.1
    )
