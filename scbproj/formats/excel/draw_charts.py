"""`Chart`s as native Excel charts, which refer to the cells and carry a copy of their values."""

from collections.abc import Sequence
from math import isfinite
from typing import Any, NamedTuple

import numpy as np

from scbproj.catalogue import say
from scbproj.document.chart_figures import alternative_text
from scbproj.document.page import Chart, Column, Series, Value
from scbproj.formats.excel import chart_axes, styles, text_size
from scbproj.formats.excel.draft import Draft, clean
from scbproj.model.axes import Array

CHART_WIDTH = 600
_HEIGHT, _BAR = 330, 18
_BANDS = {"band": 0.22, "inner_band": 0.45}
"""How strong each band's colour is."""
_PROJECTED_BAR = 0.5
_DASHES = ("solid", "long_dash", "round_dot", "dash_dot")
"""For each round through the palette."""


class _Drawn(NamedTuple):
    """One of Excel's series, in a chart of the type `kind`."""

    kind: str
    options: dict[str, Any]
    in_legend: bool


def chart_height(chart: Chart) -> int:
    legend_lines = sum(series.in_legend for series in chart.series) // 5
    if not chart.horizontal:
        return _HEIGHT + text_size.LINE * legend_lines
    bars = 1 if chart.stacked else len(chart.series)
    return max(_HEIGHT, 130 + len(chart.categories.values) * (_BAR + 6 * (bars - 1)))


def draw_charts(book: Draft) -> None:
    for canvas, chart, frame in book.charts:
        if chart.series and len(chart.categories.values):
            description = alternative_text(chart, book.language)
            canvas.insert(chart_drawing(book, chart, frame.width), frame, description)


def chart_drawing(book: Draft, chart: Chart, width: int, *, explained: bool = True) -> Any:
    """Areas or bars at the back, and lines in front of them.

    `explained` says under the axis which years are observed.
    """
    drawn = sorted(_all_series(book, chart), key=lambda each: each.kind == "line")
    parts: dict[str, Any] = {}
    for kind, options, _ in drawn:
        if kind not in parts:
            stacked = kind == "area" or (chart.stacked and kind != "line")
            parts[kind] = book.workbook.add_chart(
                {"type": kind} | ({"subtype": "stacked"} if stacked else {})
            )
        parts[kind].add_series(options)
    drawing, *others = parts.values()
    if len(others) > 1 or (others and "line" not in parts):
        raise ValueError("a chart cannot have both bands and bars")
    for other in others:
        drawing.combine(other)

    unlisted = [index for index, each in enumerate(drawn) if not each.in_legend]
    chart_axes.dress(drawing, chart.title, unlisted if len(drawn) - len(unlisted) > 1 else None)
    _set_axes(book, drawing, chart, width, explained)
    return drawing


def _all_series(book: Draft, chart: Chart) -> list[_Drawn]:
    drawn, place = [], 0
    for series in chart.series:
        is_area = series.look == "gap" or series.look in _BANDS
        usual = 0 if is_area else place
        place += not is_area
        lap, shade = divmod(usual if series.colour is None else series.colour, len(styles.PALETTE))
        colour, cells = styles.PALETTE[shade], series_cells(book, chart.categories, series.column)
        if is_area:
            strength = _BANDS.get(series.look)
            fill = {"color": styles.tint(colour, strength)} if strength else {"none": True}
            options = cells | {"fill": fill, "border": {"none": True}}
            drawn.append(_Drawn("area", options, series.in_legend and bool(strength)))
        elif series.look == "bar" or chart.horizontal:
            fill = {"color": styles.tint(colour, 0.55**lap)}
            options = cells | {"fill": fill, "border": {"none": True}, "gap": 45}
            if chart.observed:
                pale = {"fill": {"color": styles.tint(colour, _PROJECTED_BAR * 0.55**lap)}}
                projected = len(series.column.values) - chart.observed
                options["points"] = [None] * chart.observed + [pale] * projected
            drawn.append(_Drawn("bar" if chart.horizontal else "column", options, series.in_legend))
        else:
            drawn += _lines(book, chart, series, colour, _DASHES[lap % len(_DASHES)])
    return drawn


def _lines(book: Draft, chart: Chart, series: Series, colour: str, dash: str) -> list[_Drawn]:
    """A line; or, where it begins with observed years, a dashed one under a solid one."""
    cells = series_cells(book, chart.categories, series.column)
    line = {"color": colour, "width": 2.25, "dash_type": dash}
    dashed = line | {"width": 1.75, "dash_type": "dash" if dash == "solid" else dash}
    marker = {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}}
    if np.isfinite(series.column.numbers).sum() == 1:
        return [
            _Drawn("line", cells | {"line": {"none": True}, "marker": marker}, series.in_legend)
        ]
    if series.look == "dashed" or chart.observed == 1:
        return [_Drawn("line", cells | {"line": dashed}, series.in_legend)]
    if not chart.observed:
        return [_Drawn("line", cells | {"line": line}, series.in_legend)]
    observed = series_cells(book, chart.categories, series.column, chart.observed)
    return [
        _Drawn("line", cells | {"line": dashed}, False),
        _Drawn("line", observed | {"line": line}, series.in_legend),
    ]


def series_cells(
    book: Draft, categories: Column, column: Column, count: int | None = None
) -> dict[str, Any]:
    """A series' name, categories and first `count` values, as references with their copies."""

    def cells(of: Column, rows: int) -> list[Any]:
        if of not in book.locations:
            raise ValueError(f"the chart's column {of.header!r} is in no table of the workbook")
        sheet, header, index = book.locations[of]
        return [sheet, header + 1, index, header + rows, index]

    values = column.values[:count]
    return {
        "categories": cells(categories, len(categories.values)),
        "categories_data": cached(list(categories.values)),
        "values": cells(column, len(values)),
        "values_data": cached(list(values)),
        "name": list(book.locations[column]),
        "name_data": cached([column.header]),
    }


def cached(values: Sequence[Value]) -> list[str | None]:
    """Values as a chart stores them, for Protected View and for previews."""

    def stored(value: Value) -> str | None:
        if isinstance(value, str):
            return clean(value)
        return None if value is None or not isfinite(value) else f"{value:.16g}"

    return [stored(value) for value in values]


def _set_axes(book: Draft, drawing: Any, chart: Chart, width: int, explained: bool) -> None:
    scale = _scale(chart)
    percent = "percent" in chart.series[-1].column.style
    values = chart_axes.value_axis(scale, scale.number_format(percent), chart.unit)
    labels = chart.categories.values
    title = ""
    if explained and 0 < chart.observed < len(labels):
        title = say("report.observed_axis", book.language, last=labels[chart.observed - 1])
    categories = chart_axes.category_axis(_interval(chart, width), title)
    if not chart.horizontal and len(labels) > 1 and (np.diff(chart.categories.numbers) == 1).all():
        categories = chart_axes.year_axis(chart.categories.numbers, _interval(chart, width), title)
    if chart.horizontal:
        drawing.set_y_axis(categories | {"reverse": True, "crossing": "max"})
        drawing.set_x_axis(values)
    else:
        has_bars = any(series.look == "bar" for series in chart.series)
        drawing.set_x_axis(categories | {"position_axis": "between" if has_bars else "on_tick"})
        drawing.set_y_axis(values)


def _interval(chart: Chart, width: int) -> int:
    """Every name is shown, but only as many years or ages as there is room for."""
    labels = chart.categories.values
    if chart.horizontal or (isinstance(labels[0], str) and len(labels) <= 30):
        return 1
    needed = len(labels) * (text_size.values_width(labels, "whole") - 6) / (width - 90)
    return next((step for step in (1, 2, 5, 10, 20) if step >= needed), int(needed) + 1)


def _scale(chart: Chart) -> chart_axes.Scale:
    """A scale that holds every line, and the top and bottom of every stack."""
    heights: list[Array] = []
    bands = up = down = np.zeros(1)
    for series in chart.series:
        values = series.column.numbers
        if series.look == "gap" or series.look in _BANDS:
            bands = bands + np.nan_to_num(values)
            heights.append(np.where(np.isnan(values), np.nan, bands))
        elif chart.stacked and (series.look == "bar" or chart.horizontal):
            up, down = up + np.fmax(values, 0), down + np.fmin(values, 0)
            heights += [up, down]
        else:
            heights.append(values)
    shown = np.concatenate([*heights, np.zeros(int(chart.from_zero))])
    shown = shown[np.isfinite(shown)]
    low, high = (float(shown.min()), float(shown.max())) if shown.size else (0.0, 0.0)
    return chart_axes.Scale.around(low, high, most_steps=5 if chart.horizontal else 7)
