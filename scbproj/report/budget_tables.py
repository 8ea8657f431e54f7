"""The population in whole persons, by age group, on the dates that budgets use."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.document.page import Column, Page, Table, Value
from scbproj.features.november.november_pattern import (
    counted_november,
    pattern_of,
    projected_november,
)
from scbproj.features.regions.report.area_totals import shown_by_age
from scbproj.model.age_groups import EVERYONE, AgeGroup, GroupSet, group_sets
from scbproj.model.axes import Array, runs
from scbproj.model.budget import whole_persons, yearly_mean
from scbproj.model.results import Results


def pages(results: Results, language: Language) -> list[Page]:
    given = results.given
    sets = group_sets(given.age_groups, given.open_age)
    years = results.outcome.population_years
    tables = [
        _table(date, persons, years, sets, language) for date, persons in _by_date(results).items()
    ]
    tables[1] = replace(tables[1], note=f"{november_method(results)[language]} {tables[1].note}")
    notes = [say("budget.rounding", language)]
    return [Page("budget", say("budget.title", language), notes, tables)]


def _by_date(results: Results) -> dict[str, Array]:
    """Whole persons by `(year, age)`, from the base year on. What is not known is NaN."""
    population = results.outcome.population.sum(axis=(-3, -2))
    unknown = np.full_like(population[:1], np.nan)
    return {
        "december_31": shown_by_age(results),
        "november_1": on_november_1(results),
        "mean": np.vstack([unknown, whole_persons(yearly_mean(population))]),
    }


def on_november_1(results: Results) -> Array:
    """Whole persons by `(year, age)`. The base year is NaN unless it was counted."""
    population, counted = results.outcome.population.sum(axis=(-3, -2)), counted_november(results)
    base = whole_persons(counted) if np.isfinite(counted).all() else counted * np.nan
    return np.vstack([base, whole_persons(projected_november(population, pattern_of(results)))])


def november_method(results: Results) -> Word:
    return Word("planning.november_pattern" if pattern_of(results) else "planning.november_even")


def _table(
    date: str, persons: Array, years: range, sets: Sequence[GroupSet], language: Language
) -> Table:
    rows = [(say("budget.everyone", language), persons.sum(axis=-1))]
    bold = [0]
    for group_set in sets:
        bold.append(len(rows))
        rows += _rows(group_set, persons, language)
    labels: list[Value] = [label for label, _ in rows]
    by_year = np.array([values for _, values in rows]).T
    columns = [Column(say("term.age_group", language), labels, "text")]
    columns += [Column(year, values) for year, values in zip(years, by_year, strict=True)]
    title, note = say(f"budget.{date}", language), say(f"budget.{date}_note", language)
    return Table(columns, title, note, bold)


def _rows(group_set: GroupSet, persons: Array, language: Language) -> list[tuple[str, Array]]:
    """The set's name with its persons, each counted once, and then its groups."""
    open_age = persons.shape[-1] - 1
    groups = group_set.groups
    ages = [range(g.first, open_age + 1 if g.last is None else g.last + 1) for g in groups]
    covered = {age for span in ages for age in span}
    spans = [AgeGroup(run[0], None if run[-1] >= open_age else run[-1]) for run in runs(covered)]
    together = persons[:, sorted(age for age in covered if age <= open_age)].sum(axis=-1)
    if not all(group.fits(open_age) for group in groups):
        together = np.full_like(together, np.nan)
    key = "budget.set" if len(covered) == sum(map(len, ages)) else "budget.overlapping_set"
    if key == "budget.set" and spans == [EVERYONE]:
        key = "budget.whole_set"
    label = say(key, language, name=group_set.name, ages=[span.span for span in spans])
    return [(label, together), *((g.label(language), g.total(persons)) for g in groups)]
