"""`scbproj rollover`: carry a workbook over to the next year's round."""

import argparse
from collections import Counter
from dataclasses import replace
from pathlib import Path

from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.cli.estimating import print_levels, read_history_file
from scbproj.cli.projecting import about
from scbproj.evaluation.rollover import roll_over
from scbproj.evaluation.rollover_report import replaced_edits, rollover_page
from scbproj.features.compute import compute
from scbproj.formats.output import Outputs
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import read_assumptions
from scbproj.storage.estimate_workbook import estimate_sheets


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
        old = read_assumptions(arguments.old)
        history, problems = read_history_file(arguments.history, console)
        regional, file = None, arguments.regions.name if arguments.regions else ""
        if arguments.regions:
            regional, found = read_history_file(arguments.regions, console)
            problems += [replace(one, place=replace(one.place, file=file)) for one in found]
        provenance = old.provenance
        language = console.follow(provenance.language if provenance else None)
        with about(arguments.old):
            results = compute(old)
        with about(arguments.history):
            rolled = roll_over(results, history, arguments.last_year, regional, file)
        problems += rolled.new.problems
        edits = replaced_edits(rolled, language)
        sheets = [
            rollover_page(rolled, edits, arguments.old.name, language),
            *estimate_sheets(rolled.new, problems, arguments.history.name, language),
        ]
        write_pages(output, sheets, language)
    console.problems(arguments.history.name, problems)
    console.problems(arguments.output.name, rolled.problems)
    print_levels(rolled.new, console)
    for sheet, count in Counter(edit.sheet for edit in edits).items():
        console.say("rollover.replaced", sheet=sheet, count=count)
    console.wrote(outputs.written)
