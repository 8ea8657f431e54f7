"""Merged cells in a long table: the value holds for each of the rows that the cell spans."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from scbproj.formats.grid import Grid
from scbproj.formats.numbers import shown
from scbproj.problems import Problem, warning
from scbproj.workbook.forms import Field, Form
from scbproj.workbook.table_headers import Header


def unmerged(grid: Grid) -> Grid:
    """The sheet as it is seen, with each merged cell's value all the way down its first column."""
    if not grid.markup.merged:
        return grid
    rows = list(grid.rows)
    for down, across in _merges(grid):
        value = grid.cell(down.start, across.start)
        for row in down[1:]:
            cells = rows[row] + [None] * (across.start + 1 - len(rows[row]))
            cells[across.start] = value
            rows[row] = cells
    return replace(grid, rows=rows)


def merge_warnings(
    grid: Grid, form: Form, header: Header, records: Sequence[int]
) -> Iterator[Problem]:
    """Merged cells among the rows `records` that can be understood in more than one way."""
    if not records or not grid.markup.merged:
        return
    by_key = {field.key: field for field in form.fields}
    fields = {column: by_key[key] for key, column in header.columns.items()}
    if header.years:
        fields |= dict.fromkeys(header.years, by_key[form.years_across])
    for down, across in _merges(grid):
        rows = records[bisect_left(records, down.start) : bisect_left(records, down.stop)]
        columns = [column for column in fields if column in across] if rows else []
        if not columns:
            continue
        value, place = grid.cell(down.start, across.start), grid.place(down, across)
        covered = {grid.cell(row, across.start) for row in rows} - {None, value}
        if columns != [across.start]:
            yield warning("records.merged_across", place, found=shown(value))
        elif covered:
            hidden = min(map(shown, covered))
            yield warning("records.merged_over", place, found=shown(value), hidden=hidden)
        elif len(rows) > 1 and _is_count(fields[across.start]):
            yield warning("records.merged_count", place, found=shown(value), count=len(rows))


def _merges(grid: Grid) -> Iterator[tuple[range, range]]:
    """Those with a value, as far as the sheet has rows. No program lets two overlap."""
    reached: dict[int, int] = {}
    for down, across in sorted(grid.markup.merged, key=lambda merge: merge[0].start):
        is_filled = down and across and grid.cell(down.start, across.start) is not None
        if is_filled and down.start >= reached.get(across.start, 0):
            reached[across.start] = down.stop
            yield down[: len(grid.rows) - down.start], across


def _is_count(field: Field) -> bool:
    """A count that spans several rows may be their total. A share or a factor cannot be."""
    return field.kind == "number" and field.required and field.maximum != 1
