"""All the sheets that calculate, and the check of a workbook that has them."""

from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import Language
from scbproj.document.formula_sheet import HEADER_ROW, Formula, FormulaSheet
from scbproj.features.formulas import equations, level_formulas, result_formulas
from scbproj.features.formulas.cells import Cells
from scbproj.features.formulas.life_table_formulas import life_table_sheet
from scbproj.features.formulas.stored_values import stored_values
from scbproj.formats.grid import ErrorValue, Grid, Position
from scbproj.model.assumptions import Assumptions
from scbproj.problems import Place, Problem, warning

_IN_THE_PAPER = ("immigration", "deaths", "emigration")
_TOLERANCE = 1e-4
"""A stored figure may differ from ours by this much, besides a millionth of its size."""


def formula_sheets(
    assumptions: Assumptions, language: Language, note: str = ""
) -> list[FormulaSheet]:
    """The results, and then the equations. `note` stands on the first sheet."""
    cells, stored = Cells(assumptions, language), stored_values(assumptions)
    shares = (result_formulas.setting(cells, key) for key in ("boys_share", "foreign_child_share"))
    flows = {flow: equations.flow_sheet(cells, stored, flow) for flow in equations.flows(cells)}
    return [
        result_formulas.first_sheet(cells, stored, note),
        result_formulas.age_groups_sheet(cells, stored),
        result_formulas.pyramid_sheet(cells, stored),
        equations.population_sheet(cells, stored),
        *(sheet for flow, sheet in flows.items() if flow in _IN_THE_PAPER),
        equations.births_sheet(cells, stored, level_formulas.pooled_fertility(cells, stored)),
        equations.newborns_sheet(cells, stored, *shares),
        *(sheet for flow, sheet in flows.items() if flow not in _IN_THE_PAPER),
        life_table_sheet(cells, stored),
        level_formulas.factors_sheet(cells, stored),
    ]


def ends_early(expected: FormulaSheet, grid: Grid) -> list[Problem]:
    """A warning if the run goes on after the sheet's last year."""
    header = expected.row(HEADER_ROW).cells
    is_short = grid.cell(HEADER_ROW, len(header) - 1) is None
    return [warning("formulas.ends_early", Place(grid.name), year=header[-1])] if is_short else []


def typed_over(expected: FormulaSheet, grid: Grid) -> list[Problem]:
    """A warning if cells that should hold a formula do not."""
    formulas = grid.markup.formulas
    if formulas is None:
        return []
    lost = [at for at, _ in _formula_cells(expected, workings=True) if at not in formulas]
    return [warning("formulas.typed_over", grid.place(*lost[0]), count=len(lost))] if lost else []


def differing(expected: FormulaSheet, grid: Grid) -> list[Problem]:
    """A warning at the first year in which a stored figure is not the expected one.

    Workings are left out, since the expected sheet has the typed levels and G2 in its grids.
    """
    found = []
    for (row, column), ours in _formula_cells(expected, workings=False):
        shown = grid.cell(row, column)
        if isinstance(shown, ErrorValue):
            found.append((column, row, shown.text, ours))
        elif isinstance(shown, float) and abs(shown - ours) > _TOLERANCE + 1e-6 * abs(ours):
            found.append((column, row, f"{shown:.6g}", ours))
    if not found:
        return []
    column, row, text, ours = min(found)
    place = grid.place(row, column)
    return [warning("formulas.differs", place, shown=text, ours=f"{np.nan_to_num(ours):.6g}")]


def _formula_cells(sheet: FormulaSheet, *, workings: bool) -> Iterator[tuple[Position, float]]:
    for number, row in enumerate(sheet.rows, start=HEADER_ROW):
        for first, cell in row.placed():
            if isinstance(cell, Formula) and (workings or row.kind != "working"):
                for column, value in enumerate(cell.values.tolist(), start=first):
                    yield (number, column), value
