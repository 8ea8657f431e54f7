"""A sheet's cells, whatever file format they came from."""

import datetime
import re
from dataclasses import dataclass, field
from functools import cache

from scbproj.problems import Place


@dataclass(frozen=True)
class ErrorValue:
    """`#REF!`, `#DIV/0!` and their like."""

    text: str


@dataclass(frozen=True)
class Uncalculated:
    """A formula that was saved without a value."""


Moment = datetime.date | datetime.time | datetime.timedelta
Cell = None | bool | int | float | str | Moment | ErrorValue | Uncalculated
Position = tuple[int, int]
"""A cell's row and column, from 0."""


@dataclass(eq=False)
class Markup:
    """What a file says about a sheet besides its values."""

    merged: list[tuple[range, range]] = field(default_factory=list)
    """The rows and columns of each merged cell. Its value is in the first of them."""
    hidden_rows: list[range] = field(default_factory=list)
    stale_formula: Position | None = None
    """The first formula, if the workbook was saved without being calculated."""
    formulas: set[Position] | None = None
    """The cells that hold a formula. `None` if the file's format does not tell."""


@dataclass(frozen=True, eq=False)
class Grid:
    """`rows[0][0]` is A1. Rows may differ in length; `None` is an empty or blank cell."""

    name: str
    rows: list[list[Cell]]
    markup: Markup = field(default_factory=Markup)

    def cell(self, row: int, column: int) -> Cell:
        """The cell at a zero-based position, which may lie outside the rows."""
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            return self.rows[row][column]
        return None

    def place(self, rows: int | range, columns: int | range) -> Place:
        """The place of a cell or a block of cells, from zero-based positions."""
        rows = rows if isinstance(rows, range) else range(rows, rows + 1)
        columns = columns if isinstance(columns, range) else range(columns, columns + 1)
        first, last = address(rows[0], columns[0]), address(rows[-1], columns[-1])
        return Place(self.name, first if first == last else f"{first}:{last}")


def column_letters(column: int) -> str:
    """`A` for 0, `AA` for 26."""
    higher, letter = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


COLUMNS = tuple(map(column_letters, range(702)))
"""A … ZZ, which is room for the most years that a workbook may have."""


@cache
def column_number(letters: str) -> int:
    """0 for `A`, 26 for `AA`."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"no column is named {letters!r}")
    higher = column_number(letters[:-1]) + 1 if letters[:-1] else 0
    return higher * 26 + ord(letters[-1].upper()) - ord("A")


def position(cell: str) -> Position:
    """(0, 0) for `A1`."""
    letters = cell.rstrip("0123456789")
    return int(cell[len(letters) :]) - 1, column_number(letters)


def address(row: int, column: int) -> str:
    """`A1` for (0, 0)."""
    return f"{column_letters(column)}{row + 1}"
