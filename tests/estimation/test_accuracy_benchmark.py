"""The benchmark of accuracy: it is fair, and it scores by its own definition."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from benchmarks.accuracy import next_years, panels
from benchmarks.accuracy.scoring import Errors, errors_of
from scbproj.estimation.settings import Settings


def test_the_score_by_hand():
    errors = np.full((3, 4, 4, 4), 0.1)  # case, method, horizon, group
    errors[:, 0, 1, 0] = [0.01, -0.025, 0.9]  # ours, for the total after five years
    errors[:, 2, 2, 3] = -0.05  # the linear trend's, for ages 80+ after ten
    scored = Errors(errors, np.ones(3), np.ones(3, dtype=bool))
    assert scored.score() == approx((0.25 * 2) ** (1 / 8))
    assert scored.bias(5)[0] == approx(0.01)


@pytest.fixture(scope="module")
def linkoping(shared_data):
    return [case for case in panels.cases(panels.panel("linkoping")) if case.origin % 2]


def test_no_case_knows_a_year_after_its_origin(linkoping):
    for case in linkoping:
        history = case.history
        measures = [*history.measures.values(), *history.reference.values()]
        assert {measure.years[-1] for measure in measures} == {case.origin} == {max(case.known)}


def test_the_naive_methods_in_linkoping(linkoping):
    errors = errors_of([case for case in linkoping if 1991 <= case.origin <= 2015], Settings())
    # Hamilton-Perry's and the linear trend's errors, as a separate script found them.
    assert 100 * errors.median(10)[3] == approx([2.6, 12.4, 7.6, 8.4], abs=0.06)
    assert 100 * errors.median(10)[2] == approx([3.7, 36.3, 21.8, 8.4], abs=0.06)


def test_the_defaults_beat_them_there_by_what_the_manual_says(shared_data):
    errors = errors_of(panels.cases(panels.panel("linkoping")), Settings())
    assert errors.score() < 0.71
    page = (Path(__file__).parents[2] / "docs/accuracy.md").read_text("utf-8")
    assert f"| 1981–2020 | {len(errors)} | {errors.score():.2f} |" in page


def test_cohort_ratios_by_hand():
    known = {2021: [10, 20, 30], 2022: [10, 11, 40], 2023: [20, 9, 50], 2024: [30, 24, 70]}
    forecast = next_years.cohort_ratios({year: np.array(n, float) for year, n in known.items()})
    assert forecast[0] == approx([25, 30 * 44 / 40, 94 * 160 / 160])


def test_next_year_in_linkoping_meets_its_aim(shared_data):
    cases = [case for case in next_years.cases("linkoping") if case.origin >= 1999]
    errors, codes = zip(*(next_years.errors_of(case, Settings()) for case in cases), strict=True)
    assert np.abs(np.array(errors)[:, 0, 0, 0]).mean() < 0.003
    assert not next_years.WARNINGS.keys() & set().union(*codes)
