"""A `Brief` laid out as one portrait page."""

from scbproj.catalogue import say
from scbproj.document.brief import Brief, Section
from scbproj.formats.excel import draw_tables, styles
from scbproj.formats.excel.draft import Box, Canvas
from scbproj.formats.excel.print_setup import fits_one_page, set_up_printing
from scbproj.formats.excel.text_size import LINE

_WIDTHS = (230, 110, 110, 130, 190, 140)
_COLUMNS = range(len(_WIDTHS))
_STATEMENT, _REASON = _COLUMNS[:3], _COLUMNS[3:]
_CHART_ROWS = 15
_TITLE = styles.TITLE | {"font_size": 20}
_LEAD = {
    "valign": "vcenter",
    "indent": 1,
    "font_size": 12,
    "font_color": styles.NAVY,
    "bg_color": styles.tint(styles.NAVY, 0.08),
}
_HEADING = styles.HEADING | {"valign": "bottom"}
_PROSE = {"font_color": styles.INK, "valign": "top"}
_POINT = _PROSE | styles.RULED | {"valign": "vcenter"}
_WHY = _POINT | {"font_color": styles.MUTED, "font_size": 10, "indent": 1}


def write_brief(canvas: Canvas, brief: Brief) -> None:
    drawn = max(len(chart.series) + 1 for chart in brief.charts)
    for column, width in enumerate([*_WIDTHS, *[_WIDTHS[-1]] * (drawn - len(_WIDTHS))]):
        canvas.set_width(column, width)
    canvas.put_text(0, _COLUMNS, brief.title, _TITLE, space=4)
    for row, note in enumerate(brief.notes, start=1):
        canvas.put_text(row, _COLUMNS, note, styles.NOTE, space=4)
    row = len(brief.notes) + 1
    _put_band(canvas, row, _COLUMNS, brief.lead, _LEAD, space=16)

    width = sum(_WIDTHS) // len(brief.charts)
    for index, chart in enumerate(brief.charts):
        top = canvas.top(row + 1) + LINE // 2
        canvas.place_chart(chart, Box(index * width + 2, top, width - 6, _CHART_ROWS * LINE - 12))
    row += 1 + _CHART_ROWS
    for section in brief.sections:
        row = _write_section(canvas, section, row)

    below = row + 3
    canvas.put_text(below, _COLUMNS, say("summary.chart_data", canvas.book.language), styles.NOTE)
    for chart in brief.charts:
        below = draw_tables.write_table(canvas, chart.table, below + 1)
    canvas.worksheet.hide_gridlines(2)
    set_up_printing(canvas, sum(_WIDTHS))
    if fits_one_page(canvas.top(row)):
        canvas.worksheet.fit_to_pages(1, 1)
    canvas.worksheet.center_horizontally()
    canvas.worksheet.print_area(0, 0, row - 1, _COLUMNS[-1])


def _write_section(canvas: Canvas, section: Section, row: int) -> int:
    """Gives the next row."""
    canvas.put_text(row, _COLUMNS, section.heading, _HEADING, space=10)
    for statement, reason in section.points:
        row += 1
        _put_band(canvas, row, _STATEMENT if reason else _COLUMNS, statement, _POINT, space=2)
        if reason:
            _put_band(canvas, row, _REASON, reason, _WHY, space=2)
    for paragraph in section.paragraphs:
        canvas.put_text(row := row + 1, _COLUMNS, paragraph, _PROSE, space=2)
    return draw_tables.write_table(canvas, section.table, row + 1) if section.table else row + 1


def _put_band(
    canvas: Canvas, row: int, columns: range, text: str, look: styles.Look, space: int
) -> None:
    """Text whose fill or rule reaches across all the columns, however short it is."""
    for column in columns:
        canvas.put(row, column, None, look)
    canvas.put_text(row, columns, text, look, space)
