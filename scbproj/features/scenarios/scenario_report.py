"""Scenarios side by side."""

from collections.abc import Sequence
from itertools import product
from operator import itemgetter

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.key_figures import FIGURES, by_year, figure_label, key_figures, line_chart
from scbproj.document.page import Column, Page, Style, Table
from scbproj.document.tidy import Tidy, long_table, outcome_tables
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.alternatives import Alternatives, reported_groups
from scbproj.model.age_groups import group_totals
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import shown_difference
from scbproj.model.indicators import total
from scbproj.model.results import Results

MOST_CELLS = 200_000
"""Beyond this, the figures by region and age group would make the workbook slow to open."""


def pages(results: Results, language: Language) -> list[Page]:
    found = results.alternatives
    if found is None:
        return []
    labels = [scenario_label(name, language) for name in found.names]
    made = [
        _totals(results, found, labels, language),
        _groups(results, found, labels, language),
        _flows(found, labels, language),
    ]
    if (regions := results.given.regions) and found.regions is not None:
        made.append(_regions(regions, found.regions[-1], found.outcome.years[-1], labels, language))
        made.append(_region_groups(results, regions, found, labels, language))
    return made


def tidy(results: Results) -> dict[str, Tidy]:
    """`scenarios` has the key figures, and `scenario_population` and its like the full detail."""
    found = results.alternatives
    if found is None:
        return {}
    names, years = [name or "main" for name in found.names], found.outcome.population_years
    figures = {name: values.T for name, values in _figures(found).items()}
    tables = {"scenarios": long_table(figures, scenario=names, year=years)}
    tables |= {f"scenario_{name}": t for name, t in outcome_tables(found.outcome, scenario=names)}
    if (regions := results.given.regions) and found.regions is not None:
        persons = np.moveaxis(found.regions, 0, -1)
        axes = {"scenario": names, "region": regions.codes}
        tables["scenario_regions"] = long_table(persons, **axes, year=years)
        assert found.region_groups is not None
        spans = [group.plain_span for group in reported_groups(results.given)]
        persons = np.moveaxis(found.region_groups, 0, -2)
        tables["scenario_region_groups"] = long_table(persons, **axes, year=years, age_group=spans)
    return tables


def scenario_label(name: str, language: Language) -> str:
    return name or say("scenarios.main", language)


def regional_notes(results: Results, language: Language) -> list[str]:
    """Why a scenario that names regions has the same total as the main projection."""
    codes = ("scenarios.shifts_regions", "scenarios.leaves_whole", "scenarios.moves_within")
    return sorted({found.message(language) for found in results.problems if found.code in codes})


def _figures(found: Alternatives) -> dict[str, Array]:
    """Each key figure as `(year, scenario)`."""
    each = [
        key_figures(assumptions, found.outcome.map(itemgetter((slice(None), index))))
        for index, assumptions in enumerate(found.effective)
    ]
    return {name: np.stack([figures[name] for figures in each], axis=1) for name in each[0]}


def _totals(results: Results, found: Alternatives, labels: list[str], language: Language) -> Page:
    years, persons = found.outcome.population_years, total(found.outcome.population)
    difference = shown_difference(persons[:, :1], persons)
    last = [
        Column(say("term.scenario", language), labels, "text"),
        Column(say("term.population", language), persons[-1]),
        Column(
            say("scenarios.since", language, year=years[0]),
            shown_difference(persons[0], persons[-1]),
            "signed",
        ),
        Column(say("scenarios.from_main", language), difference[-1], "signed"),
        Column(
            say("scenarios.percent", language),
            ratio(difference[-1], persons[-1, :1]),
            "signed_percent",
        ),
    ]
    yearly = [
        by_year(say("term.population", language), years, persons, labels, "count", language),
        by_year(
            say("scenarios.from_main", language), years, difference, labels, "signed", language
        ),
    ]
    charts = [line_chart(table, say("term.persons", language)) for table in yearly]
    summary = Table(last, say("scenarios.at_end", language, year=years[-1]), bold_rows=[0])
    title = say("scenarios.totals_title", language)
    return Page(
        "scenario_totals", title, _notes(results, found, language), [summary, *yearly], charts
    )


def _notes(results: Results, found: Alternatives, language: Language) -> list[str]:
    notes = [say("scenarios.shown", language, name=scenario_label(results.scenario, language))]
    for name in found.names:
        if rows := found.scenarios.of(name):
            said = " ".join(row.describe(language) for row in rows)
            notes.append(f"{scenario_label(name, language)}: {said}")
    return notes + regional_notes(results, language)


def _groups(results: Results, found: Alternatives, labels: list[str], language: Language) -> Page:
    groups = reported_groups(results.given)
    names = [group.label(language) for group in groups]
    years = found.outcome.population_years
    persons = group_totals(found.by_age, groups)
    heading = say("term.age_group", language)
    summary = _at_end(heading, names, persons[-1], years[-1], labels, language)
    yearly = [
        by_year(name, years, persons[..., index], labels, "count", language)
        for index, name in enumerate(names)
    ]
    charts = [line_chart(table, say("term.persons", language)) for table in yearly]
    title = say("scenarios.groups_title", language)
    return Page("scenario_groups", title, (), [*summary, *yearly], charts)


def _flows(found: Alternatives, labels: list[str], language: Language) -> Page:
    figures = _figures(found)
    del figures["population"]
    tables = [
        by_year(
            figure_label(name, language),
            found.outcome.years,
            values[1:],
            labels,
            FIGURES[name].style,
            language,
        )
        for name, values in figures.items()
    ]
    units = [say(FIGURES[name].unit, language) for name in figures]
    charts = list(map(line_chart, tables, units))
    return Page("scenario_flows", say("scenarios.flows_title", language), (), tables, charts)


def _regions(
    regions: Regions, persons: Array, year: int, labels: list[str], language: Language
) -> Page:
    names = [*regions.labels, *regions.groups]
    persons = np.concatenate([persons, regions.by_group(persons, 1)], axis=1)
    tables = _at_end(say("term.region", language), names, persons, year, labels, language)
    return Page("scenario_regions", say("scenarios.regions_title", language), (), tables)


def _region_groups(
    results: Results, regions: Regions, found: Alternatives, labels: list[str], language: Language
) -> Page:
    """A row for each area, age group and scenario, with the scenarios next to each other."""
    assert found.whole_by_area is not None
    sheet, title = "scenario_region_groups", say("scenarios.region_groups_title", language)
    if found.whole_by_area[:, :, len(regions.groups) :].size > MOST_CELLS:
        return Page(sheet, title, [say("scenarios.region_groups_elsewhere", language)])
    persons = np.moveaxis(found.whole_by_area, 1, -1)
    ages = [group.label(language) for group in reported_groups(results.given)]
    areas, ages = [*regions.groups, *regions.labels], [say("scenarios.all_ages", language), *ages]

    def table(heading: str, values: Array, scenarios: list[str], style: Style) -> Table:
        texts = zip(*product(areas, ages, scenarios), strict=True)
        columns = [
            Column(say(f"term.{key}", language), text, "text")
            for key, text in zip(("region", "age_group", "scenario"), texts, strict=True)
        ]
        yearly = zip(found.outcome.population_years, values, strict=True)
        return Table([*columns, *(Column(y, v.ravel(), style) for y, v in yearly)], heading)

    difference = shown_difference(persons[..., :1], persons[..., 1:])
    tables = [
        table(say("term.population", language), persons, labels, "count"),
        table(say("scenarios.from_main", language), difference, labels[1:], "signed"),
    ]
    return Page(sheet, title, [say("scenarios.region_groups_note", language)], tables)


def _at_end(
    heading: str,
    names: Sequence[str],
    persons: Array,
    year: int,
    labels: list[str],
    language: Language,
) -> list[Table]:
    """`(scenario, name)` as a table of persons, and one of differences from the main projection."""
    counts = [Column(label, values) for label, values in zip(labels, persons, strict=True)]
    differences = [
        Column(label, shown_difference(persons[0], values), "signed")
        for label, values in zip(labels, persons, strict=True)
    ]
    return [
        Table(
            [Column(heading, names, "text"), *counts], say("scenarios.at_end", language, year=year)
        ),
        Table(
            [Column(heading, names, "text"), *differences],
            say("scenarios.from_main_in", language, year=year),
        ),
    ]
