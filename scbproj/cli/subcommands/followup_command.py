"""`scbproj followup`: compare an earlier projection with what happened."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output
from scbproj.cli.console import Console
from scbproj.commands.follow_up_round import follow_up
from scbproj.formats.output import Outputs
from scbproj.formats.tidy_files import write_tables


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", type=Path, metavar="RESULTS", help="an earlier round's workbook")
    parser.add_argument("history", type=Path, metavar="HISTORY", help="a newer history workbook")
    add_output(parser, "where to write the follow-up (default: beside RESULTS)")
    parser.add_argument("--csv", type=Path, metavar="DIR", help="also write followup.csv here")


def main(arguments: argparse.Namespace, console: Console) -> None:
    with Outputs([arguments.results, arguments.history], arguments.force) as outputs:
        named = arguments.output and outputs.workbook(arguments.output)
        answer = follow_up(arguments.results, arguments.history, language=console.chosen)
        console.warnings(answer)
        answer.write_workbook(named or outputs.beside(arguments.results, "-uppfoljning"))
        if arguments.csv:
            write_tables(outputs, arguments.csv, answer.tables())
    console.summary(answer, outputs.written)
