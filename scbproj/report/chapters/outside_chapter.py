"""Our forecast beside outside ones, such as SCB's, and why they differ."""

from collections.abc import Iterator
from dataclasses import replace

from scbproj.catalogue import Language, Word, say
from scbproj.document.chapters import Block, Heading
from scbproj.document.page import Chart, Page, Table
from scbproj.features.last_round.kept_forecast import KeptForecast
from scbproj.model.age_groups import EVERYONE
from scbproj.model.results import Results
from scbproj.report.chapters import beside_forecast as beside
from scbproj.report.chapters.common_blocks import by_year_figure, paragraph
from scbproj.report.summary.wording import way
from scbproj.report.timeline import Timeline

_FEWEST_AGES = 5
"""A narrower age group is compared in the table, but gets no chart."""
_HEADLINES = {"up": "outside.higher", "down": "outside.lower", "same": "outside.same"}


def forecasts(results: Results) -> dict[str, KeptForecast]:
    """The outside forecasts that have a population in one of our years."""
    given = results.given.outside_forecasts or {}
    return {name: kept for name, kept in given.items() if beside.common_years(results, kept)}


def headlines(timeline: Timeline) -> Iterator[Word]:
    for name, kept in forecasts(timeline.results).items():
        yield _headline(timeline, name, kept)


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    compared = forecasts(timeline.results)
    for name, kept in compared.items():
        if len(compared) > 1:
            yield Heading(name)
        yield from paragraph(_sentences(timeline, name, kept), language)
        yield from _tables(timeline, name, kept, language)
    for chart in _charts(timeline, language):
        yield by_year_figure(chart, language)


def pages(timeline: Timeline, language: Language) -> list[Page]:
    """The chapter as a sheet of the results, with the charts' figures."""
    compared = forecasts(timeline.results).items()
    charts = list(_charts(timeline, language)) if compared else []
    tables = [table for one in compared for table in _tables(timeline, *one, language)]
    notes = [headline[language] for headline in headlines(timeline)]
    title = say("chapters.outside_chapter", language)
    page = Page("outside_comparison", title, notes, [*tables, *(c.table for c in charts)], charts)
    return [page] if compared else []


def _headline(timeline: Timeline, name: str, kept: KeptForecast) -> Word:
    years = beside.common_years(timeline.results, kept)
    theirs, ours = map(round, beside.last_totals(timeline, kept))
    values = {"theirs": theirs, "ours": ours, "persons": abs(ours - theirs)}
    return Word(_HEADLINES[way(ours - theirs)], {"name": name, "year": years[-1], **values})


def _sentences(timeline: Timeline, name: str, kept: KeptForecast) -> Iterator[Word]:
    yield _headline(timeline, name, kept)
    causes = beside.difference_by_cause(timeline, kept)
    if {"births", "deaths"} <= causes.keys():
        yield from beside.main_reasons(timeline, causes)
    else:
        yield Word("outside.no_events", {"name": name})
    if "start" not in causes:
        yield Word("outside.no_start", {"name": name, "year": timeline.years[timeline.base]})
    if name.startswith("SCB"):
        yield Word("outside.about_scb")


def _tables(
    timeline: Timeline, name: str, kept: KeptForecast, language: Language
) -> Iterator[Table]:
    years = beside.common_years(timeline.results, kept)
    values = {"name": name, "year": years[-1]}
    if causes := beside.difference_by_cause(timeline, kept):
        title = say("outside.by_cause", language, **values)
        table = beside.causes_table(causes, years, title, language)
        rest = say("outside.other", language, **values) if "other" in causes else ""
        yield replace(table, note=f"{table.note} {rest}".strip())
    pairs = beside.pairs_by_age(timeline, kept, years[-1], language)
    pairs[say("term.total", language)] = beside.last_totals(timeline, kept)
    table = beside.pairs_table(pairs, name, say("outside.by_age", language, **values), language)
    yield replace(table, bold_rows=[len(pairs) - 1])


def _charts(timeline: Timeline, language: Language) -> Iterator[Chart]:
    """The total, and then each age group that some forecast has."""
    by_group = {
        name: {EVERYONE: kept.figures["population"], **kept.groups}
        for name, kept in forecasts(timeline.results).items()
    }
    for group in dict.fromkeys(group for groups in by_group.values() for group in groups):
        is_wide = group.last is None or group.last - group.first + 1 >= _FEWEST_AGES
        if is_wide and group.fits(timeline.results.given.open_age):
            others = {name: groups[group] for name, groups in by_group.items() if group in groups}
            chart = beside.chart_beside(timeline, group, others, language)
            title = say("outside.chart", language, title=chart.title, names=list(others))
            yield replace(chart, title=title)
