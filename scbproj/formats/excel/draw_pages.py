"""A `Page` laid out on a sheet: title, notes, tables one under another, and charts."""

from collections.abc import Sequence
from itertools import takewhile
from math import ceil

from scbproj.document.page import Chart, Page, Table
from scbproj.formats.excel import draw_tables, styles
from scbproj.formats.excel.draft import Box, Canvas
from scbproj.formats.excel.draw_charts import CHART_WIDTH, chart_height
from scbproj.formats.excel.print_setup import set_up_printing
from scbproj.formats.excel.text_size import LINE

_GAP = LINE
_NARROW = 700
"""Tables up to this width leave room for charts beside them."""
_SHORT = 14
"""Tables that take up to this many rows leave room for charts below them."""
_TEXT_WIDTHS = (620, 1000)
_MOST_FROZEN = 260
_SCREEN = 1200


def write_page(canvas: Canvas, page: Page) -> None:
    width = _set_widths(canvas, page.tables)
    beside = bool(page.charts and page.tables) and width <= _NARROW
    above = not beside and sum(len(table) + 3 for table in page.tables) > _SHORT
    across = 1 if beside else min(len(page.charts), 2)
    charts_width = across * (CHART_WIDTH + _GAP)
    full_width = width + charts_width if beside else max(width, charts_width)
    text_columns = _text_columns(canvas, full_width)

    row = write_heading(canvas, page.title, page.notes, text_columns)
    spans: list[range] = []
    if above and page.charts:
        spans += _place_charts(canvas, page.charts, row, 0, across)
        row = spans[-1].stop
    headers, charts_end = [], 0
    for table in page.tables:
        own = [chart for chart in page.charts if beside and _table_of(chart, page) is table]
        first = row = max(row, charts_end) if own else row
        room = range(max(canvas.column_at(width), 1)) if beside else text_columns
        headers.append(_write_caption(canvas, table, row, room))
        row = draw_tables.write_table(canvas, table, headers[-1]) + 1
        draw_tables.add_drop_downs(canvas, table, headers[-1], table is page.tables[-1])
        spans.append(range(first, min(headers[-1] + 3, row - 1)))
        if table is not page.tables[0]:
            spans.append(range(first, row - 1))
        if own:
            below_frozen = headers[-1] + (len(page.tables) == 1)
            spans += _place_charts(canvas, own, below_frozen, width + _GAP, across)
            charts_end = spans[-1].stop
    if not (beside or above):
        spans += _place_charts(canvas, page.charts, row, 0, across)

    _freeze(canvas, headers, width)
    if not canvas.is_input:
        canvas.worksheet.hide_gridlines(2)
        draw_tables.allow_digits_as_text(canvas)
    printed = max(full_width, canvas.left(text_columns.stop))
    columns = page.tables[0].columns if page.tables else ()
    labels = max(len(list(takewhile(lambda column: column.style == "text", columns))), 1)
    set_up_printing(canvas, printed, spans, labels=labels)


def _table_of(chart: Chart, page: Page) -> Table:
    """The table that a chart is drawn from, or else the first."""
    holding = (table for table in page.tables if chart.categories in table.columns)
    return next(holding, page.tables[0])


def write_heading(canvas: Canvas, title: str, notes: Sequence[str], columns: range) -> int:
    """The title in A1 and the notes under it. Gives the row after an empty one."""
    canvas.put_text(0, columns, title, styles.TITLE, space=6)
    for row, note in enumerate(notes, start=1):
        canvas.put_text(row, columns, note, styles.NOTE)
    return len(notes) + 2


def _set_widths(canvas: Canvas, tables: Sequence[Table]) -> int:
    """Gives the width of the widest table. Rows added to the last one get its formats."""
    widths = draw_tables.column_widths(tables, canvas.is_input)
    last = tables[-1].columns if tables and canvas.is_input else ()
    for index, width in enumerate(widths):
        look = draw_tables.body_look(canvas, last[index], index) if index < len(last) else None
        canvas.set_width(index, width, look)
    return sum(widths)


def _text_columns(canvas: Canvas, width: int) -> range:
    least, most = _TEXT_WIDTHS
    if width <= least:
        return range(canvas.column_at(least) + 1)
    return range(max(canvas.column_at(min(width, most)), 1))


def _write_caption(canvas: Canvas, table: Table, row: int, columns: range) -> int:
    """A table's title, note and shared headings. Gives the row for its header."""
    for text, look, space in ((table.title, styles.HEADING, 4), (table.note, styles.NOTE, 0)):
        if text:
            canvas.put_text(row, columns, text, look, space)
            row += 1
    if any(column.above for column in table.columns):
        draw_tables.write_headings_above(canvas, table.columns, row)
        row += 1
    return row


def _place_charts(
    canvas: Canvas, charts: Sequence[Chart], row: int, left: int, across: int
) -> list[range]:
    """Charts in bands of `across`, from this row down. Gives the rows of each band."""
    spans = []
    for first in range(0, len(charts), max(across, 1)):
        band = charts[first : first + across]
        top, height = canvas.top(row) + 4, max(map(chart_height, band))
        for index, chart in enumerate(band):
            frame = Box(left + index * (CHART_WIDTH + _GAP) + 2, top, CHART_WIDTH, height)
            canvas.place_chart(chart, frame)
        spans.append(range(row, row := canvas.row_at(top + height + ceil(_GAP / 2)) + 1))
    return spans


def _freeze(canvas: Canvas, headers: Sequence[int], width: int) -> None:
    """Keep a lone table's header in sight if that leaves room, and a wide table's first column."""
    rows = 0
    if len(headers) == 1:
        canvas.worksheet.repeat_rows(headers[0])
        rows = headers[0] + 1 if canvas.top(headers[0] + 1) <= _MOST_FROZEN else 0
    columns = 1 if width > _SCREEN else 0
    if rows or columns:
        canvas.worksheet.freeze_panes(rows, columns)
