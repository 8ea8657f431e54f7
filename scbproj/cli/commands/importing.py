"""`scbproj import`: gather a statistics office's tables into a history workbook."""

import argparse
from pathlib import Path

import numpy as np

from scbproj.cli.arguments import add_output
from scbproj.cli.console import Console
from scbproj.cli.gathering import add_hints, gathered, imported
from scbproj.formats.output import Outputs
from scbproj.formats.tidy_files import write_csv
from scbproj.importing.import_report import overview, tidy_tables
from scbproj.model.axes import runs
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.history_workbook import history_pages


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
    add_hints(parser)


def main(arguments: argparse.Namespace, console: Console) -> None:
    if not (arguments.files or arguments.scb):
        arguments.wrong_call("give the files to import, or --scb CODE")
    with Outputs(arguments.files, arguments.force) as outputs:
        output = outputs.workbook(arguments.output)
        gathering = gathered(arguments, arguments.scb, console)
        language = console.language
        found = imported(gathering, language)
        history, balance = found.history, found.balance
        console.problems("", found.problems)
        pages = [*found.reports, *history_pages(history, language)]
        if arguments.csv:
            folder = outputs.folder(arguments.csv)
            for name, table in tidy_tables(history):
                write_csv(outputs.file(folder / f"{name}.csv"), table)
        write_pages(output, pages, language)
    if history.measures:
        console.table(overview(history, language))
    if balance and not balance.beyond.any():
        largest = np.nanmax(np.abs(balance.residual))
        console.say("import.balanced", years=runs(balance.years), residual=largest)
    console.wrote(outputs.written)
