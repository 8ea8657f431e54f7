"""A sheet's content, said without any file format: text, tables and charts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isfinite
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from scbproj.catalogue import SWEDISH_MARKS, Language, say

MOST_ROWS = 1_048_576
"""What an Excel sheet holds."""

Value = str | int | float | None
"""What a cell holds. `None` and NaN are empty, and text is never read as a formula."""

Style = Literal[
    "text",
    "prose",  # text that is wrapped
    "whole",  # years and ages: no thousands mark
    "count",
    "signed",  # a count with its + or −
    "thousands",  # the cell holds the full amount, and shows 1,234 k
    "millions",  # and 1.2 M
    "decimal1",
    "decimal2",
    "decimal3",
    "risk",
    "percent",  # of a fraction: 0.12 shows as 12.0%
    "percent2",  # with two decimals
    "signed_percent",
    "general",
]

_FORMATS: dict[Style, str] = {
    "whole": ".0f",
    "count": "z,.0f",
    "signed": "+,.0f",
    "decimal1": ",.1f",
    "decimal2": ",.2f",
    "decimal3": ",.3f",
    "risk": ".6f",
    "percent": ".1%",
    "percent2": ".2%",
    "signed_percent": "+z.1%",
}


def shown(value: Value, style: Style, language: Language = "en") -> str:
    """What a cell of this style shows."""
    if isinstance(value, str):
        return value
    if value is None or not isfinite(value):
        return ""
    if style == "signed" and round(value) == 0:
        return "0"
    if style == "thousands":
        return f"{shown(value / 1e3, 'count', language)} k"
    if style == "millions":
        return f"{shown(value / 1e6, 'decimal1', language)} M"
    text = format(value, _FORMATS.get(style, ".0f" if abs(value) >= 1e6 else ".7g"))
    return text.translate(SWEDISH_MARKS).replace("%", " %") if language == "sv" else text


@dataclass(frozen=True, eq=False)
class Column:
    header: str | int
    values: Sequence[Value] | NDArray[Any]
    style: Style = "count"
    choices: tuple[str, ...] = ()
    """A drop-down, on a sheet that the analyst fills in."""
    help: str = ""
    """Shown when the header is selected."""
    above: str = ""
    """A heading over the header, shared with the neighbours that have the same."""
    row_choices: Sequence[tuple[str, ...]] = ()
    """A drop-down for each row, where the rows are different things."""
    links: bool = False
    """The values are names of the workbook's own sheets, and link to them."""

    @property
    def numbers(self) -> NDArray[np.float64]:
        """The values, with NaN for each that is not a finite number."""
        values = np.array([None if isinstance(v, str) else v for v in self.values], dtype=float)
        return np.where(np.isfinite(values), values, np.nan)


def year_column(years: Sequence[Value] | NDArray[Any], language: Language) -> Column:
    return Column(say("term.year", language), years, "whole")


@dataclass(frozen=True, eq=False)
class Table:
    columns: Sequence[Column]
    title: str = ""
    note: str = ""
    bold_rows: Sequence[int] = ()

    def __post_init__(self) -> None:
        if len({len(column.values) for column in self.columns}) != 1:
            raise ValueError("a table needs columns, all of one length")

    def __len__(self) -> int:
        return len(self.columns[0].values)


BANDS = ("band", "inner_band")
GREY = 6
"""Its place in the palette."""


@dataclass(frozen=True, eq=False)
class Series:
    """A column, named by its header. In a workbook it must stand in one of the tables.

    Bands are stacked: `gap` is an invisible floor, and each `band` or `inner_band` is a
    thickness on top of those before it. That makes a fan chart.
    """

    column: Column
    look: Literal["line", "dashed", "bar", "gap", "band", "inner_band"] = "line"
    colour: int | None = None
    """A place in the palette; by default the series' own place in the chart."""
    in_legend: bool = True


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    categories: Column
    series: Sequence[Series]
    unit: str = ""
    """The title of the value axis."""
    stacked: bool = False
    horizontal: bool = False
    from_zero: bool = True
    observed: int = 0
    """How many of the first categories are observed. After them lines are dashed and bars pale."""

    @property
    def table(self) -> Table:
        """The columns that are drawn."""
        return Table([self.categories, *(series.column for series in self.series)], self.title)

    def dashed(self) -> "Chart":
        """As a forecast: with dashed lines, unless it has observed years."""
        if self.observed or self.horizontal:
            return self
        series = [replace(s, look="dashed") if s.look == "line" else s for s in self.series]
        return replace(self, series=series)


@dataclass(frozen=True, eq=False)
class Page:
    """One sheet: a title, lines of explanation, tables one under another, and charts."""

    sheet: str
    """The sheet's key in the workbook layout, which has its names."""
    title: str
    notes: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    hidden: bool = False


@dataclass(frozen=True, eq=False)
class LongTable:
    """A sheet with one table from A1 and nothing else, ready to be filtered and pivoted."""

    sheet: str
    table: Table


@dataclass(frozen=True, eq=False, kw_only=True)
class Pivot:
    """A sheet with a PivotTable that sums one column of a long table, by some of the others."""

    sheet: str
    title: str
    notes: Sequence[str]
    source: LongTable
    rows: Sequence[Column]
    columns: Sequence[Column]
    filters: Sequence[Column]
    value: Column
    value_name: str
    sums_rows: bool
    """Whether a last row has the sum of all the rows."""


@dataclass(frozen=True)
class Contents:
    """A sheet that links to every sheet in the workbook."""

    notes: Sequence[str] = ()
    sheet: str = "contents"
