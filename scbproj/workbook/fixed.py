"""A sheet in the fixed layout, said without any file format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scbproj.model.axes import Array
from scbproj.tables.page import Style, Value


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
