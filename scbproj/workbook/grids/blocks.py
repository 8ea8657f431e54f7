"""One sheet in the fixed layout, as numbers that remember their cells."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scbproj.catalogue import LANGUAGES, Word, say
from scbproj.document import fixed_sheet
from scbproj.formats.grid import Cell, Grid
from scbproj.formats.labels import fold, read_age, read_year
from scbproj.formats.numbers import Fault, NumberReader
from scbproj.model.axes import SEXES, Array, Mask, runs
from scbproj.model.rules import COUNTS, RISKS
from scbproj.problems import Place, Problem, error, note, warning
from scbproj.workbook import fixed_layout
from scbproj.workbook.fixed_layout import InputSheet
from scbproj.workbook.grids.grid_axes import Axis, age_axis, stated_label, year_axis
from scbproj.workbook.grids.placing import Placing, find_table, read_sex
from scbproj.workbook.grids.units import names_a_unit, read_scale
from scbproj.workbook.long_tables import spellings

_MOST_RANGES = 12


@dataclass(frozen=True, eq=False)
class Block:
    """`values` is `(age, year)`, or `(age, sex)` for a start population. NaN could not be read."""

    sheet: InputSheet
    grid: Grid
    years: Axis
    ages: Axis
    rows: range
    columns: Sequence[int]
    values: Array
    note: str = ""
    scale: float = 1.0
    """What `values` have been multiplied by."""

    def ranges(self, cells: Mask, most: int = _MOST_RANGES) -> Iterator[tuple[Place, Word, Mask]]:
        """Marked cells as rectangles: each one's place, its years and ages, and its cells.

        Past `most`, the rest are given as the one rectangle around them.
        """
        found = _rectangles(cells)
        rest = found[most - 1 :]
        if len(rest) > 1:
            around = (
                range(min(span[0] for span in spans), max(span[-1] for span in spans) + 1)
                for spans in zip(*rest, strict=True)
            )
            found[most - 1 :] = [(next(around), next(around))]
        left = cells.copy()
        for rows, columns in found:
            inside = np.zeros_like(cells)
            at = np.s_[rows.start : rows.stop, columns.start : columns.stop]
            inside[at], left[at] = left[at], False
            used = self.columns[at[1]]
            place = self.grid.place(self.rows[at[0]], range(min(used), max(used) + 1))
            yield place, self._where(*at), inside

    def _where(self, rows: slice, columns: slice) -> Word:
        ages = self.ages.labels[rows]
        if self.sheet.array == "emigration_factor":
            return Word("reading.in_years", {"years": self.years.labels[columns]})
        if self.sheet.array == "start":
            who = [Word(f"term.{sex}") for sex in SEXES[columns]]
            return Word("reading.at", {"first": who, "ages": ages})
        return Word("reading.at", {"first": self.years.labels[columns], "ages": ages})


def _rectangles(cells: Mask) -> list[tuple[range, range]]:
    columns_by_rows = defaultdict(list)
    for column in np.flatnonzero(cells.any(axis=0)):
        for rows in runs(np.flatnonzero(cells[:, column])):
            columns_by_rows[rows].append(int(column))
    return [(rows, span) for rows, columns in columns_by_rows.items() for span in runs(columns)]


def read_block(sheet: InputSheet, grid: Grid, problems: list[Problem]) -> Block | None:
    """Read a sheet as far as it can be read, and add what is wrong with it to `problems`."""
    by_age = sheet.array != "emigration_factor"
    placing = find_table(grid, by_age, problems)
    if placing is None:
        return None
    row, column = placing.corner
    columns: Sequence[int]
    if sheet.array == "start":
        years, columns = _base_year(grid, placing, problems), _sexes(grid, placing, problems)
    else:
        years = year_axis(grid, placing, problems, stated=by_age)
        columns = range(column + 1, column + 1 + len(years.labels))
    ages = age_axis(grid, placing, problems) if by_age else replace(years, labels=range(1))
    scale = read_scale(sheet, grid, placing, problems)
    if not columns or not ages.labels:
        return None
    if len(columns) > fixed_layout.MOST_YEARS:
        problems.append(
            error("reading.too_many_years", years.last_place, limit=fixed_layout.MOST_YEARS)
        )
        return None

    rows = range(row + 1, row + 1 + len(ages.labels))
    values = np.empty((len(rows), len(columns)))
    block = Block(sheet, grid, years, ages, rows, columns, values, _note(sheet, grid, placing))
    problems += _read_values(block)
    if years.sound and ages.sound:
        problems += _numbers_outside(block)
    with np.errstate(over="ignore"):
        values *= scale
    return replace(block, scale=scale)


def _read_values(block: Block) -> Iterator[Problem]:
    lines = [block.grid.rows[row] if row < len(block.grid.rows) else [] for row in block.rows]
    cells: list[Cell] = [
        line[column] if column < len(line) else None for line in lines for column in block.columns
    ]
    reader = NumberReader(cells)
    numbers = [cell if type(cell) is float else reader.read(cell) for cell in cells]
    faults = {index: fault for index, fault in enumerate(numbers) if isinstance(fault, Fault)}
    for index in faults:
        numbers[index] = np.nan
    block.values[:] = np.array(numbers).reshape(block.values.shape)

    array = block.sheet.array
    kind = "risk" if array in RISKS else "count" if array in COUNTS else array
    for code in dict.fromkeys(fault.code for fault in faults.values()):
        faulty = np.zeros(block.values.shape, dtype=bool)
        faulty.flat[[index for index, fault in faults.items() if fault.code == code]] = True
        for place, where, inside in block.ranges(faulty):
            values = {"count": int(inside.sum()), "found": faults[int(inside.argmax())].found}
            yield error(code, place, where=where, remedy=Word(f"reading.enter_{kind}"), **values)


def _numbers_outside(block: Block) -> Iterator[Problem]:
    """Sums and workings may stand beside and below the table. Its own continuation may not."""
    grid, top, left = block.grid, block.rows[0], min(block.columns)
    right = max(block.columns) + 1
    outside = [
        (row, column)
        for row, cells in enumerate(grid.rows[top:], top)
        for column in range(right if row in block.rows else left, len(cells))
        if type(cells[column]) is float
    ]
    if not outside:
        return
    rows, columns = (range(min(span), max(span) + 1) for span in zip(*outside, strict=True))
    yield note("reading.outside", grid.place(rows, columns), count=len(outside))

    # A label right after the last is reported with its axis.
    next_year, next_age = block.years.labels.stop, block.ages.labels.stop
    later = [at for at in columns if read_year(grid.cell(top - 1, at)) is not None and at >= right]
    if later and later[0] > right and read_year(grid.cell(top - 1, later[0])) == next_year:
        yield warning("reading.continues", grid.place(top - 1, later[0]))
    ages = ((at, read_age(grid.cell(at, left - 1))) for at in rows if at >= block.rows.stop)
    below = next(((at, age[0]) for at, age in ages if age), None)
    if below and below[0] > block.rows.stop and below[1] == next_age:
        yield warning("reading.continues", grid.place(below[0], left - 1))


def _base_year(grid: Grid, placing: Placing, problems: list[Problem]) -> Axis:
    positions = placing.top(fixed_sheet.FIRST_YEAR), placing.top(fixed_sheet.LAST_YEAR)
    first, last = (stated_label(grid, position, "year", problems) for position in positions)
    first_place, last_place = (grid.place(*position) for position in positions)
    if first is not None and first == last:
        return Axis(range(first, first + 1), first_place, last_place)
    if first is not None and last is not None:
        both = Place(grid.name, f"{first_place.cells}:{last_place.cells}")
        problems.append(error("reading.two_base_years", both, first=first, last=last))
    return Axis(range(0), first_place, last_place, sound=False)


def _sexes(grid: Grid, placing: Placing, problems: list[Problem]) -> list[int]:
    """The columns of men and women, by their labels."""
    row, column = placing.corner
    usual = range(column + 1, column + 3)
    for width in range(2, 6):  # a total may stand among them
        reach = range(column + 1, column + 1 + width)
        found = [read_sex(grid.cell(row, at)) for at in reach]
        if found.count(0) == found.count(1) == 1:
            return [reach[found.index(sex)] for sex in range(2)]
    problems.append(error("reading.sexes", grid.place(row, usual)))
    return []


def _note(sheet: InputSheet, grid: Grid, placing: Placing) -> str:
    """The user's own words above the table. Units are left out: we write plain numbers."""
    title_row, last_column = placing.top((fixed_sheet.TITLE[0], fixed_sheet.LAST_UNIT_CELL[1]))
    cells = [cell for row in grid.rows[: title_row + 1] for cell in row[: last_column + 1]]
    cells += [cell for row in grid.rows[title_row + 2 : placing.corner[0]] for cell in row]
    names = {
        fold(grid.name),
        *spellings(sheet.name),
        *(fold(say("inputs.total", each)) for each in LANGUAGES),
    }
    texts = [cell.strip() for cell in cells if isinstance(cell, str) and fold(cell) not in names]
    return " · ".join(text for text in texts if not names_a_unit(text))
