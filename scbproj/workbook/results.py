"""The results workbook: results to the left of `Pyramid`, and their assumptions to its right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from scbproj.analysis.results import Results
from scbproj.analysis.uncertainty import Intervals
from scbproj.catalogue import Language, say
from scbproj.model.axes import SEXES, origin_names
from scbproj.model.provenance import Remarks
from scbproj.tables import (
    budget,
    charts,
    derived,
    detail,
    groups,
    housing,
    indicators,
    pyramid,
    record,
    regions,
    scenarios,
    summary,
    uncertainty,
)
from scbproj.tables.life import life_tables
from scbproj.tables.overview import overview_columns
from scbproj.tables.page import Contents, Page, Pivot, Table, Value
from scbproj.workbook import layout
from scbproj.workbook.fixed import FixedSheet
from scbproj.workbook.inputs import input_sheets, settings_rows
from scbproj.workbook.layout import core
from scbproj.workbook.options import groups as age_groups
from scbproj.workbook.options import uncertainty as variation
from scbproj.workbook.options.features import Feature
from scbproj.workbook.writing import Content, write_pages

_FEATURES = (budget, housing, scenarios, uncertainty, regions, derived)


def write_results(path: Path, results: Results, language: Language) -> None:
    write_pages(path, result_sheets(results, language), language)


def result_sheets(results: Results, language: Language) -> list[Content]:
    stamps = _stamps(results, language)
    overview = overview_columns(results.outcome, language)
    measures = indicators.indicator_columns(results, language)
    by_group = groups.group_columns(results, language)
    settings = settings_rows(results.given, language)
    sheets: list[Content] = [
        *summary.pages(results, language),
        Contents(),
        charts.page(overview, measures, by_group, language),
        groups.page(by_group, language),
        indicators.page(measures, language),
        *(page for feature in _FEATURES for page in feature.pages(results, language)),
        *detail.pages(results, language),
        *_life_sheets(results, stamps, language),
        record.page(results, language),
        *pyramid.pages(results, Table([*overview.values()]), settings, stamps, language),
    ]
    blanks: list[Feature] = [age_groups, variation] if results.option(Intervals) else [age_groups]
    inputs = input_sheets(results.given, language, blanks)
    return [*(_stamped(sheet, stamps) for sheet in sheets), *inputs]


def _stamps(results: Results, language: Language) -> list[str]:
    """What a reader of any one sheet must know."""
    remarks = results.given.option(Remarks)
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
                core.TITLE: layout.sheet(key).name[language],
                core.UNIT: say("report.life_unit", language),
                core.NOTE: " ".join(notes),
            }
            yield FixedSheet(key, top, header, range(len(values)), values, "decimal2")
