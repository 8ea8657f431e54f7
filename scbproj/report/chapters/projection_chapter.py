"""The projection of the whole population, and the births, deaths and moves that drive it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.document.chapters import Block, Heading
from scbproj.document.chart_figures import figure
from scbproj.document.key_figures import key_groups
from scbproj.document.page import GREY, Chart, Column, Series, Table
from scbproj.model.age_groups import EVERYONE, AgeGroup, GroupSet, fitted_set, group_totals
from scbproj.model.axes import Array
from scbproj.model.results import Results
from scbproj.report import budget_tables, result_charts
from scbproj.report.age_group_tables import COMPONENTS, components_note, figure_columns
from scbproj.report.chapters.common_blocks import (
    NEAR_TERM,
    across,
    by_year_figure,
    chosen_years,
    heading,
    paragraph,
    phrase,
    term,
)
from scbproj.report.summary import findings
from scbproj.report.summary.age_table import group_label
from scbproj.report.summary.assumptions_text import level
from scbproj.report.summary.wording import TOTAL_DRIFT, Change, about, flow_step, rounding_step, way
from scbproj.report.timeline import Timeline

_MOVERS = GroupSet(
    "",
    (
        AgeGroup(0, 5),
        AgeGroup(6, 15),
        AgeGroup(16, 18),
        AgeGroup(19, 24),
        AgeGroup(25, 34),
        AgeGroup(35, 64),
        AgeGroup(65),
    ),
)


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
    if results.given.november or (results.given.movers_in is not None and not results.region):
        yield from _november(results, language)


def _november(results: Results, language: Language) -> Iterator[Block]:
    years, by_age = results.outcome.population_years, budget_tables.on_november_1(results)
    totals = by_age.sum(axis=-1)
    unsure = Change.of(totals[[1, 1]], TOTAL_DRIFT).uncertainty
    expected = about(totals[1], rounding_step(unsure))
    sentences = [Word("planning.november", {"year": years[1], "persons": expected})]
    if is_counted := np.isfinite(totals[0]):
        sentences.append(
            Word("planning.november_counted", {"year": years[0], "persons": totals[0]})
        )
    yield Heading(say("planning.november_heading", language))
    yield from paragraph([*sentences, budget_tables.november_method(results)], language)
    groups = key_groups(results.given.open_age)
    labels = [*(group_label(group, language) for group in groups), term("total", language)]
    counts = group_totals(by_age, (*groups, EVERYONE))
    shown = range(0 if is_counted else 1, min(NEAR_TERM + 1, len(years)))
    columns = [Column(term("age_group", language), labels, "text")]
    columns += [Column(years[at], counts[at]) for at in shown]
    yield Table(columns, say("planning.november_table", language), bold_rows=[len(groups)])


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
    if charts:
        yield from _movers(timeline.results, language)


def _movers(results: Results, language: Language) -> Iterator[Block]:
    """The ages of those who move, at home and abroad together, in a mean projected year."""
    flows, years = results.outcome.arrays(), results.outcome.years

    def by_age(*names: str) -> Array:
        counts = sum((flows[name] for name in names if name in flows), 0 * flows["deaths"])
        return np.asarray(counts.sum(axis=(1, 2)).mean(axis=0))

    arriving, leaving = by_age("moves_in", "immigration"), by_age("moves_out", "emigration")
    net = arriving - leaving + by_age("net_migration")
    drawn = {term("net_total", language): net}
    if "net_migration" not in flows:
        drawn = {
            phrase("arriving")[language]: arriving,
            phrase("leaving")[language]: leaving,
        } | drawn
    groups = fitted_set(_MOVERS, results.given.open_age).groups
    nets = group_totals(net, groups)
    yield heading("movers", language)
    sentences = [
        phrase(key, span=groups[at].span, persons=about(abs(nets[at]), flow_step(nets[at])))
        for key, sign in (("movers_gain", 1), ("movers_loss", -1))
        if sign * round(nets[at := int((sign * nets).argmax())]) > 0
    ]
    yield from paragraph(sentences, language)
    title = phrase("movers_by_age", years=years)[language]
    *lines, bars = (Column(name, values[:-1]) for name, values in drawn.items())
    series = [
        Series(bars, "bar", GREY),
        *(Series(line, "dashed", at) for at, line in enumerate(lines)),
    ]
    ages = Column(term("age", language), range(len(net) - 1), "whole")
    yield figure(Chart(title, ages, series, term("persons", language)), language)
    labels = Column(term("age_group", language), [g.label(language) for g in groups], "text")
    *gross, balance = (Column(name, group_totals(values, groups)) for name, values in drawn.items())
    note = f"{phrase('movers_note')[language]} {phrase('rounded_cells')[language]}"
    yield Table([labels, *gross, replace(balance, style="signed")], title, note)


def _pace(timeline: Timeline) -> Iterator[Word]:
    """Where the population ends, and its yearly change in the past, the near term and after."""
    results, changes = timeline.results, timeline.figures["change"]
    years, change = results.outcome.years, findings.change_in(results)
    yield next(findings.total_change(results))
    observed = [timeline.years[at] for at in range(timeline.observed) if np.isfinite(changes[at])]
    periods = {"pace_near": years[:NEAR_TERM], "pace_later": years[NEAR_TERM:]}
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
