"""What follows from a population, as pages and tidy tables."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import GREY, Chart, Column, Page, Series, Style, Table, year_column
from scbproj.document.tidy import Labels, Tidy, long_table
from scbproj.features.needs import places_report
from scbproj.features.needs.costs import Costs
from scbproj.features.needs.derived_results import Derived
from scbproj.features.needs.education import Education
from scbproj.features.needs.households import Households
from scbproj.features.needs.service_needs import Needs
from scbproj.model.axes import SEXES, Array, ratio
from scbproj.model.results import Results

_PARENT = 0


def pages(results: Results, language: Language) -> list[Page]:
    derived, years = results.needs, results.outcome.population_years
    if derived is None:
        return []
    made = []
    if derived.measures:
        made.append(_measures_page(derived.measures, years, language))
    if derived.places:
        scenarios = derived.places_by_scenario
        made.append(places_report.page(results, derived.places, scenarios, language))
    if derived.households:
        made.append(_households_page(derived.households, years, language))
    if derived.education:
        made.append(_education_page(derived.education, years, language))
    regional = results.regional
    if regional and (derived.measures or derived.households or derived.education):
        made.append(_regions_page(derived, regional.regions.labels, years, language))
    return made


def _columns(names: Sequence[str], values: Array, style: Style = "count") -> list[Column]:
    return [Column(name, column, style) for name, column in zip(names, values.T, strict=True)]


def _cost_columns(needs: Needs, amounts: Array, style: Style, language: Language) -> list[Column]:
    """A column for each service's cost, and one for their sum.

    The cells hold the full amounts, since budgets link to them and the unit shown can change.
    """
    priced = ~np.isnan(amounts[0])
    names = [say("derived.cost_of", language, name=name) for name in compress(needs.names, priced)]
    columns = _columns(names, amounts[:, priced], style)
    total = Column(say("derived.cost_total", language), amounts[:, priced].sum(axis=-1), style)
    return [*columns, total] if columns[1:] else columns


def need_table_and_chart(measures: Needs, years: range, language: Language) -> tuple[Table, Chart]:
    """The whole area's needs by year, and a chart of them as indexes."""
    year, numbers = year_column(years, language), measures.numbers[:, _PARENT]
    indexes = _columns(measures.names, 100 * ratio(numbers, numbers[0]), "decimal1")
    title = say("derived.index", language, year=years[0])
    chart = Chart(title, year_column(years, language), [*map(Series, indexes)], from_zero=False)
    return Table([year, *_columns(measures.names, numbers)]), chart


def added_costs_chart(costs: Costs, years: range, language: Language) -> Chart:
    """A bar for each service's demographic change in cost, and a line for their sum."""
    series = [Series(column, "bar") for column in _columns(costs.names, costs.added, "signed")]
    if len(series) > 1:
        series[-1] = Series(series[-1].column, "dashed", GREY)
    title = say("derived.added_costs", language)
    return Chart(title, year_column(years, language), series, costs.unit[language], stacked=True)


def _measures_page(measures: Needs, years: range, language: Language) -> Page:
    numbers, indexes = need_table_and_chart(measures, years, language)
    tables, charts = [numbers, indexes.table], [indexes]
    notes = [say("derived.measures_note", language), say("places.where_people_live", language)]
    if costs := Costs.of(measures, language):
        amounts = _cost_columns(measures, measures.costs[:, _PARENT], costs.style, language)
        notes.append(say("derived.costs_note", language, unit=costs.unit))
        pressure = _columns(costs.names, costs.yearly_pressure, "signed_percent")
        charts.append(added_costs_chart(costs, years, language))
        tables[0] = Table([*numbers.columns, *amounts])
        title, note = say("derived.pressure", language), say("derived.pressure_note", language)
        added = replace(charts[-1].table, title=f"{charts[-1].title}, {charts[-1].unit}")
        tables += [Table([year_column(years[1:], language), *pressure], title, note), added]
    return Page("measures", say("derived.measures", language), [" ".join(notes)], tables, charts)


def _households_page(households: Households, years: range, language: Language) -> Page:
    year, by_type = year_column(years, language), households.by_type[:, _PARENT]
    total, private = by_type.sum(axis=-1), households.private[:, _PARENT]
    types = _columns(households.types, by_type)
    names = [
        say("derived.size_class" if size % 1 else "derived.size", language, size=size)
        for size in households.sizes
    ]
    sizes = _columns(names, households.by_size[:, _PARENT].sum(axis=-2))
    columns = [
        year,
        Column(say("derived.households", language), total),
        *types,
        *sizes,
        Column(say("derived.private", language), private),
        Column(say("derived.institutional", language), households.institutional[:, _PARENT]),
        Column(say("derived.mean_size", language), ratio(private, total), "decimal2"),
    ]
    charts = [
        Chart(say(title, language), year, [Series(column, "bar") for column in parts], stacked=True)
        for title, parts in (("derived.by_type", types), ("derived.by_size", sizes))
        if parts
    ]
    notes = [say("derived.households_note", language)]
    notes += [say("derived.sizes_note", language)] if sizes else []
    return Page("households", say("derived.households", language), notes, [Table(columns)], charts)


def _education_page(education: Education, years: range, language: Language) -> Page:
    year, persons = year_column(years, language), education.persons[:, _PARENT]
    by_level = persons.sum(axis=(-2, -1))
    adults, ages = persons[..., 1].sum(axis=-1), education.groups[1].label(language)
    names = [f"{level}, {ages}" for level in education.levels]
    counts = _columns(education.levels, by_level)
    shares = _columns(names, ratio(adults, adults.sum(axis=-1, keepdims=True)), "percent")
    total = Column(say("term.total", language), by_level.sum(axis=-1))
    title = say("derived.education", language)
    charts = [
        Chart(title, year, [Series(column, "bar") for column in counts], stacked=True),
        Chart(say("derived.shares", language, ages=ages), year, [Series(c) for c in shares]),
    ]
    method = "transitions" if education.by_transitions else "static"
    notes = [say(f"derived.{method}_note", language)]
    return Page("education", title, notes, [Table([year, *counts, total, *shares])], charts)


def _regions_page(
    derived: Derived, labels: Sequence[str], years: range, language: Language
) -> Page:
    def rows(figures: Array) -> Array:
        """Turn `(year, area, column)` into a row for each region and year."""
        return figures[:, 1:].swapaxes(0, 1).reshape(-1, figures.shape[-1])

    columns = [
        Column(say("term.region", language), [label for label in labels for _ in years], "text"),
        year_column(np.tile(years, len(labels)), language),
    ]
    notes = [say("derived.regions_note", language)]
    if measures := derived.measures:
        columns += _columns(measures.names, rows(measures.numbers))
        if costs := Costs.of(measures, language):
            columns += _cost_columns(measures, rows(measures.costs), costs.style, language)
            notes.append(say("derived.costs_note", language, unit=costs.unit))
    if households := derived.households:
        by_type = rows(households.by_type)
        columns += [Column(say("derived.households", language), by_type.sum(axis=-1))]
        columns += _columns(households.types, by_type)
    if education := derived.education:
        columns += _columns(education.levels, rows(education.persons.sum(axis=(-2, -1))))
    title = say("derived.regions", language)
    return Page("derived_regions", title, [" ".join(notes)], [Table(columns)])


def tidy(results: Results) -> dict[str, Tidy]:
    """The tables for CSV files and Python: by region where there are regions, like the others."""
    derived, regional = results.needs, results.regional
    if derived is None:
        return {}

    def table(figures: dict[str, Array], **axes: Labels) -> Tidy:
        years = results.outcome.population_years
        if regional is None:
            return long_table({k: v[:, _PARENT] for k, v in figures.items()}, year=years, **axes)
        by_region = {name: values[:, 1:].swapaxes(0, 1) for name, values in figures.items()}
        return long_table(by_region, region=regional.regions.codes, year=years, **axes)

    tables = {}
    if measures := derived.measures:
        figures = {"value": measures.numbers, "cost": measures.costs}
        tables["measures"] = table(figures, measure=measures.names)
    if derived.places:
        tables["places"] = places_report.tidy(derived.places_by_scenario)
    if households := derived.households:
        tables["households"] = table({"value": households.by_type}, type=households.types)
        if sizes := [f"{size:g}" for size in households.sizes]:
            figures = {"value": households.by_size}
            tables["household_sizes"] = table(figures, type=households.types, size=sizes)
    if education := derived.education:
        spans = [group.plain_span for group in education.groups]
        figures = {"value": education.persons}
        tables["education"] = table(figures, level=education.levels, sex=SEXES, age_group=spans)
    return tables
