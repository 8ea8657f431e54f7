"""The cells of the grids of assumptions, as the formulas refer to them."""

from scbproj.catalogue import Language
from scbproj.document import fixed_sheet
from scbproj.features.formulas.references import TOTAL_ROW, References
from scbproj.formats.grid import column_letters
from scbproj.model.assumptions import Assumptions
from scbproj.model.rules import RISKS
from scbproj.workbook.fixed_layout import INPUT_SHEETS, InputSheet, slots
from scbproj.workbook.grid_writing import grid_content

_FIRST_GRID_ROW = fixed_sheet.HEADER_ROW + 1


class GridCells(References):
    def __init__(self, assumptions: Assumptions, language: Language) -> None:
        super().__init__(assumptions, language)
        arrays, left_out = assumptions.arrays(), assumptions.remarks.left_out
        self.axes = {
            slot: grid_content(slot, assumptions)[:2]
            for slot in slots(assumptions.origins)
            if slot.array in arrays and slot.key not in left_out
        }
        """The years and ages on each grid that the workbook has."""

    def slot(self, array: str, origin: int, sex: int | None = None) -> InputSheet | None:
        """The grid of this population, if the workbook has it."""
        slot = INPUT_SHEETS.get((array, sex, origin if self.assumptions.origins > 1 else None))
        return slot if slot in self.axes else None

    def slots(self, array: str) -> list[InputSheet]:
        return [slot for slot in self.axes if slot.array == array]

    def scale(self, slot: InputSheet) -> str:
        """The grid's G2, on the sheet of factors."""
        return self.on("factors", f"$B${TOTAL_ROW + 2 + [*self.axes].index(slot)}")

    def assumed(self, slot: InputSheet, age: int, *, base_year: bool = False) -> str | None:
        """A grid's cell times its G2. Above the last row a risk holds on, and nobody arrives."""
        ages = self.axes[slot][1]
        if age > ages[-1] and slot.array not in RISKS:
            return None
        row = _FIRST_GRID_ROW + min(age, ages[-1]) - ages[0]
        return f"{self.cell(slot, row, self._grid_column(slot, base_year))}*{self.scale(slot)}"

    def assumed_sum(self, array: str, *, base_year: bool = False, signs: bool = True) -> str:
        """The sum of a component's grids, each times its G2. Without `signs`, losses add too."""
        sums = []
        for slot in self.slots(array):
            last = _FIRST_GRID_ROW + len(self.axes[slot][1]) - 1
            column = self._grid_column(slot, base_year)
            ages = f"{self.cell(slot, _FIRST_GRID_ROW, column)}:{column}${last + 1}"
            total = f"SUM({ages})" if signs else f"SUMPRODUCT(ABS({ages}))"
            sums.append(f"{total}*{self.scale(slot)}")
        return "+".join(sums)

    def start(self, origin: int, sex: int, age: int) -> str:
        slot = self.slot("start", origin)
        assert slot
        cell = self.cell(slot, _FIRST_GRID_ROW + age, column_letters(1 + sex))
        return f"{cell}*{self.scale(slot)}"

    def has_base_year(self, array: str) -> bool:
        base = self.assumptions.first_year - 1
        return all(base in self.axes[slot][0] for slot in self.slots(array))

    def _grid_column(self, slot: InputSheet, base_year: bool) -> str:
        """The first projected year stands in for a base year that the grids lack."""
        year = self.assumptions.first_year - (base_year and self.has_base_year(slot.array))
        return column_letters(1 + self.axes[slot][0].index(year))
