"""Requests from the sliders."""

from collections.abc import Sequence
from dataclasses import replace

from scbproj.browser.request import Json, Request
from scbproj.browser.runs import loaded, projected
from scbproj.browser.serialising import chart_json, choices_json, table_json
from scbproj.catalogue import say
from scbproj.commands.what_if import (
    project_alternative,
    run_alternative,
    scenario_rows,
)
from scbproj.document.chart_figures import figure
from scbproj.document.page import Chart, Column, Series, Table, shown
from scbproj.features.regions.report.area_totals import shown_by_age
from scbproj.features.scenarios.scenario_rows import MAIN, Row
from scbproj.model.age_groups import EVERYONE, AgeGroup, group_sets, group_totals
from scbproj.model.axes import ratio
from scbproj.model.results import Results
from scbproj.report.result_charts import population_chart
from scbproj.report.timeline import Timeline


def what_if(request: Request, projection: Json, settings: Json, group: str) -> Json:
    """`group` is the span of ages to draw, such as `1–5`."""
    language = request.language
    main = projected(request, projection).value
    if main.scenario != MAIN:
        main = projected(request, projection | {"scenario": MAIN}).value
    rows = scenario_rows(request.say("what_if"), **settings)
    alternative = _alternative(projection, main, rows)
    request.report(problem for problem in alternative.problems if problem not in main.problems)

    sets = group_sets(main.given.age_groups, main.given.open_age)
    groups = {each.span: each for each in (EVERYONE, *(g for one in sets for g in one.groups))}
    drawn = groups.get(group, EVERYONE)
    at = list(groups).index(drawn.span)
    table = _last_year(request, main, alternative, list(groups.values()))
    labels, _, persons, difference, _ = (column.values for column in table.columns)
    sentence = request.say(
        "what_if_answer",
        group=labels[at],
        year=main.given.last_year,
        persons=shown(persons[at], "count", language),
        difference=shown(difference[at], "signed", language),
    )
    chart = _chart(request, main, alternative, drawn)
    return {
        "sentence": sentence if rows else request.say("what_if_idle"),
        "rows": [row.describe(language) for row in rows],
        "groups": choices_json(zip(groups, map(str, labels), strict=True)),
        "chart": chart_json(figure(chart, language), language),
        "table": table_json(replace(table, bold_rows=[at])),
    }


def _alternative(projection: Json, main: Results, rows: Sequence[Row]) -> Results:
    if not rows:
        return main
    if not main.region:
        return project_alternative(main, rows)
    given = loaded(projection["file"], projection.get("last_year")).value
    return run_alternative(given, rows, projection["region"])


def _chart(request: Request, main: Results, alternative: Results, group: AgeGroup) -> Chart:
    timeline = Timeline.of(main)
    chart = population_chart(timeline, request.language, group, scenarios=False)
    *bands, line = chart.series
    main_column = replace(line.column, header=say("scenarios.main", request.language))
    series = [*bands, replace(line, column=main_column)]
    if alternative is not main:
        persons = group.total(shown_by_age(alternative))
        column = Column(request.say("what_if"), timeline.from_base_year(persons))
        series.append(Series(column, "dashed", 1))
    return replace(chart, series=series)


def _last_year(
    request: Request, main: Results, alternative: Results, groups: Sequence[AgeGroup]
) -> Table:
    """In the whole persons that the summary of each would show."""
    language = request.language
    before, after = (group_totals(shown_by_age(each)[-1], groups) for each in (main, alternative))
    labels = [say("term.population", language), *(group.label(language) for group in groups[1:])]
    return Table(
        [
            Column(main.given.last_year, labels, "text"),
            Column(say("scenarios.main", language), before),
            Column(request.say("what_if"), after),
            Column(request.say("difference"), after - before, "signed"),
            Column(request.say("relative"), ratio(after - before, before), "signed_percent"),
        ]
    )
