"""The population by age group and its components of change, with the observed years first."""

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.key_figures import FIGURES, figure_label
from scbproj.document.page import Column, Page, Table, year_column
from scbproj.model.age_groups import group_sets
from scbproj.report.timeline import Timeline

COMPONENTS = (
    "population",
    "change",
    "births",
    "deaths",
    "natural_increase",
    "moves_in",
    "moves_out",
    "net_moves",
    "immigration",
    "emigration",
    "net_migration",
    "net_total",
)


def age_group_page(timeline: Timeline, language: Language) -> Page:
    given = timeline.results.given
    total = Column(say("term.total", language), timeline.figures["population"])
    groups = [
        Column(group.label(language), timeline.persons(group), above=group_set.label(language))
        for group_set in group_sets(given.age_groups, given.open_age)
        for group in group_set.groups
    ]
    notes = [say("groups.note", language)]
    counted = ~np.isnan(total.numbers)
    if any(np.isnan(column.numbers[counted]).any() for column in groups):
        notes.append(say("groups.note_empty", language))
    table = _by_year(timeline, [total, *groups], language)
    return Page("by_age_group", say("groups.title", language), notes, [table])


def components_page(timeline: Timeline, language: Language) -> Page:
    table = _by_year(timeline, figure_columns(timeline, COMPONENTS, language), language)
    notes = [components_note(timeline, language)]
    if timeline.last_observed("births"):
        notes.append(say("report.components_observed", language))
    return Page("components", say("report.components", language), notes, [table])


def components_note(timeline: Timeline, language: Language) -> str:
    key = "report.components_note_all" if timeline.only_net else "report.components_note"
    return say(key, language)


def figure_columns(timeline: Timeline, names: tuple[str, ...], language: Language) -> list[Column]:
    """Those of the figures that the run has."""
    return [
        Column(figure_label(name, language), timeline.figures[name], FIGURES[name].style)
        for name in names
        if name in timeline.figures
    ]


def _by_year(timeline: Timeline, columns: list[Column], language: Language) -> Table:
    """Each year is marked as observed or projected, where both kinds are shown."""
    first = [year_column(timeline.years, language)]
    if not timeline.counted:
        return Table([*first, *columns])
    marks = {timeline.years[timeline.base]: "report.start"}
    marks |= dict.fromkeys(timeline.counted, "term.observed")
    marks |= dict.fromkeys(timeline.results.outcome.years, "term.projected")
    values = [say(marks[year], language) if year in marks else None for year in timeline.years]
    status = Column(say("report.status", language), values, "text")
    return Table([*first, status, *columns], bold_rows=[timeline.observed - 1])
