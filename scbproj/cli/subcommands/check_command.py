"""`scbproj check`: list a workbook's problems, and mark them in a copy."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_force
from scbproj.cli.console import Console
from scbproj.commands.check_workbook import Checked, check
from scbproj.formats.book import open_book
from scbproj.formats.output import Outputs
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
        return 0 if _checked(path, console).can_run else 1
    with open_book(path) as book, Outputs([path], arguments.force) as outputs:
        if copy.suffix.lower() not in (".xlsx", copy_suffix(book)):
            arguments.wrong_call(f"argument --mark: the name must end in .xlsx: {copy}")
        temporary = outputs.file(copy)
        checked = _checked(path, console)
        write_marked(book, temporary, checked.problems, checked.language)
    console.wrote(outputs.written)
    return 0 if checked.can_run else 1


def _checked(path: Path, console: Console) -> Checked:
    checked = check(path, language=console.chosen)
    console.follow(checked.language)
    console.problems(path.name, checked.problems)
    if checked.can_run:
        console.say("cli.sound", file=path.name)
    return checked
