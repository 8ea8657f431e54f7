"""A sheet's names and role. Pages refer to it by its key."""

from dataclasses import dataclass
from typing import Literal

from scbproj.catalogue import Text
from scbproj.document.brief import Brief
from scbproj.document.fixed_sheet import FixedSheet
from scbproj.document.formula_sheet import FormulaSheet
from scbproj.document.level_sheet import LevelSheet
from scbproj.document.page import Contents, LongTable, Page, Pivot
from scbproj.document.pyramid import Pyramid, PyramidData

Content = (
    Page
    | Brief
    | FixedSheet
    | FormulaSheet
    | LevelSheet
    | LongTable
    | Pivot
    | Contents
    | Pyramid
    | PyramidData
)
"""What a sheet can hold."""

Role = Literal[
    "result",
    "settings",
    "input",  # the fixed layout's grids
    "option",  # optional sheets of an assumptions workbook
    "history",
    "info",  # explanations and records, which are never read
]
SECTIONS = ("results", "detail", "options", "grids")


@dataclass(frozen=True, eq=False)
class Sheet:
    key: str
    name: Text
    role: Role
    aliases: tuple[str, ...] = ()
    """Other names that are read as this sheet's."""
    locked: bool = False
    """A record that is read back, but not to be edited. It is drawn as a result, and protected."""

    @property
    def section(self) -> str:
        """Which of `SECTIONS` lists it among the contents."""
        if self.key.startswith(("table.", "pivot.", "life.", "pyramid_", "chart_data")):
            return "detail"
        return {"option": "options", "input": "grids"}.get(self.role, "results")
