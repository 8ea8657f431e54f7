"""From a history to assumptions."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import MEN, WOMEN
from scbproj.model.engine import project
from scbproj.model.history import History
from scbproj.problems import InputError
from tests.cases import random_assumptions
from tests.estimation.histories import (
    at_risk,
    by_age,
    codes,
    flat,
    history_of,
    observed,
    projected,
    until_2024,
)

PLAIN = Settings(smoothing=False, mortality_method="constant", recent_start=False)
EARLIER = replace(PLAIN, method="long_run_means")


def constant(assumptions):
    """Thirty years earlier, and with the first year's rates throughout."""
    held = {n: np.repeat(v[:1], len(v), axis=0) for n, v in assumptions.arrays().items()}
    years = {"first_year": assumptions.first_year - 30, "last_year": assumptions.last_year - 30}
    return replace(assumptions, **(held | years | {"start": assumptions.start}))


@pytest.mark.parametrize("seed", range(24))
def test_estimating_from_a_projection_gives_its_assumptions_back(seed):
    random = np.random.default_rng(seed)
    kind = {"domestic": seed % 3 == 1, "net_migration": seed % 3 == 2}
    shape = {"origins": 1 + seed % 2, "open_age": int(random.choice([85, 100, 105]))}
    given = constant(random_assumptions(seed, years=12, open_row=False, **kind, **shape))
    if kind["net_migration"]:
        net, none = given.net_migrants.copy(), given.immigrants * 0
        net[:, 1:] = abs(net[:, 1:])  # nobody is born foreign, so an outflow would soon find nobody
        given = replace(given, net_migrants=net, immigrants=none, emigration_risk=none)
    weighting = random.choice(["even", "linear", "exponential"])
    method = "long_run_means" if kind["net_migration"] or seed > 11 else "blend"
    settings = Settings(method=method, smoothing=False, weighting=weighting, towards_trend=False)
    made = estimate(history_of(given), settings)

    assert made.assumptions.start == approx(project(given).population[-1], rel=1e-12)
    assert made.assumptions.boys_share == approx(given.boys_share, rel=1e-12)
    assert made.assumptions.arrays().keys() == given.arrays().keys()
    for name in given.arrays().keys() - {"start"}:
        found = made.assumptions.arrays()[name].copy()
        wanted = np.broadcast_to(given.arrays()[name][0], found.shape)
        if not wanted.any():
            found = np.nan_to_num(found)  # a flow that was never observed has no earlier years
        if name.endswith("risk"):
            found[:, 1:, :, 0] = wanted[:, 1:, :, 0]  # nobody is born foreign
        np.testing.assert_allclose(found, wanted, rtol=1e-9, atol=1e-15, err_msg=name)


@pytest.mark.parametrize(
    ("weighting", "arrivals"),
    [("even", 30), ("linear", (10 + 2 * 20 + 3 * 60) / 6), ("exponential", 78.9 / 2.19)],
)
def test_base_years_are_weighted(weighting, arrivals):
    history = flat(immigration=by_age(5, {30: [900, 900, 10, 20, 60]}))
    settings = replace(PLAIN, weighting=weighting, migration_years=3, transition_years=100)
    made = estimate(history, replace(settings, long_run_immigration=2 * arrivals))
    assert projected(made, "immigrants")[0, 0, MEN, 30] == approx(arrivals)


def test_fertility_goes_to_its_long_run_level_and_age():
    settings = replace(PLAIN, long_run_fertility=2.0, mean_age_shift=1.5, transition_years=4)
    rates = projected(estimate(flat(), settings), "fertility")[:5, 0, 0]
    assert rates.sum(axis=1) == approx([1.25, 1.5, 1.75, 2, 2])
    mean_age = rates @ np.arange(102) / rates.sum(axis=1)
    assert mean_age == approx([29.875, 30.25, 30.625, 31, 31])


def test_a_level_that_is_not_given_is_the_long_run_mean():
    history = flat(immigration=by_age(5, {30: [100, 100, 100, 100, 50]}))
    made = estimate(history, replace(EARLIER, migration_years=1, transition_years=2))
    assert projected(made, "immigrants")[:3].sum(axis=(1, 2, 3)) == approx([140, 180, 180])


def test_observed_years_stand_unsmoothed_before_the_projected_ones():
    deaths = at_risk(5) * 0.01
    deaths[2, 0, MEN, 40] = 33
    assumptions = estimate(flat(deaths=deaths)).assumptions
    assert assumptions.schedule_years == range(2020, 2075)
    assert assumptions.death_risk[:5, 0, MEN, 40] == approx([0.01, 0.01, 0.033, 0.01, 0.01])
    assert assumptions.death_risk[5, 0, MEN, 40] < 0.012


def test_events_by_age_at_the_event_are_split_between_two_cohorts():
    history = flat(immigration=by_age(5, {30: 100}))
    at_event = replace(history.measures["immigration"], age_basis="event")
    made = estimate(History(measures=history.measures | {"immigration": at_event}), PLAIN)
    assert projected(made, "immigrants")[0, 0, MEN, 29:33] == approx([0, 50, 50, 0])


def test_a_death_rate_of_two_and_a_half_becomes_a_risk_below_one():
    rates = np.full((5, 1, 2, 106), 0.01)
    rates[..., 104] = 2.5
    measures = flat(deaths=None).measures | {
        "population": until_2024(np.full((6, 1, 2, 106), 1000)),
        "death_rate": until_2024(rates),
    }
    risks = projected(estimate(History(measures=measures), PLAIN), "death_risk")[0, 0, MEN]
    assert risks[[0, 1, 104]] == approx(1 - np.exp([-0.005, -0.01, -2.5]))


@pytest.mark.parametrize("method", ["automatic", "lee_carter"])
def test_no_deaths_at_8_and_nobody_at_103_fall_back_and_say_so(method):
    given = history_of(constant(random_assumptions(1, origins=1, cohort=3000)))
    given.measures["deaths"].values[..., [8, 103]] = 0
    given.measures["population"].values[..., 102] = 0
    made = estimate(given, Settings(mortality_method=method))
    risks = projected(made, "death_risk")[0, 0, MEN]
    assert 0 < risks[8] == approx((risks[7] + risks[9]) / 2, rel=0.1)
    assert risks[103] == approx(0.44, rel=0.25)  # 0.00002·exp(0.097·103)
    said = {problem.code: problem.values.get("ages") for problem in made.problems}
    assert said["estimate.no_deaths_at"] == [range(8, 9)]
    assert said["estimate.nobody_at_risk"] == [range(103, 104)]


def test_infants_keep_their_own_level_where_their_deaths_are_many():
    deaths = at_risk(5) * 0.001
    deaths[..., 0] *= 100
    risks = projected(
        estimate(flat(deaths=deaths), Settings(mortality_method="constant")), "death_risk"
    )
    assert risks[0, 0, MEN, 0] == approx(0.1, rel=0.1)


def test_net_migration_is_what_the_other_events_leave_unexplained():
    # Each cohort keeps its 1,000 although 10 die, so 10 have come.
    made = estimate(flat(immigration=None, emigration=None), EARLIER)
    assert projected(made, "net_migrants")[0, 0, MEN, 50] == approx(10)
    assert "residual_migration" in codes(made)


def test_half_of_a_net_count_is_at_risk_of_dying():
    history = flat(immigration=None, emigration=None, net_migration=by_age(5, {50: -400}))
    made = estimate(history, PLAIN)
    assert projected(made, "death_risk")[0, 0, MEN, 50] == approx(10 / 800)
    assert project(made.assumptions).population[1, 0, MEN, 50] == approx(1000 - 10 - 400)


def test_an_estimated_net_outflow_never_empties_a_cohort():
    history = flat(
        immigration=None, emigration=None, net_migration=by_age(5, {range(20, 30): -200})
    )
    made = estimate(history, PLAIN)
    assert project(made.assumptions).population.min() > 0
    assert "net_cut" in codes(made)


def municipality(**published):
    """It has 1.2 times the country's fertility, and its men 1.5 times the country's mortality."""
    deaths = at_risk(5) * (1 - 0.99 ** np.array([[1.5], [1.0]]))
    area = flat(
        births=by_age(5, {range(20, 30): 120}, sexes=1),
        deaths=np.concatenate([deaths[..., :1] * 1.2, deaths[..., 1:]], axis=-1),
        immigration=by_age(5, {30: [1, 2, 3, 4, 5]}),
        emigration=by_age(5, {30: 2}),
        moves_in=by_age(5, {20: 300}),
        moves_out=by_age(5, {25: 200}),
    )
    rates = {
        "fertility_rate": by_age(2, {range(20, 40): [0.08, 0.09]}, sexes=1),
        "death_rate": by_age(2, {range(101): [0.02, 0.01]}),
    }
    held = {name: observed(values, 2025) for name, values in rates.items()}
    return replace(area, reference=flat(persons=100_000).measures, published=held | published)


def test_the_customary_method_is_the_national_assumptions_times_the_areas_own_level():
    made = estimate(municipality())
    assert projected(made, "fertility")[:3, 0, 0, 35] == approx([0.096, 0.108, 0.108], rel=1e-4)
    rates = -np.log1p(-projected(made, "death_risk")[:2, 0, :, 60])
    assert rates[:, MEN] == approx([0.03, 0.015], rel=1e-4)
    assert rates[:, WOMEN] == approx([0.02, 0.01], rel=1e-4)


def test_a_municipality_keeps_its_recent_moves_and_keeps_them_apart():
    made = estimate(municipality(), replace(PLAIN, migration_years=3))
    assert projected(made, "immigrants")[:, 0, MEN].sum(axis=-1) == approx(4)
    assert projected(made, "movers_in")[:, 0, MEN].sum(axis=-1) == approx(300)
    assert projected(made, "emigration_risk")[-1, 0, MEN, [25, 30]] == approx([0, 0.002])
    assert projected(made, "move_out_risk")[-1, 0, MEN, [25, 30]] == approx([0.2, 0])


def test_those_who_move_in_follow_the_countrys_cohorts():
    country = by_age(3, {range(101): 100_000})
    country[1, ..., 19] = 110_000
    made = estimate(municipality(population=observed(country, 2024)), PLAIN)
    assert projected(made, "movers_in")[:3, 0, MEN, 20] == approx([300, 330, 300])


def test_a_chosen_level_takes_fertility_off_the_published_path():
    made = estimate(municipality(), Settings(long_run_fertility=1.5))
    assert projected(made, "fertility")[-1].sum() == approx(1.5)


def test_a_history_cut_short_knows_nothing_of_later_years():
    history = flat(immigration=by_age(5, {30: [10, 10, 10, 999, 999]}))
    made = estimate(until(history, 2022), PLAIN)
    assert made.assumptions.first_year == 2023
    assert projected(made, "immigrants").max() == approx(10)


def test_a_year_with_a_gap_is_skipped_and_not_read_as_zero():
    arrivals = by_age(5, {30: 100})
    arrivals[3, 0, MEN, 30] = np.nan
    made = estimate(flat(immigration=arrivals), PLAIN)
    assert projected(made, "immigrants")[0, 0, MEN, 30] == approx(100)
    assert "years_skipped" in codes(made)


@pytest.mark.parametrize(
    ("counts", "settings", "code"),
    [
        ({"population": None}, {}, "no_population"),
        ({"emigration": None}, {}, "half_a_pair"),
        ({"death_rate": by_age(5, {}, sexes=1)}, {}, "no_sex"),
        ({"deaths": by_age(5, {3: np.nan})}, {}, "no_usable_year"),
        ({"deaths": at_risk(5) * 1000}, {}, "more_than_at_risk"),
        ({"births": by_age(5, {range(20, 40): 50_000}, sexes=1)}, {}, "more_than_at_risk"),
        ({"death_rate": by_age(5, {90: 150})}, {}, "unit"),
        ({}, {"first_year": 2030}, "no_start"),
        ({}, {"last_year": 2024}, "last_year"),
        ({}, {"long_run_fertility": 170}, "setting_range"),
        ({}, {"long_run_immigration": 100}, "nothing_to_scale"),
        ({}, {"long_run_childlessness": 0.1}, "needs_parity"),
        ({}, {"migration_method": "published"}, "no_published_migration"),
        ({}, {"migration_method": "regional_rules"}, "rules_need_moves"),
        ({}, {"causes_from": 2040}, "needs_causes"),
        ({}, {"mortality_method": "published"}, "no_published"),
    ],
)
def test_what_cannot_be_estimated_is_refused(counts, settings, code):
    with pytest.raises(InputError) as refused:
        estimate(flat(**counts), Settings(**settings))
    assert codes(refused.value) == [code]


@pytest.mark.parametrize("seed", range(40))
def test_any_tiny_area_gives_assumptions_that_run_with_a_sensible_life_expectancy(seed):
    random = np.random.default_rng(seed)
    shape = {"origins": 1 + seed % 2, "years": int(random.integers(1, 8)), "domestic": seed % 3 > 0}
    truth = constant(random_assumptions(seed, cohort=random.choice([0.3, 2, 15]), **shape))
    measures = {
        name: replace(measure, values=random.poisson(measure.values).astype(float))
        for name, measure in history_of(truth).measures.items()
        if seed % 5 or name not in ("immigration", "emigration")
    }
    made = estimate(History(measures=measures))
    assert np.isfinite(project(made.assumptions).population).all()
    for sex in ("men", "women"):
        assert 72 < made.levels[sex].assumed[made.assumptions.first_year] < 90


@pytest.mark.parametrize("weighting", ["linear", "exponential"])
def test_the_long_run_mean_is_even_however_the_base_years_are_weighted(weighting):
    history = flat(3, births=by_age(3, {range(20, 40): [100, 70, 40]}, sexes=1))
    settings = replace(EARLIER, weighting=weighting, fertility_years=1, transition_years=2)
    total = projected(estimate(history, settings), "fertility").sum(axis=(1, 2, 3))
    assert total[:2] == approx([(0.8 + 1.4) / 2, 1.4])


def test_a_large_cohort_between_two_censuses_is_not_taken_for_migration():
    persons = by_age(6, {range(101): 1000})
    persons[0, ..., 10] = persons[5, ..., 15] = 3000
    history = flat(deaths=by_age(5, {100: 1}), immigration=None, emigration=None)
    censuses = until_2024(persons).part([2019, 2024], [""])
    made = estimate(History(measures=history.measures | {"population": censuses}), EARLIER)
    assert projected(made, "net_migrants")[0, 0, :, 6:21] == approx(0, abs=0.5)
    assert "population_between" in codes(made)


def test_half_of_a_net_migration_that_is_worked_out_was_at_risk_of_dying():
    # 200 of a cohort die and it keeps its size, so 200 came, and 1,100 were at risk.
    deaths = at_risk(5) * 0.01 + by_age(5, {90: 190})
    made = estimate(flat(deaths=deaths, immigration=None, emigration=None), PLAIN)
    assert projected(made, "death_risk")[0, 0, :, 90] == approx(200 / 1100)
    assert project(made.assumptions).population[1, 0, :, 90] == approx(1000)


@pytest.mark.parametrize(("arrivals", "gaps"), [(0, [1030]), (400, []), (1000, [-970])])
def test_events_that_miss_the_counted_change_draw_a_warning(arrivals, gaps):
    # The population stands still at 202,000, while 1,000 are born and 2,030 die.
    made = estimate(flat(immigration=by_age(5, {30: arrivals})), PLAIN)
    found = [p.values["persons"] for p in made.problems if p.code == "estimate.unexplained"]
    assert found == approx(gaps)


@pytest.mark.parametrize(("last", "severity"), [(2023, "note"), (2022, "warning")])
def test_counts_that_end_years_before_the_start_draw_a_warning(last, severity):
    history = flat()
    old = {"births": until(history, last).measures["births"]}
    made = estimate(History(measures=history.measures | old), PLAIN)
    assert [p.severity for p in made.problems if p.code == "estimate.ends_early"] == [severity]


def test_a_setting_that_the_method_does_not_heed_draws_a_warning():
    chosen = replace(PLAIN, trend_years=4, transition_years=3)
    assert codes(estimate(flat(), chosen)).count("setting_unused") == 1
    heeded = replace(chosen, mortality_method="lee_carter")
    assert "setting_unused" not in codes(estimate(flat(), heeded))
