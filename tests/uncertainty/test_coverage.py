"""The benchmark of how often the intervals hold."""

import numpy as np

from benchmarks.accuracy.coverage import GROUPS, Scored, scored
from benchmarks.accuracy.panels import Case, Panel
from scbproj.model.history import History, Observed


def test_shares_and_widths_by_hand():
    """Four cases at two horizons, of which one case has no outcome at the second."""
    outcome = np.array([[90, 100], [111, 125], [79, np.nan], [100, 115]])[..., None]
    figures = {"lower_95": 80, "lower_80": 90, "median": 100, "upper_80": 110, "upper_95": 120}
    found = Scored(outcome, {name: np.full((4, 2, 1), limit) for name, limit in figures.items()})
    first, fifth = found.at(1), found.at(5)
    np.testing.assert_allclose([first.inside(80), first.inside(95)], [[2 / 4], [3 / 4]])
    np.testing.assert_allclose([fifth.inside(80), fifth.inside(95)], [[1 / 3], [2 / 3]])
    np.testing.assert_allclose([fifth.width(80), fifth.width(95)], [[0.2], [0.4]])


def test_a_town_that_stays_as_it_was_is_inside_and_one_that_doubles_is_not():
    def inside(growth):
        values = np.ones((16, 1, 1, 1, 101)) * np.interp(range(101), [0, 65, 100], [300, 300, 1])
        values[11:] *= growth
        counts = Observed(values=values, years=tuple(range(2000, 2016)), ages=tuple(range(101)))
        panel = Panel("", "", {"town": History(measures={"population": counts})}, [2010])
        return scored([Case(panel, "town", 2010)], seed=1).at(5).inside(95)

    assert inside(1).tolist() == [1] * len(GROUPS)
    assert not inside(2).any()
