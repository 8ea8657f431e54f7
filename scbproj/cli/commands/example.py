"""`scbproj example`: a filled workbook, with modelled figures."""

import argparse
from importlib import import_module

from scbproj.catalogue import Language, say
from scbproj.cli.arguments import add_force, workbook_path
from scbproj.cli.console import Console
from scbproj.files.output import Outputs
from scbproj.tables.page import Page
from scbproj.workbook.fixed import FixedSheet
from scbproj.workbook.history import history_pages
from scbproj.workbook.inputs import assumption_sheets
from scbproj.workbook.template import OFFERED, guide_page
from scbproj.workbook.writing import write_pages

# The module in `scbproj.examples` that has each kind's `assumptions` or `history`.
_ASSUMPTIONS = {"national": "sweden", "municipality": "municipality", "regions": "regions"}
_HISTORIES = {"history": "history", "municipal-history": "municipality"}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", type=workbook_path, metavar="OUT.xlsx")
    parser.add_argument(
        "--kind",
        choices=(*_ASSUMPTIONS, *_HISTORIES),
        default="national",
        help="assumptions to run, or a history to estimate from (default: national)",
    )
    add_force(parser)


def main(arguments: argparse.Namespace, console: Console) -> None:
    with Outputs(force=arguments.force) as outputs:
        path = outputs.workbook(arguments.output)
        write_pages(path, _sheets(arguments.kind, console.language), console.language)
    console.wrote(outputs.written)


def _sheets(kind: str, language: Language) -> list[Page | FixedSheet]:
    example = import_module(f"scbproj.examples.{(_ASSUMPTIONS | _HISTORIES)[kind]}")
    if kind in _HISTORIES:
        return [*history_pages(example.history(language), language)]
    sheets = assumption_sheets(example.assumptions(language), language, OFFERED[kind])
    return [guide_page(sheets, language, say("inputs.modelled", language)), *sheets]
