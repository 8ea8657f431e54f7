"""Estimates from a history that has the population by age, and little else."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import WOMEN
from scbproj.model.engine import project
from scbproj.model.history import History
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.estimation.histories import by_age, codes, flat, observed, projected, save, sweden


def alone(population, **fields):
    both_sexes = replace(population, values=population.values.sum(axis=3, keepdims=True))
    return History(measures={"population": both_sexes}, **fields)


def test_swedens_population_alone_gives_its_fertility_and_life_expectancy(shared_data):
    """SCB has 1.70 children per woman in 2019, and 81.3 and 84.7 years."""
    history = until(sweden(shared_data), 2019)
    levels = estimate(alone(history.measures["population"])).levels
    assert levels["total_fertility"].assumed[2020] == approx(1.70, abs=0.06)
    lives = [levels[sex].assumed[2020] for sex in ("men", "women")]
    assert lives == approx([81.3, 84.7], abs=1.2)


def test_sexes_and_mothers_ages_are_the_countrys_and_the_level_is_the_areas():
    women = by_age(6, {range(101): 1000})
    women[:, :, WOMEN] *= 3
    country = flat(population=women, births=by_age(5, {range(20, 30): 300}, sexes=1))
    own = observed(by_age(6, {range(101): 400, 0: 600}, sexes=1), 2019)
    history = History(measures={"population": own}, reference=country.measures)
    made = estimate(history, Settings(smoothing=False))
    assert made.assumptions.start[0, :, 30] == approx([100, 300], rel=1e-3)
    # 600 infants a year, and the few who died, among 300 women at each of ten ages.
    rates = projected(made, "fertility")[0, 0, 0]
    assert (rates[20:30], rates[30:].sum()) == (approx(0.2, rel=0.03), 0)


def test_infants_who_moved_in_are_not_taken_for_births():
    history = flat(births=None, deaths=by_age(5, {}), immigration=by_age(5, {0: 250}))
    rates = projected(estimate(history, Settings(smoothing=False)), "fertility")
    assert rates[0].sum() == approx((2000 - 500) / 1000)


def test_the_workbook_runs_and_says_what_was_modelled(cli, tmp_path):
    save(tmp_path / "h.xlsx", alone(flat().measures["population"]))
    call = cli("estimate", "h.xlsx", "-o", "a.xlsx", "--last-year", 2030)
    for said in ("split into men and women", "mortality is modelled", "fertility is modelled"):
        assert said in call.err
    assert cli("run", "a.xlsx", "-o", "r.xlsx").code == 0
    made = read_assumptions(tmp_path / "a.xlsx")
    assert "not counted" in made.basis.reasons["fertility"]["en"]
    for name in ("fertility", "death_risk"):  # what is modelled does not pass as observed
        assert np.isnan(made.arrays()[name][: made.earlier_years]).all()


@pytest.mark.parametrize("seed", range(48))
def test_any_population_by_age_gives_assumptions_that_run(seed):
    random = np.random.default_rng(seed)
    years, size = [1, 2, 6, 12][seed % 4], random.choice([0.02, 0.5, 8, 5000])
    open_age, width = random.choice([60, 80, 90, 100, 110]), random.choice([1, 5])
    shape = (years, random.integers(1, 3), random.integers(1, 3), 111)
    persons = random.poisson(size * np.exp(-((np.arange(111) / 85) ** 9)), shape)
    ages = tuple(range(0, open_age + 1, width))
    population = observed(np.add.reduceat(persons, ages, axis=-1), 2005, ages=ages)
    if years > 2 and seed % 3 == 0:
        population = population.part(population.years[::5], [""])  # censuses
    method = "long_run_means" if seed % 5 == 0 else "blend"
    settings = Settings(method=method, last_year=2035)
    made = estimate(History(measures={"population": population}), settings)
    result = project(made.assumptions).population.sum(axis=(1, 2, 3))
    assert result[0] == approx(population.totals()[-1])
    assert np.isfinite(result).all()
    assert ("no_migration" in codes(made)) == (years == 1)
    if size > 1000 and years > 1:  # it has not changed, but for chance
        assert result[10] == approx(result[0], rel=0.02)
