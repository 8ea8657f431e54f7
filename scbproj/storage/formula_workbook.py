"""The workbook of formulas: written from a run, and checked when it is run itself."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.document.page import Column, Page, Table
from scbproj.document.sheet import Content
from scbproj.features.compute import compute
from scbproj.features.formulas.formula_layout import BY_NAME
from scbproj.features.formulas.formula_sheets import (
    differing,
    ends_early,
    formula_sheets,
    typed_over,
)
from scbproj.formats.book import File, open_book
from scbproj.model.assumptions import Assumptions
from scbproj.model.optional_sheets import OptionalSheets
from scbproj.model.results import Results
from scbproj.problems import InputError, Problem
from scbproj.storage.all_sheets import sheet, source_of
from scbproj.storage.assumptions_workbook import input_sheets
from scbproj.workbook.fixed_layout import slots
from scbproj.workbook.grids.grid_sheets import GROSS_MIGRATION

_KEPT = ("age_groups", "november", "past", "estimate_warnings", "remarks")
"""What the workbook keeps besides its grids. None of it changes the projection."""


def formula_workbook(results: Results, language: Language) -> list[Content]:
    """The sheets of formulas and their grids. They are the whole area's, even for one region."""
    results = results.part_of or results
    assumptions, scope = _grids_alone(results.effective), _scope(results, language)
    first, *others = formula_sheets(assumptions, language, scope)
    equations = others[2:]
    columns = [
        Column(
            say("formulas.sheet", language),
            [sheet(each.sheet).name[language] for each in equations],
            "text",
        ),
        Column(say("formulas.holds", language), [each.notes[0] for each in equations], "prose"),
    ]
    keys = ("formulas.about_edit", "formulas.about_trace", "formulas.about_limits")
    notes = [scope, *(say(key, language) for key in (*keys, "formulas.about_run"))]
    about = Page(BY_NAME["about"].key, say("formulas.about", language), notes, [Table(columns)])
    return [first, *others[:2], about, *equations, *input_sheets(assumptions, language)]


def _grids_alone(effective: Assumptions) -> Assumptions:
    """The assumptions as plain grids, without the optional sheets that were worked into them.

    Grids of gross migration that hold only zeros are left out beside a net migration.
    """
    arrays, left_out = effective.arrays(), set()
    if effective.net_migrants is not None:
        zeros = [array for array in GROSS_MIGRATION if not np.nan_to_num(arrays[array]).any()]
        left_out = {slot.key for slot in slots(effective.origins) if slot.array in zeros}
    dropped: dict[str, Any] = {
        field.name: field.default for field in fields(OptionalSheets) if field.name not in _KEPT
    }
    remarks = replace(effective.remarks, left_out=frozenset(left_out))
    dropped["plus_minus"] = effective.net_migrants is not None  # as the formulas meet a level
    return replace(effective, **dropped, remarks=remarks)


def _scope(results: Results, language: Language) -> str:
    """What the workbook covers, and what has been worked into its grids."""
    given, scenario = results.given, Word("formulas.main_projection")
    if results.scenario:
        scenario = Word("formulas.scenario", {"name": results.scenario})
    sentences = [say("inputs.modelled", language)] if given.remarks.modelled else []
    sentences.append(say("formulas.whole_area", language, scenario=scenario))
    worked_in = [Word("formulas.housing_plan")] if results.effective.housing_effect else []
    if given.scenarios and given.scenarios.in_force():
        worked_in.append(Word("formulas.scenario_rows"))
    if worked_in:
        sentences.append(say("formulas.worked_in", language, what=worked_in))
    return " ".join(sentences)


def formula_problems(file: File, assumptions: Assumptions, language: Language) -> list[Problem]:
    """Warn of formulas that are typed over, or else of the first figure that is not the run's."""
    try:
        expected = formula_sheets(compute(assumptions).effective, language)
    except InputError:  # the run itself reports it
        return []
    with open_book(file) as book:
        source = source_of(book)
        pairs = [(one, grid) for one in expected if (grid := source.grid(sheet(one.sheet)))]
        short = [problem for pair in pairs[:1] for problem in ends_early(*pair)]
        lost = [problem for pair in pairs for problem in typed_over(*pair)]
        return short or lost or [problem for pair in pairs for problem in differing(*pair)][:1]
