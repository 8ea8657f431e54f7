"""Copies of the user's workbook: one with its problems marked, and one with more scenarios."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from scbproj.browser.file_requests import contents
from scbproj.browser.request import Json, Request
from scbproj.commands.check_workbook import check
from scbproj.commands.what_if import keep_scenario, scenario_rows
from scbproj.formats.book import open_book
from scbproj.storage.marked_copy import copy_suffix, write_marked


def marked_copy(request: Request, file: Path) -> Json:
    with open_book(file) as book:
        name = request.say("file_marked", stem=file.stem) + copy_suffix(book)
        write_marked(book, request.output / name, check(file).problems, request.language)
    return {}


def keep_what_if(request: Request, file: Path, scenarios: Sequence[Json]) -> Json:
    """`scenarios` has the name and settings of each that has been kept, with the new one last."""
    *earlier, rows = (scenario_rows(**each) for each in scenarios)
    copy = request.say("file_scenario", stem=file.stem) + copy_suffix(open_book(file))
    request.report(keep_scenario(file, rows, request.output / copy, [*chain(*earlier)]))
    return {"contents": contents(request.output / copy)}
