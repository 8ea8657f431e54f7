"""The workbook to send on: results only.

Each sheet is named here, so a feature's new sheet never gets in by itself. Of the analyst's own
words, only the projection's name and the names of regions, age groups and measures are shown.
"""

from dataclasses import replace

from scbproj.catalogue import Language, say
from scbproj.document.overview import overview_columns
from scbproj.document.page import Page, Table
from scbproj.document.pyramid import PyramidData
from scbproj.document.sheet import Content
from scbproj.features.needs import needs_report
from scbproj.features.regions.report import regional_detail, school_ages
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
from scbproj.report.result_sheets import as_forecast, stamped, stamps_of
from scbproj.report.timeline import Timeline

_MOST_VISIBLE = 12


def handout_sheets(full: Results, language: Language) -> list[Content]:
    stamps = public_stamps(full, language)
    results = replace(full, scenario="", alternatives=None, plan_effect=None)
    if full.needs and full.needs.places:
        shown = replace(full.needs, places_by_scenario={"": full.needs.places})
        results = replace(results, needs=shown)
    timeline = Timeline.of(results)
    [brief] = summary.pages(results, language, with_assumptions=False)
    charts, chart_data = result_charts.pages(timeline, language, with_assumptions=False)
    by_age_group = age_group_tables.age_group_page(timeline, language)
    notes = [say("published.groups", language), *by_age_group.notes[1:]]
    by_age_group = replace(by_age_group, notes=notes)
    overview = Table([*overview_columns(results.outcome, language).values()])
    sheets: list[Content] = [
        replace(brief, notes=[say("summary.subtitle", language, years=full.given.years), *stamps]),
        replace(charts, notes=[]),
        by_age_group,
        age_group_tables.components_page(timeline, language),
        *budget_tables.pages(results, language),
        *_regions(results, language),
        *school_ages.pages(results, language),
        *_needs(results, language),
    ]
    pyramid = pyramid_figures.pages(replace(results, regional=None), overview, (), stamps, language)
    intervals = _intervals(timeline, language)
    if intervals and len(sheets) == _MOST_VISIBLE - 2:  # the population and the pyramid remain
        tables = [*by_age_group.tables, *intervals.pop().tables]
        sheets[sheets.index(by_age_group)] = replace(by_age_group, tables=tables)
    sheets += [
        *intervals,
        detail_tables.population_table(results, language),
        replace(chart_data, hidden=True),
        *(replace(one, hidden=True) if isinstance(one, PyramidData) else one for one in pyramid),
    ]
    return [stamped(sheet, stamps) for sheet in sheets]


def public_stamps(results: Results, language: Language) -> list[str]:
    """They say that a scenario is shown, but not which."""
    stamps = stamps_of(replace(results, scenario=""), language)
    return [*stamps, say("published.scenario", language)] if results.scenario else stamps


def _regions(results: Results, language: Language) -> list[Content]:
    if results.regional is None:
        return []
    areas = Areas.of(results.regional, results.outcome, language)
    table, *groups = areas_chapter.overview_tables(areas, results.regional.regions, language)
    sets = group_sets(results.given.age_groups, results.given.open_age)
    return [
        Page(
            "regions_overview",
            table.title,
            [table.note],
            [replace(table, title="", note=""), *groups],
        ),
        regional_detail.age_groups(areas, sets, language),
    ]


def _needs(results: Results, language: Language) -> list[Page]:
    """The needs, with the regions' under the whole area's, and the places."""
    derived = results.needs and replace(results.needs, households=None, education=None)
    pages = {p.sheet: p for p in needs_report.pages(replace(results, needs=derived), language)}
    if by_region := pages.pop("derived_regions", None):
        table = replace(by_region.tables[0], title=say("published.needs_by_region", language))
        pages["measures"] = replace(pages["measures"], tables=[*pages["measures"].tables, table])
    return [*map(as_forecast, pages.values())]


def _intervals(timeline: Timeline, language: Language) -> list[Page]:
    intervals = timeline.results.intervals
    if intervals is None:
        return []
    tables = uncertainty_chapter.interval_tables(timeline, intervals, language)
    notes = [say("chapters.intervals_lead", language, count=intervals.count)]
    return [Page("intervals", say("chapters.intervals", language), notes, tables)]
