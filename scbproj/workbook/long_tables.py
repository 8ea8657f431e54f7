"""Long tables: a `Form`'s rows read from a sheet, and put on a page."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from scbproj.catalogue import Language, Text, Word
from scbproj.document.page import Column, Page, Style, Table
from scbproj.formats.grid import Cell, Grid, column_letters
from scbproj.formats.labels import fold, read_ages, read_year
from scbproj.formats.numbers import Fault, NumberReader, shown
from scbproj.model.axes import runs
from scbproj.problems import Place, Problem, error, note, warning
from scbproj.workbook.forms import Field, Form

_HEADER_ROWS = 30
_GAPS = (None, "..", "…")
_REMARKS = ("kommentar", "anteckning", "anm", "not", "kalla", "comment", "remark", "source")
_STYLES: dict[str, Style] = {"year": "whole"}


@dataclass(frozen=True, eq=False)
class Records:
    """The rows of a form that could be read."""

    form: Form
    grid: Grid
    positions: Mapping[str, int]
    """The zero-based column of each field that the sheet has."""
    rows: Sequence[int]
    columns: Mapping[str, list[Any]]
    """Every field's values, by its key."""
    sound: bool
    """No row was left out. If one was, checks across rows would only add false errors."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator["Row"]:
        return (Row(self, index) for index in range(len(self.rows)))

    def place(self, index: int, key: str = "") -> Place:
        """A field's cell in one record, or the whole row where the sheet lacks that column."""
        used = self.positions.values()
        whole = range(min(used), max(used) + 1)
        return self.grid.place(self.rows[index], self.positions.get(key, whole))


@dataclass(frozen=True, eq=False)
class Row:
    records: Records
    index: int

    def __getitem__(self, key: str) -> Any:
        return self.records.columns[key][self.index]

    def place(self, key: str = "") -> Place:
        return self.records.place(self.index, key)


def read_records(grid: Grid, form: Form, problems: list[Problem]) -> Records:
    """Read the rows under the header. A row with a bad cell is reported and left out."""
    header, positions, found = _header(grid, form)
    problems += found
    if any(problem.severity == "error" for problem in found):
        return Records(form, grid, {}, [], {field.key: [] for field in form.fields}, False)

    body = grid.rows[header + 1 :]
    cells = {
        key: [row[column] if column < len(row) else None for row in body]
        for key, column in positions.items()
    }
    filled = [
        index
        for index, row in enumerate(zip(*cells.values(), strict=True))
        if row.count(None) < len(row)
    ]
    rows = [header + 1 + index for index in filled]
    columns: dict[str, list[Any]] = {field.key: [None] * len(rows) for field in form.fields}
    bad: set[int] = set()
    for field in form.fields:
        if field.key in positions:
            column = [cells[field.key][index] for index in filled]
            values = columns[field.key] = list(map(cell_reader(field, column), column))
            faults = {rows[i]: value for i, value in enumerate(values) if type(value) is Fault}
            problems += fault_problems(grid, field, positions[field.key], faults)
            bad |= faults.keys()
    if bad:
        kept = [index for index, row in enumerate(rows) if row not in bad]
        columns = {key: [values[index] for index in kept] for key, values in columns.items()}
        rows = [rows[index] for index in kept]
    return Records(form, grid, positions, rows, columns, not bad)


def spellings(name: Text, aliases: Sequence[str] = ()) -> set[str]:
    """The folded texts that stand for a name."""
    return {fold(text) for text in (name.sv, name.en, *aliases)}


def _header(grid: Grid, form: Form) -> tuple[int, dict[str, int], list[Problem]]:
    """The row that names most of the form's columns, and where they stand."""
    known = {text: field for field in form.fields for text in spellings(field.name, field.aliases)}
    candidates = [
        {column: fold(cell) for column, cell in enumerate(row) if isinstance(cell, str)}
        for row in grid.rows[:_HEADER_ROWS]
    ]
    if not grid.rows:
        return 0, {}, []
    scores = [len({known[text] for text in row.values() if text in known}) for row in candidates]
    if not max(scores):
        names = [field.name for field in form.fields]
        return 0, {}, [error("records.no_header", Place(grid.name), names=names)]
    header = max(row for row, score in enumerate(scores) if score == max(scores))
    texts = candidates[header]

    positions: dict[str, int] = {}
    problems = []
    for column, text in texts.items():
        if text in known and positions.setdefault(known[text].key, column) != column:
            first = column_letters(positions[known[text].key])
            place = grid.place(header, column)
            problems.append(error("records.twice", place, name=known[text].name, first=first))
    absent = {text: field for text, field in known.items() if field.key not in positions}
    for column, text in texts.items():
        if text not in known:
            place, found = grid.place(header, column), shown(grid.cell(header, column))
            if near := get_close_matches(text, absent, 1, 0.75):
                problems.append(
                    error("records.near", place, found=found, name=absent[near[0]].name)
                )
            elif text.startswith(_REMARKS):
                problems.append(note("records.ignored", place, found=found))
            else:  # it may have been meant to narrow the rows
                names = [field.name for field in form.fields]
                problems.append(warning("records.unknown", place, found=found, names=names))
    for field in form.fields:
        if field.required and field.key not in positions:
            place = grid.place(header, range(min(texts), max(texts) + 1))
            problems.append(error("records.no_column", place, name=field.name))
    return header, positions, problems


def cell_reader(field: Field, neighbours: Sequence[Cell]) -> Callable[[Cell], Any]:
    """Gives a cell's value as the field declares it, or a `Fault`."""
    numbers = NumberReader(neighbours)
    choices = {
        text: None if key == "all" else key
        for key, name in field.choices.items()
        for text in spellings(name, getattr(name, "aliases", ()))
    }

    def number(cell: Cell) -> float | Fault:
        value = numbers.read(cell)
        if isinstance(value, float) and (
            (field.minimum is not None and value < field.minimum)
            or (field.maximum is not None and value > field.maximum)
        ):
            return Fault("records.not_allowed", shown(cell))
        return value

    @lru_cache(maxsize=None, typed=True)
    def label(cell: Cell) -> Any:
        if not isinstance(cell, str | int | float):
            return numbers.read(cell)
        text = cell.strip() if isinstance(cell, str) else shown(cell)
        refused = Fault("records.not_allowed", shown(cell))
        if field.kind == "year":
            return read_year(cell) or refused
        if field.kind == "ages":
            everyone = fold(text) in ("alla", "all") and not field.required
            return None if everyone else read_ages(cell) or refused
        return choices.get(fold(text), refused) if field.kind == "choice" else text

    filled = number if field.kind == "number" else label

    def read(cell: Cell) -> Any:
        if cell in _GAPS if field.gaps else cell is None and not field.required:
            return None
        return filled(cell)

    return read


def fault_problems(
    grid: Grid, field: Field, column: int, faults: Mapping[int, Fault]
) -> Iterator[Problem]:
    """One error for each unbroken run of rows with the same kind of fault."""
    by_code = defaultdict(list)
    for row, fault in faults.items():
        by_code[fault.code].append(row)
    for code, rows in by_code.items():
        for run in runs(rows):
            values = {"count": len(run), "found": faults[run[0]].found, "where": field.name}
            yield error(code, grid.place(run, column), remedy=_remedy(field), **values)


def _remedy(field: Field) -> Word:
    if field.kind == "choice":
        return Word("records.enter_choice", {"choices": list(field.choices.values())})
    limits = {"low": field.minimum, "high": field.maximum}
    given = "".join(f"_{name}" for name, limit in limits.items() if limit is not None)
    return Word(f"records.enter_{field.kind}{given}", limits)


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
    columns = [
        _column(field, content[field.key], language)
        for field in form.fields
        if field.key in content
    ]
    return Page(form.key, form.name[language], [form.about[language], *notes], [Table(columns)])


def _column(field: Field, values: Any, language: Language) -> Column:
    names = {key: name[language] for key, name in field.choices.items()}
    if field.kind == "choice":
        values = [None if value is None else names[value] for value in values]
    elif field.kind == "ages":
        values = [None if value is None else str(ages_text(value)) for value in values]
    usual = field.style if field.kind == "number" else _STYLES.get(field.kind, "text")
    style = usual if field.style == "general" else field.style
    return Column(field.name[language], values, style, tuple(names.values()), field.help[language])
