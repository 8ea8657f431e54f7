"""The settings on the sheet `Pyramid`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from scbproj.catalogue import Text, Word
from scbproj.document import fixed_sheet
from scbproj.formats.grid import Cell, Grid, Position, address, position
from scbproj.formats.labels import fold
from scbproj.formats.numbers import Fault, NumberReader, shown
from scbproj.model import rules
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.problems import Place, Problem, error, note, warning
from scbproj.workbook import fixed_layout
from scbproj.workbook.forms import Field
from scbproj.workbook.long_tables import cell_reader, fault_problems, spellings
from scbproj.workbook.source import Source

_LABELS = {text: one for one in fixed_layout.SETTINGS for text in spellings(one.name, one.aliases)}
_NAMES = {setting.key: setting.name for setting in fixed_layout.SETTINGS}
_SEARCHED = 200
_OF_THE_SEXES = re.compile("pojk|flick|konskvot|boy|girl|sexratio")


@dataclass(frozen=True)
class RunSettings:
    years: range | None = None
    """The projected years, if they could be read."""
    last_year_name: Text | Word = _NAMES["last_year"]
    """What set the last year, for messages."""
    boys_share: float = BOYS_SHARE
    foreign_child_share: float = 0.0
    title: str = ""
    source: str = ""
    modelled: bool = False
    places: dict[str, Place] = field(default_factory=dict)
    hold_last_year: bool = False
    """A sheet that ends too early repeats its last year."""
    plus_minus: bool = False


def read_settings(source: Source, last_year: int | None) -> RunSettings:
    problems = source.problems
    grid = source.grid(fixed_layout.PYRAMID)
    if grid is None:
        problems.append(error("reading.no_settings", Place(fixed_layout.PYRAMID.name.sv)))
        return RunSettings()
    values, places = _labelled_values(grid, problems)
    version = values.get("format_version", fixed_layout.FORMAT_VERSION)
    if version != fixed_layout.FORMAT_VERSION:
        source.problems = [error("reading.version", places["format_version"], version=version)]
        source.raise_errors()  # nothing else can be trusted to mean what we think
    for setting in fixed_layout.SETTINGS:
        if setting.required and setting.key not in places:
            problems.append(error("reading.no_setting", Place(grid.name), name=setting.name))

    last_year_name: Text | Word = _NAMES["last_year"]
    if last_year is not None:
        last_year_name = Word("reading.last_year_flag")
        problems.append(note("reading.last_year", year=last_year))
    years = _years(values.get("first_year"), last_year or values.get("last_year"), places, problems)

    if "boys_share" not in values:
        problems.append(note("reading.default", name=_NAMES["boys_share"], value=BOYS_SHARE))
    boys, foreign = values.get("boys_share", BOYS_SHARE), values.get("foreign_child_share", 0.0)
    for key, found in (rules.setting_errors(boys, foreign) | rules.setting_warnings(boys)).items():
        problems.append(Problem(found.severity, found.code, places[key], found.values))
    texts = values.get("title", ""), values.get("source", "")
    modelled, hold, plus_minus = (
        values.get(key) == "yes" for key in ("modelled", "hold_last_year", "plus_minus")
    )
    return RunSettings(
        years, last_year_name, boys, foreign, *texts, modelled, places, hold, plus_minus
    )


def _years(
    first: int | None, last: int | None, places: dict[str, Place], problems: list[Problem]
) -> range | None:
    if first is None or last is None:
        return None
    place = places.get("last_year", places["first_year"])
    if last < first:
        problems.append(error("model.years_reversed", place, first=first, last=last))
    elif last - first >= fixed_layout.MOST_YEARS:
        problems.append(error("reading.too_many_years", place, limit=fixed_layout.MOST_YEARS))
    else:
        return range(first, last + 1)
    return None


def _labelled_values(
    grid: Grid, problems: list[Problem]
) -> tuple[dict[str, Any], dict[str, Place]]:
    """Each setting's value, where it is filled in and sound, and the cell that it belongs in."""
    values: dict[str, Any] = {}
    places: dict[str, Place] = {}
    for row, cells in enumerate(grid.rows[: fixed_layout.SETTINGS_ROWS]):
        value_column = None
        for column, cell in enumerate(cells[: fixed_sheet.SETTINGS_COLUMNS]):
            if not isinstance(cell, str) or column == value_column:
                continue
            label, _, rest = cell.partition(":")
            setting = _LABELS.get(fold(label))
            if setting and not rest.strip():
                value_column = column + 1
                _take(setting, grid, (row, value_column), values, places, problems)
            elif setting and setting.key == "source":
                values.setdefault("source", rest.strip())
            elif setting and setting.kind == "number":
                cells_to_use = address(row, column + 1)
                place = grid.place(row, column)
                problems.append(
                    error("reading.one_cell", place, name=setting.name, cell=cells_to_use)
                )
    unread = list(_unread_settings(grid, places))
    reported = {problem.place for problem in (*unread, *problems)}
    problems += unread
    problems += [one for one in _numbers_among_settings(grid, places) if one.place not in reported]
    return values, places


def _numbers_among_settings(grid: Grid, places: dict[str, Place]) -> Iterator[Problem]:
    """A second number after a setting's value, and a setting that the analyst has made up."""
    taken = {position(place.cells): key for key, place in places.items()}
    for (row, column), key in taken.items():
        second = grid.cell(row, column + 1)
        is_other = isinstance(second, float) and second != grid.cell(row, column)
        if is_other and grid.cell(row, column) is not None:
            values = {"found": shown(second), "name": _NAMES[key], "cell": places[key].cells}
            yield warning("reading.second_value", grid.place(row, column + 1), **values)
        label = grid.cell(row + 1, column - 1)
        is_own = isinstance(label, str) and fold(label).removesuffix(":") not in _LABELS
        if is_own and _is_number(grid.cell(row + 1, column)):
            place, names = grid.place(row + 1, column - 1), list(_NAMES.values())
            yield warning("reading.unknown_setting", place, found=shown(label), names=names)


def _unread_settings(grid: Grid, places: dict[str, Place]) -> Iterator[Problem]:
    """Labels that are misspelt, or stand too far out. Unnoticed, they would give a default."""
    unset = {text: one for text, one in _LABELS.items() if one.key not in places}
    for row, cells in enumerate(grid.rows[:_SEARCHED]):
        for column, cell in enumerate(cells[:_SEARCHED]):
            if not isinstance(cell, str) or not _is_number(grid.cell(row, column + 1)):
                continue
            text, place = fold(cell).removesuffix(":"), grid.place(row, column)
            if row < fixed_layout.SETTINGS_ROWS and column < fixed_sheet.SETTINGS_COLUMNS:
                near = get_close_matches(text, unset, 1, 0.85)
                near += [
                    label for label in unset if label in text and unset[label].kind == "number"
                ]
                if _OF_THE_SEXES.search(text):
                    near += [label for label in unset if unset[label].key == "boys_share"]
                if near and text not in _LABELS:
                    yield warning("reading.near_setting", place, name=unset[near[0]].name)
            elif text in unset and unset[text].kind == "number":
                yield error("reading.far_setting", place, name=unset[text].name)


def _is_number(cell: Cell) -> bool:
    return not isinstance(NumberReader([]).read(cell), Fault)


def _take(
    setting: Field,
    grid: Grid,
    at: Position,
    values: dict[str, Any],
    places: dict[str, Place],
    problems: list[Problem],
) -> None:
    row, column = at
    cells = [cell for cells in grid.rows[: fixed_layout.SETTINGS_ROWS] for cell in cells]
    value = cell_reader(setting, cells)(grid.cell(row, column))
    place = grid.place(row, column)
    if grid.cell(row, column) is None and (misplaced := _misplaced_value(setting, grid, at)):
        problems.append(error("reading.value_astray", place, name=setting.name, found=misplaced))
    elif isinstance(value, Fault):
        problems += fault_problems(grid, setting, column, {row: value})
    elif value is not None and values.setdefault(setting.key, value) != value:
        first = places[setting.key].cells
        problems.append(error("reading.setting_twice", place, name=setting.name, first=first))
    places.setdefault(setting.key, place)


def _misplaced_value(setting: Field, grid: Grid, at: Position) -> str | None:
    """The address of a number under a label, or past the empty cells of a merged label."""
    if setting.kind not in ("number", "year"):
        return None
    row, column = at
    beyond = [(row, column + step) for step in range(1, 4)]
    nearest = [cell for cell in beyond if grid.cell(*cell) is not None][:1]
    candidates = (*nearest, (row + 1, column - 1))
    return next((address(*cell) for cell in candidates if _is_number(grid.cell(*cell))), None)
