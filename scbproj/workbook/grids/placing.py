"""Finds the table on a sheet in the fixed layout, also where rows or columns were inserted."""

from dataclasses import dataclass
from itertools import product

from scbproj.document import fixed_sheet
from scbproj.formats.grid import Cell, Grid, Position, address
from scbproj.formats.labels import fold, read_age, read_year
from scbproj.problems import Problem, error, note
from scbproj.workbook.forms import SEX
from scbproj.workbook.long_tables import spellings

_HOME = (fixed_sheet.HEADER_ROW, fixed_sheet.LABEL_COLUMN)
_SEARCHED = tuple(product(range(30), range(12)))
_SHIFTS = (0, *range(1, 31), *range(-1, -9, -1))
_SEXES = {
    text: sex
    for sex, name in enumerate((SEX.choices["men"], SEX.choices["women"]))
    for text in spellings(name, getattr(name, "aliases", ()))
}


@dataclass(frozen=True)
class Placing:
    corner: Position = _HOME
    """The cell that belongs in A4."""
    shift: Position = (0, 0)
    """How far row 2's cells stand from where they belong."""

    def top(self, position: Position) -> Position:
        """Where a cell of rows 1–2 stands."""
        return position[0] + self.shift[0], position[1] + self.shift[1]


def read_sex(cell: Cell) -> int | None:
    return _SEXES.get(fold(cell)) if isinstance(cell, str) else None


def has_fixed_layout(grid: Grid) -> bool:
    return _is_corner(grid, _HOME, ages=True) and _has_limits(grid, Placing())


def find_table(grid: Grid, ages: bool, problems: list[Problem]) -> Placing | None:
    """A moved table is read only if row 2 is found too, since the scale factor stands there."""
    corner = next((at for at in (_HOME, *_SEARCHED) if _is_corner(grid, at, ages)), _HOME)
    if corner == _HOME:
        return _with_row_2(grid, problems) if ages else Placing()
    down, right = corner[0] - _HOME[0], corner[1] - _HOME[1]
    place = grid.place(corner[0] + 1, corner[1] + 1)
    found = address(corner[0] + 1, corner[1] + 1)
    for rows in range(-1, max(down, 0) + 1):
        placing = Placing(corner, (rows, right))
        if _has_limits(grid, placing):
            scale = address(*placing.top(fixed_sheet.SCALE))
            problems.append(note("reading.moved", place, found=found, scale=scale))
            return placing
    problems.append(error("reading.displaced", place, found=found))
    return None


def _with_row_2(grid: Grid, problems: list[Problem]) -> Placing | None:
    """The table stands at home, but an inserted or deleted column may have moved row 2."""
    shifts = (Placing(shift=(0, columns)) for columns in _SHIFTS)
    placing = next((one for one in shifts if _has_all_limits(grid, one)), Placing())
    extra = placing.shift[1]
    if not extra:
        return placing
    row, column = _HOME
    header = [grid.cell(row, column + 1 + at) for at in range(2 + extra)]
    if extra > 0 and None not in header and {0, 1} <= set(map(read_sex, header)):
        # A start population ends before column G, so all of row 2 has moved alike.
        place = grid.place(row, range(column + 1, column + 1 + len(header)))
        scale = address(*placing.top(fixed_sheet.SCALE))
        problems.append(note("reading.more_columns", place, count=extra, scale=scale))
        return placing
    row, first = placing.top(fixed_sheet.FIRST_YEAR)
    place = grid.place(row, range(first, first + 4))
    problems.append(error("reading.shifted", place, found=place.cells))
    return None


def _has_all_limits(grid: Grid, placing: Placing) -> bool:
    ages = (grid.cell(*placing.top(at)) for at in (fixed_sheet.FIRST_AGE, fixed_sheet.LAST_AGE))
    return _has_limits(grid, placing) and None not in map(read_age, ages)


def _is_corner(grid: Grid, position: Position, ages: bool) -> bool:
    row, column = position
    first, second = grid.cell(row, column + 1), grid.cell(row, column + 2)
    year = read_year(first)
    if year is None:
        headed = read_sex(first) is not None
    else:
        headed = read_year(grid.cell(row, column)) is None and read_year(second) in (None, year + 1)
    if not headed or not ages:
        return headed and (row, column) != (
            fixed_sheet.FIRST_YEAR[0],
            fixed_sheet.FIRST_YEAR[1] - 1,
        )
    youngest, following = (read_age(grid.cell(row + down, column)) for down in (1, 2))
    return youngest is not None and following is not None and following[0] == youngest[0] + 1


def _has_limits(grid: Grid, placing: Placing) -> bool:
    years = [
        read_year(grid.cell(*placing.top(at)))
        for at in (fixed_sheet.FIRST_YEAR, fixed_sheet.LAST_YEAR)
    ]
    return None not in years and read_year(grid.cell(*placing.top(fixed_sheet.FIRST_AGE))) is None
