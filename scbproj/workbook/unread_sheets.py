"""The analyst's own sheets that look like ours, and may be meant to count."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from scbproj.document.sheet import Role, Sheet
from scbproj.formats.grid import Grid
from scbproj.formats.labels import fold
from scbproj.formats.limits import GRID_CELLS
from scbproj.problems import InputError, Place, Problem, warning
from scbproj.workbook.fixed_layout import ARRAY_NAMES, INPUT_SHEETS
from scbproj.workbook.forms import Form, spellings
from scbproj.workbook.grids.placing import has_fixed_layout
from scbproj.workbook.source import Source
from scbproj.workbook.table_headers import REMARKS, filled, header_rows, named_keys

_MOST_OWN_CELLS = 1_000_000
_HEADER_ROWS = 30
_ORIGIN = re.compile(r"(?!.*(?:kopia|copy))[^\d()]+\d?")
_SET_ASIDE = re.compile(
    r"\b(?:eget|egen|egna|gammal|gammalt|gamla|arkiv|own|old|archive|backup)[\W\d]*$", re.IGNORECASE
)


def warn_of_unread_sheets(source: Source, role: Role) -> None:
    """A sheet that was renamed or copied shows what it is by its columns, or by its layout."""
    forms = [one for one in source.declared if isinstance(one, Form) and one.role == role]
    reported = {problem.place.sheet for problem in source.problems}
    names = [
        one for one in source.own_sheets if not (source.is_our_name(one) or _is_set_aside(one))
    ]
    for group in _further_origins(names):
        source.problems.append(warning("reading.third_origin", Place(group[0]), names=group))
        reported.update(group)
    for name, grid in own_grids(source, [name for name in names if name not in reported]):
        if grid:
            source.problems += _like_a_form(source, grid, forms) or _like_a_grid(source, grid)
        elif named := [one for one in forms if one not in source.names and _is_named(one, name)]:
            source.problems.append(warning("reading.near_name", Place(name), name=named[0].name))


def _further_origins(names: Sequence[str]) -> Iterator[list[str]]:
    """Sheets named like our grids with an ending of their own, such as `Startfolkmängd Norden`.

    An ending is taken for an origin if a start population or several components have it.
    """
    arrays, sheets = defaultdict(set), defaultdict(list)
    stems = {
        text: array
        for (array, _, origin), sheet in INPUT_SHEETS.items()
        if origin is None
        for text in spellings(sheet.name)
    }
    for name in names:
        for stem, array in stems.items():
            ending = fold(name).removeprefix(stem)
            if ending != fold(name) and _ORIGIN.fullmatch(ending):
                arrays[ending].add(array)
                sheets[ending].append(name)
    return (sheets[end] for end, found in arrays.items() if "start" in found or len(found) > 1)


def own_grids(source: Source, names: Sequence[str]) -> Iterator[tuple[str, Grid | None]]:
    """Each sheet's cells, unless it is damaged, or large, or comes after very many others."""
    cells = 0
    for name in names:
        grid = None
        if cells < _MOST_OWN_CELLS:
            with suppress(InputError):
                grid = source.book.grid(name, GRID_CELLS)
            cells += sum(map(len, grid.rows)) + len(grid.rows) if grid else GRID_CELLS
        yield name, grid


def _is_set_aside(name: str) -> bool:
    """The word must end the name: `Egna scenarier` and `Plan Gamla stan` are meant to count."""
    return bool(_SET_ASIDE.search(name.replace("_", " "))) or fold(name).startswith(REMARKS)


def _like_a_form(source: Source, grid: Grid, forms: Sequence[Form]) -> list[Problem]:
    matches = {form: count for form in forms if (count := _columns_in_common(grid, form))}
    if not matches:
        return []
    form = max(
        matches, key=lambda one: (_is_named(one, grid.name), matches[one], one not in source.names)
    )
    if form in source.names and source.book.grid(source.names[form]).rows == grid.rows:
        return []  # a copy that has not been changed
    return [warning("reading.like_form", Place(grid.name), name=form.name)]


def _columns_in_common(grid: Grid, form: Form) -> int:
    """How many of the form's columns stand over a table here, or 0 if that may be chance."""
    for header in header_rows(grid.rows[:_HEADER_ROWS], form):
        keys = named_keys(header, form)
        essential = [one.key for one in form.fields if one.required]
        numbers = {one.key for one in form.fields if one.kind == "number"}
        is_complete = keys >= set(essential) if essential else bool(keys & numbers)
        is_most = 3 * len(header.used) >= 2 * filled(grid.rows[header.row])
        is_enough = len(keys) >= min(3, len(form.fields)) and is_most
        is_alike = (is_complete and is_enough) or (
            _is_named(form, grid.name) and len(keys) >= min(2, max(len(essential), 1))
        )
        if is_alike and any(grid.rows[header.row + 1 :]):
            return len(keys)
    return 0


def _like_a_grid(source: Source, grid: Grid) -> list[Problem]:
    """A sheet by age and year that is named after a component which the workbook lacks."""
    present = {sheet.array for sheet in INPUT_SHEETS.values() if sheet in source.names}
    named = [
        array
        for array, name in ARRAY_NAMES.items()
        if present and array not in present
        if any(text in fold(grid.name) for text in spellings(name))
    ]
    if named and (has_fixed_layout(grid) or "emigration_factor" in named):
        return [warning("reading.unread", Place(grid.name))]
    return []


def _is_named(sheet: Sheet, name: str) -> bool:
    return any(text in fold(name) for text in spellings(sheet.name, sheet.aliases))
