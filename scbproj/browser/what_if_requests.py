"""Requests from the sliders."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from scbproj.browser.request import Json, Request
from scbproj.browser.runs import loaded, projected
from scbproj.browser.serialising import chart_json, choices_json, table_json
from scbproj.catalogue import say
from scbproj.commands.what_if import (
    keep_scenario,
    project_alternative,
    run_alternative,
    scenario_rows,
)
from scbproj.document.chart_figures import figure
from scbproj.document.page import Chart, Column, Series, Table, shown
from scbproj.features.scenarios.scenario_rows import MAIN, Row
from scbproj.formats.book import open_book
from scbproj.model.age_groups import AgeGroup, group_sets, group_totals, persons_by_group
from scbproj.model.axes import ratio
from scbproj.model.budget import whole_persons
from scbproj.model.results import Results
from scbproj.report.result_charts import population_chart
from scbproj.report.timeline import EVERYONE, Timeline
from scbproj.storage.marked_copy import copy_suffix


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
        persons = persons_by_group(alternative.outcome.population, [group])[:, 0]
        column = Column(request.say("what_if"), timeline.from_base_year(persons))
        series.append(Series(column, "dashed", 1))
    return replace(chart, series=series)


def _last_year(
    request: Request, main: Results, alternative: Results, groups: Sequence[AgeGroup]
) -> Table:
    """The summary's whole persons, and the rounded effect, so that no effect shows as none."""
    language = request.language
    by_age, changed = (each.outcome.population[-1].sum(axis=(0, 1)) for each in (main, alternative))
    before = group_totals(whole_persons(by_age).astype(float), groups)
    after = before + np.round(group_totals(changed - by_age, groups))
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


def keep_what_if(request: Request, projection: Json, settings: Json, name: str) -> Json:
    file: Path = projection["file"]
    copy = request.say("file_scenario", stem=file.stem) + copy_suffix(open_book(file))
    keep_scenario(file, scenario_rows(" ".join(name.split()), **settings), request.output / copy)
    return {}
