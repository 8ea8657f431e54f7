"""The default method, and the earlier one beside it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.estimation.trend_blend import trend
from scbproj.evaluation.rollover import roll_over
from scbproj.features.compute import compute
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import MEN
from scbproj.model.engine import project
from scbproj.model.history import History
from tests.cases import random_assumptions, read_history
from tests.estimation.histories import by_age, codes, flat, history_of, projected, save
from tests.estimation.test_estimate import PLAIN, constant

STORED = Path(__file__).parents[1] / "promises/format-1"
MOTHERS = range(20, 40)


def totals(made):
    return project(made.assumptions).population.sum(axis=(1, 2, 3))


def total_fertility(made):
    return projected(made, "fertility").sum(axis=(1, 2, 3))


def with_births(per_age, persons=1_000_000, **fields):
    """Total fertility is 20 times each year's `per_age`."""
    births = by_age(len(per_age), {MOTHERS: np.array(per_age) * persons}, sexes=1)
    return replace(flat(len(per_age), persons=persons, births=births), **fields)


def test_the_trend_by_hand():
    # The yearly change is 30 over three years, 16 over ten and 13 over twenty.
    counted = {year: 1000 + 10 * (year - 2000) + 20 * max(year - 2017, 0) for year in range(2021)}
    change = (30 + 16 + 13) / 3
    assert trend(counted, [1, 2]) == approx([1260 + 0.95 * change, 1260 + 1.8525 * change])


@pytest.mark.parametrize("kind", [{"domestic": True}, {"net_migration": True}, {}])
def test_the_total_ends_halfway_to_its_trend(kind):
    history = history_of(constant(random_assumptions(3, years=12, origins=1, **kind)))
    population = history.measures["population"]
    extrapolated = trend(dict(zip(population.years, population.totals(), strict=True)), [10])[0]
    settings = [Settings(towards_trend=on, recent_start=False) for on in (False, True)]
    free, steered = (totals(estimate(history, each)) for each in settings)
    share = (steered[10] - free[10]) / (extrapolated - free[10])
    assert share == approx(0.5, abs=0.02)


def test_the_steering_does_not_undo_what_the_analyst_chooses():
    history = history_of(constant(random_assumptions(3, years=12, origins=1, domestic=True)))
    default = estimate(history)
    chosen = estimate(history, Settings(long_run_fertility=4.0, mortality_method="constant"))
    assert projected(chosen, "movers_in") == approx(projected(default, "movers_in"))
    assert "own trend" in default.assumptions.basis.reasons["moves_in"]["en"]
    level = estimate(history, Settings(long_run_immigration=500, transition_years=1))
    assert projected(level, "immigrants")[0].sum() == approx(500)
    assert "trend" not in level.assumptions.basis.reasons["moves_in"]["en"]


def test_fertility_goes_on_falling_for_a_while_and_then_halfway_back():
    made = estimate(with_births([0.1] * 7 + [0.1 * 0.97**n for n in (1, 2, 3)]), PLAIN)
    now, mean = 2 * 0.97**3, 2 * (7 + 0.97 + 0.97**2 + 0.97**3) / 10
    after_five = now * 0.97 ** (0.7 + 0.49 + 0.343 + 0.2401 + 0.16807)
    wanted = [now * 0.97**0.7, after_five, (now + mean) / 2, (now + mean) / 2]
    assert total_fertility(made)[[0, 4, 14, 49]] == approx(wanted, rel=1e-4)


def test_a_small_areas_fertility_is_its_level_over_ten_years_times_the_countrys_last():
    country = with_births([0.1] * 6 + [0.08] * 4)
    # It is 10% above, with chance in the last two years that cancels at weights of 0.85 and 1.
    own = [0.11] * 6 + [0.088, 0.088, 0.088 + 0.04, 0.088 - 0.85 * 0.04]
    made = estimate(with_births(own, persons=100, reference=country.measures), PLAIN)
    assert total_fertility(made)[0] == approx(1.1 * 1.6, rel=1e-4)


def test_a_large_young_cohort_loses_people_in_a_small_area_and_hardly_in_a_country():
    def net_share(persons):
        population = by_age(6, {range(101): persons})
        population[-1, 0, MEN, 24] *= 2
        none = by_age(5, {})
        counts = {"immigration": None, "emigration": None, "net_migration": none, "deaths": none}
        history = flat(persons=persons, population=population, **counts)
        made = estimate(history, replace(PLAIN, towards_trend=False))
        return projected(made, "net_migrants")[0, 0, MEN, 25] / persons

    # A fifth of the surplus leaves at the peak age, less the more people the area has.
    assert net_share(10) == approx(-0.2, abs=0.003)
    assert net_share(100_000) == approx(-0.2 / (1 + 20.3), rel=0.02)


@pytest.mark.parametrize(
    ("kind", "released"),
    [("history", [10_682_027.51, 11_586_417.31]), ("municipal-history", [24_971.802, 24_952.994])],
)
def test_a_history_from_before_the_setting_keeps_its_figures(tmp_path, kind, released):
    """The totals after 10 and 50 years are those that the release gave."""
    history = read_history(STORED / f"{kind}.xlsx")
    made = estimate(history)
    assert totals(made)[[10, 50]] == approx(released, rel=1e-7)
    assert "earlier_method" in codes(made)
    rewritten = save(tmp_path / "h.xlsx", History(measures={}, settings=history.settings))
    assert read_history(rewritten).settings.method == "long_run_means"


@pytest.mark.parametrize(
    ("old", "named", "method", "warnings"),
    [
        ("long_run_means", None, "long_run_means", ["newer_method"]),
        ("long_run_means", "long_run_means", "long_run_means", []),
        ("long_run_means", "blend", "blend", ["method_changed"]),
        ("blend", "implied", "blend", []),
    ],
)
def test_rollover_keeps_the_method_unless_the_history_names_one(old, named, method, warnings):
    history = flat(3, immigration=by_age(3, {30: 10}))
    last = estimate(until(history, 2023), Settings(method=old, last_year=2028)).assumptions
    implied = Settings(method="long_run_means", method_implied=True)
    settings = implied if named == "implied" else Settings(method=named)
    rolled = roll_over(compute(last), History(measures=history.measures, settings=settings))
    assert rolled.new.assumptions.basis.settings.method == method
    found = [p.code for p in rolled.problems if p.severity == "warning" and "method" in p.code]
    assert found == [f"rollover.{code}" for code in warnings]
