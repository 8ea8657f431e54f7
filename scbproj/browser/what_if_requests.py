"""Requests from the sliders."""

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
from scbproj.document.page import Chart, Column, Series, Table, shown
from scbproj.features.scenarios.scenario_rows import MAIN
from scbproj.formats.book import open_book
from scbproj.model.axes import Array, ratio
from scbproj.model.results import Results
from scbproj.report.age_group_tables import group_columns
from scbproj.storage.marked_copy import copy_suffix


def what_if(request: Request, projection: Json, settings: Json, group: str) -> Json:
    """`group` is the label of the age group to draw, or empty for everybody."""
    main = projected(request, projection).value
    if main.scenario != MAIN:
        main = projected(request, projection | {"scenario": MAIN}).value
    rows = scenario_rows(request.say("what_if"), **settings)
    alternative = main
    if rows and main.region:
        given = loaded(projection["file"], projection.get("last_year")).value
        alternative = run_alternative(given, rows, projection["region"])
    elif rows:
        alternative = project_alternative(main, rows)
    request.report(problem for problem in alternative.problems if problem not in main.problems)

    language, last_year = request.language, main.given.last_year
    timeline = group_columns(main, language)
    before, after = _by_group(main, request), _by_group(alternative, request)
    group = group if group in before else next(iter(before))
    names = say("scenarios.main", language), request.say("what_if")
    series = [Series(Column(names[0], before[group]))]
    if rows:
        projected_only = after[group].copy()
        projected_only[: -len(main.outcome.population_years)] = np.nan
        series.append(Series(Column(names[1], projected_only), "dashed"))
    persons = say("term.persons", language)
    chart = Chart(
        group, timeline.year, series, persons, from_zero=False, observed=timeline.observed
    )

    old, new = (np.round([values[-1] for values in side.values()]) for side in (before, after))
    table = Table(
        [
            Column(str(last_year), [*before], "text"),
            Column(names[0], old),
            Column(names[1], new),
            Column(request.say("difference"), new - old, "signed"),
            Column(request.say("relative"), ratio(new - old, old), "signed_percent"),
        ],
        bold_rows=[[*before].index(group)],
    )
    at = [*before].index(group)
    sentence = request.say(
        "what_if_answer",
        group=group,
        year=last_year,
        persons=shown(new[at], "count", language),
        difference=shown(new[at] - old[at], "signed", language),
    )
    return {
        "sentence": sentence if rows else request.say("what_if_idle"),
        "rows": [row.describe(language) for row in rows],
        "groups": choices_json((label, label) for label in before),
        "group": group,
        "chart": chart_json(chart),
        "table": table_json(table),
    }


def _by_group(results: Results, request: Request) -> dict[str, Array]:
    columns = group_columns(results, request.language)
    total = replace(columns.total, header=say("term.population", request.language))
    every = [total, *(column for group_set in columns.sets for column in group_set)]
    return {str(column.header): np.array(column.values, dtype=float) for column in every}


def keep_what_if(request: Request, projection: Json, settings: Json, name: str) -> Json:
    file: Path = projection["file"]
    copy = request.say("file_scenario", stem=file.stem) + copy_suffix(open_book(file))
    keep_scenario(file, scenario_rows(" ".join(name.split()), **settings), request.output / copy)
    return {}
