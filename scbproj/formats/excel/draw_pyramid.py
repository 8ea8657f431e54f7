"""`Pyramid`: drop-downs and settings to the left, then the chart, then the overview.

The settings are read from the top left corner of this sheet, so the overview stands outside it.
"""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs

from scbproj.catalogue import say
from scbproj.document.fixed_sheet import SETTINGS_COLUMNS
from scbproj.document.page import Table, Value
from scbproj.document.pyramid import Pyramid
from scbproj.formats.excel import chart_axes, draw_tables, styles, text_size
from scbproj.formats.excel import draw_pyramid_data as data
from scbproj.formats.excel.draft import Box, Canvas
from scbproj.formats.excel.draw_charts import cached
from scbproj.formats.excel.draw_pyramid_data import Coordinates, Picker
from scbproj.formats.excel.print_setup import set_up_printing

_HEADER = 2
_CHART, _OVERVIEW = 3, SETTINGS_COLUMNS + 1
_WIDTHS = (150, 170, 14, *[62] * (SETTINGS_COLUMNS - _CHART), 14)
_CHART_HEIGHT = 556
_PLOT = {"x": 0.12, "y": 0.02, "width": 0.82, "height": 0.78}
"""Fixed, so that the bars can be made as thick as a year of age is high."""
_MOST_ROWS_FOR_A_TEXT = 10
"""So that the label after it stays within the rows where settings are read."""
_LEFT = {"align": "left", "valign": "top"}
_CHOICE = styles.FIELD | _LEFT | {"bold": True, "border_color": styles.NAVY}


def write_pyramid(canvas: Canvas, pyramid: Pyramid) -> None:
    picker = Picker(pyramid, canvas.book)
    widths = (*_WIDTHS, *draw_tables.column_widths([pyramid.overview]))
    for column, width in enumerate(widths):
        canvas.set_width(column, width)
    canvas.put_text(0, range(_OVERVIEW), pyramid.title, styles.TITLE, space=6)
    notes = " ".join([pyramid.instruction, *pyramid.notes])
    canvas.put_text(1, range(_OVERVIEW), notes, styles.NOTE, space=4)

    row = _write_choices(canvas, picker)
    if pyramid.settings:
        _write_settings(canvas, pyramid.settings, row + 1)
    _write_overview(canvas, pyramid.overview)
    left = canvas.left(_CHART)
    frame = Box(left, canvas.top(_HEADER + 1), canvas.left(_OVERVIEW - 1) - left, _CHART_HEIGHT)
    canvas.insert(_chart(canvas, picker), frame, pyramid.title)

    canvas.worksheet.hide_gridlines(2)
    canvas.worksheet.freeze_panes(_HEADER + 1, 0)
    canvas.worksheet.set_selection(*data.YEAR_CELL, *data.YEAR_CELL)
    draw_tables.allow_digits_as_text(canvas)
    set_up_printing(canvas, sum(widths), labels=0)
    canvas.worksheet.set_v_pagebreaks([_OVERVIEW])


def _band(canvas: Canvas, row: int, columns: range, text: str) -> None:
    for column in columns:
        look = styles.HEADER | {"text_wrap": False}
        canvas.put(row, column, text if column == columns[0] else None, look)


def _write_choices(canvas: Canvas, picker: Picker) -> int:
    """The drop-downs, and the year and total that they give. Gives the next row."""
    language, whole = canvas.book.language, picker.whole

    def from_data(cells: str) -> str:
        return data.on_sheet("pyramid_data", canvas.book, cells)

    def choice(cell: tuple[int, int], name: str, value: Value, source: str, code: str) -> None:
        canvas.put(cell[0], 0, say(f"pyramid.{name}", language), _LEFT | {"bold": True})
        canvas.put(*cell, value, _CHOICE | {"num_format": code, "shrink": True})
        rule = {"validate": "list", "source": f"={source}", "ignore_blank": False}
        canvas.worksheet.data_validation(*cell, *cell, rule)

    _band(canvas, _HEADER, range(2), say("pyramid.choose", language))
    years = xl_range_abs(_HEADER + 1, _OVERVIEW, _HEADER + len(whole.years), _OVERVIEW)
    choice(data.YEAR_CELL, "year", whole.years[-1], years, "0")
    row = data.YEAR_CELL[0] + 1
    if picker.regions:
        choice(data.AREA_CELL, "area", picker.areas[0], from_data(picker.area_list()), "@")
        row += 1

    ages = len(whole.bands)
    bars = (feed.row for feed in picker.shown)
    cells = (xl_range_abs(at, data.FIRST_AGE, at, data.FIRST_AGE + ages - 1) for at in bars)
    total = "+".join(f"ABS(SUM({from_data(each)}))" for each in cells)
    canvas.put(row, 0, say("term.population", language), _LEFT)
    persons = _LEFT | {"num_format": styles.NUMBER_FORMATS["count"]}
    canvas.put_formula(row, 1, total, whole.population[0, -1].sum(), persons)

    # A chart's title does not follow a cell in every program, so the caption is a cell.
    _band(canvas, _HEADER, range(_CHART, _OVERVIEW - 1), "")
    date = say("pyramid.date", language)
    formula, caption = f'"{date} "&{from_data(data.cell(data.YEAR))}', f"{date} {whole.years[-1]}"
    if picker.regions:
        formula = f'{data.cell(data.AREA_CELL)}&", "&{formula}'
        caption = f"{picker.areas[0]}, {caption}"
    look = styles.HEADER | {"align": "center", "font_size": 13}
    canvas.worksheet.merge_range(
        _HEADER, _CHART, _HEADER, _OVERVIEW - 2, "", canvas.book.format(look)
    )
    canvas.put_formula(_HEADER, _CHART, formula, caption, look)
    return row + 1


def _write_settings(canvas: Canvas, settings: Sequence[tuple[str, Value]], row: int) -> None:
    """A long text takes several rows, since a taller row would show in the overview."""
    _band(canvas, row, range(2), say("inputs.settings", canvas.book.language))
    row += 1
    look = styles.FIELD | _LEFT | {"text_wrap": True}
    needs = {label: text_size.lines(str(value), _WIDTHS[1], look) for label, value in settings}
    for label, value in sorted(settings, key=lambda setting: needs[setting[0]]):
        is_last = needs[label] == max(needs.values()) > sorted(needs.values())[-2]
        rows = needs[label] if is_last else min(needs[label], _MOST_ROWS_FOR_A_TEXT)
        if rows > 1:
            canvas.worksheet.merge_range(row, 1, row + rows - 1, 1, "", canvas.book.format(look))
        canvas.put(row, 0, label, _LEFT)
        canvas.put(row, 1, value, look)
        row += rows


def _write_overview(canvas: Canvas, overview: Table) -> None:
    draw_tables.write_header(canvas, overview.columns, _HEADER, _OVERVIEW)
    for index, column in enumerate(overview.columns):
        look = styles.cell_look(column.style, index) | styles.RULED
        for row, value in enumerate(column.values, start=_HEADER + 1):
            canvas.put(row, _OVERVIEW + index, value, look)


def _chart(canvas: Canvas, picker: Picker) -> Any:
    """A scatter chart, since no bar chart can have an outline in every program."""
    language, ages = canvas.book.language, len(picker.whole.bands)
    drawing = canvas.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    thickness = 0.75 * _CHART_HEIGHT * _PLOT["height"] / ages + 0.25
    # Excel draws the last line on top and LibreOffice the first, so the outline is both.
    ink = {"color": styles.INK, "width": 1}
    outline = _series(picker, picker.outline, picker.outline_heights, ink)
    drawing.add_series(outline)
    for index, bars in enumerate(picker.bars):
        sex, origin = divmod(index, picker.origins)
        colour = styles.tint(styles.PALETTE[sex], 0.35 if origin else 0.7)
        line = {"color": colour, "width": thickness}
        drawing.add_series(_series(picker, bars, picker.bar_heights, line))
    drawing.add_series(outline)
    # An unseen line holds an automatic axis at the chosen region's reach.
    drawing.add_series(_series(picker, picker.ends, picker.end_heights, {"none": True}))
    chart_axes.dress(drawing, "", unlisted=[0, len(picker.bars) + 2])
    drawing.set_plotarea({"layout": _PLOT})

    half = chart_axes.Scale.around(0, picker.reach, most_steps=5)
    scale = chart_axes.Scale(-half.high, half.high, half.step)
    shown = "General" if picker.regions and min(picker.regions.longest) < 5 else None
    shown = shown or scale.number_format()
    persons = chart_axes.value_axis(scale, f"{shown};{shown}", say("pyramid.persons", language))
    if picker.regions:
        persons |= dict.fromkeys(("min", "max", "major_unit"))
    drawing.set_x_axis(persons)
    by_age = chart_axes.value_axis(chart_axes.Scale(0, ages, 10), "0", say("term.age", language))
    drawing.set_y_axis(by_age | {"label_position": "low"})
    return drawing


def _series(
    picker: Picker, across: Coordinates, up: Coordinates, line: dict[str, Any]
) -> dict[str, Any]:
    sheet = picker.book.name_of("pyramid_data")
    first, last = data.FIRST_AGE, data.FIRST_AGE + len(across.values) - 1
    return {
        "name": [sheet, across.row, 0],
        "name_data": [across.name],
        "categories": [sheet, across.row, first, across.row, last],
        "categories_data": cached(across.values),
        "values": [sheet, up.row, first, up.row, last],
        "values_data": cached(up.values),
        "line": line,
    }
