"""The workbook that an estimate is handed over in."""

from collections.abc import Sequence
from dataclasses import replace

from scbproj.catalogue import Language
from scbproj.document.sheet import Content
from scbproj.estimation.estimate import Estimate
from scbproj.estimation.sheets.estimate_report import pages
from scbproj.features.registry import offered_in
from scbproj.model.assumptions import Assumptions
from scbproj.problems import Problem
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.workbook.fixed_layout import slots


def estimate_sheets(
    estimate: Estimate, problems: Sequence[Problem], file: str, language: Language
) -> list[Content]:
    """The record and the charts, and then ordinary assumptions with the usual optional sheets."""
    assumptions = _without_empty_sheets(estimate.assumptions)
    offered = offered_in("national" if assumptions.movers_in is None else "municipality")
    offered |= {"housing"} if assumptions.net_migrants is not None else set()
    offered |= {"regions"} if assumptions.regions else set()
    return [
        *pages(estimate, problems, file, language),
        *assumption_sheets(assumptions, language, offered),
    ]


def _without_empty_sheets(assumptions: Assumptions) -> Assumptions:
    """With net migration, the sheets of gross migration would hold nothing but zeros."""
    gross = ("immigrants", "emigration_risk")
    keys = frozenset(slot.key for slot in slots(assumptions.origins) if slot.array in gross)
    remarks = assumptions.remarks
    return replace(assumptions, remarks=replace(remarks, left_out=keys))
