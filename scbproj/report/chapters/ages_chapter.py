"""The age structure: the pyramid, the young, the old, and those who support them."""

from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import AgePyramid, Block
from scbproj.document.chart_figures import figure, pyramid_figure
from scbproj.document.key_figures import key_groups
from scbproj.document.page import GREY, Chart, Column, Series, Table
from scbproj.model import indicators
from scbproj.model.age_groups import BROAD, AgeGroup, fitted_set
from scbproj.model.axes import SEXES
from scbproj.model.outcome import Outcome
from scbproj.model.results import Results
from scbproj.report import result_charts
from scbproj.report.chapters.common_blocks import by_year_figure, heading, paragraph, phrase, term
from scbproj.report.indicator_tables import origin_words
from scbproj.report.summary import findings
from scbproj.report.summary.age_table import SCHOOL_FORMS, age_table, group_label
from scbproj.report.summary.wording import way
from scbproj.report.timeline import Timeline

_BAND, _OLDEST_BAND = 5, 100
_NOTABLE_YEARS = 0.5


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results = timeline.results
    outcome, open_age = results.outcome, results.given.open_age
    yield from paragraph([*_structure(timeline), *_origins(results, language)], language)
    yield pyramid_figure(_pyramid(outcome, language), language)
    table = age_table(timeline.by_age, outcome.population_years, language)
    yield Table(table.columns, phrase("by_age_group")[language], bold_rows=table.bold_rows)
    broad = fitted_set(BROAD, open_age).groups
    title = phrase("broad_groups")[language]
    yield by_year_figure(result_charts.groups_chart(timeline, broad, title, language), language)
    yield figure(_by_single_age(outcome, language), language)

    *_, oldest = groups = key_groups(open_age)
    yield heading("young", language)
    for group in SCHOOL_FORMS:
        yield from _group(timeline, group, [group], language)
    yield heading("old", language)
    yield from _group(timeline, oldest, [g for g in groups if g.first >= 65] or [oldest], language)
    for group in findings.very_old(results):
        yield from _group(timeline, group, [group], language)

    dependency = indicators.dependency_of(outcome.population[[0, -1]])["dependency"]
    if np.isfinite(dependency).all():
        first, last = np.round(dependency)
        values = {"first": first, "last": last, "year": outcome.years[-1]}
        yield heading("dependency", language)
        sentences = [phrase("dependency_is"), phrase(f"dependency_{way(last - first)}", **values)]
        yield from paragraph(sentences, language)
        yield by_year_figure(result_charts.dependency_chart(timeline, language), language)


def _structure(timeline: Timeline) -> Iterator[Word]:
    """The median age, and the group that grows most and the one that shrinks most."""
    results = timeline.results
    years = results.outcome.population_years
    first, last = indicators.median_age(results.outcome.population[[0, -1]]).round(1)
    if np.isfinite(first + last):
        values = {"first": first, "last": last, "start": years[0], "end": years[-1]}
        slight = 0 < abs(last - first) < _NOTABLE_YEARS
        yield phrase("median_similar" if slight else f"median_{way(last - first)}", **values)
    changes = {
        group: findings.change_in(results, group)
        for group in key_groups(results.given.open_age)[1:]
    }
    for ending, sign in (("up", 1), ("down", -1)):
        shares = {
            group: sign * change.persons / change.first
            for group, change in changes.items()
            if change.way == ending and change.first
        }
        if shares:
            group = max(shares, key=shares.__getitem__)
            yield phrase(f"fastest_{ending}", span=group.span, by=changes[group].amount)


def _origins(results: Results, language: Language) -> Iterator[Word]:
    if results.given.origins == 2:
        first, last = 100 * indicators.foreign_share(results.outcome.population[[0, -1]])
        if np.isfinite(first + last):
            years, who = results.outcome.population_years, origin_words(results, language)[-1]
            yield phrase("foreign", who=who, first=first, last=last, start=years[0], end=years[-1])


def _group(
    timeline: Timeline, drawn: AgeGroup, told: list[AgeGroup], language: Language
) -> Iterator[Block]:
    yield from paragraph((findings.group_sentence(timeline.results, g) for g in told), language)
    chart = result_charts.population_chart(timeline, language, drawn, scenarios=False)
    title = phrase("group_title", group=group_label(drawn, language))[language]
    yield by_year_figure(chart, language, title)


def _pyramid(outcome: Outcome, language: Language) -> AgePyramid:
    years, open_age = outcome.population_years, outcome.population.shape[-1] - 1
    firsts = range(0, min(open_age, _OLDEST_BAND) + 1, _BAND)
    bands = [*(AgeGroup(first, first + _BAND - 1) for first in firsts[:-1]), AgeGroup(firsts[-1])]
    return AgePyramid(
        phrase("pyramid", first=years[0], last=years[-1])[language],
        years,
        [band.span for band in bands],
        [term(sex, language) for sex in SEXES],
        np.add.reduceat(outcome.population.sum(axis=1), firsts, axis=-1),
    )


def _by_single_age(outcome: Outcome, language: Language) -> Chart:
    """The open class is left out, since it holds many ages."""
    years = outcome.population_years
    first, last = outcome.population[[0, -1]].sum(axis=(1, 2))[:, :-1]
    series = [
        Series(Column(years[0], first), "line", GREY),
        Series(Column(years[-1], last), "dashed", 0),
    ]
    ages = Column(term("age", language), range(len(first)), "whole")
    title = phrase("single_ages", first=years[0], last=years[-1])[language]
    return Chart(title, ages, series, term("persons", language))
