"""The school planners' table: single ages by year and area, in whole persons that add up."""

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Page, Table, Value
from scbproj.model.age_groups import AgeGroup, group_sets, group_totals
from scbproj.model.axes import Array
from scbproj.model.budget import whole_persons
from scbproj.model.results import Results

OLDEST = 20


def pages(results: Results, language: Language) -> list[Page]:
    """For a projection with regions, or with moves that make it a part of a country."""
    given, regional = results.given, results.regional
    if not (regional or results.region) and given.movers_in is None and given.net_migrants is None:
        return []
    labels = [results.region or say("regions.whole_area", language)]
    persons = whole_persons(results.outcome.population.sum(axis=(-3, -2)))[:, None].astype(float)
    notes = [say("regions.school_note", language)]
    if regional:
        regions = regional.regions
        parts = whole_persons_by_area(regional.outcome.population.sum(axis=(-3, -2)), OLDEST)
        if not regions.consistent:
            labels = [say("regions.sum", language)]
        labels += [*regions.groups, *regions.labels]
        sums = parts.sum(axis=1, keepdims=True), regions.by_group(parts, 1)
        persons = np.concatenate([*sums, parts], axis=1)
        notes.append(say("regions.school_areas_note", language))

    sets = group_sets(given.age_groups, given.open_age)
    young = [g for one in sets for g in one.groups if g.last is not None and g.last <= OLDEST]
    young.sort(key=lambda group: (group.last, -group.first))
    sums_of_ages = list(dict.fromkeys([*young, AgeGroup(0, OLDEST)]))
    single = [AgeGroup(age, age) for age in range(OLDEST + 1)]
    ages: list[Value] = [*range(OLDEST + 1), *(group.label(language) for group in sums_of_ages)]
    # A last age that is empty stands for the open class, so that the groups can be summed.
    by_age = np.pad(persons[..., : OLDEST + 1], [(0, 0), (0, 0), (0, 1)])
    by_year = group_totals(by_age, [*single, *sums_of_ages]).reshape(len(persons), -1)
    columns = [
        Column(say("term.region", language), [label for label in labels for _ in ages], "text"),
        Column(say("term.age", language), ages * len(labels), "text"),
        *map(Column, results.outcome.population_years, by_year),
    ]
    bold = [row for row in range(by_year.shape[1]) if row % len(ages) > OLDEST]
    title = say("regions.school_ages", language, oldest=OLDEST)
    return [Page("school_ages", title, notes, [Table(columns, bold_rows=bold)])]


def whole_persons_by_area(persons: Array, oldest: int) -> Array:
    """`(year, area, age)` up to `oldest`, rounded so that the areas sum to `whole_persons`.

    Each figure is rounded down or up. It is rounded up for the areas that have lost most by the
    rounding at this age and the younger ones, so that an area's spans of ages stay close too.
    """
    totals = whole_persons(persons.sum(axis=1))
    exact = persons[..., : oldest + 1].round(6)
    rounded, lost = np.floor(exact), np.zeros(exact.shape[:2])
    for age in range(oldest + 1):
        fractions = exact[..., age] - rounded[..., age]
        lost += fractions
        order = np.argsort(np.where(fractions > 0, -lost, np.inf), axis=1, kind="stable")
        left = totals[:, age] - rounded[..., age].sum(axis=1)
        goes_up = np.argsort(order, axis=1) < left[:, None]
        rounded[..., age] += goes_up
        lost -= goes_up
    return np.asarray(rounded)
