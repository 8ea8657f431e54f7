"""`scbproj check`: list a workbook's problems, and mark them in a copy."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from scbproj.cli.arguments import add_force
from scbproj.cli.console import Console
from scbproj.cli.projecting import project_file
from scbproj.formats.book import open_book
from scbproj.formats.output import Outputs
from scbproj.problems import InputError, Problem
from scbproj.storage.marked_copy import copy_suffix, write_marked


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="IN", help="a workbook of assumptions")
    parser.add_argument(
        "--mark",
        type=Path,
        metavar="OUT.xlsx",
        help="write a copy with the bad cells coloured and commented (.xlsm keeps macros)",
    )
    add_force(parser)


def main(arguments: argparse.Namespace, console: Console) -> int:
    path, copy = arguments.input, arguments.mark
    if copy is None:
        problems = _check(path, console)
    else:
        with open_book(path) as book, Outputs([path], arguments.force) as outputs:
            if copy.suffix.lower() not in (".xlsx", copy_suffix(book)):
                arguments.wrong_call(f"argument --mark: the name must end in .xlsx: {copy}")
            temporary = outputs.file(copy)
            problems = _check(path, console)
            write_marked(book, temporary, problems, console.language)
        console.wrote(outputs.written)
    return 1 if any(problem.severity == "error" for problem in problems) else 0


def _check(path: Path, console: Console) -> Sequence[Problem]:
    """Print the problems, and give them. Some show only when the workbook is projected."""
    try:
        results = project_file(path, console)
    except InputError as refused:
        console.refusal(refused)
        return refused.problems
    console.say("cli.sound", file=path.name)
    provenance = results.given.provenance
    return [*(provenance.problems if provenance else ()), *results.problems]
