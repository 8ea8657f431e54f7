"""The scenarios beside the main projection, and the intervals around it."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import Block, Paragraph
from scbproj.document.key_figures import key_groups
from scbproj.document.page import Chart, Column, Series, Table, year_column
from scbproj.features.scenarios.alternatives import Alternatives
from scbproj.features.scenarios.scenario_report import regional_notes, scenario_label
from scbproj.features.uncertainty.prediction_intervals import Intervals
from scbproj.model.age_groups import EVERYONE
from scbproj.model.axes import ratio
from scbproj.model.budget import shown_difference
from scbproj.model.indicators import total
from scbproj.model.results import Results
from scbproj.report.chapters.common_blocks import (
    by_year_figure,
    chosen_years,
    heading,
    paragraph,
    phrase,
    term,
)
from scbproj.report.result_charts import population_chart
from scbproj.report.summary import findings
from scbproj.report.timeline import Timeline

_LIMITS = ("lower_95", "lower_80", "upper_80", "upper_95")


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results = timeline.results
    yield from paragraph([phrase("uncertainty_lead")], language)
    if results.alternatives:
        yield from _scenarios(results, results.alternatives, language)
    if results.intervals:
        yield from _intervals(timeline, results.intervals, language)


def _scenarios(results: Results, found: Alternatives, language: Language) -> Iterator[Block]:
    years, persons = found.outcome.population_years, total(found.outcome.population)
    labels = [scenario_label(name, language) for name in found.names]
    yield heading("scenarios", language)
    yield from paragraph([phrase("scenarios_lead"), *findings.scenario_range(results)], language)
    for name in found.names[1:]:
        rows = " ".join(row.describe(language) for row in found.scenarios.of(name))
        yield Paragraph(f"{name}: {rows}", "bullet")
    yield from map(Paragraph, regional_notes(results, language))

    difference, from_main = shown_difference(persons[:, :1], persons), phrase("from_main")[language]
    names = Column(term("scenario", language), labels, "text")
    columns = [
        names,
        Column(term("population", language), persons[-1]),
        Column(
            phrase("since", year=years[0])[language], shown_difference(*persons[[0, -1]]), "signed"
        ),
        Column(from_main, [None, *difference[-1, 1:]], "signed"),
        Column(
            Word("summary.relative")[language],
            [None, *ratio(difference[-1, 1:], persons[-1, :1])],
            "signed_percent",
        ),
    ]
    yield Table(columns, phrase("scenarios_table", year=years[-1])[language], bold_rows=[0])
    lines = [
        Series(Column(labels[at], difference[:, at], "signed"), "dashed", at)
        for at in range(1, len(labels))
        if difference[:, at].any()
    ]
    if lines:
        key = "scenarios_chart" if len(lines) > 1 else "scenario_chart"
        title = phrase(key, name=lines[0].column.header)[language]
        chart = Chart(title, year_column(years, language), lines, term("persons", language))
        yield by_year_figure(chart, language)

    groups = key_groups(results.given.open_age)
    columns = [
        names,
        *(Column(group.label(language), group.total(found.by_age[-1])) for group in groups),
    ]
    yield Table(columns, phrase("scenarios_by_age", year=years[-1])[language], bold_rows=[0])


def _intervals(timeline: Timeline, found: Intervals, language: Language) -> Iterator[Block]:
    yield heading("intervals", language)
    lead, limit = phrase("intervals_lead", count=found.count), phrase("intervals_limit")
    sentences = [lead, *findings.interval(timeline.results), limit]
    if timeline.results.plan_effect:
        sentences.append(phrase("intervals_housing"))
    yield from paragraph(sentences, language)
    chart = population_chart(timeline, language, scenarios=False)
    fan = _with_wide_band(chart, timeline, found, language)
    yield by_year_figure(fan, language, phrase("fan")[language])
    yield from interval_tables(timeline, found, language)


def interval_tables(timeline: Timeline, found: Intervals, language: Language) -> list[Table]:
    """The total in some years, and the age groups in the last."""
    outcome = timeline.results.outcome
    years = outcome.population_years

    def columns(projected: list[float], rows: list[int], measures: list[int]) -> list[Column]:
        limits = [Column(phrase(n)[language], found.quantiles[n][rows, measures]) for n in _LIMITS]
        return [*limits[:2], Column(term("projected", language), projected), *limits[2:]]

    chosen = chosen_years(years)[1:]
    rows = [years.index(year) for year in chosen]
    by_year = columns(total(outcome.population)[rows].tolist(), rows, [0] * len(rows))
    tables = [
        Table([year_column(chosen, language), *by_year], phrase("intervals_by_year")[language])
    ]
    measured = [(at, one.group) for at, one in enumerate(found.measures.all) if one.group]
    if groups := dict(sorted(measured, key=lambda one: (one[1].first, -(one[1].last or inf)))):
        labels = [group.label(language) for group in groups.values()]
        persons = [timeline.persons(group)[-1] for group in groups.values()]
        by_group = columns(persons, [-1] * len(groups), list(groups))
        title, note = phrase("intervals_by_age", year=years[-1]), phrase("intervals_note")
        names = Column(term("age_group", language), labels, "text")
        tables.append(Table([names, *by_group], title[language], note[language]))
    return tables


def _with_wide_band(
    chart: Chart, timeline: Timeline, found: Intervals, language: Language
) -> Chart:
    """The total's line in its 80% band, inside its 95% band."""
    observed = timeline.persons(EVERYONE)[: timeline.base]
    limits = [np.concatenate([observed, found.quantiles[name][:, 0]]) for name in _LIMITS]
    below, middle, above = np.diff(limits, axis=0)
    narrow, wide = Word("report.interval")[language], phrase("wide_interval")[language]
    bands = [
        Series(Column(phrase("lower_95")[language], limits[0]), "gap", 0, in_legend=False),
        Series(Column(phrase("lower_80")[language], below), "band", 0, in_legend=False),
        Series(Column(narrow, middle), "inner_band", 0),
        Series(Column(wide, above), "band", 0),
    ]
    return replace(chart, series=[*bands, chart.series[-1]])
