"""The school planners' table: single ages by year and area, in whole persons that add up."""

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Page, Table, Value
from scbproj.features.regions.report.area_totals import Areas, shown_by_age
from scbproj.model.age_groups import AgeGroup, group_sets, group_totals
from scbproj.model.budget import OLDEST_AT_SCHOOL as OLDEST
from scbproj.model.results import Results


def pages(results: Results, language: Language) -> list[Page]:
    """For a projection with regions, or with moves that make it a part of a country."""
    given, regional = results.given, results.regional
    if not (regional or results.region) and given.movers_in is None and given.net_migrants is None:
        return []
    labels = [results.region or say("regions.whole_area", language)]
    persons = shown_by_age(results)[:, None]
    notes = [say("regions.school_note", language)]
    if regional:
        areas = Areas.of(regional, results.outcome, language)
        total = areas.regions + len(regional.regions.groups)
        rows = [*range(areas.regions, total), *range(areas.regions)]
        if not regional.regions.consistent:
            labels = [areas.labels[total]]
        labels += [areas.labels[row] for row in rows]
        persons = areas.whole[:, [total, *rows]]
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
