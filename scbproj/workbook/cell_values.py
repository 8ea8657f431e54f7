"""A cell's value as its `Field` declares it, and the errors for cells that have none."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from scbproj.catalogue import Word
from scbproj.formats.grid import Cell, Grid
from scbproj.formats.labels import fold, read_ages, read_year
from scbproj.formats.numbers import Fault, NumberReader, shown
from scbproj.model.axes import runs
from scbproj.problems import Problem, error
from scbproj.workbook.forms import Field, spellings

DASHES = ("–", "-", "—", "−")
_GAPS = (None, "..", "…")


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

    def label(cell: Cell) -> Any:
        if not isinstance(cell, str | int | float):
            return numbers.read(cell)
        text = cell.strip() if isinstance(cell, str) else shown(cell)
        refused = Fault("records.not_allowed", shown(cell))
        if _is_empty_on_purpose(field, text):
            return None
        if field.kind == "year":
            return read_year(cell) or refused
        if field.kind == "ages":
            return read_ages(cell) or refused
        if field.kind == "choice":
            return choices.get(fold(text), refused)
        return text

    filled = number if field.kind == "number" else label

    def read(cell: Cell) -> Any:
        if cell in _GAPS if field.gaps else cell is None and not field.required:
            return None
        return filled(cell)

    return read


def read_column(field: Field, cells: Sequence[Cell]) -> list[Any]:
    """Each cell's value or `Fault`, as `cell_reader` gives it, but quick for long columns."""
    kinds = set(map(type, cells))
    read = cell_reader(field, cells)
    if field.kind == "number" and kinds == {float}:
        numbers = np.array(cells)
        if not any(isinstance(read(float(end)), Fault) for end in (numbers.min(), numbers.max())):
            return list(cells)
    if bool in kinds:  # as a key, TRUE is the same as 1
        return list(map(read, cells))
    values = {cell: read(cell) for cell in set(cells)}
    return list(map(values.__getitem__, cells))


def _is_empty_on_purpose(field: Field, text: str) -> bool:
    """A dash, or `Alla` among years and ages, says that the cell is not the one above it again."""
    if field.required and not (field.gaps and field.kind == "code"):
        return False
    return text in DASHES or (field.kind in ("year", "ages") and fold(text) in ("alla", "all"))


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
