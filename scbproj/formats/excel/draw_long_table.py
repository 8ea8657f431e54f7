"""Long tables, as Excel tables with nothing else on their sheets."""

from scbproj.document.page import LongTable
from scbproj.formats.excel import draw_tables, styles, text_size
from scbproj.formats.excel.draft import Canvas
from scbproj.formats.excel.fast_rows import add_table
from scbproj.formats.excel.print_setup import set_up_printing

_FILTER_BUTTON = 24


def write_long_table(canvas: Canvas, long: LongTable) -> None:
    columns = long.table.columns
    looks = [styles.cell_look(column.style, index) for index, column in enumerate(columns)]
    headers = []
    for index, column in enumerate(columns):
        header = text_size.header_width(column.header, styles.HEADER, most_lines=1) + _FILTER_BUTTON
        canvas.set_width(index, max(header, text_size.values_width(column.values, column.style)))
        side = styles.aligned(column.style, index)
        look = styles.HEADER | side | ({"indent": 2} if side["align"] == "right" else {})
        headers.append({"header": str(column.header), "header_format": canvas.book.format(look)})
    canvas.put_rows(1, [column.values for column in columns], looks, has_addresses=False)
    name = "".join(sign if sign.isalnum() else "_" for sign in canvas.name)
    options = {"name": name, "columns": headers, "style": "Table Style Light 1"}
    add_table(canvas.worksheet, len(long.table), options)

    canvas.worksheet.freeze_panes(1, 0)
    canvas.worksheet.repeat_rows(0)
    draw_tables.allow_digits_as_text(canvas)
    set_up_printing(canvas, canvas.left(len(columns)))
