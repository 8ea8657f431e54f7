"""Paths whose levels vary, and the intervals that they span."""

import statistics
from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.uncertainty.migration_error import MigrationError, mobility
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.paths import BLOCK, simulate, simulate_paths
from scbproj.features.uncertainty.prediction_intervals import QUANTILES, intervals
from scbproj.features.uncertainty.variation import (
    COMPONENTS,
    Process,
    Stated,
    Uncertainty,
    Variation,
    variation_of,
)
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import WOMEN
from scbproj.model.engine import project
from scbproj.problems import InputError
from tests.cases import flat, random_assumptions

KINDS = [
    {},
    {"origins": 1, "open_age": 60},
    {"emigration_factor": True, "earlier_years": 2},
    {"citizenship": True},
    {"domestic": True},
    {"net_migration": True},
]


def paths(assumptions, count=4000, **processes):
    """`(year, path)` of the population, and of the births."""
    measures = Measures([], assumptions.open_age)
    totals = simulate(assumptions, Variation(processes), measures, count, seed=1)
    return totals[:, 0], totals[1:, 1]


@pytest.mark.parametrize("spread", [0, 1e-15])
@pytest.mark.parametrize("kind", KINDS)
def test_with_no_variance_every_path_is_the_plain_run(kind, spread):
    assumptions = random_assumptions(1, **kind)
    still = Variation(dict.fromkeys(variation_of(assumptions).processes, Process(spread, 0.9)))
    outcome = project(assumptions)
    _, years = simulate_paths(assumptions, still, 3, np.random.default_rng(1))
    for (population, births), expected, born in zip(
        years, outcome.population[1:], outcome.births, strict=True
    ):
        np.testing.assert_allclose(population, [expected] * 3, rtol=1e-11, atol=1e-8)
        np.testing.assert_allclose(births, born.sum(), rtol=1e-11)


def test_the_totals_that_are_kept_by_hand():
    start = {8: 10, 18: 20, 19: 100, 63: 50, 64: 40}
    assumptions = flat(start=start, fertility={20: 0.1})  # twice as many persons, by two sexes
    measures = Measures([AgeGroup(6, 9), AgeGroup(65), AgeGroup(6, 9), AgeGroup(100, 105)], 105)
    base, first = simulate(assumptions, Variation({}), measures, 1, seed=1)[..., 0]
    np.testing.assert_allclose(base, [440, np.nan, 26000 / 180, 26000 / 180, 0, 20, 0])
    np.testing.assert_allclose(first, [450, 10, 150 / 3, 70 / 3, 80 / 3, 20, 80])


@pytest.mark.parametrize("counted", [{}, {"origins": 2, "naturalisation_risk": 0.1}])
@pytest.mark.parametrize(
    ("name", "sign"),
    [("mortality", -1), ("emigration", -1), ("moves_out", -1), ("immigration", 1), ("moves_in", 1)],
)
def test_each_component_varies_its_own_flow(name, sign, counted):
    """Every flow is 10 persons a sex and origin, and one of them is multiplied by a lognormal."""
    risks = dict.fromkeys(("death_risk", "emigration_risk", "move_out_risk"), 0.01)
    arrivals = {"immigrants": {30: 10}, "movers_in": {30: 10}}
    fields = risks | arrivals
    fields[COMPONENTS[name].schedule] = {30: 20} if sign > 0 else 0.02  # but this one is 20
    assumptions = flat(open_age=60, start={40: 1000}, **fields, **counted)
    population, _ = paths(assumptions, 2000, **{name: Process(0.2, 0.5)})
    change = np.diff(population, axis=0)[0] / (2 * assumptions.origins)
    factors = sign * (change + 10 + 10 * sign) / 20
    assert factors.mean() == pytest.approx(1, abs=0.015)
    assert np.log(factors).std() == pytest.approx(0.2, rel=0.05)


@pytest.mark.parametrize(
    ("process", "variances"),
    [
        (Process(0.1, 1.0), [0.01, 0.02, 0.03, 0.04]),
        (Process(0.1, 0.5), [0.01, 0.0125, 0.013125, 0.01328125]),
        (Process(0.1, 0.0, gap=0.4), [0.01] * 4),
        (Process(0.1, 0.5, gap=0.4), [0.05, 0.0225, 0.015625, 0.01390625]),
    ],
)
def test_a_level_walks_or_returns_and_keeps_its_mean(process, variances):
    assumptions = flat(open_age=60, years=4, start={(0, WOMEN, 25): 1000}, fertility=0.1)
    factors = paths(assumptions, fertility=process)[1] / 100
    np.testing.assert_allclose(factors.mean(axis=1), 1, atol=0.012)
    np.testing.assert_allclose(np.log(factors).var(axis=1), variances, rtol=0.08)
    covariance = np.cov(np.log(factors[:2]))[0, 1]
    assert covariance == pytest.approx(process.persistence * variances[0], rel=0.1, abs=5e-4)


def test_a_lasting_shift_is_reached_in_five_years_and_stays():
    assumptions = flat(open_age=60, years=7, start={(0, WOMEN, 25): 1000}, fertility=0.1)
    factors = paths(assumptions, fertility=Process(1e-9, 0, shift=0.1))[1] / 100
    np.testing.assert_allclose(factors.mean(axis=1), 1, atol=0.005)
    wanted = [0.02, 0.04, 0.06, 0.08, 0.1, 0.1, 0.1]
    np.testing.assert_allclose(np.log(factors).std(axis=1), wanted, rtol=0.04)
    np.testing.assert_allclose(factors[4], factors[6], rtol=1e-6)


def cohort_errors(error, years=1):
    """`(age, path)`: the logarithm of what a cohort of 1 has come to."""
    assumptions = flat(open_age=70, years=years, start=0.5)
    variation = Variation({}, migration_error=error)
    *_, last = simulate_paths(assumptions, variation, 4000, np.random.default_rng(1))[1]
    return np.log(last.population.sum(axis=(1, 2)).T.clip(1e-9))


def test_the_error_in_migrations_level_is_common_to_all_ages_and_follows_their_mobility():
    errors = cohort_errors(MigrationError(0.01, 0))
    np.testing.assert_allclose(errors.std(axis=1)[1:70], 0.01 * mobility(71)[1:70], rtol=0.04)
    assert errors[25].std() > 5 * errors[65].std()
    assert np.corrcoef(errors[5], errors[65])[0, 1] == pytest.approx(1)


def test_the_error_in_the_age_profile_is_shared_by_near_ages_only():
    errors = cohort_errors(MigrationError(0, 0.01))
    assert errors[20].std() == pytest.approx(0.01 * mobility(71)[20], rel=0.04)
    together = np.corrcoef(errors[[20, 25, 30, 60]])[0]
    np.testing.assert_allclose(together, [1, 0.5**0.5, 0, 0], atol=0.04)


def test_two_parts_of_the_error_do_not_follow_mobility():
    alike = cohort_errors(MigrationError(0, 0, any_age=0.01)).std(axis=1)
    np.testing.assert_allclose(alike[[10, 20, 60]], 0.01, rtol=0.04)
    of_the_old = cohort_errors(MigrationError(0, 0, old_age=0.03)).std(axis=1)
    np.testing.assert_allclose(of_the_old[[20, 60, 65]], [0, 0, 0.0075], rtol=0.04, atol=1e-12)


def test_moves_out_do_not_pull_the_lasting_error_back():
    """A tenth of the town is replaced each year. Its total errs as if nobody moved."""

    def spread_of_total(**moves):
        town = flat(open_age=70, years=15, start=100, **moves)
        variation = Variation({}, migration_error=MigrationError(0.002, 0))
        *_, last = simulate_paths(town, variation, 500, np.random.default_rng(1))[1]
        return np.log(last.population.sum(axis=(1, 2, 3))).std()

    replaced = spread_of_total(move_out_risk=0.1, movers_in=10)
    assert replaced == pytest.approx(spread_of_total(), rel=0.15)


def test_the_error_in_migration_lasts():
    """Over two years, as the sum of two errors with a correlation of 0.95."""
    first, second = 0.01 * mobility(71)[[40, 41]]
    wanted = (first**2 + second**2 + 2 * 0.95 * first * second) ** 0.5
    assert cohort_errors(MigrationError(0.01, 0), 2)[41].std() == pytest.approx(wanted, rel=0.04)


def test_net_migration_varies_by_a_share_of_the_population():
    assumptions = flat(open_age=60, start={29: 2500, 39: 2500}, net_migrants={30: 5, 40: -5})
    population, _ = paths(assumptions, net_migration=Process(0.01, 0.8))
    assert population[1].mean() == pytest.approx(10_000, abs=5)
    assert population[1].std() == pytest.approx(100, rel=0.04)


def test_a_change_to_one_component_leaves_the_others_draws():
    assumptions = flat(open_age=60, start={25: 1000}, fertility=0.1, immigrants={55: 10})
    alone = paths(assumptions, 10, immigration=Process(0.2, 0.5))
    both = paths(assumptions, 10, immigration=Process(0.2, 0.5), fertility=Process(0.1, 0.5))
    assert both[1].std() > 1
    np.testing.assert_allclose(both[0][1] - both[1][0], alone[0][1] - alone[1][0])


@pytest.mark.parametrize("chance", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_the_wildest_paths_have_no_negative_count(kind, chance):
    assumptions = random_assumptions(2, cohort=3, **kind)
    wild = Variation(dict.fromkeys(variation_of(assumptions).processes, Process(0.5, 1)), chance)
    wild = replace(wild, migration_error=MigrationError(0.05, 0.05))
    for population, births in simulate_paths(assumptions, wild, 30, np.random.default_rng(1))[1]:
        assert population.min() >= 0
        assert births.min() >= 0


@pytest.mark.parametrize("chance", [False, True])
def test_a_seed_gives_the_same_paths_however_many_are_asked_for(chance):
    assumptions = random_assumptions(1, years=3, origins=1, open_age=70)
    variation = replace(variation_of(assumptions), chance=chance)

    def run(count, seed=7):
        return simulate(assumptions, variation, Measures([], 70), count, seed)

    whole = run(3 * BLOCK)
    for count in (BLOCK + 7, 1):
        np.testing.assert_array_equal(run(count), whole[..., :count])
    other = run(3 * BLOCK, seed=8)
    assert len({*whole[-1, 2], *other[-1, 2]}) == 6 * BLOCK  # no block or seed repeats another


def test_quantiles_are_those_of_the_paths_own_totals():
    assumptions = random_assumptions(1)
    measures = Measures([AgeGroup(0, 19), AgeGroup(20, 64), AgeGroup(65)], 105)
    found = intervals(assumptions, measures, 400, seed=3).quantiles
    last = simulate(assumptions, variation_of(assumptions), measures, 400, seed=3)[-1]
    for measure, totals in enumerate(last):
        cuts = statistics.quantiles(totals, n=40, method="inclusive")
        limits = [found[name][-1, measure] for name in QUANTILES]
        np.testing.assert_allclose(limits, [cuts[at - 1] for at in (1, 4, 20, 36, 39)])
    width = found["upper_80"][-1] - found["lower_80"][-1]
    assert width[0] < 0.9 * width[-3:].sum()


def test_a_ratio_that_some_paths_lack_has_no_interval():
    """In some paths, net migration takes the only person of working age."""
    stated = Uncertainty({"net_migration": Stated(spread=0.03)}, chance=False)
    start, net = {(0, WOMEN, 30): 1, 66: 5}, {(0, WOMEN, 31): -0.5}
    assumptions = flat(open_age=70, start=start, net_migrants=net, uncertainty=stated)
    median = intervals(assumptions, Measures([], 70), 1000).quantiles["median"]
    np.testing.assert_allclose(median[1], [10.5, 0, np.nan, np.nan, np.nan], atol=0.05)


def test_an_interruption_stops_the_blocks_that_wait(monkeypatch):
    begun = []
    make = np.random.default_rng
    assumptions = random_assumptions(1)
    monkeypatch.setattr(np.random, "default_rng", lambda seed: begun.append(seed) or make(seed))

    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        intervals(assumptions, Measures([], 105), 400 * BLOCK, progress=interrupt)
    assert len(begun) < 400


@pytest.mark.parametrize(("count", "seed"), [(0, 1), (100_001, 1), (2.5, 1), (9, -1), (9, "1")])
def test_a_count_or_seed_out_of_range_is_refused(count, seed):
    with pytest.raises(InputError) as refused:
        intervals(flat(start=1), Measures([], 105), count, seed)
    assert [problem.code for problem in refused.value.problems] == ["uncertainty.not_whole"]
