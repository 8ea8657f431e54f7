"""The workbook to send on: results only.

Each sheet is named here, so a feature's new sheet never gets in by itself. Of the analyst's own
words, only the projection's name and the names of regions and age groups are shown.
"""

from dataclasses import replace

from scbproj.catalogue import Language, say
from scbproj.document.overview import overview_columns
from scbproj.document.page import Page, Table
from scbproj.document.sheet import Content
from scbproj.features.regions.report import regional_detail
from scbproj.features.regions.report.area_totals import Areas
from scbproj.model.age_groups import group_sets
from scbproj.model.results import Results
from scbproj.report import (
    age_group_tables,
    budget_tables,
    detail_tables,
    pyramid_figures,
    result_charts,
    summary,
)
from scbproj.report.chapters import areas_chapter, uncertainty_chapter
from scbproj.report.result_sheets import stamped, stamps_of
from scbproj.report.timeline import Timeline


def handout_sheets(full: Results, language: Language) -> list[Content]:
    stamps = public_stamps(full, language)
    results = replace(
        full,
        given=replace(full.given, title=public_title(full)),
        scenario="",
        alternatives=None,
        plan_effect=None,
    )
    timeline = Timeline.of(results)
    [brief] = summary.pages(results, language, with_assumptions=False)
    charts, chart_data = result_charts.pages(timeline, language, with_assumptions=False)
    by_age_group = age_group_tables.age_group_page(timeline, language)
    overview = Table([*overview_columns(results.outcome, language).values()])
    sheets: list[Content] = [
        replace(brief, notes=[say("summary.subtitle", language, years=full.given.years), *stamps]),
        charts,
        replace(by_age_group, notes=[say("published.groups", language), *by_age_group.notes[1:]]),
        age_group_tables.components_page(timeline, language),
        *budget_tables.pages(results, language),
        *_regions(results, language),
        *_intervals(timeline, language),
        detail_tables.population_table(results, language),
        chart_data,
        *pyramid_figures.pages(replace(results, regional=None), overview, (), stamps, language),
    ]
    return [stamped(sheet, stamps) for sheet in sheets]


def public_title(results: Results) -> str:
    """One region's title ends in the name of its scenario."""
    return results.given.title.removesuffix(f" – {results.scenario}")


def public_stamps(results: Results, language: Language) -> list[str]:
    """They say that a scenario is shown, but not which."""
    stamps = stamps_of(replace(results, scenario=""), language)
    return [*stamps, say("published.scenario", language)] if results.scenario else stamps


def _regions(results: Results, language: Language) -> list[Content]:
    if results.regional is None:
        return []
    areas = Areas.of(results.regional, results.outcome, language)
    table = areas_chapter.overview_table(areas, language)
    sets = group_sets(results.given.age_groups, results.given.open_age)
    return [
        Page("regions_overview", table.title, [table.note], [replace(table, title="", note="")]),
        regional_detail.age_groups(areas, sets, language),
    ]


def _intervals(timeline: Timeline, language: Language) -> list[Page]:
    intervals = timeline.results.intervals
    if intervals is None:
        return []
    tables = uncertainty_chapter.interval_tables(timeline, intervals, language)
    notes = [say("chapters.intervals_lead", language, count=intervals.count)]
    return [Page("intervals", say("chapters.intervals", language), notes, tables)]
