"""The projection of the whole population, and the births, deaths and moves that drive it."""

from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import Block
from scbproj.document.page import Table
from scbproj.report import result_charts
from scbproj.report.age_group_tables import COMPONENTS, components_note, figure_columns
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
from scbproj.report.summary.wording import about, rounding_step, way
from scbproj.report.timeline import Timeline

_NEAR_TERM = 5


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results = timeline.results
    yield from paragraph(_pace(timeline), language)
    yield from paragraph(findings.causes(timeline), language)
    yield by_year_figure(result_charts.change_chart(timeline, language), language)

    years = chosen_years(results.outcome.population_years)
    rows = [timeline.years.index(year) for year in years]
    columns = across(figure_columns(timeline, COMPONENTS, language), rows, years, language)
    note = " ".join([components_note(timeline, language), phrase("rounded_cells")[language]])
    yield Table(columns, phrase("chosen_years")[language], note, [0])


def components(timeline: Timeline, language: Language) -> Iterator[Block]:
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


def _pace(timeline: Timeline) -> Iterator[Word]:
    """Where the population ends, and its yearly change in the past, the near term and after."""
    results, changes = timeline.results, timeline.figures["change"]
    years, change = results.outcome.years, findings.change_in(results)
    yield next(findings.total_change(results))
    observed = [timeline.years[at] for at in range(timeline.observed) if np.isfinite(changes[at])]
    periods = {"pace_near": years[:_NEAR_TERM], "pace_later": years[_NEAR_TERM:]}
    if len(observed) > 1:
        periods["pace_past"] = range(observed[0], observed[-1] + 1)
    for key, period in periods.items():
        if len(period) > 1:
            mean = float(np.nanmean(changes[[timeline.years.index(year) for year in period]]))
            step = 1 if key == "pace_past" else rounding_step(change.uncertainty, mean)
            pace = phrase(f"pace_{way(round(mean))}", persons=about(abs(mean), step))
            yield phrase(key, years=period, pace=pace)


def _levels(timeline: Timeline, *names: str) -> Iterator[Word]:
    return filter(None, (level(timeline, name) for name in names))


def _crossing(timeline: Timeline) -> Iterator[Word]:
    """Whether more are born than die, and from when that changes for good."""
    years, surplus = timeline.results.outcome.years, timeline.projected("natural_increase").round()
    if len(years) < 2 or surplus[-1] == 0:
        return
    ending = "births" if surplus[-1] > 0 else "deaths"
    unlike_last = [year for year, net in zip(years, surplus, strict=True) if net * surplus[-1] <= 0]
    if not unlike_last:
        yield phrase(f"more_{ending}")
        return
    yield phrase(f"more_{ending}_from", year=unlike_last[-1] + 1)
    if earlier := [year for year in years if year < unlike_last[-1] and year not in unlike_last]:
        key = "more_earlier_years" if len(earlier) > 1 else "more_earlier_year"
        yield phrase(key, count=len(earlier), year=earlier[0])
