"""The appendix: every year's figures."""

from collections.abc import Iterator, Sequence

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.chapters import Block
from scbproj.document.key_figures import key_groups
from scbproj.document.page import Column, Table, year_column
from scbproj.features.regions.report.area_totals import Areas
from scbproj.model.age_groups import BROAD, AgeGroup, group_sets
from scbproj.model.budget import OLDEST_AT_SCHOOL
from scbproj.model.indicators import total
from scbproj.model.past import RATES
from scbproj.model.results import Results
from scbproj.report.age_group_tables import figure_columns
from scbproj.report.chapters.areas_chapter import sections
from scbproj.report.chapters.common_blocks import (
    NEAR_TERM,
    chosen_years,
    paragraph,
    phrase,
    term,
)
from scbproj.report.timeline import Timeline

_NATURAL = ("population", "change", "births", "deaths", "natural_increase")
_MIGRATION = (
    *("moves_in", "moves_out", "net_moves"),
    *("immigration", "emigration", "net_migration", "net_total"),
)
_MOST_GROUPS, _MOST_AREAS = 7, 30


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results, base = timeline.results, timeline.years[timeline.base]
    lead = phrase("appendix_observed" if timeline.observed > 1 else "appendix_start", year=base)
    yield from paragraph([lead, phrase("appendix_exact")], language)

    def by_year(title: str, columns: Sequence[Column]) -> Table:
        """From the first year in which anything is known."""
        first = int(np.isfinite([column.numbers for column in columns]).any(axis=0).argmax())
        kept = [Column(c.header, c.values[first:], c.style) for c in columns]
        bold = [timeline.base - first] if first <= timeline.base else []
        return Table([year_column(timeline.years[first:], language), *kept], title, "", bold)

    def of_groups(groups: Sequence[AgeGroup]) -> list[Column]:
        return [Column(g.label(language), timeline.persons(g)) for g in groups]

    everyone = Column(term("total", language), timeline.figures["population"])
    groups = key_groups(results.given.open_age)
    yield by_year(phrase("by_age_group")[language], [*of_groups(groups), everyone])
    further = _further_groups(results, groups)
    for first in range(0, len(further), _MOST_GROUPS):
        columns = of_groups(further[first : first + _MOST_GROUPS])
        yield by_year(phrase("further_groups")[language], columns)
    for key, names in (("natural_table", (*_NATURAL, *RATES)), ("migration_table", _MIGRATION)):
        if columns := figure_columns(timeline, names, language):
            yield by_year(phrase(key)[language], columns)
    if regional := results.regional:
        years, persons = results.outcome.population_years, total(regional.outcome.population)
        columns = [Column(year, persons[years.index(year)]) for year in chosen_years(years)]
        labels = Column(term("region", language), regional.regions.labels, "text")
        yield Table([labels, *columns], phrase("areas_by_year")[language])
    yield from _single_ages(timeline, language)


def _further_groups(results: Results, shown: Sequence[AgeGroup]) -> list[AgeGroup]:
    """The sets' groups, each once, but for those that are shown and the unnamed broad ones."""
    sets = group_sets(results.given.age_groups, results.given.open_age)
    by_span = {g.span: g for one in sets for g in one.groups if g not in BROAD.groups}
    return [group for group in by_span.values() if group.span not in {g.span for g in shown}]


def _single_ages(timeline: Timeline, language: Language) -> Iterator[Table]:
    """The school ages one by one in each area. Of many regions, only their groups get a table."""
    results = timeline.results
    if results.given.open_age <= OLDEST_AT_SCHOOL or not (results.regional or results.region):
        return
    years, by_area = results.outcome.population_years, {results.region: timeline.by_age}
    if results.regional:
        areas, regions = (
            Areas.of(results.regional, results.outcome, language),
            results.regional.regions,
        )
        rows = [
            row
            for row, _ in sections(regions)
            if row >= areas.regions or areas.regions <= _MOST_AREAS
        ]
        by_area = {areas.labels[row]: areas.whole[:, row] for row in rows}
        by_area = {say("places.whole", language): timeline.by_age} | by_area
    shown = sorted({*years[: NEAR_TERM + 1], *chosen_years(years)[-2:]})
    ages = range(OLDEST_AT_SCHOOL + 1)
    for name, by_age in by_area.items():
        columns = [Column(year, by_age[years.index(year), ages]) for year in shown]
        title = phrase("single_ages_in", name=name, ages=ages)[language]
        yield Table([Column(term("age", language), ages, "whole"), *columns], title)
