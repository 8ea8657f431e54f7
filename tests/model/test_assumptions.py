"""`Assumptions` refuses what cannot be run, wherever it came from."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.model import rules
from scbproj.problems import InputError
from tests.cases import flat


def refusals(make, **fields):
    with pytest.raises(InputError) as refusal:
        make(**fields)
    problems = refusal.value.problems
    assert all(problem.message(language) for problem in problems for language in LANGUAGES)
    return [problem.code.removeprefix("model.") for problem in problems]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"start": {5: -1}}, "negative"),
        ({"start": {5: np.nan}}, "missing"),
        ({"start": {5: np.inf}}, "too_large"),
        ({"death_risk": {104: 2.5}}, "risk_above_one"),
        ({"death_risk": {3: np.nan}}, "missing"),
        ({"emigration_risk": {3: -0.1}}, "negative"),
        ({"immigrants": {3: -1}}, "negative"),
        ({"movers_in": {3: 1e15}}, "too_large"),
        ({"net_migrants": {3: -np.inf}}, "too_large"),
        ({"death_risk": 0.6, "emigration_risk": 0.5}, "risks_sum"),
        ({"death_risk": 0.4, "emigration_risk": 0.3, "move_out_risk": 0.4}, "risks_sum"),
        ({"origins": 2, "emigration_risk": 0.4, "emigration_factor": 3}, "risks_sum"),
        ({"origins": 2, "emigration_factor": -1}, "negative"),
        ({"fertility": 50}, "fertility_high"),
        ({"fertility": 0.00005}, "fertility_low"),
        ({"fertility": {55: 0.1}}, "fertile_ages"),
        ({"fertile_ages": range(5, 50)}, "fertile_ages"),
        ({"boys_share": 51.45}, "share"),
        ({"boys_share": np.nan}, "share"),
        ({"origins": 2, "foreign_child_share": 1.1}, "share"),
        ({"emigration_factor": 1}, "needs_origins"),
        ({"foreign_child_share": 0.5}, "needs_origins"),
        ({"origins": 2, "naturalisation_risk": {20: 0.1}}, "native_naturalised"),
        ({"origins": 3}, "shape"),
        ({"open_age": 59}, "open_age"),
        ({"open_age": 126}, "open_age"),
        ({"last_year": 2024}, "years_reversed"),
        ({"last_year": 2026}, "years_not_held"),
    ],
)
def test_a_bad_value_is_refused(fields, code):
    assert refusals(flat, **fields) == [code]


def test_every_bad_value_is_reported_at_once():
    codes = refusals(flat, start={5: -1}, death_risk={5: 2}, boys_share=2)
    assert sorted(codes) == ["negative", "risk_above_one", "share"]


def test_a_schedule_of_the_wrong_shape_is_refused():
    def changed(**fields):
        return replace(flat(), **fields)

    assert refusals(changed, immigrants=np.zeros((1, 1, 2, 106))) == ["shape"]


def test_a_year_before_the_projection_may_be_missing():
    immigrants = np.array([np.nan, 1]).reshape(2, 1, 1, 1)
    assert flat(earlier_years=1, immigrants=immigrants).schedule_years == range(2024, 2026)


def test_checked_values_cannot_be_changed_afterwards():
    start = np.ones((1, 2, 106))
    assumptions = replace(flat(), start=start)
    start[:] = -1
    assert assumptions.start.min() == 1
    with pytest.raises(ValueError, match="read-only"):
        assumptions.start[0, 0, 0] = -1


@pytest.mark.parametrize(("movers", "is_questioned"), [(100, True), (50, True), (110, False)])
def test_moves_in_that_look_like_percentages_are_questioned(movers, is_questioned):
    """600 of each sex leave. Percentages sum to 100 for each sex, or for both."""
    town = flat(start={30: 6000}, move_out_risk=0.1, movers_in={30: movers})
    flaws = rules.plausibility_warnings(town.arrays(), town.projected)
    assert ("reading.inflow_small" in [flaw.code for flaw in flaws]) is is_questioned
