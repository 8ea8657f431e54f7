"""The appendix: every year's figures."""

from collections.abc import Iterator, Sequence

import numpy as np

from scbproj.catalogue import Language
from scbproj.document.chapters import Block
from scbproj.document.key_figures import key_groups
from scbproj.document.page import Column, Table, year_column
from scbproj.model.age_groups import AgeGroup
from scbproj.model.indicators import total
from scbproj.model.past import RATES
from scbproj.report.age_group_tables import figure_columns
from scbproj.report.chapters.common_blocks import (
    chosen_years,
    paragraph,
    phrase,
    term,
    whole_persons_in,
)
from scbproj.report.timeline import Timeline

_NATURAL = ("population", "change", "births", "deaths", "natural_increase")
_MIGRATION = (
    *("moves_in", "moves_out", "net_moves"),
    *("immigration", "emigration", "net_migration", "net_total"),
)
_MOST_GROUPS = 7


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
        return [Column(g.label(language), whole_persons_in(timeline, g)) for g in groups]

    everyone = Column(term("total", language), timeline.figures["population"])
    groups = of_groups(key_groups(results.given.open_age))
    yield by_year(phrase("by_age_group")[language], [*groups, everyone])
    for group_set in results.given.age_groups.sets if results.given.age_groups else ():
        title = phrase("own_groups", name=group_set.name)[language]
        for first in range(0, len(group_set.groups), _MOST_GROUPS):
            yield by_year(title, of_groups(group_set.groups[first : first + _MOST_GROUPS]))
    for key, names in (("natural_table", (*_NATURAL, *RATES)), ("migration_table", _MIGRATION)):
        if columns := figure_columns(timeline, names, language):
            yield by_year(phrase(key)[language], columns)
    if regional := results.regional:
        years, persons = results.outcome.population_years, total(regional.outcome.population)
        columns = [Column(year, persons[years.index(year)]) for year in chosen_years(years)]
        labels = Column(term("region", language), regional.regions.labels, "text")
        yield Table([labels, *columns], phrase("areas_by_year")[language])
