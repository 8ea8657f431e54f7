"""`scbproj estimate`: make assumptions from a history."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.cli.estimating import read_history_file, write_estimate, write_regions
from scbproj.estimation.settings import DEFAULT_YEARS
from scbproj.formats.output import Outputs
from scbproj.storage.assumptions_workbook import read_assumptions


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("history", type=Path, metavar="HISTORY", help="a history workbook")
    add_output(parser, "the assumptions (default: NAME-antaganden.xlsx beside the history)")
    parser.add_argument(
        "--last-year",
        type=year,
        metavar="YEAR",
        help=f"the last projected year (default: the history's setting, or {DEFAULT_YEARS} years)",
    )
    parser.add_argument(
        "--whole",
        type=Path,
        metavar="ASSUMPTIONS",
        help="keep this workbook's assumptions for the whole area, and estimate only its regions",
    )


def main(arguments: argparse.Namespace, console: Console) -> None:
    path, named = arguments.history, arguments.output
    with Outputs([path, *filter(None, [arguments.whole])], arguments.force) as outputs:
        output = outputs.workbook(named) if named else None
        history, problems = read_history_file(path, console)
        output = output or outputs.beside(path, "-antaganden")
        if arguments.whole:
            whole = read_assumptions(arguments.whole, arguments.last_year)
            write_regions(output, history, whole, console, path.name, problems)
        else:
            write_estimate(output, history, console, arguments.last_year, path.name, problems)
    console.wrote(outputs.written)
