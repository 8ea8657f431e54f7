"""The files of a run. Each is written only when it is asked for."""

import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from scbproj.browser.request import Json, Request, file_stem
from scbproj.browser.runs import projected
from scbproj.commands.answer import Answer
from scbproj.commands.run_projection import px_files, write_handout, write_report
from scbproj.formats.tidy_files import write_csv
from scbproj.model.results import Results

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
            _zip(request.output / f"{stem}.zip", px_files(results, language).items())
        case "csv":
            _zip(request.output / f"{stem}.zip", _csv_files(answer))
    return {}


def _csv_files(answer: Answer[Results]) -> Iterator[tuple[str, bytes]]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for name, table in answer.tables().items():
            write_csv(path, table)
            yield f"{name}.csv", path.read_bytes()


def _zip(target: Path, files: Iterable[tuple[str, bytes]]) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files:
            archive.writestr(name, content)
