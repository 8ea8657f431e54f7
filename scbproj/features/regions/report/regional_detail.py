"""Each region in more detail: its age groups, its flows, and its single ages if they fit."""

from collections.abc import Sequence

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, LongTable, Page, Table, year_column
from scbproj.document.tidy import persons_table
from scbproj.features.regions.regional_projection import Regional
from scbproj.features.regions.report.area_totals import Areas
from scbproj.model.age_groups import GroupSet, group_totals

MOST_DETAILED_ROWS = 150_000
"""Beyond this, single ages would make the workbook slow to open."""

_FLOWS = ("births", "deaths", "moves_in", "moves_out", "immigration", "emigration", "net_migration")


def age_groups(areas: Areas, sets: Sequence[GroupSet], language: Language) -> Page:
    groups = [group for group_set in sets for group in group_set.groups]
    set_names = [group_set.label(language) for group_set in sets for _ in group_set.groups]
    persons = group_totals(areas.whole, groups).reshape(len(areas.years), -1)
    count = len(areas.labels)
    columns = [
        Column(say("term.region", language), _each(areas.labels, len(groups)), "text"),
        Column(say("regions.group_set", language), set_names * count, "text"),
        Column(
            say("term.age_group", language), [g.label(language) for g in groups] * count, "text"
        ),
        *(Column(year, values) for year, values in zip(areas.years, persons, strict=True)),
    ]
    notes = [say("regions.age_groups_note", language)]
    return Page("regions_age_groups", say("regions.age_groups", language), notes, [Table(columns)])


def by_year(areas: Areas, language: Language) -> Page:
    """The regions alone: a group's moves in and out would count those within it."""
    count, years = areas.regions, areas.years[1:]
    population = areas.population[:, :count]
    flows = {name: areas.flows[name][:, :count] for name in _FLOWS if name in areas.flows}
    counts = {"population": population[1:], **flows, "change": np.diff(population, axis=0)}
    columns = [
        Column(say("term.region", language), _each(areas.labels[:count], len(years)), "text"),
        year_column(np.tile(years, count), language),
        *(
            Column(
                say(f"term.{name}", language),
                values.T.ravel(),
                "signed" if name in ("change", "net_migration") else "count",
            )
            for name, values in counts.items()
        ),
    ]
    notes = [say("regions.by_year_note", language)]
    return Page("regions_by_year", say("regions.by_year", language), notes, [Table(columns)])


def fits_in_workbook(regional: Regional) -> bool:
    return regional.outcome.population.size <= MOST_DETAILED_ROWS


def single_ages(regional: Regional, language: Language) -> list[LongTable]:
    if not fits_in_workbook(regional):
        return []
    outcome = regional.outcome
    tidy = persons_table(
        outcome.population, outcome.population_years, region=regional.regions.labels
    )

    def translated(key: str) -> Column:
        names, codes = np.unique(np.asarray(tidy[key]), return_inverse=True)
        words = np.array([say(f"term.{name}", language) for name in names], dtype=object)
        return Column(say(f"term.{key}", language), words[codes], "text")

    columns = [
        Column(say("term.region", language), np.asarray(tidy["region"]), "text"),
        year_column(np.asarray(tidy["year"]), language),
        Column(say("term.age", language), np.asarray(tidy["age"]), "whole"),
        translated("sex"),
        Column(say("term.count", language), np.asarray(tidy["value"])),
        translated("origin"),
    ]
    return [LongTable("regions_population", Table(columns))]


def _each(labels: Sequence[str], times: int) -> list[str]:
    return [label for label in labels for _ in range(times)]
