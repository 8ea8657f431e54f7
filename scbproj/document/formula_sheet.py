"""A sheet that calculates: rows of formulas, each with the values that it gives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from scbproj.document.page import Style, Value
from scbproj.model.axes import Array

HEADER_ROW = 3
"""The title and two notes stand above it. Rows and columns are counted from 0."""


class Formula(NamedTuple):
    """One of our own formulas, filled to the right over as many cells as it has values."""

    text: str
    """As in the first cell, without `=`."""
    values: Array
    """NaN is the empty text that the formula then gives."""


def once(text: str, value: float) -> Formula:
    """A formula for a single cell."""
    return Formula(text, np.array([value], dtype=float))


class Field(NamedTuple):
    """A cell for the analyst to type in. With `limits`, it takes only a number within them."""

    value: Value = None
    style: Style = "general"
    limits: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Row:
    """Cells from column A. A row has formulas or fields, but not both."""

    cells: Sequence[Value | Formula | Field] = ()
    style: Style = "count"
    kind: Literal["plain", "total", "levels", "working", "header", "heading", "alert"] = "plain"
    """`levels` are typed by year. A `working` is a step on the way to a result. An `alert` is empty
    while all is well.
    """

    def placed(self) -> Iterator[tuple[int, Value | Formula | Field]]:
        """Each of `cells`, with its first column."""
        column = 0
        for cell in self.cells:
            yield column, cell
            column += len(cell.values) if isinstance(cell, Formula) else 1


class LineChart(NamedTuple):
    """Some rows of the sheet, drawn against the years in its header."""

    title: str
    unit: str
    rows: Sequence[int]


class PyramidChart(NamedTuple):
    """The rows that have an age, the men as a negative number, and the women."""

    title: str
    rows: range


@dataclass(frozen=True, eq=False)
class FormulaSheet:
    sheet: str
    """The sheet's key in the workbook layout."""
    title: str
    notes: tuple[str, str]
    rows: Sequence[Row]
    """From `HEADER_ROW` down."""
    lines: Sequence[LineChart] = ()
    pyramid: PyramidChart | None = None

    def row(self, number: int) -> Row:
        return self.rows[number - HEADER_ROW]
