"""`scbproj template`: an empty workbook to fill in."""

import argparse
import datetime
from collections.abc import Sequence

from scbproj.cli.arguments import add_force, whole_number, workbook_path, year
from scbproj.cli.console import Console
from scbproj.features.registry import KINDS
from scbproj.formats.excel import Content
from scbproj.formats.output import Outputs
from scbproj.model.axes import OPEN_AGES
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.history_workbook import blank_history
from scbproj.storage.template_workbook import template_sheets
from scbproj.workbook.fixed_layout import MOST_YEARS

_USUAL_YEARS = {"municipality": 15}
_OTHERWISE_YEARS = 50


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", type=workbook_path, metavar="OUT.xlsx")
    parser.add_argument(
        "--kind",
        choices=(*KINDS, "history"),
        default="national",
        help="which sheets (default: national)",
    )
    parser.add_argument(
        "--first-year", type=year, metavar="YEAR", help="first projected year (default: this year)"
    )
    parser.add_argument(
        "--last-year",
        type=year,
        metavar="YEAR",
        help="last projected year (default: 50 years in all, or 15 for a municipality)",
    )
    parser.add_argument(
        "--open-age",
        type=whole_number(OPEN_AGES),
        default=105,
        metavar="AGE",
        help="the last age, which holds all who are older too (default: 105)",
    )
    add_force(parser)


def main(arguments: argparse.Namespace, console: Console) -> None:
    first = arguments.first_year or datetime.date.today().year
    last = arguments.last_year or first + _USUAL_YEARS.get(arguments.kind, _OTHERWISE_YEARS) - 1
    years = range(first, last + 1)
    if not 1 <= len(years) <= MOST_YEARS:
        arguments.wrong_call(f"--last-year must be from {first} to {first + MOST_YEARS - 1}")
    if arguments.kind == "history":
        sheets: Sequence[Content] = blank_history(console.language)
    else:
        sheets = template_sheets(arguments.kind, years, arguments.open_age, console.language)
    with Outputs(force=arguments.force) as outputs:
        write_pages(outputs.workbook(arguments.output), sheets, console.language)
    console.wrote(outputs.written)
