"""`scbproj start`: make a municipality's first workbook from its code."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.cli.import_flags import add_hints, hints_of
from scbproj.commands.start_municipality import YEARS, start
from scbproj.formats.output import Outputs
from scbproj.importing.service.downloads import is_failure_to_fetch, tables_to_download
from scbproj.importing.swedish_regions import code_of
from scbproj.problems import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("code", metavar="CODE", help="a municipality's or county's code or name: 2480, Umeå, 24")
    add("files", type=Path, nargs="*", metavar="FILE", help="tables to use, in place of fetching")
    add_output(parser, "the workbook to write", required=True)
    add("--last-year", type=year, metavar="YEAR", help=f"default: {YEARS} years ahead")
    add_hints(parser)


def main(arguments: argparse.Namespace, console: Console) -> int:
    code = arguments.code.strip()
    if not code or Path(code).is_file():
        arguments.wrong_call("give the municipality's code first, and then any files")
    try:
        _start(code, arguments, console)
    except InputError as refused:
        console.refusal(refused)
        if is_failure_to_fetch(refused):
            _list_downloads(code_of(code) or code, arguments, console)
        return 1
    return 0


def _start(code: str, arguments: argparse.Namespace, console: Console) -> None:
    with Outputs(arguments.files, arguments.force) as outputs:
        output = outputs.workbook(arguments.output)
        answer = start(
            code,
            arguments.files,
            hints_of(arguments),
            last_year=arguments.last_year,
            language=console.chosen,
            progress=console.progress,
        )
        console.warnings(answer)
        answer.write_workbook(output)
        if answer.boundaries:
            outputs.write_beside(arguments.output, ".geojson", answer.boundaries)
    console.summary(answer, outputs.written)
    map_file = outputs.written[-1].with_suffix(".geojson")
    key = "start.next_with_map" if answer.boundaries else "service.next"
    console.say(key, path=str(arguments.output), map=str(map_file))


def _list_downloads(code: str, arguments: argparse.Namespace, console: Console) -> None:
    division = hints_of(arguments).sub_areas.default or ""
    console.print()
    console.say("download.how")
    for download in tables_to_download(code, console.language, division):
        console.print(f"\n{download.title}\n  {download.link}\n  {' '.join(download.choices)}")
    console.print()
    flag = f" --sub-areas {division}" if division else ""
    console.say("download.then", code=code, path=f"{arguments.output}{flag}")
