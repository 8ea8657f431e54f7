"""The observed population and events, read and written."""

from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language
from scbproj.document.page import Column, Page, Table
from scbproj.model.age_groups import AgeGroup
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import MEN, WOMEN
from scbproj.model.past import NO_PAST, Past
from scbproj.problems import Place, error
from scbproj.workbook.long_tables import ages_text, form_page
from scbproj.workbook.past_layout import EVENT_NAMES, PAST, PAST_EVENTS, PAST_REGIONS
from scbproj.workbook.source import Source


def read(source: Source) -> Past | None:
    past, events, regions = _population(source), _events(source), _regions(source)
    return replace(past or NO_PAST, events=events, regions=regions) if events or regions else past


def _regions(source: Source) -> dict[tuple[str, AgeGroup], dict[int, float]]:
    regions: dict[tuple[str, AgeGroup], dict[int, float]] = {}
    for row in source.records(PAST_REGIONS) or ():
        by_year = regions.setdefault((row["region"], AgeGroup(*row["ages"])), {})
        if row["year"] in by_year:
            place = row.place("year")
            source.problems.append(error("report.past_year_twice", place, year=row["year"]))
        elif source.frame and row["year"] >= source.frame.years[0]:
            base = source.frame.years[0] - 1
            source.problems.append(error("reading.past_late", row.place("year"), base=base))
        by_year[row["year"]] = row["persons"]
    return regions


def _events(source: Source) -> dict[str, dict[int, float]]:
    records = source.records(PAST_EVENTS)
    if not records or not records.sound:
        return {}
    years = records.columns["year"]
    for index, year in enumerate(years):
        place = records.place(index, "year")
        if years.index(year) != index:
            source.problems.append(error("report.past_year_twice", place, year=year))
        elif source.frame and year >= source.frame.years[0]:
            base = source.frame.years[0] - 1
            source.problems.append(error("reading.past_late", place, base=base))
    events = {
        name: {y: n for y, n in zip(years, records.columns[name], strict=True) if n is not None}
        for name in EVENT_NAMES
    }
    return {name: by_year for name, by_year in events.items() if by_year}


def _population(source: Source) -> Past | None:
    records = source.records(PAST)
    if not records or not records.sound:
        return None
    years = range(min(records.columns["year"]), max(records.columns["year"]) + 1)
    open_age = max(first for first, _ in records.columns["ages"])
    population = np.full((len(years), 1, 2, open_age + 1), np.nan)
    problems = []
    for row in records:
        age, last = row["ages"]
        persons = population[row["year"] - years[0], 0, :, age]
        if last != age and (age, last) != (open_age, None):
            problems.append(
                error("reading.past_span", row.place("ages"), found=ages_text((age, last)))
            )
        elif not np.isnan(persons[MEN]):
            problems.append(error("reading.past_twice", row.place(), year=row["year"], age=age))
        persons[:] = row["men"], row["women"]
    if source.frame and years[-1] >= source.frame.years[0]:
        place = records.place(records.columns["year"].index(years[-1]), "year")
        problems.append(error("reading.past_late", place, base=source.frame.years[0] - 1))
    if not problems and np.isnan(population).any():
        year, _, _, age = np.argwhere(np.isnan(population))[0]
        place = Place(records.grid.name)
        problems.append(error("reading.past_missing", place, year=years[year], age=int(age)))
    source.problems += problems
    return Past(years, population)


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    past = assumptions.past
    if past is None:
        return []
    made = [_population_page(past, language)] if past.years else []
    if past.events:
        years = sorted({year for by_year in past.events.values() for year in by_year})
        columns = {name: [*map(by_year.get, years)] for name, by_year in past.events.items()}
        made.append(form_page(PAST_EVENTS, {"year": years, **columns}, language))
    return [*made, _regions_page(past, language)] if past.regions else made


def _regions_page(past: Past, language: Language) -> Page:
    """The sheet of the regions' observed population, with a column for each year."""
    labels = {
        "region": [code for code, _ in past.regions],
        "ages": [(group.first, group.last) for _, group in past.regions],
    }
    page, rows = form_page(PAST_REGIONS, labels, language), past.regions.values()
    years = sorted({year for by_year in rows for year in by_year})
    counts = [Column(year, [by_year.get(year) for by_year in rows]) for year in years]
    return replace(page, tables=[Table([*page.tables[0].columns, *counts])])


def _population_page(past: Past, language: Language) -> Page:
    open_age = past.population.shape[-1] - 1
    ages = [(age, None if age == open_age else age) for age in range(open_age + 1)]
    by_sex = past.population.sum(axis=1)
    columns = {
        "year": np.repeat(past.years, len(ages)),
        "ages": ages * len(past.years),
        "men": by_sex[:, MEN].ravel(),
        "women": by_sex[:, WOMEN].ravel(),
    }
    return form_page(PAST, columns, language)
