"""One chart in a workbook of its own, with its numbers: what a Word document embeds."""

from dataclasses import replace
from io import BytesIO
from typing import Any, NamedTuple
from zipfile import ZipFile

from scbproj.catalogue import Language, Text, say
from scbproj.document.chapters import AgePyramid
from scbproj.document.page import Chart, Column, Table
from scbproj.document.sheet import Sheet
from scbproj.formats.excel import chart_axes, draw_tables, styles
from scbproj.formats.excel.draft import Box, Canvas, Draft
from scbproj.formats.excel.draw_charts import chart_drawing, series_cells
from scbproj.model.axes import MEN, WOMEN

_SHEET = Sheet("data", Text("Data", "Data"), "result")


class SingleChart(NamedTuple):
    workbook: bytes
    xml: str
    """The chart's part of that workbook. It has no title and no frame."""


def single_chart(
    chart: Chart | AgePyramid, width: int, height: int, language: Language
) -> SingleChart:
    book = Draft({_SHEET.key: _SHEET}, language)
    canvas = book.add_sheet(_SHEET.key)
    if isinstance(chart, Chart):
        _write(canvas, chart.table)
        drawing = chart_drawing(book, replace(chart, title=""), width, explained=False)
    else:
        drawing = _pyramid(canvas, chart)
    drawing.set_chartarea({"border": {"none": True}, "fill": {"none": True}})
    canvas.insert(drawing, Box(canvas.left(len(canvas.widths) + 1), 0, width, height), chart.title)
    package = BytesIO()
    book.save(package)
    with ZipFile(package) as parts:
        return SingleChart(package.getvalue(), parts.read("xl/charts/chart1.xml").decode())


def _write(canvas: Canvas, table: Table) -> None:
    for index, width in enumerate(draw_tables.column_widths([table])):
        canvas.set_width(index, width)
    draw_tables.write_table(canvas, table, 0)


def _pyramid(canvas: Canvas, pyramid: AgePyramid) -> Any:
    """Men are negative, to be drawn to the left."""
    language = canvas.book.language
    first, last = pyramid.population[[0, -1]]
    ages = Column(say("term.age", language), pyramid.ages, "text")
    bars = [
        Column(f"{pyramid.sexes[sex]} {pyramid.years[-1]}", sign * last[sex])
        for sex, sign in ((MEN, -1), (WOMEN, 1))
    ]
    outlines = [
        Column(str(pyramid.years[0]), sign * first[sex]) for sex, sign in ((MEN, -1), (WOMEN, 1))
    ]
    _write(canvas, Table([ages, *bars, *outlines]))

    drawing = canvas.book.workbook.add_chart({"type": "bar"})
    looks = [
        {"fill": {"color": styles.tint(colour, 0.6)}, "border": {"color": "#FFFFFF", "width": 0.5}}
        for colour in styles.PALETTE[: len(bars)]
    ]
    looks += [{"fill": {"none": True}, "border": {"color": styles.INK, "width": 0.75}}] * 2
    # Programs count the legend's entries from opposite ends. With one outline drawn twice, first
    # and last can be left out, and the outline has one key in all of them.
    for column, look in zip([outlines[0], *bars, *outlines], [looks[-1], *looks], strict=True):
        cells = series_cells(canvas.book, ages, column)
        drawing.add_series(cells | look | {"gap": 0, "overlap": 100})
    chart_axes.dress(drawing, "", unlisted=[0, 4])

    half = chart_axes.Scale.around(0, float(max(first.max(), last.max())), most_steps=5)
    scale, shown = chart_axes.Scale(-half.high, half.high, half.step), half.number_format()
    persons = say("term.persons", language)
    drawing.set_x_axis(chart_axes.value_axis(scale, f"{shown};{shown}", persons))
    drawing.set_y_axis(chart_axes.category_axis(1, str(ages.header)) | {"line": {"none": True}})
    return drawing
