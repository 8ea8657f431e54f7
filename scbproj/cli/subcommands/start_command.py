"""`scbproj start`: make a municipality's first workbook from its code."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.cli.import_flags import add_hints, hints_of
from scbproj.commands.start_municipality import YEARS, start
from scbproj.formats.output import Outputs


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("code", metavar="CODE", help="the municipality's code or name, such as 2480 or Umeå")
    add("files", type=Path, nargs="*", metavar="FILE", help="tables to use, in place of fetching")
    add_output(parser, "the workbook to write", required=True)
    add("--last-year", type=year, metavar="YEAR", help=f"default: {YEARS} years ahead")
    add_hints(parser)


def main(arguments: argparse.Namespace, console: Console) -> None:
    code = arguments.code.strip()
    if not code or Path(code).is_file():
        arguments.wrong_call("give the municipality's code first, and then any files")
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
    console.summary(answer, outputs.written)
    console.say("service.next", path=str(arguments.output))
