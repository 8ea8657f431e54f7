"""A sheet in the fixed layout, said without any file format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scbproj.document.page import Style, Value
from scbproj.model.axes import Array

# Where things stand on such a sheet, as zero-based (row, column).
TITLE, UNIT, NOTE = (0, 0), (1, 0), (2, 0)
LAST_UNIT_CELL = (1, 5)
SCALE = (1, 6)
FIRST_YEAR, LAST_YEAR, FIRST_AGE, LAST_AGE = (1, 8), (1, 9), (1, 10), (1, 11)
HEADER_ROW, LABEL_COLUMN = 3, 0
SETTINGS_COLUMNS = 12
"""Columns A–L, which hold the text and the limits."""


@dataclass(frozen=True, eq=False)
class FixedSheet:
    """Three rows of text and limits, a header in row 4, labels in column A and values from B5."""

    sheet: str
    """The sheet's key in the workbook layout."""
    top: Mapping[tuple[int, int], Value]
    """Rows 1–3, by zero-based (row, column). A1 is the title, and G1:L1 name G2:L2."""
    header: Sequence[Value]
    """From A4."""
    labels: Sequence[Value]
    values: Array
    """`(label, header after the first)`. NaN is an empty cell."""
    style: Style
    opens_at: int = 1
    """The column that is first in sight after the labels."""
    total_style: Style | None = None
    """If given, row 3 holds each column's total, after the label in A3."""
    caution: str = ""
    """Stands in row 1, to the right of the limits, where no reader looks."""
