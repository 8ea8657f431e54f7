"""`scbproj followup`: hold an earlier projection against what happened."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output
from scbproj.cli.console import Console
from scbproj.cli.estimating import read_history_file
from scbproj.cli.projecting import about, project_file
from scbproj.evaluation import followup_report
from scbproj.evaluation.followup import follow_up
from scbproj.formats.output import Outputs
from scbproj.formats.tidy_files import write_csv
from scbproj.storage.all_sheets import write_pages


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", type=Path, metavar="RESULTS", help="an earlier round's workbook")
    parser.add_argument("history", type=Path, metavar="HISTORY", help="a newer history workbook")
    add_output(parser, "where to write the follow-up (default: beside RESULTS)")
    parser.add_argument("--csv", type=Path, metavar="DIR", help="also write followup.csv here")


def main(arguments: argparse.Namespace, console: Console) -> None:
    history, doubts = read_history_file(arguments.history, console)
    results = project_file(arguments.results, console)
    with about(arguments.history):
        followed = follow_up(results, history)
    console.problems(arguments.history.name, [*doubts, *followed.problems])

    language = console.language
    names = arguments.results.name, arguments.history.name
    pages = followup_report.pages(followed, results, history, names, language)
    with Outputs(inputs=[arguments.results, arguments.history], force=arguments.force) as outputs:
        if arguments.output:
            workbook = outputs.workbook(arguments.output)
        else:
            workbook = outputs.beside(arguments.results, "-uppfoljning")
        if arguments.csv:
            write_csv(
                outputs.file(outputs.folder(arguments.csv) / "followup.csv"),
                followup_report.tidy(followed),
            )
        write_pages(workbook, pages, language)
    console.print(followup_report.headline(followed)[language])
    console.wrote(outputs.written)
