"""An `.xlsx` workbook with the values of one in another format."""

import io
import re
from contextlib import suppress
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import OverlappingRange

from scbproj.formats.book import Book
from scbproj.formats.grid import Cell, ErrorValue, Grid, Uncalculated
from scbproj.formats.package import Package
from scbproj.formats.xlsx import Xlsx

_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")
_OPTIONS = {"in_memory": True, "nan_inf_to_errors": True, "remove_timezone": True}
_LONGEST_NAME = 31


def values_only(book: Book | None) -> Xlsx:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, _OPTIONS | {"default_date_format": "yyyy-mm-dd"}) as copy:
        for name in book.names if book else ():
            sheet = copy.add_worksheet(_sheet_name(name, copy.worksheets()))
            sheet.set_column(0, 255, 11)
            grid = book.grid(name) if book else Grid(name, [])
            _merge(sheet, grid)
            for row, cells in enumerate(grid.rows):
                for column, cell in enumerate(cells):
                    _write(sheet, row, column, cell)
    return Xlsx(Package(content.getvalue()), "xl/workbook.xml")


def _sheet_name(name: str, sheets: list[Any]) -> str:
    """LibreOffice allows names that Excel does not."""
    name = re.sub(r"[][:*?/\\]|^'|'$", "_", name[:_LONGEST_NAME])
    is_taken = name.lower() in (sheet.name.lower() for sheet in sheets)
    return f"{name[: _LONGEST_NAME - 5]} {len(sheets)}" if is_taken else name


def _merge(sheet: Any, grid: Grid) -> None:
    """A merged cell's value holds for all its rows, and must do so in the copy too."""
    width = max(map(len, grid.rows), default=0)
    for down, across in grid.markup.merged:
        rows = range(down.start, min(down.stop, len(grid.rows)))
        columns = range(across.start, min(across.stop, width))
        if len(rows) * len(columns) > 1:
            with suppress(OverlappingRange):
                sheet.merge_range(rows[0], columns[0], rows[-1], columns[-1], "")


def _write(sheet: Any, row: int, column: int, cell: Cell) -> None:
    """What is wrong in the original stays wrong in the copy."""
    if isinstance(cell, str):
        sheet.write_string(row, column, cell)
    elif isinstance(cell, ErrorValue):
        text = cell.text if cell.text in _ERRORS else "#VALUE!"
        sheet.write_formula(row, column, f"={text}", None, text)
    elif isinstance(cell, Uncalculated):
        sheet.write_formula(row, column, "=NA()", None, "")
    elif cell is not None:
        sheet.write(row, column, cell)
