"""What follows from the population: needs, places, costs, households and education."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.document.chapters import Block, Heading, Paragraph
from scbproj.document.page import Column, Table
from scbproj.features.needs import needs_report, places_report
from scbproj.features.needs.costs import Costs
from scbproj.features.needs.derived_results import Derived
from scbproj.features.needs.places import Places
from scbproj.features.needs.service_needs import Needs
from scbproj.features.scenarios.scenario_report import scenario_label
from scbproj.model.axes import Array
from scbproj.model.results import Results
from scbproj.report.chapters.common_blocks import (
    NEAR_TERM,
    across,
    by_year_figure,
    chosen_years,
    paragraph,
    phrase,
)
from scbproj.report.summary import findings, services
from scbproj.report.summary.wording import GROUP_DRIFT, Change
from scbproj.report.timeline import Timeline


def has_data(results: Results) -> bool:
    found = results.needs
    return bool(found and (found.measures or found.places or found.households or found.education))


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results, years = timeline.results, timeline.results.outcome.population_years
    derived = results.needs
    assert derived is not None
    if derived.measures:
        yield from _needs(derived.measures, years, language)
    if places := derived.places:
        yield Heading(say("planning.places_heading", language))
        yield Paragraph(say("places.where_people_live", language))
        for measure in places.measures:
            yield from _places(results, derived, places, measure, language)
    if derived.measures and (costs := Costs.of(derived.measures, language)):
        yield from _costs(costs, years, language)
    others = replace(results, regional=None, needs=replace(derived, measures=None, places=None))
    for page in needs_report.pages(others, language):
        yield Heading(page.title)
        yield Paragraph(" ".join(page.notes))
        yield _in_chosen_years(page.tables[0], page.title, years, language)
        yield from (by_year_figure(chart.dashed(), language) for chart in page.charts)


def _in_chosen_years(by_year: Table, title: str, years: range, language: Language) -> Table:
    chosen = chosen_years(years)
    columns = across(by_year.columns[1:], [*map(years.index, chosen)], chosen, language)
    return Table(columns, phrase("in_chosen_years", title=title)[language])


def _needs(needs: Needs, years: range, language: Language) -> Iterator[Block]:
    title = say("planning.needs_heading", language)
    yield Heading(title)
    yield Paragraph(say("planning.needs_lead", language))
    for name, counts in zip(needs.names, needs.numbers[:, 0].T, strict=True):
        who, change = Word("planning.need_of", {"name": name}), Change.of(counts, GROUP_DRIFT)
        sentence = findings.change_sentence(who, counts, years, change, with_year=True)
        yield Paragraph(sentence[language], "bullet")
    numbers, chart = needs_report.need_table_and_chart(needs, years, language)
    yield _in_chosen_years(numbers, title, years, language)
    chart = replace(chart.dashed(), unit=chart.title)
    yield by_year_figure(chart, language, say("planning.needs_chart", language))


def _places(
    results: Results, derived: Derived, places: Places, measure: str, language: Language
) -> Iterator[Block]:
    """One service: its sentences, its chart, and its surplus by area and by scenario."""
    rows, years = places.rows_of(measure), places.areas.years
    chance = places_report.chance_of_shortfall(results)
    sentences = [*services.places_sentences(places, measure, language)]
    if chance is not None and np.isfinite(chance[:, rows[0]]).any():
        sentences.insert(1, _highest_chance(chance[:, rows[0]], years))
    yield from paragraph(sentences, language)
    widest = places_report.by_year(places, rows[0], chance, language)
    chart = places_report.chart(widest, language)
    yield by_year_figure(chart, language)
    yield _in_chosen_years(widest, chart.title, years, language)

    def surplus(label: Column, lines: list[tuple[Places, int]]) -> list[Column]:
        by_year = np.transpose([one.surplus[:, row] for one, row in lines])
        first = [places_report.first_shortfall(one, row, language) for one, row in lines]
        return [
            label,
            *(Column(y, by_year[years.index(y)], "signed") for y in chosen_years(years)),
            Column(say("places.first", language), first, "whole"),
        ]

    if rows[1:]:
        labels = [places_report.area_label(places, row, language) for row in rows]
        names = Column(say("term.region", language), labels, "text")
        columns = surplus(names, [(places, row) for row in rows])
        if chance is not None:
            highest = 100 * np.fmax.reduce(chance[:, rows])
            columns.append(Column(say("planning.highest_chance", language), highest))
        sums = [at for at, row in enumerate(rows) if places.rows[row] not in places.listed]
        title = say("planning.surplus_table", language, name=widest.title)
        yield Table(columns, title, say("places.note", language), sums)
    if len(scenarios := derived.places_by_scenario) > 1:
        labels = [scenario_label(name, language) for name in scenarios]
        names = Column(say("term.scenario", language), labels, "text")
        title = say("planning.surplus_by_scenario", language, name=widest.title)
        yield Table(surplus(names, [(one, rows[0]) for one in scenarios.values()]), title)


def _highest_chance(chance: Array, years: range) -> Word:
    at = int(np.nanargmax(chance))
    key = "planning.sure" if chance[at] > 0.99 else "planning.chance"
    values = {"percent": 100 * chance[at], "year": years[at]}
    return Word(key if chance[at] >= 0.01 else "planning.no_chance", values)


def _costs(costs: Costs, years: range, language: Language) -> Iterator[Block]:
    yield Heading(say("planning.costs_heading", language))
    yield from paragraph(services.cost_sentences(costs, years), language)
    yield Paragraph(say("derived.pressure_note", language))
    names = Column("", costs.names, "text")
    columns = [names, Column(say("planning.cost_in", language, year=years[0]), costs.amounts[0])]
    for ahead in sorted({min(NEAR_TERM, len(years) - 1), len(years) - 1}):
        change, per_year = (
            say(key, language, year=years[ahead])
            for key in ("planning.change_to", "planning.per_year_to")
        )
        columns.append(Column(change, costs.added[ahead], "signed"))
        columns.append(Column(per_year, costs.mean_pressure(ahead), "signed_percent"))
    total = [-1] if len(costs.names) > 1 else []
    yield Table(columns, say("planning.pressure_table", language, unit=costs.unit), "", total)
    yield by_year_figure(needs_report.added_costs_chart(costs, years, language), language)
    first_years = zip(years[1 : NEAR_TERM + 1], costs.yearly_pressure, strict=False)
    columns = [names, *(Column(year, values, "signed_percent") for year, values in first_years)]
    yield Table(columns, say("derived.pressure", language), "", total)
    if not np.allclose(costs.amounts, costs.demographic):
        columns = [Column(y, costs.amounts[years.index(y)]) for y in chosen_years(years)]
        title = say("planning.costs_table", language, unit=costs.unit)
        yield Table([names, *columns], title, "", total)
