"""A table in cells, long or wide, with titles above it and footnotes below."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from scbproj.catalogue import Word
from scbproj.formats.grid import Cell, Grid, address
from scbproj.formats.numbers import Fault, NumberReader
from scbproj.importing import vocabulary as known
from scbproj.importing.measures import is_generic, meaning_of
from scbproj.importing.readers import headers
from scbproj.importing.readers.headers import Heading, filled, is_missing, is_value, label_of
from scbproj.importing.table import Role, Table, Variable, refusal
from scbproj.model.axes import Array, runs
from scbproj.problems import Place, Problem, error

_SAMPLE_ROWS = 200
_MOST_FAULTS = 10


def read_sheet(grid: Grid, file: str) -> Table | None:
    """The table on a sheet, if it has one."""
    end = headers.header_end(grid.rows)
    return None if end is None else _Sheet(grid, Place(grid.name, file=file), end).table()


class _Sheet:
    def __init__(self, grid: Grid, place: Place, end: int) -> None:
        self.grid, self.place, self.end = grid, place, end
        self.labelled, self.valued = self._columns()
        self.start = self._header_start()
        self.rows = self._body()

    def table(self) -> Table | None:
        if not (self.rows and self.labelled and self.valued):
            return None
        self._refuse_overflow()
        headings = headers.headings_of(self.grid.rows[self.start : self.end + 1], self.valued)
        roles = dict.fromkeys(role for heading in headings for role in heading)
        values, faults = self._values(headings)
        below = self.grid.rows[self.rows[-1] + 1 :]
        table = Table(
            self.place,
            [*self._stub_variables(), *(self._heading_variable(headings, role) for role in roles)],
            values,
            title=" | ".join(_lines(self.grid.rows[: self.start])),
            notes=" | ".join(_lines(below)),
            faults=faults,
        )
        # A row that only heads the rows under it has no value, and lacks its last label.
        last = table.variables[len(self.labelled) - 1]
        unlabelled = np.array([not label for label in last.labels])[last.index]
        return table.where(~(unlabelled & np.isnan(values)))

    def _name(self, column: int) -> str:
        """The header's text in a column, which may stand in a merged cell above."""
        above = label_of(self.grid.cell(self.end - 1, column))
        return label_of(self.grid.cell(self.end, column)) or (above * bool(known.role_named(above)))

    def _columns(self) -> tuple[list[int], list[int]]:
        """The columns of labels, and those of values."""
        sample = [row for row in self.grid.rows[self.end + 1 :][:_SAMPLE_ROWS] if filled(row)[1:]]
        labelled: list[int] = []
        valued: list[int] = []
        for column in range(max(filled(self.grid.rows[self.end])) + 1):
            name = self._name(column)
            cells = [row[column] for row in sample if column < len(row) and row[column] is not None]
            is_text = 2 * sum(map(is_value, cells)) < len(cells)
            says = name and (is_generic(name) or meaning_of(name) or known.read_time(name))
            if known.role_named(name) or (is_text and not says and (name or not valued)):
                labelled.append(column)
            elif name or (valued and cells and self.grid.cell(self.end - 1, column) is not None):
                valued.append(column)
            elif cells and not valued:
                labelled.append(column)
        return labelled, valued

    def _header_start(self) -> int:
        """Rows straight above belong to the header if they have text over the values only."""
        start = self.end
        while start > 0 and self.valued:
            row = self.grid.rows[start - 1]
            beside = [label_of(cell) for cell in row[: self.valued[0]] if cell is not None]
            if not filled(row[self.valued[0] :]) or not all(map(known.role_named, beside)):
                break
            start -= 1
        return start

    def _body(self) -> list[int]:
        """The rows down to the footnotes, without empty ones and repeated headers."""
        cell, header = self.grid.cell, self.grid.rows[self.start : self.end + 1]
        rows = [
            index
            for index, row in enumerate(self.grid.rows[self.end + 1 :], self.end + 1)
            if row.count(None) < len(row) and row not in header
        ]
        while rows:
            labels = [label_of(cell(rows[-1], column)) for column in self.labelled]
            has_value = any(is_value(cell(rows[-1], column)) for column in self.valued)
            is_label = any(known.read_span(text) or known.read_time(text) for text in labels)
            if is_label or (has_value and not any(text.endswith(":") for text in labels)):
                break
            rows.pop()
        return rows

    def _refuse_overflow(self) -> None:
        """A decimal comma in a file with commas splits a number, and pushes cells to the right."""
        width = len(self.grid.rows[self.end])
        if not self.grid.name:
            for index in self.rows:
                row = self.grid.rows[index]
                if len(row) > width and any(map(is_value, row[width:])):
                    raise refusal("ragged", replace(self.place, cells=address(index, width)))

    def _stub_variables(self) -> Iterable[Variable]:
        columns = [self._labels(column) for column in self.labelled]
        _spread_totals(columns)
        _fill_down(columns)
        for column, labels in zip(self.labelled, columns, strict=True):
            variable = _variable(self._name(column), labels, None)
            first = np.unique(variable.index, return_index=True)[1]
            cells = [address(self.rows[row], column) for row in first]
            yield replace(variable, index=variable.index.repeat(len(self.valued)), cells=cells)

    def _labels(self, column: int) -> list[str]:
        cells = [self.grid.cell(row, column) for row in self.rows]
        labels = {cell: label_of(cell) for cell in set(cells)}
        return [labels[cell] for cell in cells]

    def _heading_variable(self, headings: list[Heading], role: Role) -> Variable:
        variable = _variable("", [heading.get(role, "") for heading in headings], role)
        first = np.unique(variable.index, return_index=True)[1]
        cells = [address(self.end, self.valued[column]) for column in first]
        return replace(variable, index=np.tile(variable.index, len(self.rows)), cells=cells)

    def _values(self, headings: list[Heading]) -> tuple[Array, dict[str, list[Problem]]]:
        columns = [[self.grid.cell(row, column) for row in self.rows] for column in self.valued]
        numbers = NumberReader(chain.from_iterable(columns))
        values = np.full((len(self.rows), len(columns)), np.nan)
        faults: dict[str, list[Problem]] = defaultdict(list)
        for position, cells in enumerate(columns):
            read = {cell: np.nan if is_missing(cell) else numbers.read(cell) for cell in set(cells)}
            if bad := {cell: fault for cell, fault in read.items() if isinstance(fault, Fault)}:
                found = faults[headings[position].get("content", "")]
                found += self._fault_problems(cells, bad, position)[: _MOST_FAULTS - len(found)]
                read |= dict.fromkeys(bad, np.nan)
            values[:, position] = [read[cell] for cell in cells]
        return values.ravel(), faults

    def _fault_problems(
        self, cells: list[Cell], bad: dict[Cell, Fault], position: int
    ) -> list[Problem]:
        column = self.valued[position]
        faults = {row: bad[cell] for row, cell in zip(self.rows, cells, strict=True) if cell in bad}
        return [
            error(
                faults[run[0]].code,
                replace(self.grid.place(run, column), file=self.place.file),
                count=len(run),
                found=faults[run[0]].found,
                where=self._name(column),
                remedy=Word("import.enter_number"),
            )
            for run in runs(faults)[:_MOST_FAULTS]
        ]


def _lines(rows: Sequence[headers.Row]) -> list[str]:
    lines = (" ".join(label_of(cell) for cell in row if cell is not None) for row in rows)
    return [line for line in lines if line]


def _variable(name: str, labels: list[str], role: Role | None) -> Variable:
    positions: dict[str, int] = {}
    index = np.array([positions.setdefault(label, len(positions)) for label in labels])
    return Variable(name, list(positions), index, role)


def _fill_down(columns: list[list[str]]) -> None:
    """Give a label that is written only where it changes to each row that it serves."""
    for labels in columns[:-1]:
        if 3 * labels.count("") >= len(labels) > 2:
            for row in range(1, len(labels)):
                labels[row] = labels[row] or labels[row - 1]


def _spread_totals(columns: list[list[str]]) -> None:
    """A row that says `Total` once is a total in its empty cells to the right too."""
    for left, right in pairwise(columns):
        totals = set(filter(known.is_total, set(left))) if "" in right else set()
        for row, label in enumerate(left if totals else ()):
            if label in totals and not right[row]:
                right[row] = label
