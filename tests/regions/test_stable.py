from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.regions.region_data import Regions
from scbproj.features.regions.stable_population import stable_growth
from scbproj.model.axes import WOMEN
from scbproj.model.engine import step
from tests.cases import flat, random_assumptions
from tests.regions.making import by_region, random_regions, run


def two_regions(whole, **fields):
    regions = Regions(codes=("A", "B"), start=np.array([whole.start / 2] * 2), **fields)
    return run(whole, regions)[0].last_rates


@pytest.mark.parametrize(
    ("kind", "moves"),
    [
        ({"origins": 1, "open_age": 70}, "destinations"),
        ({"citizenship": True}, "pool"),
        ({}, "pool"),
    ],
)
def test_the_stable_growth_and_shares_are_those_of_a_thousand_years(kind, moves):
    whole = random_assumptions(1, years=1, **kind)
    death_risk = whole.death_risk.copy()
    death_risk[..., -1] = 0.1  # or the open class would take centuries to die out
    whole = replace(whole, death_risk=death_risk)
    regional, _ = run(whole, random_regions(whole, 2, moves=moves, differing=True))
    stable = stable_growth(regional.last_rates, 4)

    held = regional.last_rates._replace(immigrants=np.zeros(whole.open_age + 2))
    population = regional.outcome.population[0]
    for _ in range(1000):
        before, population = population, step(population, held).population
    assert stable.growth == pytest.approx(population.sum() / before.sum() - 1, abs=1e-8)
    np.testing.assert_allclose(stable.population, population / population.sum(), atol=1e-9)


def test_years_lived_by_hand():
    # A tenth die and a fifth change region each year: L(x) = 0.9^(x+1), of which the share at
    # home exceeds the share away by 0.5^(x+1). The sums are 9 and 1.
    whole = flat(start=1, death_risk=0.1, fertility=0.25)
    stable = stable_growth(two_regions(whole, internal_risk=by_region(0.2, 0.2)), 2)
    np.testing.assert_allclose(stable.years_lived, [[5, 4], [4, 5]])


def test_growth_by_hand():
    # Each girl lives to bear 4 children at 25, half of them girls: doubling in 25 years.
    whole = flat(start=1, death_risk={range(60, 107): 1}, fertility={25: 4}, boys_share=0.5)
    stable = stable_growth(two_regions(whole, internal_risk=by_region(0, 0.0001)), 2)
    assert stable.growth == pytest.approx(2 ** (1 / 25) - 1)
    assert stable.population[0, 0, WOMEN, 0] == pytest.approx(2 * stable.population[0, 0, 0, 25])


def test_there_is_no_stable_population_without_births_or_without_deaths():
    whole = flat(start=1, death_risk=0.1)
    assert stable_growth(two_regions(whole), 2) is None
    immortal = flat(start=1, fertility=0.05)
    assert stable_growth(two_regions(immortal), 2) is None
