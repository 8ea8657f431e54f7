"""`scbproj backtest`: test the method on a history's own last years."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.commands.backtest_history import backtest_history
from scbproj.evaluation.backtest import MOST_ROUNDS
from scbproj.formats.output import Outputs


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("history", type=Path, metavar="HISTORY", help="a history workbook")
    parser.add_argument(
        "--base-years",
        type=year,
        nargs="+",
        default=(),
        metavar="YEAR",
        help=f"the years whose end to project from (default: the last {MOST_ROUNDS} that can be)",
    )
    add_output(parser, "also write every score, each case and charts to a workbook")


def main(arguments: argparse.Namespace, console: Console) -> None:
    with Outputs([arguments.history], arguments.force) as outputs:
        output = arguments.output and outputs.workbook(arguments.output)
        answer = backtest_history(
            arguments.history,
            arguments.base_years,
            language=console.chosen,
            progress=console.progress,
        )
        console.warnings(answer)
        if output:
            answer.write_workbook(output)
    console.summary(answer, outputs.written)
