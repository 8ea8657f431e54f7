"""The sheet that links to all the others that are shown, and names the hidden ones."""

from collections.abc import Collection, Sequence

from scbproj.catalogue import say
from scbproj.document.sheet import SECTIONS
from scbproj.formats.excel import styles
from scbproj.formats.excel.draft import Canvas
from scbproj.formats.excel.draw_pages import write_heading
from scbproj.formats.excel.print_setup import set_up_printing
from scbproj.formats.excel.text_size import LINE

_WIDTH = 236


def write_contents(
    canvas: Canvas, notes: Sequence[str], keys: Sequence[str], hidden: Collection[str]
) -> None:
    language = canvas.book.language
    sheets = [canvas.book.declared[key] for key in keys if key not in hidden]
    sections = [section for section in SECTIONS if any(s.section == section for s in sheets)]
    for column in range(len(sections)):
        canvas.set_width(column, _WIDTH)
    top = write_heading(canvas, canvas.name, notes, range(len(sections)))
    for column, section in enumerate(sections):
        names = [sheet.name[language] for sheet in sheets if sheet.section == section]
        canvas.put(top, column, say(f"report.contents_{section}", language), styles.HEADER)
        canvas.heighten(top, LINE + 4)
        for row, name in enumerate((n for n in names if n != canvas.name), start=top + 1):
            canvas.put_link(row, column, name, styles.RULED)
    if names := [canvas.book.name_of(key) for key in keys if key in hidden]:
        row = top + 2 + max(sum(s.section == section for s in sheets) for section in sections)
        across = range(len(sections))
        canvas.put_text(row, across, say("guide.hidden", language), styles.HEADING, 4)
        canvas.put_text(row + 1, across, say("guide.hidden_note", language), styles.NOTE)
        canvas.put_text(row + 2, across, ", ".join(names), {"valign": "top"})
    canvas.worksheet.hide_gridlines(2)
    set_up_printing(canvas, _WIDTH * len(sections))
