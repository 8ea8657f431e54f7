"""A `FormulaSheet`: its rows, and charts whose axes follow the cells."""

import re
from typing import Any

import numpy as np

from scbproj.catalogue import say
from scbproj.document.formula_sheet import (
    HEADER_ROW,
    Field,
    Formula,
    FormulaSheet,
    LineChart,
    PyramidChart,
    Row,
)
from scbproj.document.page import Value
from scbproj.formats.excel import chart_axes, styles, text_size
from scbproj.formats.excel.draft import Box, Canvas
from scbproj.formats.excel.draw_charts import cached
from scbproj.formats.excel.draw_levels import colour_held_years
from scbproj.formats.excel.print_setup import set_up_printing
from scbproj.formats.grid import COLUMNS, column_number
from scbproj.model.axes import Array

_LABELS = 2
"""The columns before the years."""
_WIDEST_LABEL, _NUMBER_WIDTH, _TEXT_WIDTH = 300, 84, 980
_CHART_WIDTH, _CHART_HEIGHT, _PYRAMID_HEIGHT = 480, 300, 520
_LOOKS: dict[str, dict[str, Any]] = {
    "plain": styles.RULED,
    "total": styles.RULED | {"bold": True, "bg_color": "#EEF2F6"},
    "levels": styles.RULED | {"bold": True},
    "working": styles.RULED | {"font_color": styles.MUTED},
    "header": styles.HEADER | {"text_wrap": False},
    "heading": styles.HEADING,
    "alert": {"bold": True, "font_color": "#C00000"},
}
_QUOTED_OR_RELATIVE_COLUMN = re.compile(r"""'[^']*'|"[^"]*"|(?<![$A-Z])([A-Z]{1,3})(?=\$?[0-9])""")


def write_formulas(canvas: Canvas, sheet: FormulaSheet) -> None:
    width = _set_widths(canvas, sheet)
    text_columns = range(canvas.column_at(_TEXT_WIDTH))
    canvas.put_text(0, text_columns, sheet.title, styles.TITLE, space=6)
    for number, note in enumerate(sheet.notes, start=1):
        canvas.put_text(number, text_columns, note, styles.NOTE, space=4)
    for number, row in enumerate(sheet.rows, start=HEADER_ROW):
        _write_row(canvas, number, row)
        if row.kind == "levels":
            years = _years(sheet).astype(int)  # from the base year on
            columns, projected = range(_LABELS, len(row.cells)), range(years[1], years[-1] + 1)
            colour_held_years(canvas, number, HEADER_ROW, columns, projected)

    end = HEADER_ROW + len(sheet.rows) + 1
    for index, chart in enumerate(sheet.lines):
        down, across = divmod(index, 2)
        left = canvas.left(_LABELS) + across * (_CHART_WIDTH + 10)
        top = canvas.top(end) + down * (_CHART_HEIGHT + 10)
        frame = Box(left, top, _CHART_WIDTH, _CHART_HEIGHT)
        canvas.insert(_line_chart(canvas, sheet, chart), frame, chart.title)
    if sheet.pyramid:
        frame = Box(canvas.left(_LABELS + 2) + 10, canvas.top(HEADER_ROW), 600, _PYRAMID_HEIGHT)
        canvas.insert(_pyramid(canvas, sheet, sheet.pyramid), frame, sheet.pyramid.title)
    else:
        canvas.worksheet.freeze_panes(HEADER_ROW + 1, _LABELS)
        canvas.worksheet.repeat_rows(HEADER_ROW)
    canvas.worksheet.hide_gridlines(2)
    set_up_printing(canvas, max(width, _TEXT_WIDTH), labels=_LABELS)


def filled_right(formula: str, count: int) -> list[str]:
    """The formula in so many neighbouring cells: each column without `$` moves along."""
    columns: list[int] = []

    def placeholder(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[0]
        columns.append(column_number(found[1]))
        return "%s"

    template = _QUOTED_OR_RELATIVE_COLUMN.sub(placeholder, formula.replace("%", "%%"))
    letters = [COLUMNS[first : first + count] for first in columns]
    return [template % each for each in zip(*letters, strict=True)] or [formula] * count


def _set_widths(canvas: Canvas, sheet: FormulaSheet) -> int:
    """Gives the width of them all."""
    rows = [row for row in sheet.rows if row.kind != "heading"]
    for column in range(_LABELS):
        cells = {cell for row in rows for cell in row.cells[column:][:1] if isinstance(cell, str)}
        needed = text_size.values_width([*cells], "text") + 14
        canvas.set_width(column, min(max(needed, _NUMBER_WIDTH), _WIDEST_LABEL))
    count = len(sheet.row(HEADER_ROW).cells)
    totals = [_numbers(row) for row in rows if row.kind == "total"]
    needed = text_size.values_width(np.concatenate([np.zeros(1), *totals]), "decimal1")
    for column in range(_LABELS, max(count, 14)):
        canvas.set_width(column, max(needed, _NUMBER_WIDTH))
    return canvas.left(count)


def _write_row(canvas: Canvas, number: int, row: Row) -> None:
    look = _LOOKS[row.kind]
    numbers = look | {"num_format": styles.NUMBER_FORMATS[row.style], "align": "right"}
    labels = (look | {"align": "left"}, look | {"align": "right"})
    if any(isinstance(cell, Formula) for cell in row.cells):
        cells: list[Any] = []
        for column, cell in row.placed():
            if isinstance(cell, Formula):
                shown = canvas.book.format(labels[0] if row.kind == "alert" else numbers)
                cells.append((shown, filled_right(cell.text, len(cell.values)), cell.values))
            else:
                shown = canvas.book.format(labels[column] if column < _LABELS else numbers)
                cells.append((shown, None, cell))
        canvas.book.fast_rows.add_formulas(canvas.worksheet, number, cells)
        return
    for column, cell in row.placed():
        if isinstance(cell, Field):
            _write_field(canvas, number, column, cell)
        elif not isinstance(cell, Formula):
            canvas.put(number, column, cell, labels[column] if column < _LABELS else numbers)


def _write_field(canvas: Canvas, row: int, column: int, field: Field) -> None:
    look = styles.FIELD | {"num_format": styles.NUMBER_FORMATS[field.style]}
    if isinstance(field.value, str):
        canvas.put_text(row, range(column, _LABELS + 2), field.value, look)
    else:
        canvas.put(row, column, field.value, look)
    if field.limits:
        low, high = field.limits
        rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
        canvas.worksheet.data_validation(row, column, row, column, rule)


def _years(sheet: FormulaSheet) -> Array:
    return np.array(sheet.row(HEADER_ROW).cells[_LABELS:], dtype=float)


def _numbers(row: Row) -> Array:
    """The row's stored values under the years."""
    stored = [c.values if isinstance(c, Formula) else [np.nan] for c in row.cells[_LABELS:]]
    return np.concatenate([[], *stored])


def _name(row: Row) -> Value:
    assert not isinstance(row.cells[0], Formula | Field)
    return row.cells[0]


def _automatic_axis(number_format: str, title: str) -> dict[str, Any]:
    axis = chart_axes.value_axis(chart_axes.Scale(0, 1, 1), number_format, title)
    return axis | dict.fromkeys(("min", "max", "major_unit"))


def _line_chart(canvas: Canvas, sheet: FormulaSheet, chart: LineChart) -> Any:
    drawing = canvas.book.workbook.add_chart({"type": "line"})
    years = _years(sheet)
    last = _LABELS + len(years) - 1
    for index, number in enumerate(chart.rows):
        row = sheet.row(number)
        drawing.add_series(
            {
                "name": [canvas.name, number, 0],
                "name_data": cached([_name(row)]),
                "categories": [canvas.name, HEADER_ROW, _LABELS, HEADER_ROW, last],
                "categories_data": cached(years.tolist()),
                "values": [canvas.name, number, _LABELS, number, last],
                "values_data": cached(_numbers(row).tolist()),
                "line": {"color": styles.PALETTE[index % len(styles.PALETTE)], "width": 2.25},
            }
        )
    chart_axes.dress(drawing, chart.title, [] if len(chart.rows) > 1 else None)
    interval = next((step for step in (1, 2, 5, 10, 20) if len(years) <= 10 * step), 50)
    drawing.set_x_axis(chart_axes.year_axis(years, interval, ""))
    style = sheet.row(chart.rows[0]).style
    drawing.set_y_axis(_automatic_axis(styles.NUMBER_FORMATS[style], chart.unit))
    return drawing


def _pyramid(canvas: Canvas, sheet: FormulaSheet, chart: PyramidChart) -> Any:
    drawing, language = canvas.book.workbook.add_chart({"type": "bar"}), canvas.book.language
    first, last = chart.rows[0], chart.rows[-1]
    rows = [sheet.row(number) for number in chart.rows]
    persons = np.array([_numbers(row) for row in rows])
    for sex, name in enumerate(sheet.row(first - 1).cells[_LABELS:]):
        column = _LABELS + sex
        drawing.add_series(
            {
                "name": [canvas.name, first - 1, column],
                "name_data": [name],
                "categories": [canvas.name, first, 0, last, 0],
                "categories_data": cached([_name(row) for row in rows]),
                "values": [canvas.name, first, column, last, column],
                "values_data": cached(persons[:, sex].tolist()),
                "fill": {"color": styles.tint(styles.PALETTE[sex], 0.7)},
                "border": {"none": True},
                "overlap": 100,
                "gap": 0,
            }
        )
    chart_axes.dress(drawing, chart.title, [])
    drawing.set_y_axis(chart_axes.category_axis(10, say("term.age", language)))
    drawing.set_x_axis(_automatic_axis("#,##0;#,##0", say("term.persons", language)))
    return drawing
