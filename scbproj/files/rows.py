"""What the readers of all formats share: gathering cells into rows, and telling dates."""

import datetime
from collections.abc import Sequence
from typing import Protocol

from scbproj.files import limits
from scbproj.files.grid import Cell, ErrorValue

Rows = list[list[Cell]]


class Sheets(Protocol):
    """A file in one format."""

    names: tuple[str, ...]

    def rows(self, index: int) -> Rows:
        """The cells of the sheet `names[index]`."""


class Allowance:
    """Counts a workbook's cells against the limits, before memory is taken for them."""

    def __init__(self) -> None:
        self.cells = 0
        self.gaps = 0
        self.characters = 0

    def spend_text(self, characters: int) -> None:
        self.characters += characters
        limits.hold(self.characters, limits.TEXTS_BYTES, "files.limit_texts")

    def spend(self, cells: int = 0, gaps: int = 0) -> None:
        self.cells += cells
        self.gaps += gaps
        limits.hold(self.cells, limits.CELLS, "files.limit_cells")
        limits.hold(self.gaps, limits.GAPS, "files.limit_gaps")

    def put(self, rows: Rows, index: int, cells: Sequence[Cell], times: int = 1) -> None:
        """Store `cells` as row `index`, and `times` in all. An empty row takes no room."""
        width = len(cells)
        while width and cells[width - 1] is None:
            width -= 1
        if not width:
            return
        if index < len(rows):
            raise limits.Refusal("files.damaged")
        limits.hold(index + times, limits.ROWS, "files.limit_rows")
        row = list(cells[:width])
        empty, skipped = row.count(None), index - len(rows)
        self.spend((width - empty) * times, empty * times + skipped)
        # Like rows share one list, so that a stray value a million rows down costs little.
        rows += [[]] * skipped
        rows += [row] * times


def text_cell(text: str) -> str | None:
    """Text as a cell: blank text is an empty cell."""
    limits.hold(len(text), limits.CELL_CHARACTERS, "files.limit_text")
    return text if text.strip().strip("\u200b\ufeff") else None


def moment(serial: float, from_1904: bool = False) -> Cell:
    """The date or time of day that Excel shows for a count of days."""
    if from_1904:
        epoch = datetime.datetime(1904, 1, 1)
    else:
        # Excel counts a 29 February 1900, day 60, that never was.
        epoch = datetime.datetime(1899, 12, 31 if serial < 60 else 30)
    try:
        when = epoch + datetime.timedelta(seconds=round(serial * 86_400))
    except (OverflowError, ValueError):
        return ErrorValue("########")
    return when.time() if 0 <= serial < 1 else when
