"""How age is counted in tables that do not say, where the figures themselves show it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scbproj.importing.measure_checks import measure_word
from scbproj.importing.questions import asking
from scbproj.importing.series import Series
from scbproj.model.axes import Array
from scbproj.model.history import RATES, AgeBasis, Observed
from scbproj.problems import Problem, error, note, warning

_FROM_AGE = 75
"""From here on few move, so a cohort shrinks by its deaths."""
_FEWEST_CELLS = 15
_CLEARLY = 0.7


def with_age_basis(
    all_series: Sequence[Series], population: Observed | None, problems: list[Problem]
) -> list[Series]:
    """Deaths are tested against the population. Other events follow them, or their own table."""
    shown = {
        series: _basis_of_deaths(series.observed, population)
        for series in all_series
        if series.measure == "deaths" and population
    }
    with_population = {series.place for series in all_series if series.measure == "population"}
    result = []
    for series in all_series:
        if series.has_basis:
            result.append(series)
            continue
        basis, reason = shown.get(series), "by_cohorts"
        siblings = {found for other, found in shown.items() if other.place == series.place} - {None}
        if basis is None and series.measure not in RATES and "event" not in siblings:
            if series.place in with_population:
                basis, reason = "year_end", "by_population"
            elif series.measure != "deaths" and set(shown.values()) == {"year_end"}:
                basis, reason = "year_end", "by_deaths"
        question = asking("age_basis", series.place.file)
        if basis is None and series.usual_basis:
            basis, reason = series.usual_basis, "by_custom"
        if basis is None:
            problems.append(error("import.no_basis", series.place, **question))
        else:
            words = {"measure": measure_word(series.measure), "basis": measure_word(basis)}
            is_guess = reason == "by_custom" or (reason == "by_population" and not siblings)
            remark = warning if is_guess else note
            problems.append(remark(f"import.{reason}", series.place, **words, **question))
        result.append(replace(series.changed(age_basis=basis or "year_end"), has_basis=True))
    return result


def _basis_of_deaths(deaths: Observed, population: Observed) -> AgeBasis | None:
    """By year-end age a cohort's deaths are those of one age; by event age, half of two."""
    regions = [code for code in deaths.regions if code in population.regions]
    years = [year for year in deaths.years if {year - 1, year} <= set(population.years)]
    single = {first for first, last in set(deaths.spans) & set(population.spans) if first == last}
    ages = np.array([age for age in sorted(single) if age >= _FROM_AGE and age - 1 in single])
    if not regions or deaths.period > 1 or len(years) * len(ages) < _FEWEST_CELLS:
        return None

    def persons(observed: Observed, years_back: int, younger: int) -> Array:
        rows = np.searchsorted(observed.years, np.array(years) - years_back)
        columns = [observed.regions.index(code) for code in regions]
        values: Array = observed.values[np.ix_(rows, columns)].sum(axis=(1, 2, 3))
        return values[:, np.searchsorted(observed.ages, ages - younger)]

    lost = persons(population, 1, 1) - persons(population, 0, 0)
    own, younger = persons(deaths, 0, 0), persons(deaths, 0, 1)
    by_year_end = np.nansum(np.abs(lost - own))
    by_event = np.nansum(np.abs(lost - (own + younger) / 2))
    if by_year_end < _CLEARLY * by_event:
        return "year_end"
    return "event" if by_event < _CLEARLY * by_year_end else None
