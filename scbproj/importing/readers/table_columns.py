"""Which of a table's columns hold labels and which hold values, and where the table ends."""

from collections.abc import Sequence

from scbproj.formats.grid import Cell, Grid, column_letters
from scbproj.formats.labels import read_year
from scbproj.importing import vocabulary
from scbproj.importing.hints import Hints
from scbproj.importing.measures import is_generic, meaning_of
from scbproj.importing.offices import office_of
from scbproj.importing.readers.headers import (
    filled,
    is_value,
    label_of,
    names_labels,
)
from scbproj.importing.readers.headings import description_of_column, headings_of

_SAMPLE_ROWS = 200


class Columns:
    """A sheet's cells from the column `left` on, with a header whose last row is `end`."""

    def __init__(self, grid: Grid, left: int, end: int, hints: Hints) -> None:
        self.grid, self.left, self.end, self.hints = grid, left, end, hints
        self.sample = [row for row in grid.rows[end + 1 : end + 1 + _SAMPLE_ROWS] if filled(row)]
        while len(self.sample) > 1 and len(filled(self.sample[-1])) < 2:
            self.sample.pop()
        self.label_columns, self.value_columns = self._columns()
        self.start = self._header_start()

    def width_of_first_table(self) -> int | None:
        """Another table starts with labels after an empty column, or by repeating a variable."""
        if not self.value_columns:
            return None
        first = self.value_columns[0]
        roles = {vocabulary.role_named(self.name(c)) for c in self.label_columns if c < first}
        for column in range(first + 1, max(map(len, [self.grid.rows[self.end], *self.sample]))):
            role = vocabulary.role_named(self.name(column))
            follows_gap = not (self.name(column - 1) or self._sampled(column - 1))
            if role and role != "attribute":
                if (role in roles or follows_gap) and column < self.value_columns[-1]:
                    return column
            elif follows_gap and not role:
                # Values under a heading go on with the table, though there is a gap before them.
                goes_on = column in self.value_columns and self._has_cells(column)
                if not goes_on and (self.name(column) or self._has_cells(column)):
                    return column
        return None

    def name(self, column: int) -> str:
        """The header's text in a column, which may stand in a merged cell above."""
        above = label_of(self.grid.cell(self.end - 1, column))
        own = label_of(self.grid.cell(self.end, column))
        return own or (above if vocabulary.role_named(above) else "")

    def _sampled(self, column: int) -> list[Cell]:
        return [row[column] for row in self.sample if column < len(row) and row[column] is not None]

    def _has_cells(self, column: int) -> bool:
        below = range(self.end + 1, len(self.grid.rows))
        return any(self.grid.cell(row, column) is not None for row in below)

    def _columns(self) -> tuple[list[int], list[int]]:
        """The columns of labels, and those of values."""
        labels: list[int] = []
        values: list[int] = []
        undecided: list[int] = []
        for column in range(max(filled(self.grid.rows[self.end]), default=-1) + 1):
            name, cells = self.name(column), self._sampled(column)
            is_text = 2 * sum(map(is_value, cells)) < len(cells)
            names_values = name and (
                is_generic(name) or meaning_of(name) or vocabulary.read_time(name)
            )
            letter = column_letters(self.left + column)
            if kind := self.hints.column.named(name, letter):
                if kind != "skip":
                    (values if kind == "value" else labels).append(column)
            elif description_of_column(self.hints, letter, name) is not None and not (
                is_text or names_labels(name)
            ):
                values.append(column)
            elif names_labels(name) or (is_text and not names_values and (name or not values)):
                labels.append(column)
            elif name and not names_values:
                if self._has_cells(column):
                    values.append(column)
                    undecided.append(column)
            elif name or (values and cells and self.grid.cell(self.end - 1, column) is not None):
                values.append(column)
            elif cells and not values:
                labels.append(column)
        for column in undecided:
            if column == values[0] and len(values) > 1 and self._holds_labels(column, labels):
                labels.append(values.pop(0))
        return sorted(labels), values

    def _holds_labels(self, column: int, labels: Sequence[int]) -> bool:
        """Numbers under an unknown name are labels if they are years, or stand among labels."""
        name = self.name(column)
        (heading,) = headings_of([[name]], [0], office_of("", "", "", [name]))
        if heading.keys() != {"content"}:
            return False
        are_years = all(1800 <= (read_year(cell) or 0) <= 2200 for cell in self._sampled(column))
        has_time = any(vocabulary.role_named(self.name(other)) == "time" for other in labels)
        return not labels or column < max(labels) or (are_years and not has_time)

    def _header_start(self) -> int:
        """Rows straight above belong to the header if they have text over the values only."""
        start = self.end
        while start > 0 and self.value_columns and self.value_columns[0] > 0:
            row = self.grid.rows[start - 1]
            first = self.value_columns[0]
            over_labels = [label_of(cell) for cell in row[:first] if cell is not None]
            if not filled(row[first:]) or not all(map(vocabulary.role_named, over_labels)):
                break
            start -= 1
        return start
