"""A sheet in the fixed layout: three rows of text and limits above a grid."""

import numpy as np
from xlsxwriter.utility import xl_range

from scbproj.document.fixed_sheet import HEADER_ROW, NOTE, SCALE, SETTINGS_COLUMNS, FixedSheet
from scbproj.formats.excel import styles, text_size
from scbproj.formats.excel.draft import Canvas
from scbproj.formats.excel.print_setup import set_up_printing

_NARROWEST, _TITLE_WIDTH = 76, 260
_CAUTION = {"bold": True, "font_color": styles.PALETTE[1], "valign": "vcenter"}
_LIMIT_NAME = styles.NOTE | {"align": "right", "valign": "bottom"}
_LABEL = {"bold": True, "align": "right", "bg_color": "#EEF2F6"}


def write_fixed(canvas: Canvas, sheet: FixedSheet) -> None:
    _set_widths(canvas, sheet)
    _write_top(canvas, sheet)
    _write_totals(canvas, sheet)
    for column, header in enumerate(sheet.header):
        canvas.put(HEADER_ROW, column, header, styles.HEADER | {"align": "right"})
    canvas.heighten(HEADER_ROW, text_size.LINE + 4)
    surface = styles.FIELD if canvas.is_input else styles.RULED
    look = surface | {"num_format": styles.NUMBER_FORMATS[sheet.style]}
    columns = [sheet.labels, *sheet.values.T]
    canvas.put_rows(HEADER_ROW + 1, columns, [_LABEL] + [look] * (len(columns) - 1))

    canvas.worksheet.hide_gridlines(2)
    canvas.worksheet.freeze_panes(HEADER_ROW + 1, 1, HEADER_ROW + 1, sheet.opens_at)
    canvas.worksheet.repeat_rows(HEADER_ROW)
    width = canvas.left(max(len(columns), SETTINGS_COLUMNS))
    set_up_printing(canvas, width)


def _set_widths(canvas: Canvas, sheet: FixedSheet) -> None:
    """One width for all the values, so that years can be added and cells pasted freely."""
    names = [text for (_, column), text in sheet.top.items() if column >= SCALE[1]]
    headers = text_size.values_width([*sheet.header[1:], *names], "general")
    width = max(_NARROWEST, headers, text_size.values_width(sheet.values, sheet.style))
    if sheet.total_style:
        totals = np.nansum(sheet.values, axis=0)
        width = max(width, text_size.values_width(totals, sheet.total_style) + 8)
    labels = text_size.values_width([sheet.header[0], *sheet.labels], "general")
    canvas.set_width(0, _TITLE_WIDTH if sheet.opens_at > 1 else max(_NARROWEST, labels + 6))
    for column in range(1, max(len(sheet.header), SETTINGS_COLUMNS)):
        canvas.set_width(column, width)


def _write_top(canvas: Canvas, sheet: FixedSheet) -> None:
    for (row, column), value in sheet.top.items():
        if column >= SCALE[1]:
            canvas.put(row, column, value, styles.FIELD if row == SCALE[0] else _LIMIT_NAME)
        elif (row, column) == NOTE and sheet.total_style:
            canvas.put(row, column, value, _LABEL)
        elif isinstance(value, str):
            taken = (c for r, c in sheet.top if r == row and c > column)
            columns = range(column, min(taken, default=SETTINGS_COLUMNS))
            if sheet.opens_at > 1:  # only column A is in sight when the sheet is opened
                columns = columns[:1]
            is_title = (row, column) == (0, 0)
            look = styles.TITLE if is_title else styles.NOTE
            canvas.put_text(row, columns, value, look, space=6 if is_title else 0)
        else:
            canvas.put(row, column, value, styles.NOTE)
    if sheet.caution:
        first = max(sheet.opens_at, SETTINGS_COLUMNS)
        canvas.put_text(0, range(first, first + 6), sheet.caution, _CAUTION)


def _write_totals(canvas: Canvas, sheet: FixedSheet) -> None:
    """Each column's sum times G2, as formulas that follow an edit."""
    if sheet.total_style is None:
        return
    look = _LABEL | {"num_format": styles.NUMBER_FORMATS[sheet.total_style]}
    for column, total in enumerate(np.nansum(sheet.values, axis=0), start=1):
        cells = xl_range(HEADER_ROW + 1, column, HEADER_ROW + len(sheet.labels), column)
        canvas.put_formula(NOTE[0], column, f'SUM({cells})*IF($G$2="",1,$G$2)', total, look)
