"""Where each figure stands in a workbook of formulas, and references to it.

A row's formula is written for the first projected year, and then filled to the right. On every
sheet of formulas that year is column D, and the base year is column C. A population and an age
have the same row on the sheet of each equation.
"""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document import fixed_sheet
from scbproj.document.formula_sheet import HEADER_ROW, Formula, FormulaSheet, Row
from scbproj.document.page import Value
from scbproj.document.sheet import Sheet
from scbproj.features.formulas.formula_layout import BY_NAME
from scbproj.formats.grid import column_letters
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import FOREIGN, SEXES, origin_names
from scbproj.model.rules import RISKS
from scbproj.workbook.fixed_layout import INPUT_SHEETS, InputSheet, slots
from scbproj.workbook.grid_writing import grid_content

LAST_YEAR, THIS_YEAR, NEXT_YEAR = "C", "D", "E"
BASE_YEAR = LAST_YEAR
"""The same column, in a formula that is not filled to the right."""
TOTAL_ROW = HEADER_ROW + 1
LEVELS = {
    "fertility": "fertility",
    "immigrants": "immigration",
    "movers_in": "moves_in",
    "net_migrants": "net_migration",
}
"""The grids whose level a formula can meet exactly, each with its component's name.

Emigration and moves out cannot be: they take newborns too, whose number depends on them. So net
migration can only where it stands alone, with one origin and no grids of gross migration.
"""
WORKINGS = ("last_year", "last_level", "next_year", "next_level", "multiplier")
"""The rows, on the sheet of factors, that turn a component's typed levels into a multiplier."""
_FIRST_GRID_ROW = fixed_sheet.HEADER_ROW + 1


def once(text: str, value: float) -> Formula:
    """A formula for a single cell."""
    return Formula(text, np.array([value], dtype=float))


class Cells:
    """Rows are counted from 0, and references are text such as `'3.2 Döda'!D$37`.

    A reference's row is fixed with `$`. LibreOffice would otherwise calculate whole columns at
    once, and take the births between age 0 and the mothers' ages for a circular reference.
    """

    def __init__(self, assumptions: Assumptions, language: Language) -> None:
        self.assumptions, self.language = assumptions, language
        arrays, left_out = assumptions.arrays(), assumptions.remarks.left_out
        self.grids = {
            slot: grid_content(slot, assumptions)[:2]
            for slot in slots(assumptions.origins)
            if slot.array in arrays and slot.key not in left_out
        }
        """The years and ages on each grid that the workbook has."""
        self.origins = range(assumptions.origins)
        self.populations = list(product(self.origins, range(len(SEXES))))
        """Each origin and sex."""
        self.last_column = column_letters(2 + len(assumptions.years))
        self._scale_rows = {slot: row for row, slot in enumerate(self.grids, start=TOTAL_ROW + 1)}
        has_gross = self.slots("immigrants") or self.slots("emigration_risk")
        inexact = ["net_migrants"] if has_gross or assumptions.origins > 1 else []
        self.levels = [array for array in LEVELS if self.slots(array) and array not in inexact]
        """The grids whose level can be typed on the first sheet."""

    # The sheets of formulas

    def on(self, sheet: str | Sheet, cells: str) -> str:
        name = (BY_NAME[sheet] if isinstance(sheet, str) else sheet).name
        return f"'{name[self.language]}'!{cells}"

    def cell(self, sheet: str | Sheet, row: int, column: str = THIS_YEAR) -> str:
        return self.on(sheet, f"{column}${row + 1}")

    def sum(self, sheet: str | Sheet, first: int, last: int, column: str = THIS_YEAR) -> str:
        return f"SUM({self.cell(sheet, first, column)}:{column}${last + 1})"

    def row(self, origin: int, sex: int, age: int) -> int:
        """Each population has an empty row, its total, and then the ages 0 … w + 1."""
        height = self.assumptions.open_age + 4
        return TOTAL_ROW + 3 + (origin * len(SEXES) + sex) * height + age

    def mothers_row(self, block: int, age: int) -> int:
        """On the sheet of births, each block has an empty row, its total, and the fertile ages."""
        ages = self.assumptions.fertile_ages
        return TOTAL_ROW + 3 + block * (len(ages) + 2) + age - ages[0]

    def working_row(self, array: str, working: str) -> int:
        """After the grids' G2, each level has an empty row, a heading and its `WORKINGS`."""
        before = len(self.grids) + self.levels.index(array) * (len(WORKINGS) + 2)
        return TOTAL_ROW + 3 + before + WORKINGS.index(working)

    def multiplier(self, array: str) -> str:
        """What takes a component's grids to its typed level."""
        return self.cell("factors", self.working_row(array, "multiplier"))

    def cohort(self, origin: int, sex: int, age: int) -> str:
        """N: last year's population, one year younger. At age 0 it is the newborns."""
        if age == 0:
            return self.cell("newborns", TOTAL_ROW + 1 + self.populations.index((origin, sex)))
        return self.cell("population", self.row(origin, sex, age - 1), LAST_YEAR)

    # The grids of assumptions

    def slot(self, array: str, origin: int, sex: int | None = None) -> InputSheet | None:
        """The grid of this population, if the workbook has it."""
        slot = INPUT_SHEETS.get((array, sex, origin if len(self.origins) > 1 else None))
        return slot if slot in self.grids else None

    def slots(self, array: str) -> list[InputSheet]:
        return [slot for slot in self.grids if slot.array == array]

    def scale(self, slot: InputSheet) -> str:
        """The grid's G2, on the sheet of factors."""
        return self.on("factors", f"$B${self._scale_rows[slot] + 1}")

    def assumed(self, slot: InputSheet, age: int, *, base_year: bool = False) -> str | None:
        """A grid's cell times its G2. Above the last row a risk holds on, and nobody arrives."""
        ages = self.grids[slot][1]
        if age > ages[-1] and slot.array not in RISKS:
            return None
        row = _FIRST_GRID_ROW + min(age, ages[-1]) - ages[0]
        return f"{self.cell(slot, row, self._grid_column(slot, base_year))}*{self.scale(slot)}"

    def assumed_sum(self, array: str, *, base_year: bool = False) -> str:
        """The sum over all ages of a component's grids, each times its G2."""
        sums = []
        for slot in self.slots(array):
            last = _FIRST_GRID_ROW + len(self.grids[slot][1]) - 1
            column = self._grid_column(slot, base_year)
            sums.append(f"{self.sum(slot, _FIRST_GRID_ROW, last, column)}*{self.scale(slot)}")
        return "+".join(sums)

    def start(self, origin: int, sex: int, age: int) -> str:
        slot = self.slot("start", origin)
        assert slot
        cell = self.cell(slot, _FIRST_GRID_ROW + age, column_letters(1 + sex))
        return f"{cell}*{self.scale(slot)}"

    def has_base_year(self, array: str) -> bool:
        base = self.assumptions.first_year - 1
        return all(base in self.grids[slot][0] for slot in self.slots(array))

    def _grid_column(self, slot: InputSheet, base_year: bool) -> str:
        """The first projected year stands in for a base year that the grids lack."""
        year = self.assumptions.first_year - (base_year and self.has_base_year(slot.array))
        return column_letters(1 + self.grids[slot][0].index(year))

    # Labels and whole sheets

    def say(self, key: str, **values: object) -> str:
        return say(key, self.language, **values)

    def who(self, origin: int, sex: int) -> str:
        """`Män S`, or `Män` where there is one origin."""
        return self.with_origin(self.say(f"term.{SEXES[sex]}"), origin)

    def with_origin(self, label: str, origin: int) -> str:
        if len(self.origins) <= FOREIGN:
            return label
        return f"{label} {self.say(f'term.{origin_names(len(self.origins))[origin]}')}"

    def header(self, first: Value = None, second: Value = None) -> Row:
        years = self.assumptions.years
        return Row([first, second, years[0] - 1, *years], "whole", "header")

    def sheet(self, name: str, title: str, note: str, rows: Iterable[Row]) -> FormulaSheet:
        notes = note, self.say("formulas.not_to_edit")
        own = self.on(name, "")
        return FormulaSheet(BY_NAME[name].key, title, notes, [*without_prefix(rows, own)])


def without_prefix(rows: Iterable[Row], own_sheet: str) -> Iterator[Row]:
    """The rows, with their own sheet's name taken out of the references."""
    for row in rows:
        cells = [
            cell._replace(text=cell.text.replace(own_sheet, ""))
            if isinstance(cell, Formula)
            else cell
            for cell in row.cells
        ]
        yield Row(cells, row.style, row.kind)
