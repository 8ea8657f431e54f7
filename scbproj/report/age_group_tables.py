"""The population by age group: observed years first, where there are any."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Page, Table, year_column
from scbproj.model.age_groups import AgeGroup, group_sets, persons_by_group
from scbproj.model.axes import Array
from scbproj.model.past import Past
from scbproj.model.results import Results

OBSERVED_YEARS = 10
_EVERYONE = AgeGroup(0)


@dataclass(frozen=True, eq=False)
class GroupColumns:
    year: Column
    status: Column | None
    """Marks each year as observed or projected, where both kinds are shown."""
    total: Column
    sets: Sequence[Sequence[Column]]
    observed: int
    """How many of the first rows are observed."""


def group_columns(results: Results, language: Language) -> GroupColumns:
    given, outcome = results.given, results.outcome
    past = given.past
    window = range(given.first_year - OBSERVED_YEARS, given.first_year)
    known = _observed_years(results, past, window)
    years = range(min(known, default=window[-1]), given.last_year + 1)

    def counted(group: AgeGroup) -> Array:
        projected = persons_by_group(outcome.population, [group])[:, 0]
        return np.concatenate([_observed(past, range(years[0], window[-1]), group), projected])

    sets = [
        [
            Column(group.label(language), counted(group), above=group_set.label(language))
            for group in group_set.groups
        ]
        for group_set in group_sets(given.age_groups, given.open_age)
    ]
    return GroupColumns(
        year=year_column(years, language),
        status=_status(results, known, years, language) if known else None,
        total=Column(say("term.total", language), counted(_EVERYONE)),
        sets=sets,
        observed=known[-1] - years[0] + 1 if known else 0,
    )


def _observed(past: Past | None, years: range, group: AgeGroup) -> Array:
    if past is None:
        return np.full(len(years), np.nan)
    by_year = dict(zip(past.years, persons_by_group(past.population, [group])[:, 0], strict=True))
    return np.array([by_year.get(year, np.nan) for year in years])


def _observed_years(results: Results, past: Past | None, window: range) -> list[int]:
    """The base year shows the start population, which is called observed only if it is so."""
    totals = dict(zip(window, _observed(past, window, _EVERYONE), strict=True))
    if abs(totals[window[-1]] - results.outcome.population[0].sum()) >= 0.5:
        del totals[window[-1]]
    return [year for year, total in totals.items() if not np.isnan(total)]


def _status(results: Results, known: Sequence[int], years: range, language: Language) -> Column:
    marks = {results.given.first_year - 1: "report.start"}
    marks |= dict.fromkeys(known, "term.observed")
    marks |= dict.fromkeys(results.outcome.years, "term.projected")
    values = [say(marks[year], language) if year in marks else None for year in years]
    return Column(say("report.status", language), values, "text")


def page(columns: GroupColumns, language: Language) -> Page:
    groups = [column for group_set in columns.sets for column in group_set]
    notes = [say("groups.note", language)]
    counted = ~np.isnan(np.asarray(columns.total.values))
    if any(np.isnan(np.asarray(column.values)[counted]).any() for column in groups):
        notes.append(say("groups.note_empty", language))
    first = [columns.year, *([columns.status] if columns.status else []), columns.total]
    table = Table([*first, *groups], bold_rows=[columns.observed - 1] if columns.observed else [])
    return Page("by_age_group", say("groups.title", language), notes, [table])
