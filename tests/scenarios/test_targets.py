"""Targets are met to 1e-6, as the result tables measure them."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.model import indicators, lifetable
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import FOREIGN, MEN, WOMEN
from scbproj.model.engine import project
from tests.cases import flat, random_assumptions
from tests.scenarios.making import assert_same, refused, row, run, summary, totals


def life_expectancy(results):
    assumed = results.effective
    return indicators.life_expectancy(results.outcome, assumed.death_risk[assumed.projected])


LEVELS = {
    "fertility": lambda r: indicators.fertility_rates(r.outcome).sum(axis=-1),
    "life_expectancy": lambda r: life_expectancy(r)[..., 0].mean(axis=-1),
    "immigration": lambda r: totals(r.outcome.immigration),
    "emigration": lambda r: totals(r.outcome.emigration),
    "net_migration": lambda r: totals(r.outcome.immigration - r.outcome.emigration),
    "moves_in": lambda r: totals(r.outcome.moves_in),
    "moves_out": lambda r: totals(r.outcome.moves_out),
    "net_moves": lambda r: totals(r.outcome.moves_in - r.outcome.moves_out),
    "naturalisation": lambda r: totals(r.outcome.naturalised),
    "population": lambda r: totals(r.outcome.population)[1:],
    "population_by_moves": lambda r: totals(r.outcome.population)[1:],
}


def assert_met(found, wanted):
    np.testing.assert_allclose(found, wanted, rtol=0, atol=1e-6)


@pytest.fixture(scope="module")
def base():
    return random_assumptions(3, emigration_factor=True, citizenship=True, domestic=True)


@pytest.mark.parametrize("component", LEVELS)
@pytest.mark.parametrize("share", [0.99, 1.02])
def test_a_target_goes_in_a_line_from_the_year_before_and_holds(base, component, share):
    plain = LEVELS[component](run(base))
    target = plain[5] * share
    when = {"first_year": 2027, "full_year": 2030, "last_year": 2032}
    results = run(base, row(component, target=target, **when))
    found = LEVELS[component](results)
    assert_met(found[:8], [plain[0], *np.linspace(plain[1], target, 5), target, target])
    assert_same(results.outcome, project(results.effective))
    for name, values in base.arrays().items():
        np.testing.assert_allclose(results.effective.arrays()[name][8:], values[8:], 1e-12)


@pytest.mark.parametrize("component", ["net_migration", "population"])
def test_these_targets_move_immigration_only_by_one_multiplier_a_year(base, component):
    target = LEVELS[component](run(base))[-1] + 5000
    effective = run(base, row(component, target=target, full_year=2034)).effective
    multipliers = (effective.immigrants / base.immigrants).reshape(10, -1)
    assert np.ptp(multipliers, axis=1).max() < 1e-12
    assert_same(project(replace(effective, immigrants=base.immigrants)), project(base))


def test_targets_that_affect_one_another_all_hold(base):
    targets = {"population": 1.02e7, "fertility": 2.1, "life_expectancy": 85, "emigration": 3e4}
    rows = [
        row(name, target=value, full_year=2034, scenario="A") for name, value in targets.items()
    ]
    results = run(base, *rows, scenario="A")
    assert_met([LEVELS[name](results)[-1] for name in targets], list(targets.values()))


def test_a_target_is_measured_among_those_whom_the_row_covers(base):
    results = run(
        base,
        row("immigration", target=4000, sex=MEN, ages=AgeGroup(20, 34)),
        row("immigration", target=3000, sex=WOMEN, ages=AgeGroup(20, 34)),
        row("fertility", target=2.5, origin=FOREIGN),
        row("life_expectancy", target=24, sex=WOMEN, origin=FOREIGN, ages=AgeGroup(65)),
    )
    effective = results.effective
    assert_met(results.outcome.immigration[..., 20:35].sum(axis=(1, 3)), [[4000, 3000]] * 10)
    assert_met(effective.fertility[:, FOREIGN].sum(axis=(1, 2)), 2.5)
    assert_met(lifetable.life_expectancy(effective.death_risk)[:, FOREIGN, WOMEN, 65], 24)
    assert (effective.immigrants[..., 35:] == base.immigrants[..., 35:]).all()
    assert (effective.death_risk[..., :65] == base.death_risk[..., :65]).all()


def arrivals(*by_year):
    """Men of 30 who immigrate, in earlier years and then in four projected ones."""
    base = flat(earlier_years=len(by_year) - 4, years=4, start={(0, MEN, 40): 1000})
    immigrants = base.immigrants.copy()
    immigrants[:, 0, MEN, 30] = by_year
    return replace(base, immigrants=immigrants)


@pytest.mark.parametrize(
    ("earlier", "expected"),
    [((60,), [100, 140, 180, 220]), ((), [130, 160, 190, 220]), ((np.nan,), [130, 160, 190, 220])],
)
def test_a_target_sets_out_from_the_base_year_or_else_from_the_first(earlier, expected):
    base = arrivals(*earlier, 100, 90, 80, 70)
    results = run(base, row("immigration", target=220, full_year=2028))
    assert_met(totals(results.outcome.immigration), expected)


def test_a_population_target_sets_out_from_the_start_population():
    results = run(arrivals(100, 90, 80, 70), row("population", target=1200, full_year=2028))
    assert_met(totals(results.outcome.population), [1000, 1050, 1100, 1150, 1200])


def test_the_mean_of_the_last_years():
    base = arrivals(500, 10, 20, 60, 100, 90, 80, 70)
    assert_met(totals(run(base, row("immigration", mean_years=3)).outcome.immigration), 30)
    assert summary(refused(base, row("immigration", mean_years=5))) == [
        ("years_not_held", "1:mean_years")
    ]


def test_the_mean_of_risks_counts_the_emigration_factor():
    base = flat(
        origins=2, earlier_years=2, start={(1, MEN, 40): 1000}, emigration_risk=0.1,
        emigration_factor=np.array([2, 1, 0.5]),
    )  # fmt: skip
    assert_met(run(base, row("emigration", mean_years=2)).outcome.emigration.sum(), 150)


def test_a_scenario_is_laid_over_the_main_projections_targets():
    results = run(
        arrivals(100, 90, 80, 70),
        row("immigration", target=200),
        row("immigration", factor=1.1, scenario="More"),
        row("immigration", target=50, scenario="Few"),
    )
    assert_met(totals(results.alternatives.outcome.immigration), [[200, 220, 50]] * 4)


@pytest.mark.parametrize(("given", "target"), [(10, 35), (-10, -35), (-10, 0)])
def test_a_net_takes_the_place_of_immigration(given, target):
    base = flat(start={(0, MEN, 40): 1000}, net_migrants={(0, MEN, 41): given})
    assert_met(
        run(base, row("net_migration", target=target)).outcome.population[1].sum(), 1000 + target
    )


@pytest.mark.parametrize(
    ("unreachable", "code", "words"),
    [
        (row("population", target=900), "too_low", "change in immigration can give is 1,000"),
        (row("emigration", target=50), "unmoved", "emigration is zero"),
        (row("immigration", target=-5), "too_low", "calls for -5"),
        (row("life_expectancy", target=80), "no_level", "no finite life expectancy"),
    ],
)
def test_a_target_that_cannot_be_reached_says_why(unreachable, code, words):
    problems = refused(arrivals(100, 90, 80, 70), unreachable)
    assert summary(problems) == [(code, "1:target")]
    assert words in problems[0].message("en")
    assert "2025" in problems[0].message("en")


def test_every_scenario_reports_its_own_errors(base):
    problems = refused(
        base,
        row("emigration", target=1e8, scenario="A"),
        row("fertility", target=1.5, scenario="B"),
        row("life_expectancy", target=1e6, ages=AgeGroup(65), scenario="C"),
        row("mortality", factor=0.9, scenario="D"),
        row("fertility", target=150, scenario="D"),
    )
    assert summary(problems) == [
        ("too_high", "1:target"),
        ("too_high", "3:target"),
        ("cannot_run", "5:"),
    ]
