"""Chance in the events. Means are held to four standard errors, and variances to 6%."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.examples.whole_persons import Chance
from scbproj.features.uncertainty.migration_error import mobility
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.paths import simulate
from scbproj.features.uncertainty.variation import Variation
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import FOREIGN, MEN, WOMEN
from scbproj.model.engine import project_years
from tests.cases import flat, random_assumptions

PATHS = 10_000
CHANCE = Variation({}, chance=True)


def one_year(**fields):
    """Each path's population, and its births."""
    return simulate(flat(open_age=60, **fields), CHANCE, Measures([], 60), PATHS, seed=1)[1, :2]


def assert_moments(counts, mean, variance):
    assert counts.mean() == pytest.approx(mean, abs=4 * (variance / PATHS) ** 0.5)
    assert counts.var() == pytest.approx(variance, rel=0.06)


def test_one_years_deaths_have_the_binomials_mean_and_variance():
    population, _ = one_year(start={(0, MEN, 50): 1000}, death_risk=0.3)
    assert_moments(population, 700, 1000 * 0.3 * 0.7)


def test_all_ways_out_of_the_area_are_one_binomial():
    risks = {"death_risk": 0.1, "emigration_risk": 0.2, "naturalisation_risk": 0.3}
    population, _ = one_year(origins=2, start={(FOREIGN, MEN, 60): 100}, move_out_risk=0.1, **risks)
    assert_moments(population, 60, 100 * 0.4 * 0.6)


def test_risks_that_sum_to_one_leave_nobody():
    population, _ = one_year(start={50: 2.5}, death_risk=0.7, emigration_risk=0.3)
    assert population.max() < 1e-9


def test_births_are_poisson():
    population, births = one_year(start={(0, WOMEN, 29): 20}, fertility=0.1)
    assert_moments(births, 2, 2)
    assert np.mean(births == 0) == pytest.approx(np.exp(-2), abs=0.01)
    np.testing.assert_allclose(population, 20 + births)


def test_arrivals_have_poissons_mean_and_variance():
    population, _ = one_year(immigrants={55: 2}, movers_in={56: 3.5})
    assert_moments(population, 11, 11)


def test_net_migration_hides_moves_in_and_out():
    population, _ = one_year(start={24: 50}, net_migrants={25: 1})
    assert_moments(population, 102, 2 * 0.05 * mobility(62)[25] * 100)


def test_a_villages_limits_are_near_those_of_whole_persons_drawn_event_by_event():
    village = random_assumptions(1, origins=1, open_age=90, years=5, cohort=2.5, domestic=True)
    village = replace(village, start=village.start.round())
    measures = Measures([AgeGroup(1, 5), AgeGroup(6, 9), AgeGroup(80)], 90)
    exact, paths = Chance(np.random.default_rng(1)), 3000
    start = np.broadcast_to(village.start, (paths, *village.start.shape))
    *_, last = project_years(village, start, lambda _, __, rates: exact.applied(rates, paths))
    drawn = measures.of_counts(last.population, last.newborns.sum(axis=(1, 2, 3))).T
    found = simulate(village, CHANCE, measures, paths, seed=1)[-1]
    shares = [0.025, 0.1, 0.5, 0.9, 0.975]
    for measure, persons in ((0, 2.5), (1, 1), (5, 1.5), (6, 1.5), (7, 1.5)):
        limits = np.quantile([found[measure], drawn[measure]], shares, axis=1).T
        np.testing.assert_allclose(*limits, atol=persons)
