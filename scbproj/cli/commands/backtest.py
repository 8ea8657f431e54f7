"""`scbproj backtest`: test the method on a history's own last years."""

import argparse
from pathlib import Path

import numpy as np

from scbproj.analysis.backtest import MOST_ROUNDS, Backtest, backtest
from scbproj.catalogue import Language, say
from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.cli.projecting import about
from scbproj.files.book import open_book
from scbproj.files.output import Outputs
from scbproj.model.axes import runs
from scbproj.tables.backtest import by_horizon, main_horizons, pages
from scbproj.tables.page import Column
from scbproj.workbook.history import history_in
from scbproj.workbook.source import Source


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
    add_output(parser, "also write the errors by age group, and each case, to a workbook")


def main(arguments: argparse.Namespace, console: Console) -> None:
    path = arguments.history
    with Outputs([path], arguments.force) as outputs:
        output = arguments.output and outputs.workbook(arguments.output)
        with open_book(path) as book:
            source = Source(book)
            history = history_in(source)
        language = console.follow(source.language)
        with about(path):
            test = backtest(history, arguments.base_years, console.progress)
        console.problems(path.name, [*source.problems, *test.problems])
        if output:
            from scbproj.workbook.writing import write_pages

            write_pages(output, pages(test, language), language)
    _print(test, console)
    console.wrote(outputs.written)


def _print(test: Backtest, console: Console) -> None:
    if test.modelled:
        console.say("backtest.modelled")
    console.say("backtest.console", years=runs(test.base_years))
    columns = by_horizon(test, main_horizons(test), console.language).columns
    console.table(list(zip(*(_texts(column, console.language) for column in columns), strict=True)))


def _texts(column: Column, language: Language) -> list[str]:
    key, values = f"backtest.as_{column.style}", np.asarray(column.values)
    return [str(column.header), *(say(key, language, value=v, percent=100 * v) for v in values)]
