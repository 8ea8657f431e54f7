"""References to cells in a workbook of formulas, as text such as `'3.2 Döda'!D$37`.

A row's formula is written for the first projected year, and then filled to the right. On every
sheet of formulas that year is column D, and the base year is column C.
"""

from scbproj.catalogue import Language
from scbproj.document.formula_sheet import HEADER_ROW
from scbproj.document.sheet import Sheet
from scbproj.features.formulas.formula_layout import BY_NAME
from scbproj.model.assumptions import Assumptions

LAST_YEAR, THIS_YEAR, NEXT_YEAR = "C", "D", "E"
BASE_YEAR = LAST_YEAR
"""The same column, in a formula that is not filled to the right."""
TOTAL_ROW = HEADER_ROW + 1


class References:
    """Rows are counted from 0.

    A reference's row is fixed with `$`. LibreOffice would otherwise calculate whole columns at
    once, and take the births between age 0 and the mothers' ages for a circular reference.
    """

    def __init__(self, assumptions: Assumptions, language: Language) -> None:
        self.assumptions, self.language = assumptions, language

    def on(self, sheet: str | Sheet, cells: str) -> str:
        name = (BY_NAME[sheet] if isinstance(sheet, str) else sheet).name
        return f"'{name[self.language]}'!{cells}"

    def cell(self, sheet: str | Sheet, row: int, column: str = THIS_YEAR) -> str:
        return self.on(sheet, f"{column}${row + 1}")

    def sum(self, sheet: str | Sheet, first: int, last: int, column: str = THIS_YEAR) -> str:
        return f"SUM({self.cell(sheet, first, column)}:{column}${last + 1})"
