"""`scbproj estimate`: make assumptions from a history."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.cli.estimating import read_history_file, write_estimate
from scbproj.files.output import Outputs
from scbproj.methods.settings import DEFAULT_YEARS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("history", type=Path, metavar="HISTORY", help="a history workbook")
    add_output(parser, "the assumptions (default: NAME-antaganden.xlsx beside the history)")
    parser.add_argument(
        "--last-year",
        type=year,
        metavar="YEAR",
        help=f"the last projected year (default: the history's setting, or {DEFAULT_YEARS} years)",
    )


def main(arguments: argparse.Namespace, console: Console) -> None:
    path, named = arguments.history, arguments.output
    with Outputs([path], arguments.force) as outputs:
        output = outputs.workbook(named) if named else None
        history, problems = read_history_file(path, console)
        output = output or outputs.beside(path, "-antaganden")
        write_estimate(output, history, console, arguments.last_year, path.name, problems)
    console.wrote(outputs.written)
