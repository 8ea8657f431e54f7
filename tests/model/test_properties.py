"""What holds for any assumptions."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

from scbproj.model import engine
from scbproj.model.axes import FOREIGN, NATIVE, PERSONS, aged, with_open_class
from scbproj.model.lifetable import life_expectancy
from tests.cases import flat, multiplied, random_assumptions

SWITCHES = ("emigration_factor", "citizenship", "net_migration", "domestic")
OPTIONS = [dict(zip(SWITCHES, on, strict=True)) for on in product([False, True], repeat=4)]
OPTIONS += [{"origins": 1}, {"origins": 1, "net_migration": True, "domestic": True}]
SIGNS = {
    "immigration": 1,
    "moves_in": 1,
    "net_migration": 1,
    "deaths": -1,
    "emigration": -1,
    "moves_out": -1,
}


@pytest.mark.parametrize(("seed", "options"), list(enumerate(OPTIONS)))
def test_every_cohort_balances_and_no_count_is_negative(seed, options):
    outcome = engine.project(random_assumptions(seed, years=30, open_age=90 + seed, **options))
    flows = outcome.arrays()
    change = sum(sign * flows[name] for name, sign in SIGNS.items() if name in flows)
    if outcome.naturalised is not None:
        change[:, NATIVE] += outcome.naturalised[:, FOREIGN]
        change[:, FOREIGN] -= outcome.naturalised[:, FOREIGN]
    cohorts = with_open_class(aged(outcome.population[:-1]))
    cohorts[..., :1] = outcome.newborns

    assert_allclose(outcome.population[1:], cohorts + change, rtol=1e-12, atol=1e-9)
    assert_allclose(outcome.newborns.sum(axis=PERSONS), outcome.births.sum(axis=PERSONS))
    assert all(values.min() >= 0 for name, values in flows.items() if name != "net_migration")


@pytest.mark.parametrize("seed", range(5))
def test_risks_that_sum_to_one_leave_nobody_and_nothing_negative(seed):
    assumptions = random_assumptions(seed, years=1, domestic=True)
    shares = np.random.default_rng(seed).dirichlet([1, 1, 1], assumptions.death_risk.shape)
    nobody = np.zeros_like(assumptions.immigrants)
    emptied = replace(
        assumptions,
        death_risk=shares[..., 0],
        emigration_risk=shares[..., 1],
        move_out_risk=shares[..., 2],
        immigrants=nobody,
        movers_in=nobody,
    )
    left = engine.project(emptied).population[1]
    assert left.min() >= 0
    assert left.max() < 1e-9


@pytest.mark.parametrize(("seed", "open_age"), list(enumerate([105, 105, 100, 85])))
def test_a_stationary_population_sums_to_life_expectancy(seed, open_age):
    """With one birth a year, to mothers aged 30, of each sex."""
    risk = random_assumptions(seed, origins=1, open_age=open_age).death_risk[0]
    risk = np.broadcast_to(risk[:, :1], risk.shape)
    assumptions = flat(open_age=open_age, years=500, start={0: 1}, death_risk=risk, boys_share=0.5)

    def one_birth_of_each_sex(year, population, rates):
        mean_women = population[0, 1, 29] * (1 - risk[0, 1, 30] / 2)
        fertility, immigrants = np.zeros_like(rates.fertility), np.zeros_like(rates.immigrants)
        if mean_women:
            fertility[..., 30] = 2 / mean_women
        else:
            immigrants[..., 0] = 1  # founders, until the first mothers are old enough
        return rates._replace(fertility=fertility, immigrants=immigrants)

    outcome = engine.project(assumptions, steer=one_birth_of_each_sex)
    assert_allclose(outcome.newborns[-1], 1)
    assert_allclose(outcome.population[-1].sum(axis=-1), life_expectancy(risk)[..., 0], rtol=1e-10)
    assert_allclose(outcome.deaths[-1].sum(axis=-1), 1, rtol=1e-10)


def test_the_assumptions_are_left_as_they_were():
    assumptions = random_assumptions(1, **dict.fromkeys(SWITCHES, True))
    first, second = engine.project(assumptions).arrays(), engine.project(assumptions).arrays()
    assert all(np.array_equal(first[name], second[name]) for name in first)


@pytest.mark.parametrize("options", [{}, dict.fromkeys(SWITCHES, True), {"origins": 1}])
def test_each_place_on_the_leading_axes_is_a_run_of_its_own(options):
    assumptions = random_assumptions(3, **options)
    random = np.random.default_rng(3)
    ages = assumptions.open_age + 2
    multipliers = {
        "fertility": random.uniform(0.5, 1.5, (10, 2, 1, 1, 1, 1)),
        "death_risk": random.uniform(0.5, 1.1, (10, 1, 3, 1, 2, 1)),
        "emigration_risk": random.uniform(0.5, 1.5, (10, 2, 3, assumptions.origins, 1, 1)),
        "immigrants": random.uniform(0.5, 1.5, (10, 2, 3, 1, 1, ages)),
    }
    together = multiplied(assumptions, multipliers).arrays()
    for row, column in product(range(2), range(3)):
        edited = {
            name: getattr(assumptions, name)
            * values[:, row % values.shape[1], column % values.shape[2]]
            for name, values in multipliers.items()
        }
        alone = engine.project(replace(assumptions, **edited)).arrays()
        assert alone.keys() == together.keys()
        for name, values in alone.items():
            assert_allclose(together[name][:, row, column], values, rtol=1e-12, atol=1e-9)


def test_walking_gives_the_years_that_projecting_keeps():
    assumptions = random_assumptions(4, **dict.fromkeys(SWITCHES, True))
    outcome = engine.project(assumptions)
    for index, year in enumerate(engine.project_years(assumptions)):
        assert_allclose(year.population, outcome.population[index + 1], rtol=1e-13)
        assert_allclose(year.newborns, outcome.newborns[index], rtol=1e-13)
        assert_allclose(with_open_class(year.exits.deaths), outcome.deaths[index], rtol=1e-13)
    assert index == 9


@pytest.mark.parametrize("options", [{}, {"citizenship": True}, {"domestic": True}])
def test_the_order_of_arrays_in_memory_changes_nothing(options):
    given = random_assumptions(1, **options)
    turned = replace(given, **{name: np.asfortranarray(a) for name, a in given.arrays().items()})
    for start in (None, np.asfortranarray([given.start] * 2)):
        both = [engine.project(each, start=start).population for each in (given, turned)]
        np.testing.assert_allclose(*both, rtol=1e-12)
    np.testing.assert_allclose(both[1][:, 1], engine.project(given).population, rtol=1e-12)
