"""What stands around a long table's headers: records, sums, notes, and cells that are not read."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from math import isclose

from scbproj.formats.grid import Cell, Grid, Moment
from scbproj.formats.labels import fold
from scbproj.formats.numbers import Fault, NumberReader, shown
from scbproj.model.names import is_total
from scbproj.problems import Place, Problem, error, note, warning
from scbproj.workbook.cell_values import cell_reader
from scbproj.workbook.forms import Form, spellings
from scbproj.workbook.omitted_labels import label_fields
from scbproj.workbook.table_headers import Header, filled, named_keys

_REMARK = re.compile(
    r"\s*(?:[*#]|(?:kommentar|anteckning|anm|not|obs|käll|comment|remark|source|nb)\w{0,5}\s*[:!])",
    re.IGNORECASE,
)
_SUM = r"(?:del|total)?summa|sum|subtotal"
_TOTAL = rf"{_SUM}|totalt?|grand total"
_SUM_LABEL, _TOTAL_LABEL = (
    re.compile(rf"\s*(?:(?:{words})\b.*|.*\s(?:{words}):?\s*)", re.IGNORECASE)
    for words in (_SUM, _TOTAL)
)
_LONGEST_LABEL = 80


@dataclass(frozen=True, eq=False)
class Body:
    """The records under one header."""

    header: Header
    rows: list[int]
    cells: Mapping[int, Sequence[Cell]]
    """Their cells, by column."""


def read_bodies(
    grid: Grid, as_stored: Grid, form: Form, headers: Sequence[Header], problems: list[Problem]
) -> list[Body]:
    """Pick out the records, and report all else. `grid` has the merged cells filled in."""
    if not headers:
        return []
    problems += _Table(grid, form, headers[0]).cells_above(as_stored)
    bodies = []
    sums = _Sums()
    stops = [*(header.top for header in headers[1:]), len(grid.rows)]
    for before, header, stop in zip([None, *headers], headers, stops, strict=False):
        table = _Table(grid, form, header)
        if before and table.stands_beside(before, stop):
            problems.append(error("records.beside", table.place(header.row)))
        rows = [row for row in range(header.row + 1, stop) if as_stored.rows[row]]
        columns = table.columns(rows)
        records = table.filled_rows(rows, columns, as_stored)
        left_out = table.notes(records, columns, header is headers[-1], problems)
        left_out |= table.sum_rows(records, columns, sums, header is headers[-1], problems)
        problems += table.columns_without_header(rows, columns, left_out, len(records))
        if left_out or len(records) < len(rows):
            records = [row for row in records if row not in left_out]
            columns = table.columns(records)
        if header.years:
            problems += table.check_years(records)
        bodies.append(Body(header, records, columns))
    return bodies


class _Sums:
    """Running sums of the records' numbers: since the last row of sums, the header and the top."""

    def __init__(self) -> None:
        self.since: list[dict[object, float]] = [defaultdict(float) for _ in range(3)]

    def add(self, numbers: Mapping[object, float]) -> None:
        for sums in self.since:
            for key, number in numbers.items():
                sums[key] += number

    def match(self, numbers: Mapping[object, float]) -> bool:
        return any(
            sums and all(isclose(sums[key], number) for key, number in numbers.items())
            for sums in self.since
        )


class _Table:
    def __init__(self, grid: Grid, form: Form, header: Header) -> None:
        self.grid, self.form, self.header = grid, form, header
        self.used = header.used
        self.fields = {
            header.columns[one.key]: one for one in form.fields if one.key in header.columns
        }
        self.readers = {column: cell_reader(one, ()) for column, one in self.fields.items()}
        self.number_columns: dict[int, object] = {
            column: one.key for column, one in self.fields.items() if one.kind == "number"
        }
        self.number_columns |= header.years

    def place(self, row: int) -> Place:
        """A row from its first filled cell to its last."""
        columns = list(self.cells(row))
        return self.grid.place(row, range(columns[0], columns[-1] + 1))

    def cells(self, row: int) -> dict[int, Cell]:
        return {at: cell for at, cell in enumerate(self.grid.rows[row]) if cell is not None}

    def columns(self, rows: Sequence[int]) -> dict[int, Sequence[Cell]]:
        """The cells in these rows, for each column that is read or has any."""
        lines = [self.grid.rows[row] for row in rows]
        empty: dict[int, Sequence[Cell]] = dict.fromkeys(self.used, (None,) * len(rows))
        width = self.used[-1] + 1
        if max(map(len, lines), default=0) <= width:
            return empty | dict(enumerate(zip_longest(*lines)))
        further = {at for line in lines for at in range(width, len(line)) if line[at] is not None}
        return {
            at: [line[at] if at < len(line) else None for line in lines]
            for at in (*range(width), *sorted(further))
        }

    def filled_rows(
        self, rows: list[int], columns: Mapping[int, Sequence[Cell]], as_stored: Grid
    ) -> list[int]:
        """The rows with a cell of their own in a column that is read."""
        has_merged = any(as_stored.rows[row] is not self.grid.rows[row] for row in rows)
        if not has_merged and any(None not in columns[at] for at in self.used):
            return rows
        return [row for row in rows if any(as_stored.cell(row, at) is not None for at in self.used)]

    def is_record(self, row: int) -> bool:
        """Whether every cell can be read, and none that is required is empty."""
        cells = self.cells(row)
        return not any(
            (one.required and at not in cells) or isinstance(self.readers[at](cells.get(at)), Fault)
            for at, one in self.fields.items()
        ) and (not self.header.years or not cells.keys().isdisjoint(self.header.years))

    def stands_beside(self, before: Header, stop: int) -> bool:
        """Whether the table before this one goes on at its side."""
        return set(before.used).isdisjoint(self.used) and any(
            self.grid.cell(row, at) is not None
            for row in range(self.header.row, stop)
            for at in before.used
        )

    def cells_above(self, as_stored: Grid) -> Iterator[Problem]:
        """Titles and notes stand above the first header. Numbers and records do not."""
        keys = named_keys(self.header, self.form)
        lacking = (one for one in label_fields(self.form) if one.key not in keys)
        absent = {text for one in lacking for text in spellings(one.name, one.aliases)}
        for row in range(self.header.top):
            cells = self.cells(row) if as_stored.rows[row] else {}
            labels = [
                self.fields[at].kind
                for at, cell in cells.items()
                if at in self.fields and not isinstance(self.readers[at](cell), Fault)
            ]
            has_number = any(not isinstance(cell, str | Moment) for cell in cells.values())
            is_text = set(labels) <= {"text", "code"} and not (labels[1:] and self.is_record(row))
            # `Område: Norr` over a table that has no such column
            is_label = any(fold(shown(cell).partition(":")[0]) in absent for cell in cells.values())
            is_label &= len(cells) > 1 or any(":" in shown(cell) for cell in cells.values())
            if (has_number or is_label or not is_text) and not any(map(_is_remark, cells.values())):
                is_sum = any(_matches(_TOTAL_LABEL, cell) for cell in cells.values())
                yield (note if is_sum else warning)("records.above", self.place(row))

    def notes(
        self,
        records: list[int],
        columns: Mapping[int, Sequence[Cell]],
        is_last: bool,
        problems: list[Problem],
    ) -> set[int]:
        """The rows that hold a heading or a note, and are no records."""
        lines = self.grid.rows
        if sum(None not in cells for cells in columns.values()) > 2:
            return set()
        texts = {row for row in records if filled(lines[row]) <= 2 and self._is_text(row)}
        following = None
        found = []
        for row in reversed(records):
            if row not in texts:
                following = row
                continue
            column, text = next(iter(self.cells(row).items()))
            if following is None and not is_last:
                below = self._first_row_of_next_table(row)
            else:
                below = [] if following is None else lines[following]
            is_footnote = following is None and is_last and (row - 1 in texts or not lines[row - 1])
            if is_footnote or _is_remark(text) or self._repeats(str(text), column, below):
                found.append(note("records.note", self.place(row), found=shown(text)))
            else:
                found.append(warning("records.alone", self.place(row), found=shown(text)))
        problems += reversed(found)
        return texts

    def _is_text(self, row: int) -> bool:
        """Whether a row is a lone text that cannot be a record, or begins as a note does."""
        first, *others = self.cells(row).values()
        if _is_remark(first):
            return all(isinstance(cell, str | Moment) for cell in others)
        return isinstance(first, str) and not others and not self.is_record(row)

    def _repeats(self, heading: str, column: int, record: Sequence[Cell]) -> bool:
        """Whether a heading only says what the record under it says too."""
        may_be_label = column in self.fields and self.fields[column].kind in ("code", "text")
        if may_be_label and (column >= len(record) or record[column] is None):
            return False
        return any(isinstance(cell, str) and fold(cell) == fold(heading) for cell in record)

    def _first_row_of_next_table(self, row: int) -> Sequence[Cell]:
        """The second row from here with several cells: the first is that table's header."""
        lines = [cells for cells in self.grid.rows[row + 1 : row + 10] if filled(cells) > 1]
        return lines[1] if lines[1:] else []

    def sum_rows(
        self,
        records: list[int],
        columns: Mapping[int, Sequence[Cell]],
        sums: _Sums,
        is_last: bool,
        problems: list[Problem],
    ) -> set[int]:
        """The rows that are labelled as sums, hold the sums of the rows above, and are no records.

        One that could be a record is read as one, with a warning.
        """
        labels = {
            (at, cell)
            for at, cells in columns.items()
            if str in set(map(type, cells))
            for cell in set(cells)
            if _matches(_TOTAL_LABEL, cell) and not self._is_choice(at, cell)
        }
        if not labels and is_last:
            return set()
        found = set()
        sums.since[0].clear()
        sums.since[1].clear()
        for row in records:
            numbers = self._numbers(row)
            label = next(
                (cell for at, cell in self.cells(row).items() if (at, cell) in labels), None
            )
            if label is None or not numbers:
                sums.add(numbers)
            elif sums.match(numbers) and not self.is_record(row):
                problems.append(note("records.sum", self.place(row)))
                found.add(row)
                sums.since[0].clear()
            elif self.form.has_total_row and is_total(str(label)):
                sums.since[0].clear()
            elif sums.match(numbers) or _matches(_SUM_LABEL, label) or self._has_total(row):
                problems.append(warning("records.sum_read", self.place(row), found=shown(label)))
                sums.since[0].clear()
            else:
                sums.add(numbers)
        return found

    def _has_total(self, row: int) -> bool:
        """`Totalt` as an area or a project. As the name of a measure or a scenario it is no sum."""
        return any(one.required and one.kind == "number" for one in self.form.fields) and any(
            is_total(str(cell))
            for at, cell in self.cells(row).items()
            if not ((at in self.fields and self.fields[at].required) or self._is_choice(at, cell))
        )

    def _is_choice(self, column: int, cell: Cell) -> bool:
        """`Totalt` under Sex means both sexes, and `Total fertility` is a component."""
        is_choice = column in self.fields and self.fields[column].kind == "choice"
        return is_choice and not isinstance(self.readers[column](cell), Fault)

    def _numbers(self, row: int) -> dict[object, float]:
        """A row's numbers, by their fields' keys or their years."""
        cells = {key: self.grid.cell(row, at) for at, key in self.number_columns.items()}
        numbers = {key: NumberReader(()).read(cell) for key, cell in cells.items()}
        return {key: number for key, number in numbers.items() if isinstance(number, float)}

    def check_years(self, records: list[int]) -> Iterator[Problem]:
        """With years across: totals that the years do not sum to, and rows with no year filled."""
        for row in records:
            years = sum(n for key, n in self._numbers(row).items() if isinstance(key, int))
            for column in self.header.totals:
                total = NumberReader(()).read(self.grid.cell(row, column))
                if isinstance(total, float) and not isclose(total, years):
                    place = self.grid.place(row, column)
                    yield warning("records.wrong_total", place, found=total, years=years)
            if self.cells(row).keys().isdisjoint(self.header.years):
                yield note("records.no_years", self.place(row))

    def columns_without_header(
        self, rows: list[int], columns: Mapping[int, Sequence[Cell]], notes: set[int], records: int
    ) -> Iterator[Problem]:
        """A few words in the margin are a note. Anything more may be a column of the table."""
        has_all = len(named_keys(self.header, self.form)) == len(self.form.fields)
        for column, cells in columns.items():
            if self.grid.cell(self.header.row, column) is not None:
                continue
            own = {
                row: cell
                for row, cell in zip(rows, cells, strict=True)
                if cell is not None and row not in notes and not _is_remark(cell)
            }
            if not own:
                continue
            is_apart = not self.used[0] - 1 <= column <= self.used[-1] + 1
            is_text = all(isinstance(cell, str | Moment) for cell in own.values())
            is_note = is_text and 2 * len(own) <= records and (has_all or is_apart)
            place = self.grid.place(range(min(own), max(own) + 1), column)
            found = shown(own[min(own)])
            if is_note:
                yield note("records.note", place, found=found)
            else:
                names = [one.name for one in self.form.fields]
                yield warning("records.no_heading", place, found=found, names=names)


def _is_remark(cell: Cell) -> bool:
    """Whether a text says that it is a note, as `Källa: SCB` does."""
    return isinstance(cell, str) and bool(_REMARK.match(cell))


def _matches(label: re.Pattern[str], cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) <= _LONGEST_LABEL and bool(label.fullmatch(cell))
