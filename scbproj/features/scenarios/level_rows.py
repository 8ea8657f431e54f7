"""Reads the sheet `Antaganden per år`. Each level that is typed there becomes one target row."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from math import isclose

from scbproj.catalogue import LANGUAGES, say
from scbproj.features.scenarios.level_layout import COMPONENT, LEVELS, LEVELS_OF_ONE_SEX
from scbproj.features.scenarios.scenario_rows import Row
from scbproj.formats.grid import Cell, Grid
from scbproj.formats.labels import fold, read_year
from scbproj.problems import Problem, error, warning
from scbproj.workbook import long_tables
from scbproj.workbook.cell_values import DASHES, cell_reader
from scbproj.workbook.forms import spellings
from scbproj.workbook.source import Source


def read_levels(source: Source) -> list[Row]:
    grid = source.grid(LEVELS)
    if grid is None:
        return []
    found: list[Problem] = []
    by_component = defaultdict(list)
    table = _typed_cells(_above_results(grid, source), found)
    for record in long_tables.read_records(table, LEVELS, found):
        by_component[record["component"]].append(record)
    # An empty `Till och med` never repeats the one above it, which is another component's.
    source.problems += [problem for problem in found if problem.code != "records.omitted"]
    return [_row(records, source.problems) for records in by_component.values()]


def _row(records: list[long_tables.Row], problems: list[Problem]) -> Row:
    """One component's levels, as a target that is reached in the first typed year."""
    by_year: dict[int, long_tables.Row] = {}
    for record in sorted(records, key=lambda record: record["year"]):
        other = by_year.setdefault(record["year"], record)
        if other is not record:
            place = record.place("level")
            problems.append(error("levels.twice", place, other=other.place("level").cells))
    first, last = by_year[min(by_year)], by_year[max(by_year)]
    for record in by_year.values():
        if record["last_year"] and record["last_year"] < last["year"]:
            place, typed = record.place("last_year"), last.place("level").cells
            problems.append(error("levels.until_early", place, year=last["year"], other=typed))
            break
    component, sex = LEVELS_OF_ONE_SEX.get(first["component"], (first["component"], None))
    places = {key: first.place(key) for key in ("", "component", "last_year")}
    places |= {str(year): record.place("level") for year, record in by_year.items()}
    return Row(
        component=component,
        sex=sex,
        target=first["level"],
        full_year=first["year"],
        path=tuple((year, record["level"]) for year, record in by_year.items()),
        last_year=last["last_year"],
        reason=" ".join(dict.fromkeys(one["reason"] for one in records if one["reason"])),
        places=places | {"target": first.place("level")},
    )


def _above_results(grid: Grid, source: Source) -> Grid:
    """Cut off the results below the levels. Only a workbook of formulas is meant to have any."""
    headings = _texts("levels.results")
    above = [*takewhile(lambda cells: fold(str(_first(cells))) not in headings, grid.rows)]
    has_formulas = any(sheet.key.startswith("formulas.") for sheet in source.names)
    if not has_formulas and any(_names_level(_first(cells)) for cells in grid.rows[len(above) :]):
        source.problems.append(warning("levels.below_results", grid.place(len(above), 0)))
    return replace(grid, rows=above)


def _typed_cells(grid: Grid, problems: list[Problem]) -> Grid:
    """The sheet as a plain table: with a complete header, and only what the analyst typed."""
    rows = [list(cells) for cells in grid.rows]
    is_level = [_names_level(_first(cells)) for cells in rows]
    first_level = [*is_level, True].index(True)
    year_counts = [sum(bool(read_year(cell)) for cell in cells) for cells in rows[:first_level]]
    if not any(year_counts):
        return grid
    header = year_counts.index(max(year_counts))  # a title above it may hold a year too
    years = [at for at, cell in enumerate(rows[header]) if read_year(cell)]
    held, checksum = (_columns(rows[header], key) for key in ("levels.held", "levels.checksum"))
    problems += _typed_over(grid, header, years, checksum)

    for at, cells in enumerate(rows[header:], start=header):
        label = fold(str(_first(cells)))
        kept = [
            None if column in (*held, *checksum) or str(cell).strip() in DASHES else cell
            for column, cell in enumerate(cells)
        ]
        is_unused = is_level[at] and len(kept) - kept.count(None) == 1
        rows[at] = [] if is_unused or _is_shown(label) else kept

    names = spellings(COMPONENT.name, COMPONENT.aliases)
    if years[0] and names.isdisjoint(fold(str(cell)) for cell in rows[header]):
        labelled = (cells for cells, level in zip(grid.rows, is_level, strict=True) if level)
        column = next((cells.index(_first(cells)) for cells in labelled), years[0] - 1)
        rows[header][min(column, years[0] - 1)] = COMPONENT.name.sv
    return replace(grid, rows=rows)


def _typed_over(
    grid: Grid, header: int, years: Sequence[int], checksum: Sequence[int]
) -> Iterator[Problem]:
    """Warn of each row of figures that has lost its sum. If all have, a year was deleted."""
    is_intact = {}
    for row, cells in enumerate(grid.rows[header:], start=header):
        written = grid.cell(row, checksum[0]) if checksum else None
        if isinstance(written, float) and _is_shown(fold(str(_first(cells)))):
            figures = (grid.cell(row, column) for column in years)
            found = sum(figure for figure in figures if isinstance(figure, int | float))
            is_intact[row] = isclose(found, written, rel_tol=1e-9, abs_tol=1e-6)
    for row, intact in is_intact.items():
        if not intact and any(is_intact.values()):
            yield warning("levels.typed_over", grid.place(row, range(years[0], years[-1] + 1)))


def _first(cells: Sequence[Cell]) -> Cell:
    return next((cell for cell in cells if cell is not None), None)


def _names_level(cell: Cell) -> bool:
    return isinstance(cell, str) and isinstance(cell_reader(COMPONENT, ())(cell), str)


def _is_shown(label: str) -> bool:
    """Whether a folded label is that of a row of figures, which is only to be looked at."""
    return label.startswith((*_texts("levels.estimated"), *_texts("levels.used")))


def _columns(header: Sequence[Cell], key: str) -> list[int]:
    return [at for at, cell in enumerate(header) if fold(str(cell)) in _texts(key)]


def _texts(key: str) -> list[str]:
    return [fold(say(key, language)) for language in LANGUAGES]
