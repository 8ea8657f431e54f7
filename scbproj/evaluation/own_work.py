"""Warnings of the analyst's own work, which a workbook made from theirs does not get."""

from scbproj.model.assumptions import Assumptions
from scbproj.problems import Problem, warning


def own_sheets(old: Assumptions) -> list[Problem]:
    names = old.provenance.unused_sheets if old.provenance else ()
    return [warning("own_work.sheets", names=names)] if names else []


def own_columns(old: Assumptions) -> list[Problem]:
    names = [
        f"{problem.place.sheet}: {problem.values['found']}"
        for problem in (old.provenance.problems if old.provenance else ())
        if problem.code in ("records.ignored", "records.unknown")
    ]
    return [warning("own_work.columns", names=names)] if names else []


def own_formulas(old: Assumptions) -> list[Problem]:
    names = old.provenance.with_formulas if old.provenance else ()
    return [warning("own_work.formulas", names=names)] if names else []
