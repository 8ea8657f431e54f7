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
from scbproj.formats.excel.draw_pyramid_data import Feed, Picker
from scbproj.formats.excel.print_setup import set_up_printing
from scbproj.model.age_groups import AgeGroup

_HEADER = 2
_CHART, _OVERVIEW = 3, SETTINGS_COLUMNS + 1
_WIDTHS = (150, 170, 14, *[62] * (SETTINGS_COLUMNS - _CHART), 14)
_CHART_HEIGHT = 556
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
    bars = (feed.row for feed in picker.feeds if feed.kind == "bar")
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
    """Stacked bars for the year shown, and on a second axis the base year's outline."""
    language = canvas.book.language
    drawing = canvas.book.workbook.add_chart({"type": "bar", "subtype": "stacked"})
    feeds = sorted(picker.feeds, key=lambda feed: feed.kind not in ("bar", "pad"))
    for feed in feeds:
        drawing.add_series(_series(picker, feed))
    # Programs count a stacked bar chart's legend entries from opposite ends, so none is deleted.
    chart_axes.dress(drawing, "", unlisted=[])

    half = chart_axes.Scale.around(0, picker.reach, most_steps=5)
    scale = chart_axes.Scale(-half.high, half.high, half.step)
    shown = "General" if picker.regions and min(picker.regions.longest) < 5 else None
    shown = shown or scale.number_format()
    persons = chart_axes.value_axis(scale, f"{shown};{shown}", say("pyramid.persons", language))
    if picker.regions:
        persons |= dict.fromkeys(("min", "max", "major_unit"))
    drawing.set_x_axis(persons)
    drawing.set_y_axis(
        chart_axes.category_axis(10, say("term.age", language)) | {"line": {"none": True}}
    )
    # Both axes show their labels: only then are automatic ones sure to get the same scale.
    drawing.set_y2_axis(persons | {"name": None, "major_gridlines": {"visible": False}})
    return drawing


def _series(picker: Picker, feed: Feed) -> dict[str, Any]:
    sheet = picker.book.name_of("pyramid_data")
    last_age = len(feed.values) - 1
    columns = data.FIRST_AGE, data.FIRST_AGE + last_age
    fill: dict[str, Any] = {"color": styles.INK} if feed.kind == "outline" else {"none": True}
    if feed.kind == "bar":
        sex, origin = divmod(list(picker.pyramid.series).index(feed.name), picker.origins)
        fill = {"color": styles.tint(styles.PALETTE[sex], 0.42 if origin else 0.85)}
    name: dict[str, Any] = {"name": [sheet, feed.row, 0], "name_data": [feed.name]}
    return (name if "color" in fill else {"name": "\N{NO-BREAK SPACE}"}) | {
        "categories": [sheet, data.HEADER, columns[0], data.HEADER, columns[1]],
        "categories_data": [*map(str, range(last_age)), AgeGroup(last_age).span],
        "values": [sheet, feed.row, columns[0], feed.row, columns[1]],
        "values_data": cached(list(feed.values)),
        "fill": fill,
        "border": {"none": True},
        "gap": 0,
        "overlap": 100,
        "y2_axis": feed.kind not in ("bar", "pad"),
    }
