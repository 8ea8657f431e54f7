"""`scbproj import`: gather a statistics office's tables into a history workbook."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output
from scbproj.cli.console import Console
from scbproj.cli.import_flags import add_hints, hints_of
from scbproj.commands.import_tables import import_tables
from scbproj.formats.output import Outputs
from scbproj.formats.tidy_files import write_tables
from scbproj.importing.description import description_of


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        type=Path,
        nargs="*",
        metavar="FILE",
        help="tables as px, JSON-stat, CSV or Excel, or an earlier history to add to",
    )
    parser.add_argument(
        "--scb",
        action="append",
        default=[],
        metavar="CODE",
        help="fetch this region from SCB, such as 2480, or 00 for the country; may be repeated",
    )
    add_output(parser, "the history workbook to write", required=True)
    parser.add_argument("--csv", type=Path, metavar="DIR", help="also write tidy CSV files here")
    parser.add_argument(
        "--save-description",
        type=Path,
        metavar="FILE.json",
        help="save what the flags below say, as a file to give with next year's tables",
    )
    add_hints(parser)


def main(arguments: argparse.Namespace, console: Console) -> None:
    if not (arguments.files or arguments.scb):
        arguments.wrong_call("give the files to import, or --scb CODE")
    hints = hints_of(arguments)
    with Outputs(arguments.files, arguments.force) as outputs:
        output = outputs.workbook(arguments.output)
        answer = import_tables(
            arguments.files,
            hints,
            scb=arguments.scb,
            language=console.chosen,
            progress=console.progress,
        )
        console.warnings(answer)
        answer.write_workbook(output)
        if arguments.csv:
            write_tables(outputs, arguments.csv, answer.tables())
        if arguments.save_description:
            text = description_of(hints, [file.name for file in arguments.files])
            outputs.file(arguments.save_description).write_text(text, encoding="utf-8")
    console.summary(answer, outputs.written)
