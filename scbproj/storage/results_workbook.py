"""The results workbook: results to the left of `Pyramid`, and their assumptions to its right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document import fixed_sheet
from scbproj.document.fixed_sheet import FixedSheet
from scbproj.document.overview import overview_columns
from scbproj.document.page import Contents, Page, Pivot, Table, Value
from scbproj.features.registry import FEATURES
from scbproj.formats.excel import Content
from scbproj.model.axes import SEXES, origin_names
from scbproj.model.results import Results
from scbproj.report import (
    age_group_tables,
    budget_tables,
    detail_tables,
    indicator_tables,
    pyramid_figures,
    result_charts,
    run_record,
    summary,
)
from scbproj.report.life_expectancy_tables import life_tables
from scbproj.storage import all_sheets
from scbproj.storage.assumptions_workbook import input_sheets
from scbproj.workbook.grid_writing import settings_rows


def result_sheets(results: Results, language: Language) -> list[Content]:
    stamps = _stamps(results, language)
    overview = overview_columns(results.outcome, language)
    measures = indicator_tables.indicator_columns(results, language)
    by_group = age_group_tables.group_columns(results, language)
    settings = settings_rows(results.given, language)
    sheets: list[Content] = [
        *summary.pages(results, language),
        Contents(),
        result_charts.page(overview, measures, by_group, language),
        age_group_tables.page(by_group, language),
        indicator_tables.page(measures, language),
        *budget_tables.pages(results, language),
        *(page for one in FEATURES if one.report for page in one.report(results, language)),
        *detail_tables.pages(results, language),
        *_life_sheets(results, stamps, language),
        run_record.page(results, language),
        *pyramid_figures.pages(results, Table([*overview.values()]), settings, stamps, language),
    ]
    blanks = ["age_groups", "uncertainty"] if results.intervals else ["age_groups"]
    inputs = input_sheets(results.given, language, blanks)
    return [*(_stamped(sheet, stamps) for sheet in sheets), *inputs]


def _stamps(results: Results, language: Language) -> list[str]:
    """What a reader of any one sheet must know."""
    remarks = results.given.remarks
    stamps = [say("inputs.modelled", language)] if remarks and remarks.modelled else []
    if results.region:
        stamps.append(say("regions.stamp", language, region=results.region))
    if results.scenario:
        stamps.append(say("report.scenario", language, name=results.scenario))
    return stamps


def _stamped(sheet: Content, stamps: Sequence[str]) -> Content:
    if isinstance(sheet, Page | Pivot | Contents):
        return replace(sheet, notes=[*(s for s in stamps if s not in sheet.notes), *sheet.notes])
    return sheet


def _life_sheets(
    results: Results, stamps: Sequence[str], language: Language
) -> Iterator[FixedSheet]:
    years, tables = life_tables(results.effective)
    header: list[Value] = [say("term.age", language), *years]
    for origin, by_sex in zip(origin_names(tables.shape[1]), tables.swapaxes(0, 1), strict=True):
        for index, sex in enumerate(SEXES):
            key = f"life.{sex}.{origin}"
            values = by_sex[:, index].T
            notes = [*stamps, *[say("report.life_empty", language)] * bool(np.isnan(values).any())]
            top = {
                fixed_sheet.TITLE: all_sheets.sheet(key).name[language],
                fixed_sheet.UNIT: say("report.life_unit", language),
                fixed_sheet.NOTE: " ".join(notes),
            }
            yield FixedSheet(key, top, header, range(len(values)), values, "decimal2")
