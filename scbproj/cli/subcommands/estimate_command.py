"""`scbproj estimate`: make assumptions from a history."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.commands.estimate_assumptions import estimate, estimate_regions
from scbproj.estimation.settings import DEFAULT_YEARS
from scbproj.formats.output import Outputs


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
    path, parent, last_year = arguments.history, arguments.whole, arguments.last_year
    with Outputs([path, *filter(None, [parent])], arguments.force) as outputs:
        named = arguments.output and outputs.workbook(arguments.output)
        if parent:
            answer = estimate_regions(path, parent, last_year=last_year, language=console.chosen)
        else:
            answer = estimate(path, last_year=last_year, language=console.chosen)
        console.warnings(answer)
        answer.write_workbook(named or outputs.beside(path, "-antaganden"))
    console.summary(answer, outputs.written)
