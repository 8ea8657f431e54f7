"""`scbproj rollover`: carry a workbook over to the next year's round."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.commands.roll_over_round import roll_over
from scbproj.formats.output import Outputs


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("old", type=Path, metavar="OLD", help="the last round's assumptions or results")
    add("history", type=Path, metavar="HISTORY", help="a history with the newly observed year")
    add(
        "regions",
        type=Path,
        nargs="?",
        metavar="REGIONS",
        help="the regions' or sub-areas' history, if it is a workbook of its own",
    )
    add_output(parser, "the new round's assumptions", required=True)
    add("--last-year", type=year, metavar="YEAR", help="default: as many years as the last round")


def main(arguments: argparse.Namespace, console: Console) -> None:
    inputs = [arguments.old, arguments.history, *filter(None, [arguments.regions])]
    with Outputs(inputs, arguments.force) as outputs:
        output = outputs.workbook(arguments.output)
        answer = roll_over(*inputs, last_year=arguments.last_year, language=console.chosen)
        console.warnings(answer, unnamed=arguments.output.name)
        answer.write_workbook(output)
    console.summary(answer, outputs.written)
