"""Places against need, as a sheet and a tidy table. No school or home is named."""

from collections.abc import Mapping

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import GREY, Chart, Column, Page, Series, Table, Value, year_column
from scbproj.document.tidy import Tidy
from scbproj.features.needs.places import Places
from scbproj.features.scenarios.scenario_report import scenario_label
from scbproj.model.axes import Array
from scbproj.model.results import Results


def chance_of_shortfall(results: Results) -> Array | None:
    """`(year, row)` from the base year on, which has none, if the run was simulated."""
    chance = results.intervals.shortfall if results.intervals else None
    return None if chance is None else np.vstack([np.full_like(chance[:1], np.nan), chance])


def area_label(places: Places, row: int, language: Language) -> str:
    supply, regions = places.rows[row], places.areas.regions
    if not regions or not supply.regions:
        return say("places.whole", language)
    if supply.area in regions.codes:
        return regions.labels[supply.regions[0]]
    return say("regions.group_label", language, name=supply.area)


def service_label(places: Places, row: int, language: Language) -> str:
    return places.services[places.rows[row].measure].label(language)


def first_shortfall(places: Places, row: int, language: Language) -> Value:
    return next(iter(places.years_short(row)), say("places.none", language))


def by_year(places: Places, row: int, chance: Array | None, language: Language) -> Table:
    """One row's need, places, surplus and the chance of a shortfall."""
    columns = [
        year_column(places.areas.years, language),
        Column(say("places.need", language), places.whole_need[:, row]),
        Column(say("places.places", language), places.places[:, row]),
        Column(say("places.surplus", language), places.surplus[:, row], "signed"),
    ]
    if chance is not None:
        columns.append(Column(say("places.chance", language), chance[:, row], "percent"))
    name, area = service_label(places, row, language), area_label(places, row, language)
    return Table(columns, f"{name}, {area}" if places.rows[row].regions else name)


def chart(table: Table, language: Language) -> Chart:
    """Need and places, from a table `by_year`."""
    year, need, places, *_ = table.columns
    series = [Series(need, "dashed", 0), Series(places, "line", GREY)]
    title = say("places.chart", language, name=table.title)
    return Chart(title, year, series, say("places.places", language), from_zero=False)


def page(
    results: Results, places: Places, scenarios: Mapping[str, Places], language: Language
) -> Page:
    """Each service in its widest area, and then every area's and scenario's surplus by year."""
    chance = chance_of_shortfall(results)
    services = [by_year(places, places.rows_of(m)[0], chance, language) for m in places.measures]
    lines = [(row, name, one) for row in range(len(places.rows)) for name, one in scenarios.items()]
    labels = {
        "places.measure": [service_label(places, row, language) for row, _, _ in lines],
        "term.region": [area_label(places, row, language) for row, _, _ in lines],
        "term.scenario": [scenario_label(name, language) for _, name, _ in lines],
    }
    if len(scenarios) == 1:
        del labels["term.scenario"]
    named = [Column(say(key, language), texts, "text") for key, texts in labels.items()]
    first = [first_shortfall(one, row, language) for row, _, one in lines]
    overview = Table([*named, Column(say("places.first", language), first, "whole")])

    each = [
        by_year(one, row, chance, language)
        if name == results.scenario
        else by_year(one, row, None if chance is None else chance * np.nan, language)
        for row, name, one in lines
    ]
    years = len(places.areas.years)
    columns = [Column(c.header, [t for t in c.values for _ in range(years)], "text") for c in named]
    for parts in zip(*(table.columns for table in each), strict=True):
        columns.append(
            Column(parts[0].header, np.concatenate([p.values for p in parts]), parts[0].style)
        )
    tables = [overview, *services]
    if len(lines) > len(services):
        tables.append(Table(columns, say("places.all_rows", language)))
    notes = [say("places.where_people_live", language), say("places.note", language)]
    charts = [chart(table, language) for table in services]
    return Page("places", say("places.title", language), notes, tables, charts)


def tidy(scenarios: Mapping[str, Places]) -> Tidy:
    """Need, unrounded, and places for CSV files and Python, in the years that have places."""
    parts = []
    for name, one in scenarios.items():
        rows, years = np.nonzero(np.isfinite(one.places.T))
        need, places = one.need[years, rows], one.places[years, rows]
        part = {
            "year": years + one.areas.years[0],
            "measure": np.array([row.measure for row in one.rows], dtype=object)[rows],
            "region": np.array([row.area for row in one.rows], dtype=object)[rows],
            "scenario": np.full(len(rows), name or "main", dtype=object),
            "need": need,
            "places": places,
            "surplus": places - need,
        }
        parts.append(part)
    return {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}
