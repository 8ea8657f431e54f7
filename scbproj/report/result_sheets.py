"""The result sheets of a run, in order."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from scbproj.catalogue import Language, say
from scbproj.document.overview import overview_columns
from scbproj.document.page import Contents, Page, Pivot, Table
from scbproj.document.sheet import Content
from scbproj.features.registry import FEATURES
from scbproj.model.results import Results
from scbproj.report import (
    age_group_tables,
    budget_tables,
    detail_tables,
    indicator_tables,
    life_expectancy_tables,
    pyramid_figures,
    result_charts,
    run_record,
    summary,
)
from scbproj.report.timeline import Timeline
from scbproj.workbook.grid_writing import settings_rows

_Sheet = TypeVar("_Sheet", bound=Content)


def result_pages(
    results: Results, language: Language, compared: Sequence[Page] = ()
) -> list[Content]:
    """The sheets of results. `compared` are those that set them beside outside forecasts."""
    timeline, stamps = Timeline.of(results), stamps_of(results, language)
    charts, chart_data = result_charts.pages(timeline, language)
    overview = Table([*overview_columns(results.outcome, language).values()])
    settings = settings_rows(results.given, language)
    features = [page for one in FEATURES if one.report for page in one.report(results, language)]
    sheets: list[Content] = [
        *summary.pages(results, language),
        Contents([say("report.contents_note", language)]),
        charts,
        age_group_tables.age_group_page(timeline, language),
        age_group_tables.components_page(timeline, language),
        indicator_tables.page(indicator_tables.indicator_columns(results, language), language),
        *budget_tables.pages(results, language),
        *compared,
        *map(as_forecast, features),
        *detail_tables.pages(results, language),
        *life_expectancy_tables.sheets(results, stamps, language),
        run_record.page(results, language),
        chart_data,
        *pyramid_figures.pages(results, overview, settings, stamps, language),
    ]
    return [stamped(sheet, stamps) for sheet in sheets]


def stamps_of(results: Results, language: Language) -> list[str]:
    """What a reader of any one sheet must know."""
    stamps = [say("inputs.modelled", language)] if results.given.remarks.modelled else []
    if results.region:
        stamps.append(say("regions.stamp", language, region=results.region))
    if results.scenario:
        stamps.append(say("report.scenario", language, name=results.scenario))
    graduated = [one for one in results.problems if one.code == "regional.graduated"]
    return stamps + [problem.message(language) for problem in graduated[:1]]


def stamped(sheet: _Sheet, stamps: Sequence[str]) -> _Sheet:
    if isinstance(sheet, Page | Pivot | Contents):
        return replace(sheet, notes=[*(s for s in stamps if s not in sheet.notes), *sheet.notes])
    return sheet


def as_forecast(sheet: _Sheet) -> _Sheet:
    """A feature's sheet with its lines dashed, in each chart that has no observed years."""
    if not isinstance(sheet, Page):
        return sheet
    return replace(sheet, charts=[chart.dashed() for chart in sheet.charts])
