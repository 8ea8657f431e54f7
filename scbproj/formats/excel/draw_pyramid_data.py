"""`Pyramiddata`: formulas that pick out the year and the area shown, above the figures.

Each formula is stored with its value for the whole area's last year, which is what the sheet
shows until it is opened for editing.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from scbproj.catalogue import say
from scbproj.document.page import Column, Table
from scbproj.document.pyramid import Bars, Pyramid, bars_table
from scbproj.formats.excel import draw_tables, styles
from scbproj.formats.excel.draft import Canvas, Draft
from scbproj.formats.excel.draw_pages import write_heading
from scbproj.formats.excel.print_setup import set_up_printing
from scbproj.model.axes import MEN, SEXES, WOMEN, Array

YEAR_CELL, AREA_CELL = (3, 1), (4, 1)
"""The drop-downs on `Pyramid`."""
AREA, YEAR, FIRST_ROW, BASE_ROW, REACH = ((row, 1) for row in range(3, 8))
"""What the formulas work out first: the area's number, the year that can be shown, where that
year's and the base year's figures begin, and how far the axis reaches."""
HEADER, FIRST_AGE = 9, 4


class Feed(NamedTuple):
    """A row with a formula for each age, which fetches one sex's persons. Men are negative."""

    name: str
    row: int
    values: Array
    formula: Callable[[int], str]


class Coordinates(NamedTuple):
    """A row of numbers that the chart draws. NaN is a gap in the line."""

    name: str
    row: int
    values: Sequence[float]
    formulas: Mapping[int, str]
    """By position, for the values that depend on what is shown."""


def _reaches(bars: Bars) -> list[float]:
    """For each area, a length that holds every year's bars."""
    return [float(longest) * 1.02 for longest in bars.longest]


def cell(position: tuple[int, int]) -> str:
    return str(xl_rowcol_to_cell(*position, row_abs=True, col_abs=True))


def on_sheet(key: str, book: Draft, cells: str) -> str:
    return f"{quote_sheetname(book.name_of(key))}!{cells}"


class Picker:
    """Where everything stands on the sheet, and the formulas that follow from that."""

    def __init__(self, pyramid: Pyramid, book: Draft) -> None:
        self.pyramid, self.book, self.language = pyramid, book, book.language
        self.whole, self.regions = pyramid.whole, pyramid.regions
        self.origins = self.whole.population.shape[3]
        self.per_year = len(SEXES) * self.origins
        self.reach = _reaches(self.whole)[0]
        self._rows = count(HEADER + 1)
        self.shown = list(self._shown())
        self.base = [self._base(sex) for sex in range(len(SEXES))]
        next(self._rows)
        self.bars = list(self._bars())
        ages = range(len(self.whole.bands))
        middles = [y for age in ages for y in (age + 0.5, age + 0.5, np.nan)]
        self.bar_heights = self._coordinates("bar_heights", middles)
        self.outline = self._outline()
        steps = [y for age in ages for y in (age, age + 1)]
        self.outline_heights = self._coordinates("outline_heights", [*steps, *steps[::-1]])
        ends = {0: f"-{cell(REACH)}", 1: cell(REACH)}
        self.ends = self._coordinates("ends", [-self.reach, self.reach], ends)
        self.end_heights = self._coordinates("end_heights", [0, 0])
        self.data_header = next(self._rows) + 1
        self.data_rows = self.per_year * len(self.whole.years)
        self.areas_header = self.data_header + self.data_rows + 2
        self.areas = [*self.whole.areas, *(self.regions.areas if self.regions else ())]

    def area_list(self, column: int = 0) -> str:
        first = self.areas_header + 1
        return str(xl_range_abs(first, column, first + len(self.areas) - 1, column))

    def data(self, column: int) -> str:
        first = self.data_header + 1
        return str(xl_range_abs(first, column, first + self.data_rows - 1, column))

    def regional(self, column: int) -> str:
        assert self.regions
        rows = self.regions.population[..., 0].size
        return on_sheet("pyramid_regions", self.book, xl_range_abs(1, column, rows, column))

    def controls(self) -> dict[tuple[int, int], tuple[str, float]]:
        chosen = on_sheet("pyramid", self.book, cell(YEAR_CELL))
        first_row = f"MATCH({chosen},{self.data(1)},0)"
        formulas = ["1", chosen, first_row, "1", repr(self.reach)]
        if self.regions:
            area, areas = on_sheet("pyramid", self.book, cell(AREA_CELL)), self.area_list()
            rows, is_whole = len(self.regions.years) * self.per_year, f"{cell(AREA)}=1"
            years = on_sheet("pyramid_regions", self.book, xl_range_abs(1, 1, rows, 1))
            formulas = [
                # MATCH would take a * or ? in a name for a wildcard.
                f"SUMPRODUCT(MAX(({areas}={area})*(ROW({areas})-{self.areas_header + 1})))",
                f"IF({is_whole},{chosen},LOOKUP({chosen},{years}))",
                f"IF({is_whole},{first_row},{cell(BASE_ROW)}-1+MATCH({cell(YEAR)},{years},0))",
                f"IF({is_whole},1,IF({cell(AREA)}>1,({cell(AREA)}-2)*{rows}+1,NA()))",
                f"INDEX({self.area_list(1)},{cell(AREA)})",
            ]
        values = (1, self.whole.years[-1], self.data_rows - self.per_year + 1, 1, self.reach)
        pairs = zip(formulas, values, strict=True)
        return dict(zip((AREA, YEAR, FIRST_ROW, BASE_ROW, REACH), pairs, strict=True))

    def _persons(self, first_row: tuple[int, int], offset: int, age: int) -> str:
        row = f"{cell(first_row)}+{offset}"
        whole = f"INDEX({self.data(FIRST_AGE + age)},{row})"
        if not self.regions:
            return whole
        band = int(np.searchsorted(self.regions.bands, age, side="right")) - 1
        mean = f"INDEX({self.regional(FIRST_AGE + band)},{row})/{self.regions.band_widths[band]:g}"
        return f"IF({cell(AREA)}=1,{whole},{mean})"

    def _feed(self, name: str, sex: int, values: Array, persons: Callable[[int], str]) -> Feed:
        sign, minus = (-1, "-") if sex == MEN else (1, "")
        return Feed(name, next(self._rows), sign * values, lambda age: f"{minus}({persons(age)})")

    def _shown(self) -> Iterator[Feed]:
        for offset, name in enumerate(self.pyramid.series):
            sex, origin = divmod(offset, self.origins)
            persons = partial(self._persons, FIRST_ROW, offset)
            yield self._feed(name, sex, self.whole.population[0, -1, sex, origin], persons)

    def _base(self, sex: int) -> Feed:
        def persons(age: int) -> str:
            offsets = range(sex * self.origins, (sex + 1) * self.origins)
            return "+".join(self._persons(BASE_ROW, offset, age) for offset in offsets)

        name = say("pyramid.under", self.language, sex=say(f"term.{SEXES[sex]}", self.language))
        return self._feed(name, sex, self.whole.population[0, 0, sex].sum(axis=0), persons)

    def _coordinates(
        self, key: str, values: Sequence[float], formulas: Mapping[int, str] | None = None
    ) -> Coordinates:
        name = say(f"pyramid.{key}", self.language, year=self.whole.years[0])
        return Coordinates(name, next(self._rows), values, formulas or {})

    def _bars(self) -> Iterator[Coordinates]:
        """Each bar is a thick line: where it begins, where it ends, and a gap before the next."""
        for offset, feed in enumerate(self.shown):
            under = self.shown[offset - 1] if offset % self.origins else None
            values, formulas = [], {}
            for age, persons in enumerate(feed.values):
                start, own = under.values[age] if under else 0.0, _at_age(feed, age)
                values += [start, start + persons, np.nan]
                formulas[3 * age + 1] = f"{_at_age(under, age)}+{own}" if under else own
                if under:
                    formulas[3 * age] = _at_age(under, age)
            yield Coordinates(feed.name, next(self._rows), values, formulas)

    def _outline(self) -> Coordinates:
        """One line in steps, up the men's side and down the women's."""
        ages = [age for age in range(len(self.whole.bands)) for _ in range(2)]
        corners = [(self.base[MEN], age) for age in ages]
        corners += [(self.base[WOMEN], age) for age in reversed(ages)]
        formulas = {at: _at_age(*corner) for at, corner in enumerate(corners)}
        return self._coordinates("outline", [feed.values[age] for feed, age in corners], formulas)


def _at_age(feed: Feed, age: int) -> str:
    return cell((feed.row, FIRST_AGE + age))


def write_pyramid_data(canvas: Canvas, pyramid: Pyramid) -> None:
    language, picker = canvas.book.language, Picker(pyramid, canvas.book)
    table = bars_table(pyramid.whole, language)
    for column, width in enumerate(draw_tables.column_widths([table])):
        canvas.set_width(column, max(width + 8, 90) if column else 240)
    note = " ".join([say("pyramid.data_note", language), *pyramid.notes])
    write_heading(canvas, canvas.name, [note], range(FIRST_AGE + 12))

    names = ("area_number", "year_shown", "first_row", "base_row", "reach")
    for name, ((row, column), (formula, value)) in zip(
        names, picker.controls().items(), strict=True
    ):
        canvas.put(row, 0, say(f"pyramid.{name}", language), styles.NOTE)
        canvas.put_formula(row, column, formula, value, {"num_format": "0"})
    ages = [column.header for column in table.columns[FIRST_AGE:]]
    for column, header in enumerate([say("pyramid.drawn", language), None, None, None, *ages]):
        canvas.put(HEADER, column, header, styles.HEADER | {"align": "right" if column else "left"})
    look = {"num_format": styles.NUMBER_FORMATS["count"]}
    for feed in (*picker.shown, *picker.base):
        canvas.put(feed.row, 0, feed.name, {})
        for age, value in enumerate(feed.values):
            canvas.put_formula(feed.row, FIRST_AGE + age, feed.formula(age), value, look)
    lines = (picker.bar_heights, picker.outline, picker.outline_heights)
    for line in (*picker.bars, *lines, picker.ends, picker.end_heights):
        canvas.put(line.row, 0, line.name, styles.NOTE)
        for at, value in enumerate(line.values):
            if at in line.formulas:
                canvas.put_formula(line.row, FIRST_AGE + at, line.formulas[at], value, look)
            elif not np.isnan(value):
                canvas.put(line.row, FIRST_AGE + at, value, {})

    draw_tables.write_table(canvas, table, picker.data_header)
    if pyramid.regions:
        reaches = [picker.reach, *_reaches(pyramid.regions)]
        columns = [
            Column(say("term.region", language), picker.areas, "text"),
            Column(say("pyramid.reach", language), reaches, "decimal1"),
        ]
        draw_tables.write_table(canvas, Table(columns), picker.areas_header)
    canvas.worksheet.set_column_pixels(
        len(table.columns), FIRST_AGE + len(picker.outline.values), 90
    )
    canvas.worksheet.hide_gridlines(2)
    canvas.worksheet.freeze_panes(0, FIRST_AGE)
    draw_tables.allow_digits_as_text(canvas)
    set_up_printing(canvas, canvas.left(len(table.columns)))
