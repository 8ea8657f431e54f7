"""Where a table's header is."""

import re
from collections.abc import Sequence
from itertools import pairwise

from scbproj.formats.grid import Cell
from scbproj.formats.labels import read_year
from scbproj.formats.numbers import shown
from scbproj.importing import vocabulary
from scbproj.importing.word_lists import is_listed
from scbproj.model.axes import runs

_SEARCHED_ROWS = 100
_ROWS_BELOW = 30
_AGE_STEPS = {1, 4, 5}
_MISSING = re.compile(r"\.{1,6}|[…:\-–—x*]|n/?a|nan|null", re.IGNORECASE)
_NUMERIC = re.compile(r"[-+−]?[\d\s.,']*\d([eE][-+]?\d+)?\s*%?")

Row = Sequence[Cell]


def label_of(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else shown(cell)


def is_missing(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and bool(_MISSING.fullmatch(cell.strip())))


def is_value(cell: Cell) -> bool:
    """A number, or a mark that stands for a missing one."""
    if isinstance(cell, str):
        return is_missing(cell) or bool(_NUMERIC.fullmatch(cell.strip()))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def filled(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if cell is not None]


def names_labels(name: str) -> bool:
    """Whether a column with this name holds labels, and no values."""
    return vocabulary.role_named(name) is not None or is_listed("names.code_or_name", name)


def header_end(rows: Sequence[Row], stated: int | None) -> int | None:
    """The last row of the header: the first that can name columns, above a row of values.

    `stated` is its number from 1, if the user has given it.
    """
    if stated:
        return stated - 1 if stated < len(rows) and filled(rows[stated - 1]) else None
    used = [index for index, row in enumerate(rows[:_SEARCHED_ROWS]) if filled(row)]
    for position, index in enumerate(used[:-1]):
        below = [rows[later] for later in used[position + 1 : position + _ROWS_BELOW]]
        if _can_name_columns(rows[index]) and _starts_body(rows[index], below):
            return index
    return None


def _value_columns(row: Row) -> list[int]:
    return [column for column in filled(row) if is_value(row[column])]


def _names_in(row: Row) -> int:
    return sum(names_labels(label_of(cell)) for cell in row if isinstance(cell, str))


def _can_name_columns(row: Row) -> bool:
    """A lone cell at the left is a title, and a row with counts is no header."""
    return filled(row) != [0] and (_names_in(row) > 1 or _has_only_label_numbers(row))


def _has_only_label_numbers(row: Row) -> bool:
    """Whether the row's numbers, if it has any, can be years or ages that head columns."""
    numbers = [label_of(row[column]) for column in _value_columns(row) if column]
    numbers = [t for t in numbers if not (is_missing(t) or read_year(t.rpartition(" ")[2]))]
    numbers = [text for text in numbers if not vocabulary.read_time(text)]
    ages = [span[0] for text in numbers if (span := vocabulary.read_span(text))]
    if len(ages) < len(numbers):
        return False
    if not ages or _names_in(row) or filled(row)[0] > 0:
        return True
    steps = {later - earlier for earlier, later in pairwise(ages) if later > earlier}
    return ages[0] == min(ages) and bool(steps) and steps <= _AGE_STEPS


def _starts_body(header: Row, below: Sequence[Row]) -> bool:
    """The first row with values is no further row of the header, and nor is any row before it."""
    named = {column for column in filled(header) if names_labels(label_of(header[column]))}
    first_column = 0 if named and 0 not in named else 1
    values = [[c for c in _value_columns(row) if c >= first_column] for row in below]
    start = next((n for n, row in enumerate(below) if values[n] and filled(row) != [0]), None)
    if start is None:
        return False
    last_values = set(runs(values[start])[-1]) - named
    if any(last_values & {*filled(row)} for row in below[:start]):
        return False
    narrowest = min(filled(row)[-1] for row in below[start:] if filled(row) != [0])
    if len(named) < 2 and filled(header)[-1] + 1 < narrowest:
        return False
    row, later = below[start], below[start + 1 : start + 3]
    if _names_in(row) and len(named) < 2:
        return not _has_only_label_numbers(row)
    is_indented = start == 0 and any(filled(other)[0] < filled(row)[0] for other in later)
    return not (is_indented and all(_is_year_or_age(label_of(row[c])) for c in filled(row)))


def _is_year_or_age(label: str) -> bool:
    return bool(
        vocabulary.read_time(label) or vocabulary.read_span(label) or vocabulary.is_total(label)
    )
