"""The workbook that an estimate is handed over in."""

from collections.abc import Sequence
from dataclasses import replace

from scbproj.catalogue import Language
from scbproj.methods.estimate import Estimate
from scbproj.model.assumptions import Assumptions
from scbproj.model.provenance import Remarks
from scbproj.model.regions import Regions
from scbproj.problems import Problem
from scbproj.tables.estimate import pages
from scbproj.tables.page import Page
from scbproj.workbook.fixed import FixedSheet
from scbproj.workbook.inputs import assumption_sheets
from scbproj.workbook.layout.core import slots
from scbproj.workbook.options import regions
from scbproj.workbook.template import OFFERED


def estimate_sheets(
    estimate: Estimate, problems: Sequence[Problem], file: str, language: Language
) -> list[Page | FixedSheet]:
    """The record and the charts, and then ordinary assumptions with the usual optional sheets."""
    assumptions = _without_empty_sheets(estimate.assumptions)
    offered = OFFERED["national" if assumptions.movers_in is None else "municipality"]
    offered += (regions,) if assumptions.option(Regions) else ()
    return [
        *pages(estimate, problems, file, language),
        *assumption_sheets(assumptions, language, offered),
    ]


def _without_empty_sheets(assumptions: Assumptions) -> Assumptions:
    """With net migration, the sheets of gross migration would hold nothing but zeros."""
    gross = ("immigrants", "emigration_risk")
    keys = frozenset(slot.key for slot in slots(assumptions.origins) if slot.array in gross)
    remarks = assumptions.option(Remarks) or Remarks()
    return assumptions.with_options(replace(remarks, left_out=keys))
