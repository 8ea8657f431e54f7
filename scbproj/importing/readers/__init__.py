"""Files into tables. The format is told from the content, whatever the file's name says."""

import re
from dataclasses import replace
from pathlib import Path

from scbproj.catalogue import Word
from scbproj.formats.book import Book, File, read_bytes
from scbproj.formats.grid import Grid
from scbproj.importing.hints import Hints
from scbproj.importing.measures import meaning_in
from scbproj.importing.questions import asking
from scbproj.importing.readers.headers import filled, is_value, label_of
from scbproj.importing.readers.jsonstat import parse_jsonstat
from scbproj.importing.readers.px import read_px
from scbproj.importing.readers.sheet_tables import read_sheet
from scbproj.importing.readers.text import cells_of, text_of, unpacked
from scbproj.importing.swedish_regions import code_of
from scbproj.importing.table import Table, listed, refusal
from scbproj.importing.vocabulary import look_up, read_sex
from scbproj.problems import InputError, Place, Problem, warning

_PX = re.compile(r"\s*[A-Z-]+\s*=.*?^\s*DATA\s*=", re.DOTALL | re.MULTILINE)
_PX_START = re.compile(r"\s*(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGE|DECIMALS|MATRIX)\s*=")
_SEARCHED_ROWS = 100


def open_file(file: File, hints: Hints | None = None) -> Book | str:
    """A spreadsheet, or the text of any other file."""
    hints, place = hints or Hints(), Place(file=file.name)
    content = unpacked(read_bytes(file), place, hints.only.values)
    text = text_of(content, hints.encoding.of_table(place), place)
    return Book(Path(str(file)), content) if text is None else text


def read_tables(
    opened: Book | str, name: str, hints: Hints, problems: list[Problem]
) -> list[Table]:
    """Raises `InputError` if the file holds no table."""
    place = Place(file=name)
    if isinstance(opened, Book):
        grids = [opened.grid(sheet) for sheet in _chosen_sheets(list(opened.names), hints)]
    elif opened.lstrip().startswith("{"):
        return parse_jsonstat(opened, place)
    elif _PX_START.match(opened) or _PX.match(opened):
        return [read_px(opened, place)]
    else:
        grids = [cells_of(opened, place, hints.only.values)]
    found = {grid: read_sheet(grid, name, hints, problems) for grid in grids}
    if not any(found.values()):
        raise _no_table(max(grids, key=lambda grid: len(grid.rows), default=Grid("", [])), name)
    expected = {s for tables in found.values() for t in tables for s in t.office.other_sheets}
    problems += [
        warning("import.no_table_on_sheet", Place(grid.name, file=name))
        for grid, tables in found.items()
        if not tables and len(grid.rows) > 1 and grid.name not in expected
    ]
    are_subjects = any(meaning_in(grid.name) for grid in grids)
    return [
        replace(table, has_own_subject=are_subjects and _may_name_subject(grid.name))
        for grid, tables in found.items()
        for table in tables
    ]


def _may_name_subject(sheet: str) -> bool:
    """Whether a sheet's name may tell its measure, unlike `Män`, `2024`, `Umeå` or `Blad2`."""
    return read_sex(sheet) is None and not (re.search(r"\d", sheet) or code_of(sheet))


def _chosen_sheets(sheets: list[str], hints: Hints) -> list[str]:
    """Those that `--only sheet=NAME` names. A workbook that has none of them is read whole."""
    names = [(sheet, sheet) for sheet in sheets]
    wanted = hints.only.named("sheet", "blad") or ()
    found = {name: sheet for name in wanted if (sheet := look_up(name, names))}
    hints.found_labels.update(found)
    return [sheet for sheet in sheets if sheet in found.values()] or sheets


def _no_table(grid: Grid, file: str) -> InputError:
    """Shows the first row with a number, or else the first row, and says what is lacking."""
    rows = {n: row for n, row in enumerate(grid.rows[:_SEARCHED_ROWS], 1) if filled(row)}
    wide = [n for n, row in rows.items() if len(filled(row)) > 1]
    numeric = [n for n in wide if any(is_value(rows[n][column]) for column in filled(rows[n]))]
    lack = "no_header" if numeric else "no_numbers" if wide else "no_columns"
    number = next(iter(numeric or wide or rows), 1)
    seen = listed([label_of(cell) for cell in rows.get(number, ()) if cell is not None])
    found = {"row": number, "seen": " | ".join(seen), "lack": Word(f"import.{lack}")}
    question = asking("header_row", grid.name or file) if numeric else {"advice": ""}
    return refusal("no_table", Place(grid.name, file=file), **found, **question)
