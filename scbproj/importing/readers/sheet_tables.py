"""Tables in cells, long or wide, with titles above them and footnotes below."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from scbproj.catalogue import Word
from scbproj.formats.grid import Cell, Grid, address, column_letters
from scbproj.formats.numbers import Fault, NumberReader
from scbproj.importing import vocabulary
from scbproj.importing.hints import Hints
from scbproj.importing.measures import meaning_of
from scbproj.importing.offices import Office, office_of
from scbproj.importing.readers.headers import (
    Row,
    filled,
    header_end,
    is_missing,
    is_value,
    label_of,
)
from scbproj.importing.readers.headings import (
    Heading,
    are_sexes_and_ages,
    described,
    description_of_column,
    header_texts,
    headings_of,
)
from scbproj.importing.readers.sdmx import dataflow_in, with_plain_columns
from scbproj.importing.readers.table_columns import Columns
from scbproj.importing.table import Role, SheetColumn, Table, Variable, refusal
from scbproj.importing.word_lists import mentions
from scbproj.model.axes import Array, runs
from scbproj.problems import Place, Problem, error, warning

_MOST_FAULTS = 10
_PREVIEW_ROWS = 5


def read_sheet(grid: Grid, file: str, hints: Hints, problems: list[Problem]) -> list[Table]:
    """The sheet's table, or those that stand side by side on it."""
    place = Place(grid.name, file=file)
    rows = with_plain_columns(grid).rows
    tables: list[Table] = []
    left, header_row = 0, hints.header_row.of_table(place)
    while (end := header_end(rows, header_row)) is not None:
        columns = Columns(Grid(grid.name, rows), left, end, hints)
        if width := columns.width_of_first_table():
            columns = Columns(Grid(grid.name, [row[:width] for row in rows]), left, end, hints)
        if (table := _TableReader(columns, place).table(dataflow_in(grid), problems)) is None:
            break
        if tables and not table.title:
            table = replace(table, title=tables[0].title)
        is_continued = tables and _continues(table, tables[-1])
        tables.append(_with_rows_of(tables.pop(), table) if is_continued else table)
        if not width:
            return tables
        rows, left = [row[width:] for row in rows], left + width
    if tables:
        cells = (address(n, left + filled(row)[0]) for n, row in enumerate(rows) if filled(row))
        problems.append(warning("import.cells_unused", replace(place, cells=next(cells))))
    return tables


def _continues(right: Table, left: Table) -> bool:
    """Whether two tables are one in two columns, as with the ages 0–49 beside 50–100."""

    def header(table: Table) -> list[object]:
        return [table.title, *(v.labels if v.role else v.name for v in table.variables)]

    are_named = all(v.role or vocabulary.role_named(v.name) for v in left.variables)
    return are_named and header(left) == header(right) and not (left.faults or right.faults)


def _with_rows_of(first: Table, second: Table) -> Table:
    def joined(a: Variable, b: Variable) -> Variable:
        cells = dict(zip(b.labels, b.cells, strict=False))
        cells |= dict(zip(a.labels, a.cells, strict=False))
        both = _variable(a.name, [v.labels[at] for v in (a, b) for at in v.index], a.role)
        return replace(both, cells=[cells[label] for label in both.labels if cells])

    return replace(
        first,
        variables=[*map(joined, first.variables, second.variables)],
        values=np.concatenate([first.values, second.values]),
        sheet_columns=[*first.sheet_columns, *second.sheet_columns],
    )


class _TableReader:
    def __init__(self, columns: Columns, place: Place) -> None:
        self.columns, self.place = columns, place
        self.grid, self.start, self.end = columns.grid, columns.start, columns.end
        self.label_columns, self.value_columns = columns.label_columns, columns.value_columns

    def table(self, dataflow: tuple[str, str], problems: list[Problem]) -> Table | None:
        rows = self._body()
        if not (rows and self.label_columns and self.value_columns):
            return None
        self._check_margin(rows, problems)
        header = self.grid.rows[self.start : self.end + 1]
        names = [label_of(cell) for cell in header[-1]]
        titles = _lines(self.grid.rows[: self.start])
        if self._is_headed_by_title():
            titles, header = [names[self.value_columns[0]], *titles], []
        rows, sexes = self._blocks_by_sex(rows, titles[-1] if titles else "")
        title, notes = " | ".join(titles), _lines(self.grid.rows[rows[-1] + 1 :])
        agency, dataset = dataflow
        office = office_of(self.place.file, title, agency, names)
        texts = header_texts(header, self.value_columns)
        own_names = {c: _joined(texts, at) for at, c in enumerate(self.value_columns)}
        headings = self._headings(header, own_names, office)
        roles = dict.fromkeys(role for heading in headings for role in heading)
        values, faults = self._values(rows, headings)
        stub = [self._renamed(variable, roles) for variable in self._stub_variables(rows)]
        table = Table(
            self.place,
            [*stub, *sexes, *(self._heading_variable(headings, role, len(rows)) for role in roles)],
            values,
            title=title,
            notes=" | ".join(notes),
            faults=faults,
            dataset=dataset,
            office=office,
            usual_measure="population" if any(map(are_sexes_and_ages, texts)) else "",
            sheet_columns=self._sheet_columns(rows[:_PREVIEW_ROWS], own_names, headings),
        )
        # A row that only heads the rows under it has no value, and lacks its last label.
        last = [v for v in stub if vocabulary.role_named(v.name) != "attribute"][-1:] or stub
        unlabelled = np.array([not label for label in last[0].labels])[last[0].index]
        kept = ~(unlabelled & np.isnan(values))
        return self._with_selection(table.where(kept) if kept.any() else table)

    def _blocks_by_sex(self, rows: list[int], above: str) -> tuple[list[int], list[Variable]]:
        """The rows without those that only say `Men` or `Women`, and the sex of the rows below.

        `above` is the line above the header, which may name the first block.
        """
        labels = dict(zip(rows, self._labels(rows, self.label_columns[-1]), strict=True))
        sexes = {text for text in {*labels.values()} if vocabulary.read_sex(text) is not None}
        if not sexes or any(self._has_values(row) for row in rows if labels[row] in sexes):
            return rows, []
        by_row = {}
        for row, label in labels.items():
            if (label in sexes or vocabulary.is_total(label)) and not self._has_values(row):
                above = label
            else:
                by_row[row] = above
        if len({*by_row.values()}) < 2:
            return rows, []
        variable = _variable("", [*by_row.values()], "sex")
        return [*by_row], [replace(variable, index=variable.index.repeat(len(self.value_columns)))]

    def _letter(self, column: int) -> str:
        return column_letters(self.columns.left + column)

    def _headings(
        self, header: Sequence[Row], names: dict[int, str], office: Office
    ) -> list[Heading]:
        hints = self.columns.hints
        labelled = [(self.columns.name(c), self._letter(c)) for c in self.label_columns]
        kinds = [
            hints.column.named(*names) or vocabulary.role_named(names[0]) for names in labelled
        ]
        has_sexes = "sex" in kinds
        headings = headings_of(header, self.value_columns, office, ["sex"] if has_sexes else [])
        return [
            described(heading, description_of_column(hints, self._letter(column), name))
            for heading, (column, name) in zip(headings, names.items(), strict=True)
        ]

    def _sheet_columns(
        self, rows: Sequence[int], names: dict[int, str], headings: list[Heading]
    ) -> list[SheetColumn]:
        by_column = dict(zip(self.value_columns, headings, strict=True))
        columns = [
            SheetColumn(
                self._letter(column),
                self.columns.name(column),
                names.get(column) or self.columns.name(column),
                self._labels(rows, column),
                by_column.get(column),
            )
            for column in range(len(self.grid.rows[self.end]))
        ]
        return [column for column in columns if column.full_name or any(column.first_cells)]

    def _column(self, rows: Sequence[int], column: int) -> list[Cell]:
        cells = (self.grid.rows[row] for row in rows)
        return [row[column] if column < len(row) else None for row in cells]

    def _has_values(self, row: int) -> bool:
        return any(self.grid.cell(row, column) is not None for column in self.value_columns)

    def _address(self, row: int, column: int) -> str:
        return address(row, self.columns.left + column)

    def _is_headed_by_title(self) -> bool:
        """PxWeb's long files have the table's title over their one column of values."""
        name = self.columns.name(self.value_columns[0])
        is_alone = len(self.value_columns) == 1 and self.start == self.end
        return is_alone and mentions("phrases.by", name) and not meaning_of(name)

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
            text = label[0].strip() if len(label) == 1 else ""
            is_sex = role == "sex" and vocabulary.read_sex(text) is not None
            is_age = role == "age" and vocabulary.read_span(text) is not None
            named = [v.role or vocabulary.role_named(v.name) for v in table.variables]
            if role and (is_sex or is_age) and role not in named:
                table = table.with_constant(role, text)
            is_selection = table.office.has_selection_lines and len(texts) == 2
            is_split = role in (None, "region", "origin", "marital_status")
            if is_selection and is_split and not name.endswith(":"):
                everywhere = np.zeros(len(table.values), dtype=np.int64)
                selected = Variable(name, [text], everywhere, role)
                table = replace(table, variables=[*table.variables, selected])
        return table

    def _stub_variables(self, rows: Sequence[int]) -> Iterable[Variable]:
        columns = {column: self._labels(rows, column) for column in self.label_columns}
        splitting = [
            labels
            for column, labels in columns.items()
            if vocabulary.role_named(self.columns.name(column)) != "attribute"
        ]
        _spread_totals(splitting, lambda row: self._has_values(rows[row]))
        _fill_down(splitting)
        for column, labels in columns.items():
            variable = _variable(self.columns.name(column), labels, None)
            first = np.unique(variable.index, return_index=True)[1]
            cells = [self._address(rows[row], column) for row in first]
            index = variable.index.repeat(len(self.value_columns))
            yield replace(variable, index=index, cells=cells)

    def _renamed(self, variable: Variable, heading_roles: Iterable[Role]) -> Variable:
        """`Year` to the left of years names the headings. The column's name may stand below."""
        is_years = vocabulary.role_named(variable.name) == "time" and "time" in heading_roles
        if not is_years or any(map(vocabulary.read_time, variable.labels)):
            return variable
        first = variable.labels[0]
        if not vocabulary.role_named(first):
            return replace(variable, name="")
        return replace(variable, name=first, labels=["", *variable.labels[1:]])

    def _labels(self, rows: Sequence[int], column: int) -> list[str]:
        cells = self._column(rows, column)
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
        columns = [self._column(rows, column) for column in self.value_columns]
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
                replace(self.grid.place(run, self.columns.left + column), file=self.place.file),
                count=len(run),
                found=faults[run[0]].found,
                where=self.columns.name(column),
                remedy=Word("import.enter_number"),
            )
            for run in runs(faults)[:_MOST_FAULTS]
        ]


def _joined(rows: Sequence[Sequence[str]], position: int) -> str:
    return " ".join(row[position] for row in rows if row[position])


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


def _spread_totals(columns: list[list[str]], has_values: Callable[[int], bool]) -> None:
    """A row that says `Total` once is a total in its empty cells to the right too."""
    for left, right in pairwise(columns):
        totals = set(filter(vocabulary.is_total, set(left))) if "" in right else set()
        for row, label in enumerate(left if totals else ()):
            if label in totals and not right[row] and has_values(row):
                right[row] = label
