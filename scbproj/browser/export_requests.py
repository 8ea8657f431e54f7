"""The files of a run. Each is written only when it is asked for."""

from scbproj.browser.request import Json, Request, file_stem
from scbproj.browser.runs import projected
from scbproj.browser.zip_files import csv_files, write_zip
from scbproj.commands.run_projection import px_files, write_handout, write_report

EXPORTS = ("report", "handout", "results", "px", "csv")


def export(request: Request, projection: Json, kind: str) -> Json:
    """A scenario's or a region's file is named after it, so that it is not taken for another."""
    answer = projected(request, projection)
    results, language = answer.value, answer.language
    chosen = [file_stem(name) for name in (results.scenario, results.region) if name]
    stem = request.say(f"file_{kind}", stem="-".join([projection["file"].stem, *chosen]))
    match kind:
        case "results":
            request.write_workbook(answer, stem)
        case "report":
            write_report(results, language, request.output / f"{stem}.docx")
        case "handout":
            write_handout(results, language, request.output / f"{stem}.xlsx")
        case "px":
            write_zip(request.output / f"{stem}.zip", px_files(results, language).items())
        case "csv":
            write_zip(request.output / f"{stem}.zip", csv_files(answer.tables()))
    return {}
