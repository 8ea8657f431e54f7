"""The years along row 4 and the ages down column A, checked against what row 2 states."""

from collections.abc import Callable
from dataclasses import dataclass

from scbproj.catalogue import Word
from scbproj.document import fixed_sheet
from scbproj.formats.grid import Cell, Grid
from scbproj.formats.labels import read_age, read_year
from scbproj.formats.numbers import Fault, NumberReader, shown
from scbproj.problems import Place, Problem, error, warning
from scbproj.workbook.grids.placing import Placing

_MOST_REPORTED = 5


@dataclass(frozen=True)
class Axis:
    labels: range
    first_place: Place
    last_place: Place
    """The cells that state the first and the last label."""
    sound: bool = True
    """If not, `labels` only says how far the values reach."""
    open_end: bool = False
    """The last label is written with `+`."""


@dataclass(frozen=True)
class _Line:
    """A row of years or a column of ages. `kind` names its entries in the catalogue."""

    kind: str
    parse: Callable[[Cell], int | None]
    cells: list[Cell]
    place: Callable[[int], Place]


def year_axis(grid: Grid, placing: Placing, problems: list[Problem], stated: bool = True) -> Axis:
    """Without `stated`, row 2 may be empty."""
    row, column = placing.corner
    cells = grid.rows[row][column + 1 :] if row < len(grid.rows) else []
    line = _Line("year", read_year, cells, lambda index: grid.place(row, column + 1 + index))
    limits = [placing.top(fixed_sheet.FIRST_YEAR), placing.top(fixed_sheet.LAST_YEAR)]
    return _axis(grid, line, limits, stated, problems)


def age_axis(grid: Grid, placing: Placing, problems: list[Problem]) -> Axis:
    row, column = placing.corner
    cells = [grid.cell(below, column) for below in range(row + 1, min(len(grid.rows), row + 1002))]
    line = _Line("age", _age, cells, lambda index: grid.place(row + 1 + index, column))
    limits = [placing.top(fixed_sheet.FIRST_AGE), placing.top(fixed_sheet.LAST_AGE)]
    axis = _axis(grid, line, limits, True, problems)
    opens = [(read_age(cell) or (0, False))[1] for cell in cells[: len(axis.labels)]]
    if any(opens[:-1]):
        index = opens.index(True)
        problems.append(error("reading.open_early", line.place(index), found=shown(cells[index])))
    return Axis(axis.labels, axis.first_place, axis.last_place, axis.sound, any(opens[-1:]))


def stated_label(
    grid: Grid, position: tuple[int, int], kind: str, problems: list[Problem]
) -> int | None:
    """A year or an age in row 2."""
    cell = grid.cell(*position)
    label = read_year(cell) if kind == "year" else _age(cell)
    if label is None:
        remedy = Word(f"reading.state_{kind}")
        problems.append(_not_a_label(cell, grid.place(*position), Word("reading.row_2"), remedy))
    return label


def _age(cell: Cell) -> int | None:
    age = read_age(cell)
    return None if age is None else age[0]


def _axis(
    grid: Grid, line: _Line, limits: list[tuple[int, int]], stated: bool, problems: list[Problem]
) -> Axis:
    found: list[Problem] = []
    labels = [line.parse(cell) for cell in line.cells]
    first_place, last_place = (grid.place(*position) for position in limits)
    if stated or any(grid.cell(*position) is not None for position in limits):
        first, last = (stated_label(grid, position, line.kind, found) for position in limits)
    else:
        first = last = None
        first_place, last_place = line.place(0), line.place(max(_unbroken(labels) - 1, 0))

    leading = labels[0] if labels else None
    in_step = leading is not None and labels[1:2] in ([], [None], [leading + 1])
    if first is not None and leading != first and in_step:
        values = {"stated": first, "found": leading, "cell": line.place(0).cells}
        found.append(error(f"reading.first_{line.kind}", first_place, **values))
    start = leading if in_step or first is None else first
    if start is None:
        problems += found or [_wrong_label(line, 0, Word(f"reading.first_{line.kind}_wanted"))]
        return Axis(range(0), first_place, last_place, sound=False)

    reach = max((index + 1 for index, label in enumerate(labels) if label is not None), default=0)
    count = _unbroken(labels) if last is None else min(max(last - start + 1, 1), reach)
    breaks = [
        index
        for index, label in enumerate(labels[:count])
        if label != start + index and not (index and _follows(label, labels[index - 1]))
    ]
    found += [_wrong_label(line, index, start + index) for index in breaks[:_MOST_REPORTED]]
    end = start + count - 1
    if not reach:
        found.append(_wrong_label(line, 0, start))
    elif last is not None and last != end and not breaks:
        values = {"stated": last, "found": end, "cell": line.place(count - 1).cells}
        found.append(error(f"reading.last_{line.kind}_stated", last_place, **values))
    elif not found and (more := _unbroken(labels[count:])):
        beyond = Place(grid.name, f"{line.place(count).cells}:{line.place(count + more - 1).cells}")
        values = {"stated": end, "cell": last_place.cells, "count": more}
        place = beyond if more > 1 else line.place(count)
        problems.append(warning(f"reading.more_{line.kind}s", place, **values))
    problems += found
    return Axis(range(start, end + 1), first_place, last_place, sound=not found)


def _follows(label: int | None, before: int | None) -> bool:
    return before is not None and label == before + 1


def _unbroken(labels: list[int | None]) -> int:
    """How many labels there are before the first cell that is none."""
    return labels.index(None) if None in labels else len(labels)


def _wrong_label(line: _Line, index: int, wanted: int | Word) -> Problem:
    cell = line.cells[index] if index < len(line.cells) else None
    if line.parse(cell) is not None:
        values = {"found": shown(cell), "wanted": wanted}
        return error(f"reading.{line.kind}_order", line.place(index), **values)
    remedy = Word("reading.enter_label", {"wanted": wanted})
    return _not_a_label(cell, line.place(index), Word(f"reading.{line.kind}_line"), remedy)


def _not_a_label(cell: Cell, place: Place, where: Word, remedy: Word) -> Problem:
    fault = NumberReader([]).read(cell)
    code = fault.code if isinstance(fault, Fault) else "records.not_allowed"
    return error(code, place, count=1, found=shown(cell), where=where, remedy=remedy)
