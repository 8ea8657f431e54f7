"""Mothers' mean age as a target."""

import numpy as np
import pytest

from scbproj.model.age_groups import AgeGroup
from tests.cases import flat, having, random_assumptions
from tests.regions.making import assert_sums_to, random_regions
from tests.scenarios.making import refused, row, run, summary


def two_ages(**fields):
    """One child per woman, and a mean age of 30."""
    return flat(start=100, fertility={25: 0.5, 35: 0.5}, **fields)


def test_births_move_between_the_ages_and_total_fertility_stays():
    results = run(two_ages(years=2), row("mean_age", target=32, full_year=2026))
    rates = results.effective.fertility[:, 0, 0][:, [25, 35]]
    assert rates == pytest.approx(np.array([[0.4, 0.6], [0.3, 0.7]]))


def test_it_holds_beside_a_target_for_total_fertility():
    results = run(two_ages(), row("mean_age", target=29), row("fertility", target=1.5))
    assert results.effective.fertility[0, 0, 0, [25, 35]] == pytest.approx([0.9, 0.6])
    assert summary(results.problems) == []


def test_a_bell_shaped_curve_is_moved_as_it_is():
    def bell(mean):
        return {age: 0.2 * np.exp(-(((age - mean) / 3) ** 2) / 2) for age in range(15, 50)}

    results = run(flat(start=100, fertility=bell(30)), row("mean_age", target=32))
    expected = list(bell(32).values())
    assert results.effective.fertility[0, 0, 0, 15:50] == pytest.approx(expected, abs=1e-6)


def test_regions_follow_the_whole():
    whole = random_assumptions(1, years=2)
    results = run(having(whole, random_regions(whole, 1)), row("mean_age", target=33))
    assert_sums_to(results.regional.outcome, results.outcome)


@pytest.mark.parametrize(
    ("fields", "problem"),
    [
        ({"factor": 1.1}, ("mean_age_form", "1:factor")),
        ({"target": 31, "ages": AgeGroup(20, 29)}, ("mean_age_form", "1:ages")),
        ({"target": 2}, ("too_low", "1:target")),
    ],
)
def test_a_bad_row_is_named(fields, problem):
    assert summary(refused(two_ages(), row("mean_age", **fields))) == [problem]
