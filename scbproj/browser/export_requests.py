"""The files of a run. Each is written only when it is asked for."""

from itertools import chain

from scbproj.browser.request import Json, Request, file_stem
from scbproj.browser.runs import projected
from scbproj.browser.zip_files import csv_files, write_zip
from scbproj.commands.run_projection import (
    map_files,
    px_files,
    write_formulas,
    write_handout,
    write_report,
)
from scbproj.model.results import Results

EXPORTS = ("report", "handout", "results", "formulas", "px", "csv")
_PUBLIC = ("handout", "px")


def export(request: Request, projection: Json, kind: str) -> Json:
    """A scenario's or a region's file is named after it, so that it is not taken for another."""
    answer = projected(request, projection)
    results, language = answer.value, answer.language
    region = "" if kind == "formulas" else results.region  # they are always for the whole area
    chosen = [file_stem(name) for name in (results.scenario, region) if name]
    own_name = "-".join([projection["file"].stem, *chosen])
    name = _public_name(request, results) if kind in _PUBLIC else own_name
    stem = request.say(f"file_{kind}", stem=name)
    match kind:
        case "results":
            request.write_workbook(answer, stem)
        case "formulas":
            write_formulas(results, language, request.output / f"{stem}.xlsx")
        case "report":
            write_report(results, language, request.output / f"{stem}.docx")
        case "handout":
            write_handout(results, language, request.output / f"{stem}.xlsx")
        case "px":
            write_zip(request.output / f"{stem}.zip", px_files(results, language).items())
        case "csv":
            files = chain(csv_files(answer.tables()), map_files(results).items())
            write_zip(request.output / f"{stem}.zip", files)
    return {}


def _public_name(request: Request, results: Results) -> str:
    """A scenario may be named after a project, and the workbook's file after the scenario."""
    title = file_stem(results.given.title) or request.say("file_untitled")
    is_untold = results.scenario and not results.region  # a region's title tells of a scenario
    return request.say("file_scenario", stem=title) if is_untold else title
