"""Long tables: a `Form`'s rows read from a sheet, and put on a page.

One rule holds for reading: each filled cell is used, is plainly a note, or is reported with its
address. `table_headers` finds the tables on a sheet, `table_body` sorts out what stands under
each header, and `omitted_labels` finds empty cells that may not mean "all".
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scbproj.catalogue import Language, Text, Word
from scbproj.document.page import Column, Page, Style, Table
from scbproj.formats.grid import Cell, Grid, Position
from scbproj.formats.numbers import Fault, shown
from scbproj.problems import Place, Problem, note, warning
from scbproj.workbook.cell_values import DASHES, cell_reader, fault_problems, read_column
from scbproj.workbook.forms import Field, Form, spellings
from scbproj.workbook.merged_cells import merge_warnings, unmerged
from scbproj.workbook.omitted_labels import empty_under_labels, is_ditto, label_fields
from scbproj.workbook.table_body import Body, read_bodies
from scbproj.workbook.table_headers import Header, find_headers

__all__ = [
    "Records",
    "Row",
    "ages_text",
    "cell_reader",
    "fault_problems",
    "form_page",
    "read_records",
    "spellings",
]

_STYLES: dict[str, Style] = {"year": "whole"}
_MOST_OF_A_KIND = 20
"""More warnings than this of one kind on one sheet would only hide the others."""


@dataclass(frozen=True, eq=False)
class Records:
    """The rows of a form that could be read."""

    form: Form
    grid: Grid
    positions: Mapping[str, int]
    """The zero-based column of each field under the last header, where rows would be added."""
    headers: Sequence[Header]
    """The header that each record stands under."""
    rows: Sequence[int]
    """Each record's zero-based row. With years across the columns, several share one."""
    columns: Mapping[str, list[Any]]
    """Every field's values, by its key."""
    sound: bool
    """No row was left out. If one was, checks across rows would only add false errors."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator["Row"]:
        return (Row(self, index) for index in range(len(self.rows)))

    def position(self, index: int, key: str) -> Position:
        """The row and column of a field that the record has a column for."""
        return self.rows[index], self.headers[index].columns[key]

    def place(self, index: int, key: str = "") -> Place:
        """A field's cell in one record, or the entire row where the sheet lacks that column."""
        columns = self.headers[index].columns
        span = range(min(columns.values()), max(columns.values()) + 1)
        return self.grid.place(self.rows[index], columns.get(key, span))


@dataclass(frozen=True, eq=False)
class Row:
    records: Records
    index: int

    def __getitem__(self, key: str) -> Any:
        return self.records.columns[key][self.index]

    def place(self, key: str = "") -> Place:
        return self.records.place(self.index, key)


def read_records(grid: Grid, form: Form, problems: list[Problem]) -> Records:
    """Read the rows under every header. A row with a bad cell is reported and left out."""
    found: list[Problem] = []
    filled = unmerged(grid)
    headers = find_headers(filled, form, found)
    bodies = [] if _has_error(found) else read_bodies(filled, grid, form, headers, found)

    by_record: list[Header] = []
    rows: list[int] = []
    columns: dict[str, list[Any]] = {field.key: [] for field in form.fields}
    for body in bodies:
        found += merge_warnings(grid, form, body.header, body.rows)
        own_headers, own_rows, values = _read_body(filled, form, body, found)
        by_record += own_headers
        rows += own_rows
        for key, column in columns.items():
            column += values.get(key) or [None] * len(own_rows)
    found += _hidden_rows(grid, rows)
    problems += _without_repeats(found)
    positions = headers[-1].columns if headers else {}
    return Records(form, filled, positions, by_record, rows, columns, not _has_error(found))


def _has_error(problems: Sequence[Problem]) -> bool:
    return any(problem.severity == "error" for problem in problems)


def _read_body(
    grid: Grid, form: Form, body: Body, problems: list[Problem]
) -> tuple[list[Header], list[int], dict[str, list[Any]]]:
    """The sound records under one header: their headers, rows and values."""
    header, rows = body.header, body.rows
    labels = label_fields(form)
    values: dict[str, list[Any]] = {}
    bad: set[int] = set()

    def read(field: Field, column: int, cells: Sequence[Cell], own: list[Any]) -> list[Any]:
        if field in labels and (dittos := set(filter(is_ditto, set(cells)))):
            own = [Fault("records.ditto", v) if v in dittos else v for v in own]
        if Fault in set(map(type, own)):
            faults = {rows[i]: value for i, value in enumerate(own) if type(value) is Fault}
            problems.extend(fault_problems(grid, field, column, faults))
            bad.update(faults)
        return own

    for field in form.fields:
        if (column := header.columns.get(field.key)) is not None:
            cells = body.cells[column]
            values[field.key] = read(field, column, cells, read_column(field, cells))
        elif header.years and field.key == form.years_across:
            for column, own in _read_years(field, body).items():
                values[str(column)] = read(field, column, (), own)
    if not bad:
        problems += _label_questions(grid, form, body, values)
    elif kept := [index for index, row in enumerate(rows) if row not in bad]:
        values = {key: [own[index] for index in kept] for key, own in values.items()}
        rows = [rows[index] for index in kept]
    else:
        return [], [], {}
    if header.years:
        return _by_year(form, header, rows, values)
    return [header] * len(rows), rows, values


def _read_years(field: Field, body: Body) -> dict[int, list[Any]]:
    """The numbers under each year, by column. An empty cell gives `None`, and a dash 0."""
    columns = {column: body.cells[column] for column in body.header.years}
    read = cell_reader(field, [cell for cells in columns.values() for cell in cells])

    def number(cell: Cell) -> Any:
        if isinstance(cell, str) and cell.strip() in DASHES:
            return 0.0
        return None if cell is None else read(cell)

    return {column: list(map(number, cells)) for column, cells in columns.items()}


def _by_year(
    form: Form, header: Header, rows: list[int], values: Mapping[str, list[Any]]
) -> tuple[list[Header], list[int], dict[str, list[Any]]]:
    """A record for each number under a year. Its year and its number are both placed there."""
    headers = {
        column: Header(header.row, {**header.columns, "year": column, form.years_across: column})
        for column in header.years
    }
    cells = [
        (index, column)
        for index in range(len(rows))
        for column in header.years
        if values[str(column)][index] is not None
    ]
    records = {key: [values[key][index] for index, _ in cells] for key in header.columns}
    records["year"] = [header.years[column] for _, column in cells]
    records[form.years_across] = [values[str(column)][index] for index, column in cells]
    return [headers[column] for _, column in cells], [rows[index] for index, _ in cells], records


def _label_questions(
    grid: Grid, form: Form, body: Body, values: Mapping[str, list[Any]]
) -> Iterator[Problem]:
    """One warning for each column, at the first run of empty cells that is ambiguous."""
    for field, indices in empty_under_labels(form, values, body.rows).items():
        column = body.header.columns[field.key]
        cells = body.cells[column]
        if empty := [index for index in indices if cells[index] is None]:
            last = first = empty[0]
            while last + 1 < len(cells) and cells[last + 1] is None:
                last += 1
            above, mark = shown(cells[first - 1]), _mark_for_empty(field)
            if field.share_of_group:
                above, mark = f"{100 * values[field.key][first - 1]:.0f} %", "100 %"
            yield warning(
                "records.omitted",
                grid.place(range(body.rows[first], body.rows[last] + 1), column),
                name=field.name,
                above=above,
                mark=mark,
                more=Word("records.more_places", {"count": len(empty) - 1}) if empty[1:] else "",
            )


def _mark_for_empty(field: Field) -> Text | str:
    """What says that a label is empty on purpose."""
    return field.choices.get("all") or field.choices.get("yes") or DASHES[0]


def _hidden_rows(grid: Grid, rows: Sequence[int]) -> list[Problem]:
    """Hiding or filtering changes nothing, as in a spreadsheet's own sums."""
    spans = grid.markup.hidden_rows
    hidden = {row for span in spans for row in span[: max(len(grid.rows) - span.start, 0)]}
    read = sorted(hidden.intersection(rows)) if hidden else []
    return [note("records.hidden", grid.place(read[0], 0), count=len(read))] if read else []


def _without_repeats(problems: Sequence[Problem]) -> Iterator[Problem]:
    """Every error, and the first warnings and notes of each kind, with a count of the others."""
    counts: dict[str, int] = defaultdict(int)
    left_out = []
    for problem in problems:
        counts[problem.code] += 1
        if problem.severity == "error" or counts[problem.code] <= _MOST_OF_A_KIND:
            yield problem
        elif problem.severity == "warning":
            left_out.append(problem)
    if left_out:
        yield warning("records.more_warnings", left_out[0].place, count=len(left_out))


def ages_text(ages: tuple[int, int | None]) -> int | str:
    """`7`, `20-34` or `80+`."""
    first, last = ages
    if last is None:
        return f"{first}+"
    return first if first == last else f"{first}-{last}"


def form_page(
    form: Form,
    content: Mapping[str, Any] | Sequence[Mapping[str, Any]],
    language: Language,
    notes: Sequence[str] = (),
) -> Page:
    """A sheet that `read_records` reads back.

    `content` is columns by key, of which optional ones may be left out, or a list of rows.
    """
    if not isinstance(content, Mapping):
        content = {field.key: [row.get(field.key) for row in content] for field in form.fields}
    unclear = empty_under_labels(form, content)
    columns = [
        _column(field, content[field.key], unclear.get(field, ()), language)
        for field in form.fields
        if field.key in content
    ]
    return Page(form.key, form.name[language], [form.about[language], *notes], [Table(columns)])


def _column(field: Field, values: Any, unclear: Sequence[int], language: Language) -> Column:
    """The `unclear` cells, if left empty, might be taken to repeat the label above them."""
    names = {key: name[language] for key, name in field.choices.items()}
    if field.kind == "choice":
        values = [None if value is None else names[value] for value in values]
    elif field.kind == "ages":
        values = [None if value is None else str(ages_text(value)) for value in values]
    if unclear:
        mark = 1.0 if field.share_of_group else _mark_for_empty(field)
        values = list(values)
        for index in unclear:
            values[index] = mark[language] if isinstance(mark, Text) else mark
    usual = field.style if field.kind == "number" else _STYLES.get(field.kind, "text")
    style = usual if field.style == "general" else field.style
    return Column(field.name[language], values, style, tuple(names.values()), field.help[language])
