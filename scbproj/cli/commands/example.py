"""`scbproj example`: a filled workbook, with modelled figures."""

import argparse
from importlib import import_module

from scbproj.catalogue import Language, say
from scbproj.cli.arguments import add_force, workbook_path
from scbproj.cli.console import Console
from scbproj.document.fixed_sheet import FixedSheet
from scbproj.document.page import Page
from scbproj.features.registry import offered_in
from scbproj.formats.output import Outputs
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.storage.history_workbook import history_pages
from scbproj.storage.template_workbook import guide_page

# The module in `scbproj.examples` that has each kind's `assumptions` or `history`.
_ASSUMPTIONS = {"national": "sweden", "municipality": "municipality", "regions": "five_regions"}
_HISTORIES = {"history": "national_history", "municipal-history": "municipality"}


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
    sheets = assumption_sheets(example.assumptions(language), language, offered_in(kind))
    return [guide_page(sheets, language, say("inputs.modelled", language)), *sheets]
