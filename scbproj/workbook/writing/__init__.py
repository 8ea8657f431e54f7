"""Sheets into an Excel file. Nothing outside this package touches XlsxWriter."""

from collections.abc import Iterable
from pathlib import Path

from scbproj.catalogue import Language
from scbproj.tables.brief import Brief
from scbproj.tables.page import Contents, LongTable, Page, Pivot
from scbproj.tables.pyramid import Pyramid, PyramidData
from scbproj.workbook.fixed import FixedSheet
from scbproj.workbook.writing.book import Draft
from scbproj.workbook.writing.brief import write_brief
from scbproj.workbook.writing.charts import draw_charts
from scbproj.workbook.writing.contents import write_contents
from scbproj.workbook.writing.grids import write_fixed
from scbproj.workbook.writing.long import write_long_table
from scbproj.workbook.writing.pages import write_page
from scbproj.workbook.writing.pivots import write_pivot
from scbproj.workbook.writing.pyramid import write_pyramid
from scbproj.workbook.writing.pyramid_data import write_pyramid_data

Content = Page | Brief | FixedSheet | LongTable | Pivot | Contents | Pyramid | PyramidData
"""What a sheet can hold."""


def write_pages(path: Path, pages: Iterable[Content], language: Language) -> None:
    """Write a workbook with these sheets, in this order. It opens on the first."""
    book, sheets = Draft(language), list(pages)
    for page in sheets:
        canvas = book.add_sheet(page.sheet)
        match page:
            case Page():
                write_page(canvas, page)
            case Brief():
                write_brief(canvas, page)
            case FixedSheet():
                write_fixed(canvas, page)
            case LongTable():
                write_long_table(canvas, page)
            case Pivot():
                write_pivot(canvas, page)
            case Contents():
                shown = [s.sheet for s in sheets if not (isinstance(s, Page) and s.hidden)]
                write_contents(canvas, page.notes, shown)
            case Pyramid():
                write_pyramid(canvas, page)
            case PyramidData():
                write_pyramid_data(canvas, page.pyramid)
    draw_charts(book)
    book.save(path)
