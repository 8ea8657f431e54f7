"""`scbproj backtest`: test the method on a history's own last years."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.cli.estimating import read_history_file
from scbproj.cli.projecting import about
from scbproj.evaluation.backtest import MOST_ROUNDS, Backtest, backtest
from scbproj.evaluation.backtest_report import by_horizon, by_measure, main_horizons, pages
from scbproj.formats.output import Outputs
from scbproj.model.axes import runs
from scbproj.storage.all_sheets import write_pages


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
    path = arguments.history
    with Outputs([path], arguments.force) as outputs:
        output = arguments.output and outputs.workbook(arguments.output)
        history, problems = read_history_file(path, console)
        with about(path):
            test = backtest(history, arguments.base_years, console.progress)
        console.problems(path.name, [*problems, *test.problems])
        if output:
            write_pages(output, pages(test, console.language), console.language)
    _print(test, console)
    console.wrote(outputs.written)


def _print(test: Backtest, console: Console) -> None:
    if test.modelled:
        console.say("backtest.modelled")
    console.say("backtest.console", years=runs(test.base_years))
    horizons = main_horizons(test)
    console.table(by_horizon(test, horizons, console.language).columns)
    parts = by_measure(test, horizons[:2][-1], console.language)  # five years, if it goes so far
    console.print(f"\n{parts.title}:")
    console.table(parts.columns)
