"""Tables in cells, long or wide, with titles above them and footnotes below."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from scbproj.catalogue import Word
from scbproj.formats.grid import Cell, Grid, address, column_letters
from scbproj.formats.labels import read_year
from scbproj.formats.numbers import Fault, NumberReader
from scbproj.importing import vocabulary
from scbproj.importing.hints import Hints
from scbproj.importing.measures import is_generic, meaning_of
from scbproj.importing.offices import office_of
from scbproj.importing.readers.headers import (
    Row,
    filled,
    header_end,
    is_missing,
    is_value,
    label_of,
    names_labels,
)
from scbproj.importing.readers.headings import Heading, headings_of
from scbproj.importing.readers.sdmx import dataflow_in, with_plain_columns
from scbproj.importing.table import Role, Table, Variable, refusal
from scbproj.importing.word_lists import mentions
from scbproj.model.axes import Array, runs
from scbproj.problems import Place, Problem, error, warning

_SAMPLE_ROWS = 200
_MOST_FAULTS = 10


def read_sheet(grid: Grid, file: str, hints: Hints, problems: list[Problem]) -> list[Table]:
    """The sheet's table, or those that stand side by side on it."""
    place = Place(grid.name, file=file)
    rows = with_plain_columns(grid).rows
    tables: list[Table] = []
    left = 0
    while (end := header_end(rows)) is not None:
        block = _Block(Grid(grid.name, rows), place, left, end, hints)
        width = block.width_of_first_table()
        if width:
            block = _Block(Grid(grid.name, [row[:width] for row in rows]), place, left, end, hints)
        if table := block.table(problems):
            tables.append(
                replace(table, title=tables[0].title) if tables and not table.title else table
            )
        if not width:
            return tables
        rows, left = [row[width:] for row in rows], left + width
    if tables:
        cells = (address(n, left + filled(row)[0]) for n, row in enumerate(rows) if filled(row))
        problems.append(warning("import.cells_unused", replace(place, cells=next(cells))))
    return tables


class _Block:
    """A sheet's cells from the column `left` on, with a header whose last row is `end`."""

    def __init__(self, grid: Grid, place: Place, left: int, end: int, hints: Hints) -> None:
        self.grid, self.place, self.left, self.end, self.hints = grid, place, left, end, hints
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
        roles = {vocabulary.role_named(self._name(c)) for c in self.label_columns if c < first}
        for column in range(first + 1, max(len(row) for row in self.sample)):
            role = vocabulary.role_named(self._name(column))
            follows_gap = not (self._name(column - 1) or self._sampled(column - 1))
            if role and role != "attribute":
                if (role in roles or follows_gap) and column < self.value_columns[-1]:
                    return column
            elif (
                follows_gap
                and not role
                and column not in self.value_columns
                and self._sampled(column)
            ):
                return column
        return None

    def table(self, problems: list[Problem]) -> Table | None:
        rows = self._body()
        if not (rows and self.label_columns and self.value_columns):
            return None
        self._check_margin(rows, problems)
        header = self.grid.rows[self.start : self.end + 1]
        names = [label_of(cell) for cell in header[-1]]
        titles = _lines(self.grid.rows[: self.start])
        if self._is_headed_by_title():
            titles, header = [names[self.value_columns[0]], *titles], []
        title, notes = " | ".join(titles), _lines(self.grid.rows[rows[-1] + 1 :])
        agency, dataset = dataflow_in(self.grid.rows[rows[0]])
        office = office_of(self.place.file, title, agency, names)
        headings = headings_of(header, self.value_columns, office)
        roles = dict.fromkeys(role for heading in headings for role in heading)
        values, faults = self._values(rows, headings)
        stub = list(self._stub_variables(rows))
        table = Table(
            self.place,
            [*stub, *(self._heading_variable(headings, role, len(rows)) for role in roles)],
            values,
            title=title,
            notes=" | ".join(notes),
            faults=faults,
            dataset=dataset,
            office=office,
        )
        # A row that only heads the rows under it has no value, and lacks its last label.
        last = [v for v in stub if vocabulary.role_named(v.name) != "attribute"][-1:] or stub
        unlabelled = np.array([not label for label in last[0].labels])[last[0].index]
        return self._with_selection(table.where(~(unlabelled & np.isnan(values))))

    def _name(self, column: int) -> str:
        """The header's text in a column, which may stand in a merged cell above."""
        above = label_of(self.grid.cell(self.end - 1, column))
        own = label_of(self.grid.cell(self.end, column))
        return own or (above if vocabulary.role_named(above) else "")

    def _sampled(self, column: int) -> list[Cell]:
        return [row[column] for row in self.sample if column < len(row) and row[column] is not None]

    def _address(self, row: int, column: int) -> str:
        return address(row, self.left + column)

    def _columns(self) -> tuple[list[int], list[int]]:
        """The columns of labels, and those of values."""
        labels: list[int] = []
        values: list[int] = []
        undecided: list[int] = []
        for column in range(max(filled(self.grid.rows[self.end]), default=-1) + 1):
            name, cells = self._name(column), self._sampled(column)
            is_text = 2 * sum(map(is_value, cells)) < len(cells)
            names_values = name and (
                is_generic(name) or meaning_of(name) or vocabulary.read_time(name)
            )
            if kind := self.hints.column.named(name, column_letters(self.left + column)):
                if kind != "skip":
                    (values if kind == "value" else labels).append(column)
            elif names_labels(name) or (is_text and not names_values and (name or not values)):
                labels.append(column)
            elif name and not names_values:
                if cells or any(self.grid.cell(row, column) for row in self._below_header()):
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
        name = self._name(column)
        (heading,) = headings_of([[name]], [0], office_of("", "", "", [name]))
        if heading.keys() != {"content"}:
            return False
        are_years = all(1800 <= (read_year(cell) or 0) <= 2200 for cell in self._sampled(column))
        has_time = any(vocabulary.role_named(self._name(other)) == "time" for other in labels)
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

    def _is_headed_by_title(self) -> bool:
        """PxWeb's long files have the table's title over their one column of values."""
        name = self._name(self.value_columns[0])
        is_alone = len(self.value_columns) == 1 and self.start == self.end
        return is_alone and mentions("phrases.by", name) and not meaning_of(name)

    def _below_header(self) -> range:
        return range(self.end + 1, len(self.grid.rows))

    def _body(self) -> list[int]:
        """The rows down to the footnotes, without empty ones and repeated headers."""
        cell, header = self.grid.cell, self.grid.rows[self.start : self.end + 1]
        rows = [
            index
            for index, row in enumerate(self.grid.rows[self.end + 1 :], self.end + 1)
            if row.count(None) < len(row) and row not in header
        ]
        while rows:
            labels = [label_of(cell(rows[-1], column)) for column in self.label_columns]
            has_value = any(is_value(cell(rows[-1], column)) for column in self.value_columns)
            is_label = any(vocabulary.read_span(t) or vocabulary.read_time(t) for t in labels)
            is_footnote = any(text.endswith(":") for text in labels)
            if not is_footnote and (is_label or has_value):
                break
            rows.pop()
        return rows

    def _check_margin(self, rows: Sequence[int], problems: list[Problem]) -> None:
        """A decimal comma in a file with commas splits a number, and pushes cells to the right."""
        width = filled(self.grid.rows[self.end])[-1] + 1
        for index in rows:
            row = self.grid.rows[index]
            if len(row) > width and (
                beyond := [c for c in filled(row[width:]) if is_value(row[width + c])]
            ):
                place = replace(self.place, cells=self._address(index, width + beyond[0]))
                if not self.grid.name and len(row) > len(self.grid.rows[self.end]):
                    raise refusal("ragged", place)
                problems.append(warning("import.cells_unused", place))
                return

    def _with_selection(self, table: Table) -> Table:
        """A line above the table, such as `Sex: Males`, may say whom all of it is about."""
        for row in self.grid.rows[: self.start]:
            texts = [label_of(cell) for cell in row if cell is not None]
            name, *label = texts[0].split(":") if len(texts) == 1 else texts or [""]
            role = vocabulary.role_named(name)
            readers = {"sex": vocabulary.read_sex, "age": vocabulary.read_span}
            if len(label) == 1 and role in readers and readers[role](label[0].strip()) is not None:
                named = [v.role or vocabulary.role_named(v.name) for v in table.variables]
                if role and role not in named:
                    table = table.with_constant(role, label[0].strip())
        return table

    def _stub_variables(self, rows: Sequence[int]) -> Iterable[Variable]:
        columns = {column: self._labels(rows, column) for column in self.label_columns}
        splitting = [
            labels
            for column, labels in columns.items()
            if vocabulary.role_named(self._name(column)) != "attribute"
        ]
        has_values = [
            any(self.grid.cell(row, column) is not None for column in self.value_columns)
            for row in rows
        ]
        _spread_totals(splitting, has_values)
        _fill_down(splitting)
        for column, labels in columns.items():
            variable = _variable(self._name(column), labels, None)
            first = np.unique(variable.index, return_index=True)[1]
            cells = [self._address(rows[row], column) for row in first]
            index = variable.index.repeat(len(self.value_columns))
            yield replace(variable, index=index, cells=cells)

    def _labels(self, rows: Sequence[int], column: int) -> list[str]:
        cells = [self.grid.cell(row, column) for row in rows]
        labels = {cell: label_of(cell) for cell in set(cells)}
        return [labels[cell] for cell in cells]

    def _heading_variable(self, headings: list[Heading], role: Role, rows: int) -> Variable:
        variable = _variable("", [heading.get(role, "") for heading in headings], role)
        first = np.unique(variable.index, return_index=True)[1]
        cells = [self._address(self.end, self.value_columns[column]) for column in first]
        return replace(variable, index=np.tile(variable.index, rows), cells=cells)

    def _values(
        self, rows: Sequence[int], headings: list[Heading]
    ) -> tuple[Array, dict[str, list[Problem]]]:
        columns = [[self.grid.cell(row, column) for row in rows] for column in self.value_columns]
        numbers = NumberReader(chain.from_iterable(columns))
        values = np.full((len(rows), len(columns)), np.nan)
        faults: dict[str, list[Problem]] = defaultdict(list)
        for position, cells in enumerate(columns):
            read = {cell: np.nan if is_missing(cell) else numbers.read(cell) for cell in set(cells)}
            if bad := {cell: fault for cell, fault in read.items() if isinstance(fault, Fault)}:
                by_row = {row: bad[c] for row, c in zip(rows, cells, strict=True) if c in bad}
                problems = faults[headings[position].get("content", "")]
                problems += self._fault_problems(by_row, self.value_columns[position])
                del problems[_MOST_FAULTS:]
                read |= dict.fromkeys(bad, np.nan)
            values[:, position] = [read[cell] for cell in cells]
        return values.ravel(), faults

    def _fault_problems(self, faults: dict[int, Fault], column: int) -> list[Problem]:
        return [
            error(
                faults[run[0]].code,
                replace(self.grid.place(run, self.left + column), file=self.place.file),
                count=len(run),
                found=faults[run[0]].found,
                where=self._name(column),
                remedy=Word("import.enter_number"),
            )
            for run in runs(faults)[:_MOST_FAULTS]
        ]


def _lines(rows: Sequence[Row]) -> list[str]:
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


def _spread_totals(columns: list[list[str]], has_values: list[bool]) -> None:
    """A row that says `Total` once is a total in its empty cells to the right too."""
    for left, right in pairwise(columns):
        totals = set(filter(vocabulary.is_total, set(left))) if "" in right else set()
        for row, label in enumerate(left if totals else ()):
            if label in totals and not right[row] and has_values[row]:
                right[row] = label
