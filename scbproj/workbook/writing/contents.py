"""The sheet that links to all the others, since a results workbook has some forty."""

from collections.abc import Sequence

from xlsxwriter.utility import quote_sheetname

from scbproj.catalogue import say
from scbproj.workbook import layout
from scbproj.workbook.writing import styles
from scbproj.workbook.writing.book import Canvas
from scbproj.workbook.writing.measure import LINE
from scbproj.workbook.writing.pages import write_heading
from scbproj.workbook.writing.printing import set_up_printing

_SECTIONS = ("results", "detail", "options", "grids")
_DETAIL = ("table.", "pivot.", "life.", "pyramid_")
_WIDTH = 236
_LINK = styles.RULED | {"font_color": styles.PALETTE[0], "underline": 1}


def write_contents(canvas: Canvas, notes: Sequence[str], keys: Sequence[str]) -> None:
    language = canvas.book.language
    sections = [section for section in _SECTIONS if section in map(_section, keys)]
    for column in range(len(sections)):
        canvas.set_width(column, _WIDTH)
    notes = [*notes, say("report.contents_note", language)]
    top = write_heading(canvas, canvas.name, notes, range(len(sections)))
    for column, section in enumerate(sections):
        names = [layout.sheet(key).name[language] for key in keys if _section(key) == section]
        canvas.put(top, column, say(f"report.contents_{section}", language), styles.HEADER)
        canvas.heighten(top, LINE + 4)
        for row, name in enumerate((n for n in names if n != canvas.name), start=top + 1):
            link = f"internal:{quote_sheetname(name)}!A1"
            canvas.worksheet.write_url(row, column, link, canvas.book.format(_LINK), name)
    canvas.worksheet.hide_gridlines(2)
    set_up_printing(canvas, _WIDTH * len(sections))


def _section(key: str) -> str:
    if key.startswith(_DETAIL):
        return "detail"
    return {"option": "options", "input": "grids"}.get(layout.sheet(key).role, "results")
