"""`scbproj example`: a filled workbook, with modelled figures."""

import argparse

from scbproj.cli.arguments import add_force, workbook_path
from scbproj.cli.console import Console
from scbproj.commands.new_workbook import EXAMPLES, example, example_boundaries
from scbproj.formats.output import Outputs


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", type=workbook_path, metavar="OUT.xlsx")
    parser.add_argument(
        "--kind",
        choices=EXAMPLES,
        default="national",
        help="assumptions to run, or a history to estimate from (default: national)",
    )
    add_force(parser)


def main(arguments: argparse.Namespace, console: Console) -> None:
    with Outputs(force=arguments.force) as outputs:
        output = outputs.workbook(arguments.output)
        example(arguments.kind, language=console.language).write_workbook(output)
        if boundaries := example_boundaries(arguments.kind):
            outputs.write_beside(arguments.output, ".geojson", boundaries)
    console.wrote(outputs.written)
