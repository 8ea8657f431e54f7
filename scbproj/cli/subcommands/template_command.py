"""`scbproj template`: an empty workbook to fill in."""

import argparse

from scbproj.cli.arguments import add_force, whole_number, workbook_path, year
from scbproj.cli.console import Console
from scbproj.commands.new_workbook import OPEN_AGE, TEMPLATES, template, template_years
from scbproj.formats.output import Outputs
from scbproj.model.axes import OPEN_AGES
from scbproj.workbook.fixed_layout import MOST_YEARS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", type=workbook_path, metavar="OUT.xlsx")
    parser.add_argument(
        "--kind",
        choices=TEMPLATES,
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
        default=OPEN_AGE,
        metavar="AGE",
        help="the last age, which holds all who are older too (default: 105)",
    )
    add_force(parser)


def main(arguments: argparse.Namespace, console: Console) -> None:
    years = template_years(arguments.kind, arguments.first_year, arguments.last_year)
    if not 1 <= len(years) <= MOST_YEARS:
        first = years.start
        arguments.wrong_call(f"--last-year must be from {first} to {first + MOST_YEARS - 1}")
    answer = template(arguments.kind, years, open_age=arguments.open_age, language=console.language)
    with Outputs(force=arguments.force) as outputs:
        answer.write_workbook(outputs.workbook(arguments.output))
    console.wrote(outputs.written)
