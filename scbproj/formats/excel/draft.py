"""A workbook that is being written, and its sheets. Sizes are in pixels."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from io import BytesIO
from math import isfinite
from pathlib import Path
from typing import IO, Any, NamedTuple

from numpy.typing import NDArray
from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname

from scbproj.catalogue import Language
from scbproj.document.page import MOST_ROWS, Chart, Column, Value
from scbproj.document.sheet import Sheet
from scbproj.formats.excel import styles, text_size
from scbproj.formats.excel.chart_defaults import with_defaults
from scbproj.formats.excel.fast_rows import FastRows, RowRun, SparseWorksheet
from scbproj.formats.excel.styles import Look
from scbproj.problems import InputError, Place, error
from scbproj.version import __version__

_COLUMN_WIDTH, _TALLEST_ROW, _MOST_COLUMNS = 64, 545, 16_384
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """`text` with a space for each character that XML cannot hold."""
    return _UNWRITABLE.sub(" ", text.replace("\r\n", "\n"))


class Location(NamedTuple):
    """A column's header cell. Its values stand below it."""

    sheet: str
    row: int
    column: int


@dataclass(frozen=True, eq=False)
class Box:
    """Where a chart is to be drawn, from the sheet's top left corner."""

    left: int
    top: int
    width: int
    height: int


class Draft:
    def __init__(self, declared: Mapping[str, Sheet], language: Language) -> None:
        self.declared = declared
        self.language: Language = language
        self._package = BytesIO()
        self.workbook = Workbook(self._package, {"in_memory": True})
        self.workbook.set_properties({"comments": f"scbproj {__version__}"})
        self.workbook.set_size(1800, 1000)
        self.workbook.set_tab_ratio(85)
        self.fast_rows = FastRows(self.workbook, clean)
        self.locations: dict[Column, Location] = {}
        self.charts: list[tuple[Canvas, Chart, Box]] = []
        """Drawn last, when every column has its location."""
        self.lists: list[tuple[str, ...]] = []
        """Drop-downs that are too long to stand in their cells' own rule."""
        self.edits: dict[str, Callable[[str], str]] = {}
        """Changes to XlsxWriter's XML, by the name of the part."""
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}

    def add_sheet(self, key: str) -> "Canvas":
        return Canvas(self, key)

    def name_of(self, key: str) -> str:
        return self.declared[key].name[self.language]

    def format(self, look: Look) -> Any:
        key = frozenset(look.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(dict(look))
        return self._formats[key]

    def save(self, path: Path | IO[bytes]) -> None:
        if self.lists:
            canvas = self.add_sheet("lists")
            canvas.worksheet.hide()
            for column, choices in enumerate(self.lists):
                for row, choice in enumerate(choices):
                    canvas.put(row, column, choice, {})
        self.workbook.close()
        for number in range(1, len(self.workbook.charts) + 1):
            self.edits[f"xl/charts/chart{number}.xml"] = with_defaults
        self.fast_rows.save(self._package, path, self.edits)


class Canvas:
    """One sheet, which remembers its columns' widths and its rows' heights."""

    def __init__(self, book: Draft, key: str) -> None:
        declared = book.declared[key]
        self.book = book
        self.name = declared.name[book.language]
        is_read = declared.role in ("input", "option", "history", "settings")
        self.is_input = is_read and not declared.locked
        self.worksheet = book.workbook.add_worksheet(self.name, SparseWorksheet)
        self.worksheet.set_tab_color(styles.TABS[declared.role])
        if declared.locked:
            self.worksheet.protect()
        self.widths: dict[int, int] = {}
        self.heights: dict[int, int] = {}

    def put(self, row: int, column: int, value: Value, look: Look) -> None:
        """Write a cell. Text is always text, and what is not a finite number is left empty."""
        cell_format = self.book.format(look)
        if isinstance(value, str) and value:
            self.worksheet.write_string(row, column, clean(value), cell_format)
        elif isinstance(value, str) or value is None or not isfinite(value):
            self.worksheet.write_blank(row, column, None, cell_format)
        else:
            self.worksheet.write_number(row, column, float(value), cell_format)

    def put_formula(
        self, row: int, column: int, formula: str, value: str | float, look: Look
    ) -> None:
        """One of our own formulas, with the value that it gives."""
        stored = value if isinstance(value, str) else float(value)
        self.worksheet.write_formula(row, column, f"={formula}", self.book.format(look), stored)

    def put_link(self, row: int, column: int, sheet_name: str, look: Look) -> None:
        """The name of one of this workbook's sheets, as a link to it."""
        link = self.book.format({**look, "font_color": styles.PALETTE[0], "underline": 1})
        target = f"internal:{quote_sheetname(sheet_name)}!A1"
        self.worksheet.write_url(row, column, target, link, sheet_name)

    def put_rows(
        self,
        top: int,
        columns: Sequence[Sequence[Value] | NDArray[Any]],
        looks: Sequence[Look],
        *,
        has_addresses: bool = True,
    ) -> None:
        """Write whole rows from column A. Nothing else may be written in them.

        Only a single row with wrapped text may be given a height.
        """
        count = len(columns[0])
        if top + count > MOST_ROWS or len(columns) > _MOST_COLUMNS:
            size = {"rows": top + count, "columns": len(columns)}
            raise InputError([error("report.too_large", Place(self.name), **size)])
        if count == 1 and any(look.get("text_wrap") for look in looks):  # it may get a height
            for column, (values, look) in enumerate(zip(columns, looks, strict=True)):
                self.put(top, column, values[0], look)
        elif count:
            formats = [self.book.format(look) for look in looks]
            self.book.fast_rows.add(
                self.worksheet, RowRun(range(top, top + count), columns, formats, has_addresses)
            )

    def put_text(self, row: int, columns: range, text: str, look: Look, space: int = 0) -> None:
        """Write text across these columns, wrapped if it must be, with `space` added to its row."""
        room = self.left(columns.stop) - self.left(columns.start)
        if text_size.lines(text, room, look) > 1:
            look = {**look, "text_wrap": True}
            if len(columns) > 1:
                self.worksheet.merge_range(
                    row, columns[0], row, columns[-1], "", self.book.format(look)
                )
        self.put(row, columns.start, text, look)
        self.heighten(row, text_size.height(text, room, look) + space)

    def set_width(self, column: int, width: int, look: Look | None = None) -> None:
        """`look` is for the column's cells that are not written."""
        self.widths[column] = width
        self.worksheet.set_column_pixels(column, column, width, look and self.book.format(look))

    def heighten(self, row: int, height: int) -> None:
        """Make a row at least this high."""
        if height > self.heights.get(row, text_size.LINE):
            self.heights[row] = min(height, _TALLEST_ROW)
            self.worksheet.set_row_pixels(row, self.heights[row])

    def left(self, column: int) -> int:
        return sum(self.widths.get(before, _COLUMN_WIDTH) for before in range(column))

    def top(self, row: int) -> int:
        extra = sum(height - text_size.LINE for at, height in self.heights.items() if at < row)
        return row * text_size.LINE + extra

    def column_at(self, left: int) -> int:
        """The column that holds this distance from the left edge."""
        column = 0
        while (left := left - self.widths.get(column, _COLUMN_WIDTH)) >= 0:
            column += 1
        return column

    def row_at(self, top: int) -> int:
        """The row that holds this distance from the top edge."""
        row = 0
        while (top := top - self.heights.get(row, text_size.LINE)) >= 0:
            row += 1
        return row

    def place_chart(self, chart: Chart, frame: Box) -> None:
        self.book.charts.append((self, chart, frame))

    def insert(self, drawing: Any, frame: Box, description: str) -> None:
        """Put one of XlsxWriter's charts on the sheet."""
        row, column = self.row_at(frame.top), self.column_at(frame.left)
        drawing.set_size({"width": frame.width, "height": frame.height})
        options = {
            "x_offset": frame.left - self.left(column),
            "y_offset": frame.top - self.top(row),
            "object_position": 2,  # moves with the cells, and keeps its size
            "description": clean(description),
        }
        self.worksheet.insert_chart(row, column, drawing, options)
