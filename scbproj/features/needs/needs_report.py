"""What follows from a population, as pages and tidy tables."""

from collections.abc import Sequence

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Chart, Column, Page, Series, Style, Table, year_column
from scbproj.document.tidy import Labels, Tidy, long_table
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
    if derived.households:
        made.append(_households_page(derived.households, years, language))
    if derived.education:
        made.append(_education_page(derived.education, years, language))
    if regional := results.regional:
        made.append(_regions_page(derived, regional.regions.labels, years, language))
    return made


def _year(years: Sequence[int], language: Language) -> Column:
    return year_column(years, language)


def _columns(names: Sequence[str], values: Array, style: Style = "count") -> list[Column]:
    return [Column(name, column, style) for name, column in zip(names, values.T, strict=True)]


def _cost_columns(measures: Needs, costs: Array, language: Language) -> list[Column]:
    priced = ~np.asarray(np.isnan(costs).all(axis=0))
    names = [say("derived.cost_of", language, name=name) for name in measures.names]
    columns = [column for column, kept in zip(_columns(names, costs), priced, strict=True) if kept]
    if len(columns) > 1:
        columns.append(Column(say("derived.cost_total", language), costs[:, priced].sum(axis=-1)))
    return columns


def _measures_page(measures: Needs, years: range, language: Language) -> Page:
    year, numbers = _year(years, language), measures.numbers[:, _PARENT]
    costs = _cost_columns(measures, measures.costs[:, _PARENT], language)
    table = Table([year, *_columns(measures.names, numbers), *costs])
    indexes = _columns(measures.names, 100 * ratio(numbers, numbers[0]), "decimal1")
    index_title = say("derived.index", language, year=years[0])
    charts = [Chart(index_title, year, [Series(column) for column in indexes], from_zero=False)]
    if costs:
        bars = [Series(column, "bar") for column in costs[:-1] or costs]
        charts.append(Chart(say("derived.costs", language), year, bars, stacked=True))
    tables = [table, Table([_year(years, language), *indexes], index_title)]
    notes = [say("derived.measures_note", language)]
    return Page("measures", say("derived.measures", language), notes, tables, charts)


def _households_page(households: Households, years: range, language: Language) -> Page:
    year, by_type = _year(years, language), households.by_type[:, _PARENT]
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
    year, persons = _year(years, language), education.persons[:, _PARENT]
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
        """`(year, area, column)` with a row for each region and year."""
        return figures[:, 1:].swapaxes(0, 1).reshape(-1, figures.shape[-1])

    columns = [
        Column(say("term.region", language), [label for label in labels for _ in years], "text"),
        year_column(np.tile(years, len(labels)), language),
    ]
    if measures := derived.measures:
        columns += _columns(measures.names, rows(measures.numbers))
        columns += _cost_columns(measures, rows(measures.costs), language)
    if households := derived.households:
        by_type = rows(households.by_type)
        columns += [Column(say("derived.households", language), by_type.sum(axis=-1))]
        columns += _columns(households.types, by_type)
    if education := derived.education:
        columns += _columns(education.levels, rows(education.persons.sum(axis=(-2, -1))))
    notes = [say("derived.regions_note", language)]
    return Page("derived_regions", say("derived.regions", language), notes, [Table(columns)])


def tidy(results: Results) -> dict[str, Tidy]:
    """By region where there are regions, like the other tables."""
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
