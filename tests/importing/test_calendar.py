"""The calendar's year is given to an import, and named where it decides something."""

import numpy as np

from scbproj.importing.history_builder import HistoryBuilder
from scbproj.model.history import NATION, History, Observed


def imported(this_year, *spans):
    """A history of the country's population in each of these spans of years, and its problems."""
    builder = HistoryBuilder()
    for years in spans:
        values = np.full((len(years), 1, 1, 2, 101), 100.0)
        population = Observed(
            values=values, years=tuple(years), regions=(NATION,), ages=tuple(range(101))
        )
        builder.add_history(History(measures={"population": population}), f"{years[0]}.xlsx")
    history = builder.history(this_year)
    return history, {problem.code: problem.message("en") for problem in builder.problems}


def test_counts_are_observed_only_if_their_year_has_ended():
    history, said = imported(2031, range(2026, 2031))
    assert not history.modelled
    assert "import.future" not in said

    history, said = imported(2030, range(2026, 2031))
    assert history.modelled
    assert "this year is 2030" in said["import.future"]


def test_national_counts_that_run_on_into_the_future_are_a_published_projection():
    spans = range(2020, 2025), range(2025, 2041)
    history, said = imported(2026, *spans)
    assert history.measures["population"].years[-1] == 2024
    assert history.published["population"].years[-1] == 2040
    assert "this year is 2026" in said["import.published_counts"]

    history, said = imported(2041, *spans)
    assert history.measures["population"].years[-1] == 2040
    assert not history.published
