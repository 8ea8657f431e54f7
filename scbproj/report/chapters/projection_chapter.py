"""The projection of the whole population, and the births, deaths and moves that drive it."""

from collections.abc import Iterator

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import Block
from scbproj.document.page import Table
from scbproj.report import result_charts
from scbproj.report.age_group_tables import COMPONENTS, figure_columns
from scbproj.report.chapters.common_blocks import (
    across,
    by_year_figure,
    chosen_years,
    heading,
    paragraph,
    phrase,
)
from scbproj.report.summary import findings
from scbproj.report.summary.assumptions_text import level
from scbproj.report.timeline import Timeline


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results = timeline.results
    yield from paragraph(findings.total_change(results), language)
    yield from paragraph(findings.causes(timeline), language)
    yield by_year_figure(result_charts.change_chart(timeline, language), language)

    years = chosen_years(results.outcome.population_years)
    rows = [timeline.years.index(year) for year in years]
    columns = across(figure_columns(timeline, COMPONENTS, language), rows, years, language)
    note = " ".join([Word("report.components_note")[language], phrase("rounded_cells")[language]])
    yield Table(columns, phrase("chosen_years")[language], note, [0])

    yield heading("natural", language)
    yield from paragraph([*_levels(timeline, "births", "deaths"), *_crossing(timeline)], language)
    yield by_year_figure(result_charts.births_and_deaths_chart(timeline, language), language)

    charts = result_charts.migration_charts(timeline, language)
    if charts:
        yield heading("migration", language)
    for chart, names in zip(
        charts, result_charts.kinds_of_migration(timeline).values(), strict=True
    ):
        yield from paragraph(_levels(timeline, *names), language)
        yield by_year_figure(chart, language)


def _levels(timeline: Timeline, *names: str) -> Iterator[Word]:
    return filter(None, (level(timeline, name) for name in names))


def _crossing(timeline: Timeline) -> Iterator[Word]:
    """Whether more are born than die, and from when that changes for good."""
    years, surplus = timeline.results.outcome.years, timeline.projected("natural_increase").round()
    if len(years) < 2 or surplus[-1] == 0:
        return
    ending = "births" if surplus[-1] > 0 else "deaths"
    other = [year for year, net in zip(years, surplus, strict=True) if net * surplus[-1] <= 0]
    yield phrase(f"more_{ending}_from", year=other[-1] + 1) if other else phrase(f"more_{ending}")
