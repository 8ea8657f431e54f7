"""Where each figure stands on the sheets of formulas.

A population and an age have the same row on the sheet of each equation.
"""

from itertools import product

from scbproj.catalogue import Language, say
from scbproj.features.formulas.grid_cells import GridCells
from scbproj.features.formulas.references import LAST_YEAR, TOTAL_ROW, References
from scbproj.formats.grid import column_letters
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import SEXES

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


class Cells(References):
    def __init__(self, assumptions: Assumptions, language: Language) -> None:
        super().__init__(assumptions, language)
        self.grids = grids = GridCells(assumptions, language)
        self.origins = range(assumptions.origins)
        self.populations = list(product(self.origins, range(len(SEXES))))
        """Each origin and sex."""
        self.last_column = column_letters(2 + len(assumptions.years))
        has_gross = grids.slots("immigrants") or grids.slots("emigration_risk")
        inexact = ["net_migrants"] if has_gross or assumptions.origins > 1 else []
        self.levels = [array for array in LEVELS if grids.slots(array) and array not in inexact]
        """The grids whose level can be typed on the first sheet."""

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
        before = len(self.grids.axes) + self.levels.index(array) * (len(WORKINGS) + 2)
        return TOTAL_ROW + 3 + before + WORKINGS.index(working)

    def multiplier(self, array: str) -> str:
        """What takes a component's grids to its typed level."""
        return self.cell("factors", self.working_row(array, "multiplier"))

    def cohort(self, origin: int, sex: int, age: int) -> str:
        """N: last year's population, one year younger. At age 0 it is the newborns."""
        if age == 0:
            return self.cell("newborns", TOTAL_ROW + 1 + self.populations.index((origin, sex)))
        return self.cell("population", self.row(origin, sex, age - 1), LAST_YEAR)

    def say(self, key: str, **values: object) -> str:
        return say(key, self.language, **values)
