"""The header rows on a sheet of long tables, and which column holds what."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import chain

from scbproj.formats.grid import Cell, Grid, column_letters
from scbproj.formats.labels import fold, read_year
from scbproj.formats.numbers import shown
from scbproj.model.names import is_total
from scbproj.problems import Place, Problem, error, note, warning
from scbproj.workbook.forms import Field, Form, spellings

REMARKS = ("kommentar", "anteckning", "anm", "not", "kalla", "comment", "remark", "source")
"""How the header of a column begins, if the column is the analyst's own."""
_LONGEST_NAME = 100


@dataclass(frozen=True, eq=False)
class Header:
    row: int
    columns: Mapping[str, int]
    """The zero-based column of each field that it names, by the field's key."""
    years: Mapping[int, int] = field(default_factory=dict)
    """The year over each column, where the years run across."""
    totals: Sequence[int] = ()
    """The columns that sum those years."""
    height: int = 1
    """The rows that it takes, of which `row` is the last."""

    @property
    def top(self) -> int:
        return self.row + 1 - self.height

    @property
    def used(self) -> list[int]:
        """The columns that are read."""
        return sorted([*self.columns.values(), *self.years])


def find_headers(grid: Grid, form: Form, problems: list[Problem]) -> list[Header]:
    """Every header from the top down. What is wrong with them is added to `problems`."""
    headers = header_rows(grid.rows, form)
    if grid.rows and not headers:
        names = [one.name for one in form.fields]
        problems.append(error("records.no_header", Place(grid.name), names=names))
    checked = set()
    for header in headers:
        if (cells := tuple(grid.rows[header.row])) not in checked:
            checked.add(cells)
            problems += _header_problems(grid, form, header)
    return headers


def header_rows(rows: Sequence[Sequence[Cell]], form: Form) -> list[Header]:
    """The rows that name the form's columns."""
    known = _fields_by_spelling(form)
    named = {
        cell: known[text]
        for cell in set(chain.from_iterable(rows))
        if isinstance(cell, str) and len(cell) < _LONGEST_NAME and (text := fold(cell)) in known
    }
    texts: set[Cell] = set(named)
    candidates = [
        _header(row, cells, named, form)
        for row, cells in enumerate(rows)
        if not texts.isdisjoint(cells)
    ]
    if not candidates:
        return []
    best = max(candidates, key=lambda header: len(named_keys(header, form)))
    fewest = min(2, len(named_keys(best, form)))
    required = {one.key for one in form.fields if one.required}

    def is_header(header: Header) -> bool:
        """A record may hold a column's name too, as when a scenario is called Target."""
        keys, cells = named_keys(header, form), rows[header.row]
        mostly_names = 2 * len(header.columns) > filled(cells) - len(header.years)
        return len(keys) >= fewest and (mostly_names or bool(required and required <= keys))

    found: list[Header] = []
    for header in candidates:
        if header is best or is_header(header):
            if found and _is_upper_row(found[-1], header, form):
                header = replace(header, height=found.pop().height + 1)
            found.append(header)
    return found


def _is_upper_row(upper: Header, lower: Header, form: Form) -> bool:
    """Whether two rows are one header, as when its cells are merged down."""
    is_above = upper.row == lower.row - 1 and not set(upper.used).isdisjoint(lower.used)
    return is_above and named_keys(upper, form) <= named_keys(lower, form)


def named_keys(header: Header, form: Form) -> set[str]:
    """The fields that a header has columns for."""
    return {*header.columns, *(("year", form.years_across) if header.years else ())}


def filled(cells: Sequence[Cell]) -> int:
    return len(cells) - cells.count(None)


def _fields_by_spelling(form: Form) -> dict[str, Field]:
    return {text: one for one in form.fields for text in spellings(one.name, one.aliases)}


def _header(row: int, cells: Sequence[Cell], named: Mapping[str, Field], form: Form) -> Header:
    columns: dict[str, int] = {}
    texts = {at: cell for at, cell in enumerate(cells) if isinstance(cell, str) and cell in named}
    # `Kommentar` may stand for a field, but only where no other column does.
    for column in sorted(texts, key=lambda at: fold(texts[at]).startswith(REMARKS)):
        columns.setdefault(named[texts[column]].key, column)
    across = cells if form.years_across and "year" not in columns else ()
    years = {column: year for column, cell in enumerate(across) if (year := read_year(cell))}
    if not years:
        return Header(row, columns)
    totals = [at for at, cell in enumerate(cells) if isinstance(cell, str) and is_total(cell)]
    totals += [columns.pop(form.years_across)] if form.years_across in columns else []
    return Header(row, columns, years, totals)


def _header_problems(grid: Grid, form: Form, header: Header) -> Iterator[Problem]:
    known, keys = _fields_by_spelling(form), named_keys(header, form)
    absent = {text: one for text, one in known.items() if one.key not in keys}
    cells = {at: cell for at, cell in enumerate(grid.rows[header.row]) if cell is not None}
    first_of_year = {year: column for column, year in reversed([*header.years.items()])}
    for column, cell in cells.items():
        place, found = grid.place(header.row, column), shown(cell)
        text = fold(cell) if isinstance(cell, str) else ""
        if column in header.totals:
            continue
        if column in header.years or text in known:
            year = header.years.get(column)
            first = first_of_year[year] if year else header.columns.get(known[text].key, column - 1)
            if first != column and text.startswith(REMARKS) and _is_alias(text, known[text]):
                yield note("records.ignored", place, found=found)
            elif first != column:
                name = year or known[text].name
                yield error("records.twice", place, name=name, first=column_letters(first))
        elif near := get_close_matches(text, absent, 1, 0.75):
            yield error("records.near", place, found=found, name=absent[near[0]].name)
        elif text.startswith(REMARKS) or is_total(text):
            yield note("records.ignored", place, found=found)
        else:  # it may have been meant to narrow the rows
            names = [one.name for one in form.fields]
            yield warning("records.unknown", place, found=found, names=names)
    for one in form.fields:
        if one.required and one.key not in keys:
            place = grid.place(header.row, range(min(cells), max(cells) + 1))
            yield error("records.no_column", place, name=one.name)


def _is_alias(text: str, named: Field) -> bool:
    return text not in spellings(named.name)
