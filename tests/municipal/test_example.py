import numpy as np
import pytest

from scbproj.evaluation.followup import follow_up
from scbproj.examples import municipality
from scbproj.features.compute import compute
from tests.municipal.making import codes
from tests.regions.making import assert_sums_to


@pytest.fixture(scope="module")
def results():
    return compute(municipality.assumptions("en"))


def test_it_is_labelled_modelled_and_runs_without_warnings(results):
    assert results.given.remarks.modelled
    assert municipality.history("en").modelled
    assert codes(results.problems, "warning") == []


def test_its_sub_areas_sum_to_it_though_the_smallest_has_empty_ages(results):
    parts = results.regional.outcome
    assert (parts.population[0, -1, ..., :80] == 0).any()
    assert_sums_to(parts, results.outcome)


def test_its_longer_history_begins_as_the_one_it_was_estimated_from(results):
    followed = follow_up(results, municipality.history("en"))
    assert (followed.years, followed.problems) == ((2025, 2026), ())
    assert followed.totals.difference[0] == 0
    assert np.abs(followed.totals.relative).max() < 0.01
