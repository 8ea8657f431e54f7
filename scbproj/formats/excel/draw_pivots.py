"""PivotTables. Only their definitions are stored: Excel fills them in when the file is opened."""

from collections.abc import Sequence
from functools import partial
from html import escape

from scbproj.document.page import Pivot
from scbproj.formats.excel import styles
from scbproj.formats.excel.draft import Canvas
from scbproj.formats.excel.draw_pages import write_heading
from scbproj.formats.excel.print_setup import set_up_printing

_COLUMNS, _WIDTH = 24, 104
_CACHE_ITEMS = "<sharedItems/>"
_FIELD_ITEMS = '<items count="1"><item t="default"/></items>'
"""What XlsxWriter writes for each field of the cache, and for each field that is placed."""


def write_pivot(canvas: Canvas, pivot: Pivot) -> None:
    for column in range(_COLUMNS):
        canvas.set_width(column, _WIDTH if column else 130)
    row = write_heading(canvas, pivot.title, pivot.notes, range(7))
    table = pivot.source.table
    source = canvas.book.name_of(pivot.source.sheet)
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
    _keep_order(canvas, pivot)
    canvas.worksheet.hide_gridlines(2)
    set_up_printing(canvas, canvas.left(7))


def _keep_order(canvas: Canvas, pivot: Pivot) -> None:
    """List each text field's items as they first appear, or `5-9` would be sorted after `45-49`.

    Each pivot has a table and a cache of its own, and places every field but its value.
    """
    cache, placed = [], []
    for column in pivot.source.table.columns:
        labels = dict.fromkeys(column.values) if column.style == "text" else {}
        texts = "".join(f'<s v="{escape(str(label))}"/>' for label in labels)
        cache.append(
            f'<sharedItems count="{len(labels)}">{texts}</sharedItems>' if labels else _CACHE_ITEMS
        )
        if column is not pivot.value:
            items = "".join(f'<item x="{index}"/>' for index in range(len(labels)))
            placed.append(f'<items count="{len(labels) + 1}">{items}<item t="default"/></items>')
    book = canvas.book
    number = sum(len(sheet.pivot_tables) for sheet in book.workbook.worksheets())
    book.edits |= {
        f"xl/pivotCache/pivotCacheDefinition{number}.xml": partial(_each, _CACHE_ITEMS, cache),
        f"xl/pivotTables/pivotTable{number}.xml": partial(_each, _FIELD_ITEMS, placed),
    }


def _each(old: str, new: Sequence[str], xml: str) -> str:
    """`xml` with the occurrences of `old` replaced in turn."""
    return "".join(a + b for a, b in zip(xml.split(old), [*new, ""], strict=True))
