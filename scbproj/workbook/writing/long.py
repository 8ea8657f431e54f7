"""Long tables, as Excel tables with nothing else on their sheets, and pivots over them."""

from scbproj.tables.page import LongTable, Pivot
from scbproj.workbook import layout
from scbproj.workbook.writing import measure, styles, tables
from scbproj.workbook.writing.book import Canvas
from scbproj.workbook.writing.pages import write_heading
from scbproj.workbook.writing.printing import set_up_printing
from scbproj.workbook.writing.rows import add_table

_FILTER_BUTTON = 24
_PIVOT_COLUMNS, _PIVOT_WIDTH = 24, 92


def write_long_table(canvas: Canvas, long: LongTable) -> None:
    columns = long.table.columns
    looks = [styles.cell_look(column.style, index) for index, column in enumerate(columns)]
    headers = []
    for index, column in enumerate(columns):
        header = measure.header_width(column.header, styles.HEADER, most_lines=1) + _FILTER_BUTTON
        canvas.set_width(index, max(header, measure.values_width(column.values, column.style)))
        side = styles.aligned(column.style, index)
        look = styles.HEADER | side | ({"indent": 2} if side["align"] == "right" else {})
        headers.append({"header": str(column.header), "header_format": canvas.book.format(look)})
    canvas.put_rows(1, [column.values for column in columns], looks)
    name = "".join(sign if sign.isalnum() else "_" for sign in canvas.name)
    options = {"name": name, "columns": headers, "style": "Table Style Light 1"}
    add_table(canvas.worksheet, len(long.table), options)

    canvas.worksheet.freeze_panes(1, 0)
    canvas.worksheet.repeat_rows(0)
    tables.allow_digits_as_text(canvas)
    set_up_printing(canvas, canvas.left(len(columns)))


def write_pivot(canvas: Canvas, pivot: Pivot) -> None:
    """Only the pivot's definition is stored. Excel fills it in when the file is opened."""
    for column in range(_PIVOT_COLUMNS):
        canvas.set_width(column, _PIVOT_WIDTH if column else 130)
    row = write_heading(canvas, pivot.title, pivot.notes, range(10))
    table = pivot.source.table
    source = layout.sheet(pivot.source.sheet).name[canvas.book.language]
    value = {
        "field": pivot.value.header,
        "function": "sum",
        "name": pivot.value_name,
        "num_format": styles.NUMBER_FORMATS[pivot.value.style],
    }
    options = {
        "source": (source, 0, 0, len(table), len(table.columns) - 1),
        "rows": [column.header for column in pivot.rows],
        "columns": [column.header for column in pivot.columns],
        "filters": [column.header for column in pivot.filters],
        "values": [value],
        "layout": "tabular",  # the compact layout hides the fields' names
        "row_grand_totals": True,
        "column_grand_totals": pivot.sums_rows,
    }
    canvas.worksheet.add_pivot_table(row, 0, options)
    canvas.worksheet.hide_gridlines(2)
    set_up_printing(canvas, canvas.left(12))
