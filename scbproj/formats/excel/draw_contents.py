"""The sheet that links to all the others, since a results workbook has some sixty."""

from collections.abc import Sequence

from xlsxwriter.utility import quote_sheetname

from scbproj.catalogue import say
from scbproj.document.sheet import SECTIONS
from scbproj.formats.excel import styles
from scbproj.formats.excel.draft import Canvas
from scbproj.formats.excel.draw_pages import write_heading
from scbproj.formats.excel.print_setup import set_up_printing
from scbproj.formats.excel.text_size import LINE

_WIDTH = 236
_LINK = styles.RULED | {"font_color": styles.PALETTE[0], "underline": 1}


def write_contents(canvas: Canvas, notes: Sequence[str], keys: Sequence[str]) -> None:
    language = canvas.book.language
    sheets = [canvas.book.declared[key] for key in keys]
    sections = [section for section in SECTIONS if any(s.section == section for s in sheets)]
    for column in range(len(sections)):
        canvas.set_width(column, _WIDTH)
    top = write_heading(canvas, canvas.name, notes, range(len(sections)))
    for column, section in enumerate(sections):
        names = [sheet.name[language] for sheet in sheets if sheet.section == section]
        canvas.put(top, column, say(f"report.contents_{section}", language), styles.HEADER)
        canvas.heighten(top, LINE + 4)
        for row, name in enumerate((n for n in names if n != canvas.name), start=top + 1):
            link = f"internal:{quote_sheetname(name)}!A1"
            canvas.worksheet.write_url(row, column, link, canvas.book.format(_LINK), name)
    canvas.worksheet.hide_gridlines(2)
    set_up_printing(canvas, _WIDTH * len(sections))
