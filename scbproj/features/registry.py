"""Every feature, listed once. Readers, writers, templates and the report all work from this list.

The order in which the features act on a projection is written out in `compute.py`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scbproj.catalogue import Language
from scbproj.document.page import LongTable, Page
from scbproj.document.sheet import Sheet
from scbproj.document.tidy import Tidy
from scbproj.estimation.sheets import basis_sheets, warning_sheet
from scbproj.features.housing import housing_layout, housing_report, housing_sheets
from scbproj.features.last_round import last_round_layout, last_round_sheet
from scbproj.features.needs import needs_layout, needs_report, needs_sheets
from scbproj.features.november import november_sheet
from scbproj.features.regions.report import regional_report
from scbproj.features.regions.sheets import read_regions, regional_layout, write_regions
from scbproj.features.scenarios import scenario_layout, scenario_report, scenario_sheet
from scbproj.features.uncertainty import uncertainty_layout, uncertainty_report, uncertainty_sheet
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results
from scbproj.workbook import age_group_layout, age_group_sheet, past_layout, past_sheet
from scbproj.workbook.source import Frame, Source

KINDS = ("national", "municipality", "regions")
"""The kinds of workbook that `template` and `example` write."""


@dataclass(frozen=True, kw_only=True)
class Feature:
    name: str
    """The field of `Assumptions` that holds its data."""
    sheets: Sequence[Sheet]
    read: Callable[[Source], object]
    """Gives that data, or `None`. Problems go to `source.problems`."""
    write: Callable[[Assumptions, Language], list[Page]]
    """Gives sheets that read back to the same data."""
    blank: Callable[[Frame, Language], list[Page]] | None = None
    """Gives sheets for the analyst to fill in, which change nothing as they stand."""
    offered_in: Sequence[str] = ()
    """The kinds of new workbook that come with the blank sheets."""
    estimated: bool = False
    """A new estimate replaces it. All else is the analyst's own, and is kept."""
    report: Callable[[Results, Language], Sequence[Page | LongTable]] | None = None
    tidy: Callable[[Results], dict[str, Tidy]] | None = None
    """Gives its tables for CSV files and for Python."""


FEATURES = (
    Feature(
        name="housing",
        sheets=housing_layout.SHEETS,
        read=housing_sheets.read,
        write=housing_sheets.pages,
        blank=housing_sheets.blank,
        offered_in=("municipality",),
        report=housing_report.pages,
    ),
    Feature(
        name="scenarios",
        sheets=scenario_layout.SHEETS,
        read=scenario_sheet.read,
        write=scenario_sheet.pages,
        blank=scenario_sheet.blank,
        offered_in=KINDS,
        report=scenario_report.pages,
        tidy=scenario_report.tidy,
    ),
    Feature(
        name="age_groups",
        sheets=age_group_layout.SHEETS,
        read=age_group_sheet.read,
        write=age_group_sheet.pages,
        blank=age_group_sheet.blank,
        offered_in=KINDS,
    ),
    Feature(
        name="uncertainty",
        sheets=uncertainty_layout.SHEETS,
        read=uncertainty_sheet.read,
        write=uncertainty_sheet.pages,
        blank=uncertainty_sheet.blank,
        offered_in=KINDS,
        report=uncertainty_report.pages,
        tidy=uncertainty_report.tidy,
    ),
    Feature(
        name="regions",
        sheets=regional_layout.SHEETS,
        read=read_regions.read,
        write=write_regions.pages,
        blank=write_regions.blank,
        offered_in=("regions",),
        estimated=True,
        report=regional_report.pages,
        tidy=regional_report.tidy,
    ),
    Feature(
        name="needs",
        sheets=needs_layout.SHEETS,
        read=needs_sheets.read,
        write=needs_sheets.pages,
        blank=needs_sheets.blank,
        offered_in=KINDS,
        report=needs_report.pages,
        tidy=needs_report.tidy,
    ),
    Feature(
        name="november",
        sheets=november_sheet.SHEETS,
        read=november_sheet.read,
        write=november_sheet.pages,
        estimated=True,
        tidy=november_sheet.tidy,
    ),
    Feature(
        name="past",
        sheets=past_layout.SHEETS,
        read=past_sheet.read,
        write=past_sheet.pages,
        estimated=True,
    ),
    Feature(
        name="estimate_warnings",
        sheets=warning_sheet.SHEETS,
        read=warning_sheet.read,
        write=warning_sheet.pages,
        estimated=True,
    ),
    Feature(
        name="last_round",
        sheets=last_round_layout.SHEETS,
        read=last_round_sheet.read,
        write=last_round_sheet.pages,
    ),
    Feature(
        name="outside_forecasts",
        sheets=(last_round_layout.OUTSIDE,),
        read=last_round_sheet.read_outside,
        write=lambda given, language: last_round_sheet.outside_pages(
            given.outside_forecasts, language
        ),
        blank=last_round_sheet.blank_outside,
        offered_in=("municipality",),
    ),
    Feature(
        name="basis",
        sheets=basis_sheets.SHEETS,
        read=basis_sheets.read,
        write=basis_sheets.pages,
        estimated=True,
    ),
)


def offered_in(kind: str) -> set[str]:
    """The features whose blank sheets a new workbook of this kind comes with."""
    return {feature.name for feature in FEATURES if kind in feature.offered_in}
