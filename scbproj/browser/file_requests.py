"""Requests about a file as such: what it holds, and new examples and templates."""

from pathlib import Path

from scbproj.browser.request import Json, Request, check_range
from scbproj.commands import new_workbook
from scbproj.commands.loading import load_history
from scbproj.formats.book import Book
from scbproj.formats.geojson import is_gis_file
from scbproj.importing.readers import open_file
from scbproj.model.axes import OPEN_AGES
from scbproj.model.history import STOCKS
from scbproj.problems import InputError, error
from scbproj.storage.all_sheets import source_of
from scbproj.storage.history_workbook import is_history
from scbproj.workbook.fixed_layout import MOST_YEARS

_SPREADSHEETS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def identify(request: Request, file: Path) -> Json:
    return {"contents": contents(file)}


def contents(file: Path) -> list[str]:
    """By its sheets' names. A file that will not open goes to the step that best tells why."""
    try:
        if is_gis_file(file):
            return ["boundaries"]
        opened = open_file(file)
        if not isinstance(opened, Book):
            return ["table"]
        source = source_of(opened)
    except InputError as refused:
        if file.suffix.lower() in _SPREADSHEETS:
            return ["assumptions"]
        if (first := refused.problems[0]).code == "files.not_workbook":
            raise InputError([error("page.not_usable", name=file.name, **first.values)]) from None
        return ["table"]
    roles = [sheet.role for sheet in source.names]
    # An office's own workbook may well have a sheet named Invandring, but hardly three of ours.
    if "settings" in roles or roles.count("input") >= 3:
        return ["assumptions", "history"] if is_history(source) else ["assumptions"]
    return _histories(file) if is_history(source) else ["table"]


def _histories(file: Path) -> list[str]:
    """A history of several areas is the whole area's too, if it has more than their populations."""
    try:
        measures = load_history(file).value.measures
    except InputError:
        return ["history", "areas"]
    if "population" not in measures or len(measures["population"].regions) == 1:
        return ["history"]
    return ["history", "areas"] if measures.keys() - set(STOCKS) else ["areas"]


def example(request: Request, kind: str) -> Json:
    answer = new_workbook.example(kind, language=request.language)
    workbook = request.write_workbook(answer, request.say(f"file_example_{kind}"))
    if boundaries := new_workbook.example_boundaries(kind):
        workbook.with_suffix(".geojson").write_bytes(boundaries)
    return {}


def template(
    request: Request,
    kind: str,
    first_year: int | None = None,
    last_year: int | None = None,
    open_age: int = new_workbook.OPEN_AGE,
) -> Json:
    years = new_workbook.template_years(kind, first_year, last_year)
    check_range("last_year", last_year, range(years.start, years.start + MOST_YEARS))
    check_range("open_age", open_age, OPEN_AGES)
    answer = new_workbook.template(kind, years, open_age=open_age, language=request.language)
    request.write_workbook(answer, request.say(f"file_template_{kind}"))
    return {}
