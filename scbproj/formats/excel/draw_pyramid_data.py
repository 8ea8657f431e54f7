"""`Pyramiddata`: formulas that pick out the year and the area shown, above the figures.

Each formula is stored with its value for the whole area's last year, which is what the sheet
shows until it is opened for editing.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from scbproj.catalogue import Word, say
from scbproj.document.page import Column, Table
from scbproj.document.pyramid import Bars, Pyramid, bars_table
from scbproj.formats.excel import draw_tables, styles
from scbproj.formats.excel.draft import Canvas, Draft
from scbproj.formats.excel.draw_pages import write_heading
from scbproj.formats.excel.print_setup import set_up_printing
from scbproj.model.axes import MEN, SEXES, Array

YEAR_CELL, AREA_CELL = (3, 1), (4, 1)
"""The drop-downs on `Pyramid`."""
AREA, YEAR, FIRST_ROW, BASE_ROW, REACH = ((row, 1) for row in range(3, 8))
"""What the formulas work out first: the area's number, the year that can be shown, where that
year's and the base year's figures begin, and how far the axis reaches."""
HEADER, FIRST_AGE = 9, 4

_OUTLINE = 0.012
"""The base year's outline is a thin bar of this share of the axis, at the end of an unseen one."""


class Feed(NamedTuple):
    """A row of formulas that the chart draws. Men are negative."""

    kind: str
    """`bar` or `pad` on the first axis; `under`, `outline` or `outline_pad` on the second."""
    name: str
    row: int
    values: Array
    formula: Callable[[int], str]
    """For an age."""


def _reaches(bars: Bars) -> list[float]:
    """For each area, a length that holds every year's bars and the outline."""
    return [float(longest) * (1 + 2 * _OUTLINE) for longest in bars.longest]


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
        self.feeds = list(self._feeds())
        self.data_header = self.feeds[-1].row + 2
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

    def _feeds(self) -> Iterator[Feed]:
        row = HEADER + 1
        for sex in range(len(SEXES)):
            for feed in self._side(sex, row):
                yield feed
                row += 1

    def _side(self, sex: int, top: int) -> Iterator[Feed]:
        sign, minus = (-1, "-") if sex == MEN else (1, "")
        base, shown = sign * self.whole.population[0, [0, -1], sex]
        offsets = range(sex * self.origins, (sex + 1) * self.origins)
        values = {"sex": Word(f"term.{SEXES[sex]}"), "year": self.whole.years[0]}
        word = {
            k: say(f"pyramid.{k}", self.language, **values) for k in ("under", "pad", "outline")
        }

        def bar(offset: int) -> Callable[[int], str]:
            return lambda age: minus + self._persons(FIRST_ROW, offset, age)

        def under(age: int) -> str:
            return f"{minus}({'+'.join(self._persons(BASE_ROW, each, age) for each in offsets)})"

        def pad(rows: range) -> Callable[[int], str]:
            def formula(age: int) -> str:
                stack = xl_range_abs(rows[0], FIRST_AGE + age, rows[-1], FIRST_AGE + age)
                return f"{minus}{cell(REACH)}-SUM({stack})"

            return formula

        for row, (offset, persons) in enumerate(zip(offsets, shown, strict=True), start=top):
            yield Feed("bar", self.pyramid.series[offset], row, persons, bar(offset))
        row, end, based = top + self.origins, sign * self.reach, base.sum(axis=0)
        thin, outline = np.full_like(based, _OUTLINE * end), f"{minus}{_OUTLINE}*{cell(REACH)}"
        yield Feed("under", word["under"], row, based, under)
        yield Feed("outline", word["outline"], row + 1, thin, lambda age: outline)
        if self.regions:  # unseen bars hold both automatic axes at the area's reach
            yield Feed("pad", word["pad"], row + 2, end - shown.sum(axis=0), pad(range(top, row)))
            rest = end - based - thin
            yield Feed("outline_pad", word["pad"], row + 3, rest, pad(range(row, row + 2)))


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
    for feed in picker.feeds:
        canvas.put(feed.row, 0, feed.name, {})
        for age, value in enumerate(feed.values):
            canvas.put_formula(feed.row, FIRST_AGE + age, feed.formula(age), value, look)

    draw_tables.write_table(canvas, table, picker.data_header)
    if pyramid.regions:
        reaches = [picker.reach, *_reaches(pyramid.regions)]
        columns = [
            Column(say("term.region", language), picker.areas, "text"),
            Column(say("pyramid.reach", language), reaches, "decimal1"),
        ]
        draw_tables.write_table(canvas, Table(columns), picker.areas_header)
    canvas.worksheet.hide_gridlines(2)
    canvas.worksheet.freeze_panes(0, FIRST_AGE)
    draw_tables.allow_digits_as_text(canvas)
    set_up_printing(canvas, canvas.left(len(table.columns)))
