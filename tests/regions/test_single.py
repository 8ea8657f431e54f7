from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.features.regions.single_region import for_region
from scbproj.model.engine import project
from scbproj.problems import InputError
from tests.cases import flat, having, random_assumptions
from tests.regions.making import by_region, random_regions


def assert_runs_alone(results, position):
    regional = results.regional
    single = for_region(results, str(position + 1))
    alone = project(single.given)
    np.testing.assert_allclose(
        alone.population, regional.outcome.population[:, position], rtol=1e-9, atol=1e-8
    )
    for name, counts in alone.arrays().items():
        np.testing.assert_allclose(single.outcome.arrays()[name], counts, rtol=1e-9, atol=1e-8)
    return single


@pytest.mark.parametrize("moves", ["destinations", None])
@pytest.mark.parametrize(
    "kind",
    [
        {"origins": 1},
        {"citizenship": True, "emigration_factor": True, "domestic": True},
        {"net_migration": True},
    ],
)
def test_a_regions_own_assumptions_give_its_results(kind, moves):
    whole = random_assumptions(1, earlier_years=2, **kind)
    regions = random_regions(whole, 2, moves=moves, differing=True)
    assert assert_runs_alone(compute(having(whole, regions)), 2).given.title == "0003"


@pytest.mark.parametrize("seed", range(4))
def test_so_do_those_of_a_tiny_area_with_wild_levels(seed):
    random = np.random.default_rng(seed)
    whole = random_assumptions(seed, cohort=3, domestic=True)
    start = random.poisson(whole.start / 4, (4, *whole.start.shape)).astype(float)
    whole = replace(whole, start=start.sum(axis=0))
    levels = {name: by_region(0, 0.3, 1, 6) for name in ("death_risk", "move_out_risk")}
    results = compute(having(whole, random_regions(whole, seed, start=start, levels=levels)))
    for position in range(4):
        assert_runs_alone(results, position)


def test_a_free_regions_mortality_is_its_level_even_at_empty_ages():
    whole = flat(start={50: 100}, death_risk=np.linspace(0.001, 0.4, 107))
    levels = {"death_risk": by_region(1.5, 1)}
    regions = random_regions(whole, 1, count=2, levels=levels, consistent=False)
    single = for_region(compute(having(whole, regions)), "1")
    np.testing.assert_allclose(single.given.death_risk, 1.5 * whole.death_risk)


def test_a_region_that_is_not_there_is_refused():
    whole = flat(start=1)
    with pytest.raises(InputError, match="has no regions"):
        for_region(compute(whole), "1")
    with pytest.raises(InputError, match=r"no region “9”. Choose from: 0001, 0002, 0003, 0004\."):
        for_region(compute(having(whole, random_regions(whole, 1))), "9")


def test_a_group_is_the_sum_of_its_regions_and_runs_alone():
    whole = random_assumptions(1, domestic=True)
    regions = random_regions(whole, 2, differing=True, groups={"Norra": ("0001", "0003")})
    results = compute(having(whole, regions))
    north = for_region(results, "norra")
    parts = results.regional.outcome.population
    for outcome in (north.outcome, project(north.given)):
        np.testing.assert_allclose(outcome.population, parts[:, 0] + parts[:, 2], rtol=1e-9)
