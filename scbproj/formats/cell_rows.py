"""What the readers of all formats share: gathering cells into rows, and telling dates."""

import datetime
from typing import Protocol

from scbproj.formats import limits
from scbproj.formats.grid import Cell, ErrorValue, Markup

Rows = list[list[Cell]]


class Sheets(Protocol):
    """A file in one format."""

    names: tuple[str, ...]
    markup: dict[str, Markup]
    """Of each sheet whose rows have been read, by its name."""

    def rows(self, index: int, most_cells: int) -> Rows:
        """The cells of the sheet `names[index]`, which is refused if more are filled."""


class RowCollector:
    """Gathers a workbook's rows, and counts them against the limits before memory is taken."""

    def __init__(self) -> None:
        self._rows: Rows = []
        self._cells = self._characters = self._gaps = self._most_cells = 0

    def new_sheet(self, most_cells: int) -> Rows:
        """The rows that `put` fills from now on."""
        self._rows, self._cells, self._characters = [], 0, 0
        self._most_cells = most_cells
        return self._rows

    def count_text(self, characters: int) -> None:
        self._characters += characters
        limits.hold(self._characters, limits.TEXTS_BYTES, "files.limit_texts")

    def put(self, index: int, cells: list[Cell], times: int = 1) -> None:
        """Keep `cells` as row `index`, and `times` in all. An empty row takes no room."""
        while cells and cells[-1] is None:
            cells.pop()
        if not cells:
            return
        empty, skipped = cells.count(None), index - len(self._rows)
        self._cells += (len(cells) - empty) * times
        if index + times > limits.ROWS or self._cells > self._most_cells:
            limits.hold(index + times, limits.ROWS, "files.limit_rows")
            limits.hold(self._cells, self._most_cells, "files.limit_cells")
        if empty or skipped:
            if skipped < 0:
                raise limits.Refusal("files.damaged")
            self._gaps += empty * times + skipped
            limits.hold(self._gaps, limits.GAPS, "files.limit_gaps")
            # Like rows share one list, so that a stray value a million rows down costs little.
            self._rows += [[]] * skipped
        self._rows += [cells] * times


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
