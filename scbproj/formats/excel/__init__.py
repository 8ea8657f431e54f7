"""Sheets into an Excel file. Nothing outside this package touches XlsxWriter."""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import IO

from scbproj.catalogue import Language
from scbproj.document.brief import Brief
from scbproj.document.fixed_sheet import FixedSheet
from scbproj.document.formula_sheet import FormulaSheet
from scbproj.document.level_sheet import LevelSheet
from scbproj.document.page import Contents, LongTable, Page, Pivot
from scbproj.document.pyramid import Pyramid, PyramidData
from scbproj.document.sheet import Content, Sheet
from scbproj.formats.excel.draft import Draft
from scbproj.formats.excel.draw_brief import write_brief
from scbproj.formats.excel.draw_charts import draw_charts
from scbproj.formats.excel.draw_contents import write_contents
from scbproj.formats.excel.draw_formulas import write_formulas
from scbproj.formats.excel.draw_grids import write_fixed
from scbproj.formats.excel.draw_levels import write_levels
from scbproj.formats.excel.draw_long_table import write_long_table
from scbproj.formats.excel.draw_pages import write_page
from scbproj.formats.excel.draw_pivots import write_pivot
from scbproj.formats.excel.draw_pyramid import write_pyramid
from scbproj.formats.excel.draw_pyramid_data import write_pyramid_data

__all__ = ["Content", "draw_workbook"]


def draw_workbook(
    path: Path | IO[bytes],
    pages: Iterable[Content],
    declared: Mapping[str, Sheet],
    language: Language,
    hidden: Collection[str] = (),
) -> None:
    """Write these sheets, in this order. `declared` has the names and role for each key."""
    book, sheets = Draft(declared, language), list(pages)
    for page in sheets:
        canvas = book.add_sheet(page.sheet)
        if page.sheet in hidden:
            canvas.worksheet.hide()
        match page:
            case Page():
                write_page(canvas, page)
            case Brief():
                write_brief(canvas, page)
            case FixedSheet():
                write_fixed(canvas, page)
            case FormulaSheet():
                write_formulas(canvas, page)
            case LevelSheet():
                write_levels(canvas, page)
            case LongTable():
                write_long_table(canvas, page)
            case Pivot():
                write_pivot(canvas, page)
            case Contents():
                write_contents(canvas, page.notes, [each.sheet for each in sheets], hidden)
            case Pyramid():
                write_pyramid(canvas, page)
            case PyramidData():
                write_pyramid_data(canvas, page.pyramid)
    draw_charts(book)
    book.save(path)
